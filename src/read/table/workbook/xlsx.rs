//! An xlsx workbook: its values from `calamine`, and the rest from each sheet's XML.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible};

use super::formats::{self, Showing};
use super::sheet::{Merge, Sheet};
use super::xml::{self, Attributes, Node};
use super::{Archive, Book, EPOCH_1904, Fault, Tab};
use crate::base::units::Units;
use crate::read::table::cell::CellKind;

pub struct Xlsx<'b> {
    values: calamine::Xlsx<Cursor<&'b [u8]>>,
    archive: Archive<'b>,
    /// The part that holds each sheet, by the sheet's name.
    parts: HashMap<String, String>,
    /// Whether its writer calculated nothing, and left that to the program that opens it.
    awaits_calculation: bool,
}

pub fn tabs_of(sheets: &[calamine::Sheet]) -> Vec<Tab> {
    let tab = |sheet: &calamine::Sheet| Tab {
        name: sheet.name.clone(),
        is_hidden: sheet.visible != SheetVisible::Visible,
        has_cells: sheet.typ == SheetType::WorkSheet,
    };
    sheets.iter().map(tab).collect()
}

/// The target of each relationship in a part, by its id and with its type. Targets are in `folder`.
fn relationships(
    archive: &mut Archive<'_>,
    part: &str,
    folder: &str,
) -> Result<HashMap<String, (String, String)>, Fault> {
    let mut targets = HashMap::new();
    xml::walk(archive, part, |node| {
        if let Node::Start("Relationship", attributes) = node
            && let [Some(id), Some(kind), Some(target)] =
                ["Id", "Type", "Target"].map(|name| attributes.get(name))
        {
            targets.insert(
                id,
                (kind, target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned)),
            );
        }
        Ok(())
    })?;
    Ok(targets)
}

impl<'b> Xlsx<'b> {
    pub fn open(bytes: &'b [u8], mut archive: Archive<'b>) -> Result<Self, Fault> {
        let values = calamine::Xlsx::new(Cursor::new(bytes))?;
        let package = relationships(&mut archive, "_rels/.rels", "")?;
        let main = package
            .values()
            .find(|(kind, _)| kind.ends_with("/officeDocument"))
            .map_or("xl/workbook.xml", |(_, target)| target);
        let (folder, file) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));
        let targets = relationships(&mut archive, &format!("{folder}_rels/{file}.rels"), folder)?;
        let (mut parts, mut awaits_calculation) = (HashMap::new(), false);
        xml::walk(&mut archive, main, |node| {
            match node {
                Node::Start("sheet", attributes) => {
                    let target = attributes
                        .get("id")
                        .and_then(|id| targets.get(&id))
                        .map(|(_, target)| target.clone());
                    parts.extend(attributes.get("name").zip(target));
                }
                Node::Start("calcPr", attributes) => {
                    awaits_calculation = attributes.is_true("fullCalcOnLoad")
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(Self { values, archive, parts, awaits_calculation })
    }
}

impl Book for Xlsx<'_> {
    fn format(&self) -> &'static str {
        "xlsx"
    }

    fn tabs(&self) -> Vec<Tab> {
        tabs_of(self.values.sheets_metadata())
    }

    fn epoch(&self) -> i32 {
        if self.values.has_1904_epoch() { EPOCH_1904 } else { 0 }
    }

    fn sheet(&mut self, index: usize, units: &Units) -> Result<Sheet, Fault> {
        let (name, mut sheet) = (self.values.sheets_metadata()[index].name.clone(), Sheet::default());
        let mut cells = self.values.worksheet_cells_reader(&name)?;
        let showing = |style: &calamine::Style| {
            style
                .number_format
                .as_ref()
                .map_or(Showing::Plain, |format| Showing::of_code(&format.format_code, units))
        };
        let showings: Vec<Showing> = cells.styles().iter().map(showing).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id()? {
            let (row, column) = cell.get_position();
            let (text, kind) = formats::shown(
                cell.get_value().clone().into(),
                showings.get(style).unwrap_or(&Showing::Plain),
            );
            sheet.put(row, column, &text, kind)?;
        }
        let part =
            self.parts.get(&name).ok_or_else(|| Fault::Damaged("it has no part of its own".to_owned()))?;
        let mut beside = Beside { sheet, ..Beside::default() };
        xml::walk(&mut self.archive, part, |node| beside.visit(node))?;
        beside.finished(self.awaits_calculation)
    }
}

