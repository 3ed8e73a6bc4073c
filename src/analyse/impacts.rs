//! The worked examples whose results a draft changes.

use serde::Serialize;

use super::examples::{NOTHING, refusal};
use crate::base::diagnostic::Diagnostics;
use crate::base::words::with_unit;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::run::{Computation, run};

/// A worked example whose results a draft changes.
#[derive(Serialize)]
pub struct Impact {
    pub example: String,
    pub from: String,
    pub to: String,
    pub results: Vec<Moved>,
}

#[derive(Serialize)]
pub struct Moved {
    pub name: String,
    pub before: String,
    pub after: String,
}

/// Runs each example under its own version in both sets of rules. A version that only the draft
/// has is set against the one that it amends, on every example of the act that that one answers.
pub fn impacts(book: &Rulebook, draft: &Rulebook) -> Vec<Impact> {
    let mut impacts = Vec::new();
    for version in &book.law.versions {
        let is_in_draft = version.is_selectable() || draft.law.version(&version.name).is_ok();
        if !is_in_draft {
            continue;
        }
        let mut pairs = vec![(version.name.as_str(), version.name.as_str())];
        let is_law =
            |name: &str| book.law.versions.iter().any(|own| *own.name == *name && own.is_selectable());
        let theirs = draft
            .law
            .versions
            .iter()
            .filter(|other| other.act.name == version.act.name && other.is_selectable());
        let mut base = None;
        for other in theirs.filter(|_| version.is_selectable()) {
            if is_law(&other.name) {
                base = Some(other.name.as_str());
            } else {
                pairs.extend(base.map(|base| (base, other.name.as_str())));
            }
        }
        for (example, (from, to)) in
            version.examples.iter().flat_map(|example| pairs.iter().map(move |pair| (example, pair)))
        {
            let case = Case::of_example(example, version);
            let before = run(book, &case.clone().with("under", Some(from)));
            let results = if before.is_ok() || *from == version.name.as_str() {
                moved(before.as_ref(), run(draft, &case.with("under", Some(to))).as_ref())
            } else {
                Vec::new()
            };
            let example = format!("{} {}", version.name, example.name);
            impacts.extend((!results.is_empty()).then(|| Impact {
                example,
                from: (*from).to_owned(),
                to: (*to).to_owned(),
                results,
            }));
        }
    }
    impacts
}

pub fn moved(
    before: Result<&Computation, &Diagnostics>,
    after: Result<&Computation, &Diagnostics>,
) -> Vec<Moved> {
    let whole = |before: String, after: String| vec![Moved { name: "the case".to_owned(), before, after }];
    let (old, new) = match (before, after) {
        (Ok(old), Ok(new)) => (&old.trace.results, &new.trace.results),
        (Ok(_), Err(faults)) => return whole("an answer".to_owned(), refusal(faults)),
        (Err(faults), Ok(_)) => return whole(refusal(faults), "an answer".to_owned()),
        (Err(_), Err(_)) => return Vec::new(),
    };
    let names: indexmap::IndexSet<&String> = old.keys().chain(new.keys()).collect();
    let both = names.into_iter().map(|name| {
        let [before, after] = [old, new].map(|results| {
            results.get(name).map_or_else(
                || NOTHING.to_owned(),
                |outcome| with_unit(&outcome.value, outcome.unit.as_deref()),
            )
        });
        Moved { name: name.clone(), before, after }
    });
    both.filter(|moved| moved.before != moved.after).collect()
}
