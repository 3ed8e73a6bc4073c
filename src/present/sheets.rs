//! Reports as the sheets of a workbook. Figures are numbers, with all their digits.

use super::document::{Block, Document};
use super::reports::workings::heading;
use crate::evaluate::trace::{Shown, Trace, Working};
use crate::workbook::{Entry, Page};

fn headings<T: ToString>(texts: impl IntoIterator<Item = T>) -> Vec<Entry> {
    texts.into_iter().map(|text| Entry::Heading(text.to_string())).collect()
}

fn text(text: impl ToString) -> Entry {
    Entry::Text(text.to_string())
}

fn value(shown: &Shown, is_number: bool) -> Entry {
    match shown {
        Shown::Boolean(truth) => Entry::Truth(*truth),
        Shown::Text(digits) if is_number => Entry::Number(digits.clone()),
        other => text(other),
    }
}

/// A report's headings, paragraphs and tables, one below the other.
pub fn of_document(name: &str, document: &Document) -> Page {
    let mut rows = vec![headings([&document.title]), vec![text(&document.subtitle)]];
    for block in &document.blocks {
        match block {
            Block::Heading(words) => rows.extend([Vec::new(), headings([words])]),
            Block::Banner(words) | Block::Code(words) => rows.push(vec![text(words)]),
            Block::Paragraph(spans) => {
                rows.push(vec![text(String::from_iter(spans.iter().map(|span| span.text.as_str())))])
            }
            Block::Table { header, rows: lines } => {
                rows.extend((!header.is_empty()).then(|| headings(header)));
                rows.extend(lines.iter().map(|line| line.iter().map(|span| text(&span.text)).collect()));
            }
            Block::Item { .. } | Block::Working { .. } | Block::Typeset { .. } | Block::Figure { .. } => {}
        }
    }
    Page { name: name.to_owned(), rows, has_header: false }
}

/// The working of each table, then the answer, then the steps.
pub fn of_trace(trace: &Trace, answer: &Document) -> Vec<Page> {
    let mut result = of_document("Result", answer);
    let figures = trace.results.iter().map(|(name, outcome)| {
        let unit = outcome.unit.as_deref().unwrap_or_default();
        vec![
            text(name),
            value(&outcome.value, outcome.exact.number().is_some()),
            text(unit),
            text(&outcome.title),
        ]
    });
    let figures = [Vec::new(), headings(["Result"])].into_iter().chain(figures);
    result.rows.splice(2..2, figures);
    trace.workings.iter().map(working).chain([result, steps(trace)]).collect()
}

fn working(working: &Working) -> Page {
    let mut rows = vec![headings(["row".to_owned()].into_iter().chain(working.columns.iter().map(heading)))];
    for row in &working.rows {
        let cells =
            row.values.iter().zip(&working.columns).map(|(cell, column)| value(cell, column.is_number));
        rows.push([text(&row.row)].into_iter().chain(cells).collect());
    }
    Page { name: working.name.clone(), rows, has_header: true }
}

/// Each step that is spelled out, and so the title and clause of each column of a working.
fn steps(trace: &Trace) -> Page {
    let mut rows =
        vec![headings(["Step", "Name", "Title", "Applied in", "Formula", "Value", "Unit", "Clause"])];
    for (number, step) in (1..).zip(&trace.steps) {
        let is_number = step.exact.as_ref().is_some_and(|exact| exact.number().is_some());
        let or_none = |words: &Option<String>| text(words.as_deref().unwrap_or_default());
        rows.push(vec![
            Entry::Number(format!("{number}")),
            text(&step.name),
            text(&step.title),
            or_none(&step.context),
            or_none(&step.formula),
            step.value.as_ref().map_or_else(|| or_none(&step.row), |shown| value(shown, is_number)),
            or_none(&step.unit),
            text(format!("{}, {} ({})", step.act, step.cite, step.standing.name())),
        ]);
    }
    Page { name: "Steps".to_owned(), rows, has_header: true }
}
