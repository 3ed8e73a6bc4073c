//! Each version's status on a day, with its cited reason.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Question, Verdict, citation};
use crate::amend::{DateLine, FactTest, Version};
use crate::base::words::series;

/// The first that fits: it is a `proposal`; its act is `repealed`; it is `not_yet` accepted; the fuel,
/// or the case, is not covered; it is `selected`; it is `superseded` by a compulsory one; that
/// `depends` on a fact not given; or it is `permitted`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Repealed,
    NotYet,
    FuelNotCovered,
    Selected,
    Superseded,
    Depends,
    Permitted,
    NotCovered,
    Proposal,
}

impl Status {
    pub fn words(self) -> &'static str {
        match self {
            Self::Repealed => "repealed",
            Self::NotYet => "not yet",
            Self::FuelNotCovered => "fuel not covered",
            Self::Selected => "selected",
            Self::Superseded => "superseded",
            Self::Depends => "depends",
            Self::Permitted => "permitted",
            Self::NotCovered => "not for this case",
            Self::Proposal => "proposal",
        }
    }

    pub fn is_applicable(self) -> bool {
        matches!(self, Self::Selected | Self::Permitted)
    }
}

/// A version's status on the day of the case.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Standpoint {
    pub version: String,
    pub status: Status,
    /// Why, with the clause.
    pub reason: String,
}

/// The lines of a table that may govern a case, and the facts that would decide which.
struct Candidates<'v> {
    lines: Vec<&'v DateLine>,
    /// Whether the last of them governs if no earlier one does.
    exhaustive: bool,
    unknown: Vec<&'v str>,
}

impl Candidates<'_> {
    fn describe(&self) -> String {
        self.lines.iter().map(|line| line.describe()).collect::<Vec<_>>().join(", otherwise ")
    }

    fn open_question(&self, words: &str) -> (Status, String) {
        (
            Status::Depends,
            format!("it turns on {}, which is not given: {words}", series(&self.unknown, "and")),
        )
    }
}

impl DateLine {
    /// `max_mass above 2500`, or nothing.
    fn condition(&self) -> String {
        let tests = self.when.iter().map(|(fact, test)| match test {
            FactTest::Is(value) if value == "true" => fact.name().to_owned(),
            FactTest::Is(value) => format!("{} {value}", fact.name()),
            FactTest::Within(band) => format!("{} {band}", fact.name()),
        });
        series(tests, "and")
    }

    /// All of it but its purpose.
    pub fn describe(&self) -> String {
        let request = if self.on_request { "on request " } else { "" };
        let from = self.from.map_or_else(|| "at no time".to_owned(), |from| format!("{request}from {from}"));
        let condition =
            if self.when.is_empty() { String::new() } else { format!(" with {}", self.condition()) };
        let fuels = if self.fuels.is_empty() {
            String::new()
        } else {
            format!(" for {}", series(&self.fuels, "and"))
        };
        format!("{from}{fuels}{condition} ({})", citation(&self.cite, self.standing))
    }
}

