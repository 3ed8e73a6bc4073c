//! Stage 4: a procedure under one version, in one period and for one fuel, becomes a typed program.
//!
//! The fuel is a constant of the program. So a unit may depend on the fuel and still be checked,
//! a procedure's inputs are exactly those that this fuel needs, and a fuel that some provision
//! forgets is found before any case is run.
//!
//! A provision is compiled once for each setting in which it can differ: the procedure itself, a
//! row of a table, a round of a sequential test, or a `with`. One that uses nothing of an inner
//! setting is shared with the outer one, and so is computed and shown once.

mod application;
mod bodies;
mod calls;
mod compiler;
mod dated;
mod departures;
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
pub mod reliance;
mod resolve;
mod restated;
mod rulebook;
pub mod tables;
pub mod types;
mod unit_check;

use std::sync::Arc;

use self::compiler::Compiler;
use self::program::Program;
use crate::amend::term::Term;
use crate::amend::wording::{Entry, Provisions, Wording};
use crate::amend::{Edition, Law};
use crate::base::date::Date;
use crate::base::diagnostic::{Diagnostics, Place, Source};
use crate::base::stack;

pub use rulebook::Rulebook;

/// What a program is compiled from.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub law: &'a Law,
    pub edition: Edition<'a>,
    /// The edition's provisions, or a variation on them.
    pub provisions: &'a Provisions,
    pub procedure: &'a str,
    pub fuel: Option<&'a str>,
    /// A provision in which `date` is another day than the case's, to see what that alone does.
    pub other_day: Option<(&'a str, Date)>,
}

impl<'a> Basis<'a> {
    pub fn compile(self) -> Result<Program, Diagnostics> {
        stack::with_room(|| Compiler::new(Some(self), &self.law.units).procedure())
    }

    /// The provision that a name means in this procedure, with its rank.
    fn entry(&self, name: &str) -> Option<(usize, &'a Entry)> {
        let own = self.provisions.get_full([self.procedure, "/", name].concat().as_str());
        own.or_else(|| self.provisions.get_full(name)).map(|(rank, _, entry)| (rank, &**entry))
    }

    fn wording(&self, name: &str) -> Option<&'a Arc<Wording>> {
        self.entry(name).filter(|(_, entry)| !entry.malformed)?.1.wording(self.fuel)
    }
}

/// Compiles a formula that stands alone and uses no provision. Its value is the only result.
pub fn lone_formula(text: &str) -> Result<Program, Diagnostics> {
    let term = Term::new(text, Place::bytes(&Source::new("formula", text.to_owned()), 0..text.len()));
    stack::with_room(|| Compiler::new(None, &Arc::default()).lone_formula(&term))
}
