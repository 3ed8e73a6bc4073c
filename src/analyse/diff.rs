//! The law's own changes between two versions, with no case.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::changes::{self, Change, Kind, ProvisionChange, Quotation, Unseen};
use crate::amend::{Consolidation, Law, Version};
use crate::base::date::Days;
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
    /// What each version between the two says that it did.
    pub summary: IndexMap<VersionName, String>,
    /// Said if the two belong to different acts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub succession: Option<String>,
    /// Said if a version between the two kept nothing of its predecessor.
    pub replaces_everything: Option<String>,
    pub dates: Vec<Term>,
    pub in_words: Vec<Unseen>,
    /// What a draft says otherwise of the same version.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reworded: Vec<Term>,
    /// It goes from the later version to the earlier.
    #[serde(skip)]
    pub is_backwards: bool,
    pub procedures: Vec<Affected>,
    pub provisions: Vec<ProvisionChange>,
    /// The clauses that the later version words, and that are not computed, each with the reason.
    pub not_computed: Vec<Term>,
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
    pub title: String,
    /// False if the rules do not hold its earlier wording.
    pub was_encoded: bool,
    /// `added`, `repealed` or `amended`.
    pub change: &'static str,
    pub provisions: Vec<Key>,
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
    book: &'l Rulebook,
    name: &'l VersionName,
    version: &'l Version,
    text: &'l Consolidation,
}

impl<'l> Text<'l> {
    fn of(book: &'l Rulebook, version: &'l Version) -> Self {
        Self { book, name: &version.name, version, text: &version.text }
    }

    /// A version with so many of its corrigenda.
    fn corrected(book: &'l Rulebook, version: &'l Version, count: usize) -> Self {
        let name = count.checked_sub(1).map_or(&version.name, |last| &version.corrigenda[last].name);
        Self {
            book,
            name,
            version,
            text: version.corrigenda.get(count).map_or(&version.text, |next| &next.before),
        }
    }
}

/// How many of a version's corrigenda lead up to the one of this name.
fn corrigenda_up_to(version: &Version, typed: &str) -> usize {
    version.corrigenda.iter().position(|corrigendum| corrigendum.is_named(typed)).map_or(0, |at| at + 1)
}

/// The first and the last version of the act of this name.
fn ends_of<'l>(book: &'l Rulebook, typed: &str) -> Option<[&'l Arc<Version>; 2]> {
    let versions = || {
        book.law
            .act(typed)
            .into_iter()
            .flat_map(|act| book.law.versions_of(act))
            .filter(|version| version.is_selectable())
    };
    Some([versions().next()?, versions().next_back()?])
}

/// An act's name stands for its first version on the one side, and for its last on the other.
pub fn diff(book: &Rulebook, from: &str, to: &str) -> Result<Diff, Diagnostic> {
    let version = |typed: &str, side: usize| {
        book.law.version(typed).or_else(|fault| ends_of(book, typed).map(|ends| ends[side]).ok_or(fault))
    };
    let (old, new) = (version(from, 0)?, version(to, 1)?);
    if !book.law.are_in_line(&old.act, &new.act) {
        let message =
            format!("{} is a version of {}, and {} of {}", old.name, old.act.name, new.name, new.act.name);
        let versions = series(book.law.versions_of(&old.act).map(|version| &version.name), "and");
        return Err(Diagnostic::new(Code::Usage, message)
            .help(format!("name two versions of one act, such as {versions}")));
    }
    // Set against one of its corrigenda, a version is as it was enacted.
    let counts = [from, to].map(|typed| corrigenda_up_to(old, typed));
    if Arc::ptr_eq(old, new) && counts != [0, 0] {
        return Ok(between(counts.map(|count| Text::corrected(book, old, count))));
    }
    Ok(between([Text::of(book, old), Text::of(book, new)]))
}

/// What one version or corrigendum changed; or all that has changed in an act.
pub fn diff_of(book: &Rulebook, typed: &str) -> Result<Diff, Diagnostic> {
    let named = book.law.version(typed);
    match &named {
        Ok(version) if let count @ 1.. = corrigenda_up_to(version, typed) => {
            Ok(between([count - 1, count].map(|count| Text::corrected(book, version, count))))
        }
        Ok(version) if let Some(earlier) = &version.earlier => {
            Ok(between([Text::of(book, earlier), Text::of(book, version)]))
        }
        _ if let Some(ends) = ends_of(book, typed).filter(|[first, last]| !Arc::ptr_eq(first, last))
            && named.as_ref().ok().is_none_or(|version| version.act.is_named(typed)) =>
        {
            Ok(between(ends.map(|version| Text::of(book, version))))
        }
        _ => {
            let name =
                &named.or_else(|fault| ends_of(book, typed).map(|[first, _]| first).ok_or(fault))?.name;
            Err(Diagnostic::new(
                Code::Usage,
                format!("{name} is the first version of its act, and changes none"),
            )
            .help("name a later version, or two; `show` gives a version's rules"))
        }
    }
}

