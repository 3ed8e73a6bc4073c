//! The report of a comparison: why each result moved, the results in columns, then the changes in full.

use std::ops::Range;

use indexmap::IndexSet;

use super::{diff, reasons, run};
use crate::amend::Law;
use crate::analyse::causes::{Cause, Explanation};
use crate::analyse::changes::{Change, Kind, Unseen};
use crate::analyse::compare::{Column, Comparison};
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, brief, figure, paragraph, signed};

pub fn document(law: &Law, comparison: &Comparison) -> Document {
    let columns = &comparison.columns;
    let mut page = run::opening(comparison.title.as_deref(), &comparison.subject, "compared");
    let fuel = comparison.subject.fuel.as_deref();
    comparison.gaps.iter().for_each(|gap| page.say(reasons::of_gap(gap)));
    let is_one_pair = comparison.explanations.len() == 1;
    comparison.explanations.iter().for_each(|explanation| lead(explanation, fuel, is_one_pair, &mut page));
    let folds = folds(comparison);
    let labels: Vec<String> =
        folds.iter().map(|fold| joined(&columns[fold.clone()], |column| Some(&column.label))).collect();
    let header: Vec<&str> = [""].into_iter().chain(labels.iter().map(String::as_str)).collect();
    page.section("Results", &header, result_rows(columns, &folds));
    let helps: IndexSet<&String> = columns.iter().filter_map(|column| column.help.as_ref()).collect();
    helps.into_iter().for_each(|help| {
        page.say(format!("Where there is no answer: {}.", help.replace('\n', "; ").trim_end_matches('.')))
    });
    let notices = columns.iter().flat_map(|column| {
        column.notices.iter().map(|notice| [vec![column.label.clone().into()], run::notice(notice)].concat())
    });
    page.section("Notices", NO_HEADER, notices);
    for explanation in &comparison.explanations {
        let is_idle = explanation.moved.is_empty() && explanation.causes.is_empty();
        if !is_idle || folds.len() == columns.len() {
            explain(law, explanation, &mut page);
        }
    }
    let wordings = columns.iter().flat_map(|column| {
        column.wordings.iter().map(|timing| [vec![column.label.clone().into()], run::timing(timing)].concat())
    });
    page.section("Wording applied", NO_HEADER, wordings);
    run::inputs(&mut page, &comparison.inputs);
    let is_alone = columns.iter().filter(|column| column.refusal.is_none()).count() < 2;
    let rest = if is_alone { "Steps" } else { "Steps that did not change" };
    for (heading, changed) in [("Steps that changed", true), (rest, false)] {
        let rows = comparison.steps.iter().filter(|row| row.changed == changed).map(|row| {
            [Tone::Name.of(&row.name)]
                .into_iter()
                .chain(
                    folds
                        .iter()
                        .map(|fold| row.values[fold.start].as_ref().map(brief).unwrap_or_default().into()),
                )
                .collect()
        });
        page.section(heading, &header, rows);
    }
    let digests = columns.iter().filter_map(|column| {
        Some(vec![column.label.clone().into(), Tone::Name.of(format!("sha256:{}", column.digest.as_ref()?))])
    });
    page.section("Provenance", NO_HEADER, digests.chain([vec!["Engine".into(), comparison.engine.into()]]));
    page
}

/// The columns that are shown as one. Among many, each that changed nothing joins the one before it.
fn folds(Comparison { columns, steps, .. }: &Comparison) -> Vec<Range<usize>> {
    const FIT_SIDE_BY_SIDE: usize = 4;
    let results = |at: usize| {
        Vec::from_iter(columns[at].results.iter().map(|(name, result)| (name, &result.value, &result.unit)))
    };
    let repeats = |at: usize| {
        columns[at - 1..=at].iter().all(|column| column.refusal.is_none())
            && results(at - 1) == results(at)
            && steps.iter().all(|row| row.values[at - 1] == row.values[at])
    };
    let mut folds: Vec<Range<usize>> = Vec::new();
    for at in 0..columns.len() {
        match folds.last_mut() {
            Some(fold) if columns.len() > FIT_SIDE_BY_SIDE && repeats(at) => fold.end += 1,
            _ => folds.push(at..at + 1),
        }
    }
    folds
}

/// What the columns of a fold say, without repeats.
fn joined<'c>(fold: &'c [Column], words: impl Fn(&'c Column) -> Option<&'c str>) -> String {
    Vec::from_iter(fold.iter().filter_map(words).collect::<IndexSet<_>>()).join(", ")
}

