use std::fmt;

use crate::base::diagnostic::{Diagnostic, Diagnostics, without_repeats};
use crate::present::diagnostics::{self, Problem};

/// Why something could not be done: one or more problems, each with its place and cause.
///
/// `Display` shows them as the command does. The alternate form, `{:#}`, adds colour.
#[derive(Clone)]
pub struct Error(Diagnostics);

impl Error {
    /// Each problem, as data.
    pub fn problems(&self) -> Vec<Problem> {
        self.0.iter().map(diagnostics::problem).collect()
    }
}

#[doc(hidden)]
impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Self {
        Self(without_repeats(diagnostics))
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(diagnostics::render(&self.0, formatter.alternate()).trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self}")
    }
}

impl std::error::Error for Error {}
