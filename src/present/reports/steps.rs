//! The numbered steps of a report: each with its formula, its values, its result and its clause.

use indexmap::IndexMap;

use super::run::{source, verdict};
use crate::amend::Law;
use crate::base::names::Key;
use crate::base::words::counted;
use crate::evaluate::trace::{Rounding, Shown, Step, StepKind, Trace};
use crate::present::document::{Block, Math, Span, Tone, brief, figure, paragraph, short, table};
use crate::present::links::Linker;
use crate::present::{conditions, figures};

/// The most items of a list that are written into a formula.
const LISTED: usize = 4;

pub fn steps(law: &Law, trace: &Trace) -> Vec<Block> {
    steps_of(law, trace, None)
}

/// All steps, or those that apply one provision.
pub fn steps_of(law: &Law, trace: &Trace, only: Option<&Key>) -> Vec<Block> {
    let (mut items, mut told, linker) = (Vec::new(), Vec::new(), Linker::of_trace(law, trace));
    for (number, step) in (1..).zip(&trace.steps) {
        let applied = linker.as_ref().and_then(|linker| Some((linker, linker.wording_of(step)?)));
        if only.is_some() && only != applied.map(|(_, wording)| &wording.key) {
            continue;
        }
        let mut body = working(step);
        // A provision that is applied to each row makes its remarks once.
        for remark in remarks(step) {
            if !told.contains(&remark) {
                body.push(paragraph(Tone::Warn.of(&remark)));
                told.push(remark);
            }
        }
        let context = step.context.iter().map(|context| Tone::Muted.of(format!(" [{context}]")));
        let link = applied.map(|(linker, wording)| linker.to(&wording.key));
        let title = [Span { link, ..step.title.as_str().into() }].into_iter().chain(context).collect();
        let source = if step.departs {
            Span { tone: Tone::Warn, ..Span::citation(law, &step.act, &format!("{} (edited)", step.cite)) }
        } else {
            source(law, &step.act, &step.cite, step.standing)
        };
        let links = applied.map(|(linker, wording)| linker.of(wording)).unwrap_or_default();
        items.push(Block::Item { number: Some(number), title, source, body, links });
    }
    items
}

fn remarks(step: &Step) -> Vec<String> {
    let mut remarks = Vec::new();
    for (name, units) in &step.converted {
        remarks.push(format!(
            "`{name}` is now stated in {}. It is put in as {}, the unit that this was worded for.",
            units.from, units.to
        ));
    }
    for erratum in &step.errata {
        remarks.push(format!(
            "Erratum: printed {}, corrected {}. {}",
            erratum.printed, erratum.corrected, erratum.reason
        ));
    }
    remarks.extend(step.interpretation.as_ref().map(|text| format!("Interpretation: {text}")));
    remarks.extend(step.note.as_ref().map(|text| format!("Note: {text}")));
    remarks
}

fn working(step: &Step) -> Vec<Block> {
    let mut body = match step.kind {
        StepKind::Constant | StepKind::Formula | StepKind::Case | StepKind::Rounding => calculation(step),
        StepKind::Table => table_row(step),
        StepKind::Scale => scale(step),
        StepKind::Requirement => requirement(step),
        StepKind::AllOf => all_of(step),
        StepKind::Sequence => sequence(step),
        StepKind::Regression => regression(step),
        StepKind::Application => application(step),
    };
    // A column is too long to stand in its formula, so it is given below.
    for (name, value) in &step.values {
        if name.contains('.') && matches!(value, Shown::List(items) if items.len() > LISTED) {
            body.push(paragraph(Tone::Muted.of(format!("`{name}` is {}", brief(value)))));
        }
    }
    body
}

fn lines(lead: &str, lines: Vec<Math>) -> Block {
    Block::Working { lead: lead.to_owned(), lines }
}

fn formula_of(step: &Step) -> &str {
    step.formula.as_deref().expect("a step of this kind has a formula")
}

fn value_of(step: &Step) -> &Shown {
    step.value.as_ref().expect("a step of this kind has a value")
}

fn approximate_mark(step: &Step) -> &'static str {
    if step.approximate { " (approximate)" } else { "" }
}

fn result(step: &Step) -> String {
    figure(value_of(step), step.unit.as_deref()) + approximate_mark(step)
}

/// A step's values, as they are put into its formulas.
fn values(step: &Step) -> IndexMap<String, String> {
    let inline = |value: &Shown| match value {
        Shown::Summary(summary) => format!("[{} values]", summary.count),
        Shown::List(items) if items.len() > LISTED => format!("[{} values]", items.len()),
        Shown::Text(word) if value.number().is_none() => format!("\"{word}\""),
        other => brief(other),
    };
    step.values.iter().map(|(name, value)| (name.clone(), inline(value))).collect()
}

/// A formula, then the same with its values in, unless that says nothing new.
fn spelled_out(text: &str, step: &Step) -> Vec<Math> {
    let filled = Math::Formula(text.to_owned(), values(step));
    if filled.text() == text { vec![filled] } else { vec![Math::formula(text), filled] }
}

fn substitutions(step: &Step) -> Option<Block> {
    let each: Vec<String> =
        step.with.iter().map(|(name, source)| format!("`{source}` as `{name}`")).collect();
    (!each.is_empty()).then(|| paragraph(format!("with {}", each.join(", "))))
}

