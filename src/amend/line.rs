//! The versions that can answer for one procedure: those of its act, and of the acts that succeed it.

use std::ops::Range;
use std::sync::Arc;

use super::act::{Act, Fuels};
use super::application::DateLine;
use super::version::Version;
use super::wording::Wording;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::names::Purpose;
use crate::base::words::{folded, quoted, series, suggest};

/// A version is known by its position in its line.
#[derive(Debug)]
pub struct Line {
    /// From the oldest, each with the positions of its versions that a date can select.
    pub acts: Vec<(Arc<Act>, Range<usize>)>,
    /// Those from the oldest to the newest, and then the proposals.
    pub versions: Vec<Arc<Version>>,
    /// The versions of a successor that come before it has the procedure.
    pub premature: Vec<usize>,
    pub fuels: Fuels,
    /// The first is the default.
    pub purposes: Vec<Purpose>,
    with_purposes: Vec<Arc<Act>>,
    /// Each wording that a fact has in some version.
    pub facts: Vec<Arc<Wording>>,
    /// The names of the facts that can decide which version a date selects.
    pub deciding: Vec<String>,
}

impl Line {
    /// `all` are the versions of the whole law. With no procedure, the line is that of the acts as such.
    pub fn new(acts: &[&Arc<Act>], all: &[Arc<Version>], procedure: Option<&str>) -> Self {
        let of = |act: &Arc<Act>, is_selectable: bool| -> Vec<Arc<Version>> {
            let own = all.iter().filter(|version| Arc::ptr_eq(&version.act, act));
            own.filter(|version| version.is_selectable() == is_selectable).cloned().collect()
        };
        let (mut ranges, mut versions, mut premature) = (Vec::new(), Vec::new(), Vec::new());
        for act in acts {
            let start = versions.len();
            versions.extend(of(act, true));
            if let Some(name) = procedure.filter(|_| !ranges.is_empty()) {
                premature.extend(
                    (start..versions.len()).take_while(|at| !versions[*at].procedures().contains(name)),
                );
            }
            ranges.push((Arc::clone(act), start..versions.len()));
        }
        versions.extend(acts.iter().flat_map(|act| of(act, false)));

        let (mut fuels, mut facts) = (Fuels::new(), Vec::<Arc<Wording>>::new());
        for version in &versions {
            for (fuel, names) in &version.known_fuels {
                let known = fuels.entry(fuel.clone()).or_default();
                known.extend(names.iter().filter(|name| !known.contains(name)).cloned().collect::<Vec<_>>());
            }
            for fact in &version.facts {
                if !facts.iter().any(|known| Arc::ptr_eq(known, fact)) {
                    facts.push(Arc::clone(fact));
                }
            }
        }
        let mut line = Self {
            acts: ranges,
            versions,
            premature,
            fuels,
            purposes: Vec::new(),
            with_purposes: Vec::new(),
            facts,
            deciding: Vec::new(),
        };
        line.with_purposes = line.acts_with_purposes();
        for purpose in line.with_purposes.iter().flat_map(|act| &act.purposes) {
            if !line.purposes.contains(purpose) {
                line.purposes.push(*purpose);
            }
        }
        line.deciding = line.deciding_facts();
        line
    }

    /// The acts that have purposes: those that declare some, or use the usual two.
    fn acts_with_purposes(&self) -> Vec<Arc<Act>> {
        let acts = || self.acts.iter().map(|(act, _)| act);
        let any_declares = acts().any(|act| act.declares_purposes);
        let uses_them = |act: &Arc<Act>| {
            self.versions.iter().any(|version| Arc::ptr_eq(&version.act, act) && version.speaks_of_purposes())
        };
        acts().filter(|act| act.declares_purposes || !any_declares || uses_them(act)).cloned().collect()
    }

    fn deciding_facts(&self) -> Vec<String> {
        let selectable = self.selectable();
        let choices = |fact: &Wording| fact.input().map(|input| input.choices.clone());
        let facts = || selectable.iter().flat_map(|version| &version.facts);
        let has_other_choices = |fact: &&Arc<Wording>| {
            facts().any(|other| other.key == fact.key && choices(other) != choices(fact))
        };
        let mut names: Vec<String> =
            facts().filter(has_other_choices).map(|fact| fact.key.to_string()).collect();
        // In a plain line, the newest accepted version is selected whether or not it is compulsory.
        let withdraws = |pair: &[Arc<Version>]| pair[0].fuels.iter().any(|fuel| !pair[1].covers(Some(fuel)));
        let is_plain = names.is_empty()
            && self.acts.len() == 1
            && !selectable.windows(2).any(withdraws)
            && !selectable.iter().flat_map(|version| &version.acceptance).any(|line| line.on_request);
        for version in selectable {
            let compulsory: &[DateLine] = if is_plain { &[] } else { &version.compulsory };
            names.extend(
                version.acceptance.iter().chain(compulsory).flat_map(|line| line.written.keys().cloned()),
            );
        }
        // Those on which a notice turns must be read as well.
        let omissions = self.acts.iter().flat_map(|(act, _)| &act.amendments_not_encoded);
        names.extend(omissions.flat_map(|omission| &omission.when).map(|(fact, _)| fact.clone()));
        names.sort();
        names.dedup();
        names
    }

