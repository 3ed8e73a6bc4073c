//! The cells of an xlsx sheet. The input's own keep their types.

use jiff::civil::{Date, DateTime};

use super::{Cells, write_digits};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::batch::plan::Plan;
use crate::evaluate::trace::Shown;
use crate::read::marks::Mark;
use crate::read::numbers::{self, Reading};
use crate::read::table::{Cell, CellKind, Marks, Row, Syntax};
use crate::workbook::cells::{CellWriter, Look, MOST_PLACES, places_of};

pub struct SheetXml {
    /// Whether the input is CSV, whose cells have no types.
    is_untyped: bool,
    /// Its decimal mark, if that is known.
    mark: Option<Mark>,
    cells: CellWriter,
}

impl SheetXml {
    pub fn new(plan: &Plan<'_>) -> Self {
        let mark = match plan.matching.marks {
            Marks::LikelyPoint => Some(Mark::Point),
            Marks::ByColumn | Marks::Mixed => None,
            Marks::Stated(_) | Marks::Shown(_) | Marks::Unshown => plan.matching.writers_mark,
        };
        Self {
            is_untyped: matches!(plan.layout.syntax, Syntax::Delimited(_)),
            mark,
            cells: CellWriter::default(),
        }
    }

    fn own_cell(&mut self, cell: Cell<'_>, out: &mut String) {
        const ERRORS: [&str; 7] = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];
        let number = match cell.kind {
            CellKind::Boolean => {
                return self.cells.truth(cell.text == "true", out);
            }
            CellKind::Error if ERRORS.contains(&cell.text) => {
                return self.cells.scalar("e", cell.text, Look::Plain, out);
            }
            CellKind::Number => stored_number(cell.text),
            CellKind::Date => day_number(cell.text),
            CellKind::Text if self.is_untyped => self.plain_number(cell.text),
            CellKind::Text | CellKind::Error | CellKind::Covered => None,
        };
        match number {
            Some((digits, look)) => self.cells.scalar("n", &digits, look, out),
            None => self.cells.string(cell.text, Look::Plain, out),
        }
    }

    /// A cell of CSV becomes a number, unless that would lose a zero or a digit, or settle a doubtful mark.
    fn plain_number(&self, text: &str) -> Option<(String, Look)> {
        let symbol = self.mark.unwrap_or(Mark::Point).symbol();
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        if !unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == symbol) {
            return None;
        }
        let has_leading_zero = matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let is_doubtful =
            || numbers::read(text).is_ok_and(|typed| matches!(typed.reading, Reading::Either { .. }));
        if has_leading_zero || (self.mark.is_none() && is_doubtful()) {
            return None;
        }
        let digits = text.replacen(',', ".", 1);
        fits_float(&digits).then(|| {
            let look = Look::of_digits(&digits);
            (digits, look)
        })
    }
}

/// Whether a spreadsheet keeps every digit of this number.
fn fits_float(digits: &str) -> bool {
    const FLOAT_DIGITS: usize = 15;
    let Ok(number) = digits.parse::<f64>() else { return false };
    let mantissa = digits.split(['e', 'E']).next().unwrap_or(digits).trim_start_matches(['-', '0', '.']);
    let is_short = mantissa.bytes().filter(u8::is_ascii_digit).count() <= FLOAT_DIGITS;
    number.is_finite() && (is_short || (digits.contains('.') && number.to_string() == digits))
}

/// A number of a workbook or of JSON. One that has a unit stays text, so as to keep it.
fn stored_number(text: &str) -> Option<(String, Look)> {
    match text.strip_suffix('%') {
        Some(digits) => {
            let fraction: f64 = format!("{digits}e-2").parse().ok()?;
            Some((fraction.to_string(), Look::Percent(places_of(digits).min(MOST_PLACES))))
        }
        None => fits_float(text).then(|| (text.to_owned(), Look::Plain)),
    }
}

fn day_number(iso: &str) -> Option<(String, Look)> {
    /// Spreadsheets disagree on the days before March 1900, which is day 61.
    const FIRST: f64 = 61.0;
    const EPOCH: Date = jiff::civil::date(1899, 12, 30);
    let moment: DateTime = iso.parse().ok()?;
    let days = moment.duration_since(EPOCH.into()).as_secs_f64() / 86_400.0;
    (days >= FIRST).then(|| (days.to_string(), if iso.contains('T') { Look::Moment } else { Look::Day }))
}

impl Cells for SheetXml {
    fn header(&mut self, names: &[String], out: &mut String) {
        self.cells.begin_row(out);
        names.iter().for_each(|name| self.cells.string(name, Look::Heading, out));
        self.end(out);
    }

    fn own(&mut self, row: &Row<'_>, count: usize, out: &mut String) {
        self.cells.begin_row(out);
        (0..count).for_each(|column| self.own_cell(row.cell(column), out));
    }

    fn text(&mut self, text: &str, out: &mut String) {
        self.cells.string(text, Look::Plain, out);
    }

    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String) {
        let mut digits = String::new();
        write_digits(number, places, &mut digits);
        self.cells.number(&digits, out);
    }

    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String) {
        match value {
            Value::Boolean(truth) => self.cells.truth(*truth, out),
            _ => self.text(&Shown::whole(value, places).to_string(), out),
        }
    }

    fn end(&mut self, out: &mut String) {
        self.cells.end_row(out);
    }
}
