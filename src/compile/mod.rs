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
mod calls;
mod compiler;
pub mod expr;
mod expression;
mod faults;
mod figures;
pub mod functions;
pub mod input;
mod members;
mod operand;
mod origins;
mod procedure;
pub mod program;
mod quantity;
mod references;
mod resolve;
mod restated;
pub mod tables;
pub mod types;
mod unit_check;

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock};

use self::compiler::Compiler;
use self::program::Program;
use crate::amend::term::Term;
use crate::amend::wording::{Entry, Provisions, Wording};
use crate::amend::{Act, Law, Version};
use crate::base::diagnostic::{Diagnostics, Place, Source};
use crate::base::names::VersionName;
use crate::base::stack;
use crate::base::units::Units;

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

impl<'a> Basis<'a> {
    pub fn compile(self) -> Result<Program, Diagnostics> {
        stack::with_room(|| Compiler::new(Some(self), self.units).procedure())
    }

    /// The provision that a name means in this procedure, with its rank.
    fn entry(&self, name: &str) -> Option<(usize, &'a Entry)> {
        let own = self.provisions.get_full(format!("{}/{name}", self.procedure).as_str());
        own.or_else(|| self.provisions.get_full(name)).map(|(rank, _, entry)| (rank, entry))
    }

    fn wording(&self, name: &str) -> Option<&'a Arc<Wording>> {
        self.entry(name).filter(|(_, entry)| !entry.malformed)?.1.wording(self.fuel)
    }
}

/// Compiles a formula that stands alone and uses no provision. Its value is the only result.
pub fn lone_formula(text: &str) -> Result<Program, Diagnostics> {
    let term = Term::new(text, Place::bytes(&Source::new("formula", text), 0..text.len()));
    stack::with_room(|| Compiler::new(None, &Arc::default()).lone_formula(&term))
}

/// A version, a procedure and a fuel.
type ProgramKey = (VersionName, String, Option<String>);

/// The law, with each program compiled once, when it is first needed.
#[derive(Default)]
pub struct Rulebook {
    pub law: Law,
    /// How long one case may take.
    pub time_limit: Option<std::time::Duration>,
    programs: RwLock<HashMap<ProgramKey, Arc<Program>>>,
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
            version.wording(procedure, *fuel).is_some_and(|wording| wording.is_encoded_procedure())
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
}
