//! A commented draft on top of a version, holding the provisions that are to change.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde_json::{Map, Value as Tree};

use super::proposal::{MARK, file_for};
use crate::amend::SHARED;
use crate::amend::SharedEntry;
use crate::amend::wording::Entry;
use crate::amend::{Law, Version};
use crate::analyse::yaml_text::{block, scalar};
use crate::base::date::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits::FORMAT;
use crate::compile::Rulebook;
use crate::present::reports::show::key_named;
use crate::present::template::comment;
use crate::read::dates;

pub struct Draft<'a> {
    pub amends: &'a str,
    pub name: &'a str,
    pub from: Option<&'a str>,
    pub provisions: &'a [String],
    pub is_proposal: bool,
}

impl Draft<'_> {
    /// Writes the draft into its act's folder, and gives its path.
    pub fn write(&self, book: &Rulebook, folder: &Path) -> Result<PathBuf, Diagnostic> {
        let version = book.law.version(self.amends)?;
        let name = file_for(&book.law, version, self.name)
            .map_err(|fault| fault.help("choose another name with `--as`"))?;
        if !self.is_proposal {
            check_is_newest(&book.law, version)?;
        }
        let from =
            self.from.map(|text| dates::read(text, None)).transpose()?.unwrap_or(version.accepted.date);
        check_first_day(version, from)?;
        let text = super::schema_line(&name) + &self.text(&book.law, version, from)?;
        super::create(&folder.join(&name), &text).map(|()| folder.join(name))
    }

    fn text(&self, law: &Law, version: &Version, from: Date) -> Result<String, Diagnostic> {
        let mut replaced = IndexMap::new();
        for name in self.provisions {
            let key = key_named(law, version, name)?;
            let gone = || {
                Diagnostic::new(
                    Code::NothingToAmend,
                    format!("`{key}` is not in force under {}", version.name),
                )
                .help("write it under `add` in the draft")
            };
            let entries = version.text.entries(key, Days::since(from));
            if entries.is_empty() {
                return Err(gone());
            }
            let wordings = entries.iter().flat_map(|(_, entry)| entry.wordings());
            let sources: indexmap::IndexSet<String> = wordings.map(|wording| wording.citation()).collect();
            let tree = Tree::Object(Map::from_iter([(
                key.to_string(),
                over_time(key, &entries, from, replaced.len() + 1)?,
            )]));
            replaced.insert(
                key,
                comment(&format!("As it stands in {}.", Vec::from_iter(sources).join("; ")), 2)
                    + &block(&tree, 2),
            );
        }
        let replace = if replaced.is_empty() {
            "# replace:\n".to_owned()
        } else {
            format!("replace:\n{}", Vec::from_iter(replaced.into_values()).join("\n"))
        };
        let (name, amends) = (scalar(self.name, false), scalar(&version.name, false));
        let procedure = version.procedures().first().copied().unwrap_or("name-of-a-procedure");
        let fuel = version.fuels.first().map(|fuel| format!("#     fuel: {fuel}\n")).unwrap_or_default();
        let (kind, title, mark, effect) = if self.is_proposal {
            ("proposal", "Proposed amendment", format!("{MARK}proposal: true\n"), "it would apply")
        } else {
            ("draft amendment", "Draft amendment", String::new(), "a case selects the draft")
        };
        Ok(format!(
            "# A {kind}. It holds only what it changes: all else stays as in {amends}.
# After each edit, run `acquis check` and `acquis test` with `--rules` and this folder of rules.
format: {FORMAT}
version: {name}
title: {title}
amends: {amends}
{mark}# While it is `unconfirmed`, a result that rests on it says so. Write `official` once it is adopted.
standing: unconfirmed

applies:
  # From this day, {effect}.
  accepted: {{from: {from}, cite: Article 1}}
  # To shut out earlier versions from some day, take the marks off these two lines:
  # compulsory:
  #   - {{from: {from}, cite: Article 2}}

# New wording for provisions that exist. Write decimals with a point. `cite` is the clause that is
# amended, and `amended_by` the clause of the draft that amends it.
{replace}
# add:
#   new_constant: {{title: A new constant, cite: \"Annex I, 1\", value: 1.5, unit: none}}

# repeal:
#   name_of_a_provision: {{cite: Article 3}}

# Give each change a worked example, with a result that you worked out apart.
# examples:
#   name-of-the-example:
#     procedure: {procedure}
{fuel}#     inputs: {{name_of_an_input: 1.5}}
#     expect: {{name_of_a_result: 2.5}}
"
        ))
    }
}

pub(super) fn check_first_day(amended: &Version, from: Date) -> Result<(), Diagnostic> {
    let repeal = amended.act.repealed.as_ref().map(|repeal| repeal.date);
    if from >= amended.accepted.date && repeal.is_none_or(|day| from < day) {
        return Ok(());
    }
    let end = repeal
        .map(|day| format!(" and before the repeal on {day}, which `act.yaml` states"))
        .unwrap_or_default();
    Err(Diagnostic::new(Code::DateOrder, format!("a draft cannot apply from {from}"))
        .help(format!("give a day from {}{end}", amended.accepted.date)))
}

