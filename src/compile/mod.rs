//! Stage 4: a procedure under one version, for one fuel, becomes a typed program.
//!
//! The fuel is a constant of the program. So a unit may depend on the fuel and still be checked,
//! a procedure's inputs are exactly those that this fuel needs, and a fuel that some provision
//! forgets is found before any case is run.
//!
//! A provision is compiled once for each setting in which it can differ: the procedure itself, a
//! row of a table, a round of a sequential test, or a `with`. One that uses nothing of an inner
//! setting is shared with the outer one, and so is computed and shown once.

mod bodies;
mod expression;
pub mod formula;
pub mod functions;
pub mod input;
pub mod program;
mod references;
mod resolve;
mod tables;
pub mod types;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, PoisonError, RwLock};

use self::program::Program;
use self::resolve::Compiler;
use crate::amend::wording::Provisions;
use crate::amend::{Act, Law, Version};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source};
use crate::base::units::Units;
use crate::base::words::suggest;

#[cfg(test)]
pub use references::formulas;
pub use references::mentioned;

/// What a program is compiled from.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub units: &'a Arc<Units>,
    pub act: &'a Act,
    pub version: &'a Version,
    /// The version's provisions, or a variation on them.
    pub provisions: &'a Provisions,
    pub procedure: &'a str,
    pub fuel: Option<&'a str>,
}

impl Basis<'_> {
    pub fn compile(self) -> Result<Program, Diagnostics> {
        Compiler::new(Some(self), self.units).procedure()
    }
}

/// Compiles a formula that stands alone and uses no provision. Its value is the only result.
pub fn lone_formula(text: &str) -> Result<Program, Diagnostics> {
    let place = Place::bytes(&Source::new("formula", text), 0..text.len());
    Compiler::new(None, &Arc::default()).lone_formula(text, &place)
}

type Key = (String, String, Option<String>);

/// The law, with each program compiled once, when it is first needed.
#[derive(Default)]
pub struct Rulebook {
    pub law: Law,
    /// How long one case may take.
    pub time_limit: Option<std::time::Duration>,
    programs: RwLock<HashMap<Key, Arc<Program>>>,
}

impl Rulebook {
    pub fn new(law: Law) -> Self {
        Self { law, ..Self::default() }
    }

    pub fn basis<'a>(
        &'a self,
        act: &'a Act,
        version: &'a Version,
        procedure: &'a str,
        fuel: Option<&'a str>,
    ) -> Basis<'a> {
        Basis { units: &self.law.units, act, version, provisions: &version.provisions, procedure, fuel }
    }

    pub fn program(
        &self,
        act: &Act,
        version: &Version,
        procedure: &str,
        fuel: Option<&str>,
    ) -> Result<Arc<Program>, Diagnostics> {
        let key = (version.name.clone(), procedure.to_owned(), fuel.map(str::to_owned));
        if let Some(program) = self.programs.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(Arc::clone(program));
        }
        let program = Arc::new(self.basis(act, version, procedure, fuel).compile()?);
        self.programs.write().unwrap_or_else(PoisonError::into_inner).insert(key, Arc::clone(&program));
        Ok(program)
    }

    /// A procedure's programs under one version: one for each fuel that it is for.
    pub fn programs(
        &self,
        act: &Act,
        version: &Version,
        procedure: &str,
    ) -> Vec<Result<Arc<Program>, Diagnostics>> {
        let is_encoded = |fuel: &Option<&str>| {
            let wording = version.wording(procedure, *fuel);
            wording
                .and_then(|wording| wording.spec.procedure.as_ref())
                .is_some_and(|spec| spec.not_encoded.is_none())
        };
        version
            .fuel_cases()
            .into_iter()
            .filter(is_encoded)
            .map(|fuel| self.program(act, version, procedure, fuel))
            .collect()
    }

    /// A procedure's programs under every version.
    pub fn all_programs(&self, act: &Act, procedure: &str) -> Vec<Arc<Program>> {
        act.versions.iter().flat_map(|version| self.programs(act, version, procedure)).flatten().collect()
    }

    /// The faults of a provision that no procedure uses yet. It may be meant for a row or a round,
    /// so the names that exist only there are not held against it.
    fn probe(&self, act: &Act, version: &Version, key: &str) -> Diagnostics {
        let (procedure, name) = key.split_once('/').unwrap_or(("", key));
        let all = || version.provisions.values().flat_map(|entry| entry.wordings());
        let inner: Vec<&str> = all()
            .flat_map(|table| &table.columns)
            .map(|column| column.name())
            .chain(references::ROUND_NAMES)
            .chain([references::ROW_NUMBER])
            .collect();
        let mut faults = Vec::new();
        for fuel in version.fuel_cases() {
            let basis = self.basis(act, version, procedure, fuel);
            let Some(wording) =
                basis.wording(name).filter(|wording| !["procedure", "form"].contains(&wording.body()))
            else {
                continue;
            };
            let mut compiler = Compiler::new(Some(basis), basis.units);
            let reaches = compiler.dependencies.of(&basis, name, &mut compiler.problems);
            let is_local = |name: &String| {
                basis.entry(name).is_none()
                    && version
                        .provisions
                        .keys()
                        .any(|key| key.split_once('/').is_some_and(|(_, own)| own == name))
            };
            if reaches.is_some_and(|names| {
                !names.iter().any(|name| {
                    is_local(name) || (inner.contains(&name.as_str()) && basis.entry(name).is_none())
                })
            }) {
                compiler.resolve(name, resolve::PROCEDURE, &wording.place);
            }
            faults.extend(compiler.problems.into_iter().filter(|fault| fault.code != Code::FuelNotHandled));
        }
        faults
    }

    /// Compiles everything, and gives every fault.
    pub fn faults(&self) -> Diagnostics {
        let mut faults = Vec::new();
        for (act, version) in self.law.versions() {
            let outcomes =
                version.procedures().flat_map(|(procedure, _)| self.programs(act, version, procedure));
            let (programs, failed): (Vec<_>, Vec<_>) = outcomes.partition(Result::is_ok);
            faults.extend(failed.into_iter().filter_map(Result::err).flatten());
            let used: HashSet<&str> = programs
                .iter()
                .flatten()
                .flat_map(|program| program.wordings())
                .map(|wording| wording.key.as_str())
                .collect();
            for (key, entry) in version.provisions.iter().filter(|(_, entry)| !entry.malformed) {
                if let Some((owner, _)) =
                    key.split_once('/').filter(|(owner, _)| !act.procedures().contains(owner))
                {
                    let fault =
                        Diagnostic::new(Code::UnknownName, format!("there is no procedure `{owner}`"));
                    faults.push(
                        fault.help(suggest(owner, act.procedures())).at(entry.place.as_ref().map(Place::key)),
                    );
                }
                if !used.contains(key.as_str()) {
                    faults.extend(self.probe(act, version, key));
                }
                let own = entry.wordings().filter(|wording| wording.version == version.name);
                faults.extend(own.flat_map(|wording| references::malformed_formulas(wording)));
            }
        }
        faults
    }
}
