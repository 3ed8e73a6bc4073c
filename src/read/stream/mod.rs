//! Reads a table of any length, in chunks of whole rows that threads can work on apart.
//!
//! The start of the table is a sample. The encoding, separator, header, decimal marks and order
//! of dates are settled from it once, so that no row's reading depends on which thread has it.

mod delimited;
mod json_lines;
#[cfg(feature = "spreadsheets")]
mod workbook;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::numbers::{Evidence, trimmed};
use super::{layout, table, text};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::counted;

const SAMPLE_BYTES: usize = 1 << 20;
const CHUNK_BYTES: usize = 1 << 17;
const SAMPLE_ROWS: usize = 5000;
const CHUNK_ROWS: usize = 2000;

pub enum Chunk {
    Text(Vec<u8>),
    Rows(Vec<Vec<String>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Delimited(u8),
    JsonLines,
    Sheet,
}

/// One row with content.
pub struct Row<'a> {
    pub cells: &'a [&'a str],
    /// The row's own text, if its cells can be copied from there: a line of CSV without quotes, or a JSON object.
    pub verbatim: Option<&'a str>,
    /// Why the row cannot be trusted.
    pub fault: Option<Diagnostic>,
}

/// What is settled about a table, and shared by the threads.
pub struct Layout {
    pub name: String,
    pub syntax: Syntax,
    pub header: Vec<String>,
    pub sample: Vec<Vec<String>>,
    /// What a reader of the summary should know of how the file was read.
    pub remarks: Vec<String>,
    /// Whether text cells have decimal commas, beside which a JSON number's point needs guarding.
    has_commas: bool,
}

/// The chunks that are still to come.
pub struct Chunks<'r> {
    name: String,
    syntax: Syntax,
    reader: Box<dyn Read + Send + 'r>,
    pending: Vec<u8>,
    rows: VecDeque<Vec<String>>,
    ended: bool,
}

/// What tells a header from other rows.
pub struct Vocabulary<'a> {
    pub is_known: &'a dyn Fn(&str) -> bool,
    pub is_unit: &'a dyn Fn(&str) -> bool,
}

pub fn open<'r>(
    name: &str,
    mut reader: impl Read + Send + 'r,
    sheet: Option<&str>,
    words: &Vocabulary<'_>,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    let mut start = Vec::new();
    reader
        .by_ref()
        .take(SAMPLE_BYTES as u64)
        .read_to_end(&mut start)
        .map_err(|error| Diagnostic::io("read", Path::new(name), &error))?;
    let mut layout = Layout {
        name: name.to_owned(),
        syntax: Syntax::Sheet,
        header: Vec::new(),
        sample: Vec::new(),
        remarks: Vec::new(),
        has_commas: false,
    };
    let mut chunks = Chunks {
        name: name.to_owned(),
        syntax: Syntax::Sheet,
        reader: Box::new(std::io::empty()),
        pending: Vec::new(),
        rows: VecDeque::new(),
        ended: false,
    };
    if start.starts_with(b"PK\x03\x04") || start.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        chunks.rows =
            sheet_rows(name, Cursor::new(start).chain(reader), sheet, words, &mut layout.remarks)?.into();
    } else if sheet.is_some() {
        return Err(Diagnostic::new(Code::Usage, format!("{name} is not a workbook, and has no sheets"))
            .help("leave out `--sheet`"));
    } else {
        let encoding = text::detect(name, &start)?;
        layout
            .remarks
            .extend((encoding != UTF_8).then(|| format!("The file is read as {}.", encoding.name())));
        let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
        chunks.reader = Box::new(
            decoder
                .encoding((encoding != UTF_8).then_some(encoding))
                .utf8_passthru(true)
                .strip_bom(true)
                .build(Cursor::new(start).chain(reader)),
        );
        chunks.begin_text(&mut layout)?;
    }
    if layout.syntax != Syntax::JsonLines {
        chunks.find_header(&mut layout, words)?;
    }
    table::check_row(name, None, layout.header.len(), layout.header.iter().map(String::len))?;
    Ok((layout, chunks))
}

#[cfg(feature = "spreadsheets")]
use workbook::sheet_rows;

#[cfg(not(feature = "spreadsheets"))]
fn sheet_rows(
    name: &str,
    _: impl Read,
    _: Option<&str>,
    _: &Vocabulary<'_>,
    _: &mut Vec<String>,
) -> Result<Vec<Vec<String>>, Diagnostic> {
    Err(Diagnostic::new(Code::Usage, format!("{name} is a workbook, which this build cannot read"))
        .help("build with the feature `spreadsheets`"))
}

/// A number that a spreadsheet or JSON holds as a number, written so that `1.234` cannot be taken for thousands.
fn guarded(number: String, beside_commas: bool) -> String {
    if beside_commas && number.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) {
        number + "0"
    } else {
        number
    }
}

