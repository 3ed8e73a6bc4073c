//! `acquis batch`: the files, the progress bar and the summary.

use std::io::{self, Write};
use std::path::Path;

use acquis::{Batch, Case, Comparison, Format, Rules, TableFormat};
use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::arguments::{BatchArguments, Output, ReportFormat};
use crate::cli::output::{self, Defusing, Medium, is_standard};
use crate::cli::{Failure, Outcome, commands};

fn table_format(arguments: &BatchArguments, file: Option<&Path>) -> Result<TableFormat, Failure> {
    match arguments.format.clone().or(file.map(output::ending)).unwrap_or_default().as_str() {
        "" | "csv" | "txt" => Ok(TableFormat::Csv),
        "tsv" | "tab" => Ok(TableFormat::Tsv),
        "jsonl" | "ndjson" => Ok(TableFormat::JsonLines),
        "xlsx" => Ok(TableFormat::Xlsx),
        other => Err(Failure::Usage(format!("a batch cannot write `{other}`; use csv, tsv, xlsx or jsonl"))),
    }
}

/// It is drawn only on a terminal, and not where the rows are going.
fn progress(input: &Path, is_in_the_way: bool) -> ProgressBar {
    let (bar, layout) = match input.metadata().ok().filter(|file| file.is_file() && !is_standard(input)) {
        _ if is_in_the_way => (ProgressBar::hidden(), ""),
        Some(file) => (ProgressBar::new(file.len()), "{bar:40} {percent:>3} %  {eta} left"),
        None => (ProgressBar::new_spinner(), "{spinner} {bytes} read"),
    };
    bar.with_style(ProgressStyle::with_template(layout).unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Standard output, noting when its reader has gone.
struct Pipe {
    closed: bool,
}

impl Pipe {
    fn note<T>(&mut self, outcome: io::Result<T>) -> io::Result<T> {
        outcome.inspect_err(|error| self.closed = error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.note(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.note(io::stdout().flush())
    }
}

pub fn run(rules: &Rules, arguments: &BatchArguments) -> Outcome {
    let file = arguments.output.as_deref().filter(|path| !is_standard(path));
    file.into_iter()
        .chain(arguments.summary.as_deref())
        .try_for_each(|output| output::check_apart(output, &arguments.file))?;
    arguments.summary.as_deref().map_or(Ok(()), output::check_for_report)?;
    if file
        .zip(arguments.summary.as_deref())
        .is_some_and(|(table, summary)| output::are_one_file(table, summary))
    {
        return Err(Failure::Usage("the table and the summary need two files".to_owned()));
    }
    if arguments.histogram && arguments.under.len() < 2 && arguments.against.is_none() {
        return Err(Failure::Usage("a histogram shows changes: give --under twice, or --against".to_owned()));
    }
    let case = commands::set(
        arguments.table.onto(arguments.day.onto(Case::new().procedure(&arguments.procedure))),
        arguments.reading.as_ref(),
        Case::reading,
    );
    let mut batch = arguments.columns.onto(Batch::default());
    (batch.results, batch.under) = (arguments.results.clone(), arguments.under.clone());
    (batch.threads, batch.histogram) = (arguments.threads.map_or(0, usize::from), arguments.histogram);
    if arguments.row.is_none() {
        batch.format = table_format(arguments, file)?;
    }
    let draft = arguments.against.as_ref().map(|named| commands::draft(rules, named)).transpose()?;
    let (name, input) = commands::open(&arguments.file)?;
    let table = rules.table(&name, &case, &batch);
    let table = draft.as_ref().map_or(table, |draft| table.against(draft));
    if let Some(number) = arguments.row {
        return one_row(rules, &table.row(input, number)?, draft, arguments);
    }

    let bar = progress(&arguments.file, file.is_none() && io::IsTerminal::is_terminal(&io::stdout()));
    let (input, mut pipe) = (bar.wrap_read(input), Pipe { closed: false });
    let write = |out: &mut (dyn Write + Send), medium: Medium| match (batch.format, medium) {
        (TableFormat::Xlsx, Medium::Terminal) => {
            Err(Failure::Usage("a workbook cannot be shown on a terminal; give -o FILE.xlsx".to_owned()))
        }
        (TableFormat::Xlsx, _) | (_, Medium::File) => Ok(table.run(input, out)?),
        (format, _) => Ok(table.run(input, Defusing { out, is_json: format == TableFormat::JsonLines })?),
    };
    let outcome = match file {
        Some(path) => output::write_whole(path, write),
        None => write(&mut pipe, Medium::of_standard_output())
            .map_err(|failure| if pipe.closed { Failure::Closed } else { failure }),
    };
    bar.finish_and_clear();
    let summary = outcome?;
    output::tell(&summary.render(if output::has_colour(&io::stderr()) {
        Format::Terminal
    } else {
        Format::Text
    }));
    arguments.summary.as_ref().map_or(Ok(summary.passed()), |path| {
        commands::report(&summary, &Output { format: None, output: Some(path.clone()) })
    })
}

/// A row's trace; or, where two sides are set against each other, its comparison.
fn one_row(rules: &Rules, case: &Case, draft: Option<Rules>, arguments: &BatchArguments) -> Outcome {
    let named = |name: &String| {
        ReportFormat::from_str(name, true).map_err(|_| {
            Failure::Usage(format!("a trace cannot be written as `{name}`; use text, json, markdown or html"))
        })
    };
    let output = Output {
        format: arguments.format.as_ref().map(named).transpose()?,
        output: arguments.output.clone(),
    };
    if arguments.under.len() < 2 && draft.is_none() {
        return output.write_trace(&rules.run(case)?, false).map(|()| true);
    }
    let mut comparison = Comparison::default();
    (comparison.under, comparison.against) = (arguments.under.clone(), draft);
    commands::report(&rules.compare(case, &comparison)?, &output)
}
