//! The cells of a sheet, as XML. Text is never a formula.
//!
//! Rows may be written before it is known how many stand above them. So they have [`ROW_NUMBER`]
//! wherever a row's number belongs, and a line feed after each row and nowhere else.

use crate::base::limits;
use crate::base::words::column_letters;

/// XML cannot hold this character.
pub const ROW_NUMBER: char = '\0';

/// A number with more places than this is shown as the spreadsheet likes.
pub const MOST_PLACES: usize = 6;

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

    pub fn of_digits(digits: &str) -> Self {
        let places = places_of(digits);
        if (1..=MOST_PLACES).contains(&places) && !digits.contains(['e', 'E']) {
            Self::Places(places)
        } else {
            Self::Plain
        }
    }
}

pub fn places_of(digits: &str) -> usize {
    digits.split_once('.').map_or(0, |(_, places)| places.len())
}

#[derive(Default)]
pub struct CellWriter {
    letters: Vec<String>,
    column: usize,
}

impl CellWriter {
    pub fn begin_row(&mut self, out: &mut String) {
        out.push_str("<row r=\"");
        out.push(ROW_NUMBER);
        out.push_str("\">");
        self.column = 0;
    }

    pub fn end_row(&self, out: &mut String) {
        out.push_str("</row>\n");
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

    pub fn scalar(&mut self, kind: &str, value: &str, look: Look, out: &mut String) {
        self.open(kind, look, out);
        out.extend(["<v>", value, "</v></c>"]);
    }

    pub fn string(&mut self, text: &str, look: Look, out: &mut String) {
        if text.is_empty() {
            self.column += 1;
            return;
        }
        self.open("inlineStr", look, out);
        out.push_str("<is><t xml:space=\"preserve\">");
        write_escaped(&text[..text.floor_char_boundary(limits::CELL_BYTES)], out);
        out.push_str("</t></is></c>");
    }

    /// Digits that no float can hold are written as text.
    pub fn number(&mut self, digits: &str, out: &mut String) {
        if digits.parse().is_ok_and(f64::is_finite) {
            self.scalar("n", digits, Look::of_digits(digits), out);
        } else {
            self.string(digits, Look::Plain, out);
        }
    }

    pub fn truth(&mut self, truth: bool, out: &mut String) {
        self.scalar("b", if truth { "1" } else { "0" }, Look::Plain, out);
    }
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
