//! Compiles all of the law, to find every fault before any case is run.

use std::collections::HashSet;
use std::sync::Arc;

use super::Rulebook;
use super::compiler::{Compiler, PROCEDURE};
use super::references::{ROUND_NAMES, ROW_NUMBER};
use super::{calls, functions};
use crate::amend::content::Content;
use crate::amend::{DateLine, Edition, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::Key;
use crate::base::stack;
use crate::base::words::suggest;

impl Rulebook {
    pub fn faults(&self) -> Diagnostics {
        let editions = self.law.versions.iter().flat_map(|version| self.editions_in_use(version));
        stack::with_room(|| editions.flat_map(|edition| self.faults_of(edition)).collect())
    }

    /// A version's editions up to the day from which no date selects it any more. A later one need not be
    /// whole: the next version may well mend a provision that ends.
    pub fn editions_in_use<'v>(&self, version: &'v Version) -> impl Iterator<Item = Edition<'v>> + use<'v> {
        let takes_all = |next: &&Arc<Version>| {
            next.is_selectable()
                && next.amended().is_some_and(|amended| amended.name == version.name)
                && version.fuels.iter().all(|fuel| next.covers(Some(fuel)))
                && next.acceptance.iter().any(DateLine::is_general)
                && next.acceptance.iter().all(|line| line.from.is_some() && !line.on_request)
        };
        let next = self.law.versions.iter().find(takes_all);
        let taken_over = next.and_then(|next| next.acceptance.iter().filter_map(|line| line.from).max());
        let end = taken_over.into_iter().chain(version.act.days().end()).min();
        let first = version.accepted.date;
        version.editions().filter(move |edition| {
            edition.period.days.from <= first || end.is_none_or(|end| edition.period.days.from < end)
        })
    }

    fn faults_of(&self, edition: Edition<'_>) -> Diagnostics {
        let version = edition.version;
        let (mut faults, mut used) = (Vec::new(), HashSet::new());
        for outcome in edition.procedures().flat_map(|(procedure, _)| self.programs(edition, procedure)) {
            match outcome {
                Ok(program) => used.extend(program.wordings().map(|wording| wording.key.clone())),
                Err(own) => faults.extend(own),
            }
        }
        let (procedures, local_names) = (self.law.procedures_of(&version.act), local_names(edition));
        for (key, entry) in edition.period.provisions.iter().filter(|(_, entry)| !entry.malformed) {
            if let Some(owner) = key.procedure().filter(|owner| !procedures.contains(*owner)) {
                let fault = Diagnostic::new(Code::UnknownName, format!("there is no procedure `{owner}`"));
                faults.push(fault.help(suggest(owner, &procedures)).at(entry.place.as_ref().map(Place::key)));
            }
            if !used.contains(key) {
                faults.extend(self.probe(edition, key, &local_names));
            }
            for wording in entry.wordings().filter(|wording| version.is_named(&wording.version)) {
                faults.extend(wording.formulas().filter_map(|term| term.parts().err()));
                faults.extend(calls::parameter_faults(
                    wording,
                    &self.law.units,
                    functions::is_built_in(wording.name()),
                ));
            }
        }
        faults
    }

    /// The faults of a provision that no procedure uses yet. It may be meant for a row, a round or
    /// one procedure, so the names that exist only there are not held against it.
    fn probe(&self, edition: Edition<'_>, key: &Key, local_names: &HashSet<&str>) -> Diagnostics {
        let mut faults = Vec::new();
        for fuel in edition.version.fuel_cases() {
            let basis = self.basis(edition, key.procedure().unwrap_or(""), fuel);
            let Some(wording) = basis.wording(key.name()) else { continue };
            if matches!(wording.content, Content::Procedure(_) | Content::Form(_))
                || !wording.parameters.is_empty()
            {
                continue;
            }
            let mut compiler = Compiler::new(Some(basis), &self.law.units);
            let is_elsewhere = |name: &str| basis.entry(name).is_none() && local_names.contains(name);
            let uses = compiler.dependencies.of(&basis, key.name(), &mut compiler.problems);
            if uses.is_some_and(|uses| !uses.iter().any(|used| is_elsewhere(used.name()))) {
                compiler.resolve(key.name(), PROCEDURE, &wording.place);
            }
            faults.extend(compiler.problems.into_iter().filter(|fault| fault.code != Code::FuelNotHandled));
        }
        faults
    }
}

/// The names that exist only in a row, a round or one procedure.
fn local_names(edition: Edition<'_>) -> HashSet<&str> {
    let wordings = edition.period.provisions.values().flat_map(|entry| entry.wordings());
    let columns = wordings.flat_map(|table| table.columns()).map(|column| column.name());
    let of_procedures =
        edition.period.provisions.keys().filter(|key| key.procedure().is_some()).map(Key::name);
    columns.chain(of_procedures).chain(ROUND_NAMES).chain([ROW_NUMBER]).collect()
}
