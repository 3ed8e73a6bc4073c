//! Reads a version's worked examples.

use std::sync::OnceLock;

use indexmap::IndexMap;
use serde_json::Value;

use super::files::File;
use super::version::Version;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::read::built_in::BuiltInFile;
use crate::schema::version::{Example, VersionFile};

#[derive(Debug)]
pub struct WorkedExample {
    pub name: String,
    pub spec: Example,
    pub place: Place,
}

/// Those of the built-in files are read when they are first asked for.
#[derive(Debug)]
pub struct Examples {
    read: OnceLock<Vec<WorkedExample>>,
    packed: Vec<(&'static BuiltInFile, Place)>,
}

impl Examples {
    pub fn read(parts: &[&File<VersionFile>], problems: &mut Diagnostics) -> Self {
        let packed: Vec<_> =
            parts.iter().filter_map(|part| Some((part.packed?, part.place.clone()))).collect();
        Self {
            read: if packed.is_empty() { checked(parts, problems).into() } else { OnceLock::new() },
            packed,
        }
    }
}

impl Version {
    pub fn examples(&self) -> &[WorkedExample] {
        self.examples.read.get_or_init(|| {
            self.examples.packed.iter().flat_map(|(file, place)| unpacked(file, place)).collect()
        })
    }
}

fn unpacked(file: &BuiltInFile, place: &Place) -> Vec<WorkedExample> {
    let specs = file.examples::<IndexMap<String, Example>>().into_iter().flatten();
    specs
        .map(|(name, spec)| WorkedExample { place: place.child("examples").child(&name), name, spec })
        .collect()
}

fn checked(parts: &[&File<VersionFile>], problems: &mut Diagnostics) -> Vec<WorkedExample> {
    let mut examples: Vec<WorkedExample> = Vec::new();
    for (part, (name, spec)) in
        parts.iter().flat_map(|part| part.spec.examples.iter().map(move |example| (part, example)))
    {
        let place = part.place.child("examples").child(name);
        if examples.iter().any(|earlier| earlier.name == *name) {
            let problem =
                Diagnostic::new(Code::DuplicateKey, format!("this version has two examples `{name}`"));
            problems.push(problem.help("rename one").at(place.key()));
        }
        if ["expect", "absent", "notices", "refused"]
            .iter()
            .all(|key| part.tree["examples"][name].get(key).is_none_or(is_empty))
        {
            let problem = Diagnostic::new(Code::MissingKey, format!("the example `{name}` expects nothing"));
            problems.push(
                problem
                    .help("add `expect:` with its results, or `refused:` with words of the refusal")
                    .at(place.key()),
            );
        }
        examples.push(WorkedExample { name: name.clone(), spec: spec.clone(), place });
    }
    examples
}

fn is_empty(tree: &Value) -> bool {
    tree.as_object().is_some_and(serde_json::Map::is_empty) || tree.as_array().is_some_and(Vec::is_empty)
}