fn result_rows(columns: &[Column], folds: &[Range<usize>]) -> Vec<Vec<Span>> {
    let of_all = |name: &str, words: &dyn Fn(&Column) -> Option<&str>| {
        let cells = folds.iter().map(|fold| Span::from(joined(&columns[fold.clone()], words)));
        columns
            .iter()
            .any(|column| words(column).is_some())
            .then(|| [Tone::Muted.of(name)].into_iter().chain(cells).collect())
    };
    let row = |name: Span, cell: &dyn Fn(&Column) -> Option<Span>| {
        let cells: Vec<Option<Span>> = folds.iter().map(|fold| cell(&columns[fold.start])).collect();
        cells
            .iter()
            .any(Option::is_some)
            .then(|| [name].into_iter().chain(cells.into_iter().map(Option::unwrap_or_default)).collect())
    };
    let mut rows = Vec::new();
    for name in columns.iter().flat_map(|column| column.results.keys()).collect::<IndexSet<_>>() {
        rows.extend(row(Tone::Name.of(name), &|column| {
            column
                .results
                .get(name)
                .map(|outcome| Tone::Strong.of(figure(&outcome.value, outcome.unit.as_deref())))
        }));
        let has_moved = columns
            .iter()
            .filter_map(|column| column.differences.get(name))
            .any(|difference| difference.absolute != "0");
        rows.extend(row(Tone::Muted.of("change"), &|column| {
            let difference = column.differences.get(name).filter(|_| has_moved)?;
            let relative = difference
                .relative
                .as_ref()
                .and_then(|relative| relative.parse::<f64>().ok())
                .map(|relative| format!(" ({relative:+.2} %)"));
            Some(if difference.absolute == "0" {
                Tone::Muted.of("none")
            } else {
                Tone::Warn.of(signed(&difference.absolute) + &relative.unwrap_or_default())
            })
        }));
    }
    rows.extend(row(Tone::Muted.of("no answer"), &|column| {
        column.refusal.as_ref().map(|refusal| Tone::Warn.of(refusal))
    }));
    if columns
        .iter()
        .any(|column| column.version.as_ref().is_some_and(|version| !column.label.starts_with(version)))
    {
        rows.extend(of_all("version", &|column| column.version.as_deref()));
    }
    rows.extend(of_all("on the date", &|column| column.status.as_ref().map(|entry| entry.status.words())));
    rows
}

/// A sentence for each result that moved, and what the figures do not show.
fn lead(explanation: &Explanation, fuel: Option<&str>, is_one_pair: bool, page: &mut Document) {
    let Explanation { from, to, moves, not_computed, method, .. } = explanation;
    let mut lines: Vec<Span> =
        moves.iter().map(|moved| reasons::sentence(explanation, moved, fuel).into()).collect();
    if lines.is_empty() && (is_one_pair || !not_computed.is_empty() || method.is_some()) {
        lines.push("Nothing moved.".into());
    }
    for Unseen { act, clause, says, .. } in not_computed {
        let warning = format!(
            "The test itself changed ({act}, {clause}), so equal figures do not mean an equal test. {says}"
        );
        lines.push(Tone::Warn.of(warning));
    }
    if let Some([old, new]) = method {
        lines.push(Tone::Warn.of(format!("The method itself changed, from {old} to {new}.")));
    }
    if !lines.is_empty() {
        page.heading(format!("From {from} to {to}"));
    }
    lines.into_iter().for_each(|line| page.say(line));
}

fn explain(law: &Law, explanation: &Explanation, page: &mut Document) {
    page.heading(format!("The changes from {} to {}", explanation.from, explanation.to));
    match (&explanation.moved[..], &explanation.causes[..], &explanation.no_difference[..]) {
        ([], [], []) => page.say("No provision on the path of these results was amended."),
        ([], [_, ..], _) => page.say("Each of these changes would move a result without the others."),
        _ => {}
    }
    let (main, attendant): (Vec<&Cause>, Vec<&Cause>) = explanation.causes.iter().partition(|cause| {
        cause.alone.is_some() || (cause.change.old.is_some() && cause.change.new.is_some())
    });
    shares(explanation, &main, page);
    for cause in main {
        let mut item = diff::item(law, &cause.change, "");
        let is_provision = cause.change.new.as_ref().is_some_and(|new| new.wording.is_some());
        if let (Block::Item { body, .. }, None, true) = (&mut item, &cause.alone, is_provision) {
            body.push(paragraph(
                Tone::Muted
                    .of("It cannot be applied without the other changes, so it has no share of its own."),
            ));
        }
        page.blocks.push(item);
    }
    let line = |change: &Change| {
        vec![
            Tone::Name.of(&change.name),
            change.word().into(),
            Span::citation(law, &change.act, &change.clause),
            change.title.clone().into(),
        ]
    };
    let (computing, inputs): (Vec<&Cause>, Vec<&Cause>) =
        attendant.into_iter().partition(|cause| cause.change.change == Kind::Added && !cause.change.is_input);
    page.blocks.extend(computing.into_iter().map(|cause| diff::item(law, &cause.change, "")));
    for (words, rows) in [
        ("With them:", inputs.iter().map(|cause| line(&cause.change)).collect::<Vec<_>>()),
        (
            "Amendments on the path that made no difference, alone or when left out:",
            explanation.no_difference.iter().map(line).collect(),
        ),
    ] {
        page.blocks.extend((!rows.is_empty()).then(|| paragraph(words)));
        page.section("", NO_HEADER, rows);
    }
}

/// What each cause does when it is applied alone.
fn shares(explanation: &Explanation, causes: &[&Cause], page: &mut Document) {
    let results: IndexSet<&String> =
        explanation.moved.iter().chain(causes.iter().flat_map(|cause| &cause.results)).collect();
    let row = |name: Span, cell: &dyn Fn(&String) -> Option<String>| {
        [name]
            .into_iter()
            .chain(results.iter().map(|name| cell(name).unwrap_or_default().into()))
            .collect::<Vec<Span>>()
    };
    let rows = causes.iter().filter_map(|cause| {
        let alone = cause.alone.as_ref()?;
        Some(row(Tone::Name.of(&cause.change.name), &|name| {
            let share = alone.get(name)?;
            Some(share.share.as_deref().map_or_else(
                || format!("gives {}", share.value.as_ref().map_or_else(|| "none".to_owned(), brief)),
                signed,
            ))
        }))
    });
    let rest = (!explanation.interaction.is_empty()).then(|| {
        row(Tone::Muted.of("together, beyond those"), &|name| {
            explanation.interaction.get(name).map(|rest| signed(rest))
        })
    });
    let header: Vec<&str> =
        ["Applied alone"].into_iter().chain(results.iter().map(|name| name.as_str())).collect();
    page.section("", &header, rows.chain(rest));
}