impl<'a> Question<'a> {
    fn candidates(&self, lines: &'a [DateLine]) -> Candidates<'a> {
        let mut found = Candidates { lines: Vec::new(), exhaustive: false, unknown: Vec::new() };
        for line in lines {
            let fits = self.fits(line);
            if matches!(fits, Ok(false)) {
                continue;
            }
            found.lines.push(line);
            if fits.is_ok() {
                found.exhaustive = true;
                break;
            }
            let unknown =
                line.when.iter().filter(|(fact, test)| test.is_met(self.facts.of(self.line, fact)).is_none());
            found.unknown.extend(unknown.map(|(fact, _)| fact.name()));
        }
        found.unknown.dedup();
        found
    }

    /// Whether the day of a table has come. None if that turns on an unknown fact.
    fn has_come(&self, candidates: &Candidates<'_>) -> Option<bool> {
        let due =
            candidates.lines.iter().filter(|line| line.from.is_some_and(|from| from <= self.date)).count();
        if due == 0 {
            Some(false)
        } else {
            (candidates.exhaustive && due == candidates.lines.len()).then_some(true)
        }
    }

    /// ` for registration`, if any date turns on that.
    fn for_purpose(&self) -> String {
        if self.line.has_dates_by_purpose() { format!(" for {}", self.purpose.name()) } else { String::new() }
    }

    /// Those of the versions that a date can select.
    pub fn standpoints(&self) -> Vec<Standpoint> {
        let verdict = self.verdict();
        (0..self.line.selectable().len()).map(|position| self.standpoint_by(position, &verdict)).collect()
    }

    pub fn standpoint(&self, position: usize) -> Standpoint {
        self.standpoint_by(position, &self.verdict())
    }

    fn standpoint_by(&self, position: usize, verdict: &Verdict) -> Standpoint {
        let (status, reason) = self.status(position, verdict);
        Standpoint { version: self.line.versions[position].name.to_string(), status, reason }
    }

    fn status(&self, position: usize, verdict: &Verdict) -> (Status, String) {
        let version = &*self.line.versions[position];
        let acceptance = self.candidates(&version.acceptance);
        let by_purpose = version.acceptance.iter().any(|line| line.purpose.is_some());
        let accepted = format!(
            "accepted{} {}",
            if by_purpose { self.for_purpose() } else { String::new() },
            acceptance.describe()
        );
        let is_accepted = self.has_come(&acceptance);
        if !version.is_selectable() {
            return (Status::Proposal, "it is not law, and no date selects it".to_owned());
        }
        if let Some(repeal) = version.act.repeal_by(self.date) {
            return (
                Status::Repealed,
                format!("{} is repealed from {} ({})", version.act.name, repeal.date, repeal.citation()),
            );
        }
        if verdict.selected() == Some(position) {
            return (Status::Selected, self.why_selected(position, &accepted));
        }
        if acceptance.lines.iter().all(|line| line.from.is_none()) {
            let lines = version.acceptance.iter().map(|line| match line.purpose {
                Some(purpose) => format!("for {} {}", purpose.name(), line.describe()),
                None => line.describe(),
            });
            return (
                Status::NotCovered,
                format!("it is accepted only {}", lines.collect::<Vec<_>>().join(", otherwise ")),
            );
        }
        if is_accepted == Some(false) {
            return (Status::NotYet, accepted);
        }
        if let Some(why) = self.why_not_covered(version) {
            return (
                if version.covers(self.fuel) { Status::NotCovered } else { Status::FuelNotCovered },
                why,
            );
        }
        if self.line.premature.contains(&position) {
            return (Status::NotCovered, "it does not have this procedure".to_owned());
        }
        match (self.against_later(position), verdict) {
            (Some(shut_out @ (Status::Superseded, _)), _) => shut_out,
            _ if is_accepted.is_none() => acceptance.open_question(&format!("it is {accepted}")),
            (_, Verdict::TurnsOn { facts, among }) if among.contains(&position) => {
                let words = format!(
                    "whether it is selected turns on {}, which is not given; it is {accepted}",
                    series(facts, "and")
                );
                (Status::Depends, words)
            }
            (Some(open @ (Status::Depends, _)), _) => open,
            (Some(transition), _) if verdict.selected().is_none_or(|selected| selected > position) => {
                transition
            }
            _ => (
                Status::Permitted,
                format!("{accepted}, for an applicant who asks for it: {}", self.compulsion(version).1),
            ),
        }
    }

    pub(super) fn why_not_covered(&self, version: &Version) -> Option<String> {
        if !version.covers(self.fuel) {
            return Some(format!(
                "it covers only {} ({})",
                series(&version.fuels, "and"),
                version.fuels_cite
            ));
        }
        let (fact, value) = self.foreign_fact(version)?;
        Some(format!("it does not cover {} {value} ({})", fact.name(), fact.cite))
    }

    /// The later versions that are accepted, or may be.
    fn rivals(&self, position: usize) -> impl Iterator<Item = &'a Version> {
        let versions = self.line.selectable().iter().enumerate().skip(position + 1);
        let is_there =
            |version: &'a Version| self.has_come(&self.candidates(&version.acceptance)) != Some(false);
        let has_begun = move |version: &Version| {
            let own = self
                .line
                .selectable()
                .iter()
                .enumerate()
                .filter(|(_, other)| std::sync::Arc::ptr_eq(&other.act, &version.act));
            own.into_iter()
                .any(|(position, other)| !self.line.premature.contains(&position) && is_there(other))
        };
        versions.map(|(_, version)| &**version).filter(move |version| is_there(version) && has_begun(version))
    }

    fn why_selected(&self, position: usize, accepted: &str) -> String {
        let fuel = self.fuel.map_or_else(String::new, |fuel| format!(" for {fuel}"));
        let act = &self.line.versions[position].act;
        let mut words = match self
            .rivals(position)
            .find(|rival| self.is_covered_by(rival) && rival.act.repeal_by(self.date).is_none())
        {
            Some(rival) => format!(
                "it keeps the case on {}, as {}; it is {accepted}",
                self.date,
                self.compulsion(rival).1
            ),
            None => format!("the newest version{fuel} on {}, {accepted}", self.date),
        };
        if let Some(succession) = act.succeeds.as_ref().filter(|_| position >= self.line.acts[0].1.end) {
            words += &format!("; {} succeeds {} ({})", act.name, succession.act, succession.cite);
        }
        words
    }

    /// The lines that make a version compulsory for the case, and the same in words.
    fn compulsion(&self, version: &'a Version) -> (Candidates<'a>, String) {
        let (candidates, purpose) = (self.candidates(&version.compulsory), self.for_purpose());
        let words = if candidates.lines.is_empty() {
            format!(
                "{} is accepted ({}), but nothing makes it compulsory{purpose}",
                version.name,
                version.accepted.citation()
            )
        } else {
            format!("{} is compulsory{purpose} {}", version.name, candidates.describe())
        };
        (candidates, words)
    }

    /// What the later versions make of one, if there are any.
    fn against_later(&self, position: usize) -> Option<(Status, String)> {
        let mut found: Option<(Status, String)> = None;
        for rival in self.rivals(position) {
            let (candidates, words) = self.compulsion(rival);
            let acceptance = self.candidates(&rival.acceptance);
            let is_undecided = found.as_ref().is_none_or(|(status, _)| *status == Status::Permitted);
            match (self.has_come(&candidates), self.has_come(&acceptance)) {
                (Some(true), Some(_)) => return Some((Status::Superseded, words)),
                (Some(true), None) if is_undecided => {
                    found = Some(acceptance.open_question(&format!(
                        "{} is accepted {}",
                        rival.name,
                        acceptance.describe()
                    )));
                }
                (None, _) if is_undecided => found = Some(candidates.open_question(&words)),
                (Some(false), _) if found.is_none() && self.is_covered_by(rival) => {
                    found = Some((Status::Permitted, format!("in transition: {words}")));
                }
                _ => {}
            }
        }
        found
    }
}
