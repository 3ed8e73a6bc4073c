//! Where output goes, and in which format.

mod file;
mod interrupt;
mod terminal;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use acquis::Format;

pub use self::file::{Medium, are_one_file, check_apart, write_text, write_whole};
pub use self::terminal::Defusing;
use crate::cli::Failure;
use crate::cli::arguments::{Output, ReportFormat};

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn failed(action: &str, path: &Path, error: &io::Error) -> Failure {
    Failure::File(format!("cannot {action} {}: {error}", path.display()))
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Closed,
        _ => failed("write to", Path::new("standard output"), &error),
    })
}

/// Tells the person at the terminal something that is not data.
pub fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{}", text.trim_end());
}

/// A report under a data file's name is a slip, which could cost a rule file or a table that the case names.
pub fn check_for_report(path: &Path) -> Result<(), Failure> {
    match ending(path).as_str() {
        "csv" | "tsv" | "jsonl" | "xlsx" | "xls" | "ods" | "yaml" | "yml" => Err(Failure::Usage(format!(
            "{} is the name of a data file; end a report's name in .txt, .json, .md or .html",
            path.display()
        ))),
        "pdf" | "doc" | "docx" | "odt" | "rtf" => Err(Failure::Usage(format!(
            "{} is not of a kind that is written; write .html, and print or convert that",
            path.display()
        ))),
        _ => Ok(()),
    }
}

impl Output {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }

    pub fn apart_from(&self, input: Option<&Path>) -> Result<(), Failure> {
        self.file().zip(input).map_or(Ok(()), |(output, input)| check_apart(output, input))
    }

    /// A trace can be a workbook too.
    pub fn write_trace(&self, trace: &acquis::Trace, is_brief: bool) -> Result<(), Failure> {
        #[cfg(feature = "spreadsheets")]
        if let Some(path) =
            self.file().filter(|path| ending(path) == "xlsx" && self.format.is_none() && !is_brief)
        {
            let bytes = trace.workbook()?;
            return write_whole(path, |out, _| {
                out.write_all(&bytes).map_err(|error| failed("write", path, &error))
            });
        }
        self.write(ReportFormat::Text, |format| {
            if is_brief { trace.render_brief(format) } else { trace.render(format) }
        })
    }

    pub fn write(&self, default: ReportFormat, render: impl FnOnce(Format) -> String) -> Result<(), Failure> {
        self.file().map_or(Ok(()), check_for_report)?;
        let by_ending = self.file().and_then(|path| match ending(path).as_str() {
            "json" => Some(ReportFormat::Json),
            "md" | "markdown" => Some(ReportFormat::Markdown),
            "html" | "htm" => Some(ReportFormat::Html),
            "txt" => Some(ReportFormat::Text),
            _ => None,
        });
        let format = match self.format.or(by_ending).unwrap_or(default) {
            ReportFormat::Text if self.file().is_none() && has_colour(&io::stdout()) => Format::Terminal,
            ReportFormat::Text => Format::Text,
            ReportFormat::Json => Format::Json,
            ReportFormat::Markdown => Format::Markdown,
            ReportFormat::Html => Format::Html,
        };
        let mut text = render(format);
        // The other formats show users' text with no such characters in it.
        if format == Format::Json {
            text = terminal::defused(&text, true).into_owned();
        }
        self.file().map_or_else(|| print(&text), |path| write_text(path, &text))
    }
}
