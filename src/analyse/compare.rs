//! One case under several versions, readings or sets of rules, side by side.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::causes::{self, Explanation, Gap};
use super::sides::{Plan, Side};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, without_repeats};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::compile::Rulebook;
use crate::evaluate::case::Case;
use crate::evaluate::notices::NoticeCode;
use crate::evaluate::request::Request;
use crate::evaluate::run::{Computation, run};
use crate::evaluate::trace::{self, Notice, Outcome, Shown, Subject};
use crate::select::{Standpoint, Timing};

#[derive(Serialize)]
pub struct Comparison {
    pub format: u32,
    pub title: Option<String>,
    pub subject: Subject,
    pub columns: Vec<Column>,
    /// From each column that answers to the next that does.
    pub explanations: Vec<Explanation>,
    /// Neighbouring columns of which only one answers.
    pub gaps: Vec<Gap>,
    /// The value of each step in each column; those that changed come first.
    pub steps: Vec<StepRow>,
    pub inputs: Vec<trace::Input>,
    pub engine: &'static str,
}

#[derive(Serialize)]
pub struct Column {
    pub label: String,
    pub version: Option<String>,
    /// The version's status on the case's date.
    pub status: Option<Standpoint>,
    /// Why this column has no answer.
    pub refusal: Option<String>,
    /// What would give it one.
    pub help: Option<String>,
    pub results: IndexMap<String, Outcome>,
    /// Each numeric result against that of the last column before that answers.
    pub differences: IndexMap<String, Difference>,
    pub notices: Vec<Notice>,
    /// The provisions whose wording turns on the day, or was corrected.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wordings: Vec<Timing>,
    pub digest: Option<String>,
}

#[derive(Serialize)]
pub struct Difference {
    pub absolute: String,
    /// In per cent of the earlier value, unless that is zero.
    pub relative: Option<String>,
}

#[derive(Serialize)]
pub struct StepRow {
    pub name: String,
    pub changed: bool,
    pub values: Vec<Option<Shown>>,
}

