//! A procedure's `bridge` and `curve`, in the report of one computation.

use super::run;
use crate::amend::Law;
use crate::evaluate::trace::{Step, Trace};
use crate::present::document::{Document, NO_HEADER, Span, Tone, figure};
use crate::present::figures;

pub fn add(page: &mut Document, law: &Law, trace: &Trace) {
    page.blocks.extend(trace.curve.as_deref().map(figures::curve));
    let step =
        |name: &String| trace.steps.iter().rev().find(|step| step.name == *name && step.value.is_some());
    let [from, less @ .., to] = &trace.bridge[..] else { return };
    let (Some(from), Some(to)) = (step(from), step(to)) else { return };
    let steps: Vec<&Step> = [from].into_iter().chain(less.iter().filter_map(step)).chain([to]).collect();
    let row = |(index, step): (usize, &&Step)| {
        let (sign, tone) = match index {
            0 => ("", Tone::Plain),
            _ if index + 1 == steps.len() => ("gives", Tone::Strong),
            _ => ("less", Tone::Plain),
        };
        let value = step.value.iter().map(|value| figure(value, step.unit.as_deref())).collect::<String>();
        vec![
            Tone::Muted.of(sign),
            Span::from(&step.title),
            tone.of(value),
            run::source(law, &step.act, &step.cite, step.standing),
        ]
    };
    let heading = format!("How `{}` comes about", to.name);
    page.section(&heading, NO_HEADER, steps.iter().enumerate().map(row));
    let drawn: Option<Vec<(&str, f64)>> = steps
        .iter()
        .map(|step| Some((step.title.as_str(), step.exact.as_ref()?.number()?.to_f64())))
        .collect();
    page.blocks.extend(
        drawn.map(|drawn| figures::bridge(&drawn, format!("{}: what each part takes off.", to.title))),
    );
}
