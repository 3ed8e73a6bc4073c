//! Finds the rows of a table's header, and makes one heading of what they say of each column.
//!
//! The row that names the most inputs is the main one. Rows next to it join it if they hold no
//! figure and say something of the columns: a unit, a group's name, or the rest of a name.

use std::collections::BTreeSet;
use std::ops::Range;

use super::cell::{CellKind, KeptRow};
use super::heading::{GroupUnit, Heading, bare_unit, split_brackets, units_mentioned};
use super::wanted::Vocabulary;
use crate::base::words::{folded, one_line};
use crate::read::numbers::{is_blank, trimmed};

/// The most rows that join the main one, on each side.
const REACH: usize = 3;

/// The main row's position among these rows, and how many inputs it names.
pub fn main_row(rows: &[KeptRow], vocabulary: Vocabulary<'_>) -> (usize, usize) {
    let mut candidates: Vec<(usize, BTreeSet<usize>)> = Vec::new();
    let mut most = 0;
    for (at, row) in rows.iter().enumerate() {
        // A header may have figures, such as years. But once there is one, such rows are its cases.
        let has_figure = row.has_figure(vocabulary.units);
        if has_figure && most > 1 {
            continue;
        }
        let named = inputs_named(row, vocabulary);
        if named.len() > usize::from(has_figure) {
            most = most.max(named.len());
            candidates.push((at, named));
        }
    }
    let filled = |at: usize| rows[at].filled().count();
    if let Some((_, best)) = candidates.iter().find(|(_, named)| most > 1 && named.len() == most) {
        // An earlier row with much the same names heads a table of its own, whose rows must not vanish.
        let is_alike =
            |named: &BTreeSet<usize>| named.len() > 1 && 2 * named.intersection(best).count() > most;
        if let Some((at, named)) = candidates.iter().find(|(_, named)| is_alike(named)) {
            return (*at, named.len());
        }
    }
    // With one name or none to go by, titles and notes are told by having fewer cells.
    let fullest = (0..rows.len()).map(filled).max().unwrap_or(0);
    let widest_named = candidates.iter().map(|(at, _)| *at).rev().max_by_key(|at| filled(*at));
    let first_full = (0..rows.len()).find(|at| 2 * filled(*at) > fullest).unwrap_or(0);
    match widest_named {
        Some(at)
            if at <= first_full
                || filled(at) > filled(first_full)
                || !has_cases(&rows[first_full..at], vocabulary) =>
        {
            (at, 1)
        }
        _ => (first_full, 0),
    }
}

fn has_cases(rows: &[KeptRow], vocabulary: Vocabulary<'_>) -> bool {
    rows.iter().any(|row| row.cells().filter(|cell| cell.is_figure(vocabulary.units)).count() > 1)
}

pub fn inputs_named(row: &KeptRow, vocabulary: Vocabulary<'_>) -> BTreeSet<usize> {
    let words = row
        .filled()
        .filter(|(_, cell)| cell.text.contains(char::is_alphabetic) || cell.kind == CellKind::Number);
    words.filter_map(|(_, cell)| vocabulary.input_named(cell.text)).collect()
}

/// The rows of the header, around the main one.
pub struct Header<'a> {
    rows: &'a [KeptRow],
    main: usize,
    pub span: Range<usize>,
    /// By column: whether the first cases have figures there.
    has_figures: Vec<bool>,
    vocabulary: Vocabulary<'a>,
}

impl<'a> Header<'a> {
    pub fn around(rows: &'a [KeptRow], main: usize, vocabulary: Vocabulary<'a>) -> Self {
        const CASES_SEEN: usize = 50;
        let below = &rows[main + 1..rows.len().min(main + 1 + CASES_SEEN)];
        let width = below.iter().map(|row| row.texts.len()).max().unwrap_or(0);
        let has_figures = (0..width)
            .map(|column| below.iter().any(|row| row.cell(column).is_figure(vocabulary.units)))
            .collect();
        let mut header = Self { rows, main, span: main..main + 1, has_figures, vocabulary };
        while header.span.end <= main + REACH
            && rows.get(header.span.end).is_some_and(|row| header.continues_in(row))
        {
            header.span.end += 1;
        }
        while header.span.start + REACH > main
            && header.span.start > 0
            && header.begins_in(&rows[header.span.start - 1])
        {
            header.span.start -= 1;
        }
        header
    }

    fn is_over_figures(&self, column: usize) -> bool {
        self.has_figures.get(column) == Some(&true)
    }

