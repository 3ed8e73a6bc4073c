//! The wording of a provision: what one act made it say, for one or all fuels.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Map, Value};

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::words::{series, suggest};
use crate::schema::provision::{BODIES, Provision, Standing};
use crate::schema::validate::typed;

/// The provisions in effect under a version, by name.
pub type Provisions = IndexMap<String, Entry>;

#[derive(Debug)]
pub struct Wording {
    /// The provision's name, with its procedure if it has one: `conformity/decision`.
    pub key: String,
    pub spec: Provision,
    /// The same as a tree, for digests and for showing.
    pub tree: Value,
    /// The version that gave it this wording.
    pub version: String,
    pub standing: Standing,
    pub place: Place,
    /// The own columns of a table input.
    pub columns: Vec<Arc<Wording>>,
    pub is_column: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// The wording for fuels that have none of their own.
    pub general: Option<Arc<Wording>>,
    pub by_fuel: IndexMap<String, Arc<Wording>>,
    /// The fuels for which it arises, if not all.
    pub fuels: Option<Vec<String>>,
    /// Where it was last changed.
    pub place: Option<Place>,
    /// It has a fault that is reported already.
    pub malformed: bool,
}

impl Entry {
    pub fn arises_for(&self, fuel: Option<&str>) -> bool {
        fuel.zip(self.fuels.as_ref()).is_none_or(|(fuel, fuels)| fuels.iter().any(|known| known == fuel))
    }

    pub fn wording(&self, fuel: Option<&str>) -> Option<&Arc<Wording>> {
        let own = fuel.and_then(|fuel| self.by_fuel.get(fuel));
        own.or(self.general.as_ref()).filter(|_| self.arises_for(fuel))
    }

    /// Each of its wordings, once.
    pub fn wordings(&self) -> impl Iterator<Item = &Arc<Wording>> {
        let is_first = |index: usize, wording: &Arc<Wording>| {
            !self.by_fuel.values().take(index).any(|earlier| Arc::ptr_eq(earlier, wording))
        };
        let own = self.by_fuel.values().enumerate().filter(move |(index, wording)| is_first(*index, wording));
        self.general.iter().chain(own.map(|(_, wording)| wording))
    }

    pub fn only(wording: &Arc<Wording>) -> Self {
        let fuels = wording.spec.fuels.as_ref().map(|fuels| fuels.iter().map(ToString::to_string).collect());
        Self {
            general: Some(Arc::clone(wording)),
            fuels,
            place: Some(wording.place.clone()),
            ..Self::default()
        }
    }
}

impl Wording {
    /// The name that formulas and cases use.
    pub fn name(&self) -> &str {
        self.key.rsplit('/').next().unwrap_or(&self.key)
    }

    pub fn title(&self) -> &str {
        self.spec.title.as_deref().unwrap_or_default()
    }

    pub fn cite(&self) -> &str {
        self.spec.cite.as_deref().unwrap_or_default()
    }

    /// `93/116, Annex I, 7.2`.
    pub fn citation(&self) -> String {
        format!("{}, {}", self.version, self.cite())
    }

    /// The key that says what it is.
    pub fn body(&self) -> &'static str {
        BODIES.into_iter().find(|key| self.tree.get(key).is_some()).unwrap_or_default()
    }

    /// What it prescribes where it arises, without the words about it.
    pub fn substance(&self) -> Value {
        const ABOUT: [&str; 7] =
            ["title", "cite", "amended_by", "standing", "note", "interpretation", "fuels"];
        let entries = self.tree.as_object().into_iter().flatten();
        Value::Object(
            entries
                .filter(|(key, _)| !ABOUT.contains(&key.as_str()))
                .map(|(k, v)| (k.clone(), v.clone()))
                .collect(),
        )
    }
}

/// The version whose provisions are being read.
pub struct Author<'a> {
    pub version: &'a str,
    pub standing: Standing,
    pub fuels: &'a IndexMap<String, Vec<String>>,
}

