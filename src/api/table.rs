use std::io::{Read, Write};
use std::sync::Arc;

use super::case::Case;
use super::error::Error;
use super::report::Report;
use super::rules::Rules;
use crate::analyse::describe;
use crate::base::diagnostic::Diagnostics;
use crate::batch::summary::Summary;
use crate::batch::{Added, Batch, Job, Match, TableFormat};
use crate::present::reports;
use crate::read::datum::Rows;

/// A table of cases, one to a row: CSV, TSV, JSON Lines, xlsx, xls or ods, told apart by content.
///
/// ```
/// use acquis::{Batch, Case, Rules};
///
/// let rows = "fuel,hc,co,co2\nlpg,0.05,0.42,172.4\n";
/// let shared = Case::new().procedure("fuel-consumption").date("2000-06-01");
/// let mut batch = Batch::default();
/// batch.results = vec!["fc".to_owned()];
///
/// let mut output = Vec::new();
/// let rules = Rules::built_in()?;
/// let summary = rules.table("cars.csv", &shared, &batch).run(rows.as_bytes(), &mut output)?;
/// assert!(summary.passed());
/// assert!(output.ends_with(b"1999/100,10.7,l/100km,,\n"));
/// # Ok::<(), acquis::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Table<'a>(Job<'a>);

impl Rules {
    /// Prepares a batch. `shared` names the procedure, and holds whatever all rows have in common.
    /// Messages call the table by `name`.
    pub fn table<'a>(&'a self, name: &'a str, shared: &'a Case, batch: &'a Batch) -> Table<'a> {
        Table(Job { book: self.book(), against: None, case: &shared.0, batch, name })
    }

    /// Reads a file of any format for one of a case's table inputs, and gives the text that
    /// [`Case::input`] takes. Messages call the file by `name`.
    pub fn read_table(&self, case: &Case, input: &str, name: &str, file: impl Read) -> Result<String, Error> {
        Ok(describe::table_as_text(self.book(), &case.0, input, name, file)?)
    }
}

impl<'a> Table<'a> {
    /// Computes each row under a draft too, and sums up the impact.
    #[must_use]
    pub fn against(self, draft: &'a Rules) -> Self {
        Self(Job { against: Some(draft.book()), ..self.0 })
    }

    /// Writes every row with its results, and gives the summary. A refused row is no error: it keeps
    /// its place, and the summary does not pass. After an error, the output is incomplete.
    pub fn run(self, input: impl Read + Send, mut output: impl Write + Send) -> Result<Report, Error> {
        let summary = match self.0.batch.format {
            TableFormat::Xlsx => self.to_workbook(input, &mut output)?,
            _ => self.0.run(input, &mut output)?,
        };
        Ok(self.report(&summary))
    }

    /// The same for a table that a program holds, which gives the new columns in place of a file.
    /// Without [`Batch::by`], they have a cell for every row.
    pub fn run_rows(self, rows: Arc<dyn Rows>) -> Result<(Added, Report), Error> {
        let (added, summary) = self.0.run_held(rows)?;
        Ok((added, self.report(&summary)))
    }

    fn report(self, summary: &Summary) -> Report {
        Report::new(reports::batch::document(summary).of_law(&self.0.book.law), summary)
            .passing(summary.refused == 0)
    }

    #[cfg(feature = "spreadsheets")]
    fn to_workbook(self, input: impl Read + Send, output: &mut dyn Write) -> Result<Summary, Diagnostics> {
        self.0.to_workbook(input, output, |summary| {
            crate::present::sheets::of_document("Summary", &reports::batch::document(summary))
        })
    }

    #[cfg(not(feature = "spreadsheets"))]
    fn to_workbook(self, _: impl Read + Send, _: &mut dyn Write) -> Result<Summary, Diagnostics> {
        use crate::base::diagnostic::{Code, Diagnostic};
        Err(Diagnostic::new(Code::Usage, "this build cannot write xlsx")
            .help("build with the feature `spreadsheets`")
            .into())
    }

    /// The case of one row, counted from 1 below the header and without empty rows; or with [`Batch::by`], of one group.
    pub fn row(self, input: impl Read + Send, number: usize) -> Result<Case, Error> {
        Ok(Case(self.0.row(input, number)?))
    }

    /// The table's headers, and the column that each input would be taken from.
    pub fn columns(self, input: impl Read + Send) -> Result<(Vec<String>, Vec<Match>), Error> {
        Ok(self.0.matches(input)?)
    }
}
