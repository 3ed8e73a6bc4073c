//! The rule files that `build.rs` compiles in. Each is in pieces, so that a case reads only those that it uses.

use serde::de::DeserializeOwned;

use super::folder::RuleFiles;
use crate::base::diagnostic::Source;
use crate::base::words::folded;

#[derive(Debug)]
pub struct BuiltInFile {
    name: &'static str,
    /// The oldest act that its own goes back to. Families share nothing but the units, whose file has none.
    family: Option<&'static str>,
    text: &'static str,
    /// Its tree as JSON, without the two below.
    outline: &'static str,
    pub provisions: &'static [Packed],
    examples: Option<&'static str>,
}

/// A provision under `add` or `replace`.
#[derive(Debug)]
pub struct Packed {
    pub section: &'static str,
    pub name: &'static str,
    pub is_procedure: bool,
    pub is_table_input: bool,
    /// Whether it has days of its own, which cut its version's text into periods.
    pub is_dated: bool,
    json: &'static str,
}

/// In the order of their names.
static FILES: &[BuiltInFile] = include!(concat!(env!("OUT_DIR"), "/regulations.rs"));

fn unpacked<T: DeserializeOwned>(json: &str) -> T {
    serde_json::from_str(json).expect("the tests check the built-in rules")
}

impl BuiltInFile {
    pub fn named(name: &str) -> Option<&'static Self> {
        FILES.binary_search_by_key(&name, |file| file.name).ok().map(|at| &FILES[at])
    }

    pub fn outline(&self) -> serde_json::Value {
        unpacked(self.outline)
    }

    pub fn examples<T: DeserializeOwned>(&self) -> Option<T> {
        self.examples.map(unpacked)
    }
}

impl Packed {
    pub fn tree(&self) -> serde_json::Value {
        unpacked(self.json)
    }
}

/// Those of one family, or all.
pub fn files(family: Option<&str>) -> RuleFiles {
    let wanted =
        FILES.iter().filter(|file| family.is_none() || file.family.is_none() || file.family == family);
    RuleFiles {
        sources: wanted.map(|file| Source::new(file.name, file.text)).collect(),
        problems: Vec::new(),
    }
}

/// The family that has a procedure, as a user types its name.
pub fn family_of(procedure: &str) -> Option<&'static str> {
    let wanted = folded(procedure);
    let is_it = |provision: &Packed| provision.is_procedure && folded(provision.name) == wanted;
    FILES.iter().find(|file| file.provisions.iter().any(is_it))?.family
}
