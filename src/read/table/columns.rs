//! A whole table in memory, column by column. A cell takes its text and five bytes more.

use super::cell::{Cell, CellKind, Row};
use super::chunks::Chunks;
use super::conventions::Drift;
use super::inspect::{Inspector, Oddity};
use super::layout::Layout;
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

/// The rows of a table that are all one case's, so that one bad row spoils them all.
pub struct Columns {
    /// The line of each row.
    pub lines: Vec<usize>,
    pub columns: Vec<Column>,
    /// The totals and notes below the last row, which are left out, each with its line.
    pub asides: Vec<(usize, Diagnostic)>,
    /// Where the numbers changed their decimal mark, if they did.
    pub drift: Drift,
}

impl Columns {
    pub fn fill(
        layout: &Layout,
        mut chunks: Chunks<'_>,
        inspector: &Inspector<'_>,
    ) -> Result<Self, Diagnostic> {
        let columns = vec![Column::default(); layout.headings.len()];
        let mut table = Self { lines: Vec::new(), columns, asides: Vec::new(), drift: Drift::default() };
        let mut perhaps_total = None;
        let located =
            |(line, fault): (usize, Diagnostic)| fault.prefixed(&format!("{}, row {line}", layout.name));
        while let Some(chunk) = chunks.next()? {
            let mut outcome = Ok(());
            layout.each_row(&chunk, |row| {
                if outcome.is_ok() {
                    outcome = table.take(row, inspector, &mut perhaps_total);
                }
            })?;
            outcome.map_err(located)?;
        }
        // In the middle of a table such a label is likely a remark, but at its end it cannot be let pass.
        perhaps_total.map_or(Ok(table), |last| Err(located(last)))
    }

    fn take(
        &mut self,
        row: &Row<'_>,
        inspector: &Inspector<'_>,
        perhaps_total: &mut Option<(usize, Diagnostic)>,
    ) -> Result<(), (usize, Diagnostic)> {
        match inspector.inspect(row, &mut self.drift) {
            Some(Oddity::Unsound(fault)) => return Err((row.line, fault)),
            Some(Oddity::Aside(fault)) => {
                self.asides.push((row.line, fault));
                return Ok(());
            }
            Some(Oddity::PerhapsTotal(fault)) => *perhaps_total = Some((row.line, fault)),
            None => *perhaps_total = None,
        }
        // Between two rows, it may be one that has lost its figures, or may begin another test.
        if let Some(aside) = self.asides.pop() {
            return Err(aside);
        }
        self.lines.push(row.line);
        let too_long = || {
            (row.line, Diagnostic::new(Code::Limit, "a column holds more than 4 GB").help("split the table"))
        };
        self.columns
            .iter_mut()
            .enumerate()
            .try_for_each(|(index, column)| column.push(row.cell(index)).ok_or_else(too_long))
    }
}
