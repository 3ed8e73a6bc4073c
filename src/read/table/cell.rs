//! Cells and rows, the same from every format.

use crate::base::diagnostic::Diagnostic;
use crate::base::units::Units;
use crate::read::dates;
use crate::read::datum::UNREADABLE;
use crate::read::numbers::{self, is_blank, trimmed};

/// What a file says that a cell is. In CSV every cell is text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]
pub enum CellKind {
    #[default]
    Text,
    /// Its text has a decimal point and no mark between thousands. A unit may follow, as in `1.6%`.
    Number,
    /// Its text is `2000-06-01`, perhaps with a time.
    Date,
    Boolean,
    /// A spreadsheet's error, or a formula that was never calculated.
    Error,
    /// Merged with a filled cell to its left. Its text is empty.
    Covered,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: CellKind,
}

impl Cell<'_> {
    pub fn is_empty(self) -> bool {
        trimmed(self.text).is_empty()
    }

    /// Whether it holds a number that its file stores as text.
    pub fn is_number_as_text(self) -> bool {
        self.kind == CellKind::Text && numbers::read(self.text).is_ok()
    }

    /// Whether it holds words: neither nothing, nor a figure, nor a spreadsheet's error.
    pub fn is_words(self, units: &Units) -> bool {
        !is_blank(self.text) && flaw_of(self.text).is_none() && !self.is_figure(units)
    }

    /// Whether it holds a number or a date, as no column's name does.
    pub fn is_figure(self, units: &Units) -> bool {
        if matches!(self.kind, CellKind::Number | CellKind::Date) {
            return true;
        }
        let text = trimmed(self.text);
        if !text.bytes().any(|byte| byte.is_ascii_digit()) {
            return false;
        }
        if !text.contains(char::is_alphabetic) {
            return !text.starts_with(['(', '[']);
        }
        match numbers::read(text) {
            // `1/min` is a unit, and not one of `/min`.
            Ok(typed) if typed.unit.is_empty() || units.knows(typed.unit) => !units.knows(text),
            _ => dates::Readings::of(text).is_date(),
        }
    }
}

/// Why a text that a spreadsheet wrote is no value, if it is none.
pub fn flaw_of(text: &str) -> Option<&'static str> {
    let text = trimmed(text);
    // Errors are translated, as in `#NV` and `#¡VALOR!`, but keep their shape.
    let is_error = |rest: &str| {
        rest.starts_with(|c: char| !c.is_ascii_digit() && c != ' ') && !rest.contains(char::is_lowercase)
    };
    if text.starts_with('=') {
        Some("a formula that was never calculated")
    } else if text.starts_with(UNREADABLE) {
        Some("of a type that cannot be read")
    } else if text.strip_prefix('#').is_some_and(is_error)
        || text.starts_with("Err:")
        || text.eq_ignore_ascii_case("#n/a")
    {
        Some("a spreadsheet's error")
    } else {
        None
    }
}

/// One row with content.
#[derive(Default)]
pub struct Row<'a> {
    /// Its first line in a text, or its row in a sheet, from 1.
    pub line: usize,
    pub texts: &'a [&'a str],
    /// Empty if all are text.
    pub kinds: &'a [CellKind],
    /// The row's own text, if its cells can be copied from there: a line of CSV without quotes, or a JSON object.
    pub verbatim: Option<&'a str>,
    /// Why its cells are not what the file holds.
    pub damage: Option<&'a Diagnostic>,
    pub is_hidden: bool,
    /// Whether the file ends before its line does.
    pub is_unended: bool,
}

impl<'a> Row<'a> {
    /// A cell, which is empty if the row does not reach it.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> Cell<'a> {
        Cell {
            text: self.texts.get(column).unwrap_or(&""),
            kind: self.kinds.get(column).copied().unwrap_or(CellKind::Text),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> {
        (0..self.texts.len()).map(|column| self.cell(column))
    }

    pub fn kept(&self) -> KeptRow {
        KeptRow {
            line: self.line,
            texts: self.texts.iter().map(|text| (*text).to_owned()).collect(),
            kinds: self.kinds.to_vec(),
            damage: self.damage.cloned(),
            is_hidden: self.is_hidden,
        }
    }
}

/// A row that owns its cells: one of the sample, or of a sheet.
#[derive(Clone, Debug, Default)]
pub struct KeptRow {
    pub line: usize,
    pub texts: Vec<String>,
    pub kinds: Vec<CellKind>,
    pub damage: Option<Diagnostic>,
    pub is_hidden: bool,
}

impl KeptRow {
    pub fn cell(&self, column: usize) -> Cell<'_> {
        Cell {
            text: self.texts.get(column).map_or("", String::as_str),
            kind: self.kinds.get(column).copied().unwrap_or(CellKind::Text),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.texts.len()).map(|column| self.cell(column))
    }

    /// The cells that are not blank, each with its column.
    pub fn filled(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.cells().enumerate().filter(|(_, cell)| !is_blank(cell.text))
    }

    pub fn has_figure(&self, units: &Units) -> bool {
        let has_digit_first = |cell: Cell<'_>| cell.text.starts_with(|c: char| c.is_ascii_digit());
        // Those that begin with a digit are tried first, since they are quick to tell.
        self.cells().any(|cell| has_digit_first(cell) && cell.is_figure(units))
            || self.cells().any(|cell| cell.is_figure(units))
    }

    pub fn lend<T>(&self, visit: impl FnOnce(&Row<'_>) -> T) -> T {
        let texts: Vec<&str> = self.texts.iter().map(String::as_str).collect();
        visit(&Row {
            line: self.line,
            texts: &texts,
            kinds: &self.kinds,
            damage: self.damage.as_ref(),
            is_hidden: self.is_hidden,
            ..Row::default()
        })
    }
}
