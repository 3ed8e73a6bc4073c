//! An OpenDocument spreadsheet, read from its XML.

use std::collections::HashSet;

use super::formats::{self, Showing};
use super::sheet::{Merge, Sheet};
use super::xml::{self, Attributes, Node};
use super::{Archive, Book, Fault, Tab};
use crate::base::units::Units;
use crate::base::{date, limits};
use crate::read::table::cell::{CellKind, flaw_of};
use crate::read::{dates, numbers};

pub const CONTENT: &str = "content.xml";

pub struct Ods<'b> {
    archive: Archive<'b>,
    tabs: Vec<Tab>,
    epoch: i32,
}

impl<'b> Ods<'b> {
    pub fn open(mut archive: Archive<'b>) -> Result<Self, Fault> {
        let (mut tabs, mut epoch) = (Vec::new(), 0);
        // A sheet is hidden by its style.
        let (mut style, mut hiding) = (None, HashSet::new());
        let (mut depth, mut is_spreadsheet) = (0_usize, false);
        xml::walk(&mut archive, CONTENT, |node| {
            match node {
                Node::Start("spreadsheet", _) => is_spreadsheet = true,
                Node::Start("style", attributes) => style = attributes.get("name"),
                Node::Start("table-properties", attributes)
                    if attributes.get("display").as_deref() == Some("false") =>
                {
                    hiding.extend(style.clone());
                }
                Node::Start("null-date", attributes) => {
                    let day = attributes.get("date-value").and_then(|day| date::iso(day.get(..10)?));
                    epoch = day.map_or(0, dates::days_since_1899);
                }
                Node::Start("table", attributes) => {
                    depth += 1;
                    let is_hidden = attributes.get("style-name").is_some_and(|style| hiding.contains(&style));
                    let name = attributes.get("name").unwrap_or_else(|| (tabs.len() + 1).to_string());
                    tabs.extend((depth == 1).then_some(Tab { name, is_hidden, has_cells: true }));
                }
                Node::End("table") => depth -= 1,
                _ => {}
            }
            Ok(())
        })?;
        if is_spreadsheet {
            Ok(Self { archive, tabs, epoch })
        } else {
            Err(Fault::Damaged("it is another kind of document".to_owned()))
        }
    }
}

impl Book for Ods<'_> {
    fn format(&self) -> &'static str {
        "ods"
    }

    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn epoch(&self) -> i32 {
        self.epoch
    }

    fn sheet(&mut self, index: usize, units: &Units) -> Result<Sheet, Fault> {
        let mut reader = SheetReader::default();
        let (mut depth, mut seen) = (0_usize, 0);
        xml::walk(&mut self.archive, CONTENT, |node| {
            match node {
                Node::Start("table", _) => (depth, seen) = (depth + 1, seen + usize::from(depth == 0)),
                Node::End("table") => depth -= 1,
                node if depth == 1 && seen == index + 1 => reader.visit(node, units)?,
                _ => {}
            }
            Ok(())
        })?;
        Ok(reader.sheet)
    }
}

/// Rows, columns and cells that are alike are written once, with a count.
#[derive(Default)]
struct SheetReader {
    sheet: Sheet,
    /// The columns that are declared so far.
    columns: u32,
    row: u32,
    /// How many rows the one being read stands for.
    rows_alike: u32,
    column: u32,
    cell: Option<OpenCell>,
}

#[derive(Default)]
struct OpenCell {
    alike: u32,
    kinds: Vec<String>,
    value: Option<String>,
    formula: Option<String>,
    /// What it shows, if it has a paragraph.
    shown: Option<String>,
    is_in_paragraph: bool,
    /// How deep the reader is in a comment or a drawing, whose text is not the cell's.
    aside: usize,
}

fn count(attributes: &Attributes<'_>, name: &str) -> Result<u32, Fault> {
    Ok(attributes.number(name)?.unwrap_or(1).max(1))
}

/// The last of so many rows or columns.
fn last(first: u32, count: u32) -> u32 {
    first.saturating_add(count - 1)
}

fn is_hidden(attributes: &Attributes<'_>) -> bool {
    attributes.get("visibility").is_some_and(|visibility| visibility != "visible")
}

