//! Compiles all of the law, to find every fault before any case is run.

use std::collections::HashSet;

use super::Rulebook;
use super::compiler::{Compiler, PROCEDURE};
use super::references::{ROUND_NAMES, ROW_NUMBER};
use super::{calls, functions};
use crate::amend::content::Content;
use crate::amend::{Act, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::Key;
use crate::base::stack;
use crate::base::words::suggest;

impl Rulebook {
    pub fn faults(&self) -> Diagnostics {
        stack::with_room(|| {
            self.law.versions().flat_map(|(act, version)| self.faults_of(act, version)).collect()
        })
    }

    fn faults_of(&self, act: &Act, version: &Version) -> Diagnostics {
        let (mut faults, mut used) = (Vec::new(), HashSet::new());
        for outcome in version.procedures().flat_map(|(procedure, _)| self.programs(act, version, procedure))
        {
            match outcome {
                Ok(program) => used.extend(program.wordings().map(|wording| wording.key.clone())),
                Err(own) => faults.extend(own),
            }
        }
        let (procedures, local_names) = (act.procedures(), local_names(version));
        for (key, entry) in version.provisions.iter().filter(|(_, entry)| !entry.malformed) {
            if let Some(owner) = key.procedure().filter(|owner| !procedures.contains(owner)) {
                let fault = Diagnostic::new(Code::UnknownName, format!("there is no procedure `{owner}`"));
                faults.push(fault.help(suggest(owner, &procedures)).at(entry.place.as_ref().map(Place::key)));
            }
            if !used.contains(key) {
                faults.extend(self.probe(act, version, key, &local_names));
            }
            for wording in entry.wordings().filter(|wording| wording.version == version.name) {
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
    fn probe(&self, act: &Act, version: &Version, key: &Key, local_names: &HashSet<&str>) -> Diagnostics {
        let mut faults = Vec::new();
        for fuel in version.fuel_cases() {
            let basis = self.basis(act, version, key.procedure().unwrap_or(""), fuel);
            let Some(wording) = basis.wording(key.name()) else { continue };
            if matches!(wording.content, Content::Procedure(_) | Content::Form(_))
                || !wording.parameters.is_empty()
            {
                continue;
            }
            let mut compiler = Compiler::new(Some(basis), basis.units);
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
fn local_names(version: &Version) -> HashSet<&str> {
    let wordings = version.provisions.values().flat_map(|entry| entry.wordings());
    let columns = wordings.flat_map(|table| table.columns()).map(|column| column.name());
    let of_procedures = version.provisions.keys().filter(|key| key.procedure().is_some()).map(Key::name);
    columns.chain(of_procedures).chain(ROUND_NAMES).chain([ROW_NUMBER]).collect()
}
