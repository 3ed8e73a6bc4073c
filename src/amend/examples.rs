//! Reads a version's worked examples.

use serde_json::Value;

use super::files::File;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::schema::version::{Example, VersionFile};

#[derive(Debug)]
pub struct WorkedExample {
    pub name: String,
    pub spec: Example,
    pub place: Place,
}

pub fn read(parts: &[&File<VersionFile>], problems: &mut Diagnostics) -> Vec<WorkedExample> {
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
