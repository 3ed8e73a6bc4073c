//! Makes a group into the inputs of one case. What its columns settled is written into each value.

use serde_json::{Value as Tree, json};

use super::Groups;
use super::gather::{Agreement, Group, Sighting};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::value::Value;
use crate::base::words::quoted;
use crate::batch::feeds::{Feed, Share};
use crate::batch::reading;
use crate::batch::settings::{Asked, SettingsReader};
use crate::batch::single::{items_alone, standing_alone};
use crate::compile::input::InputSpec;
use crate::read::numbers::is_blank;
use crate::read::table::{Cell, CellKind, KeptRow, Packed};

pub struct GroupCase {
    /// The values that hold for the whole group, as one row.
    pub shared: KeptRow,
    pub asked: Asked,
    /// Those of them that are dates, each with its feed.
    pub days: Vec<(usize, Value)>,
    /// Its tables and lists, each with its feed.
    pub gathered: Vec<(usize, Tree)>,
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
            let tree = match (&feed.share, self.cells_of(group, index)) {
                (Share::Table(columns), _) => self.table(group, columns, fuel),
                (Share::List, Some(cells)) if feed.fixed_for(fuel).is_none() => self.list(group, feed, cells),
                _ => continue,
            };
            gathered.extend(tree?.map(|tree| (index, tree)));
        }
        Ok(GroupCase { shared, asked, days: reader.days, gathered })
    }

    fn cells_of<'g>(&self, group: &'g Group, feed: usize) -> Option<&'g Packed> {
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
                items_alone(spec, text, style, true).map_err(|fault| self.located(fault, feed, line))?;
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

    /// The table as a case holds one that was read from a file. A row that has none of its cells is no row of it.
    fn table(
        &self,
        group: &Group,
        columns: &[usize],
        fuel: Option<&str>,
    ) -> Result<Option<Tree>, Diagnostic> {
        let cells: Vec<&Packed> = columns.iter().filter_map(|feed| self.cells_of(group, *feed)).collect();
        let rows: Vec<usize> =
            (0..group.lines.len()).filter(|row| cells.iter().any(|cells| !cells.is_blank(*row))).collect();
        if rows.is_empty() {
            return Ok(None);
        }
        // Each column keeps its number in the file, by which a fault names it.
        let mut headers = vec![String::new(); self.plan.layout.headings.len()];
        let mut texts = vec![headers.clone(); rows.len()];
        for (index, feed) in columns
            .iter()
            .map(|index| (*index, &self.plan.feeds[*index]))
            .filter(|(_, feed)| feed.is_fed(fuel))
        {
            let at = feed.column.unwrap_or(headers.len());
            headers.resize(headers.len().max(at + 1), String::new());
            headers[at] = feed.name.clone();
            let (spec, mut drift) = (self.spec_of(feed), self.drift);
            for (&row, texts) in rows.iter().zip(&mut texts) {
                let line = group.lines[row];
                let (text, kind) =
                    self.cells_of(group, index).map(|cells| cells.get(row)).unwrap_or_default();
                let cell = Cell { text: &text, kind };
                let dates = self.plan.column_dates.iter().find(|(own, _)| *own == index);
                let alone = match (feed.fixed_for(fuel), is_blank(&text), dates) {
                    (Some(stated), ..) => self.alone(spec, stated, None),
                    (None, true, _) => self.alone(spec, feed.if_blank.as_deref().unwrap_or(""), None),
                    (None, false, Some((_, dates))) => {
                        dates.read(cell, None, line as usize, &mut drift).map(|day| day.to_string())
                    }
                    (None, false, None) => self.alone(spec, &text, Some(feed.styles.of(cell, &self.drift))),
                };
                texts.resize(headers.len(), String::new());
                texts[at] = alone.map_err(|fault| self.located(fault, feed, line))?;
            }
        }
        let lines: Vec<String> = rows.iter().map(|row| group.lines[*row].to_string()).collect();
        Ok(Some(json!({"file": self.plan.file_name(), "lines": lines, "columns": headers, "rows": texts})))
    }

    fn alone(
        &self,
        spec: &InputSpec,
        text: &str,
        style: Option<&crate::compile::input::Style>,
    ) -> Result<String, Diagnostic> {
        match spec.unit {
            Some(_) if !text.is_empty() => standing_alone(spec, text, style.unwrap_or(&self.plan.plain)),
            _ => Ok(self.plan.unaliased(text).to_owned()),
        }
    }
}
