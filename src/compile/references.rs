//! Which names a provision mentions, and which it depends on through others. Cycles are found here.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::{Basis, formula};
use crate::amend::wording::{Entry, Wording};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;

/// The names that a sequential test gives to its rounds, and a table to its rows.
pub const ROUND_NAMES: [&str; 2] = ["n", "sample"];
pub const ROW_NUMBER: &str = "row_number";

/// Splits a message at each `{formula}`: the words before it, and its span.
pub fn message_parts(text: &str) -> Vec<(&str, Option<Range<usize>>)> {
    let (mut parts, mut start) = (Vec::new(), 0);
    while let Some(open) = text[start..].find('{').map(|at| start + at)
        && let Some(close) = text[open..].find('}').map(|at| open + at)
    {
        parts.push((&text[start..open], Some(open + 1..close)));
        start = close + 1;
    }
    parts.push((&text[start..], None));
    parts
}

/// Where a provision holds formulas. `*` stands for every item or key.
const FORMULA_PATHS: [&[&str]; 15] = [
    &["when"],
    &["formula"],
    &["with", "*"],
    &["cases", "*", "when"],
    &["cases", "*", "then"],
    &["table", "by"],
    &["require"],
    &["all_of", "*"],
    &["first_n", "of"],
    &["first_n", "until"],
    &["first_n", "show", "*"],
    &["regression", "*"],
    &["input", "reuses", "*"],
    &["procedure", "results", "*"],
    &["procedure", "checks", "*"],
];
const MESSAGE_PATHS: [&[&str]; 3] = [&["refuse"], &["notice", "message"], &["cases", "*", "refuse"]];

fn texts_at<'w>(
    tree: &'w serde_json::Value,
    path: &[&str],
    trail: &mut Vec<String>,
    found: &mut Vec<(Vec<String>, &'w str)>,
) {
    use serde_json::Value;
    let Some((step, rest)) = path.split_first() else {
        return found.extend(tree.as_str().map(|text| (trail.clone(), text)));
    };
    let children: Vec<(String, &Value)> = match tree {
        Value::Array(items) => {
            items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
        }
        Value::Object(entries) => entries
            .iter()
            .filter(|(key, _)| *step == "*" || key == step)
            .map(|(key, value)| (key.clone(), value))
            .collect(),
        _ => Vec::new(),
    };
    for (key, child) in children {
        trail.push(key);
        texts_at(child, rest, trail, found);
        trail.pop();
    }
}

fn texts<'w>(wording: &'w Wording, paths: &[&[&str]]) -> Vec<(Vec<String>, &'w str)> {
    let mut found = Vec::new();
    paths.iter().for_each(|path| texts_at(&wording.tree, path, &mut Vec::new(), &mut found));
    found
}

/// Every formula of a provision, with the keys that lead to it.
pub fn formulas(wording: &Wording) -> Vec<(Vec<String>, &str)> {
    texts(wording, &FORMULA_PATHS)
}

/// Every name that a provision mentions, with the keys that lead to it. `a.b` stays whole.
fn mentions(wording: &Wording) -> Vec<(Vec<String>, &str)> {
    let mut formulas = formulas(wording);
    for (path, message) in texts(wording, &MESSAGE_PATHS) {
        formulas.extend(
            message_parts(message).into_iter().filter_map(|(_, span)| Some((path.clone(), &message[span?]))),
        );
    }
    let names = |(path, text): (Vec<String>, _)| {
        formula::names(text).into_iter().map(move |(_, name)| (path.clone(), name))
    };
    formulas.into_iter().flat_map(names).collect()
}

/// The plain names that a provision mentions.
pub fn mentioned(wording: &Wording) -> BTreeSet<&str> {
    let parts = wording.spec.form.iter().flatten().filter_map(|line| line.part.as_deref());
    mentions(wording).into_iter().flat_map(|(_, name)| name.split('.')).chain(parts).collect()
}

/// Faults of syntax, which are faults even in a provision that nothing uses yet.
pub fn malformed_formulas(wording: &Wording) -> Diagnostics {
    let faults = formulas(wording).into_iter().filter_map(|(path, text)| {
        let text = text.trim();
        let fault = if path == ["require"] {
            formula::parse_requirement(text).err()
        } else {
            formula::parse(text).err()
        };
        Some(fault?.at(&path.iter().fold(wording.place.clone(), |place, key| place.child(key)), text))
    });
    faults.collect()
}

pub type Names = Rc<BTreeSet<String>>;

/// Works out, once for each provision, the names that its value can depend on.
#[derive(Default)]
pub struct Dependencies {
    known: HashMap<String, Option<Names>>,
    trail: Vec<(String, Place)>,
}

