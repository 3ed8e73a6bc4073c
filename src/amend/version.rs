//! A version, and its text on a day.

use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};

use super::act::{Act, Fuels};
use super::application::{DateLine, Day};
use super::consolidation::{Consolidation, Period};
use super::examples::Examples;
use super::shared_entry::SharedEntry;
use super::wording::Wording;
use crate::base::date::{Date, Days};
use crate::base::diagnostic::Place;
use crate::base::names::{Key, VersionName};
use crate::schema::version::InWords;

#[derive(Debug)]
pub struct Version {
    pub act: Arc<Act>,
    pub name: VersionName,
    pub publication: Publication,
    pub enactment: Enactment,
    /// Itself if it is a proposal, or else the last one before it.
    pub rests_on_proposal: Option<VersionName>,
    /// The version that it amends; or, for a successor's first, that of the act before it on its own first day.
    pub earlier: Option<Arc<Version>>,
    /// The first day on which it is accepted for any case.
    pub accepted: Day,
    pub acceptance: Vec<DateLine>,
    pub compulsory: Vec<DateLine>,
    /// The fuels of its act, with those that it and earlier versions brought.
    pub known_fuels: Fuels,
    /// Those that it covers.
    pub fuels: Vec<String>,
    pub fuels_cite: String,
    /// The inputs that every procedure takes, and on which its dates may turn.
    pub facts: Vec<Arc<Wording>>,
    /// The last version, up to this one, that began anew, and its clause that says so.
    pub wholesale: Option<(VersionName, String)>,
    /// With its corrigenda.
    pub text: Consolidation,
    pub corrigenda: Vec<Corrigendum>,
    pub(super) restates_units: OnceLock<bool>,
    pub summary: Option<String>,
    /// Its own changes that no formula shows, by clause.
    pub in_words: IndexMap<String, InWords>,
    pub not_computed: IndexMap<String, String>,
    pub corrigenda_not_seen: Vec<String>,
    pub(super) examples: Examples,
    pub place: Place,
}

#[derive(Debug)]
pub struct Publication {
    pub title: String,
    pub celex: Option<String>,
    /// Where it was published.
    pub source: Option<String>,
    pub day: Option<Date>,
    /// The day of the text that was read, if that held later amendments.
    pub consolidated_on: Option<Date>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enactment {
    Law,
    Proposal,
    /// A proposal in rules that are seen as if it were law.
    AsIfAdopted,
}

#[derive(Debug)]
pub struct Corrigendum {
    pub name: VersionName,
    pub publication: Publication,
    /// The provisions that it changes.
    pub keys: Vec<Key>,
    /// The text that it found.
    pub before: Consolidation,
}

/// A version's text during one period.
#[derive(Clone, Copy)]
pub struct Edition<'v> {
    pub version: &'v Version,
    pub period: &'v Period,
}

impl Version {
    /// From its first day on.
    pub fn days(&self) -> Days {
        Days::since(self.accepted.date)
    }

    /// Itself, and each version before it, from the newest.
    pub fn ancestry(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |version| version.earlier.as_deref())
    }

    /// The version of its own act that it amends.
    pub fn amended(&self) -> Option<&Self> {
        self.earlier.as_deref().filter(|earlier| Arc::ptr_eq(&earlier.act, &self.act))
    }

    /// The versions that lie between two, whichever is the later: from the oldest, with the later and without the earlier.
    pub fn between<'v>(one: &'v Self, other: &'v Self) -> Vec<&'v Self> {
        let (earlier, later) = if one.is_later_than(other) { (other, one) } else { (one, other) };
        let is_new = |version: &&Self| earlier.ancestry().all(|own| own.name != version.name);
        let mut versions: Vec<&Self> = later.ancestry().take_while(is_new).collect();
        versions.reverse();
        versions
    }

    pub fn is_later_than(&self, other: &Self) -> bool {
        self.ancestry().count() > other.ancestry().count()
    }

    pub fn is_selectable(&self) -> bool {
        self.enactment != Enactment::Proposal
    }

    /// The corrigendum of this name, to it or to a version before it, and the version that it corrects.
    pub fn corrigendum(&self, name: &str) -> Option<(&Corrigendum, &Self)> {
        self.ancestry()
            .find_map(|version| Some((version.corrigenda.iter().find(|own| *own.name == *name)?, version)))
    }

    /// Whether it, or one of its corrigenda, has this name.
    pub fn is_named(&self, name: &str) -> bool {
        *self.name == *name || self.corrigenda.iter().any(|corrigendum| *corrigendum.name == *name)
    }

    /// The wordings that it and its corrigenda give.
    pub fn own_wordings(&self) -> impl Iterator<Item = &Arc<Wording>> {
        self.text.wordings(Days::ALL).into_iter().filter(|wording| self.is_named(&wording.version))
    }

    /// The days on which one of those begins or ends.
    pub fn own_dates(&self) -> impl Iterator<Item = Date> {
        let dated = self.text.wordings_of(|_, entry| entry.may_be_dated(), Days::ALL).into_iter();
        let own = dated.filter(|wording| self.is_named(&wording.version));
        own.flat_map(|wording| [wording.days.first(), wording.days.end()]).flatten()
    }

    /// Its text on a day; or, with none, on its first.
    pub fn on(&self, day: Option<Date>) -> Edition<'_> {
        Edition { version: self, period: self.text.on(day.unwrap_or(self.accepted.date)) }
    }

    /// Its texts from its first day on.
    pub fn editions(&self) -> impl DoubleEndedIterator<Item = Edition<'_>> {
        self.text.during(self.days()).iter().map(|period| Edition { version: self, period })
    }

    /// The procedures that it has on any day.
    pub fn procedures(&self) -> IndexSet<&str> {
        self.editions().flat_map(Edition::procedure_entries).map(|(name, _)| name).collect()
    }

    /// A version that knows no fuels covers any.
    pub fn covers(&self, fuel: Option<&str>) -> bool {
        self.known_fuels.is_empty()
            || fuel.is_none_or(|fuel| self.fuels.iter().any(|covered| covered == fuel))
    }

    /// The fuels that it covers; or, for an act that knows no fuels, the one case of none.
    pub fn fuel_cases(&self) -> Vec<Option<&str>> {
        if self.fuels.is_empty() {
            vec![None]
        } else {
            self.fuels.iter().map(|fuel| Some(fuel.as_str())).collect()
        }
    }
}

impl<'v> Edition<'v> {
    pub fn procedures(self) -> impl Iterator<Item = (&'v str, &'v Arc<Wording>)> {
        self.procedure_entries().filter_map(|(name, entry)| Some((name, entry.wordings().next()?)))
    }

    pub(super) fn procedure_entries(self) -> impl Iterator<Item = (&'v str, &'v SharedEntry)> {
        let entries = self.period.provisions.iter();
        entries.filter(|(_, entry)| entry.is_procedure()).map(|(name, entry)| (name.as_str(), entry))
    }

    /// A provision's wording for a fuel that this version covers.
    pub fn wording(self, key: &str, fuel: Option<&str>) -> Option<&'v Arc<Wording>> {
        self.period.provisions.get(key)?.wording(fuel).filter(|_| self.version.covers(fuel))
    }
}
