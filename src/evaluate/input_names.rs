//! Sorts the names of a case's inputs: the program's own, those of other versions or fuels, and unknown ones.

use std::sync::Arc;

use indexmap::IndexSet;

use super::binding::Given;
use super::request::Request;
use super::run::Inputs;
use crate::amend::Version;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::words::{quoted, suggest};
use crate::compile::program::{Program, ROOT};

impl Request<'_> {
    /// The names of the procedure's inputs, under all versions and for all fuels.
    pub fn known_inputs(&self) -> IndexSet<String> {
        let pinned = Vec::from_iter(self.pinned.map(|version| version.name.as_str()));
        let programs = self.book.all_programs(self.line, self.procedure, &pinned);
        programs
            .iter()
            .flat_map(|program| program.inputs(ROOT))
            .map(|(_, spec)| spec.name().to_owned())
            .collect()
    }

    /// Whether it is one of those. Programs are only compiled until one has it.
    fn knows_input(&self, name: &str) -> bool {
        let is_pinned = |version: &Version| self.pinned.is_some_and(|pinned| pinned.name == version.name);
        let versions =
            self.line.versions.iter().filter(|version| version.is_selectable() || is_pinned(version));
        let editions = versions.flat_map(|version| version.editions());
        let mut likely =
            editions.filter(|edition| edition.period.provisions.keys().any(|key| key.name() == name));
        let has_it = |program: Arc<Program>| program.inputs(ROOT).iter().any(|(_, spec)| spec.name() == name);
        likely.any(|edition| self.book.programs(edition, self.procedure).flatten().any(has_it))
    }

    pub fn unknown_input(&self, name: &str) -> Diagnostic {
        unknown_input(self.procedure, name, self.known_inputs())
    }

    /// The inputs that are given and that only another version or fuel uses, and a fault for each that none does.
    pub fn foreign_inputs<'i>(&self, program: &Program, inputs: &'i Inputs) -> (Vec<&'i str>, Diagnostics) {
        let own = program.inputs(ROOT);
        let foreign: Vec<_> =
            inputs.iter().filter(|(name, _)| !own.iter().any(|(_, spec)| spec.name() == *name)).collect();
        let (unused, unknown): (Vec<_>, Vec<_>) =
            foreign.into_iter().partition(|(name, _)| self.knows_input(name));
        // A fact that only another version has is used all the same, if it can decide between them.
        let is_unused = |name: &str| self.circumstances.date.is_none() || !self.line.is_dated_by(name);
        let given = unused
            .into_iter()
            .filter(|(name, given)| Given::of(given).is_some() && is_unused(name))
            .map(|(name, _)| name.as_str());
        let faults =
            unknown.into_iter().take(limits::FAULTS_OF_A_KIND).map(|(name, _)| self.unknown_input(name));
        (given.collect(), faults.collect())
    }
}

#[cold]
pub fn unknown_input<S: AsRef<str>>(
    procedure: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> Diagnostic {
    Diagnostic::new(Code::UnknownInput, format!("`{procedure}` has no input {}", quoted(name)))
        .help(suggest(name, known))
        .field(name)
}
