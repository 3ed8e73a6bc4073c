//! What is settled about a table before its rows are read, and shared by the threads.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::cell::{KeptRow, Row};
use super::chunks::Chunk;
use super::delimited::{self, Dialect};
use super::header::{self, Header};
use super::heading::Heading;
use super::wanted::Vocabulary;
use super::{held, json_lines};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{quoted, series};
use crate::read::numbers::trimmed;

/// The most rows below the header from which anything is settled.
pub const SAMPLE_ROWS: usize = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Syntax {
    Delimited(Dialect),
    JsonLines {
        keys: Vec<String>,
    },
    #[cfg_attr(not(feature = "spreadsheets"), allow(dead_code))]
    Sheet {
        /// `xlsx`, `xls` or `ods`.
        format: &'static str,
        name: String,
        /// How many days after the end of 1899 its day numbers begin.
        epoch: i32,
    },
    /// A program holds it.
    Held {
        keeps_empty_rows: bool,
    },
}

/// How a text file is encoded.
#[derive(Debug)]
pub struct Coding {
    pub encoding: &'static Encoding,
    pub is_stated: bool,
    pub has_byte_order_mark: bool,
    /// The first line so far that is not UTF-8, in a file that began as if it were.
    first_recoded: AtomicUsize,
}

impl Coding {
    pub fn new(encoding: &'static Encoding, is_stated: bool, has_byte_order_mark: bool) -> Self {
        Self { encoding, is_stated, has_byte_order_mark, first_recoded: AtomicUsize::new(usize::MAX) }
    }

    pub fn first_recoded(&self) -> Option<usize> {
        Some(self.first_recoded.load(Ordering::Relaxed)).filter(|line| *line != usize::MAX)
    }
}

pub struct Layout {
    pub name: String,
    pub syntax: Syntax,
    /// None for a workbook.
    pub coding: Option<Coding>,
    pub headings: Vec<Heading>,
    /// The rows above the header.
    pub preamble: Vec<KeptRow>,
    pub header: Vec<KeptRow>,
    /// Whether the user said where the header is.
    pub is_header_stated: bool,
    /// The first rows below it.
    pub sample: Vec<KeptRow>,
    /// The columns that a sheet hides.
    pub hidden_columns: Vec<usize>,
    /// What the user should know of how the file was read.
    pub remarks: Vec<String>,
}

impl Layout {
    pub fn new(name: &str, syntax: Syntax, coding: Option<Coding>) -> Self {
        Self {
            name: name.to_owned(),
            syntax,
            coding,
            headings: Vec::new(),
            preamble: Vec::new(),
            header: Vec::new(),
            is_header_stated: false,
            sample: Vec::new(),
            hidden_columns: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub fn is_held(&self) -> bool {
        matches!(self.syntax, Syntax::Held { .. })
    }

    /// What the file's own program calls the place of a row.
    pub fn line_word(&self) -> &'static str {
        if matches!(self.syntax, Syntax::Sheet { .. } | Syntax::Held { .. }) { "row" } else { "line" }
    }

    /// The headers, for a message.
    pub fn listing(&self) -> String {
        const LISTED: usize = 80;
        let named = self.headings.iter().map(Heading::label).filter(|label| !label.is_empty()).take(LISTED);
        format!("the headers of {} are {}", self.name, series(named.map(quoted), "and"))
    }

    /// Parts the first rows into the preamble, the header and the sample. The table has at least `width` columns.
    pub fn find_header(
        &mut self,
        mut rows: Vec<KeptRow>,
        width: usize,
        stated_line: Option<usize>,
        vocabulary: Vocabulary<'_>,
    ) -> Result<(), Diagnostic> {
        if rows.is_empty() {
            return Err(self.empty());
        }
        let main = match stated_line {
            None => Some(header::main_row(&rows, vocabulary).0),
            Some(0) => None,
            Some(line) => {
                Some(rows.iter().position(|row| row.line == line).ok_or_else(|| self.no_header_at(line))?)
            }
        };
        let span = if let Some(main) = main {
            let header = Header::around(&rows, main, vocabulary);
            // A row above the names may be a title whose commas part nothing.
            let own_width =
                rows[main..header.span.end].iter().map(|row| row.texts.len()).fold(width, usize::max);
            self.headings = header.headings(own_width);
            header.span
        } else {
            self.headings = vec![Heading::default(); rows[0].texts.len().max(width)];
            0..0
        };
        rows.truncate(span.end + SAMPLE_ROWS);
        self.sample = rows.split_off(span.end);
        self.header = rows.split_off(span.start);
        (self.preamble, self.is_header_stated) = (rows, stated_line.is_some());
        Ok(())
    }

    pub fn empty(&self) -> Diagnostic {
        Diagnostic::new(Code::BadInput, format!("{} is empty", self.name))
            .help("it needs a header line, and a line for each row")
    }

    fn no_header_at(&self, line: usize) -> Diagnostic {
        let word = self.line_word();
        Diagnostic::new(Code::Usage, format!("no header begins in {word} {line} of {}", self.name))
            .help(format!("give the {word} of the columns' names, counting from 1 and with empty ones"))
    }

    /// Visits each row below the header that has any content.
    #[inline]
    pub fn each_row(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>)) -> Result<(), Diagnostic> {
        let last_header_line = self.header.last().map_or(0, |row| row.line);
        self.each_row_while(chunk, |row| {
            if row.line > last_header_line {
                visit(row);
            }
            true
        })
    }