fn calculation(step: &Step) -> Vec<Block> {
    let since = |when: &String| paragraph(format!("since {}", conditions::words(when, &values(step))));
    let mut body: Vec<Block> = step.when.iter().map(since).collect();
    body.extend(substitutions(step));
    let mut chain = step.formula.as_deref().map_or_else(Vec::new, |text| spelled_out(text, step));
    match &step.rounding {
        Some(rounding) => {
            if let Some(unrounded) = rounding.from.as_deref().map(short)
                && chain.last().is_none_or(|last| last.text() != unrounded)
            {
                chain.push(Math::Formula("x".to_owned(), [("x".to_owned(), unrounded)].into()));
            }
            chain.push(Math::Result(format!("{}, {}", result(step), rounding_words(rounding))));
        }
        None => {
            // A formula that only passes on a value would say it twice.
            chain.pop_if(|last| last.text().trim_matches('"') == brief(value_of(step)));
            chain.push(Math::Result(result(step)));
        }
    }
    body.push(lines(&format!("{} =", step.name), chain));
    body
}

fn rounding_words(Rounding { places, mode, .. }: &Rounding) -> String {
    let target = match usize::try_from(-places) {
        Ok(zeros @ 1..) => format!("a multiple of 1{}", "0".repeat(zeros)),
        _ => counted(places, "place"),
    };
    format!("rounded {} to {target}", mode.replace('_', " "))
}

fn members(step: &Step) -> Block {
    let cells = step.members.values().map(|cell| figure(&cell.value, cell.unit.as_deref()).into());
    table(&step.members.keys().collect::<Vec<_>>(), [cells.collect()])
}

/// A formula with its values in.
fn filled_in(step: &Step) -> String {
    spelled_out(formula_of(step), step).last().expect("there is at least the formula").text()
}

fn table_row(step: &Step) -> Vec<Block> {
    let row = step.row.as_deref().expect("a table's step has a row");
    vec![
        paragraph(format!("`{}` is {}, so the row is: {row}", formula_of(step), filled_in(step))),
        members(step),
    ]
}

fn scale(step: &Step) -> Vec<Block> {
    let mut body = Vec::from_iter(substitutions(step));
    let fate =
        if step.slices.is_empty() { "which reaches no band" } else { "and each part of it has its own rate" };
    body.push(paragraph(format!("`{}` is {}, {fate}.", formula_of(step), filled_in(step))));
    if !step.slices.is_empty() {
        let rows = step.slices.iter().map(|slice| {
            [slice.band.clone(), short(&slice.part), short(&slice.rate), short(&slice.amount)]
                .map(Into::into)
                .to_vec()
        });
        body.push(table(&["Band", "Part", "Rate", "Amount"], rows));
    }
    body.push(lines(&format!("{} =", step.name), vec![Math::Result(result(step))]));
    body
}

fn is_met(step: &Step) -> bool {
    *value_of(step) == Shown::Boolean(true)
}

fn requirement(step: &Step) -> Vec<Block> {
    let working = [lines("requires", spelled_out(formula_of(step), step)), paragraph(verdict(is_met(step)))];
    substitutions(step).into_iter().chain(working).collect()
}

fn all_of(step: &Step) -> Vec<Block> {
    let why = if is_met(step) {
        format!("{} tried, and all are met", counted(step.values.len(), "requirement"))
    } else {
        let failed = step.values.iter().filter(|(_, value)| **value == Shown::Boolean(false));
        format!("not met: {}", failed.map(|(name, _)| format!("`{name}`")).collect::<Vec<_>>().join(", "))
    };
    let mut body = vec![
        lines(&format!("{} =", step.name), vec![Math::Result(result(step))]),
        paragraph(Tone::Muted.of(why)),
    ];
    if !step.not_judged.is_empty() {
        let names: Vec<String> = step.not_judged.iter().map(|open| format!("`{}`", open.name)).collect();
        body.push(paragraph(Tone::Warn.of(format!("not judged: {}", names.join(", ")))));
    }
    body
}

fn application(step: &Step) -> Vec<Block> {
    let applies = step.applies.as_ref().expect("a step of this kind applies a procedure");
    let groups = applies.to.as_ref().zip(applies.by.as_ref());
    let groups =
        groups.map_or_else(String::new, |(to, by)| format!(" to the rows of `{to}` for each `{by}`"));
    let mut body = vec![paragraph(format!("`{}` is applied{groups}", applies.procedure))];
    body.extend(substitutions(step));
    body.extend(
        step.values
            .iter()
            .map(|(name, value)| paragraph(Tone::Muted.of(format!("`{name}` is {}", brief(value))))),
    );
    body
}

fn sequence(step: &Step) -> Vec<Block> {
    let (until, rounds) =
        step.when.as_ref().zip(step.rounds.as_ref()).expect("a test's step has its condition and its rounds");
    let rows = rounds.rows.iter().map(|row| row.iter().map(|cell| brief(cell).into()).collect());
    let mut body = vec![
        paragraph(format!("The first n values of `{}` are taken, until {until}.", formula_of(step))),
        table(&rounds.columns, rows),
    ];
    body.extend(figures::rounds(rounds));
    body
}

fn regression(step: &Step) -> Vec<Block> {
    let mut body = vec![
        paragraph(format!("Least squares of {}{}.", formula_of(step), approximate_mark(step))),
        members(step),
    ];
    body.extend(figures::scatter(step));
    body
}
