//! A table of cases, through the same evaluator as a single one, with recording off.
//!
//! All that does not vary from row to row is settled first, in a [`plan::Plan`]. Each thread then
//! takes a chunk of rows, computes and encodes it, and hands it in to be written. So the output
//! is in order, the same on any number of threads, and memory does not grow with the file.

mod columns;
mod encode;
mod order;
mod plan;
mod scale;
pub mod summary;
#[cfg(feature = "spreadsheets")]
mod workbook;
mod worker;

use std::io::{Read, Seek, Write};
use std::sync::{Mutex, PoisonError};

use self::encode::Encoder;
use self::order::InOrder;
use self::plan::Plan;
use self::summary::Summary;
use self::worker::Worker;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::words::counted;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::request::Request;
use crate::read::stream::{Chunks, Layout};

pub use columns::Match;

/// How a table's columns become a procedure's inputs, and what to compute. Each pair is a name
/// and a value, as in the flag of `acquis batch` that the field is named after.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Batch {
    /// An input, or `date`, `fuel` or `purpose`; and the header of its column, or `#` and its number.
    pub map: Vec<(String, String)>,
    /// An input, and the unit of its column, whatever the header says.
    pub unit: Vec<(String, String)>,
    /// An input, or `fuel:input`; and its value in every row, or in that fuel's rows.
    pub set: Vec<(String, String)>,
    /// An input, and the value of its empty cells.
    pub if_blank: Vec<(String, String)>,
    /// A word that the rules do not know, and the fuel or choice that it means.
    pub alias: Vec<(String, String)>,
    /// The results to keep. If empty, all.
    pub results: Vec<String>,
    /// One version to pin, or two to set against each other.
    pub under: Vec<String>,
    /// A workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// The number of threads. Zero stands for as many as there are cores.
    pub threads: usize,
    /// Whether the summary of an impact has a histogram.
    pub histogram: bool,
    /// The format of the output.
    pub format: TableFormat,
}

/// The format of a batch's output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// UTF-8, with the input's separator and decimal mark.
    #[default]
    Csv,
    /// The same with tabs.
    Tsv,
    /// One JSON object to a line.
    JsonLines,
    /// An Excel workbook. It needs the feature `spreadsheets`.
    Xlsx,
}

/// A batch to do: the rules, what all rows share, and the options.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub book: &'a Rulebook,
    pub against: Option<&'a Rulebook>,
    pub case: &'a Case,
    pub batch: &'a Batch,
    pub name: &'a str,
}

fn write_fault(error: std::io::Error) -> Diagnostic {
    Diagnostic::new(Code::File, format!("cannot write the output: {error}"))
}

impl<'a> Job<'a> {
    fn open<'r>(
        self,
        input: impl Read + Send + 'r,
    ) -> Result<(Request<'a>, Layout, Chunks<'r>), Diagnostics> {
        let request = Request::partial(self.book, self.case)?;
        let (layout, chunks) = columns::open(self, &request, input)?;
        Ok((request, layout, chunks))
    }

    /// The file's headers, and the column that each input would be taken from.
    pub fn matches(self, input: impl Read + Send) -> Result<(Vec<String>, Vec<Match>), Diagnostics> {
        let (request, layout, _) = self.open(input)?;
        let matches = columns::proposal(self, &request, &layout);
        Ok((layout.header, matches))
    }

    /// The case of one row, counted from 1 below the header.
    pub fn row(self, input: impl Read + Send, number: usize) -> Result<Case, Diagnostics> {
        let (request, layout, mut chunks) = self.open(input)?;
        let plan = Plan::new(self, request, &layout)?;
        let (mut seen, mut found) = (0, None);
        while found.is_none()
            && let Some(chunk) = chunks.next()?
        {
            layout.each_row(&chunk, |row| {
                seen += 1;
                if seen == number {
                    found = Some(plan.case_of(&row, number));
                }
            })?;
        }
        let missing = || {
            Diagnostic::new(
                Code::Usage,
                format!("there is no row {number}: {} has {}", self.name, counted(seen, "row")),
            )
            .help("rows are counted from 1, below the header")
        };
        Ok(found.ok_or_else(missing)??)
    }

    pub fn run(
        self,
        mut input: impl Read + Send,
        out: &mut (dyn Write + Send),
    ) -> Result<Summary, Diagnostics> {
        if self.batch.format != TableFormat::Xlsx {
            return self.stream(input, out);
        }
        // A workbook is slow to make, so the rows are counted before it is begun.
        let mut copy = tempfile::tempfile().map_err(write_fault)?;
        std::io::copy(&mut input, &mut copy).and_then(|_| copy.rewind()).map_err(write_fault)?;
        let (_, layout, mut chunks) = self.open(&copy)?;
        let mut rows = 1;
        while let Some(chunk) = chunks.next()? {
            layout.each_row(&chunk, |_| rows += 1)?;
            if rows > limits::SHEET_ROWS {
                let message = format!(
                    "an xlsx sheet holds at most {} rows below its header, and {} has more",
                    limits::SHEET_ROWS - 1,
                    self.name
                );
                return Err(Diagnostic::new(Code::Limit, message).help("write CSV or JSON Lines").into());
            }
        }
        (&copy).rewind().map_err(write_fault)?;
        self.to_workbook(&copy, out)
    }

    #[cfg(feature = "spreadsheets")]
    fn to_workbook(
        self,
        input: impl Read + Send,
        out: &mut (dyn Write + Send),
    ) -> Result<Summary, Diagnostics> {
        let mut sheet = workbook::Sheet::new().map_err(write_fault)?;
        let summary = self.stream(input, &mut sheet)?;
        sheet.save(out).map_err(write_fault)?;
        Ok(summary)
    }

    #[cfg(not(feature = "spreadsheets"))]
    fn to_workbook(self, _: impl Read + Send, _: &mut (dyn Write + Send)) -> Result<Summary, Diagnostics> {
        Err(Diagnostic::new(Code::Usage, "this build cannot write xlsx")
            .help("build with the feature `spreadsheets`")
            .into())
    }

    fn stream(self, input: impl Read + Send, out: &mut (dyn Write + Send)) -> Result<Summary, Diagnostics> {
        const MOST_THREADS: usize = 64;
        let (request, layout, chunks) = self.open(input)?;
        let plan = Plan::new(self, request, &layout)?;
        out.write_all(Encoder::new(&plan).header().as_bytes()).map_err(write_fault)?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.batch.threads == 0 { cores() } else { self.batch.threads }.min(MOST_THREADS);
        let head = Mutex::new((0, chunks));
        let writer = InOrder::new(out, Summary::new(&plan));
        let work = || {
            let mut worker = Worker::new(&plan);
            loop {
                let (turn, chunk) = {
                    let (next, chunks) = &mut *head.lock().unwrap_or_else(PoisonError::into_inner);
                    *next += 1;
                    (*next - 1, plan.request.circumstances.check_time().and_then(|()| chunks.next()))
                };
                let Some(chunk) = chunk.transpose() else { return };
                if !writer.hand_in(turn, chunk.and_then(|chunk| worker.chunk(&chunk))) {
                    return;
                }
            }
        };
        // Among several, this thread does no work, as a precaution: what it allocated could share
        // cache lines with the plan, which the others read.
        if threads == 1 {
            work();
        } else {
            std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
        }
        Ok(writer.finish()?.finished(&plan))
    }
}