impl Chunks<'_> {
    fn fill(&mut self, size: usize) -> Result<(), Diagnostic> {
        let wanted = size.saturating_sub(self.pending.len());
        self.pending.reserve(wanted);
        let read = self.reader.by_ref().take(wanted as u64).read_to_end(&mut self.pending);
        self.ended |= read.map_err(|error| Diagnostic::io("read", Path::new(&self.name), &error))? < wanted;
        Ok(())
    }

    /// Takes whole rows from the start of the text: about so many bytes, or one row if that is longer.
    fn take_text(&mut self, size: usize) -> Result<Vec<u8>, Diagnostic> {
        for size in [size, size + limits::ROW_BYTES] {
            // A quoted cell that opens near the end must be seen to its close.
            self.fill(size + 2 * limits::CELL_BYTES)?;
            let end = match self.syntax {
                _ if self.ended && self.pending.len() <= size + 2 * limits::CELL_BYTES => self.pending.len(),
                Syntax::Delimited(separator) => delimited::last_end(&self.pending, size, separator),
                _ => memchr::memrchr2(b'\n', b'\r', &self.pending[..size]).map_or(0, |at| at + 1),
            };
            if end > 0 || self.pending.is_empty() {
                let rest = self.pending.split_off(end);
                return Ok(std::mem::replace(&mut self.pending, rest));
            }
        }
        let message = format!("{} has a row of more than {} MB", self.name, limits::ROW_BYTES >> 20);
        Err(Diagnostic::new(Code::Limit, message).help("check that it is a table, with a line for each row"))
    }

    /// Settles the syntax, and reads the sample.
    fn begin_text(&mut self, layout: &mut Layout) -> Result<(), Diagnostic> {
        self.fill(CHUNK_BYTES)?;
        let declared = layout::declared_separator(&self.pending);
        self.syntax = match (declared, self.pending.trim_ascii_start()) {
            (Some((separator, _)), _) => Syntax::Delimited(separator),
            (None, [b'{', ..]) => Syntax::JsonLines,
            (None, [b'[', rest @ ..]) if rest.trim_ascii_start().starts_with(b"{") => {
                return Err(Diagnostic::new(Code::Syntax, format!("{} is one JSON array", self.name))
                    .help("write it as JSON Lines: one object to a line"));
            }
            (None, text) => Syntax::Delimited(layout::separator(text)),
        };
        layout.syntax = self.syntax;
        self.pending.drain(..declared.map_or(0, |(_, length)| length));
        let start = self.take_text(2 * CHUNK_BYTES)?;
        if self.syntax == Syntax::JsonLines {
            layout.header = json_lines::keys(&decoded(&start));
        }
        let mut sample = Vec::new();
        layout.each_row(&Chunk::Text(start.clone()), |row| {
            sample.push(row.cells.iter().map(|cell| (*cell).to_owned()).collect::<Vec<_>>())
        })?;
        if self.syntax == Syntax::JsonLines {
            layout.has_commas = Evidence::of(sample.iter().flatten().map(String::as_str)).commas;
            layout.sample = sample;
            self.pending.splice(..0, start);
        } else {
            self.rows = sample.into();
        }
        Ok(())
    }

    fn find_header(&mut self, layout: &mut Layout, words: &Vocabulary<'_>) -> Result<(), Diagnostic> {
        let above = layout::header_row(self.rows.make_contiguous(), words.is_known);
        layout.remarks.extend(
            (above > 0)
                .then(|| format!("Left out, as standing above the header: {}.", counted(above, "row"))),
        );
        self.rows.drain(..above);
        let empty = || {
            Diagnostic::new(Code::BadInput, format!("{} is empty", layout.name))
                .help("it needs a header line, and a line for each case")
        };
        layout.header = self.rows.pop_front().ok_or_else(empty)?;
        if self.syntax == Syntax::Sheet {
            layout
                .header
                .resize(self.rows.iter().map(Vec::len).fold(layout.header.len(), usize::max), String::new());
        }
        self.rows.pop_front_if(|next| layout::absorb_units(&mut layout.header, next, words.is_unit));
        layout.sample = self.rows.iter().take(SAMPLE_ROWS).cloned().collect();
        Ok(())
    }

    pub fn next(&mut self) -> Result<Option<Chunk>, Diagnostic> {
        if !self.rows.is_empty() {
            return Ok(Some(Chunk::Rows(self.rows.drain(..self.rows.len().min(CHUNK_ROWS)).collect())));
        }
        Ok(Some(self.take_text(CHUNK_BYTES)?).filter(|text| !text.is_empty()).map(Chunk::Text))
    }
}

/// A file can be plain ASCII in its sample and in a code page further down, so each line that is
/// not UTF-8 is read as Windows-1252.
fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    fn line(line: &[u8]) -> Cow<'_, str> {
        std::str::from_utf8(line)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::Borrowed)
    }
    std::str::from_utf8(bytes).map_or_else(
        |_| Cow::Owned(bytes.split_inclusive(|byte| *byte == b'\n').map(line).collect()),
        Cow::Borrowed,
    )
}

impl Layout {
    /// Visits each row of a chunk that has any content.
    #[inline]
    pub fn each_row(&self, chunk: &Chunk, mut visit: impl FnMut(Row<'_>)) -> Result<(), Diagnostic> {
        let mut visit = |row: Row<'_>| {
            if row.verbatim.is_none_or(|text| text.len() > limits::COLUMNS) {
                table::check_row(&self.name, None, row.cells.len(), row.cells.iter().map(|cell| cell.len()))?;
            }
            let has_content = |cell: &&str| {
                cell.as_bytes().first().is_some_and(|first| {
                    first.is_ascii_alphanumeric() || !trimmed(cell).trim_matches('\u{1a}').is_empty()
                })
            };
            if row.fault.is_some() || row.cells.iter().any(has_content) {
                visit(row);
            }
            Ok(())
        };
        match (chunk, self.syntax) {
            (Chunk::Rows(rows), _) => rows.iter().try_for_each(|row| {
                visit(Row {
                    cells: &row.iter().map(String::as_str).collect::<Vec<_>>(),
                    verbatim: None,
                    fault: None,
                })
            }),
            (Chunk::Text(bytes), Syntax::Delimited(separator)) => {
                delimited::each_row(&decoded(bytes), separator, visit)
            }
            (Chunk::Text(bytes), _) => decoded(bytes)
                .split(['\n', '\r'])
                .try_for_each(|line| json_lines::row(line, &self.header, self.has_commas, &mut visit)),
        }
    }
}
