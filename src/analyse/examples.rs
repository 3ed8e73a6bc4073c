//! Runs the worked examples that stand beside the rules.

use serde::Serialize;
use serde_json::Value as Tree;

use crate::amend::{Version, WorkedExample};
use crate::base::diagnostic::Diagnostics;
use crate::base::number::RoundingMode;
use crate::base::words::with_unit;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::record::Reached;
use crate::evaluate::run::{Computation, run, run_reaching};
use crate::evaluate::trace::{Shown, Trace};
use crate::schema::version::Example;

#[derive(Serialize)]
pub struct Trial {
    pub version: String,
    pub name: String,
    pub passed: bool,
    pub checks: Vec<Check>,
    /// Figures that the act prints, beside the exact ones.
    pub printed: Vec<PrintedFigure>,
    #[serde(skip)]
    pub outcome: Result<Computation, Diagnostics>,
}

#[derive(Serialize)]
pub struct Check {
    pub name: String,
    pub expected: String,
    pub computed: String,
    pub holds: bool,
}

#[derive(Serialize)]
pub struct PrintedFigure {
    pub name: String,
    pub printed: String,
    pub exact: String,
    pub why: String,
}

const NOTHING: &str = "nothing";

pub fn run_all(book: &Rulebook, reached: &mut Reached) -> Vec<Trial> {
    let examples = book
        .law
        .versions()
        .flat_map(|(_, version)| version.examples.iter().map(move |example| (version, example)));
    examples
        .map(|(version, example)| {
            judge(version, example, run_reaching(book, &Case::of_example(example, version), reached))
        })
        .collect()
}

fn refusal(faults: &Diagnostics) -> String {
    format!("refused: {}", faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; "))
}

pub fn judge(version: &Version, example: &WorkedExample, outcome: Result<Computation, Diagnostics>) -> Trial {
    let spec = &example.spec;
    let whole = |expected: String, computed: String, holds| {
        vec![Check { name: "the case".to_owned(), expected, computed, holds }]
    };
    let checks = match (&outcome, &spec.refused) {
        (Ok(computed), None) => checks(spec, &computed.trace),
        (Ok(_), Some(words)) => whole(format!("refused: {words}"), "an answer".to_owned(), false),
        (Err(faults), Some(words)) => {
            whole(format!("refused: {words}"), refusal(faults), refusal(faults).contains(&**words))
        }
        (Err(faults), None) => whole("an answer".to_owned(), refusal(faults), false),
    };
    let printed = spec.printed.iter().map(|(name, printed)| {
        let exact = outcome
            .as_ref()
            .ok()
            .and_then(|computed| value_of(&computed.trace, name))
            .map_or_else(|| NOTHING.to_owned(), ToString::to_string);
        PrintedFigure {
            name: name.clone(),
            printed: printed.value.to_string(),
            exact,
            why: printed.why.to_string(),
        }
    });
    let (passed, printed) = (checks.iter().all(|check| check.holds), printed.collect());
    Trial { version: version.name.clone(), name: example.name.clone(), passed, checks, printed, outcome }
}

/// A result; or else the last step of this name.
fn value_of<'t>(trace: &'t Trace, name: &str) -> Option<&'t Shown> {
    let step = || trace.steps.iter().rev().find(|step| step.name == name)?.value.as_ref();
    trace.results.get(name).map(|outcome| &outcome.value).or_else(step)
}

fn checks(spec: &Example, trace: &Trace) -> Vec<Check> {
    let shown = |value: Option<&Shown>| value.map_or_else(|| NOTHING.to_owned(), ToString::to_string);
    let values = spec.expect.iter().map(|(name, expected)| {
        let computed = value_of(trace, name);
        let written = serde_json::from_value::<Shown>(expected.clone()).ok();
        Check {
            name: name.clone(),
            expected: shown(written.as_ref()),
            computed: shown(computed),
            holds: computed.is_some_and(|computed| agrees(expected, computed)),
        }
    });
    let absent = spec.absent.iter().map(|name| {
        let computed = trace.results.get(&**name).map(|outcome| &outcome.value);
        Check {
            name: name.to_string(),
            expected: NOTHING.to_owned(),
            computed: shown(computed),
            holds: computed.is_none(),
        }
    });
    let codes: Vec<&str> = trace.notices.iter().map(|notice| notice.code.as_str()).collect();
    let raised = if codes.is_empty() { NOTHING.to_owned() } else { codes.join(", ") };
    let notices = spec.notices.iter().map(|code| Check {
        name: "notice".to_owned(),
        expected: code.to_string(),
        computed: raised.clone(),
        holds: codes.contains(&&**code),
    });
    values.chain(absent).chain(notices).collect()
}

/// A value that ends within a few places must be met exactly. A longer one is compared at the
/// places that the example writes.
fn agrees(expected: &Tree, computed: &Shown) -> bool {
    const SHORT: usize = 4;
    let places = |text: &str| text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    match (expected, computed) {
        (Tree::Bool(expected), Shown::Boolean(computed)) => expected == computed,
        (Tree::Array(expected), Shown::List(computed)) => {
            expected.len() == computed.len() && expected.iter().zip(computed).all(|(a, b)| agrees(a, b))
        }
        (Tree::String(expected), Shown::Text(text)) => match (expected.parse(), computed.number()) {
            (Ok(number), Some(exact)) if places(text) > SHORT => {
                exact.round(places(expected) as i32, RoundingMode::HalfUp) == number
            }
            (Ok(number), Some(exact)) => exact == number,
            _ => expected == text,
        },
        _ => false,
    }
}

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
    for (act, version) in book.law.versions() {
        let mut pairs = vec![(version.name.as_str(), version.name.as_str())];
        let theirs =
            draft.law.acts.iter().filter(|other| other.name == act.name).flat_map(|other| &other.versions);
        let mut base = None;
        for other in theirs {
            match act.position(&other.name) {
                Some(_) => base = Some(other.name.as_str()),
                None => pairs.extend(base.map(|base| (base, other.name.as_str()))),
            }
        }
        for (example, (from, to)) in
            version.examples.iter().flat_map(|example| pairs.iter().map(move |pair| (example, pair)))
        {
            let case = Case::of_example(example, version);
            let before = run(book, &case.clone().with("under", Some(from)));
            let results = if before.is_ok() || *from == version.name {
                moved(&before, &run(draft, &case.with("under", Some(to))))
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

fn moved(before: &Result<Computation, Diagnostics>, after: &Result<Computation, Diagnostics>) -> Vec<Moved> {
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
