//! Goes through the rows of a table that are all one case's, so that one bad row spoils them all.

use super::cell::Row;
use super::chunks::Chunks;
use super::conventions::Drift;
use super::inspect::{Inspector, Oddity};
use super::layout::Layout;
use crate::base::diagnostic::Diagnostic;

/// A fault, with its line.
pub type Located = (usize, Diagnostic);

#[derive(Default)]
pub struct Sifter {
    /// The totals and notes below the last row, which are left out.
    pub asides: Vec<Located>,
    /// Where the numbers changed their decimal mark, if they did.
    pub drift: Drift,
    /// The damaged rows that do not seem to be the case's.
    pub strays: usize,
    perhaps_total: Option<Located>,
    /// Whether a total or a note may stand anywhere, as it may among the rows of a batch.
    is_lenient: bool,
}

impl Sifter {
    pub fn new(is_lenient: bool) -> Self {
        Self { is_lenient, ..Self::default() }
    }

    /// Hands each sound row that `is_taken` to `take`.
    pub fn run(
        mut self,
        layout: &Layout,
        mut chunks: Chunks<'_>,
        inspector: &Inspector<'_>,
        is_taken: impl Fn(&Row<'_>) -> bool,
        mut take: impl FnMut(&Row<'_>) -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let located = |(line, fault): Located| fault.prefixed(&format!("{}, row {line}", layout.name));
        while let Some(chunk) = chunks.next()? {
            let mut failure = None;
            layout.each_row(&chunk, |row| {
                if failure.is_none() {
                    failure = match self.judge(row, inspector, is_taken(row)) {
                        Ok(true) => take(row).err().map(|fault| (row.line, fault)),
                        other => other.err(),
                    };
                }
            })?;
            failure.map_or(Ok(()), |failure| Err(located(failure)))?;
        }
        // In the middle of a table such a label is likely a remark, but at its end it cannot be let pass.
        match self.perhaps_total.take() {
            Some(last) => Err(located(last)),
            None => Ok(self),
        }
    }

    /// Whether it is a row of the case.
    #[inline]
    fn judge(&mut self, row: &Row<'_>, inspector: &Inspector<'_>, is_taken: bool) -> Result<bool, Located> {
        match inspector.inspect(row, &mut self.drift) {
            oddity if !is_taken => {
                self.strays += usize::from(matches!(oddity, Some(Oddity::Unsound(_))));
                return Ok(false);
            }
            Some(Oddity::Unsound(fault)) => return Err((row.line, fault)),
            Some(Oddity::Aside(_)) if self.is_lenient => return Ok(false),
            Some(Oddity::PerhapsTotal(_)) if self.is_lenient => {}
            Some(Oddity::Aside(fault)) => {
                self.asides.push((row.line, fault));
                return Ok(false);
            }
            Some(Oddity::PerhapsTotal(fault)) => self.perhaps_total = Some((row.line, fault)),
            None => self.perhaps_total = None,
        }
        // Between two rows, it may be one that has lost its figures, or may begin another test.
        self.asides.pop().map_or(Ok(true), Err)
    }
}
