//! Values and tables that a program holds, and the text that each is read as.

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::sync::Arc;

use serde_json::Value as Tree;

use super::floats;
use super::numbers::unmistakable;
use super::table::CellKind;

/// How the text of a value that no input takes begins.
pub const UNREADABLE: &str = "a value of the type ";

/// A value that a program holds. Unlike text, a number needs no guess at its decimal mark.
#[derive(Clone)]
#[non_exhaustive]
pub enum Datum<'a> {
    /// No value.
    Blank,
    /// It is read as people type it, and may have a unit.
    Text(Cow<'a, str>),
    /// A whole number.
    Integer(i64),
    /// It is read at 15 significant digits, as in a workbook. NaN is a blank.
    Float(f64),
    /// An exact number, as digits with a decimal point and perhaps an exponent.
    Decimal(String),
    /// Whether something holds.
    Boolean(bool),
    /// A day as `2000-06-01`, perhaps with `T` and a time.
    Day(String),
    /// A list's values, or a table's rows.
    List(Vec<Datum<'a>>),
    /// A list's values, under a header that may name their unit.
    Column(String, Vec<Datum<'a>>),
    /// A row's cells, each by its input's name.
    Row(Vec<(String, Datum<'a>)>),
    /// A table whose headers are matched to inputs, as those of a file are.
    Table(Arc<dyn Rows>),
    /// A value of a type that no input takes, with the name of that type. It is refused wherever it is needed.
    Unreadable(String),
}

/// A table that a program holds, such as a data frame.
pub trait Rows: Send + Sync {
    /// The header of each column. It may name a unit, as in `CO2 [g/km]`.
    fn headers(&self) -> Vec<String>;

    /// How many rows it has.
    fn count(&self) -> usize;

    /// Both are counted from zero.
    fn cell(&self, row: usize, column: usize) -> Datum<'_>;
}

impl Datum<'_> {
    fn is_blank(&self) -> bool {
        matches!(self, Self::Blank) || matches!(self, Self::Float(number) if number.is_nan())
    }

    /// Writes it as one cell.
    pub(crate) fn write_cell(&self, out: &mut String) -> CellKind {
        let (text, kind): (&str, _) = match self {
            Self::Blank => ("", CellKind::Text),
            Self::Float(number) if number.is_nan() => ("", CellKind::Text),
            Self::Float(number) if number.is_infinite() => {
                (if *number < 0.0 { "-inf" } else { "inf" }, CellKind::Error)
            }
            // A whole number of 16 digits is no measurement. It names something, and must not be taken for its neighbour.
            Self::Float(number) if (1e15..9e15).contains(&number.abs()) => {
                return Self::Integer(*number as i64).write_cell(out);
            }
            Self::Float(number) => {
                floats::write(*number, out);
                return CellKind::Number;
            }
            Self::Integer(whole) => {
                out.push_str(itoa::Buffer::new().format(*whole));
                return CellKind::Number;
            }
            Self::Text(text) => (text, CellKind::Text),
            Self::Decimal(digits) => (digits, CellKind::Number),
            Self::Boolean(truth) => (if *truth { "true" } else { "false" }, CellKind::Boolean),
            Self::Day(day) => (day, CellKind::Date),
            Self::List(items) => return write_list(items, out),
            Self::Column(..) | Self::Row(_) | Self::Table(_) => return write_unreadable("table", out),
            Self::Unreadable(kind) => return write_unreadable(kind, out),
        };
        out.push_str(text);
        kind
    }

    /// As a case holds it.
    pub(crate) fn tree(&self) -> Tree {
        match self {
            _ if self.is_blank() => Tree::Null,
            Self::List(items) => items.iter().map(Self::tree).collect(),
            Self::Column(header, items) => {
                serde_json::json!({"header": header, "values": Tree::from_iter(items.iter().map(Self::tree))})
            }
            Self::Row(cells) => cells.iter().map(|(name, cell)| (name, cell.tree())).collect(),
            Self::Table(rows) if rows.count() == 0 => Tree::Array(Vec::new()),
            other => other.to_string().into(),
        }
    }
}

fn write_unreadable(kind: &str, out: &mut String) -> CellKind {
    let _ = write!(out, "{UNREADABLE}{kind}");
    CellKind::Error
}

fn write_list(items: &[Datum<'_>], out: &mut String) -> CellKind {
    let mut is_numeric = !items.is_empty();
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index > 0 { "; " } else { "" });
        // A value that is lost at the end would pass for a spare semicolon.
        if item.is_blank() {
            out.push_str("null");
        } else {
            let _ = write!(out, "{item}");
        }
        is_numeric &= matches!(item, Datum::Integer(_) | Datum::Float(_) | Datum::Decimal(_));
    }
    if is_numeric { CellKind::Number } else { CellKind::Text }
}

/// Text that is read as the same value, whatever stands around it. A table is written as CSV.
impl fmt::Display for Datum<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Table(rows) = self {
            let headers = rows.headers();
            write_line(headers.iter().cloned(), formatter)?;
            let cells = |row: usize| (0..headers.len()).map(move |column| rows.cell(row, column).to_string());
            return (0..rows.count()).try_for_each(|row| write_line(cells(row), formatter));
        }
        let mut text = String::new();
        let is_number = self.write_cell(&mut text) == CellKind::Number && !matches!(self, Self::List(_));
        formatter.write_str(&if is_number { unmistakable(text) } else { text })
    }
}

impl fmt::Debug for Datum<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.tree())
    }
}

fn write_line(cells: impl Iterator<Item = String>, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, cell) in cells.enumerate() {
        let separator = if index > 0 { "," } else { "" };
        if cell.contains([',', ';', '\t', '|', '"', '\n', '\r']) {
            write!(formatter, "{separator}\"{}\"", cell.replace('"', "\"\""))?;
        } else {
            write!(formatter, "{separator}{cell}")?;
        }
    }
    formatter.write_char('\n')
}
