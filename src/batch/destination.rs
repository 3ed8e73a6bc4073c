//! Where the rows of a batch go: to a stream, or into columns for a program.

use std::io::Write;

use super::encode::{self, Encoder};
use super::plan::Plan;
use super::write_fault;
use crate::base::diagnostic::Diagnostic;

/// The columns that a batch adds to a table that a program holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Added {
    /// For each row: the row of the table, from zero, that it belongs to. That of a group is its first.
    pub rows: Vec<usize>,
    /// The table's own columns that go with them: all, or those that have one value for a group.
    pub kept: Vec<usize>,
    /// In the order, and under the names, that a file would have them.
    pub columns: Vec<AddedColumn>,
}

/// A result, or the version, a unit, the notices or the error.
#[derive(Clone, Debug)]
pub struct AddedColumn {
    name: String,
    kind: ColumnKind,
    /// Its cells, each with an end mark.
    text: String,
}

/// What the cells of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnKind {
    /// Digits with a decimal point, and perhaps an exponent.
    Number,
    /// `true` or `false`.
    Boolean,
    /// Any other text. The values of a list are parted by semicolons.
    Text,
}

impl AddedColumn {
    /// Its header.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What its cells are.
    pub fn kind(&self) -> ColumnKind {
        self.kind
    }

    /// Each cell as a file would have it, or None if it is empty.
    pub fn cells(&self) -> impl Iterator<Item = Option<&str>> {
        fields(&self.text).map(|cell| (!cell.is_empty()).then_some(cell))
    }
}

/// The fields are too short for a search to pay.
fn fields(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (field, rest) = text.split_at(text.bytes().position(|byte| char::from(byte) == encode::END)?);
        text = &rest[1..];
        Some(field)
    })
}

pub enum Destination<'d> {
    Stream(&'d mut (dyn Write + Send)),
    Columns(&'d mut Added),
}

impl Destination<'_> {
    /// `kept` are the input's columns that the output repeats, and `titles` their headers.
    pub fn begin(&mut self, plan: &Plan<'_>, kept: &[usize], titles: &[String]) -> Result<(), Diagnostic> {
        match self {
            Self::Stream(_) => self.take(&Encoder::new(plan, titles).header()),
            Self::Columns(added) => {
                let column = |(name, kind)| AddedColumn { name, kind, text: String::new() };
                added.columns = encode::added_columns(plan, titles).into_iter().map(column).collect();
                added.kept = kept.to_vec();
                Ok(())
            }
        }
    }

    /// Takes whole rows, as an encoder wrote them.
    pub fn take(&mut self, text: &str) -> Result<(), Diagnostic> {
        match self {
            Self::Stream(out) => out.write_all(text.as_bytes()).map_err(write_fault),
            Self::Columns(added) => {
                let mut fields = fields(text);
                while let Some(line) = fields.next() {
                    added.rows.push(line.parse::<usize>().expect("a row begins with its line") - 1);
                    for (column, field) in added.columns.iter_mut().zip(fields.by_ref()) {
                        column.text.push_str(field);
                        column.text.push(encode::END);
                    }
                }
                Ok(())
            }
        }
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        match self {
            Self::Stream(out) => out.flush().map_err(write_fault),
            Self::Columns(_) => Ok(()),
        }
    }
}