/// Reads what the library passes over: what is hidden or merged, and formulas with no result.
#[derive(Default)]
struct Beside {
    sheet: Sheet,
    /// The row and column of the next cell, if it names none.
    next: (u32, u32),
    cell: Option<OpenCell>,
    /// The formulas whose stored result is zero.
    zeros: Vec<OpenCell>,
    has_other_results: bool,
}

#[derive(Default)]
struct OpenCell {
    row: u32,
    column: u32,
    /// Whether its result is text, which may be empty.
    is_text: bool,
    formula: Option<String>,
    value: Option<String>,
    is_in_formula: bool,
}

/// The row and column of `B12`, from zero.
fn position(reference: &str) -> Result<(u32, u32), Fault> {
    let plain = reference.replace('$', "").to_ascii_uppercase();
    let (letters, digits) = plain.split_at(plain.bytes().take_while(u8::is_ascii_uppercase).count());
    let column = letters
        .bytes()
        .try_fold(0_u32, |number, letter| number.checked_mul(26)?.checked_add(u32::from(letter - b'A') + 1));
    let found = digits
        .parse::<u32>()
        .ok()
        .and_then(|row| row.checked_sub(1))
        .zip(column.and_then(|column| column.checked_sub(1)));
    found.ok_or_else(|| Fault::Damaged(format!("{reference} is not the name of a cell")))
}

impl Beside {
    fn visit(&mut self, node: Node<'_>) -> Result<(), Fault> {
        match (node, &mut self.cell) {
            (Node::Start("f", _), Some(cell)) => {
                (cell.formula, cell.is_in_formula) = (Some(String::new()), true)
            }
            (Node::End("f"), Some(cell)) => cell.is_in_formula = false,
            (Node::Start("v" | "is", _), Some(cell)) => cell.value = Some(String::new()),
            (Node::Text(text), Some(OpenCell { formula: Some(formula), is_in_formula: true, .. })) => {
                formula.push_str(text)
            }
            (Node::Text(text), Some(OpenCell { value: Some(value), .. })) => value.push_str(text),
            (Node::End("c"), Some(_)) => self.close_cell()?,
            (Node::End("row"), None) => self.next = (self.next.0.saturating_add(1), 0),
            (Node::Start(name, attributes), None) => self.start(name, &attributes)?,
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, name: &str, attributes: &Attributes<'_>) -> Result<(), Fault> {
        match name {
            "c" => {
                let (row, column) =
                    attributes.get("r").map_or(Ok(self.next), |reference| position(&reference))?;
                let is_text = attributes.get("t").is_some_and(|kind| kind == "str" || kind == "inlineStr");
                self.next = (row, column.saturating_add(1));
                self.cell = Some(OpenCell { row, column, is_text, ..OpenCell::default() });
            }
            "row" => {
                self.next = (attributes.number("r")?.map_or(self.next.0, |row| row.saturating_sub(1)), 0);
                self.sheet
                    .hidden_rows
                    .extend(attributes.is_true("hidden").then_some(self.next.0..=self.next.0));
            }
            "col" if attributes.is_true("hidden") => {
                let span = attributes.number("min")?.zip(attributes.number("max")?);
                self.sheet
                    .hidden_columns
                    .extend(span.map(|(first, last)| first.saturating_sub(1)..=last.saturating_sub(1)));
            }
            "mergeCell" => {
                if let Some((first, last)) =
                    attributes.get("ref").as_deref().and_then(|span| span.split_once(':'))
                {
                    let (first, last) = (position(first)?, position(last)?);
                    self.sheet.merges.push(Merge { rows: first.0..=last.0, columns: first.1..=last.1 });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<(), Fault> {
        let Some(cell) = self.cell.take().filter(|cell| cell.formula.is_some()) else { return Ok(()) };
        match cell.value.as_deref().map(str::trim) {
            Some("") if cell.is_text => self.has_other_results = true,
            None | Some("") => self.mark_uncalculated(&cell)?,
            Some("0") => self.zeros.push(cell),
            Some(_) => self.has_other_results = true,
        }
        Ok(())
    }

    fn mark_uncalculated(&mut self, cell: &OpenCell) -> Result<(), Fault> {
        let formula = cell.formula.as_deref().filter(|formula| !formula.is_empty()).unwrap_or("…");
        self.sheet.put(cell.row, cell.column, &format!("={formula}"), CellKind::Error)
    }

    /// Libraries that write workbooks store zero as the result of every formula, and ask for a calculation.
    fn finished(mut self, awaits_calculation: bool) -> Result<Sheet, Fault> {
        if awaits_calculation && !self.has_other_results {
            std::mem::take(&mut self.zeros).iter().try_for_each(|cell| self.mark_uncalculated(cell))?;
        }
        Ok(self.sheet)
    }
}
