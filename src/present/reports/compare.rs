//! The report of a comparison: the results in columns, then why each moved.

use indexmap::IndexSet;

use super::{diff, run};
use crate::amend::Law;
use crate::analyse::changes::Kind;
use crate::analyse::compare::{Column, Comparison};
use crate::analyse::shares::{Cause, Explanation};
use crate::base::words::series;
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, brief, figure, paragraph, signed};

pub fn document(law: &Law, comparison: &Comparison) -> Document {
    let columns = &comparison.columns;
    let mut page = run::opening(comparison.title.as_deref(), &comparison.subject, "compared");
    let header: Vec<&str> =
        [""].into_iter().chain(columns.iter().map(|column| column.label.as_str())).collect();
    page.section("Results", &header, result_rows(columns));
    let helps: IndexSet<&String> = columns.iter().filter_map(|column| column.help.as_ref()).collect();
    helps
        .into_iter()
        .for_each(|help| page.say(format!("Where there is no answer: {}.", help.replace('\n', "; "))));
    comparison.explanations.iter().for_each(|explanation| explain(law, explanation, &mut page));
    let wordings = columns.iter().flat_map(|column| {
        column.wordings.iter().map(|timing| [vec![column.label.clone().into()], run::timing(timing)].concat())
    });
    page.section("Wording applied", NO_HEADER, wordings);
    let notices = columns.iter().flat_map(|column| {
        column.notices.iter().map(|notice| [vec![column.label.clone().into()], run::notice(notice)].concat())
    });
    page.section("Notices", NO_HEADER, notices);
    run::inputs(&mut page, &comparison.inputs);
    let is_alone = columns.iter().filter(|column| column.refusal.is_none()).count() < 2;
    let rest = if is_alone { "Steps" } else { "Steps that did not change" };
    for (heading, changed) in [("Steps that changed", true), (rest, false)] {
        let rows = comparison.steps.iter().filter(|row| row.changed == changed).map(|row| {
            [Tone::Name.of(&row.name)]
                .into_iter()
                .chain(row.values.iter().map(|value| value.as_ref().map(brief).unwrap_or_default().into()))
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

fn result_rows(columns: &[Column]) -> Vec<Vec<Span>> {
    let row = |name: Span, cell: &dyn Fn(&Column) -> Option<Span>| {
        let cells: Vec<Option<Span>> = columns.iter().map(cell).collect();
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
        rows.extend(row(Tone::Muted.of("version"), &|column| column.version.as_ref().map(Span::from)));
    }
    rows.extend(row(Tone::Muted.of("on the date"), &|column| {
        column.status.as_ref().map(|entry| entry.status.words().into())
    }));
    rows
}

fn explain(law: &Law, explanation: &Explanation, page: &mut Document) {
    page.heading(format!("From {} to {}", explanation.from, explanation.to));
    let moved = series(explanation.moved.iter().map(|name| format!("`{name}`")), "and");
    page.say(match (&explanation.moved[..], &explanation.no_difference[..]) {
        ([], []) => "Nothing moved, and no provision on the path of these results was amended.".to_owned(),
        ([], _) => "Nothing moved.".to_owned(),
        _ => format!("What moved: {moved}."),
    });
    if let Some([old, new]) = &explanation.method {
        page.say(Tone::Warn.of(format!("The method itself changed, from {old} to {new}.")));
    }
    let (main, attendant): (Vec<&Cause>, Vec<&Cause>) =
        explanation.causes.iter().partition(|cause| cause.change.old.is_some() && cause.change.new.is_some());
    shares(explanation, &main, page);
    for cause in main {
        let mut item = diff::item(law, &cause.change, "");
        if let (Block::Item { body, .. }, None) = (&mut item, &cause.alone) {
            body.push(paragraph(
                Tone::Muted
                    .of("It cannot be applied without the other changes, so it has no share of its own."),
            ));
        }
        page.blocks.push(item);
    }
    let line = |change: &crate::analyse::changes::Change| {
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
            "Amendments on the path that made no difference:",
            explanation.no_difference.iter().map(line).collect(),
        ),
    ] {
        page.blocks.extend((!rows.is_empty()).then(|| paragraph(words)));
        page.section("", NO_HEADER, rows);
    }
}

/// What each cause does when it is applied alone.
fn shares(explanation: &Explanation, causes: &[&Cause], page: &mut Document) {
    let row = |name: Span, cell: &dyn Fn(&String) -> Option<String>| {
        [name]
            .into_iter()
            .chain(explanation.moved.iter().map(|name| cell(name).unwrap_or_default().into()))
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
        ["Applied alone"].into_iter().chain(explanation.moved.iter().map(String::as_str)).collect();
    page.section("", &header, rows.chain(rest));
}
