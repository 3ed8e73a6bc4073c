//! Holds each row against what the start of its table settled, and tells a case from what is none.

use super::cell::{Cell, CellKind, KeptRow, Row};
use super::conventions::{Drift, MarkWatch};
use super::heading::{bare_unit, split_brackets};
use super::layout::{Layout, Syntax};
use super::matching::Matching;
use super::mentions::UnitWatch;
use super::totals::{Certainty, Totals};
use super::wanted::{Role, Vocabulary};
use super::widths::Widths;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{folded, one_line, quoted};
use crate::read::numbers::{is_blank, trimmed};

/// Why a row is not simply a case.
pub enum Oddity {
    /// Its cells cannot be trusted to be in their columns, or to mean what they seem to.
    Unsound(Diagnostic),
    /// A footnote or a total, which says something about the cases.
    Aside(Diagnostic),
    /// A case, or else a total.
    PerhapsTotal(Diagnostic),
}

pub struct Inspector<'a> {
    layout: &'a Layout,
    vocabulary: Vocabulary<'a>,
    /// The columns that feed inputs.
    used: Vec<(usize, Role)>,
    /// Those of them that hold numbers or dates.
    figures: Vec<usize>,
    /// Only in CSV can cells shift.
    widths: Option<Widths>,
    totals: Totals,
    /// A total may have its label in place of its group's name, or beside that.
    totals_by_key: Option<Totals>,
    marks: MarkWatch,
    units: UnitWatch<'a>,
    /// The number of cells with which a line with no quotes can have no fault in them, if there is one.
    routine_width: Option<usize>,
}

/// A row with no figure where the cases have theirs.
enum Wordy {
    Note,
    SameHeader,
    OtherHeader,
}

impl<'a> Inspector<'a> {
    /// `keys` are the columns that tell groups of rows apart, if there are any.
    pub fn new(layout: &'a Layout, matching: &Matching, vocabulary: Vocabulary<'a>, keys: &[usize]) -> Self {
        const LABEL_COLUMNS: usize = 3;
        let matched = matching.used(vocabulary.wanted);
        let used: Vec<(usize, Role)> =
            matched.clone().map(|(wanted, column)| (column.index, wanted.role)).collect();
        let with_role = |roles: &[Role]| -> Vec<usize> {
            used.iter().filter(|(_, role)| roles.contains(role)).map(|(column, _)| *column).collect()
        };
        let (numeric, figures) =
            (with_role(&[Role::Number]), with_role(&[Role::Number, Role::List, Role::Date]));
        let conventions = matched
            .clone()
            .filter(|(wanted, _)| wanted.role == Role::Number)
            .map(|(_, column)| (column.index, column.convention));
        let mut inspector = Self {
            layout,
            vocabulary,
            marks: MarkWatch::new(layout, matching.marks, conventions),
            units: UnitWatch::new(layout, matching, vocabulary),
            widths: None,
            totals: Totals::new(&[], Vec::new(), &[]),
            totals_by_key: None,
            routine_width: None,
            figures,
            used,
        };
        let cases = inspector.cases_of_sample();
        // A label may also take the place of the first figure.
        let first = inspector.figures.iter().copied().filter(|column| *column == 0);
        let mut spare: Vec<usize> =
            matching.spare(layout).into_iter().filter(|column| !keys.contains(column)).collect();
        // A word that every row has would hide the label beside it.
        let is_uniform = |column: &usize| {
            cases.windows(2).all(|pair| {
                pair[0].cell(*column).text == pair[1].cell(*column).text && !pair[0].cell(*column).is_empty()
            })
        };
        // The labels of a frame's rows come last, and have no header.
        spare.sort_by_key(|column| !(layout.is_held() && layout.headings[*column].title.is_empty()));
        spare.truncate(LABEL_COLUMNS);
        spare.sort_by_key(is_uniform);
        inspector.totals = Totals::new(&cases, first.chain(spare).collect(), &numeric);
        if !keys.is_empty() {
            inspector.totals.expect_several();
            inspector.totals_by_key = Some(Totals::new(&cases, keys.to_vec(), &[]));
        }
        if let Syntax::Delimited(dialect) = layout.syntax {
            let required: Vec<usize> =
                matched.filter(|(wanted, _)| !wanted.is_optional).map(|(_, column)| column.index).collect();
            inspector.widths =
                Some(Widths::new(layout, dialect.separator, &cases, &inspector.used, &required));
        }
        let watches_cells = inspector.units.watches_cases() || !inspector.marks.needs_quotes;
        inspector.routine_width =
            inspector.widths.as_ref().and_then(Widths::sound).filter(|_| !watches_cells);
        inspector
    }

