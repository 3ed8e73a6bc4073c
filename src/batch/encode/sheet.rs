//! The cells of an xlsx sheet, as XML. The input's own keep their types, and text is never a formula.
//!
//! A chunk does not know how many rows came before it. So it has [`ROW_NUMBER`] wherever a row's
//! number belongs, and a line feed after each row and nowhere else.

use jiff::civil::{Date, DateTime};

use super::{Cells, write_digits};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::column_letters;
use crate::batch::plan::Plan;
use crate::evaluate::trace::Shown;
use crate::read::marks::Mark;
use crate::read::numbers::{self, Reading};
use crate::read::table::{Cell, CellKind, Marks, Row, Syntax};

/// XML cannot hold this character.
pub const ROW_NUMBER: char = '\0';

/// A number with more places than this is shown as the spreadsheet likes.
const MOST_PLACES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Plain,
    Heading,
    Day,
    Moment,
    Places(usize),
    Percent(usize),
}

impl Look {
    /// In the order of the workbook's styles.
    pub fn all() -> impl Iterator<Item = Self> {
        let fixed = [Self::Plain, Self::Heading, Self::Day, Self::Moment].into_iter();
        fixed.chain((1..=MOST_PLACES).map(Self::Places)).chain((0..=MOST_PLACES).map(Self::Percent))
    }

    pub fn number_format(self) -> Option<String> {
        let digits =
            |places: usize| if places == 0 { "0".to_owned() } else { format!("0.{}", "0".repeat(places)) };
        match self {
            Self::Plain | Self::Heading => None,
            Self::Day => Some("yyyy-mm-dd".to_owned()),
            Self::Moment => Some("yyyy-mm-dd hh:mm:ss".to_owned()),
            Self::Places(places) => Some(digits(places)),
            Self::Percent(places) => Some(digits(places) + "%"),
        }
    }

    fn of_digits(digits: &str) -> Self {
        let places = places_of(digits);
        if (1..=MOST_PLACES).contains(&places) && !digits.contains(['e', 'E']) {
            Self::Places(places)
        } else {
            Self::Plain
        }
    }
}

fn places_of(digits: &str) -> usize {
    digits.split_once('.').map_or(0, |(_, places)| places.len())
}

pub struct SheetXml {
    /// Whether the input is CSV, whose cells have no types.
    is_untyped: bool,
    /// Its decimal mark, if that is known.
    mark: Option<Mark>,
    letters: Vec<String>,
    column: usize,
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
            letters: Vec::new(),
            column: 0,
        }
    }

    /// Writes a cell up to its content.
    fn open(&mut self, kind: &str, look: Look, out: &mut String) {
        while self.letters.len() <= self.column {
            self.letters.push(column_letters(self.letters.len()));
        }
        let style = Look::all().position(|own| own == look).expect("every look has a style");
        out.extend(["<c r=\"", &self.letters[self.column]]);
        out.push(ROW_NUMBER);
        out.extend(["\" s=\"", itoa::Buffer::new().format(style), "\" t=\"", kind, "\">"]);
        self.column += 1;
    }

    fn scalar(&mut self, kind: &str, value: &str, look: Look, out: &mut String) {
        self.open(kind, look, out);
        out.extend(["<v>", value, "</v></c>"]);
    }

    fn string(&mut self, text: &str, look: Look, out: &mut String) {
        if text.is_empty() {
            self.column += 1;
            return;
        }
        self.open("inlineStr", look, out);
        out.push_str("<is><t xml:space=\"preserve\">");
        write_escaped(&text[..text.floor_char_boundary(limits::CELL_BYTES)], out);
        out.push_str("</t></is></c>");
    }

    fn own_cell(&mut self, cell: Cell<'_>, out: &mut String) {
        const ERRORS: [&str; 7] = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];
        let number = match cell.kind {
            CellKind::Boolean => {
                return self.scalar("b", if cell.text == "true" { "1" } else { "0" }, Look::Plain, out);
            }
            CellKind::Error if ERRORS.contains(&cell.text) => {
                return self.scalar("e", cell.text, Look::Plain, out);
            }
            CellKind::Number => stored_number(cell.text),
            CellKind::Date => day_number(cell.text),
            CellKind::Text if self.is_untyped => self.plain_number(cell.text),
            CellKind::Text | CellKind::Error | CellKind::Covered => None,
        };
        match number {
            Some((digits, look)) => self.scalar("n", &digits, look, out),
            None => self.string(cell.text, Look::Plain, out),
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

fn write_escaped(text: &str, out: &mut String) {
    for (at, character) in text.char_indices() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\n' => out.push_str("&#10;"),
            '\r' => out.push_str("&#13;"),
            '\t' => out.push('\t'),
            // A spreadsheet reads `_x001B_` as a character, so a text that looks like that is escaped too.
            '_' if matches!(text.as_bytes()[at..], [_, b'x', _, _, _, _, b'_', ..]) => {
                out.push_str("_x005F_")
            }
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {
                out.push_str(&format!("_x{:04X}_", u32::from(character)))
            }
            _ => out.push(character),
        }
    }
}

fn begin_row(out: &mut String) {
    out.push_str("<row r=\"");
    out.push(ROW_NUMBER);
    out.push_str("\">");
}

impl Cells for SheetXml {
    fn header(&mut self, names: &[String], out: &mut String) {
        begin_row(out);
        names.iter().for_each(|name| self.string(name, Look::Heading, out));
        self.end(out);
    }

    fn own(&mut self, row: &Row<'_>, count: usize, out: &mut String) {
        begin_row(out);
        (0..count).for_each(|column| self.own_cell(row.cell(column), out));
    }

    fn text(&mut self, text: &str, out: &mut String) {
        self.string(text, Look::Plain, out);
    }

    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String) {
        let mut digits = String::new();
        write_digits(number, places, &mut digits);
        if digits.parse().is_ok_and(f64::is_finite) {
            self.scalar("n", &digits, Look::of_digits(&digits), out);
        } else {
            self.text(&digits, out);
        }
    }

    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String) {
        match value {
            Value::Boolean(truth) => self.scalar("b", if *truth { "1" } else { "0" }, Look::Plain, out),
            _ => self.text(&Shown::whole(value, places).to_string(), out),
        }
    }

    fn end(&mut self, out: &mut String) {
        out.push_str("</row>\n");
        self.column = 0;
    }
}
