//! Standard output, and files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use acquis::Format;

use crate::Failure;
use crate::arguments::{Output, ReportFormat};

/// The temporary files to remove if the program is interrupted.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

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

pub fn check_apart(output: &Path, input: &Path) -> Result<(), Failure> {
    // Standard input may be the file too, by redirection.
    let input =
        if is_standard(input) { same_file::Handle::stdin() } else { same_file::Handle::from_path(input) };
    let is_same = output.is_file()
        && same_file::Handle::from_path(output).is_ok_and(|output| input.is_ok_and(|input| input == output));
    if is_same {
        Err(Failure::Usage(format!(
            "{} is the input, and is not written over; choose another name",
            output.display()
        )))
    } else {
        Ok(())
    }
}

/// A report under a data file's name is a slip, which could cost a rule file or a table that the case names.
pub fn check_for_report(path: &Path) -> Result<(), Failure> {
    match ending(path).as_str() {
        "csv" | "tsv" | "xlsx" | "xls" | "ods" | "yaml" | "yml" => Err(Failure::Usage(format!(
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

/// Writes to a temporary file beside the path and renames it, so that a failure, a full disk or an
/// interrupt leaves an earlier file whole.
pub fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let unwritable = |error: io::Error| failed("write", path, &error);
    let earlier = fs::metadata(path).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        // A device or a pipe cannot be replaced.
        return write(&mut File::create(path).map_err(unwritable)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new()
        .prefix(".acquis-")
        .suffix(".part")
        .make_in(folder, |path| File::create_new(path))
        .map_err(unwritable)?;
    let name = temporary.path().to_owned();
    watch(|unfinished| unfinished.push(name.clone()));
    let outcome = write(temporary.as_file_mut()).and_then(|value| {
        earlier
            .map_or(Ok(()), |earlier| temporary.as_file().set_permissions(earlier.permissions()))
            .map_err(unwritable)?;
        temporary.persist(&path).map(|_| value).map_err(|error| unwritable(error.error))
    });
    watch(|unfinished| unfinished.retain(|other| *other != name));
    outcome
}

fn watch(change: impl FnOnce(&mut Vec<PathBuf>)) {
    const INTERRUPTED: i32 = 130;
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without the handler, an interrupt only leaves the temporary file behind.
        let _ = ctrlc::set_handler(|| {
            let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
            unfinished.iter().for_each(|path| _ = fs::remove_file(path));
            std::process::exit(INTERRUPTED);
        });
    });
    change(&mut UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner));
}

pub fn write_text(path: &Path, text: &str) -> Result<(), Failure> {
    write_whole(path, |file| file.write_all(text.as_bytes()).map_err(|error| failed("write", path, &error)))
}

impl Output {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard(path))
    }

    pub fn apart_from(&self, input: Option<&Path>) -> Result<(), Failure> {
        self.file().zip(input).map_or(Ok(()), |(output, input)| check_apart(output, input))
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
        let text = render(match self.format.or(by_ending).unwrap_or(default) {
            ReportFormat::Text if self.file().is_none() && has_colour(&io::stdout()) => Format::Terminal,
            ReportFormat::Text => Format::Text,
            ReportFormat::Json => Format::Json,
            ReportFormat::Markdown => Format::Markdown,
            ReportFormat::Html => Format::Html,
        });
        self.file().map_or_else(|| print(&text), |path| write_text(path, &text))
    }
}
