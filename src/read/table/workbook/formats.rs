//! The text of a cell as its user sees it: 15 digits, and the percent sign or unit of its format.

use calamine::Data;

use crate::base::units::Units;
use crate::read::floats;
use crate::read::table::cell::CellKind;

/// What a number format adds to the meaning of a number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Showing {
    #[default]
    Plain,
    /// A hundred times the stored value, and `%`.
    Percent,
    /// The value, and a unit after it.
    Unit(String),
}

impl Showing {
    /// Reads a format code such as `0.00%` or `0.0 "mg/km"`.
    pub fn of_code(code: &str, units: &Units) -> Self {
        let (mut before, mut words, mut characters) = (String::new(), String::new(), code.chars());
        while let Some(character) = characters.next() {
            match character {
                '%' => return Self::Percent,
                // The other sections are for negative numbers, zero and text.
                ';' => break,
                '"' => words.extend(characters.by_ref().take_while(|c| *c != '"')),
                '\\' => words.extend(characters.next()),
                '[' => _ = characters.by_ref().find(|c| *c == ']'),
                '_' | '*' => _ = characters.next(),
                // Words before the digits are a label.
                '0' | '#' | '?'
                    if !words.ends_with('/') && !words.ends_with(|c: char| c.is_ascii_digit()) =>
                {
                    before = before + &std::mem::take(&mut words)
                }
                '/' if !words.is_empty() => words.push('/'),
                _ => {}
            }
        }
        Self::of_words(if words.is_empty() { &before } else { &words }, units)
    }

    /// Reads the words that a format puts after a number.
    pub fn of_words(words: &str, units: &Units) -> Self {
        if units.knows(words) { Self::Unit(words.trim().to_owned()) } else { Self::Plain }
    }

    /// The formats that Excel knows by number alone.
    pub fn built_in(id: u16) -> Self {
        if matches!(id, 9 | 10) { Self::Percent } else { Self::Plain }
    }

    pub fn number(&self, value: f64) -> (String, CellKind) {
        if !value.is_finite() {
            return ("#NUM!".to_owned(), CellKind::Error);
        }
        let text = match self {
            Self::Plain => digits(value),
            Self::Percent => format!("{}%", digits(value * 100.0)),
            Self::Unit(unit) => format!("{} {unit}", digits(value)),
        };
        (text, CellKind::Number)
    }
}

fn digits(value: f64) -> String {
    let mut text = String::new();
    floats::write(value, &mut text);
    text
}

/// A time of day, or a length of time, as a clock shows it. The days that it is stored as must not pass for a figure.
pub fn duration(days: f64) -> (String, CellKind) {
    let seconds = (days.abs() * 86_400.0).round() as u64;
    let sign = if days < 0.0 { "-" } else { "" };
    (format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), CellKind::Text)
}

pub fn boolean(truth: bool) -> (String, CellKind) {
    (truth.to_string(), CellKind::Boolean)
}

/// A day in ISO form, without its time if that is midnight.
pub fn day(iso: &str) -> (String, CellKind) {
    (iso.trim_end_matches('Z').trim_end_matches("T00:00:00").to_owned(), CellKind::Date)
}

/// The text and kind of a value that the library has read.
pub fn shown(value: Data, showing: &Showing) -> (String, CellKind) {
    match value {
        Data::Float(number) => showing.number(number),
        Data::Int(whole) => showing.number(whole as f64),
        Data::Bool(truth) => boolean(truth),
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => duration(moment.as_f64()),
        Data::DateTime(moment) => {
            let (year, month, date, hour, minute, second, _) = moment.to_ymd_hms_milli();
            day(&format!("{year:04}-{month:02}-{date:02}T{hour:02}:{minute:02}:{second:02}"))
        }
        Data::DateTimeIso(text) => day(&text),
        Data::Error(error) => (error.to_string(), CellKind::Error),
        Data::String(text) | Data::DurationIso(text) => (text, CellKind::Text),
        Data::Empty => (String::new(), CellKind::Text),
    }
}
