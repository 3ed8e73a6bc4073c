//! The `acquis` command: a thin front on the library, which it uses by its public names alone.

mod arguments;
mod batch;
mod commands;
mod memo;
mod output;
#[cfg(feature = "serve")]
mod serve;

use std::ffi::OsString;
use std::io::Write;

use clap::Parser;

/// Why a command could not do its job.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Refused(#[from] acquis::Error),
    #[error("error[file]: {0}")]
    File(String),
    #[error("error[usage]: {0}")]
    Usage(String),
    /// Whoever reads the output has had enough, which is no fault.
    #[error("the output is closed")]
    Closed,
}

/// Whether the command found nothing wrong.
type Outcome = Result<bool, Failure>;

/// Runs the `acquis` command on this process's streams, and gives its exit status. The first argument is
/// the program's name. An interrupt while it writes a file ends the process.
pub fn command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match arguments::Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(answer) => {
            // The help and the version come this way too.
            let _ = answer.print();
            return if answer.use_stderr() { 2 } else { 0 };
        }
    };
    match commands::run(arguments) {
        Ok(true) | Err(Failure::Closed) => 0,
        Ok(false) => 1,
        Err(failure) => {
            let mut errors = std::io::stderr();
            let _ = if output::has_colour(&errors) {
                writeln!(errors, "{failure:#}")
            } else {
                writeln!(errors, "{failure}")
            };
            2
        }
    }
}
