//! Runs the worked examples that stand beside the rules.

use indexmap::IndexSet;
use serde::Serialize;

use super::expectation::Expectation;
use crate::amend::{Line, Version, WorkedExample};
use crate::base::date::Days;
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::names::VersionName;
use crate::base::words::suggest;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::meter::Deadline;
use crate::evaluate::record::Reached;
use crate::evaluate::run::{Computation, run_reaching};
use crate::evaluate::trace::{Shown, Trace};
use crate::schema::version::Example;

#[derive(Serialize)]
pub struct Trial {
    pub version: VersionName,
    pub name: String,
    pub passed: bool,
    pub checks: Vec<Check>,
    /// Figures that the act prints, beside the exact ones.
    pub printed: Vec<PrintedFigure>,
    #[serde(skip)]
    pub outcome: Result<Computation, Diagnostics>,
    #[serde(skip)]
    pub place: Place,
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

pub const NOTHING: &str = "nothing";

pub fn run_all(book: &Rulebook, reached: &mut Reached) -> Vec<Trial> {
    let examples = book
        .law
        .versions
        .iter()
        .flat_map(|version| version.examples().iter().map(move |example| (version, example)));
    // A time limit holds for all of them together too.
    let deadline = Deadline::after(book.time_limit);
    examples
        .map(|(version, example)| {
            let in_time = deadline.check().map_err(Into::into);
            let outcome =
                in_time.and_then(|()| run_reaching(book, &Case::of_example(example, version), reached));
            judge(version, example, outcome)
        })
        .collect()
}

pub fn refusal(faults: &Diagnostics) -> String {
    format!("refused: {}", faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; "))
}

pub fn judge(version: &Version, example: &WorkedExample, outcome: Result<Computation, Diagnostics>) -> Trial {
    let spec = &example.spec;
    let whole = |expected: String, computed: String, holds| {
        vec![Check { name: "the case".to_owned(), expected, computed, holds }]
    };
    let expects_answer = spec.expect.len() + spec.absent.len() + spec.notices.len() > 0;
    let checks = match (&outcome, &spec.refused) {
        (Ok(computed), None) => checks(spec, &computed.trace, &computed.line),
        (Ok(_), Some(words)) => whole(format!("refused: {words}"), "an answer".to_owned(), false),
        (Err(faults), Some(_)) if expects_answer => {
            whole("both a refusal and an answer".to_owned(), refusal(faults), false)
        }
        (Err(faults), Some(words)) => {
            whole(format!("refused: {words}"), refusal(faults), refusal(faults).contains(&**words))
        }
        (Err(faults), None) => whole("an answer".to_owned(), refusal(faults), false),
    };
    let exact = |name: &str| {
        outcome
            .as_ref()
            .ok()
            .and_then(|computed| value_of(&computed.trace, name))
            .map_or_else(|| NOTHING.to_owned(), ToString::to_string)
    };
    let printed = spec.printed.iter().map(|(name, printed)| PrintedFigure {
        name: name.clone(),
        printed: printed.value.to_string(),
        exact: exact(name),
        why: printed.why.to_string(),
    });
    Trial {
        version: version.name.clone(),
        name: example.name.clone(),
        passed: checks.iter().all(|check| check.holds),
        checks,
        printed: printed.collect(),
        outcome,
        place: example.place.clone(),
    }
}

/// A result; or else the last step of this name.
fn value_of<'t>(trace: &'t Trace, name: &str) -> Option<&'t Shown> {
    let step = || trace.steps.iter().rev().find(|step| step.name == name)?.value.as_ref();
    trace.results.get(name).map(|outcome| &outcome.value).or_else(step)
}

fn checks(spec: &Example, trace: &Trace, line: &Line) -> Vec<Check> {
    let mut checks = Vec::new();
    let mut check = |name: &str, expected: String, computed: String, holds: bool| {
        checks.push(Check { name: name.to_owned(), expected, computed, holds })
    };
    let shown = |name: &str| value_of(trace, name).map_or_else(|| NOTHING.to_owned(), ToString::to_string);
    for (name, expected) in &spec.expect {
        match Expectation::read(expected) {
            Some(expected) => check(
                name,
                expected.to_string(),
                shown(name),
                value_of(trace, name).is_some_and(|computed| expected.is_met_by(computed)),
            ),
            None => check(
                name,
                "a value, a list, or `{value, within}` with two bare numbers".to_owned(),
                expected.to_string(),
                false,
            ),
        }
    }
    // A name that no version has would be absent whatever the rules did.
    let procedure = &trace.subject.procedure;
    let known: IndexSet<&str> =
        line.versions.iter().flat_map(|version| names_in(version, procedure)).collect();
    let unknown = |name: &str| format!("no result or provision of that name; {}", suggest(name, &known));
    for name in &spec.absent {
        if known.contains(&**name) {
            check(name, NOTHING.to_owned(), shown(name), value_of(trace, name).is_none());
        } else {
            check(name, NOTHING.to_owned(), unknown(name), false);
        }
    }
    for name in spec.printed.keys().filter(|name| !known.contains(name.as_str())) {
        check(name, "a figure to show".to_owned(), unknown(name), false);
    }
    let codes: Vec<&str> = trace.notices.iter().map(|notice| notice.code.as_str()).collect();
    let raised = if codes.is_empty() { NOTHING.to_owned() } else { codes.join(", ") };
    for code in &spec.notices {
        check("notice", code.to_string(), raised.clone(), codes.contains(&&**code));
    }
    checks
}

/// The results that a procedure has for any fuel, and the provisions that could be its steps.
fn names_in<'v>(version: &'v Version, procedure: &str) -> IndexSet<&'v str> {
    let wordings =
        version.text.entries(procedure, Days::ALL).into_iter().flat_map(|(_, entry)| entry.wordings());
    let results = wordings
        .filter_map(|wording| wording.procedure())
        .flat_map(|spec| spec.results.keys())
        .map(String::as_str);
    let visible = version
        .text
        .keys(Days::ALL)
        .into_iter()
        .filter(|key| key.procedure().is_none_or(|own| own == procedure));
    results.chain(visible.map(|key| key.name())).collect()
}
