//! Writes a document as Markdown. No text in it can become markup.

use super::document::{Block, Document, Link, Math, Span, Tone};
use super::html::{celex_url, code_runs};
use crate::base::words::printable;

pub fn render(document: &Document) -> String {
    let mut parts = vec![format!("# {}", escape(&document.title)), escape(&document.subtitle)];
    document.blocks.iter().for_each(|block| write(block, &mut parts));
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}

fn escape(text: &str) -> String {
    let text = printable(text);
    let escaped = |text: &str| -> String {
        let characters: Vec<char> = text.chars().collect();
        let is_inside_word = |at: usize| {
            at > 0
                && characters[at - 1].is_alphanumeric()
                && characters.get(at + 1).is_some_and(|next| next.is_alphanumeric())
        };
        let one = |(at, c): (usize, &char)| match c {
            '<' => "&lt;".to_owned(),
            '>' => "&gt;".to_owned(),
            '&' => "&amp;".to_owned(),
            '_' if is_inside_word(at) => c.to_string(),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => format!("\\{c}"),
            _ => c.to_string(),
        };
        characters.iter().enumerate().map(one).collect()
    };
    code_runs(&text)
        .into_iter()
        .map(|(run, is_code)| if is_code { format!("`{run}`") } else { escaped(run) })
        .collect()
}

fn span(span: &Span) -> String {
    let text = if span.tone == Tone::Name { escape(&format!("`{}`", span.text)) } else { escape(&span.text) };
    match (&span.link, span.tone) {
        _ if span.text.trim().is_empty() => span.text.clone(),
        (Some(Link::Celex(celex)), _) => format!("[{text}]({})", celex_url(celex)),
        (_, Tone::Struck) => format!("~~{text}~~"),
        (_, Tone::Inserted) => format!("<ins>{text}</ins>"),
        (_, Tone::Strong | Tone::Bad | Tone::Marked) if span.text.trim() == span.text => {
            format!("**{text}**")
        }
        _ => text,
    }
}

fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, lines) =
        ("`".repeat(longest.max(2) + 1), text.lines().map(printable).collect::<Vec<_>>().join("\n"));
    format!("{fence}text\n{lines}\n{fence}")
}

fn write(block: &Block, parts: &mut Vec<String>) {
    let spans = |spans: &[Span]| spans.iter().map(span).collect::<String>();
    let part = match block {
        Block::Heading(text) => format!("## {}", escape(text)),
        Block::Paragraph(text) => spans(text),
        Block::Banner(text) => format!("> **{}**", escape(text)),
        Block::Table { header, rows } => {
            let count = rows.iter().map(Vec::len).max().unwrap_or(0).max(header.len());
            let line = |cells: Vec<String>| {
                format!(
                    "| {} |",
                    (0..count)
                        .map(|at| cells.get(at).map_or("", String::as_str))
                        .collect::<Vec<_>>()
                        .join(" | ")
                )
            };
            let head =
                [line(header.iter().map(|text| escape(text)).collect()), line(vec!["---".to_owned(); count])];
            head.into_iter()
                .chain(rows.iter().map(|row| line(row.iter().map(span).collect())))
                .collect::<Vec<_>>()
                .join("\n")
        }
        Block::Item { number, title, source, body, .. } => {
            parts.push(format!(
                "### {}{}",
                number.map(|number| format!("{number}. ")).unwrap_or_default(),
                spans(title)
            ));
            parts.push(span(source));
            return body.iter().for_each(|block| write(block, parts));
        }
        Block::Working { lead, lines } => {
            let joint = if lead.ends_with('=') { "\n  = " } else { "\n  that is, " };
            fenced(
                format!("{lead} {}", lines.iter().map(Math::text).collect::<Vec<_>>().join(joint))
                    .trim_start(),
            )
        }
        Block::Code(text) => fenced(text),
        Block::Figure { .. } | Block::Typeset { .. } => return,
    };
    parts.push(part);
}
