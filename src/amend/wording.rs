//! The wording of a provision: what one act made it say, for one or all fuels.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use serde_json::Value;

use super::content::{Branch, Content, Procedure};
use super::shared_entry::SharedEntry;
use super::term::Term;
use crate::base::date::Days;
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::names::{Key, VersionName};
use crate::read::formula::Mention;
use crate::schema::Text;
use crate::schema::provision::{FormLine, Input, InputType, Standing, Table};

/// The provisions in effect under a version.
pub type Provisions = IndexMap<Key, SharedEntry, foldhash::fast::RandomState>;

#[derive(Debug)]
pub struct Wording {
    pub key: Key,
    /// The version that gave it this wording, and its clause that did.
    pub version: VersionName,
    pub amended_by: Option<String>,
    pub standing: Standing,
    /// The days that its own version gives it. A later one may cut them short.
    pub days: Days,
    pub title: String,
    pub cite: String,
    pub note: Option<String>,
    pub interpretation: Option<String>,
    pub unit: Option<String>,
    pub hides_units: bool,
    pub fuels: Option<Vec<String>>,
    pub when: Option<Term>,
    /// Each with its unit.
    pub parameters: IndexMap<String, Text>,
    pub content: Content,
    /// The provision as it is written. It is only hashed, quoted and copied: stored traces hold its digest.
    pub tree: Value,
    pub digest: OnceLock<String>,
    pub place: Place,
    pub is_column: bool,
    /// A finding for each key of its file that has no effect.
    pub ignored: Diagnostics,
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// The wording for fuels that have none of their own.
    pub general: Option<Arc<Wording>>,
    pub by_fuel: IndexMap<String, Arc<Wording>>,
    /// The fuels for which it arises, if not all.
    pub fuels: Option<Vec<String>>,
    /// Where it was last changed.
    pub place: Option<Place>,
    /// It has a fault that is reported already.
    pub malformed: bool,
}

impl Entry {
    /// One that has no wording and no fuel arises for none, even in an act that knows no fuels.
    pub fn arises_for(&self, fuel: Option<&str>) -> bool {
        let is_nowhere = self.fuels.as_ref().is_some_and(Vec::is_empty) && self.wordings().next().is_none();
        !is_nowhere
            && fuel
                .zip(self.fuels.as_ref())
                .is_none_or(|(fuel, fuels)| fuels.iter().any(|known| known == fuel))
    }

    pub fn wording(&self, fuel: Option<&str>) -> Option<&Arc<Wording>> {
        let own = fuel.and_then(|fuel| self.by_fuel.get(fuel));
        own.or(self.general.as_ref()).filter(|_| self.arises_for(fuel))
    }

    /// Each of its wordings, once.
    pub fn wordings(&self) -> impl Iterator<Item = &Arc<Wording>> {
        let is_first = |index: usize, wording: &Arc<Wording>| {
            !self.by_fuel.values().take(index).any(|earlier| Arc::ptr_eq(earlier, wording))
        };
        let own = self.by_fuel.values().enumerate().filter(move |(index, wording)| is_first(*index, wording));
        self.general.iter().chain(own.map(|(_, wording)| wording))
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let address = |wording: Option<&Arc<Wording>>| wording.map(Arc::as_ptr);
        let is_shared =
            |(fuel, own): (&String, &Arc<Wording>)| address(other.by_fuel.get(fuel)) == address(Some(own));
        address(self.general.as_ref()) == address(other.general.as_ref())
            && self.fuels == other.fuels
            && self.by_fuel.len() == other.by_fuel.len()
            && self.by_fuel.iter().all(is_shared)
    }

    pub fn only(wording: &Arc<Wording>) -> Self {
        Self {
            general: Some(Arc::clone(wording)),
            fuels: wording.fuels.clone(),
            place: Some(wording.place.clone()),
            ..Self::default()
        }
    }
}

impl Wording {
    /// The name that formulas and cases use.
    pub fn name(&self) -> &str {
        self.key.name()
    }

    /// `93/116, Annex I, 7.2`.
    pub fn citation(&self) -> String {
        format!("{}, {}", self.version, self.cite)
    }

    /// The place of the key that says what it is.
    pub fn body_place(&self) -> Place {
        self.place.child(self.content.key())
    }

    /// Its condition, and the formulas of its body.
    pub fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.when.iter().chain(self.content.formulas())
    }

    /// The same, and those inside its messages.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.formulas().chain(self.content.messages().into_iter().flat_map(|message| message.terms()))
    }

    /// The plain names that it mentions or calls.
    pub fn mentioned(&self) -> BTreeSet<&str> {
        let lines = self.form().into_iter().flatten();
        let mut names: BTreeSet<&str> = lines.filter_map(|line| line.part.as_deref()).collect();
        if let Content::Application(application) = &self.content {
            names.insert(&application.procedure);
        }
        for mention in self.terms().flat_map(Term::mentions) {
            if let Mention::Name(name) | Mention::Call(name) = mention {
                names.extend(name.split('.'));
            }
        }
        names.retain(|name| !self.parameters.contains_key(*name));
        names
    }

    /// Whether it is a single input that a case may leave out, as a fact must be.
    pub fn can_be_fact(&self) -> bool {
        let is_simple = |input: &Input| {
            !matches!(input.kind, InputType::List | InputType::Table)
                && (input.optional || input.default.is_some())
        };
        self.when.is_none() && self.input().is_some_and(is_simple)
    }

    pub fn input(&self) -> Option<&Input> {
        if let Content::Input { spec, .. } = &self.content { Some(spec) } else { None }
    }

    /// Its own columns, if it is a table input.
    pub fn columns(&self) -> &[Arc<Self>] {
        if let Content::Input { columns, .. } = &self.content { columns } else { &[] }
    }

    pub fn branches(&self) -> &[Branch] {
        if let Content::Cases(branches) = &self.content { branches } else { &[] }
    }

    pub fn table(&self) -> Option<&Table> {
        if let Content::Table { spec, .. } = &self.content { Some(spec) } else { None }
    }

    pub fn procedure(&self) -> Option<&Procedure> {
        if let Content::Procedure(procedure) = &self.content { Some(procedure) } else { None }
    }

    pub fn is_encoded_procedure(&self) -> bool {
        self.procedure().is_some_and(|procedure| procedure.not_encoded.is_none())
    }

    pub fn form(&self) -> Option<&[FormLine]> {
        if let Content::Form(lines) = &self.content { Some(lines) } else { None }
    }
}