/// All that a draft changes in the rules.
#[derive(Serialize)]
pub struct DraftDiff {
    pub format: u32,
    pub units: Vec<Term>,
    /// The versions that the draft lacks, and those of its own that follow none.
    pub removed: Vec<VersionName>,
    pub new_acts: Vec<VersionName>,
    pub diffs: Vec<Diff>,
}

pub fn against(book: &Rulebook, draft: &Rulebook) -> DraftDiff {
    let twin =
        |law: &'_ Law, version: &Version| law.versions.iter().position(|other| other.name == version.name);
    let (mut diffs, mut new_acts) = (Vec::new(), Vec::new());
    for version in &draft.law.versions {
        let own = twin(&book.law, version)
            .map(|at| &book.law.versions[at])
            .filter(|own| own.is_selectable() == version.is_selectable());
        match (own, &version.earlier) {
            (Some(own), _) => {
                let mut diff = between([Text::of(book, own), Text::of(draft, version)]);
                // What it only inherits is told where it was changed.
                let is_own = |quotation: &Option<Quotation>| {
                    quotation.as_ref().is_some_and(|quoted| {
                        version.is_named(&quoted.act)
                            || own.is_named(&quoted.act)
                            || (version.amended().is_none() && *quoted.act == *version.act.name)
                    })
                };
                let is_repealed_here = |key: &Key| {
                    [own, version].iter().any(|side| {
                        side.text.periods().iter().any(|period| {
                            period.removed.get(key).is_some_and(|removal| side.is_named(&removal.version))
                        })
                    })
                };
                diff.provisions.retain(|entry| {
                    is_own(&entry.change.old)
                        || is_own(&entry.change.new)
                        || is_repealed_here(&entry.change.name)
                });
                diff.procedures.retain(|procedure| {
                    diff.provisions.iter().any(|entry| procedure.provisions.contains(&entry.change.name))
                });
                if diff.provisions.len() + diff.dates.len() + diff.reworded.len() + diff.not_computed.len()
                    > 0
                {
                    diffs.push(diff);
                }
            }
            (None, Some(earlier)) => {
                diffs.push(between([Text::of(draft, earlier), Text::of(draft, version)]))
            }
            (None, None) => new_acts.push(version.name.clone()),
        }
    }
    let removed = book
        .law
        .versions
        .iter()
        .filter(|version| twin(&draft.law, version).is_none())
        .map(|version| version.name.clone());
    let [old, new] = [book, draft]
        .map(|book| book.law.units.0.iter().map(|unit| (unit.name.to_string(), unit.definition())).collect());
    DraftDiff {
        format: limits::FORMAT,
        units: changed(&old, &new),
        removed: removed.collect(),
        new_acts,
        diffs,
    }
}

