//! A version's consolidated text through time: one set of provisions for each period in which nothing changes.

use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::shared_entry::SharedEntry;
use super::wording::{Provisions, Wording};
use crate::base::date::{Date, Days};
use crate::base::diagnostic::Place;
use crate::base::names::{Key, VersionName};

pub type Removals = IndexMap<Key, Removal, RandomState>;

#[derive(Clone, Debug)]
pub struct Consolidation {
    /// In their order. Together they hold every day.
    periods: Vec<Period>,
}

#[derive(Clone, Debug)]
pub struct Period {
    pub days: Days,
    pub provisions: Provisions,
    /// What this and earlier versions removed.
    pub removed: Removals,
}

#[derive(Clone, Debug)]
pub struct Removal {
    pub version: VersionName,
    pub cite: String,
    pub days: Days,
    /// Where it is repealed by name. None if it went with everything else.
    pub place: Option<Place>,
}

/// The days on which a provision has one wording for a fuel, or none.
#[derive(Clone, Copy)]
pub struct Stretch<'c> {
    pub days: Days,
    pub wording: Option<&'c Arc<Wording>>,
    pub removal: Option<&'c Removal>,
}

impl Consolidation {
    pub fn new(provisions: Provisions, removed: Removals) -> Self {
        Self { periods: vec![Period { days: Days::ALL, provisions, removed }] }
    }

    pub fn periods(&self) -> &[Period] {
        &self.periods
    }

    #[inline]
    pub fn position(&self, day: Date) -> usize {
        if self.periods.len() == 1 {
            0
        } else {
            self.periods.partition_point(|period| period.days.until < day)
        }
    }

    pub fn on(&self, day: Date) -> &Period {
        &self.periods[self.position(day)]
    }

    /// The periods that share a day with these.
    pub fn during(&self, days: Days) -> &[Period] {
        &self.periods[self.position(days.from)..=self.position(days.until)]
    }

    /// The periods of exactly these days, to be changed.
    pub fn cut_out(&mut self, days: Days) -> &mut [Period] {
        for day in [days.first(), days.end()].into_iter().flatten() {
            let at = self.position(day);
            let whole = self.periods[at].days;
            if whole.from < day {
                self.periods
                    .insert(at + 1, Period { days: Days { from: day, ..whole }, ..self.periods[at].clone() });
                self.periods[at].days = Days::before(whole.from, Some(day));
            }
        }
        let (first, last) = (self.position(days.from), self.position(days.until));
        &mut self.periods[first..=last]
    }

    /// Joins the periods that a later change has made alike.
    pub fn tidy(&mut self) {
        self.periods.dedup_by(|later, earlier| {
            let is_kept = |(key, entry): (&Key, &SharedEntry)| {
                earlier.provisions.get(key).is_some_and(|own| own.is_same_as(entry))
            };
            let is_alike =
                later.provisions.len() == earlier.provisions.len() && later.provisions.iter().all(is_kept);
            if is_alike {
                earlier.days.until = later.days.until;
            }
            is_alike
        });
    }

    /// The provisions that are in force on any of these days.
    pub fn keys(&self, days: Days) -> IndexSet<&Key, RandomState> {
        self.during(days).iter().flat_map(|period| period.provisions.keys()).collect()
    }

    /// Each state of a provision on these days, in their order. The first and the last may reach beyond them.
    pub fn entries(&self, key: &str, days: Days) -> Vec<(Days, &SharedEntry)> {
        let mut entries: Vec<(Days, &SharedEntry)> = Vec::new();
        for period in &self.periods {
            let Some(entry) = period.provisions.get(key) else { continue };
            match entries.last_mut() {
                Some((last, same)) if last.end() == Some(period.days.from) && same.is_same_as(entry) => {
                    last.until = period.days.until;
                }
                _ => entries.push((period.days, entry)),
            }
        }
        entries.retain(|(own, _)| own.shared_with(days).is_some());
        entries
    }

    /// The same for one fuel, with the days on which it has no wording.
    pub fn stretches(&self, key: &str, fuel: Option<&str>, days: Days) -> Vec<Stretch<'_>> {
        let mut stretches: Vec<Stretch<'_>> = Vec::new();
        for period in &self.periods {
            let wording = period.provisions.get(key).and_then(|entry| entry.wording(fuel));
            match stretches.last_mut() {
                Some(last) if last.wording.map(Arc::as_ptr) == wording.map(Arc::as_ptr) => {
                    last.days.until = period.days.until;
                }
                _ => stretches.push(Stretch { days: period.days, wording, removal: period.removed.get(key) }),
            }
        }
        stretches.retain(|stretch| stretch.days.shared_with(days).is_some());
        stretches
    }

    /// Every wording that holds on any of these days, once.
    pub fn wordings(&self, days: Days) -> Vec<&Arc<Wording>> {
        self.wordings_of(|_, _| true, days)
    }

    /// The same, of some provisions.
    pub fn wordings_of(&self, counts: impl Fn(&Key, &SharedEntry) -> bool, days: Days) -> Vec<&Arc<Wording>> {
        let entries = self.during(days).iter().flat_map(|period| &period.provisions);
        let entries = entries.filter(|(key, entry)| counts(key, entry)).map(|(_, entry)| entry);
        let by_address: IndexMap<_, _> = entries
            .flat_map(|entry| entry.wordings())
            .map(|wording| (Arc::as_ptr(wording), wording))
            .collect();
        by_address.into_values().collect()
    }
}
