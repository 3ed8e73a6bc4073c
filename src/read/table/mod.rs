//! The one reader of tables: for a batch, a table beside a case, an upload, a paste and a data frame.
//!
//! It works in three steps.
//!
//! 1. [`open`] settles the [`Layout`] from the start of the file, which is the sample: the format,
//!    the encoding, the separator and the header. It gives the rows in [`Chunks`] of typed, located
//!    cells, which threads can work on apart.
//! 2. [`Matching`] finds the column of each input that is [`Wanted`], with its unit and the way
//!    that its numbers and dates are written.
//! 3. An [`Inspector`] holds every row against what was settled, and tells a case from a total, a
//!    note, a second table or a damaged row.
//!
//! No step guesses. Where a file can be read in two ways, the row or the file is refused.

mod cell;
mod chunks;
mod columns;
mod content;
mod conventions;
mod delimited;
mod header;
mod heading;
mod held;
mod inspect;
mod json_lines;
mod layout;
mod long;
mod matching;
mod mentions;
mod packed;
mod sifter;
mod sizes;
mod text;
mod totals;
mod units;
mod wanted;
mod widths;
#[cfg(feature = "spreadsheets")]
mod workbook;

use std::io::{Cursor, Read};
use std::path::Path;

pub use self::cell::{Cell, CellKind, KeptRow, Row, flaw_of};
pub use self::chunks::{Chunk, Chunks};
pub use self::columns::Columns;
pub use self::conventions::{DateColumn, Drift, Marks, Order};
pub use self::held::{open as open_held, unit_in_header};
pub use self::inspect::{Inspector, Oddity};
pub use self::layout::{Layout, Syntax};
pub use self::long::{LongColumn, LongTable};
pub use self::matching::{Column, Matching, Puzzle, Remedy, Search};
pub use self::packed::Packed;
pub use self::sifter::{Located, Sifter};
pub use self::wanted::{Measure, Role, Vocabulary, Wanted};
use crate::base::diagnostic::{Code, Diagnostic};

/// How to read a table, where its file does not make that plain.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// A workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// The line or row that holds the columns' names, counted from 1. Zero says that there is none.
    pub header_row: Option<usize>,
    /// The encoding of a text file, such as `windows-1250`.
    pub encoding: Option<String>,
    /// The decimal mark of the numbers that are written as text: `point` or `comma`.
    pub decimal_mark: Option<String>,
    /// Columns that feed no input, each by its header or as `#` and its number.
    pub ignore: Vec<String>,
}

/// Reads the start of a table, whose format is told by its content. Messages call it by `name`.
pub fn open<'r>(
    name: &str,
    mut reader: impl Read + Send + 'r,
    options: &TableOptions,
    vocabulary: Vocabulary<'_>,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    /// Enough to tell an encoding by.
    const START_BYTES: u64 = 1 << 20;
    let mut start = Vec::new();
    let outcome = reader.by_ref().take(START_BYTES).read_to_end(&mut start);
    outcome.map_err(|error| Diagnostic::io("read", Path::new(name), &error))?;
    if is_workbook(&start) {
        return open_workbook(name, Cursor::new(start).chain(reader), options, vocabulary);
    }
    if options.sheet.is_some() {
        return Err(Diagnostic::new(Code::Usage, format!("{name} is not a workbook, and has no sheets"))
            .help("leave out `--sheet`"));
    }
    text::open(name, start, reader, options, vocabulary)
}

/// Whether a file that begins so is an archive, as xlsx and ods are, or a compound file, as xls is.
fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
}

#[cfg(feature = "spreadsheets")]
use workbook::open as open_workbook;

#[cfg(not(feature = "spreadsheets"))]
fn open_workbook<'r>(
    name: &str,
    _: impl Read,
    _: &TableOptions,
    _: Vocabulary<'_>,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    Err(Diagnostic::new(Code::Usage, format!("{name} is a workbook, which this build cannot read"))
        .help("build with the feature `spreadsheets`"))
}
