//! Stage 5: which version applies, and why each of the others does not.
//!
//! Applicability is a table of dates by purpose, fuel and facts, so this needs no evaluator, and
//! can say that a status turns on a fact that was not given.

mod selector;
mod status;

use std::sync::Arc;

use crate::amend::wording::Wording;
use crate::amend::{Act, Day, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::series;
use crate::schema::provision::Standing;

pub use selector::Selector;
pub use status::{Question, Standpoint, Status};

impl Day {
    /// Its clause, with its standing if that is less than official.
    pub fn citation(&self) -> String {
        match self.standing {
            Standing::Official => self.cite.clone(),
            other => format!("{}; {}", self.cite, other.name()),
        }
    }
}

impl Act {
    fn repeal_by(&self, date: Date) -> Option<&Day> {
        self.repealed.as_ref().filter(|repeal| repeal.date <= date)
    }

    /// The position of the version that a date selects for a fuel.
    pub fn selected(&self, date: Date, fuel: Option<&str>) -> Option<usize> {
        Selector::new(self, fuel).selected(date)
    }

    /// What does cover a fuel, and when.
    fn coverage(&self, fuel: Option<&str>) -> String {
        let covering = self.versions.iter().filter(|version| version.covers(fuel));
        let periods =
            series(covering.map(|version| format!("{} from {}", version.name, version.accepted.date)), "and");
        let end = self
            .repealed
            .as_ref()
            .map(|repeal| format!(", until the repeal on {}", repeal.date))
            .unwrap_or_default();
        match fuel {
            Some(fuel) if periods.is_empty() => format!("no version covers {fuel}"),
            _ => format!(
                "{} is covered by {periods}{end}; `under` pins one of them whatever the date",
                fuel.unwrap_or("the case")
            ),
        }
    }

    /// The amendments that are in force by this date, but not in these rules.
    pub fn missing_amendments(&self, date: Date) -> impl Iterator<Item = &(String, Day)> {
        self.amendments_not_encoded
            .iter()
            .filter(move |(name, day)| day.date <= date && self.position(name).is_none())
    }

    /// A procedure's wording under a version; or why that version cannot answer.
    pub fn procedure<'v>(
        &self,
        version: &'v Version,
        name: &str,
        fuel: Option<&str>,
    ) -> Result<&'v Arc<Wording>, Diagnostic> {
        if !version.covers(fuel) {
            let message = format!(
                "{} has no rules for {} ({})",
                version.name,
                fuel.unwrap_or_default(),
                version.fuels_cite
            );
            return Err(Diagnostic::new(Code::NoVersion, message).help(self.coverage(fuel)).field("fuel"));
        }
        let later = || {
            let later = self.versions.iter().skip_while(|other| other.name != version.name).skip(1);
            let encoded = |wording: &Arc<Wording>| wording.is_encoded_procedure();
            let mut bringing = later.filter(|later| later.wording(name, fuel).is_some_and(encoded));
            bringing.next().map(|later| format!("{} brings it, from {}", later.name, later.accepted.date))
        };
        let Some(entry) = version
            .provisions
            .get(name)
            .filter(|entry| entry.wordings().any(|wording| wording.procedure().is_some()))
        else {
            let removal = version
                .removed
                .get(name)
                .map(|removal| format!("{} removed it ({})", removal.version, removal.cite));
            let cause = removal
                .or_else(later)
                .unwrap_or_else(|| format!("no version brings it for {}", fuel.unwrap_or("this case")));
            let problem =
                Diagnostic::new(Code::NotInForce, format!("{} has no `{name}`: {cause}", version.name));
            return Err(problem.help("give another date, or pin a version with `under`").field("procedure"));
        };
        let Some(wording) = entry.wording(fuel) else {
            let fuels = version.fuels.iter().filter(|fuel| entry.wording(Some(fuel)).is_some());
            let message = format!("under {}, `{name}` is not for {}", version.name, fuel.unwrap_or_default());
            return Err(Diagnostic::new(Code::NotInForce, message)
                .help(format!("it is for {}", series(fuels, "and")))
                .field("fuel"));
        };
        match wording.procedure().and_then(|spec| spec.not_encoded.as_ref()) {
            None => Ok(wording),
            Some(why) => {
                let cause = later().map(|later| format!("; {later}")).unwrap_or_default();
                let problem = Diagnostic::new(
                    Code::NotEncoded,
                    format!("`{name}` is not encoded under {}{cause}", version.name),
                );
                Err(problem.help(why.to_string()).field("procedure"))
            }
        }
    }
}