    /// A row's words that stand over figures.
    fn over_figures(&self, row: &'a KeptRow) -> Vec<&'a str> {
        let cells = row
            .filled()
            .filter(|(column, cell)| self.is_over_figures(*column) && cell.is_words(self.vocabulary.units));
        cells.map(|(_, cell)| trimmed(cell.text)).collect()
    }

    fn join_names_an_input(&self, upper: &str, lower: &str) -> bool {
        !is_blank(upper)
            && !is_blank(lower)
            && joins(upper, lower).iter().any(|name| self.vocabulary.input_named(name).is_some())
    }

    fn completes_a_name(&self, upper: &KeptRow, lower: &KeptRow) -> bool {
        lower.filled().any(|(column, cell)| self.join_names_an_input(upper.cell(column).text, cell.text))
    }

    /// Whether the row below the header so far is part of it, and not the first case.
    fn continues_in(&self, row: &'a KeptRow) -> bool {
        let units = self.vocabulary.units;
        if row.has_figure(units) {
            return false;
        }
        let words = self.over_figures(row);
        if words.iter().any(|text| bare_unit(text, units).is_some())
            || self.completes_a_name(&self.rows[self.span.end - 1], row)
        {
            return true;
        }
        // With no cases yet, as in a form to fill in, only units tell.
        if !self.has_figures.contains(&true) {
            return row.filled().next().is_some()
                && row
                    .filled()
                    .all(|(_, cell)| units.knows(cell.text.trim_matches(['[', ']', '(', ')', ' '])));
        }
        // A case whose figures are all `tbd` has a label, and the same word throughout.
        let has_label = !row.cell(0).is_empty();
        let has_unit = words.iter().any(|text| !units_mentioned(text, units).is_empty());
        let different: BTreeSet<String> = words.iter().map(|text| folded(text)).collect();
        different.len() > 1 || (!words.is_empty() && !has_label) || (has_unit && row.filled().count() > 1)
    }

    /// Whether the row above the header so far is part of it, and not a title or a preamble.
    fn begins_in(&self, row: &'a KeptRow) -> bool {
        let (units, top) = (self.vocabulary.units, &self.rows[self.span.start]);
        let lines = 1 + row.texts.iter().map(|text| text.matches('\n').count()).sum::<usize>();
        if row.line + lines < top.line || row.has_figure(units) {
            return false;
        }
        let has_unit = |text: &str| {
            (text.len() > 1 && bare_unit(text, units).is_some()) || !units_mentioned(text, units).is_empty()
        };
        let first_column = self.rows[self.main].filled().next().map_or(0, |(column, _)| column);
        let filled: Vec<_> = row.filled().collect();
        if let [(column, cell)] = filled[..]
            && column <= first_column
        {
            // A title. Its unit is that of the columns only if it is merged over them, or stands on figures.
            let is_merged = row.cell(column + 1).kind == CellKind::Covered;
            let mut words = cell.text.split(|c: char| !c.is_alphanumeric());
            let names_one = words.any(|word| self.vocabulary.input_named(word).is_some());
            let below = self.vocabulary.input_named(self.rows[self.main].cell(column).text);
            let measure = below.and_then(|input| self.vocabulary.wanted[input].measure.as_ref());
            let is_for_another = measure.is_some_and(|measure| {
                let given = units_mentioned(cell.text, units);
                bare_unit(cell.text, units).is_none()
                    && given.iter().all(|unit| units.typed(unit, &measure.unit).is_none())
            });
            return has_unit(cell.text)
                && !names_one
                && !is_for_another
                && (is_merged || self.is_over_figures(column));
        }
        let names_a_blank =
            filled.iter().any(|(column, _)| self.is_over_figures(*column) && top.cell(*column).is_empty());
        let is_grouped = row.kinds.contains(&CellKind::Covered) || row.cell(first_column).is_empty();
        let repeats = filled.iter().any(|(column, cell)| top.cell(*column).text == cell.text);
        names_a_blank
            || is_grouped
            || repeats
            || self.over_figures(row).into_iter().any(has_unit)
            || self.completes_a_name(row, top)
    }

    pub fn headings(&self, width: usize) -> Vec<Heading> {
        if self.span.len() == 1 && !self.rows[self.main].kinds.contains(&CellKind::Covered) {
            return (0..width).map(|column| Heading::plain(self.rows[self.main].cell(column).text)).collect();
        }
        let (unit_rows, name_rows): (Vec<usize>, Vec<usize>) =
            self.span.clone().partition(|at| *at != self.main && self.is_row_of_units(&self.rows[*at]));
        (0..width).map(|column| self.heading(column, &name_rows, &unit_rows)).collect()
    }

    fn is_row_of_units(&self, row: &'a KeptRow) -> bool {
        let words = self.over_figures(row);
        2 * words.iter().filter(|text| bare_unit(text, self.vocabulary.units).is_some()).count()
            >= words.len().max(usize::from(self.has_figures.contains(&true)))
    }

    fn heading(&self, column: usize, name_rows: &[usize], unit_rows: &[usize]) -> Heading {
        let units = self.vocabulary.units;
        let mut heading = Heading::default();
        let mut parts: Vec<Part<'a>> = Vec::new();
        for (position, &at) in name_rows.iter().enumerate() {
            let Some(part) = self.part(&self.rows[at], column, &name_rows[position + 1..]) else { continue };
            match bare_unit(part.text, units) {
                // A cell that is merged downwards says the same in each row.
                _ if parts.last().is_some_and(|last| last.text == part.text) => {}
                Some(unit) if at != self.main && part.is_own => heading.units.push(unit.to_owned()),
                Some(unit) if at != self.main => {
                    heading.group_unit = Some(GroupUnit { text: unit.to_owned(), is_first: false })
                }
                _ => parts.push(part),
            }
        }
        for &at in unit_rows {
            self.take_unit(&self.rows[at], column, &mut parts, &mut heading);
        }
        self.take_names(&parts, &mut heading);
        let names = parts.iter().map(|part| one_line(part.text));
        let title: Vec<String> = names.chain(heading.units.iter().map(|unit| format!("[{unit}]"))).collect();
        heading.title = title.join(" ");
        heading
    }

    /// What a row of names says of a column: its own cell, or one to its left that spans it.
    fn part(&self, row: &'a KeptRow, column: usize, rows_below: &[usize]) -> Option<Part<'a>> {
        let anchor = (0..=column).rev().find(|at| !row.cell(*at).is_empty())?;
        let part = Part { text: trimmed(row.cell(anchor).text), is_own: anchor == column };
        if anchor == column || row.cell(column).kind == CellKind::Covered {
            return Some(part);
        }
        // CSV loses merged cells. A group's name then stands over its first column, with blanks beside it.
        let is_bounded = row.cell(anchor + 1).kind == CellKind::Covered;
        let is_named_below = |column: usize| {
            let is_name = |text: &str| {
                !is_blank(text)
                    && text != row.cell(anchor).text
                    && bare_unit(text, self.vocabulary.units).is_none()
            };
            rows_below.iter().any(|at| is_name(self.rows[*at].cell(column).text))
        };
        (!is_bounded && (anchor..=column).all(is_named_below)).then_some(part)
    }

    /// Takes what a row of units says of a column.
    fn take_unit(&self, row: &'a KeptRow, column: usize, parts: &mut Vec<Part<'a>>, heading: &mut Heading) {
        let units = self.vocabulary.units;
        let text = trimmed(row.cell(column).text);
        if !text.is_empty() {
            let continues_name = parts.last().is_none_or(|part| self.join_names_an_input(part.text, text));
            if continues_name && bare_unit(text, units).is_none() {
                parts.push(Part { text, is_own: true });
            } else if parts.last().is_none_or(|part| part.text != text) {
                // A word here that is no unit is taken for one, so that it is refused and not passed over.
                let unit = bare_unit(text, units).unwrap_or(text).trim_matches(['[', ']', '(', ')']);
                heading.units.extend((!is_blank(unit)).then(|| unit.to_owned()));
            }
            return;
        }
        let Some(anchor) = (0..column).rev().find(|at| !row.cell(*at).is_empty()) else { return };
        let Some(unit) = bare_unit(row.cell(anchor).text, units) else { return };
        // A unit that is written out twice in a row was not merged.
        let is_repeated = anchor > 0 && row.cell(anchor - 1).text == row.cell(anchor).text;
        if row.cell(column).kind == CellKind::Covered {
            heading.group_unit = Some(GroupUnit { text: unit.to_owned(), is_first: false });
        } else if !is_repeated && row.cell(anchor + 1).kind != CellKind::Covered {
            heading.unit_beside = Some(unit.to_owned());
        }
    }

    /// The lowest part names the column, alone or joined with those above. An upper part alone does
    /// not: `CO2` over `Rating` is no CO2.
    fn take_names(&self, parts: &[Part<'a>], heading: &mut Heading) {
        let Some((lowest, upper)) = parts.split_last() else { return };
        for part in upper {
            if let Some(unit) = units_mentioned(part.text, self.vocabulary.units).first() {
                heading.group_unit = Some(GroupUnit { text: (*unit).to_owned(), is_first: part.is_own });
            }
        }
        let joined = upper.last().map(|part| joins(part.text, lowest.text)).into_iter().flatten();
        heading.names = joined.filter(|name| self.vocabulary.input_named(name).is_some()).take(1).collect();
        if heading.names.is_empty() {
            heading.names.push(lowest.text.to_owned());
        }
    }
}

/// The words of one row for one column.
struct Part<'a> {
    text: &'a str,
    /// Whether they are in this column's cell, and not in one that spans it.
    is_own: bool,
}

/// `CO2 sample` from `CO2` over `sample`, or from `Sample` over `CO2`. The lower one's unit is kept.
fn joins(upper: &str, lower: &str) -> [String; 2] {
    let upper = split_brackets(upper).map_or(upper, |(name, _)| name);
    let (name, unit) = split_brackets(lower).unwrap_or((lower, None));
    let unit = unit.map(|unit| format!(" [{unit}]")).unwrap_or_default();
    [format!("{upper} {lower}"), format!("{name} {upper}{unit}")]
}
