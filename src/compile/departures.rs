//! Where a user's rules have something else than the built-in ones, under the name of the same version.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::Basis;
use super::program::Program;
use crate::amend::wording::Wording;
use crate::amend::{DateLine, Version};

impl Basis<'_> {
    fn built_in(&self, version: &str) -> Option<&'static Version> {
        self.law.built_in?.versions.iter().find(|own| *own.name == *version).map(AsRef::as_ref)
    }

    /// Whether a wording prescribes something else, or holds on other days.
    pub(super) fn departs(&self, wording: &Wording) -> bool {
        let Some(version) = self.built_in(&wording.version) else { return false };
        let edition = version.on(Some(self.edition.period.days.from.max(version.accepted.date)));
        let own = edition.period.provisions.get(&wording.key).and_then(|entry| entry.wording(self.fuel));
        own.is_some_and(|own| own.days != wording.days || !own.computes_as(wording))
    }

    /// The departures that bear on a program and are none of its steps, each named as in a sentence.
    pub(super) fn departures(&self, program: &Program) -> Vec<String> {
        if !self.edition.version.ancestry().any(|version| self.built_in(&version.name).is_some()) {
            return Vec::new();
        }
        let procedure = program.procedure.iter().filter(|wording| self.departs(wording));
        let provisions = procedure.map(AsRef::as_ref).chain(self.dropped(program));
        let provisions = provisions.map(|wording| format!("`{}` ({})", wording.key, wording.citation()));
        provisions.chain(self.other_calendars()).chain(self.other_units(program)).collect()
    }

    /// The provisions that the program asks for, and that arise for its fuel only in the built-in rules.
    fn dropped<'p>(&self, program: &'p Program) -> Vec<&'p Wording> {
        let mut twins =
            self.edition.version.ancestry().filter_map(|own| Some((own, self.built_in(&own.name)?)));
        let Some((own, twin)) = twins.next() else { return Vec::new() };
        let day = Some(self.edition.period.days.from.max(twin.accepted.date));
        let (own, twin) = (own.on(day), twin.on(day));
        let asked: BTreeSet<&str> = program.wordings().flat_map(|wording| wording.mentioned()).collect();
        let keys = twin.period.provisions.keys().filter(|key| {
            let is_corrected = own.period.removed.get(*key).is_some_and(|by| by.version != own.version.name);
            asked.contains(key.name())
                && key.procedure().is_none_or(|procedure| procedure == self.procedure)
                && own.wording(key, self.fuel).is_none()
                && !is_corrected
        });
        keys.filter_map(|key| twin.wording(key, self.fuel)).map(AsRef::as_ref).collect()
    }

    /// The dates and fuels of this version and the later ones decide whether it applies.
    fn other_calendars(&self) -> impl Iterator<Item = String> {
        let applied = self.edition.version;
        let versions = self.law.versions_of(&applied.act).filter(move |own| !applied.is_later_than(own));
        versions
            .filter(|own| self.built_in(&own.name).is_some_and(|twin| !has_same_calendar(own, twin)))
            .map(|own| format!("the table of dates and fuels of {}", own.name))
    }

    /// A case may give a value in any unit of its kind.
    fn other_units(&self, program: &Program) -> Vec<String> {
        let Some(built_in) = self.law.built_in else { return Vec::new() };
        let units = program.nodes.iter().filter_map(|node| node.ty.unit.as_ref());
        let kinds: IndexSet<&String> = units.map(|unit| &unit.kind).collect();
        let other = self.law.units.0.iter().filter(|unit| {
            kinds.contains(&unit.kind)
                && built_in.units.named(&unit.name).is_some_and(|own| own.definition() != unit.definition())
        });
        other.map(|unit| format!("the unit {}", unit.name)).collect()
    }
}

/// Citations apart.
fn has_same_calendar(one: &Version, other: &Version) -> bool {
    let is_same = |one: &DateLine, other: &DateLine| {
        (one.purpose, &one.fuels, &one.written, one.from, one.on_request)
            == (other.purpose, &other.fuels, &other.written, other.from, other.on_request)
    };
    let are_same = |one: &[DateLine], other: &[DateLine]| {
        one.len() == other.len() && one.iter().zip(other).all(|(one, other)| is_same(one, other))
    };
    one.fuels == other.fuels
        && one.act.days() == other.act.days()
        && are_same(&one.acceptance, &other.acceptance)
        && are_same(&one.compulsory, &other.compulsory)
}
