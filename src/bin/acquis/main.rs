//! The `acquis` command: a thin front on the library.

mod arguments;
mod batch;
mod commands;
mod memo;
mod output;
#[cfg(feature = "serve")]
mod serve;

use std::io::Write;
use std::process::ExitCode;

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

fn main() -> ExitCode {
    match commands::run(arguments::Arguments::parse()) {
        Ok(true) | Err(Failure::Closed) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(failure) => {
            let mut errors = std::io::stderr();
            let _ = if output::has_colour(&errors) {
                writeln!(errors, "{failure:#}")
            } else {
                writeln!(errors, "{failure}")
            };
            ExitCode::from(2)
        }
    }
}
