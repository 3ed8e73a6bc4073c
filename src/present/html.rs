//! Writes a document as HTML: one file that needs nothing else, or a fragment for the workbench.
//!
//! The template escapes every text. Only MathML and SVG, which are made here, go in as they are.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde_json::{Value as Tree, json};

use super::document::{Block, Document, Link, Span};
use super::links::Links;
use super::math;
use crate::base::words::printable;

pub const STYLE: &str = include_str!("templates/report.css");

pub fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn percent_encoded(text: &str) -> String {
    text.bytes()
        .map(|byte| {
            if byte.is_ascii_alphanumeric() || b"-_/".contains(&byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        })
        .collect()
}

pub fn celex_url(celex: &str) -> String {
    format!("https://eur-lex.europa.eu/legal-content/EN/TXT/?uri=CELEX:{}", percent_encoded(celex))
}

/// Splits a message at the plain names that it has in backticks. Each run says whether it is one.
pub fn code_runs(text: &str) -> Vec<(&str, bool)> {
    let runs: Vec<&str> = text.split('`').collect();
    let is_name =
        |run: &&str| !run.is_empty() && run.chars().all(|c| c.is_alphanumeric() || " _-/.,:()=%".contains(c));
    if runs.len().is_multiple_of(2) || !runs.iter().skip(1).step_by(2).all(is_name) {
        return vec![(text, false)];
    }
    runs.into_iter().enumerate().map(|(index, run)| (run, index % 2 == 1)).collect()
}

pub fn href(link: &Link) -> String {
    match link {
        Link::Celex(celex) => celex_url(celex),
        Link::Browse { version, name } => format!(
            "/browse?version={}{}",
            percent_encoded(version),
            name.as_ref().map(|name| format!("&name={}", percent_encoded(name))).unwrap_or_default()
        ),
    }
}

fn span(span: &Span, embedded: bool) -> Tree {
    let link = span.link.as_ref().filter(|link| embedded || matches!(link, Link::Celex(_)));
    let hint = span.gloss.map(|(word, meaning)| format!("{word}: {meaning}"));
    json!({"runs": code_runs(&printable(&span.text)), "tone": span.tone, "href": link.map(href), "hint": hint})
}

/// A provision as it is written, in runs. Those that name another provision have a link.
fn code(text: &str, links: &Links) -> Tree {
    let text = text.lines().map(printable).collect::<Vec<_>>().join("\n");
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut runs, mut rest) = (Vec::new(), text.as_str());
    while let Some(first) = rest.chars().next() {
        let (run, after) =
            rest.split_at(rest.find(|c| is_in_name(c) != is_in_name(first)).unwrap_or(rest.len()));
        runs.push(json!({"text": run, "href": links.get(run).filter(|_| !after.starts_with(':')).map(href)}));
        rest = after;
    }
    runs.into()
}

/// `links` are those of the item that it is in.
fn block(part: &Block, embedded: bool, links: &Links) -> Tree {
    let spans = |spans: &[Span]| -> Tree { spans.iter().map(|one| span(one, embedded)).collect() };
    match part {
        Block::Heading(text) => json!({"kind": "heading", "text": printable(text)}),
        Block::Paragraph(text) => json!({"kind": "paragraph", "spans": spans(text)}),
        Block::Banner(text) => json!({"kind": "banner", "text": text}),
        Block::Table { header, rows } => {
            json!({"kind": "table", "header": header, "rows": rows.iter().map(|row| spans(row)).collect::<Tree>()})
        }
        Block::Item { number, title, source, body, links: own } => {
            let links = if embedded { own } else { links };
            let body: Tree = body.iter().map(|inner| block(inner, embedded, links)).collect();
            json!({"kind": "item", "number": number, "title": spans(title), "source": span(source, embedded), "body": body})
        }
        Block::Working { lead, lines } => {
            let joint = if lead.ends_with('=') { "=" } else { "that is," };
            let lines: Tree = lines.iter().map(|line| math::typeset(line, links)).collect();
            json!({"kind": "working", "lead": lead, "joint": joint, "lines": lines})
        }
        Block::Typeset { lead, formula } => {
            block(&Block::Working { lead: lead.clone(), lines: vec![formula.clone()] }, embedded, links)
        }
        Block::Code(text) => json!({"kind": "code", "runs": code(text, links)}),
        Block::Figure { svg, caption } => json!({"kind": "figure", "svg": svg, "caption": caption}),
    }
}

/// A step's number and title.
fn step(block: &Block) -> Option<(usize, &str)> {
    let Block::Item { number, title, .. } = block else { return None };
    number.zip(title.first().map(|title| title.text.as_str()))
}

/// On a screen, a long run of steps is folded by tens. The last ten, which conclude, stay open.
fn blocks(document: &Document, embedded: bool) -> Tree {
    const LONG: usize = 15;
    const FOLD: usize = 10;
    let plain = |blocks: &[Block]| -> Vec<Tree> {
        blocks.iter().map(|part| block(part, embedded, &Links::new())).collect()
    };
    let mut all = Vec::new();
    for run in document.blocks.chunk_by(|one, next| step(one).is_some() && step(next).is_some()) {
        let (folded, open) = run.split_at(if embedded && run.len() > LONG { run.len() - FOLD } else { 0 });
        for fold in folded.chunks(FOLD) {
            let [first, last] =
                [&fold[0], &fold[fold.len() - 1]].map(|own| step(own).expect("the run is one of steps"));
            let summary = if fold.len() == 1 {
                format!("Step {}: {}", first.0, first.1)
            } else {
                format!("Steps {} to {}: {} … {}", first.0, last.0, first.1, last.1)
            };
            all.push(json!({"kind": "fold", "summary": printable(&summary), "body": plain(fold)}));
        }
        all.extend(plain(open));
    }
    all.into()
}

/// The words that the sources use, with what they mean.
fn glossary(document: &Document) -> BTreeMap<&'static str, &'static str> {
    let gloss = |block: &Block| if let Block::Item { source, .. } = block { source.gloss } else { None };
    document.blocks.iter().filter_map(gloss).collect()
}

/// A page with a banner has said there that it has no legal force.
fn foot(document: &Document) -> String {
    let has_banner = document.blocks.iter().any(|block| matches!(block, Block::Banner(_)));
    let force = (!has_banner).then_some("These rules, and what they give, have no legal force.");
    printable(
        &force
            .into_iter()
            .chain(document.checked_by.iter().map(String::as_str))
            .collect::<Vec<_>>()
            .join(" "),
    )
}

pub fn render(document: &Document, embedded: bool) -> String {
    static TEMPLATES: OnceLock<Result<Environment<'static>, minijinja::Error>> = OnceLock::new();
    let templates = TEMPLATES.get_or_init(|| {
        let mut templates = Environment::new();
        templates.add_template("report.html", include_str!("templates/report.html")).map(|()| templates)
    });
    let context = json!({"title": printable(&document.title), "subtitle": printable(&document.subtitle), "blocks": blocks(document, embedded), "glossary": glossary(document), "embedded": embedded, "style": STYLE, "foot": foot(document)});
    let page = templates.as_ref().map_err(ToString::to_string).and_then(|templates| {
        templates
            .get_template("report.html")
            .and_then(|template| template.render(Value::from(Serde(&context))))
            .map_err(|error| error.to_string())
    });
    page.unwrap_or_else(|fault| format!("<p>The report's template is faulty: {}</p>", escape(&fault))) + "\n"
}