impl<'a> Basis<'a> {
    /// The provision that a name means in this procedure, with its rank.
    pub fn entry(&self, name: &str) -> Option<(usize, &'a Entry)> {
        let own = self.provisions.get_full(&format!("{}/{name}", self.procedure));
        own.or_else(|| self.provisions.get_full(name)).map(|(rank, _, entry)| (rank, entry))
    }

    pub fn wording(&self, name: &str) -> Option<&'a Arc<Wording>> {
        self.entry(name).filter(|(_, entry)| !entry.malformed)?.1.wording(self.fuel)
    }
}

/// The names that a table input or a sequential test gives a meaning of their own.
fn bound_by(wording: &Wording) -> Vec<&str> {
    match &wording.spec.input {
        Some(input) => input
            .columns
            .keys()
            .map(String::as_str)
            .chain(input.reuses.iter().map(AsRef::as_ref))
            .chain([ROW_NUMBER])
            .collect(),
        None if wording.spec.first_n.is_some() => ROUND_NAMES.to_vec(),
        None => Vec::new(),
    }
}

impl Dependencies {
    /// The name itself and all that it depends on. None if there is a cycle, which is then reported.
    pub fn of(&mut self, basis: &Basis<'_>, name: &str, problems: &mut Diagnostics) -> Option<Names> {
        if let Some(known) = self.known.get(name) {
            return known.clone();
        }
        let mut names = BTreeSet::from([name.to_owned()]);
        if let Some((owner, member)) = name.split_once('.') {
            let mut names = (*self.of(basis, owner, problems)?).clone();
            let bound = basis.wording(owner).map(|owner| bound_by(owner)).unwrap_or_default();
            if !bound.is_empty() && !bound.contains(&member) {
                names.extend(
                    self.of(basis, member, problems)?
                        .iter()
                        .filter(|name| !bound.contains(&name.as_str()))
                        .cloned(),
                );
            }
            return Some(Rc::new(names));
        }
        if let Some(wording) = basis.wording(name) {
            if let Some(problem) = self.loop_or_depth(name) {
                problems.push(problem);
                return None;
            }
            self.trail.push((name.to_owned(), wording.place.key()));
            let used = self.used_by(basis, wording, problems);
            self.trail.pop();
            let Some(used) = used else {
                self.known.insert(name.to_owned(), None);
                return None;
            };
            // An input is given once, wherever it is used, whatever its condition looks at.
            if wording.spec.input.is_none() {
                names.extend(used);
            }
        }
        let names = Rc::new(names);
        self.known.insert(name.to_owned(), Some(Rc::clone(&names)));
        Some(names)
    }

    fn used_by(
        &mut self,
        basis: &Basis<'_>,
        wording: &Wording,
        problems: &mut Diagnostics,
    ) -> Option<BTreeSet<String>> {
        let mut used = BTreeSet::new();
        for (path, name) in mentions(wording) {
            let hidden: Vec<&str> = match (path[0].as_str(), path.get(1).map(String::as_str)) {
                ("formula", _) => wording.spec.with.keys().map(String::as_str).collect(),
                ("first_n", Some("until" | "show")) => ROUND_NAMES.to_vec(),
                _ => Vec::new(),
            };
            if !hidden.contains(&name) {
                used.extend(
                    self.of(basis, name, problems)?
                        .iter()
                        .filter(|name| !hidden.contains(&name.as_str()))
                        .cloned(),
                );
            }
        }
        Some(used)
    }

    fn loop_or_depth(&self, name: &str) -> Option<Diagnostic> {
        if let Some(start) = self.trail.iter().position(|(earlier, _)| earlier == name) {
            // Told from the same provision wherever the circle was entered, so that it is told once.
            let mut circle = self.trail[start..].to_vec();
            let first = (0..circle.len()).min_by_key(|index| &circle[*index].0)?;
            circle.rotate_left(first);
            let path: Vec<&str> =
                circle.iter().chain(circle.first()).map(|(name, _)| name.as_str()).collect();
            let problem = Diagnostic::new(
                Code::Cycle,
                format!("`{}` depends on itself: {}", path[0], path.join(" → ")),
            );
            return Some(
                problem.help("change one of these so that it does not use the next").at(circle[0].1.clone()),
            );
        }
        let (_, place) = self.trail.get(limits::PROVISION_CHAIN - 1)?;
        let message = format!("more than {} provisions each use the next", limits::PROVISION_CHAIN);
        Some(Diagnostic::new(Code::Limit, message).help("shorten the chain").at(place.clone()))
    }
}
