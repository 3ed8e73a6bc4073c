//! Makes a group into the inputs of one case. What its columns settled is written into each value.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::{Value as Tree, json};

use super::Groups;
use super::gather::{Agreement, Group, Sighting};
use crate::base::classes::Classes;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::value::Value;
use crate::base::words::quoted;
use crate::batch::feeds::{Feed, Share};
use crate::batch::reading;
use crate::batch::settings::{Asked, SettingsReader};
use crate::compile::input::{InputSpec, Style};
use crate::evaluate::binding::Given;
use crate::read::numbers::is_blank;
use crate::read::table::{Cell, CellKind, KeptRow, LongColumn, LongTable, Packed};

/// An input that a group's rows give together.
pub enum Collected {
    List(Tree),
    Table(Arc<LongTable>),
}

impl Collected {
    pub fn given(&self) -> Given<'_> {
        match self {
            Self::List(items) => Given::Tree(items),
            Self::Table(table) => Given::Long(table),
        }
    }
}

pub struct GroupCase {
    /// The values that hold for the whole group, as one row.
    pub shared: KeptRow,
    pub asked: Asked,
    /// Those of them that are dates, each with its feed.
    pub days: Vec<(usize, Value)>,
    /// Its tables and lists, each with its feed.
    pub gathered: Vec<(usize, Collected)>,
}

