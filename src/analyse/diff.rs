//! The law's own changes between two versions, with no case.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::changes::{self, ProvisionChange};
use crate::amend::{Consolidation, DateLine, Version};
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::names::{Key, Purpose, VersionName};
use crate::base::words::series;
use crate::compile::Rulebook;

#[derive(Serialize)]
pub struct Diff {
    pub format: u32,
    pub act: String,
    pub from: VersionName,
    pub to: VersionName,
    /// Said if the two belong to different acts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub succession: Option<String>,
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

impl Version {
    /// Its dates and fuels, each under a heading.
    pub fn terms(&self) -> IndexMap<String, String> {
        let mut terms = IndexMap::new();
        if !self.is_selectable() {
            terms.insert("Proposal".to_owned(), "it is not law, and no date selects it".to_owned());
        }
        match &self.acceptance[..] {
            [only] if only.is_general() && !only.on_request => {
                terms.insert(
                    "Accepted from".to_owned(),
                    format!("{} ({})", self.accepted.date, self.accepted.citation()),
                );
            }
            lines => self.add_table("Accepted", lines, &mut terms),
        }
        if !self.fuels.is_empty() {
            terms.insert("Fuels".to_owned(), format!("{} ({})", self.fuels.join(", "), self.fuels_cite));
        }
        self.add_table("Compulsory", &self.compulsory, &mut terms);
        terms.extend(self.publication.day.map(|day| ("Published on".to_owned(), day.to_string())));
        terms
    }

    fn add_table(&self, heading: &str, lines: &[DateLine], terms: &mut IndexMap<String, String>) {
        let mut add = |heading: String, purpose: Option<Purpose>| {
            let own = lines.iter().filter(|line| line.purpose.is_none() || line.purpose == purpose);
            let own: Vec<String> = own.map(DateLine::describe).collect();
            terms.extend((!own.is_empty()).then(|| (heading, own.join("; otherwise "))));
        };
        if lines.iter().all(|line| line.purpose.is_none()) {
            return add(heading.to_owned(), None);
        }
        self.act
            .purposes
            .iter()
            .for_each(|purpose| add(format!("{heading} for {}", purpose.name()), Some(*purpose)));
    }
}

/// The keys of the provisions that a procedure uses under a version, for any fuel and on any day.
pub fn used_by(book: &Rulebook, version: &Version, procedure: &str) -> IndexSet<Key> {
    let own = version.text.keys(version.days()).into_iter().find(|key| key.as_str() == procedure);
    let programs = book.programs_of(version, procedure);
    let used = programs.iter().flat_map(|program| program.provisions()).map(|wording| &wording.key);
    own.into_iter().chain(used).cloned().collect()
}

/// One side of a diff.
#[derive(Clone, Copy)]
struct Text<'l> {
    name: &'l VersionName,
    version: &'l Version,
    text: &'l Consolidation,
}

impl<'l> Text<'l> {
    /// Set against one of its corrigenda, a version is as it was enacted, and a corrigendum is the text that it left.
    fn pair(book: &'l Rulebook, typed: [&str; 2]) -> Result<[Self; 2], Diagnostic> {
        let versions = [book.law.version(typed[0])?, book.law.version(typed[1])?];
        let corrigenda = &versions[0].corrigenda;
        let named = typed.map(|typed| corrigenda.iter().position(|corrigendum| corrigendum.is_named(typed)));
        Ok([0, 1].map(|side| {
            let version = &**versions[side];
            if !Arc::ptr_eq(versions[0], versions[1]) || named == [None, None] {
                return Self { name: &version.name, version, text: &version.text };
            }
            let next = corrigenda.get(named[side].map_or(0, |at| at + 1));
            let name = named[side].map_or(&version.name, |at| &corrigenda[at].name);
            Self { name, version, text: next.map_or(&version.text, |next| &next.before) }
        }))
    }
}

pub fn diff(book: &Rulebook, from: &str, to: &str) -> Result<Diff, Diagnostic> {
    let sides = Text::pair(book, [from, to])?;
    let [from, to] = sides.map(|side| side.version);
    if !book.law.are_in_line(&from.act, &to.act) {
        let message =
            format!("{} is a version of {}, and {} of {}", from.name, from.act.name, to.name, to.act.name);
        let versions = series(book.law.versions_of(&from.act).map(|version| &version.name), "and");
        return Err(Diagnostic::new(Code::Usage, message)
            .help(format!("name two versions of one act, such as {versions}")));
    }
    let (earlier, later) = if from.is_later_than(to) { (to, from) } else { (from, to) };
    let is_succession = !Arc::ptr_eq(&from.act, &to.act);
    // What a successor does not take over stays with the act before it, and is not repealed.
    let procedures = if is_succession { later.procedures() } else { book.law.procedures_of(&to.act) };
    let mut keys: IndexSet<&Key> =
        [sides[1], sides[0]].iter().flat_map(|side| side.text.keys(Days::ALL)).collect();
    if is_succession {
        let taken: IndexSet<Key> = procedures.iter().flat_map(|name| used_by(book, earlier, name)).collect();
        let own = later.text.keys(Days::ALL);
        keys.retain(|key| own.contains(key) || taken.contains(*key));
    }
    let texts = sides.map(|side| (side.version, side.text));
    let provisions: Vec<ProvisionChange> =
        keys.into_iter().flat_map(|key| changes::over_time(key, texts)).collect();
    let began_anew = later
        .wholesale
        .as_ref()
        .filter(|_| from.wholesale != to.wholesale)
        .map(|(act, cite)| format!("{act}, {cite}"));
    Ok(Diff {
        format: limits::FORMAT,
        act: later.act.name.clone(),
        from: sides[0].name.clone(),
        to: sides[1].name.clone(),
        succession: later.act.succeeds.as_ref().filter(|_| is_succession).map(|succession| {
            format!("{} succeeds {} ({})", later.act.name, succession.act, succession.cite)
        }),
        replaces_everything: began_anew.filter(|_| !is_succession),
        dates: changed_terms(from, to),
        procedures: procedures
            .into_iter()
            .filter_map(|name| affected(book, name, [from, to], &provisions))
            .collect(),
        provisions,
    })
}

fn affected(
    book: &Rulebook,
    name: &str,
    sides: [&Version; 2],
    changes: &[ProvisionChange],
) -> Option<Affected> {
    let [old, new] = sides.map(|version| used_by(book, version, name));
    let touched =
        changes.iter().map(|entry| &entry.change.name).filter(|key| old.contains(*key) || new.contains(*key));
    let touched: Vec<Key> = touched.collect::<IndexSet<_>>().into_iter().cloned().collect();
    let change = match (old.is_empty(), new.is_empty()) {
        (true, _) => "added",
        (false, true) => "repealed",
        (false, false) => "amended",
    };
    (!touched.is_empty()).then(|| Affected { name: name.to_owned(), change, provisions: touched })
}

fn changed_terms(from: &Version, to: &Version) -> Vec<Term> {
    let (old, new) = (from.terms(), to.terms());
    let headings: IndexSet<&String> = new.keys().chain(old.keys()).collect();
    let terms = headings.into_iter().map(|term| {
        let [from, to] = [&old, &new].map(|terms| terms.get(term).cloned().unwrap_or_default());
        Term { term: term.clone(), from, to }
    });
    terms.filter(|term| term.from != term.to).collect()
}
