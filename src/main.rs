//! The `acquis` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    acquis::command(std::env::args_os()).into()
}
