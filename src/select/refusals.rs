//! Why no version, or not this one, can answer a case.

use std::sync::Arc;

use super::{Question, Verdict};
use crate::amend::wording::Wording;
use crate::amend::{Edition, Line};
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{quoted, series};

#[cold]
pub fn no_date() -> Diagnostic {
    Diagnostic::new(Code::IncompleteCase, "the case has neither a date nor a version")
        .help("give `date` or `under`: today's date is never assumed")
        .field("date")
}

#[cold]
pub fn no_fuel(line: &Line) -> Diagnostic {
    let help = format!("give `fuel`: {}", series(line.fuels.keys(), "or"));
    Diagnostic::new(Code::IncompleteCase, "the case names no fuel").help(help).field("fuel")
}

impl Question<'_> {
    /// For a question that selects no version.
    #[cold]
    pub(super) fn refusal(&self) -> Diagnostic {
        let (line, date) = (self.line, self.date);
        let cause = match self.verdict() {
            Verdict::TurnsOn { facts, .. } => return self.undecided(&facts),
            Verdict::Withdrawn(position) => {
                let version = &line.versions[position];
                let why = self
                    .why_not_covered(version)
                    .unwrap_or_else(|| format!("{} does not cover the case", version.act.name));
                format!(": {} is compulsory by then, and {why}", version.name)
            }
            Verdict::Nothing | Verdict::Selected(_) => self.why_nothing(),
        };
        let subject = self.fuel.map_or_else(String::new, |fuel| format!(" to {fuel}"));
        Diagnostic::new(
            Code::NoVersion,
            format!("no version of {} applies{subject} on {date}{cause}", line.name()),
        )
        .help(line.coverage(self.fuel))
        .field("date")
    }

    fn why_nothing(&self) -> String {
        let mut causes = Vec::new();
        for (act, positions) in &self.line.acts {
            let newest =
                positions.clone().rfind(|position| self.line.versions[*position].accepted.date <= self.date);
            if let Some(repeal) = act.repeal_by(self.date) {
                let name = if self.line.acts.len() == 1 { "it" } else { &act.name };
                causes.push(format!("{name} is repealed from {} ({})", repeal.date, repeal.citation()));
            } else if let Some(position) =
                newest.filter(|position| self.line.versions[*position].covers(self.fuel))
            {
                let standpoint = self.standpoint(position);
                causes.push(format!(
                    "{} is {}: {}",
                    standpoint.version,
                    standpoint.status.words(),
                    standpoint.reason
                ));
            }
        }
        if causes.is_empty() { String::new() } else { format!(": {}", causes.join("; ")) }
    }

    fn undecided(&self, facts: &[String]) -> Diagnostic {
        let verb = if facts.len() == 1 { "is" } else { "are" };
        let message = format!(
            "which version applies on {} turns on {}, which {verb} not given",
            self.date,
            series(facts.iter().map(quoted), "and")
        );
        let open =
            self.standpoints().into_iter().filter(|standpoint| standpoint.status == super::Status::Depends);
        let reasons = open.map(|standpoint| format!("{}: {}", standpoint.version, standpoint.reason));
        let help: Vec<String> =
            reasons.chain(["give it as an input, or pin a version with `under`".to_owned()]).collect();
        facts
            .iter()
            .fold(Diagnostic::new(Code::MissingInput, message).help(help.join("\n")), |fault, name| {
                fault.field(name)
            })
    }
}

impl Line {
    /// What does cover a fuel, and when.
    fn coverage(&self, fuel: Option<&str>) -> String {
        let covering = self.selectable().iter().filter(|version| version.covers(fuel));
        let periods =
            series(covering.map(|version| format!("{} from {}", version.name, version.accepted.date)), "and");
        let repeal = self.acts.last().and_then(|(act, _)| act.repealed.as_ref());
        let end = repeal.map_or_else(String::new, |repeal| format!(", until the repeal on {}", repeal.date));
        let subject = fuel.unwrap_or("the case");
        if periods.is_empty() {
            return format!("no version covers {subject}");
        }
        format!("{subject} is covered by {periods}{end}; `under` pins one of them whatever the date")
    }

    /// A procedure's wording in an edition; or why that cannot answer.
    pub fn procedure<'v>(
        &self,
        edition: Edition<'v>,
        name: &str,
        fuel: Option<&str>,
    ) -> Result<&'v Arc<Wording>, Diagnostic> {
        let version = edition.version;
        if !version.covers(fuel) {
            let message = format!(
                "{} has no rules for {} ({})",
                version.name,
                fuel.unwrap_or_default(),
                version.fuels_cite
            );
            return Err(Diagnostic::new(Code::NoVersion, message).help(self.coverage(fuel)).field("fuel"));
        }
        if fuel.is_none() && !version.known_fuels.is_empty() {
            return Err(no_fuel(self));
        }
        let entry = edition.period.provisions.get(name);
        let Some(entry) = entry.filter(|entry| entry.wordings().any(|wording| wording.procedure().is_some()))
        else {
            return Err(self.lacking(edition, name, fuel));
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
                let cause = self
                    .brought_later(edition, name, fuel)
                    .map_or_else(String::new, |later| format!("; {later}"));
                let problem = Diagnostic::new(
                    Code::NotEncoded,
                    format!("`{name}` is not encoded under {}{cause}", version.name),
                );
                Err(problem.help(why.to_string()).field("procedure"))
            }
        }
    }

    fn lacking(&self, edition: Edition<'_>, name: &str, fuel: Option<&str>) -> Diagnostic {
        let version = edition.version;
        let own: Vec<Days> =
            version.text.entries(name, version.days()).into_iter().map(|(days, _)| days).collect();
        let removal = edition
            .period
            .removed
            .get(name)
            .map(|removal| format!("{} removed it ({})", removal.version, removal.cite));
        let message = if own.is_empty() || edition.period.provisions.contains_key(name) {
            let cause = removal.or_else(|| self.brought_later(edition, name, fuel));
            let cause =
                cause.unwrap_or_else(|| format!("no version brings it for {}", fuel.unwrap_or("this case")));
            format!("{} has no `{name}`: {cause}", version.name)
        } else {
            let cause = removal.map_or_else(String::new, |removal| format!(": {removal}"));
            format!(
                "{} has `{name}` only {}{cause}",
                version.name,
                series(own.iter().map(Days::to_string), "and")
            )
        };
        Diagnostic::new(Code::NotInForce, message)
            .help("give another date, or pin a version with `under`")
            .field("procedure")
    }

    fn brought_later(&self, edition: Edition<'_>, name: &str, fuel: Option<&str>) -> Option<String> {
        let later = self.selectable().iter().skip_while(|other| other.name != edition.version.name).skip(1);
        let has_it = |later: &Edition<'_>| {
            later.wording(name, fuel).is_some_and(|wording| wording.is_encoded_procedure())
        };
        let Edition { version, period } = later.flat_map(|version| version.editions()).find(has_it)?;
        Some(format!("{} brings it, from {}", version.name, version.accepted.date.max(period.days.from)))
    }
}