impl Author<'_> {
    /// Reads a provision. It takes what it does not state from `outer`.
    pub fn entry(
        &self,
        key: &str,
        tree: &Value,
        outer: &Value,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Entry {
        let before = problems.len();
        let whole = inheriting(tree, outer, &["title", "cite", "unit", "when"]);
        let mut entry = Entry { place: Some(place.clone()), ..Entry::default() };
        if let Some(fuels) = tree["fuels"].as_array() {
            let names = fuels.iter().filter_map(Value::as_str);
            entry.fuels = Some(self.known_fuels(names, &place.child("fuels"), problems));
        }
        let branches = tree["by_fuel"].as_object().filter(|branches| !branches.is_empty());
        if branches.is_none() || BODIES.iter().any(|body| tree.get(body).is_some()) {
            entry.general = self.wording(key, whole.clone(), place, problems);
        }
        for (names, branch) in branches.into_iter().flatten() {
            let place = place.child("by_fuel").child(names);
            for nested in ["by_fuel", "fuels"].into_iter().filter(|key| branch.get(key).is_some()) {
                problems.push(
                    misplaced(nested, "outside `by_fuel`, in the provision itself")
                        .at(place.child(nested).key()),
                );
            }
            let shared =
                ["title", "cite", "amended_by", "standing", "note", "interpretation", "unit", "when"];
            let Some(wording) = self.wording(key, inheriting(branch, &whole, &shared), &place, problems)
            else {
                continue;
            };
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

    pub fn wording(
        &self,
        key: &str,
        mut tree: Value,
        place: &Place,
        problems: &mut Diagnostics,
    ) -> Option<Arc<Wording>> {
        tree.as_object_mut().map(|entries| entries.shift_remove("by_fuel"));
        let spec: Provision = typed(&tree, place).map_err(|fault| problems.push(fault)).ok()?;
        problems.extend(shape_faults(key, &tree, &spec, place));
        let own_columns = tree["input"]["columns"].as_object().into_iter().flatten();
        let columns = own_columns.filter_map(|(name, column)| {
            let place = place.child("input").child("columns").child(name);
            self.wording(name, inheriting(column, &tree, &["cite", "standing"]), &place, problems)
        });
        let columns = columns.collect();
        let standing = spec.standing.unwrap_or(self.standing);
        let (key, version, place) = (key.to_owned(), self.version.to_owned(), place.clone());
        let is_column = place.path.iter().rev().nth(1).is_some_and(|parent| parent == "columns");
        Some(Arc::new(Wording { key, spec, tree, version, standing, place, columns, is_column }))
    }
}

fn inheriting(tree: &Value, outer: &Value, keys: &[&str]) -> Value {
    let inherited = keys.iter().filter_map(|key| Some(((*key).to_owned(), outer.get(key)?.clone())));
    let own = tree.as_object().into_iter().flatten().map(|(key, value)| (key.clone(), value.clone()));
    Value::Object(inherited.chain(own).collect::<Map<_, _>>())
}

fn misplaced(key: &str, home: &str) -> Diagnostic {
    Diagnostic::new(Code::MisplacedKey, format!("`{key}` does not belong here"))
        .help(format!("it belongs {home}"))
}

/// What the schema cannot say: which keys go together.
fn shape_faults(key: &str, tree: &Value, spec: &Provision, place: &Place) -> Diagnostics {
    let mut faults = Vec::new();
    if spec.title.as_ref().is_none_or(|title| title.is_empty()) {
        faults.push(
            Diagnostic::new(Code::MissingKey, format!("`{key}` has no title"))
                .help("add `title:`, with a few words")
                .at(place.key()),
        );
    }
    if spec.cite.as_ref().is_none_or(|cite| cite.is_empty()) {
        let fault = Diagnostic::new(Code::MissingCitation, format!("`{key}` cites no clause"));
        faults.push(fault.help("add `cite:`, with the clause that it encodes").at(place.key()));
    }
    let bodies: Vec<&str> = BODIES.into_iter().filter(|body| tree.get(body).is_some()).collect();
    let body = match bodies[..] {
        [body] => body,
        [] => {
            let fault = Diagnostic::new(Code::MissingKey, format!("`{key}` does not say what it is"));
            faults.push(fault.help(format!("add one of {}", series(BODIES, "or"))).at(place.key()));
            return faults;
        }
        [first, second, ..] => {
            let fault =
                Diagnostic::new(Code::MisplacedKey, format!("`{key}` has both `{first}` and `{second}`"));
            faults.push(
                fault
                    .help("keep one, and make the other a provision of its own")
                    .at(place.child(second).key()),
            );
            return faults;
        }
    };
    let companions: [(&str, &[&str]); 5] = [
        ("erratum", &["value"]),
        ("round", &["formula"]),
        ("with", &["formula"]),
        ("unit", &["value", "formula", "cases", "input", "require"]),
        (
            "when",
            &[
                "value",
                "formula",
                "cases",
                "input",
                "table",
                "require",
                "all_of",
                "first_n",
                "regression",
                "refuse",
                "notice",
            ],
        ),
    ];
    for (companion, homes) in companions {
        if tree.get(companion).is_some() && !homes.contains(&body) {
            let home = format!("beside {}", series(homes.iter().map(|home| format!("`{home}`")), "or"));
            faults.push(misplaced(companion, &home).at(place.child(companion).key()));
        }
    }
    faults
}
