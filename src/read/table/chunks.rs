//! Cuts a table into chunks of whole rows.

use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::cell::KeptRow;
use super::delimited::{self, Dialect, QUOTED_BYTES};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::read::datum::Rows;

pub const CHUNK_BYTES: usize = 1 << 17;

pub enum Chunk {
    Text { bytes: Vec<u8>, first_line: usize },
    Rows(Vec<KeptRow>),
    Held(Arc<dyn Rows>, Range<usize>),
}

/// The chunks that are still to come.
pub enum Chunks<'r> {
    Text(TextChunks<'r>),
    #[cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]
    Rows(Box<dyn Iterator<Item = KeptRow> + Send>),
    Held {
        rows: Arc<dyn Rows>,
        next: usize,
    },
}

impl Chunks<'_> {
    pub fn next(&mut self) -> Result<Option<Chunk>, Diagnostic> {
        match self {
            Self::Text(text) => text.next(),
            Self::Rows(rows) => {
                Ok(Some(take_rows(rows, CHUNK_BYTES / 8)).filter(|rows| !rows.is_empty()).map(Chunk::Rows))
            }
            Self::Held { rows, next } => {
                const ROWS: usize = 2048;
                let range = *next..rows.count().min(*next + ROWS);
                *next = range.end;
                Ok((!range.is_empty()).then(|| Chunk::Held(Arc::clone(rows), range)))
            }
        }
    }
}

/// The next rows, up to about so many cells.
pub fn take_rows(rows: &mut impl Iterator<Item = KeptRow>, cells: usize) -> Vec<KeptRow> {
    let (mut taken, mut count) = (Vec::new(), 0);
    while count < cells
        && let Some(row) = rows.next()
    {
        count += row.texts.len().max(1);
        taken.push(row);
    }
    taken
}

pub struct TextChunks<'r> {
    name: String,
    reader: Box<dyn Read + Send + 'r>,
    /// None if each line is a row.
    pub dialect: Option<Dialect>,
    /// What has been read and not yet handed out.
    pub pending: Vec<u8>,
    /// The line on which that begins.
    line: usize,
    has_ended: bool,
}

impl<'r> TextChunks<'r> {
    pub fn new(name: &str, reader: Box<dyn Read + Send + 'r>) -> Self {
        Self { name: name.to_owned(), reader, dialect: None, pending: Vec::new(), line: 1, has_ended: false }
    }

    /// Reads until so many bytes are pending, and says whether there may be more.
    pub fn fill(&mut self, size: usize) -> Result<bool, Diagnostic> {
        let wanted = size.saturating_sub(self.pending.len());
        if !self.has_ended {
            self.pending.reserve(wanted);
            let read = self.reader.by_ref().take(wanted as u64).read_to_end(&mut self.pending);
            self.has_ended =
                read.map_err(|error| Diagnostic::io("read", Path::new(&self.name), &error))? < wanted;
        }
        Ok(!self.has_ended)
    }

    /// The length of the whole rows at the start: about so many bytes, or one row if that is longer.
    pub fn whole_rows(&mut self, size: usize) -> Result<usize, Diagnostic> {
        for size in [size, size + limits::ROW_BYTES] {
            // A quoted cell that opens near the end must be seen to its close.
            let has_more = self.fill(size + QUOTED_BYTES)?;
            if !has_more && self.pending.len() <= size + QUOTED_BYTES {
                return Ok(self.pending.len());
            }
            let end = match self.dialect {
                Some(dialect) => dialect.last_end(&self.pending, size),
                None => memchr::memrchr2(b'\n', b'\r', &self.pending[..size])
                    .map_or(0, |end| delimited::after_line_end(&self.pending, end)),
            };
            if end > 0 {
                return Ok(end);
            }
        }
        let message = format!("{} has a row of more than {} MB", self.name, limits::ROW_BYTES >> 20);
        Err(Diagnostic::new(Code::Limit, message).help("check that it is a table, with a line for each row"))
    }

    fn next(&mut self) -> Result<Option<Chunk>, Diagnostic> {
        let end = self.whole_rows(CHUNK_BYTES)?;
        if end == 0 {
            return Ok(None);
        }
        let rest = self.pending.split_off(end);
        let (bytes, first_line) = (std::mem::replace(&mut self.pending, rest), self.line);
        self.line += delimited::count_lines(&bytes);
        Ok(Some(Chunk::Text { bytes, first_line }))
    }
}
