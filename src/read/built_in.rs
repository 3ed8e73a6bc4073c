//! The rule files that `build.rs` compiles in. Each is in pieces, so that a case reads only those that it uses.

use serde::de::DeserializeOwned;

use super::folder::RuleFiles;
use crate::base::diagnostic::Source;
use crate::base::words::folded;

#[derive(Debug)]
pub struct BuiltInFile {
    name: &'static str,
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

// `FILES`, in the order of their names; and `PROCEDURES`, each with the folders of the acts that it needs.
include!(concat!(env!("OUT_DIR"), "/regulations.rs"));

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

/// The folders of some acts.
pub type Acts = &'static [&'static str];

/// The units, and the files of these acts or of all.
pub fn files(acts: Option<Acts>) -> RuleFiles {
    let is_wanted = |file: &&BuiltInFile| {
        acts.zip(file.name.split_once('/')).is_none_or(|(acts, (folder, _))| acts.contains(&folder))
    };
    let sources = FILES.iter().filter(is_wanted).map(|file| Source::new(file.name, file.text));
    RuleFiles { sources: sources.collect(), problems: Vec::new() }
}

/// The acts that may have a procedure, as a user types its name, and those before them.
pub fn acts_for(procedure: &str) -> Option<Acts> {
    let wanted = folded(procedure);
    PROCEDURES.iter().find(|(name, _)| folded(name) == wanted).map(|(_, acts)| *acts)
}
