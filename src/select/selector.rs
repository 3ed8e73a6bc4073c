//! The one selector, which a single case, a prepared procedure and a batch all ask.

use crate::amend::Act;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};

/// The days on which each version of an act applies to one fuel. A version is known by its position in the act.
pub struct Selector {
    /// The versions that cover the fuel, from the newest, each with its first day.
    starts: Vec<(Date, usize)>,
    repealed: Option<Date>,
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub applied: usize,
    /// The one that the date selects, if there is a date and it selects one.
    pub selected: Option<usize>,
}

impl Selector {
    pub fn new(act: &Act, fuel: Option<&str>) -> Self {
        let covering = act.versions.iter().enumerate().rev().filter(|(_, version)| version.covers(fuel));
        Self {
            starts: covering.map(|(position, version)| (version.accepted.date, position)).collect(),
            repealed: act.repealed.as_ref().map(|repeal| repeal.date),
        }
    }

    /// The newest version that is accepted on the date.
    #[inline]
    pub fn selected(&self, date: Date) -> Option<usize> {
        let (_, version) = self.starts.iter().find(|(start, _)| *start <= date)?;
        self.repealed.is_none_or(|repealed| date < repealed).then_some(*version)
    }

    /// The version that is pinned, or else the one that the date selects. The act and the fuel are its own.
    #[inline]
    pub fn choose(
        &self,
        act: &Act,
        fuel: Option<&str>,
        pinned: Option<usize>,
        date: Option<Date>,
    ) -> Result<Choice, Diagnostic> {
        let selected = date.and_then(|date| self.selected(date));
        pinned
            .or(selected)
            .map(|applied| Choice { applied, selected })
            .ok_or_else(|| no_version(act, fuel, date))
    }
}

#[cold]
fn no_version(act: &Act, fuel: Option<&str>, date: Option<Date>) -> Diagnostic {
    let Some(date) = date else {
        return Diagnostic::new(Code::IncompleteCase, "the case has neither a date nor a version")
            .help("give `date` or `under`: today's date is never assumed")
            .field("date");
    };
    let subject = fuel.map_or_else(String::new, |fuel| format!(" to {fuel}"));
    let cause = act.repeal_by(date).map_or_else(String::new, |repeal| {
        format!(": it is repealed from {} ({})", repeal.date, repeal.citation())
    });
    Diagnostic::new(Code::NoVersion, format!("no version of {} applies{subject} on {date}{cause}", act.name))
        .help(act.coverage(fuel))
        .field("date")
}
