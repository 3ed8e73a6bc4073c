//! A table of cases, through the same evaluator as a single one, with recording off.
//!
//! All that does not vary from row to row is settled first, in a [`plan::Plan`]. Each thread then
//! takes a chunk of rows, computes and encodes it, and hands it in to be written. So the output
//! is in order, the same on any number of threads, and memory does not grow with the file.
//! Only a batch of [`groups`] must hold its rows.

mod advice;
mod destination;
mod encode;
mod feeds;
mod groups;
pub mod impact;
pub mod movers;
mod order;
mod plan;
pub mod reading;
mod settings;
mod sides;
mod single;
mod source;
pub mod summary;
mod worker;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use self::destination::Destination;
use self::groups::Groups;
use self::plan::Plan;
use self::source::Source;
use self::summary::{Summary, Tally};
use self::worker::Worker;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::reference::Hashing;
use crate::read::datum::Rows;
use crate::read::table::Chunks;

pub use destination::{Added, AddedColumn, ColumnKind};
pub use source::Match;

/// How a table's columns become a procedure's inputs, and what to compute. Each pair is a name
/// and a value, as in the flag of `acquis batch` that the field is named after.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Batch {
    /// An input, or a key of a case such as `date`; and the header of its column, or `#` and its number.
    pub map: Vec<(String, String)>,
    /// An input, and the unit of its column, whatever the header says.
    pub unit: Vec<(String, String)>,
    /// An input, or `fuel:input`; and its value in every row, or in that fuel's rows.
    pub set: Vec<(String, String)>,
    /// An input, and the value of its empty cells.
    pub if_blank: Vec<(String, String)>,
    /// A word that the rules do not know, and the fuel or choice that it means.
    pub alias: Vec<(String, String)>,
    /// Columns whose values tell which rows belong together. Each such group is then one case: its rows
    /// are the case's table, or the values of its list.
    pub by: Vec<String>,
    /// The results to keep. If empty, all.
    pub results: Vec<String>,
    /// One version to pin, or two to set against each other. Of two, an empty one stands for the version
    /// that each row's date selects.
    pub under: Vec<String>,
    /// A workbook's sheet, by name or number. The shared case has the other [`TableOptions`](crate::TableOptions).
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

impl Job<'_> {
    /// The file's headers, and the column that each input would be taken from.
    pub fn matches(self, input: impl Read + Send) -> Result<(Vec<String>, Vec<Match>), Diagnostics> {
        let (source, _) = Source::open(self, input)?;
        let headers = source.layout.headings.iter().map(|heading| heading.title.clone());
        Ok((headers.collect(), source.proposal()?))
    }

    /// The case of one row, counted from 1 below the header.
    pub fn row(self, input: impl Read + Send, number: usize) -> Result<Case, Diagnostics> {
        let mut input = Hashing::new(input);
        let (source, chunks) = Source::open(self, &mut input)?;
        let plan = Plan::new(&source)?;
        if plan.by.is_empty() {
            return Ok(single::case(&plan, chunks, number)?);
        }
        let groups = Groups::gather(&plan, chunks)?;
        let digest = input.finish().map_err(|error| Diagnostic::io("read", Path::new(self.name), &error))?;
        Ok(groups.case(number, &digest)?)
    }

    /// The rows go into the first sheet, and `page` makes the second.
    #[cfg(feature = "spreadsheets")]
    pub fn to_workbook(
        self,
        input: impl Read + Send,
        out: &mut dyn Write,
        page: impl FnOnce(&Summary) -> crate::workbook::Page,
    ) -> Result<Summary, Diagnostics> {
        let mut workbook = crate::workbook::Workbook::new();
        workbook.begin_sheet("Sheet1", true, &[]).map_err(write_fault)?;
        let outcome = self.run(input, &mut workbook);
        if workbook.has_overflowed {
            let most = crate::base::limits::SHEET_ROWS - 1;
            let message = format!(
                "an xlsx sheet holds at most {most} rows below its header, and {} has more",
                self.name
            );
            return Err(Diagnostic::new(Code::Limit, message).help("write CSV or JSON Lines").into());
        }
        let summary = outcome?;
        let bytes = workbook.add(&page(&summary)).and_then(|()| workbook.finish());
        bytes.and_then(|bytes| out.write_all(&bytes)).and_then(|()| out.flush()).map_err(write_fault)?;
        Ok(summary)
    }

    pub fn run(self, input: impl Read + Send, out: &mut (dyn Write + Send)) -> Result<Summary, Diagnostics> {
        let (source, chunks) = Source::open(self, input)?;
        compute(&source, chunks, &mut Destination::Stream(out))
    }

    pub fn run_held(self, rows: Arc<dyn Rows>) -> Result<(Added, Summary), Diagnostics> {
        let ((source, chunks), mut added) = (Source::of_held(self, rows)?, Added::default());
        let summary = compute(&source, chunks, &mut Destination::Columns(&mut added))?;
        Ok((added, summary))
    }
}

fn compute(
    source: &Source<'_>,
    chunks: Chunks<'_>,
    out: &mut Destination<'_>,
) -> Result<Summary, Diagnostics> {
    let plan = Plan::new(source)?;
    if !plan.by.is_empty() {
        let groups = Groups::gather(&plan, chunks)?;
        let (tally, grouping) = groups.write(out)?;
        return Ok(Summary { groups: Some(grouping), ..Summary::new(&plan, tally, groups.drift) });
    }
    let titles: Vec<String> = plan.layout.headings.iter().map(|heading| heading.title.clone()).collect();
    out.begin(&plan, &Vec::from_iter(0..titles.len()), &titles)?;
    let mut tally = Tally::new(&plan);
    let drift = order::run(
        &plan,
        chunks,
        || Worker::new(&plan, &titles),
        |part, worker| {
            tally.absorb(part.tally);
            out.take(&part.text)?;
            worker.reuse(part.text);
            Ok(())
        },
    )?;
    out.finish()?;
    Ok(Summary::new(&plan, tally, drift))
}
