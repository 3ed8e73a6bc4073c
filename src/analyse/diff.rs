//! The law's own changes between two versions, with no case.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::changes::{self, Change};
use crate::amend::{Act, Version};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::names::{Key, VersionName};
use crate::base::words::series;
use crate::compile::Rulebook;

#[derive(Serialize)]
pub struct Diff {
    pub format: u32,
    pub act: String,
    pub from: VersionName,
    pub to: VersionName,
    /// Said if a version between the two kept nothing of its predecessor.
    pub replaces_everything: Option<String>,
    pub dates: Vec<Term>,
    pub procedures: Vec<Affected>,
    pub provisions: Vec<ProvisionChange>,
}

/// When or to what the two versions apply.
#[derive(Serialize)]
pub struct Term {
    pub term: String,
    pub from: String,
    pub to: String,
}

#[derive(Serialize)]
pub struct Affected {
    pub name: String,
    /// `added`, `repealed` or `amended`.
    pub change: &'static str,
    pub provisions: Vec<Key>,
}

#[derive(Serialize)]
pub struct ProvisionChange {
    /// The fuels that the change is for, if not all.
    pub fuels: Vec<String>,
    #[serde(flatten)]
    pub change: Change,
}

impl Version {
    /// Its dates and fuels, each under a heading.
    pub fn terms(&self) -> IndexMap<String, String> {
        let mut terms = IndexMap::from([(
            "Accepted from".to_owned(),
            format!("{} ({})", self.accepted.date, self.accepted.citation()),
        )]);
        if !self.fuels.is_empty() {
            terms.insert("Fuels".to_owned(), format!("{} ({})", self.fuels.join(", "), self.fuels_cite));
        }
        for purpose in crate::schema::version::Purpose::ALL {
            let lines = self.compulsory.iter().filter(|line| line.purpose.is_none_or(|own| own == purpose));
            let lines: Vec<String> = lines.map(|line| line.describe()).collect();
            terms.extend(
                (!lines.is_empty())
                    .then(|| (format!("Compulsory for {}", purpose.name()), lines.join("; otherwise "))),
            );
        }
        terms
    }
}

/// The keys of the provisions that a procedure uses under a version, for any fuel.
pub fn used_by(book: &Rulebook, act: &Act, version: &Version, procedure: &str) -> IndexSet<Key> {
    let programs = book.programs(act, version, procedure);
    let own = version.provisions.get_key_value(procedure).map(|(key, _)| key.clone());
    own.into_iter()
        .chain(
            programs
                .iter()
                .flatten()
                .flat_map(|program| program.provisions())
                .map(|wording| wording.key.clone()),
        )
        .collect()
}

pub fn diff(book: &Rulebook, from: &str, to: &str) -> Result<Diff, Diagnostic> {
    let ((act, from), (other, to)) = (book.law.version(from)?, book.law.version(to)?);
    if act.name != other.name {
        let message =
            format!("{} is a version of {}, and {} of {}", from.name, act.name, to.name, other.name);
        let versions = series(act.versions.iter().map(|version| &version.name), "and");
        return Err(Diagnostic::new(Code::Usage, message)
            .help(format!("name two versions of one act, such as {versions}")));
    }
    let keys: IndexSet<&Key> = to.provisions.keys().chain(from.provisions.keys()).collect();
    let changes = keys.into_iter().flat_map(|key| changes::by_fuel(key, [from, to]));
    let provisions: Vec<ProvisionChange> =
        changes.map(|(fuels, change)| ProvisionChange { fuels, change }).collect();
    let affected = |name: &str| {
        let [old, new] = [from, to].map(|version| used_by(book, act, version, name));
        let touched = provisions
            .iter()
            .map(|entry| &entry.change.name)
            .filter(|key| old.contains(*key) || new.contains(*key));
        let touched: Vec<Key> = touched.collect::<IndexSet<_>>().into_iter().cloned().collect();
        let change = if old.is_empty() {
            "added"
        } else if new.is_empty() {
            "repealed"
        } else {
            "amended"
        };
        (!touched.is_empty()).then(|| Affected { name: name.to_owned(), change, provisions: touched })
    };
    let (old, new) = (from.terms(), to.terms());
    let term = |term: &String| {
        let [from, to] = [&old, &new].map(|terms| terms.get(term).cloned().unwrap_or_default());
        Term { term: term.clone(), from, to }
    };
    let later = if from.accepted.date > to.accepted.date { from } else { to };
    Ok(Diff {
        format: limits::FORMAT,
        act: act.name.clone(),
        from: from.name.clone(),
        to: to.name.clone(),
        replaces_everything: later
            .wholesale
            .as_ref()
            .filter(|_| from.wholesale != to.wholesale)
            .map(|(act, cite)| format!("{act}, {cite}")),
        dates: new
            .keys()
            .chain(old.keys())
            .collect::<IndexSet<_>>()
            .into_iter()
            .map(term)
            .filter(|term| term.from != term.to)
            .collect(),
        procedures: act.procedures().into_iter().filter_map(affected).collect(),
        provisions,
    })
}
