//! Writes a document as HTML: one file that needs nothing else, or a fragment for the workbench.
//!
//! The template escapes every text. Only MathML and SVG, which are made here, go in as they are.

use std::sync::OnceLock;

use minijinja::value::Serde;
use minijinja::{Environment, Value};
use serde_json::{Value as Tree, json};

use super::document::{Block, Document, Link, Span};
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

fn span(span: &Span, embedded: bool) -> Tree {
    let href = match &span.link {
        Some(Link::Celex(celex)) => Some(celex_url(celex)),
        Some(Link::Browse { version, name }) if embedded => Some(format!(
            "/browse?version={}{}",
            percent_encoded(version),
            name.as_ref().map(|name| format!("&name={}", percent_encoded(name))).unwrap_or_default()
        )),
        _ => None,
    };
    json!({"runs": code_runs(&printable(&span.text)), "tone": span.tone, "href": href})
}

fn block(part: &Block, embedded: bool) -> Tree {
    let spans = |spans: &[Span]| -> Tree { spans.iter().map(|one| span(one, embedded)).collect() };
    match part {
        Block::Heading(text) => json!({"kind": "heading", "text": printable(text)}),
        Block::Paragraph(text) => json!({"kind": "paragraph", "spans": spans(text)}),
        Block::Banner(text) => json!({"kind": "banner", "text": text}),
        Block::Table { header, rows } => {
            json!({"kind": "table", "header": header, "rows": rows.iter().map(|row| spans(row)).collect::<Tree>()})
        }
        Block::Item { number, title, source, body } => {
            let body: Tree = body.iter().map(|inner| block(inner, embedded)).collect();
            json!({"kind": "item", "number": number, "title": spans(title), "source": span(source, embedded), "body": body})
        }
        Block::Working { lead, lines } => {
            let joint = if lead.ends_with('=') { "=" } else { "that is," };
            json!({"kind": "working", "lead": lead, "joint": joint, "lines": lines.iter().map(math::typeset).collect::<Tree>()})
        }
        Block::Typeset { lead, formula } => {
            block(&Block::Working { lead: lead.clone(), lines: vec![formula.clone()] }, embedded)
        }
        Block::Code(text) => {
            json!({"kind": "code", "text": text.lines().map(printable).collect::<Vec<_>>().join("\n")})
        }
        Block::Figure { svg, caption } => json!({"kind": "figure", "svg": svg, "caption": caption}),
    }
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
    let blocks: Tree = document.blocks.iter().map(|part| block(part, embedded)).collect();
    let context = json!({"title": printable(&document.title), "subtitle": printable(&document.subtitle), "blocks": blocks, "embedded": embedded, "style": STYLE, "foot": foot(document)});
    let page = templates.as_ref().map_err(ToString::to_string).and_then(|templates| {
        templates
            .get_template("report.html")
            .and_then(|template| template.render(Value::from(Serde(&context))))
            .map_err(|error| error.to_string())
    });
    page.unwrap_or_else(|fault| format!("<p>The report's template is faulty: {}</p>", escape(&fault))) + "\n"
}