impl Groups<'_> {
    /// A column in which the group's rows differ is empty here.
    pub(super) fn shared_row(&self, group: &Group) -> KeptRow {
        let width = self.plan.layout.headings.len();
        let mut row = KeptRow {
            line: group.key[0].line,
            texts: vec![String::new(); width],
            kinds: vec![CellKind::Text; width],
            ..KeptRow::default()
        };
        let agreed = self.sorting.shared.iter().zip(&group.shared).filter_map(|(column, agreement)| {
            if let Agreement::One(seen) = agreement { Some((column, seen)) } else { None }
        });
        for (&column, seen) in agreed.chain(self.plan.by.iter().zip(&group.key)) {
            (row.texts[column], row.kinds[column]) = (seen.text.clone(), seen.kind);
        }
        row
    }

    pub(super) fn case_of(&self, group: &Group, shared: KeptRow) -> Result<GroupCase, Diagnostic> {
        if let Some(fault) = group.fault.clone().or_else(|| self.disagreement(group)) {
            return Err(fault);
        }
        let mut reader = SettingsReader::new(self.plan);
        let asked = shared.lend(|row| reader.read_sound(row, &mut { self.drift }))?;
        let fuel = self.plan.fuels[asked.fuel];
        let mut gathered = Vec::new();
        for (index, feed) in self.plan.feeds.iter().enumerate() {
            let collected = match (&feed.share, self.cells_of(group, index)) {
                (Share::Table(columns), _) => {
                    self.table(group, columns, fuel)?.map(Arc::new).map(Collected::Table)
                }
                (Share::List, Some(cells)) if feed.fixed_for(fuel).is_none() => {
                    self.list(group, feed, cells)?.map(Collected::List)
                }
                _ => None,
            };
            gathered.extend(collected.map(|collected| (index, collected)));
        }
        Ok(GroupCase { shared, asked, days: reader.days, gathered })
    }

    pub(super) fn cells_of<'g>(&self, group: &'g Group, feed: usize) -> Option<&'g Packed> {
        Some(&group.cells[self.sorting.gathered.iter().position(|(own, _)| *own == feed)?])
    }

    /// The fault of the first input that has two values in the group.
    fn disagreement(&self, group: &Group) -> Option<Diagnostic> {
        self.sorting.shared.iter().zip(&group.shared).find_map(|(column, agreement)| {
            let Agreement::Differs(both) = agreement else { return None };
            let feed = self
                .plan
                .feeds
                .iter()
                .find(|feed| feed.column == Some(*column) && feed.share == Share::Whole)?;
            Some(self.two_values(feed, both))
        })
    }

    fn two_values(&self, feed: &Feed, both: &[Sighting; 2]) -> Diagnostic {
        let word = self.plan.layout.line_word();
        let [one, other] =
            both.each_ref().map(|seen| format!("{} in {word} {}", quoted(&seen.text), seen.line));
        let message = format!("`{}` holds for the whole group, but is {one} and {other}", feed.name);
        let column = reading::label(self.plan.layout, feed.column.expect("its values come from a column"));
        Diagnostic::new(Code::Ambiguous, message)
            .help(format!("make them agree; or if they are separate cases, add --by '{column}'"))
            .field(&feed.name)
    }

    fn spec_of(&self, feed: &Feed) -> &InputSpec {
        self.plan.spec_named(&feed.name).expect("an input's feed was made from a program")
    }

    fn located(&self, fault: Diagnostic, feed: &Feed, line: u32) -> Diagnostic {
        fault.prefixed(&format!("{} {line}", self.plan.layout.line_word())).field(&feed.name)
    }

    /// A list takes one value from each row, in their order. Or else one row, or each, holds all of it.
    fn list(&self, group: &Group, feed: &Feed, cells: &Packed) -> Result<Option<Tree>, Diagnostic> {
        let (spec, mut filled, mut gap) = (self.spec_of(feed), Vec::new(), None);
        for (index, &line) in group.lines.iter().enumerate() {
            let (text, kind) = cells.get(index);
            let (text, style) = match (is_blank(&text), &feed.if_blank) {
                (false, _) => (&*text, feed.styles.of(Cell { text: &text, kind }, &self.drift)),
                (true, Some(stated)) => (stated.as_str(), &self.plan.plain),
                (true, None) => {
                    gap = gap.or(Some(line));
                    continue;
                }
            };
            let text = if spec.unit.is_none() { self.plan.unaliased(text) } else { text };
            let items =
                spec.items_alone(text, style, true).map_err(|fault| self.located(fault, feed, line))?;
            filled.push((Sighting { text: text.to_owned(), kind, line: line as usize }, items));
        }
        if let Some((whole, items)) = filled.iter().find(|(_, items)| items.len() > 1) {
            return match filled.iter().find(|(_, other)| other != items) {
                Some((other, _)) => Err(self.two_values(feed, &[whole.clone(), other.clone()])),
                None => Ok(Some(json!(items))),
            };
        }
        match gap {
            _ if filled.is_empty() => Ok(None),
            Some(line) if !spec.optional => {
                let fault =
                    Diagnostic::new(Code::MissingInput, format!("`{}` has no value in this row", feed.name));
                Err(self.located(fault.help("fill it in, or remove the row"), feed, line))
            }
            _ => Ok(Some(filled.into_iter().flat_map(|(_, items)| items).collect())),
        }
    }

    /// The rows that have none of a table's cells are no rows of it, unless all of its cells may be left out.
    /// None stands for all rows.
    pub(super) fn rows_of_table(&self, group: &Group, columns: &[usize]) -> Option<Vec<usize>> {
        let may_be_empty = |feed: &usize| self.plan.source.needs.wanted[*feed].is_optional;
        let cells: Vec<&Packed> = columns.iter().filter_map(|feed| self.cells_of(group, *feed)).collect();
        let is_filled = |row: &usize| cells.iter().any(|cells| !cells.is_blank(*row));
        let rows = 0..group.lines.len();
        let takes_all = (!cells.is_empty() && columns.iter().all(may_be_empty))
            || rows.clone().all(|row| is_filled(&row));
        (!takes_all).then(|| rows.filter(is_filled).collect())
    }

    fn table(
        &self,
        group: &Group,
        columns: &[usize],
        fuel: Option<&str>,
    ) -> Result<Option<LongTable>, Diagnostic> {
        let rows = self.rows_of_table(group, columns);
        let lines: Vec<u32> = rows
            .as_ref()
            .map_or_else(|| group.lines.clone(), |rows| rows.iter().map(|row| group.lines[*row]).collect());
        if lines.is_empty() {
            return Ok(None);
        }
        let mut fed = Vec::new();
        for &index in columns.iter().filter(|index| self.plan.feeds[**index].is_fed(fuel)) {
            let feed = &self.plan.feeds[index];
            let (classes, cells) = match (feed.fixed_for(fuel), self.cells_of(group, index)) {
                (None, Some(cells)) => {
                    let cells =
                        rows.as_ref().map_or(Cow::Borrowed(cells), |rows| Cow::Owned(cells.only(rows)));
                    self.column(index, &cells, &lines)?
                }
                (stated, _) => {
                    let cell = self.alone(self.spec_of(feed), stated.unwrap_or(""), None);
                    (
                        Classes::one(lines.len()),
                        vec![cell.map_err(|fault| self.located(fault, feed, lines[0]))?],
                    )
                }
            };
            let position = feed.column.unwrap_or(self.plan.layout.headings.len());
            fed.push(LongColumn { input: feed.name.clone(), position, classes, cells });
        }
        let file = self.plan.file_name().to_owned();
        Ok(Some(LongTable { file, lines, columns: fed, unused: Vec::new(), remarks: Vec::new() }))
    }

    /// The different cells of the feed with this number, each written to stand alone.
    fn column(
        &self,
        index: usize,
        cells: &Packed,
        lines: &[u32],
    ) -> Result<(Arc<Classes>, Vec<String>), Diagnostic> {
        let (feed, mut drift) = (&self.plan.feeds[index], self.drift);
        let (spec, dates) =
            (self.spec_of(feed), self.plan.column_dates.iter().find(|(own, _)| *own == index));
        cells.distinct(|cell, row| {
            let alone = match dates {
                _ if cell.text.is_empty() => self.alone(spec, feed.if_blank.as_deref().unwrap_or(""), None),
                Some((_, dates)) => {
                    dates.read(cell, None, lines[row] as usize, &mut drift).map(|day| day.to_string())
                }
                None => self.alone(spec, cell.text, Some(feed.styles.of(cell, &self.drift))),
            };
            alone.map_err(|fault| self.located(fault, feed, lines[row]))
        })
    }

    fn alone(&self, spec: &InputSpec, text: &str, style: Option<&Style>) -> Result<String, Diagnostic> {
        match spec.unit {
            Some(_) if !text.is_empty() => spec.standing_alone(text, style.unwrap_or(&self.plan.plain)),
            _ => Ok(self.plan.unaliased(text).to_owned()),
        }
    }
}