pub(super) fn check_is_newest(law: &Law, version: &Version) -> Result<(), Diagnostic> {
    let newest = law.versions_of(&version.act).rfind(|other| other.is_selectable());
    let (message, help) = match newest {
        _ if !version.is_selectable() => (
            format!("{} is a proposal, and law cannot amend one", version.name),
            "give `--proposal`".to_owned(),
        ),
        Some(newest) if newest.name != version.name => (
            format!("{} is amended already, and two versions cannot amend the same one", version.name),
            format!("amend {}, which is the newest", newest.name),
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(Code::ForkedVersion, message).help(help))
}

/// A provision with the dates that it has from a day on, so that a draft which copies it changes nothing.
pub(super) fn over_time(
    key: &str,
    entries: &[(Days, &SharedEntry)],
    from: Date,
    point: usize,
) -> Result<Tree, Diagnostic> {
    if let Some(pair) = entries.windows(2).find(|pair| pair[0].0.end() != Some(pair[1].0.from)) {
        let message = format!(
            "`{key}` is out of force between {} and {}, which one wording cannot say",
            pair[0].0.until, pair[1].0.from
        );
        return Err(Diagnostic::new(Code::Usage, message)
            .help("write it under `replace` in the draft, for the days that it changes"));
    }
    let mut tree = match entries {
        [(days, entry)] => {
            let mut tree = provision(entry, point);
            if days.from > from {
                tree["from"] = days.from.to_string().into();
            }
            tree
        }
        _ => {
            let trees = entries
                .iter()
                .map(|(days, entry)| (days.from.max(from).to_string(), provision(entry, point)));
            let trees: Vec<(String, Tree)> = trees.collect();
            let is_there_at_once = entries[0].0.from <= from;
            is_there_at_once.then(|| dated_by_fuel(&trees)).flatten().unwrap_or_else(|| by_date(trees))
        }
    };
    if let Some(last) = entries.last().and_then(|(days, _)| days.last()) {
        tree["until"] = last.to_string().into();
    }
    Ok(tree)
}

fn by_date(trees: Vec<(String, Tree)>) -> Tree {
    Tree::Object(Map::from_iter([("by_date".to_owned(), Tree::Object(trees.into_iter().collect()))]))
}

/// If only branches of `by_fuel` differ from day to day: the provision with the dates inside those, so
/// that the other fuels need no date.
fn dated_by_fuel(trees: &[(String, Tree)]) -> Option<Tree> {
    let frame = |tree: &Tree| {
        let mut frame = tree.clone();
        frame.get_mut("by_fuel")?.as_object_mut()?.values_mut().for_each(|branch| *branch = Tree::Null);
        Some(frame)
    };
    let mut merged = frame(&trees[0].1)?;
    if trees.iter().any(|(_, tree)| frame(tree).as_ref() != Some(&merged)) {
        return None;
    }
    for (fuels, branch) in merged["by_fuel"].as_object_mut()? {
        let mut own: Vec<(String, Tree)> =
            trees.iter().map(|(day, tree)| (day.clone(), tree["by_fuel"][fuels].clone())).collect();
        own.dedup_by(|later, earlier| later.1 == earlier.1);
        *branch = if own.len() == 1 { own.remove(0).1 } else { by_date(own) };
    }
    Some(merged)
}

/// A provision as one tree again: what its wordings share, and then each fuel's own.
fn provision(entry: &Entry, point: usize) -> Tree {
    let keys = |tree: &Tree| -> Map<String, Tree> {
        let all = tree.as_object().into_iter().flatten();
        all.filter(|(key, _)| !["amended_by", "standing", "fuels"].contains(&key.as_str()))
            .map(|(key, value)| (key.clone(), value.clone()))
            .collect()
    };
    let mut top = entry.wordings().next().map(|first| keys(&first.tree)).unwrap_or_default();
    if entry.general.is_none() {
        top.retain(|key, value| {
            SHARED.contains(&key.as_str())
                && entry.wordings().all(|wording| wording.tree.get(key) == Some(value))
        });
    }
    let mut branches = Map::new();
    for wording in entry.wordings().skip(usize::from(entry.general.is_some())) {
        let fuels: Vec<&str> = entry
            .by_fuel
            .iter()
            .filter(|(_, own)| std::sync::Arc::ptr_eq(own, wording))
            .map(|(fuel, _)| fuel.as_str())
            .collect();
        let mut own = keys(&wording.tree);
        own.retain(|key, value| !SHARED.contains(&key.as_str()) || top.get(key) != Some(value));
        branches.insert(fuels.join(", "), Tree::Object(own));
    }
    top.shift_insert(
        top.keys().take_while(|key| ["title", "cite"].contains(&key.as_str())).count(),
        "amended_by".to_owned(),
        format!("Annex, point {point}").into(),
    );
    top.extend(entry.fuels.clone().map(|fuels| ("fuels".to_owned(), fuels.into())));
    top.extend((!branches.is_empty()).then(|| ("by_fuel".to_owned(), Tree::Object(branches))));
    Tree::Object(top)
}
