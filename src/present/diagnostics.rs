//! Shows a diagnostic with its file, line and column. Its path becomes a position only here.

use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic as Shown, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde::Serialize;

use crate::base::diagnostic::{Diagnostic, Place};
use crate::base::words::printable;
use crate::read::yaml;

/// One thing that is wrong with a file or a case.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// A stable code, such as `unknown-name`.
    pub code: &'static str,
    /// `error` or `warning`.
    pub severity: &'static str,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The file that it is in.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The column in characters, from 1.
    pub column: Option<usize>,
    /// The inputs or settings of a case that are at fault. A table's cell is `table/row/column`, with rows from 0.
    pub fields: Vec<String>,
}

fn span(place: &Place) -> Range<usize> {
    let (text, span) = (&place.source.text, yaml::locate(place));
    text.floor_char_boundary(span.start)..text.floor_char_boundary(span.end)
}

fn position(text: &str, at: usize) -> (usize, usize) {
    let before = &text[..at];
    (before.matches('\n').count() + 1, before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1)
}

pub fn problem(diagnostic: &Diagnostic) -> Problem {
    let at = diagnostic.place.as_ref().map(|place| position(&place.source.text, span(place).start));
    Problem {
        code: diagnostic.code.name(),
        severity: if diagnostic.is_warning() { "warning" } else { "error" },
        message: diagnostic.message.clone(),
        help: diagnostic.help.clone(),
        file: diagnostic.place.as_ref().map(|place| place.source.name.clone()),
        line: at.map(|(line, _)| line),
        column: at.map(|(_, column)| column),
        fields: diagnostic.fields.clone(),
    }
}

pub fn render(diagnostics: &[Diagnostic], colour: bool) -> String {
    diagnostics
        .iter()
        .map(|diagnostic| format!("{}\n", one(diagnostic, colour).trim_end()))
        .collect::<Vec<_>>()
        .join("\n")
}

fn one(diagnostic: &Diagnostic, colour: bool) -> String {
    /// A longer line is named, not printed: it may be a whole file of JSON.
    const LONGEST_LINE: usize = 300;
    const LONGEST_LABEL: usize = 60;
    let severity = if diagnostic.is_warning() { Shown::warning() } else { Shown::error() };
    let mut shown = severity.with_code(diagnostic.code.name()).with_message(printable(&diagnostic.message));
    let mut help: Vec<String> = diagnostic.help.iter().flat_map(|help| help.lines()).map(printable).collect();
    let mut file = SimpleFile::new(String::new(), String::new());
    if let Some(place) = &diagnostic.place {
        let (name, text, span) = (printable(&place.source.name), &place.source.text, span(place));
        let (line, column) = position(text, span.start);
        if text.lines().nth(line - 1).is_some_and(|line| line.len() > LONGEST_LINE) {
            help.insert(0, format!("at {name}:{line}:{column}"));
        } else {
            let label = help.pop_if(|_| {
                diagnostic
                    .help
                    .as_ref()
                    .is_some_and(|help| help.len() <= LONGEST_LABEL && !help.contains('\n'))
            });
            shown.labels.push(Label::primary((), span).with_message(label.unwrap_or_default()));
            let near = diagnostic.labels.iter().filter(|(other, _)| other.source.name == place.source.name);
            shown
                .labels
                .extend(near.map(|(other, text)| Label::secondary((), self::span(other)).with_message(text)));
            // Replaced byte for byte, so that the spans still hold.
            let harmless = |c: char| {
                if c.is_control() && c != '\n' && c != '\t' {
                    "?".repeat(c.len_utf8())
                } else {
                    c.to_string()
                }
            };
            file = SimpleFile::new(name, text.chars().map(harmless).collect());
        }
    }
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut out, &term::Config::default(), &file, &shown.with_notes(help)) {
        Ok(()) => String::from_utf8_lossy(out.as_slice()).into_owned(),
        Err(_) => format!("error[{}]: {}", diagnostic.code.name(), printable(&diagnostic.message)),
    }
}