    /// The sample's rows down to any second table, without the notes.
    fn cases_of_sample(&self) -> Vec<&'a KeptRow> {
        let mut cases = Vec::new();
        for row in &self.layout.sample {
            let has_figure = self.figures.iter().any(|column| begins_with_digit(row.cell(*column)));
            match (!has_figure).then(|| row.lend(|row| self.wordy(row))).flatten() {
                Some(Wordy::OtherHeader) => break,
                Some(Wordy::Note | Wordy::SameHeader) => {}
                None => cases.push(row),
            }
        }
        cases
    }

    /// Rows must come in their order, each with the drift that those above it left.
    #[inline(always)]
    pub fn inspect(&self, row: &Row<'_>, drift: &mut Drift) -> Option<Oddity> {
        self.inspect_with(self.totals_by_key.as_ref(), row, drift)
    }

    /// The same for a row whose group's name has been let pass in an earlier row.
    #[inline(always)]
    pub fn inspect_in_group(&self, row: &Row<'_>, drift: &mut Drift) -> Option<Oddity> {
        self.inspect_with(None, row, drift)
    }

    /// Most rows are seen at a glance to be cases.
    #[inline(always)]
    fn inspect_with(&self, by_key: Option<&Totals>, row: &Row<'_>, drift: &mut Drift) -> Option<Oddity> {
        let is_routine = Some(row.texts.len()) == self.routine_width
            && row.verbatim.is_some()
            && row.damage.is_none()
            && drift.second_table.is_none()
            && self.figures.first().is_some_and(|column| begins_with_digit(row.cell(*column)))
            && self.totals.judge(row).is_none()
            && by_key.is_none_or(|totals| totals.judge(row).is_none());
        if is_routine { None } else { self.inspect_closely(by_key, row, drift) }
    }

    #[inline(never)]
    fn inspect_closely(&self, by_key: Option<&Totals>, row: &Row<'_>, drift: &mut Drift) -> Option<Oddity> {
        if let Some(line) = drift.second_table {
            return Some(Oddity::Unsound(self.second_table(line)));
        }
        if let Some(damage) = row.damage {
            return Some(if damage.code == Code::NotACase {
                Oddity::Aside(damage.clone())
            } else {
                Oddity::Unsound(damage.clone())
            });
        }
        let has_figure = self.figures.iter().any(|column| begins_with_digit(row.cell(*column)));
        if !has_figure && let Some(wordy) = self.wordy(row) {
            return Some(self.refuse_wordy(wordy, row, drift));
        }
        let total = self.totals.judge(row).max(by_key.and_then(|totals| totals.judge(row)));
        if let Some((Certainty::Sure, label)) = total {
            return Some(Oddity::Aside(total_fault(label, "is")));
        }
        match self.check_cells(row, drift) {
            Ok(()) => total.map(|(_, label)| Oddity::PerhapsTotal(total_fault(label, "may be"))),
            Err(fault) => Some(Oddity::Unsound(fault)),
        }
    }

    #[inline(always)]
    fn check_cells(&self, row: &Row<'_>, drift: &mut Drift) -> Result<(), Diagnostic> {
        if let Some(widths) = &self.widths {
            widths.check(row, self.layout)?;
        } else if let Some((column, _)) =
            self.used.iter().find(|(column, _)| row.cell(*column).kind == CellKind::Covered)
        {
            let message = format!(
                "the cell under {} is merged with the one to its left",
                quoted(self.layout.headings[*column].label())
            );
            return Err(Diagnostic::new(Code::BadInput, message).help("give each column a cell of its own"));
        }
        self.units.check_case(row)?;
        self.marks.check(row, drift)
    }

    fn wordy(&self, row: &Row<'_>) -> Option<Wordy> {
        let units = self.vocabulary.units;
        if matches!(self.layout.syntax, Syntax::JsonLines { .. })
            || self.figures.iter().any(|column| row.cell(*column).is_figure(units))
        {
            return None;
        }
        let filled: Vec<(usize, Cell<'_>)> =
            row.cells().enumerate().filter(|(_, cell)| !cell.is_empty()).collect();
        let &(first_column, first) = filled.first()?;
        let first = trimmed(first.text);
        let is_choice = self.used.contains(&(first_column, Role::Word));
        let titles = || self.layout.headings.iter().map(|heading| heading.title.as_str());
        if self.layout.header.iter().any(|header| repeats(header, row))
            || (self.layout.is_held() && titles().eq(row.texts.iter().copied()))
        {
            Some(Wordy::SameHeader)
        } else if is_marked_as_note(first)
            && (filled.len() == 1 || row.texts.len() != self.layout.headings.len() || !self.is_header(row))
            && !self.has_choice(row, first_column)
        {
            Some(Wordy::Note)
        } else if self.is_header(row) {
            Some(Wordy::OtherHeader)
        } else if filled.len() == 1 && self.layout.headings.len() > 1 && first.contains(char::is_alphabetic) {
            // A lone word in a column of inputs is a case that is wrong, and is told so.
            let is_prose = first.split_whitespace().count() > 2;
            let is_input = is_choice || self.figures.contains(&first_column);
            (!is_input || (is_prose && !is_choice)).then_some(Wordy::Note)
        } else {
            None
        }
    }

    /// Whether a row gives a choice or a fuel in another column than this one, as a case with no figures does.
    fn has_choice(&self, row: &Row<'_>, column: usize) -> bool {
        self.figures.is_empty()
            && self.used.iter().any(|(other, _)| *other != column && !is_blank(row.cell(*other).text))
    }

    /// Whether a row with no figures heads columns of its own.
    fn is_header(&self, row: &Row<'_>) -> bool {
        let units = self.vocabulary.units;
        let words = |columns: &mut dyn Iterator<Item = usize>| -> Vec<&str> {
            columns
                .map(|column| row.cell(column))
                .filter(|cell| cell.is_words(units))
                .map(|cell| trimmed(cell.text))
                .collect()
        };
        if self.figures.is_empty() {
            // In a table of words, only the names of its own columns tell.
            let is_heading = |text: &&str| {
                self.layout.headings.iter().any(|heading| heading.title.trim().eq_ignore_ascii_case(text))
            };
            let used = words(&mut self.used.iter().map(|(column, _)| *column));
            return !used.is_empty() && used.iter().all(is_heading);
        }
        let over_figures = words(&mut self.figures.iter().copied());
        let is_telling = |text: &&str| {
            let has_unit =
                split_brackets(text).and_then(|(_, inside)| inside).is_some_and(|inside| units.knows(inside));
            has_unit
                || self.vocabulary.input_named(text).is_some()
                || (text.len() > 1 && bare_unit(text, units).is_some_and(|unit| units.knows(unit)))
        };
        // A case whose figures are all `tbd` has the same word throughout.
        let are_different = over_figures.iter().any(|text| folded(text) != folded(over_figures[0]));
        over_figures.iter().any(is_telling)
            || (are_different && !row.cells().any(|cell| cell.is_figure(units)))
    }

    #[cold]
    fn refuse_wordy(&self, wordy: Wordy, row: &Row<'_>, drift: &mut Drift) -> Oddity {
        match wordy {
            Wordy::Note if let Err(fault) = self.units.check_note(row) => Oddity::Unsound(fault),
            Wordy::Note => {
                let texts: Vec<&str> =
                    row.texts.iter().map(|text| trimmed(text)).filter(|text| !text.is_empty()).collect();
                let message =
                    format!("this row is no case: it only says {}", quoted(one_line(&texts.join(", "))));
                Oddity::Aside(Diagnostic::new(Code::NotACase, message).help("remove it, or fill it in"))
            }
            Wordy::SameHeader => Oddity::Unsound(
                Diagnostic::new(Code::NotACase, "this row repeats the header")
                    .help("remove it, if the rows below belong to the same table"),
            ),
            Wordy::OtherHeader => {
                drift.second_table = Some(row.line);
                Oddity::Unsound(self.second_table(row.line))
            }
        }
    }

    #[cold]
    fn second_table(&self, line: usize) -> Diagnostic {
        if self.layout.is_held() {
            let message = format!(
                "row {line} holds units or headers, so the rows from there on may not be as their headers say"
            );
            return Diagnostic::new(Code::SecondTable, message)
                .help("put each unit into its header, as in `CO2 [g/km]`, before you drop that row");
        }
        let message =
            format!("a second table, with other columns, begins in {} {line}", self.layout.line_word());
        Diagnostic::new(Code::SecondTable, message)
            .help(format!("give it a file of its own, or read it with --header-row {line}"))
    }
}

