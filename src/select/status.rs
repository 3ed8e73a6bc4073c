//! Each version's status on a day, with its cited reason.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::amend::{Act, Compulsion, FactTest, Version};
use crate::base::date::Date;
use crate::base::value::Value;
use crate::base::words::series;
use crate::schema::version::Purpose;

/// The first that fits: the act is `repealed`; the version is `not_yet` accepted; the fuel is not
/// covered; it is `selected`; it is `superseded` by a compulsory one; that `depends` on a fact not
/// given; or it is still `permitted`.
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

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub date: Date,
    pub fuel: Option<&'a str>,
    pub purpose: Purpose,
    /// The facts that are known.
    pub facts: &'a [(&'a str, Value)],
}

/// The lines of a version's table that may govern a case, and the facts that would decide which.
struct Candidates<'v> {
    lines: Vec<&'v Compulsion>,
    /// Whether the last of them governs if no earlier one does.
    exhaustive: bool,
    unknown: Vec<&'v str>,
}

impl Compulsion {
    /// `max_mass above 2500`, or nothing.
    fn condition(&self) -> String {
        let tests = self.when.iter().map(|(fact, test)| match test {
            FactTest::Is(value) if value == "true" => fact.clone(),
            FactTest::Is(value) => format!("{fact} {value}"),
            FactTest::Within(band) => format!("{fact} {band}"),
        });
        series(tests, "and")
    }

    pub fn describe(&self) -> String {
        let from = self.from.map_or_else(|| "at no time".to_owned(), |from| format!("from {from}"));
        let condition =
            if self.when.is_empty() { String::new() } else { format!(" with {}", self.condition()) };
        let fuels = if self.fuels.is_empty() {
            String::new()
        } else {
            format!(" for {}", series(&self.fuels, "and"))
        };
        format!("{from}{fuels}{condition} ({})", self.cite)
    }
}

impl Question<'_> {
    fn candidates<'v>(&self, version: &'v Version) -> Candidates<'v> {
        let mut found = Candidates { lines: Vec::new(), exhaustive: false, unknown: Vec::new() };
        for line in &version.compulsory {
            let fuel_fits =
                line.fuels.is_empty() || line.fuels.iter().any(|fuel| Some(fuel.as_str()) == self.fuel);
            let outcome = |fact: &str, test: &FactTest| {
                let (_, value) = self.facts.iter().find(|(name, _)| *name == fact)?;
                Some(match test {
                    FactTest::Is(wanted) => value.to_string() == *wanted,
                    FactTest::Within(band) => value.number().is_some_and(|number| band.contains(number)),
                })
            };
            let fails = line.when.iter().any(|(fact, test)| outcome(fact, test) == Some(false));
            if !fuel_fits || fails || line.purpose.is_some_and(|purpose| purpose != self.purpose) {
                continue;
            }
            let known = found.unknown.len();
            found.unknown.extend(
                line.when
                    .iter()
                    .filter(|(fact, test)| outcome(fact, test).is_none())
                    .map(|(fact, _)| fact.as_str()),
            );
            found.lines.push(line);
            if found.unknown.len() == known {
                found.exhaustive = true;
                break;
            }
        }
        found.unknown.dedup();
        found
    }

    /// Whether a version is compulsory by now. None if that turns on an unknown fact.
    fn is_compulsory(&self, candidates: &Candidates<'_>) -> Option<bool> {
        let due =
            candidates.lines.iter().filter(|line| line.from.is_some_and(|from| from <= self.date)).count();
        if due == 0 {
            Some(false)
        } else {
            (candidates.exhaustive && due == candidates.lines.len()).then_some(true)
        }
    }

    pub fn standpoints(&self, act: &Act) -> Vec<Standpoint> {
        (0..act.versions.len()).map(|position| self.standpoint(act, position)).collect()
    }

    pub fn standpoint(&self, act: &Act, position: usize) -> Standpoint {
        let version = &act.versions[position];
        let accepted = format!("accepted from {} ({})", version.accepted.date, version.accepted.citation());
        let (status, reason) = if let Some(repeal) = act.repeal_by(self.date) {
            (
                Status::Repealed,
                format!("{} is repealed from {} ({})", act.name, repeal.date, repeal.citation()),
            )
        } else if self.date < version.accepted.date {
            (Status::NotYet, accepted)
        } else if !version.covers(self.fuel) {
            (
                Status::FuelNotCovered,
                format!("it covers only {} ({})", series(&version.fuels, "and"), version.fuels_cite),
            )
        } else if act.selected(self.date, self.fuel) == Some(position) {
            let fuel = self.fuel.map(|fuel| format!(" for {fuel}")).unwrap_or_default();
            (Status::Selected, format!("the newest version{fuel} on {}, {accepted}", self.date))
        } else {
            self.against_later(&act.versions[position + 1..])
        };
        Standpoint { version: version.name.to_string(), status, reason }
    }

    fn against_later(&self, later: &[std::sync::Arc<Version>]) -> (Status, String) {
        let rivals =
            later.iter().filter(|version| version.accepted.date <= self.date && version.covers(self.fuel));
        let rivals: Vec<_> = rivals.map(|version| (version, self.candidates(version))).collect();
        let purpose = self.purpose.name();
        let tell = |wanted: Option<bool>| {
            let (version, candidates) =
                rivals.iter().find(|(_, candidates)| self.is_compulsory(candidates) == wanted)?;
            let lines: Vec<String> = candidates.lines.iter().map(|line| line.describe()).collect();
            let words = match &lines[..] {
                [] => format!(
                    "{} is accepted ({}), but nothing makes it compulsory for {purpose}",
                    version.name,
                    version.accepted.citation()
                ),
                _ => format!("{} is compulsory for {purpose} {}", version.name, lines.join(", otherwise ")),
            };
            Some((words, series(&candidates.unknown, "and")))
        };
        if let Some((words, _)) = tell(Some(true)) {
            (Status::Superseded, words)
        } else if let Some((words, unknown)) = tell(None) {
            (Status::Depends, format!("it turns on {unknown}, which is not given: {words}"))
        } else {
            (Status::Permitted, format!("in transition: {}", tell(Some(false)).unwrap_or_default().0))
        }
    }
}