impl SheetReader {
    fn visit(&mut self, node: Node<'_>, units: &Units) -> Result<(), Fault> {
        match (node, &mut self.cell) {
            (Node::End("table-cell" | "covered-table-cell"), Some(_)) => self.close_cell(units)?,
            (node, Some(cell)) => cell.visit(node)?,
            (Node::Start("table-column", attributes), None) => {
                let alike = count(&attributes, "number-columns-repeated")?;
                self.sheet
                    .hidden_columns
                    .extend(is_hidden(&attributes).then(|| self.columns..=last(self.columns, alike)));
                self.columns = self.columns.saturating_add(alike);
            }
            (Node::Start("table-row", attributes), None) => {
                (self.rows_alike, self.column) = (count(&attributes, "number-rows-repeated")?, 0);
                self.sheet
                    .hidden_rows
                    .extend(is_hidden(&attributes).then(|| self.row..=last(self.row, self.rows_alike)));
            }
            (Node::End("table-row"), None) => self.row = self.row.saturating_add(self.rows_alike),
            (Node::Start("table-cell" | "covered-table-cell", attributes), None) => {
                self.open_cell(&attributes)?
            }
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, attributes: &Attributes<'_>) -> Result<(), Fault> {
        let (rows, columns) =
            (count(attributes, "number-rows-spanned")?, count(attributes, "number-columns-spanned")?);
        if rows > 1 || columns > 1 {
            self.sheet.merges.push(Merge {
                rows: self.row..=last(self.row, rows),
                columns: self.column..=last(self.column, columns),
            });
        }
        self.cell = Some(OpenCell {
            alike: count(attributes, "number-columns-repeated")?,
            kinds: attributes.all("value-type").collect(),
            value: ["value", "date-value", "time-value", "boolean-value", "string-value"]
                .iter()
                .find_map(|name| attributes.get(name)),
            formula: attributes.get("formula"),
            ..OpenCell::default()
        });
        Ok(())
    }

    fn close_cell(&mut self, units: &Units) -> Result<(), Fault> {
        let Some(cell) = self.cell.take() else { return Ok(()) };
        let (first, alike) = (self.column, cell.alike);
        self.column = first.saturating_add(alike);
        let (text, kind) = cell.content(units)?;
        if numbers::trimmed(&text).is_empty() {
            return Ok(());
        }
        if u64::from(alike) * u64::from(self.rows_alike) > limits::WORKBOOK_CELLS as u64 {
            return Err(super::sheet::too_many_cells());
        }
        for row in self.row..self.row.saturating_add(self.rows_alike) {
            (first..self.column).try_for_each(|column| self.sheet.put(row, column, &text, kind))?;
        }
        Ok(())
    }
}

impl OpenCell {
    fn visit(&mut self, node: Node<'_>) -> Result<(), Fault> {
        match node {
            Node::Start(..) if self.aside > 0 => self.aside += 1,
            Node::End(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Node::Start("p" | "h", _) => {
                self.show("\n");
                self.shown.get_or_insert_default();
                self.is_in_paragraph = true;
            }
            Node::End("p" | "h") => self.is_in_paragraph = false,
            Node::Start(..) if !self.is_in_paragraph => self.aside = 1,
            Node::Start("s", attributes) => {
                self.show(&" ".repeat((count(&attributes, "c")? as usize).min(limits::CELL_BYTES)))
            }
            Node::Start("tab", _) => self.show("\t"),
            Node::Start("line-break", _) => self.show("\n"),
            Node::Text(text) if self.is_in_paragraph => self.show(text),
            _ => {}
        }
        Ok(())
    }

    /// A cell that outgrows the limit stops growing, and is refused with its row.
    fn show(&mut self, text: &str) {
        if let Some(shown) = self.shown.as_mut().filter(|shown| shown.len() <= limits::CELL_BYTES) {
            shown.push_str(text);
        }
    }

    fn content(self, units: &Units) -> Result<(String, CellKind), Fault> {
        let shown = self.shown.as_deref().unwrap_or("");
        let is_error = self.kinds.iter().any(|kind| kind == "error")
            || (self.formula.is_some() && flaw_of(shown).is_some());
        Ok(match (self.kinds.first().map(String::as_str), &self.value, &self.formula) {
            _ if is_error => (if shown.is_empty() { "#VALUE!" } else { shown }.to_owned(), CellKind::Error),
            (Some("percentage"), Some(value), _) => Showing::Percent.number(value.trim().parse()?),
            (Some("float" | "currency"), Some(value), _) => {
                // A label may stand before the number, as in `CO2: 150 g/mi`.
                let starts = [0].into_iter().chain(shown.match_indices(' ').map(|(at, _)| at));
                let mut readings = starts.filter_map(|at| numbers::read(&shown[at..]).ok());
                let words = readings.next().map_or("", |typed| typed.unit);
                Showing::of_words(words, units).number(value.trim().parse()?)
            }
            (Some("date"), Some(value), _) => formats::day(value),
            (Some("time"), Some(value), _) => {
                formats::duration(value.parse::<jiff::SignedDuration>()?.as_secs_f64() / 86_400.0)
            }
            (Some("boolean"), Some(value), _) => formats::boolean(value == "true"),
            (Some("string"), Some(value), _) if shown.is_empty() => (value.clone(), CellKind::Text),
            (kind, _, Some(formula)) if self.shown.is_none() && kind != Some("string") => (
                format!("={}", formula.split_once('=').map_or(formula.as_str(), |(_, rest)| rest)),
                CellKind::Error,
            ),
            _ => (shown.to_owned(), CellKind::Text),
        })
    }
}
