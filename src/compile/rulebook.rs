//! The law with its programs, each compiled when it is first needed.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};
use std::time::Duration;

use super::Basis;
use super::program::Program;
use crate::amend::{DateLine, Edition, Law, Line, Version, View};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::base::names::VersionName;
use crate::base::words::{quoted, suggest};

/// A version, the first day of a period, a procedure and a fuel.
type ProgramKey = (VersionName, Date, String, Option<String>);

pub struct Rulebook {
    pub law: Law,
    /// How long one case may take.
    pub time_limit: Option<Duration>,
    programs: RwLock<HashMap<ProgramKey, Arc<Program>>>,
    /// For each day on which something was published, in their order: the rules as they were known before it.
    earlier: Vec<(Date, OnceLock<Rulebook>)>,
}

impl Rulebook {
    pub fn new(law: Law, time_limit: Option<Duration>) -> Self {
        let mut days: Vec<Date> = law.publications().filter_map(|(_, publication)| publication.day).collect();
        days.sort_unstable();
        days.dedup();
        let earlier = days.into_iter().map(|day| (day, OnceLock::new())).collect();
        Self { law, time_limit, programs: RwLock::default(), earlier }
    }

    /// The same files in another view.
    ///
    /// A view that leaves something out may not be whole, as when a version changes what an unpublished one
    /// added. The files were checked in full, so that is no fault of theirs: a case that meets the gap is refused.
    pub fn seen(&self, view: View) -> Self {
        Self::new(self.law.seen(view).0, self.time_limit)
    }

    /// The rules as if a proposal were law. The versions after it must still be sound then.
    pub fn adopting(&self, typed: &str) -> Result<Self, Diagnostics> {
        let names = || self.law.proposals().map(|proposal| &proposal.name);
        let Some(proposal) = self.law.version(typed).ok().filter(|version| !version.is_selectable()) else {
            let help = if names().next().is_some() {
                suggest(typed, names())
            } else {
                "these rules have none".to_owned()
            };
            return Err(Diagnostic::new(
                Code::UnknownVersion,
                format!("there is no proposal {}", quoted(typed)),
            )
            .help(help)
            .into());
        };
        let mut view = self.law.view.clone();
        view.adopted.push(proposal.name.clone());
        let (law, mut problems) = self.law.seen(view);
        let book = Self::new(law, self.time_limit);
        problems.extend(widened(proposal, book.law.version(&proposal.name)?));
        problems.extend(book.faults());
        let problems =
            problems.into_iter().map(|fault| fault.prefixed(&format!("with {} adopted", proposal.name)));
        let problems = without_repeats(problems.collect());
        if problems.is_empty() { Ok(book) } else { Err(problems) }
    }

    /// The rules without what was published after a day.
    pub fn as_known_on(&self, day: Option<Date>) -> &Self {
        match self.earlier.iter().find(|(published, _)| day.is_some_and(|day| day < *published)) {
            Some((published, book)) => book.get_or_init(|| {
                self.seen(View { known_on: published.yesterday().ok(), ..self.law.view.clone() })
            }),
            None => self,
        }
    }

    pub fn basis<'a>(&'a self, edition: Edition<'a>, procedure: &'a str, fuel: Option<&'a str>) -> Basis<'a> {
        // A successor may know fuels, and the act before it none.
        let fuel = fuel.filter(|_| !edition.version.known_fuels.is_empty());
        Basis {
            law: &self.law,
            edition,
            provisions: &edition.period.provisions,
            procedure,
            fuel,
            other_day: None,
        }
    }

    pub fn program(
        &self,
        edition: Edition<'_>,
        procedure: &str,
        fuel: Option<&str>,
    ) -> Result<Arc<Program>, Diagnostics> {
        let key = (
            edition.version.name.clone(),
            edition.period.days.from,
            procedure.to_owned(),
            fuel.map(str::to_owned),
        );
        if let Some(program) = self.programs.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(Arc::clone(program));
        }
        let program = Arc::new(self.basis(edition, procedure, fuel).compile()?);
        self.programs.write().unwrap_or_else(PoisonError::into_inner).insert(key, Arc::clone(&program));
        Ok(program)
    }

    /// A procedure's programs in one edition: one for each fuel that it is for.
    pub fn programs<'a>(
        &'a self,
        edition: Edition<'a>,
        procedure: &'a str,
    ) -> impl Iterator<Item = Result<Arc<Program>, Diagnostics>> {
        let is_encoded = move |fuel: &Option<&str>| {
            edition.wording(procedure, *fuel).is_some_and(|wording| wording.is_encoded_procedure())
        };
        let fuels = edition.version.fuel_cases().into_iter().filter(is_encoded);
        fuels.map(move |fuel| self.program(edition, procedure, fuel))
    }

    /// Those that are sound, in every edition of a version.
    pub fn programs_of(&self, version: &Version, procedure: &str) -> Vec<Arc<Program>> {
        version.editions().flat_map(|edition| self.programs(edition, procedure)).flatten().collect()
    }

    /// The same under every version that a date can select, and under the proposals of these names.
    pub fn all_programs(&self, line: &Line, procedure: &str, proposals: &[&str]) -> Vec<Arc<Program>> {
        let counts =
            |version: &&Arc<Version>| version.is_selectable() || proposals.contains(&version.name.as_str());
        line.versions.iter().filter(counts).flat_map(|version| self.programs_of(version, procedure)).collect()
    }
}

/// A proposal that is adopted after later versions than the one that it amends carries their changes
/// to all its cases. That is a fault if one of them is not for all cases by then.
fn widened(proposal: &Version, adopted: &Version) -> Option<Diagnostic> {
    let amended = proposal.amended()?;
    let mut between = adopted.ancestry().skip(1).take_while(|version| version.name != amended.name);
    let is_due =
        |line: &DateLine| !line.on_request && line.from.is_some_and(|from| from <= proposal.accepted.date);
    let narrower = between.find(|version| {
        !(version.acceptance.iter().any(DateLine::is_general)
            && version.acceptance.iter().all(is_due)
            && proposal.fuels.iter().all(|fuel| version.covers(Some(fuel)) || !amended.covers(Some(fuel))))
    })?;
    let message = format!(
        "it would follow {0}, and bring the changes of {0} to cases that {0} is not for",
        narrower.name
    );
    let help =
        format!("let it amend {}, with the same lines under `accepted` if it is to keep them", narrower.name);
    Some(Diagnostic::new(Code::ForkedVersion, message).help(help).at(proposal.place.clone()))
}
