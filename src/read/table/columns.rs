//! A whole table in memory, column by column. A cell takes its text and five bytes more.

use super::cell::{Cell, CellKind};
use super::chunks::Chunks;
use super::inspect::Inspector;
use super::layout::Layout;
use super::sifter::Sifter;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::read::numbers::trimmed;

#[derive(Clone, Default)]
pub struct Column {
    text: String,
    /// Where each cell ends in the text.
    ends: Vec<u32>,
    kinds: Vec<CellKind>,
}

impl Column {
    fn push(&mut self, cell: Cell<'_>) -> Option<()> {
        self.text.push_str(trimmed(cell.text));
        self.ends.push(self.text.len().try_into().ok()?);
        self.kinds.push(cell.kind);
        Some(())
    }

    pub fn cell(&self, row: usize) -> Cell<'_> {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        Cell { text: &self.text[start as usize..self.ends[row] as usize], kind: self.kinds[row] }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.ends.len()).map(|row| self.cell(row))
    }
}

pub struct Columns {
    /// The line of each row.
    pub lines: Vec<usize>,
    pub columns: Vec<Column>,
    pub sifted: Sifter,
}

impl Columns {
    pub fn fill(layout: &Layout, chunks: Chunks<'_>, inspector: &Inspector<'_>) -> Result<Self, Diagnostic> {
        let (mut lines, mut columns) = (Vec::new(), vec![Column::default(); layout.headings.len()]);
        let too_long =
            || Diagnostic::new(Code::Limit, "a column holds more than 4 GB").help("split the table");
        let sifted = Sifter::default().run(
            layout,
            chunks,
            inspector,
            |_| true,
            |row| {
                lines.push(row.line);
                columns
                    .iter_mut()
                    .enumerate()
                    .try_for_each(|(index, column)| column.push(row.cell(index)).ok_or_else(too_long))
            },
        )?;
        Ok(Self { lines, columns, sifted })
    }
}
