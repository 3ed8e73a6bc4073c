//! A provision's entry, as the periods and versions that have it share it. That of a built-in
//! provision is only read when something first looks into it.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::act::Fuels;
use super::author::Author;
use super::wording::Entry;
use crate::base::date::Days;
use crate::base::diagnostic::Place;
use crate::base::names::VersionName;
use crate::read::built_in::Packed;
use crate::schema::provision::Standing;

#[derive(Clone, Debug)]
pub struct SharedEntry(Arc<State>);

#[derive(Debug)]
enum State {
    Read(Entry),
    Packed(&'static Packed, Arc<Origin>, OnceLock<Box<Entry>>),
}

/// The file that words a packed provision.
#[derive(Debug)]
pub struct Origin {
    version: VersionName,
    standing: Standing,
    fuels: Arc<Fuels>,
    place: Place,
}

impl Origin {
    pub fn new(author: &Author<'_>, fuels: &Arc<Fuels>, place: &Place) -> Arc<Self> {
        let (version, standing) = (author.version.clone(), author.standing);
        Arc::new(Self { version, standing, fuels: Arc::clone(fuels), place: place.clone() })
    }

    /// Its faults are not kept: the tests find them, when they check the same files as a user's.
    fn read(&self, packed: &Packed) -> Entry {
        let author = Author {
            version: self.version.clone(),
            standing: self.standing,
            fuels: &self.fuels,
            days: Days::ALL,
        };
        let place = self.place.child(packed.section).child(packed.name);
        author.entry(packed.name, &packed.tree(), &Value::Null, &place, &mut Vec::new())
    }
}

impl SharedEntry {
    /// The provision has no days of its own.
    pub fn packed(provision: &'static Packed, origin: &Arc<Origin>) -> Self {
        Self(Arc::new(State::Packed(provision, Arc::clone(origin), OnceLock::new())))
    }

    pub fn is_procedure(&self) -> bool {
        match &*self.0 {
            State::Packed(packed, ..) => packed.is_procedure,
            State::Read(entry) => {
                entry.wordings().next().is_some_and(|wording| wording.procedure().is_some())
            }
        }
    }

    /// False if it is known to have no days of its own.
    pub fn may_be_dated(&self) -> bool {
        matches!(*self.0, State::Read(_))
    }

    /// False if it is known to be no table input.
    pub fn may_have_columns(&self) -> bool {
        !matches!(*self.0, State::Packed(packed, ..) if !packed.is_table_input)
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        match (&*self.0, &*other.0) {
            _ if Arc::ptr_eq(&self.0, &other.0) => true,
            (State::Packed(..), State::Packed(..)) => false,
            _ => Entry::is_same_as(self, other),
        }
    }

    /// Changes it here, and for none of the others that share it.
    pub fn change(&mut self, change: impl FnOnce(&mut Entry)) {
        let mut entry = Entry::clone(self);
        change(&mut entry);
        *self = entry.into();
    }
}

impl From<Entry> for SharedEntry {
    fn from(entry: Entry) -> Self {
        Self(Arc::new(State::Read(entry)))
    }
}

impl Deref for SharedEntry {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        match &*self.0 {
            State::Read(entry) => entry,
            State::Packed(packed, origin, entry) => entry.get_or_init(|| Box::new(origin.read(packed))),
        }
    }
}
