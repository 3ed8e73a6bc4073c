//! What a draft changes beside the provisions: units, dates and fuels.

use indexmap::{IndexMap, IndexSet};

use super::pair::{Computed, Pair};
use crate::amend::Line;
use crate::analyse::changes::{Change, Kind, Quotation};
use crate::base::date::Days;
use crate::base::names::{Key, VersionName};
use crate::evaluate::digest;
use crate::schema::provision::Standing;

impl Pair<'_> {
    /// The units that the case used, and that a draft defines otherwise.
    pub fn units(&self) -> Vec<Change> {
        let used = self.sides().into_iter().flat_map(|side| side.computed.trace.rules.provisions.keys());
        let names: IndexSet<&str> = used.filter_map(|name| name.strip_prefix(digest::UNIT)).collect();
        let size = |side: &Computed<'_>, name: &str| {
            side.request
                .book
                .law
                .units
                .named(name)
                .map_or_else(|| "none".to_owned(), |unit| unit.definition())
        };
        let edit = |name: &str| {
            let [old, new] = self.sides().map(|side| size(side, name));
            (old != new).then(|| {
                edited(
                    &format!("{}{name}", digest::UNIT),
                    &format!("the unit {name}"),
                    ("units.yaml", name),
                    [old, new],
                )
            })
        };
        names.into_iter().filter_map(edit).collect()
    }

    /// The dates that a draft moves, if they are why it gives the case another of the versions that both sides have.
    pub fn dates(&self) -> Vec<Change> {
        let [old, new] = self.sides().map(|side| side.edition.version);
        let is_by_date = self.sides().iter().all(|side| side.request.pinned.is_none());
        if !is_by_date || old.name == new.name || !self.old.request.line.is_law(&new.name) {
            return Vec::new();
        }
        let line = self.new.request.line;
        [old, new]
            .into_iter()
            .filter_map(|version| redated(self.old.request.line, line, &version.name))
            .collect()
    }
}

/// How a draft changes a version's dates and fuels, or its act's repeal.
pub fn redated(line: &Line, draft: &Line, version: &str) -> Option<Change> {
    let twins = [line, draft].map(|line| line.position(version).map(|position| &line.versions[position]));
    let (own, twin) = twins[0].zip(twins[1])?;
    let [before, after] =
        [own, twin].map(|version| version.terms().into_iter().chain(version.repeal_term()).collect());
    let differing = |own: &IndexMap<String, String>, other: &IndexMap<String, String>| {
        let terms = own.iter().filter(|(term, value)| other.get(*term) != Some(value));
        terms.map(|(term, value)| format!("{} {value}", term.to_lowercase())).collect::<Vec<_>>().join("; ")
    };
    let (name, texts) =
        (format!("dates of {version}"), [differing(&before, &after), differing(&after, &before)]);
    (before != after).then(|| {
        edited(&name, &format!("the dates or fuels of {version}"), (version, &twin.accepted.cite), texts)
    })
}

/// A draft's change to something that is no provision.
fn edited(name: &str, title: &str, (act, clause): (&str, &str), texts: [String; 2]) -> Change {
    let (act, title, clause) = (VersionName::new(act), title.to_owned(), clause.to_owned());
    let [old, new] = texts.map(|text| {
        let (act, cite, title) = (act.clone(), clause.clone(), title.clone());
        Some(Quotation {
            act,
            cite,
            standing: Standing::Official,
            title,
            text,
            days: Days::ALL,
            is_formula: false,
            wording: None,
        })
    });
    Change {
        is_edit: true,
        ..Change::quoting(Kind::Replaced, Key::new(name), title, (act, clause), [old, new])
    }
}
