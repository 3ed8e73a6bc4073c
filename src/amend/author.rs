//! Reads the provisions that one version words, each for one or all fuels.

use std::sync::{Arc, OnceLock};

use serde_json::{Map, Value};

use super::act::Fuels;
use super::content::{BODIES, Content};
use super::term::Term;
use super::wording::{Entry, Wording};
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::names::{Key, VersionName};
use crate::base::words::{quoted, series, suggest};
use crate::schema::provision::{Provision, Standing};
use crate::schema::validate::typed;

/// What a provision under `extend` takes from the earlier one, and a branch from its provision.
pub const EXTENDED: [&str; 6] = ["title", "cite", "unit", "when", "parameters", "hides_units"];
pub const SHARED: [&str; 10] = [
    "title",
    "cite",
    "amended_by",
    "standing",
    "note",
    "interpretation",
    "unit",
    "when",
    "parameters",
    "hides_units",
];

/// The keys that give a provision its days.
pub(super) const DATING: [&str; 3] = ["from", "until", "by_date"];

/// The version whose provisions are being read.
#[derive(Clone)]
pub struct Author<'a> {
    pub version: VersionName,
    pub standing: Standing,
    pub fuels: &'a Fuels,
    /// The days of the wordings that it reads.
    pub days: Days,
}

impl Author<'_> {
    /// Reads a provision, but for the branches that are only worded `by_date`. It takes what it does not state from `outer`.
    pub fn entry(
        &self,
        key: &str,
        tree: &Value,
        outer: &Value,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Entry {
        let before = problems.len();
        let mut entry = Entry { place: Some(place.clone()), ..Entry::default() };
        if let Some(fuels) = tree["fuels"].as_array() {
            let names = fuels.iter().filter_map(Value::as_str);
            entry.fuels = Some(self.known_fuels(names, &place.child("fuels"), problems));
        }
        let branches = tree["by_fuel"].as_object().filter(|branches| !branches.is_empty());
        let mut ignored = Vec::new();
        if branches.is_none() || has_body(tree) {
            entry.general = self.read(key, inheriting(tree, outer, &EXTENDED), place, problems).map(Arc::new);
        } else {
            ignored = keys_without_body(tree, place);
        }
        let whole =
            branches.map_or(Value::Null, |_| inheriting(&without(tree, &["by_fuel"]), outer, &EXTENDED));
        for (names, branch) in branches.into_iter().flatten() {
            let place = place.child("by_fuel").child(names);
            for nested in ["by_fuel", "fuels"].into_iter().filter(|key| branch.get(key).is_some()) {
                problems.push(
                    misplaced(nested, "outside `by_fuel`, in the provision itself")
                        .at(place.child(nested).key()),
                );
            }
            if branch.get("by_date").is_some() && !has_body(branch) {
                continue;
            }
            let branch = inheriting(&without(branch, &["by_date"]), &whole, &SHARED);
            let Some(wording) = self.read(key, branch, &place, problems) else { continue };
            let wording = Arc::new(Wording { ignored: ignored.clone(), ..wording });
            for fuel in self.known_fuels(names.split(',').map(str::trim), &place.key(), problems) {
                if entry.by_fuel.insert(fuel.clone(), Arc::clone(&wording)).is_some() {
                    let problem =
                        Diagnostic::new(Code::DuplicateKey, format!("`{key}` has two branches for {fuel}"));
                    problems.push(problem.help("keep one").at(place.key()));
                }
            }
        }
        entry.malformed = problems[before..].iter().any(|problem| problem.code != Code::MissingCitation);
        entry
    }

    pub fn known_fuels<'n>(
        &self,
        names: impl Iterator<Item = &'n str>,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Vec<String> {
        let (known, unknown): (Vec<&str>, Vec<&str>) = names.partition(|name| self.fuels.contains_key(*name));
        problems.extend(unknown.into_iter().map(|name| {
            Diagnostic::new(Code::UnknownFuel, format!("`act.yaml` has no fuel `{name}`"))
                .help(suggest(name, self.fuels.keys()))
                .at(place.clone())
        }));
        known.into_iter().map(str::to_owned).collect()
    }

    /// Reads a provision that has one wording for all fuels, as a fact and a column have.
    pub fn single(
        &self,
        key: &str,
        tree: Value,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Option<Wording> {
        let has_branches = tree.get("by_fuel").is_some();
        let mut wording = self.read(key, tree, place, problems)?;
        if has_branches {
            let finding = Diagnostic::new(
                Code::NoEffect,
                format!("`by_fuel` has no effect on `{key}`, which has one wording for all fuels"),
            );
            wording.ignored.push(
                finding
                    .help("remove it; a table `reuses` an input that differs by fuel")
                    .at(place.child("by_fuel").key()),
            );
        }
        Some(wording)
    }

    fn read(&self, key: &str, mut tree: Value, place: &Place, problems: &mut Diagnostics) -> Option<Wording> {
        for stray in DATING.into_iter().filter(|key| tree.get(key).is_some()) {
            let home = if stray == "by_date" {
                "in a provision of a version, or in a branch of its `by_fuel`"
            } else {
                "in a provision of a version; inside one, `by_date` gives the days"
            };
            problems.push(misplaced(stray, home).at(place.child(stray).key()));
        }
        if let Some(entries) = tree.as_object_mut() {
            entries.shift_remove("by_fuel");
        }
        let mut spec: Provision = typed(&tree, place).map_err(|fault| problems.push(fault)).ok()?;
        problems.extend(description_faults(key, &spec, place));
        let columns = self.columns(&tree, place, problems);
        let text = |text: Option<crate::schema::Text>| text.map(|text| text.0);
        let (title, cite) = (spec.title.take(), spec.cite.take());
        let wording = Wording {
            key: Key::new(key),
            version: self.version.clone(),
            standing: spec.standing.unwrap_or(self.standing),
            // The lack of either is reported, and the rest is still checked.
            title: text(title).unwrap_or_default(),
            cite: text(cite).unwrap_or_default(),
            amended_by: text(spec.amended_by.take()),
            note: text(spec.note.take()),
            interpretation: text(spec.interpretation.take()),
            unit: text(spec.unit.take()),
            days: self.days,
            hides_units: spec.hides_units,
            fuels: spec.fuels.take().map(|fuels| fuels.into_iter().map(|fuel| fuel.0).collect()),
            when: spec.when.take().map(|when| Term::new(&when, place.child("when"))),
            parameters: std::mem::take(&mut spec.parameters),
            content: only_body(key, Content::stated(spec, place, columns), &tree, place, problems)?,
            tree,
            digest: OnceLock::new(),
            place: place.clone(),
            is_column: false,
            ignored: Vec::new(),
        };
        Some(wording)
    }

    /// The own columns of a table input.
    fn columns(&self, tree: &Value, place: &Place, problems: &mut Diagnostics) -> Vec<Arc<Wording>> {
        let mut columns = Vec::new();
        for (name, column) in tree["input"]["columns"].as_object().into_iter().flatten() {
            let place = place.child("input").child("columns").child(name);
            let wording =
                self.single(name, inheriting(column, tree, &["cite", "standing"]), &place, problems);
            columns.extend(wording.map(|wording| Arc::new(Wording { is_column: true, ..wording })));
        }
        columns
    }
}