pub fn compare(book: &Rulebook, case: &Case, plan: Plan<'_>) -> Result<Comparison, Diagnostics> {
    Request::of(book, case)?;
    book.law.check_apart(plan.versions)?;
    let sides = plan.sides(book, case)?;
    let outcomes: Vec<Result<Computation, Diagnostics>> =
        sides.iter().map(|side| run(side.book, &side.case)).collect();
    let answers: Vec<(&Side<'_>, &Computation)> = sides
        .iter()
        .zip(&outcomes)
        .filter_map(|(side, outcome)| Some((side, outcome.as_ref().ok()?)))
        .collect();
    let Some((_, first)) = answers.first() else {
        let faults = sides.iter().zip(outcomes).flat_map(|(side, outcome)| {
            outcome.err().unwrap_or_default().into_iter().map(|fault| {
                fault.prefixed(&format!(
                    "{} {}",
                    if plan.days.is_empty() { "under" } else { "for" },
                    side.label
                ))
            })
        });
        let faults = without_repeats(faults.collect());
        return Err(if faults.is_empty() {
            Diagnostic::new(Code::Usage, "there is nothing to compare").into()
        } else {
            faults
        });
    };
    let mut earlier: Option<&Computation> = None;
    let columns = sides.iter().zip(&outcomes).map(|(side, outcome)| {
        let column = column(side, outcome, earlier, &answers);
        earlier = outcome.as_ref().ok().or(earlier);
        column
    });
    let inputs: IndexMap<&String, &trace::Input> = answers
        .iter()
        .flat_map(|(_, computed)| &computed.trace.inputs)
        .map(|input| (&input.name, input))
        .collect();
    Ok(Comparison {
        format: limits::FORMAT,
        title: case.file.title.as_ref().map(ToString::to_string),
        subject: Subject {
            date: first.trace.subject.date.clone().filter(|_| plan.days.is_empty()),
            ..first.trace.subject.clone()
        },
        columns: columns.collect(),
        explanations: answers
            .windows(2)
            .map(|pair| causes::explain(pair[0], pair[1]))
            .collect::<Result<_, _>>()?,
        gaps: gaps(&sides, &outcomes),
        steps: step_rows(&outcomes),
        inputs: inputs.into_values().cloned().collect(),
        engine: crate::evaluate::run::ENGINE,
    })
}

fn gaps(sides: &[Side<'_>], outcomes: &[Result<Computation, Diagnostics>]) -> Vec<Gap> {
    let gap = |(sides, outcomes): (&[Side<'_>], &[Result<Computation, Diagnostics>])| {
        let ([Ok(answer), Err(_)] | [Err(_), Ok(answer)]) = outcomes else { return None };
        let is_answered = [outcomes[0].is_ok(), outcomes[1].is_ok()];
        Some(causes::gap([&sides[0], &sides[1]], is_answered, &answer.trace.version))
    };
    sides.windows(2).zip(outcomes.windows(2)).filter_map(gap).collect()
}

fn column(
    side: &Side<'_>,
    outcome: &Result<Computation, Diagnostics>,
    earlier: Option<&Computation>,
    answers: &[(&Side<'_>, &Computation)],
) -> Column {
    let pinned = side.case.file.under.as_ref().map(ToString::to_string);
    let version = outcome.as_ref().ok().map(|computed| computed.trace.version.clone()).or(pinned);
    let same_rules = answers.iter().filter(|(other, _)| {
        std::ptr::eq(other.book, side.book) && other.case.file.date == side.case.file.date
    });
    let status = same_rules
        .flat_map(|(_, computed)| &computed.trace.selection)
        .find(|entry| Some(&entry.version) == version.as_ref())
        .cloned();
    let computed = outcome.as_ref().ok();
    let differences = computed.zip(earlier).into_iter().flat_map(|(now, before)| {
        now.trace.results.iter().filter_map(move |(name, outcome)| {
            let is_alike = before.trace.results.get(name)?.unit == outcome.unit;
            Some((
                name.clone(),
                difference(before.values.get(name)?, now.values.get(name)?).filter(|_| is_alike)?,
            ))
        })
    });
    // The status of each column is shown, so the notice of pinning would say nothing.
    let notices = computed
        .iter()
        .flat_map(|computed| &computed.trace.notices)
        .filter(|notice| notice.code != NoticeCode::VersionNotApplicable.name());
    Column {
        label: side.label.clone(),
        version,
        status,
        refusal: outcome
            .as_ref()
            .err()
            .map(|faults| faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join("; ")),
        help: outcome.as_ref().err().and_then(|faults| faults.first()?.help.clone()),
        results: computed.map(|computed| computed.trace.results.clone()).unwrap_or_default(),
        differences: differences.collect(),
        notices: notices.cloned().collect(),
        wordings: computed.map(|computed| computed.trace.wordings.clone()).unwrap_or_default(),
        digest: computed.map(|computed| computed.trace.rules.digest.clone()),
    }
}

fn difference(old: &Value, new: &Value) -> Option<Difference> {
    let absolute = new.number()?.sub(old.number()?).ok()?;
    let relative = absolute
        .mul(&Number::from(100_i64))
        .and_then(|scaled| scaled.div(&old.number().map_or(Number::ZERO, Number::abs)));
    Some(Difference {
        absolute: absolute.to_string(),
        relative: relative.ok().map(|relative| relative.to_string()),
    })
}

fn step_rows(outcomes: &[Result<Computation, Diagnostics>]) -> Vec<StepRow> {
    let of_column = |outcome: &Result<Computation, Diagnostics>| -> IndexMap<String, Shown> {
        let steps = outcome.iter().flat_map(|computed| &computed.trace.steps);
        let named = steps.flat_map(|step| {
            let context = step.context.as_ref().map(|context| format!(" ({context})")).unwrap_or_default();
            let members = step
                .members
                .iter()
                .map(|(member, cell)| (format!("{}.{member}", step.name), cell.value.clone()));
            step.value
                .iter()
                .map(|value| (step.name.clone(), value.clone()))
                .chain(members)
                .map(move |(name, value)| (format!("{name}{context}"), value))
        });
        named.collect()
    };
    let columns: Vec<_> = outcomes.iter().map(of_column).collect();
    let names: IndexSet<&String> = columns.iter().flat_map(IndexMap::keys).collect();
    let row = |name: &String| {
        let values: Vec<Option<Shown>> = columns.iter().map(|column| column.get(name).cloned()).collect();
        let answered: Vec<&Option<Shown>> = values
            .iter()
            .zip(outcomes)
            .filter(|(_, outcome)| outcome.is_ok())
            .map(|(value, _)| value)
            .collect();
        StepRow { name: name.clone(), changed: answered.windows(2).any(|pair| pair[0] != pair[1]), values }
    };
    let mut rows: Vec<StepRow> = names.into_iter().map(row).collect();
    rows.sort_by_key(|row| !row.changed);
    rows
}
