//! Two wordings as one, with what was struck and what was inserted marked.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::document::{Block, Math, Span, Tone, paragraph, table};
use super::prose::Line;

/// One wording, all in one tone.
pub fn plain(lines: &[Line], tone: Tone) -> Vec<Block> {
    let block = |line: &Line| match line {
        Line::Words(text) => paragraph(tone.of(text)),
        Line::Formula { lead, text } if tone == Tone::Plain => {
            Block::Working { lead: lead.clone(), lines: vec![Math::formula(text)] }
        }
        Line::Formula { lead, text } => paragraph(tone.of(format!("{lead} {text}"))),
        Line::Table(rows) => table(&rows[0], rows[1..].iter().map(|row| toned(row, tone))),
    };
    lines.iter().map(block).collect()
}

fn toned(row: &[String], tone: Tone) -> Vec<Span> {
    row.iter().map(|cell| tone.of(cell)).collect()
}

pub fn marked(old: &[Line], new: &[Line]) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (tag, before, after) in
        capture_diff_slices(Algorithm::Patience, old, new).iter().map(similar::DiffOp::as_tag_tuple)
    {
        let (mut before, mut after) = (&old[before], &new[after]);
        if tag == DiffTag::Equal {
            blocks.extend(plain(after, Tone::Plain));
            continue;
        }
        while let [line, rest @ ..] = before {
            let counterpart =
                after.iter().enumerate().find_map(|(at, other)| Some((at, amended(line, other)?)));
            match counterpart {
                Some((at, both)) => {
                    blocks.extend(plain(&after[..at], Tone::Inserted).into_iter().chain(both));
                    after = &after[at + 1..];
                }
                None => blocks.extend(plain(std::slice::from_ref(line), Tone::Struck)),
            }
            before = rest;
        }
        blocks.extend(plain(after, Tone::Inserted));
    }
    blocks
}

/// The few words that one wording has in place of a few of another's, once or throughout, if that is all that differs.
pub fn sole_change(old: &[Line], new: &[Line]) -> Option<[String; 2]> {
    const FEW: usize = 3;
    let blocks = marked(old, new);
    let mut spans = Vec::new();
    for block in &blocks {
        match block {
            Block::Paragraph(own) => spans.extend(own.iter().filter(|span| span.tone != Tone::Plain)),
            Block::Working { .. } | Block::Typeset { .. } => {}
            _ => return None,
        }
    }
    let bare =
        |span: &Span| span.text.trim_start_matches('(').trim_end_matches(['.', ',', ':', ')']).to_owned();
    let mut swaps = spans.chunks(2).map(|pair| match pair {
        [gone, come] if (gone.tone, come.tone) == (Tone::Struck, Tone::Inserted) => {
            Some([bare(gone), bare(come)])
        }
        _ => None,
    });
    let first = swaps.next()??;
    let is_short = first.iter().all(|text| text.split(' ').count() <= FEW && !text.contains(['(', ')']));
    (is_short && first[0] != first[1] && swaps.all(|swap| swap.as_ref() == Some(&first))).then_some(first)
}

/// Two lines as one, if they are of one kind.
fn amended(old: &Line, new: &Line) -> Option<Vec<Block>> {
    match (old, new) {
        (Line::Words(old), Line::Words(new)) => Some(vec![Block::Paragraph(words(old, new))]),
        (Line::Formula { lead: before, text: old }, Line::Formula { lead, text }) => Some(vec![
            Block::Paragraph(words(&format!("{before} {old}"), &format!("{lead} {text}"))),
            Block::Typeset { lead: lead.clone(), formula: Math::formula(text) },
        ]),
        (Line::Table(old), Line::Table(new)) if old[0][1..] == new[0][1..] => Some(vec![rows(old, new)]),
        _ => None,
    }
}

/// Word by word; or, if little is left of the one in the other, as a whole.
fn words(old: &str, new: &str) -> Vec<Span> {
    let [before, after] = [old, new].map(|text| text.split_whitespace().collect::<Vec<_>>());
    let operations = capture_diff_slices(Algorithm::Patience, &before, &after);
    let runs: Vec<_> = operations.iter().map(similar::DiffOp::as_tag_tuple).collect();
    // Any two formulas have signs in common.
    let weight = |words: &[&str]| words.iter().filter(|word| word.contains(char::is_alphanumeric)).count();
    let equal = runs.iter().filter(|(tag, ..)| *tag == DiffTag::Equal);
    let kept: usize = equal.map(|(_, kept, _)| weight(&before[kept.clone()])).sum();
    let mut spans = Vec::new();
    if 2 * kept < weight(&before).min(weight(&after)) {
        spans.extend([Tone::Struck.of(old), Tone::Inserted.of(new)]);
    } else {
        for (tag, gone, come) in runs {
            let [gone, come] = [before[gone].join(" "), after[come].join(" ")];
            spans.extend(if tag == DiffTag::Equal {
                vec![Span::from(come)]
            } else {
                vec![Tone::Struck.of(gone), Tone::Inserted.of(come)]
            });
        }
    }
    spans.retain(|span| !span.text.is_empty());
    spans.into_iter().flat_map(|span| [Span::from(" "), span]).skip(1).collect()
}

/// Two tables with the same columns. A row that keeps its label has only the cells marked that changed.
fn rows(old: &[Vec<String>], new: &[Vec<String>]) -> Block {
    let (before, after) = (&old[1..], &new[1..]);
    let mut rows = Vec::new();
    for (tag, gone, come) in
        capture_diff_slices(Algorithm::Patience, before, after).iter().map(similar::DiffOp::as_tag_tuple)
    {
        let (gone, come) = (&before[gone], &after[come]);
        if tag == DiffTag::Equal {
            rows.extend(come.iter().map(|row| toned(row, Tone::Plain)));
            continue;
        }
        let is_amended = |row: &Vec<String>, others: &[Vec<String>]| {
            others.iter().position(|other| other[0] == row[0] && !row[0].is_empty())
        };
        rows.extend(
            gone.iter().filter(|row| is_amended(row, come).is_none()).map(|row| toned(row, Tone::Struck)),
        );
        for row in come {
            let Some(earlier) = is_amended(row, gone).map(|at| &gone[at]) else {
                rows.push(toned(row, Tone::Inserted));
                continue;
            };
            let cells = || earlier.iter().zip(row);
            rows.push(
                cells()
                    .map(|(old, new)| if old == new { Span::from(old) } else { Tone::Struck.of(old) })
                    .collect(),
            );
            rows.push(
                cells()
                    .map(|(old, new)| if old == new { Span::default() } else { Tone::Inserted.of(new) })
                    .collect(),
            );
        }
    }
    let mut header = new[0].clone();
    if old[0][0] != header[0] {
        header[0] = format!("{} (was {})", header[0], old[0][0]);
    }
    table(&header, rows)
}