pub(super) fn has_body(tree: &Value) -> bool {
    BODIES.iter().any(|(body, _)| tree.get(body).is_some())
}

pub(super) fn without(tree: &Value, keys: &[&str]) -> Value {
    let entries = tree.as_object().into_iter().flatten().filter(|(key, _)| !keys.contains(&key.as_str()));
    Value::Object(entries.map(|(key, value)| (key.clone(), value.clone())).collect())
}

pub(super) fn inheriting(tree: &Value, outer: &Value, keys: &[&str]) -> Value {
    let inherited = keys.iter().filter_map(|key| Some(((*key).to_owned(), outer.get(key)?.clone())));
    let own = tree.as_object().into_iter().flatten().map(|(key, value)| (key.clone(), value.clone()));
    Value::Object(inherited.chain(own).collect::<Map<_, _>>())
}

pub(super) fn misplaced(key: &str, home: &str) -> Diagnostic {
    Diagnostic::new(Code::MisplacedKey, format!("`{key}` does not belong here"))
        .help(format!("it belongs {home}"))
}

/// The keys of a tree that may only stand beside some bodies.
pub(super) fn companions(tree: &Value) -> impl Iterator<Item = &str> {
    let keys = tree.as_object().into_iter().flat_map(Map::keys).map(String::as_str);
    keys.filter(|key| BODIES.iter().any(|(_, own)| own.contains(key)))
}

/// Findings for the keys that a provision states around its branches, and that no branch takes.
fn keys_without_body(tree: &Value, place: &Place) -> Diagnostics {
    let finding = |key: &str| {
        Diagnostic::new(
            Code::NoEffect,
            format!("`{key}` has no effect here, since no branch of `by_fuel` takes it"),
        )
        .help("move it into each branch")
        .at(place.child(key).key())
    };
    companions(tree).filter(|key| !SHARED.contains(key)).map(finding).collect()
}

fn description_faults(key: &str, spec: &Provision, place: &Place) -> Diagnostics {
    let mut faults = Vec::new();
    if spec.title.as_ref().is_none_or(|title| title.is_empty()) {
        let fault = Diagnostic::new(Code::MissingKey, format!("`{key}` has no title"));
        faults.push(fault.help("add `title:`, with a few words").at(place.key()));
    }
    if spec.cite.as_ref().is_none_or(|cite| cite.is_empty()) {
        let fault = Diagnostic::new(Code::MissingCitation, format!("`{key}` cites no clause"));
        faults.push(fault.help("add `cite:`, with the clause that it encodes").at(place.key()));
    }
    faults
}

/// What the schema cannot say: that there is one body, and which keys go with it.
fn only_body(
    key: &str,
    bodies: Vec<Content>,
    tree: &Value,
    place: &Place,
    problems: &mut Diagnostics,
) -> Option<Content> {
    let mut bodies = bodies.into_iter();
    let Some(body) = bodies.next() else {
        let fault = Diagnostic::new(Code::MissingKey, format!("`{key}` does not say what it is"));
        problems.push(
            fault.help(format!("add one of {}", series(BODIES.map(|(body, _)| body), "or"))).at(place.key()),
        );
        return None;
    };
    if let Some(second) = bodies.next() {
        let fault = Diagnostic::new(
            Code::MisplacedKey,
            format!("`{key}` has both `{}` and `{}`", body.key(), second.key()),
        );
        problems.push(
            fault
                .help("keep one, and make the other a provision of its own")
                .at(place.child(second.key()).key()),
        );
        return Some(body);
    }
    for companion in companions(tree) {
        let homes: Vec<&str> =
            BODIES.iter().filter(|(_, own)| own.contains(&companion)).map(|(home, _)| *home).collect();
        if !homes.contains(&body.key()) {
            let home = format!("beside {}", series(homes.iter().map(quoted), "or"));
            problems.push(misplaced(companion, &home).at(place.child(companion).key()));
        }
    }
    Some(body)
}