    /// The names of its acts, for a message.
    pub fn name(&self) -> String {
        series(self.acts.iter().map(|(act, _)| &act.name), "or")
    }

    /// The versions that a date can select.
    pub fn selectable(&self) -> &[Arc<Version>] {
        &self.versions[..self.acts.last().map_or(0, |(_, own)| own.end)]
    }

    pub fn position(&self, version: &str) -> Option<usize> {
        self.versions.iter().position(|known| *known.name == *version)
    }

    /// Whether a date can select the version of this name.
    pub fn is_law(&self, version: &str) -> bool {
        self.position(version).is_some_and(|position| position < self.selectable().len())
    }

    pub fn position_of(&self, version: &Version) -> usize {
        self.position(&version.name).expect("a version that a line gave is one of its own")
    }

    pub fn is_decided_by(&self, fact: &str) -> bool {
        self.deciding.iter().any(|name| name == fact)
    }

    /// Whether it can change some version's status, if not which is selected.
    pub fn is_dated_by(&self, fact: &str) -> bool {
        let mut lines = self.selectable().iter().flat_map(|version| &version.compulsory);
        self.is_decided_by(fact) || lines.any(|line| line.written.contains_key(fact))
    }

    pub fn by_calendar_year(&self) -> bool {
        self.acts.iter().any(|(act, _)| act.by_calendar_year)
    }

    /// Whether the date of some version turns on the purpose.
    pub fn has_dates_by_purpose(&self) -> bool {
        self.versions.iter().any(|version| version.has_dates_by_purpose())
    }

    pub fn purpose(&self, typed: Option<&str>) -> Result<Purpose, Diagnostic> {
        let Some(typed) = typed else { return Ok(self.purposes[0]) };
        self.purposes.iter().copied().find(|known| folded(known.name()) == folded(typed)).ok_or_else(|| {
            Diagnostic::new(Code::BadValue, format!("`purpose` cannot be {}", quoted(typed)))
                .help(suggest(typed, self.purposes.iter().map(Purpose::name)))
                .field("purpose")
        })
    }

    /// Refuses a purpose that only another act of the line has.
    #[inline]
    pub fn check_purpose(&self, act: &Arc<Act>, purpose: &Purpose) -> Result<(), Diagnostic> {
        if self.acts.len() == 1
            || act.purposes.contains(purpose)
            || !self.with_purposes.iter().any(|own| Arc::ptr_eq(own, act))
        {
            return Ok(());
        }
        Err(Diagnostic::new(
            Code::BadValue,
            format!("{} has no purpose {}", act.name, quoted(purpose.name())),
        )
        .help(format!("give `purpose`: {}", series(act.purposes.iter().map(Purpose::name), "or")))
        .field("purpose"))
    }

    pub fn fuel(&self, typed: &str) -> Result<&str, Diagnostic> {
        let wanted = folded(typed);
        let found = self.fuels.iter().find(|(_, names)| names.contains(&wanted));
        found.map(|(name, _)| name.as_str()).ok_or_else(|| {
            let known = series(self.fuels.keys(), "or");
            let help =
                if self.fuels.is_empty() { "leave the fuel out".to_owned() } else { format!("use {known}") };
            Diagnostic::new(Code::UnknownFuel, format!("{} knows no fuel {}", self.name(), quoted(typed)))
                .help(help)
        })
    }

    /// Whether every case must name a fuel.
    pub fn needs_fuel(&self) -> bool {
        !self.fuels.is_empty() && self.selectable().iter().all(|version| !version.known_fuels.is_empty())
    }

    /// Its fuels, after the case of none if that is allowed.
    pub fn fuel_cases(&self) -> Vec<Option<&str>> {
        let none = (!self.needs_fuel()).then_some(None);
        none.into_iter().chain(self.fuels.keys().map(|fuel| Some(fuel.as_str()))).collect()
    }
}

impl Version {
    pub fn has_dates_by_purpose(&self) -> bool {
        self.acceptance.iter().chain(&self.compulsory).any(|line| line.purpose.is_some())
    }

    pub fn speaks_of_purposes(&self) -> bool {
        self.has_dates_by_purpose()
            || self.own_wordings().any(|wording| wording.mentioned().contains("purpose"))
    }
}
