//! Stage 5: which version applies, in which wording, and why each of the others does not.
//!
//! Applicability is a table of dates by purpose, fuel and facts, so this needs no evaluator, and
//! can say that a status turns on a fact that was not given. [`Question::verdict`] is the one selector.

mod calendar;
mod facts;
mod refusals;
mod status;
mod terms;
mod verdict;
mod wordings;

use crate::amend::{Day, Edition, Line, Version};
use crate::base::date::Date;
use crate::base::diagnostic::Diagnostic;
use crate::base::names::Purpose;
use crate::schema::provision::Standing;

pub use calendar::Calendar;
pub use facts::{FactReader, Facts};
pub use refusals::no_fuel;
pub use status::{Standpoint, Status};
pub use verdict::Verdict;
pub use wordings::{Timing, timing};

/// All that can decide which version applies.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub line: &'a Line,
    pub date: Date,
    pub fuel: Option<&'a str>,
    pub purpose: Purpose,
    pub facts: &'a Facts,
}

/// Where a case stands in its line. Versions are known by their positions.
#[derive(Clone, Copy)]
pub struct Footing<'a> {
    pub line: &'a Line,
    pub fuel: Option<&'a str>,
    pub applied: usize,
    /// Among the periods of the version that is applied.
    pub period: usize,
    /// The version that the date selects, if there is a date and it selects one.
    pub selected: Option<usize>,
}

/// What a case says of where it stands.
#[derive(Clone, Copy)]
pub struct Asking<'a, 'c> {
    pub line: &'a Line,
    pub fuel: Option<&'a str>,
    pub pinned: Option<usize>,
    pub date: Option<Date>,
    pub purpose: &'c Purpose,
    pub facts: &'c Facts,
}

impl<'a: 'c, 'c> Asking<'a, 'c> {
    /// None if the case has no date.
    pub fn question(&self) -> Option<Question<'c>> {
        Some(Question {
            line: self.line,
            date: self.date?,
            fuel: self.fuel,
            purpose: *self.purpose,
            facts: self.facts,
        })
    }

    /// Under the version that is pinned, or else the one that the date selects.
    pub fn footing(&self) -> Result<Footing<'a>, Diagnostic> {
        self.footing_with(self.question().and_then(|question| question.verdict().selected()))
    }

    /// The same where the selector's answer is known already.
    #[inline(always)]
    pub fn footing_with(&self, selected: Option<usize>) -> Result<Footing<'a>, Diagnostic> {
        let Some(applied) = self.pinned.or(selected) else {
            return Err(self.question().map_or_else(refusals::no_date, |question| question.refusal()));
        };
        let version = &self.line.versions[applied];
        self.line.check_purpose(&version.act, self.purpose)?;
        let period = version.text.position(self.date.unwrap_or(version.accepted.date));
        Ok(Footing { line: self.line, fuel: self.fuel, applied, period, selected })
    }
}

impl<'a> Footing<'a> {
    #[inline]
    pub fn version(self) -> &'a Version {
        &self.line.versions[self.applied]
    }

    pub fn edition(self) -> Edition<'a> {
        Edition { version: self.version(), period: &self.version().text.periods()[self.period] }
    }
}

/// A clause, with its standing if that is less than official.
fn citation(cite: &str, standing: Standing) -> String {
    match standing {
        Standing::Official => cite.to_owned(),
        other => format!("{cite}; {}", other.name()),
    }
}

impl Day {
    pub fn citation(&self) -> String {
        citation(&self.cite, self.standing)
    }
}
