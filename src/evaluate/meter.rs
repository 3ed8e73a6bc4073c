//! Holds one case to its time and its memory, and notes when approximate digits leave an answer open.

use std::time::{Duration, Instant};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::value::Settled;

#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    #[inline]
    pub fn after(limit: Option<Duration>) -> Self {
        Self(limit.map(|limit| Instant::now() + limit))
    }

    #[inline]
    pub fn check(self) -> Result<(), Diagnostic> {
        match self.0 {
            Some(deadline) if Instant::now() > deadline => {
                Err(Diagnostic::new(Code::Limit, "this takes longer than the time allowed")
                    .help("run it from the command line"))
            }
            _ => Ok(()),
        }
    }
}

#[derive(Default)]
pub struct Meter {
    pub deadline: Deadline,
    /// The bytes of the rows, rounds and lists that the case keeps.
    kept: usize,
    /// Those of the lists that the formulas now at work have made on their way.
    pub passing: usize,
    /// Whether the provision now at work has met a comparison or a rounding that is not settled.
    pub is_unsettled: bool,
}

impl Meter {
    pub fn new(deadline: Deadline) -> Self {
        Self { deadline, ..Self::default() }
    }

    pub fn keep(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.kept += bytes;
        self.pass(0)
    }

    pub fn pass(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.passing += bytes;
        if self.kept + self.passing > limits::CASE_BYTES {
            let message =
                format!("the lists and rows of this case take more than {} MB", limits::CASE_BYTES >> 20);
            return Err(Diagnostic::new(Code::Limit, message)
                .help("check for a list that is made again in each row or round"));
        }
        self.deadline.check()
    }

    /// Gives an answer, and notes if it is not settled.
    #[inline]
    pub fn noting<T>(&mut self, (answer, settled): (T, Settled)) -> T {
        self.is_unsettled |= settled == Settled::No;
        answer
    }
}