    /// The rows of a chunk, header or not, up to so many.
    pub fn kept_rows(&self, chunk: &Chunk, most: usize) -> Result<Vec<KeptRow>, Diagnostic> {
        let mut rows = Vec::new();
        self.each_row_while(chunk, |row| {
            rows.push(row.kept());
            rows.len() < most
        })?;
        Ok(rows)
    }

    #[inline]
    fn each_row_while(
        &self,
        chunk: &Chunk,
        mut visit: impl FnMut(&Row<'_>) -> bool,
    ) -> Result<(), Diagnostic> {
        let mut visit = |row: &Row<'_>| {
            let is_plain = |line: &str| {
                line.len() < limits::COLUMNS && line.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric)
            };
            Ok(!(row.verbatim.is_some_and(is_plain) || self.counts(row)?) || visit(row))
        };
        match (chunk, &self.syntax) {
            (Chunk::Rows(rows), _) => rows.iter().try_for_each(|row| row.lend(&mut visit).map(drop)),
            (Chunk::Text { bytes, first_line }, Syntax::Delimited(dialect)) => {
                dialect.each_row(&self.decoded(bytes, *first_line)?, *first_line, visit)
            }
            (Chunk::Text { bytes, first_line }, Syntax::JsonLines { keys }) => {
                json_lines::each_row(&self.decoded(bytes, *first_line)?, *first_line, keys, visit)
            }
            (Chunk::Held(rows, range), _) => {
                held::each_row(&**rows, range.clone(), self.headings.len(), visit)
            }
            (Chunk::Text { .. }, Syntax::Sheet { .. } | Syntax::Held { .. }) => {
                unreachable!("these come in rows")
            }
        }
    }

    /// Whether a row has content, or is kept without. One that is too large is refused.
    #[inline(never)]
    fn counts(&self, row: &Row<'_>) -> Result<bool, Diagnostic> {
        match self.syntax {
            Syntax::Held { keeps_empty_rows: true } => return Ok(true),
            Syntax::Held { .. } => {}
            _ if row.verbatim.is_some_and(|text| text.len() < limits::COLUMNS) => {}
            _ => self.check_size(row)?,
        }
        let has_content = |text: &&str| {
            let first = text.as_bytes().first();
            first.is_some_and(|first| {
                first.is_ascii_alphanumeric() || !trimmed(text).trim_matches('\u{1a}').is_empty()
            })
        };
        Ok(row.damage.is_some() || row.texts.iter().any(has_content))
    }

    fn check_size(&self, row: &Row<'_>) -> Result<(), Diagnostic> {
        let fault = if row.texts.len() > limits::COLUMNS {
            format!("more than {} columns", limits::COLUMNS)
        } else if let Some(column) = row.texts.iter().position(|text| text.len() > limits::CELL_BYTES) {
            format!("more than {} bytes in column {}", limits::CELL_BYTES, column + 1)
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(
            Code::Limit,
            format!("{} {} of {} has {fault}", self.line_word(), row.line, self.name),
        )
        .help("check that the file is a table"))
    }

    /// A file can be plain ASCII in its sample and in a code page further down. So each line that
    /// is not UTF-8 is read as Windows-1252, and the summary says so.
    pub fn decoded<'b>(&self, bytes: &'b [u8], first_line: usize) -> Result<Cow<'b, str>, Diagnostic> {
        let sound = match std::str::from_utf8(bytes) {
            Ok(text) => return Ok(Cow::Borrowed(text)),
            Err(error) => &bytes[..error.valid_up_to()],
        };
        let line = first_line + delimited::count_lines(sound);
        let Some(coding) = self.coding.as_ref().filter(|coding| !coding.is_stated) else {
            return Err(Diagnostic::new(
                Code::Encoding,
                format!("{}, line {line}, has bytes that are not UTF-8", self.name),
            )
            .help("name its true encoding, or none"));
        };
        coding.first_recoded.fetch_min(line, Ordering::Relaxed);
        let recoded = |line: &'b [u8]| {
            std::str::from_utf8(line)
                .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::Borrowed)
        };
        Ok(bytes
            .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
            .map(recoded)
            .collect::<String>()
            .into())
    }
}
