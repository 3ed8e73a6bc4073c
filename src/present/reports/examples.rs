//! The reports of the worked examples: what they give, and what a draft changes in them.

use super::run;
use super::steps::steps;
use crate::amend::Law;
use crate::analyse::examples::Trial;
use crate::analyse::impacts::Impacts;
use crate::base::words::{counted, series};
use crate::present::diagnostics::Problem;
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone, short, table};

fn checks(trial: &Trial) -> Block {
    let rows = trial.checks.iter().map(|check| {
        let verdict = if check.holds { Tone::Good.of("ok") } else { Tone::Bad.of("differs") };
        vec![
            Tone::Name.of(&check.name),
            check.expected.clone().into(),
            if check.holds { short(&check.computed) } else { check.computed.clone() }.into(),
            verdict,
        ]
    });
    table(&["", "Expected", "Computed", ""], rows)
}

fn printed(trial: &Trial, heading: &str, page: &mut Document) {
    let rows = trial.printed.iter().map(|figure| {
        vec![
            Tone::Name.of(&figure.name),
            figure.printed.clone().into(),
            short(&figure.exact).into(),
            figure.why.clone().into(),
        ]
    });
    page.section(heading, &["", "Printed", "Exact", "Why"], rows);
}

pub fn all(law: &Law, trials: &[Trial], unreached: &[Problem]) -> Document {
    let failed: Vec<&Trial> = trials.iter().filter(|trial| !trial.passed).collect();
    let tally = format!("{} passed, {} failed", trials.len() - failed.len(), failed.len());
    let mut page = Document::new("Worked examples", &tally);
    for trial in &failed {
        page.heading(format!("Failed: {} {}", trial.version, trial.name));
        page.blocks.push(checks(trial));
        page.blocks.extend(trial.outcome.iter().flat_map(|computed| steps(law, &computed.trace)));
    }
    trials.iter().for_each(|trial| {
        printed(trial, &format!("Figures that the act prints: {} {}", trial.version, trial.name), &mut page)
    });
    let place = |problem: &Problem| {
        format!("{}:{}", problem.file.as_deref().unwrap_or_default(), problem.line.unwrap_or_default())
    };
    page.section(
        "Not reached",
        NO_HEADER,
        unreached.iter().map(|problem| vec![Tone::Muted.of(place(problem)), Span::from(&problem.message)]),
    );
    if unreached.is_empty() {
        page.say("The examples reach every provision and every branch.");
    }
    if !failed.is_empty() {
        page.say(Tone::Bad.of(format!(
                "{tally}: {}",
                failed
                    .iter()
                    .map(|trial| format!("{} {}", trial.version, trial.name))
                    .collect::<Vec<_>>()
                    .join(", ")
            )));
    }
    page
}

/// One example's whole trace, with what it expects.
pub fn one(law: &Law, trial: &Trial) -> Document {
    let refused = || Document::new(format!("{} {}", trial.version, trial.name), "the case is refused");
    let mut page = trial
        .outcome
        .as_ref()
        .map_or_else(|_| refused(), |computed| run::document(law, &computed.line, &computed.trace));
    page.heading("Expected");
    page.blocks.push(checks(trial));
    printed(trial, "Figures that the act prints", &mut page);
    page
}

pub fn impacts(Impacts { changed: impacts, complete }: &Impacts) -> Document {
    let summary = if !complete {
        "the time ran out before all were tried".to_owned()
    } else if impacts.is_empty() {
        "no example gives another result".to_owned()
    } else {
        format!("{} would give other results", counted(impacts.len(), "example"))
    };
    let mut page = Document::new("Worked examples that the draft changes", summary);
    if *complete && impacts.is_empty() {
        page.say(
            Tone::Muted
                .of("Other cases may still change: the examples do not reach every row, day and range."),
        );
    }
    for group in impacts.iter().map(|impact| (&impact.from, &impact.to)).collect::<indexmap::IndexSet<_>>() {
        let rows = impacts.iter().filter(|impact| (&impact.from, &impact.to) == group).flat_map(|impact| {
            impact.results.iter().enumerate().map(|(index, moved)| {
                vec![
                    if index == 0 { impact.example.as_str() } else { "" }.into(),
                    Tone::Name.of(&moved.name),
                    short(&moved.before).into(),
                    Tone::Strong.of(short(&moved.after)),
                ]
            })
        });
        let heading = if group.0 == group.1 {
            format!("Under {}", group.0)
        } else {
            format!("From {} to {}", group.0, group.1)
        };
        page.section(&heading, &["Example", "Result", "Before", "After"], rows);
        let early =
            impacts.iter().filter(|impact| (&impact.from, &impact.to) == group && impact.is_too_early);
        let early: Vec<&String> = early.map(|impact| &impact.example).collect();
        if !early.is_empty() {
            page.say(Tone::Warn.of(format!(
                "Dated before {} would apply, and computed under it only to show what it does: {}.",
                group.1,
                series(early, "and")
            )));
        }
    }
    page
}