fn between(sides: [Text<'_>; 2]) -> Diff {
    let [from, to] = sides.map(|side| side.version);
    let [earlier, later] = if from.is_later_than(to) { [sides[1], sides[0]] } else { sides };
    let is_succession = from.act.name != to.act.name;
    // What a successor does not take over stays with the act before it, and is not repealed.
    let mut procedures = later.version.procedures();
    let mut keys: IndexSet<&Key> =
        [sides[1], sides[0]].iter().flat_map(|side| side.text.keys(Days::ALL)).collect();
    if is_succession {
        let taken: IndexSet<Key> =
            procedures.iter().flat_map(|name| used_by(earlier.book, earlier.version, name)).collect();
        let own = later.text.keys(Days::ALL);
        keys.retain(|key| own.contains(key) || taken.contains(*key));
    } else {
        procedures = earlier.version.procedures().into_iter().chain(procedures).collect();
    }
    let texts = sides.map(|side| (side.version, side.text));
    let steps = Version::between(from, to);
    let in_words: Vec<Unseen> = steps.iter().flat_map(|version| Unseen::of(version)).collect();
    let mut provisions: Vec<ProvisionChange> =
        keys.into_iter().flat_map(|key| changes::over_time(key, texts)).collect();
    let uses: Vec<Uses<'_>> = procedures.into_iter().map(|name| Uses::of(name, sides)).collect();
    for ProvisionChange { change, fuels, .. } in &mut provisions {
        let is_of_new_fuels = !fuels.is_empty() && fuels.iter().all(|fuel| !from.covers(Some(fuel)));
        qualify(change, if is_of_new_fuels { &[] } else { &uses }, &in_words);
    }
    let began_anew =
        later.version.wholesale.as_ref().filter(|_| from.wholesale != to.wholesale && !is_succession);
    let succession = later.version.act.succeeds.as_ref().filter(|_| is_succession);
    let mut not_computed = changed(&earlier.version.not_computed, &later.version.not_computed);
    not_computed.retain(|clause| !clause.to.is_empty());
    Diff {
        format: limits::FORMAT,
        act: later.version.act.name.clone(),
        from: sides[0].name.clone(),
        to: sides[1].name.clone(),
        summary: steps
            .iter()
            .filter_map(|version| Some((version.name.clone(), version.summary.clone()?)))
            .collect(),
        succession: succession.map(|succession| {
            format!("{} succeeds {} ({})", later.version.act.name, succession.act, succession.cite)
        }),
        replaces_everything: began_anew.map(|(act, cite)| format!("{act}, {cite}")),
        dates: changed(&all_terms(from, to), &all_terms(to, from)),
        in_words,
        reworded: if from.name == to.name {
            changed(&descriptions(from), &descriptions(to))
        } else {
            Vec::new()
        },
        is_backwards: from.is_later_than(to),
        procedures: uses.iter().filter_map(|uses| uses.affected(&provisions)).collect(),
        provisions,
        not_computed,
    }
}

/// A version's terms; and those of its act, which only a draft can change.
fn all_terms(version: &Version, other: &Version) -> IndexMap<String, String> {
    let mut terms = version.terms();
    if version.name == other.name {
        let act = &version.act;
        terms.extend(version.repeal_term());
        terms.extend(act.current_to.map(|day| ("Checked up to".to_owned(), day.to_string())));
        let missing = act.amendments_not_encoded.iter();
        terms.extend(missing.map(|own| {
            (format!("{}, not encoded, from", own.name), format!("{}{}", own.from.date, own.scope()))
        }));
    }
    terms
}

fn descriptions(version: &Version) -> IndexMap<String, String> {
    let summary = version.summary.clone().map(|words| ("Summary".to_owned(), words));
    summary.into_iter().chain(Unseen::of(version).map(|own| (own.clause, own.says))).collect()
}

/// Says what two wordings alone do not show.
fn qualify(change: &mut Change, uses: &[Uses<'_>], in_words: &[Unseen]) {
    let mut users = uses.iter().filter(|uses| uses.for_old_fuels.contains(&change.name)).peekable();
    let is_first_encoded = users.peek().is_some() && users.all(|uses| !uses.was_encoded);
    if is_first_encoded
        && (change.change == Kind::Added || uses.iter().any(|uses| uses.name == change.name.as_str()))
    {
        change.change = Kind::NowEncoded;
    }
    if let Some(unseen) =
        in_words.iter().find(|unseen| unseen.redefines.iter().any(|key| **key == *change.name))
    {
        change.meaning = Some(unseen.says.clone());
        if change.change == Kind::Restated {
            change.change = Kind::Replaced;
        }
    }
}

/// The provisions that a procedure uses on each side.
struct Uses<'l> {
    name: &'l str,
    title: String,
    keys: [IndexSet<Key>; 2],
    /// Those of the second side that serve a fuel which the first covers too.
    for_old_fuels: IndexSet<Key>,
    /// False if the first side has it in law, but not in these rules.
    was_encoded: bool,
}

impl<'l> Uses<'l> {
    fn of(name: &'l str, sides: [Text<'l>; 2]) -> Self {
        let wordings = |side: Text<'l>| {
            side.text.entries(name, Days::ALL).into_iter().flat_map(|(_, entry)| entry.wordings())
        };
        let title = wordings(sides[1])
            .chain(wordings(sides[0]))
            .next()
            .map_or(name, |wording| &wording.title)
            .to_owned();
        let was_encoded = wordings(sides[0]).next().is_none()
            || wordings(sides[0]).any(|wording| wording.is_encoded_procedure());
        let programs = sides[1].book.programs_of(sides[1].version, name);
        let old_fuels = programs.iter().filter(|program| sides[0].version.covers(program.fuel.as_deref()));
        let for_old_fuels =
            old_fuels.flat_map(|program| program.provisions()).map(|own| own.key.clone()).collect();
        let keys = sides.map(|side| used_by(side.book, side.version, name));
        Self { name, title, keys, for_old_fuels, was_encoded }
    }

    fn affected(&self, changes: &[ProvisionChange]) -> Option<Affected> {
        let [old, new] = &self.keys;
        let touched = changes
            .iter()
            .map(|entry| &entry.change.name)
            .filter(|key| old.contains(*key) || new.contains(*key));
        let touched: Vec<Key> = touched.collect::<IndexSet<_>>().into_iter().cloned().collect();
        let change = match (old.is_empty(), new.is_empty()) {
            (true, _) => "added",
            (false, true) => "repealed",
            (false, false) => "amended",
        };
        let (name, title, was_encoded) = (self.name.to_owned(), self.title.clone(), self.was_encoded);
        (!touched.is_empty()).then_some(Affected { name, title, change, was_encoded, provisions: touched })
    }
}

/// The entries that differ. One that a side lacks is empty there.
fn changed(old: &IndexMap<String, String>, new: &IndexMap<String, String>) -> Vec<Term> {
    let headings: IndexSet<&String> = new.keys().chain(old.keys()).collect();
    let terms = headings.into_iter().map(|term| {
        let [from, to] = [old, new].map(|terms| terms.get(term).cloned().unwrap_or_default());
        Term { term: term.clone(), from, to }
    });
    terms.filter(|term| term.from != term.to).collect()
}