#[inline(always)]
fn begins_with_digit(cell: Cell<'_>) -> bool {
    // `1/min` does too, in a row of units.
    matches!(cell.text.as_bytes(), [first, rest @ ..] if first.is_ascii_digit() && !matches!(rest, [b'/', b'a'..=b'z', ..]))
}

fn repeats(header: &KeptRow, row: &Row<'_>) -> bool {
    (0..header.texts.len().max(row.texts.len()))
        .all(|column| trimmed(header.cell(column).text) == trimmed(row.cell(column).text))
}

fn is_marked_as_note(text: &str) -> bool {
    let is_sign = |c: char| "*†‡©¹²³".contains(c);
    let has_words = text.contains(' ') && text.contains(char::is_alphabetic);
    has_words && (text.starts_with(is_sign) || text.starts_with(['#', '(']) || text.contains(": "))
}

#[cold]
fn total_fault(label: Option<&str>, verb: &str) -> Diagnostic {
    let (message, help) = match label {
        Some(label) => (
            format!("this row, labelled {}, {verb} a total or a mean and no case", quoted(label)),
            "remove it; or if it is a case, --ignore the column of that label",
        ),
        None => (
            format!("this row {verb} a total or a mean and no case: its figures sum up those above"),
            "remove it; or if it is a case, move it above them",
        ),
    };
    Diagnostic::new(Code::NotACase, message).help(help)
}
