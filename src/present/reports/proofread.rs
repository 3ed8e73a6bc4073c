//! The law's text beside the rules: what proofreading doubts, and a provision's clause with its figures marked.

use std::ops::Range;

use serde_json::{Value as Tree, json};

use crate::amend::wording::Wording;
use crate::analyse::figures::{Figure, figures};
use crate::analyse::proofread::{Proofreading, Sighting, Status};
use crate::base::diagnostic::Source;
use crate::base::words::{counted, series};
use crate::present::document::{Block, Document, Span, Tone};
use crate::read::legal::{self, Citation, Line};

pub fn document(read: &Proofreading) -> Document {
    let with = |status: Status| read.figures.iter().filter(move |figure| figure.status == status);
    let tally = format!(
        "{}: {} in the cited clause, {} elsewhere, {} not found",
        counted(read.figures.len(), "figure"),
        with(Status::InClause).count(),
        with(Status::Elsewhere).count(),
        with(Status::NotFound).count()
    );
    let mut page = Document::new(format!("{} against {}", read.version, read.text), tally);
    if !read.figures.is_empty() && 2 * with(Status::InClause).count() < read.figures.len() {
        page.say(Tone::Warn.of("Most figures are in doubt. Check that this is the act's text, with each point's number at the start of a line."));
    }
    let header = ["Figure", "Provision", "Cited", "In the text", "In the rules"];
    page.section("Not found", &header, with(Status::NotFound).map(doubt));
    page.section("Found only outside its clause or its row", &header, with(Status::Elsewhere).map(doubt));
    page.say(Tone::Muted.of(
        "A figure that is found may still be used wrongly. One that the act gives in words is not found.",
    ));
    page
}

fn doubt(sighting: &Sighting) -> Vec<Span> {
    let row = sighting.row.as_ref().map(|row| format!(", row {row}")).unwrap_or_default();
    let lacking = if sighting.has_clause { "" } else { " (not in this text)" };
    vec![
        Tone::Strong.of(&sighting.figure),
        Tone::Name.of(format!("{}{row}", sighting.provision)),
        format!("{}{lacking}", sighting.cite).into(),
        sighting.line.map(|line| format!("line {line}")).unwrap_or_default().into(),
        Tone::Muted.of(sighting.place.as_deref().unwrap_or_default()),
    ]
}

/// Adds the clauses that some wordings cite, which one act gave. Gives their lines as data.
pub fn clause(page: &mut Document, wordings: &[&Wording], text: &Source) -> Tree {
    const MOST_LINES: usize = 150;
    let cites: indexmap::IndexSet<&str> =
        wordings.iter().flat_map(|own| super::clauses::cited(own)).collect();
    let citations: Vec<Citation> = cites.iter().map(|cite| Citation::read(cite)).collect();
    let figures: Vec<Figure<'_>> =
        wordings.iter().flat_map(|own| figures(own)).filter(Figure::is_printed).collect();
    let mut lines = legal::lines(&text.text);
    lines.retain(|line| citations.iter().any(|citation| citation.holds(line)));

    page.heading(format!("{}, {}", wordings[0].version, Vec::from_iter(cites).join("; ")));
    let Some(first) = lines.first() else {
        page.say(Tone::Warn.of(format!("This clause was not found in {}.", text.name)));
        return json!({"text": text.name, "lines": []});
    };
    page.say(Tone::Muted.of(format!("From {}, line {}.", text.name, first.number)));
    page.blocks.extend(lines.iter().take(MOST_LINES).map(|line| marked(line, &figures)));
    if lines.len() > MOST_LINES {
        page.say(Tone::Muted.of(format!("It goes on for {}.", counted(lines.len() - MOST_LINES, "line"))));
    }
    let is_there = |figure: &&Figure<'_>| {
        lines.iter().flat_map(|line| &line.numerals).any(|own| figure.is_printed_as(own))
    };
    let lacking: indexmap::IndexSet<String> =
        figures.iter().filter(|figure| !is_there(figure)).map(|figure| figure.number.to_string()).collect();
    if !lacking.is_empty() {
        page.say(
            Tone::Warn.of(format!("In the rules, and not in this clause: {}.", series(&lacking, "and"))),
        );
    }
    json!({"text": text.name, "lines": Vec::from_iter(lines.iter().map(|line| line.number)), "lacking": lacking})
}

fn marked(line: &Line<'_>, figures: &[Figure<'_>]) -> Block {
    let found =
        line.numerals.iter().filter(|numeral| figures.iter().any(|figure| figure.is_printed_as(numeral)));
    let (mut spans, mut done) = (Vec::new(), 0);
    for Range { start, end } in found.map(|numeral| numeral.span.clone()) {
        if start >= done {
            spans.extend([
                line.text[done..start].replace('\t', "  ").into(),
                Tone::Marked.of(&line.text[start..end]),
            ]);
            done = end;
        }
    }
    spans.push(line.text[done..].replace('\t', "  ").into());
    Block::Paragraph(spans)
}
