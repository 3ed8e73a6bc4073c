//! Shows a diagnostic with its file, line and column. Its path becomes a position only here.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic as Shown, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde::Serialize;

use crate::base::diagnostic::{Diagnostic, Place, Source};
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

/// A byte's line and column, both from 1.
fn position(source: &Source, at: usize) -> (usize, usize) {
    let (number, line) = source.line_at(at);
    (number, source.text[line.start..at].chars().count() + 1)
}

pub fn problem(diagnostic: &Diagnostic) -> Problem {
    let at = diagnostic.place.as_ref().map(|place| position(&place.source, span(place).start));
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

type File = SimpleFile<String, String>;

pub fn render(diagnostics: &[Diagnostic], colour: bool) -> String {
    let (mut files, none) = (HashMap::new(), File::new(String::new(), String::new()));
    let mut texts = Vec::new();
    for diagnostic in diagnostics {
        let file = match &diagnostic.place {
            Some(place) => files.entry(Arc::as_ptr(&place.source)).or_insert_with(|| harmless(&place.source)),
            None => &none,
        };
        let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
        let text =
            match term::emit_to_write_style(&mut out, &term::Config::default(), file, &shown(diagnostic)) {
                Ok(()) => String::from_utf8_lossy(out.as_slice()).into_owned(),
                Err(_) => format!("error[{}]: {}", diagnostic.code.name(), printable(&diagnostic.message)),
            };
        texts.push(format!("{}\n", text.trim_end()));
    }
    texts.join("\n")
}

/// A file with its control characters replaced, byte for byte, so that the spans still hold.
fn harmless(source: &Source) -> File {
    let mut text = String::with_capacity(source.text.len());
    for character in source.text.chars() {
        if character.is_control() && character != '\n' && character != '\t' {
            text.push_str(&"?".repeat(character.len_utf8()));
        } else {
            text.push(character);
        }
    }
    File::new(printable(&source.name), text)
}

fn shown(diagnostic: &Diagnostic) -> Shown<()> {
    /// A longer line is named, not printed: it may be a whole file of JSON.
    const LONGEST_LINE: usize = 300;
    const LONGEST_LABEL: usize = 60;
    let severity = if diagnostic.is_warning() { Shown::warning() } else { Shown::error() };
    let mut shown = severity.with_code(diagnostic.code.name()).with_message(printable(&diagnostic.message));
    let mut help: Vec<String> = diagnostic.help.iter().flat_map(|help| help.lines()).map(printable).collect();
    let Some(place) = &diagnostic.place else { return shown.with_notes(help) };
    let own = span(place);
    if place.source.line_at(own.start).1.len() > LONGEST_LINE {
        let (line, column) = position(&place.source, own.start);
        help.insert(0, format!("at {}:{line}:{column}", printable(&place.source.name)));
        return shown.with_notes(help);
    }
    let is_label =
        help.len() == 1 && diagnostic.help.as_ref().is_some_and(|help| help.len() <= LONGEST_LABEL);
    let label = if is_label { help.remove(0) } else { String::new() };
    shown.labels.push(Label::primary((), own).with_message(label));
    let near = diagnostic.labels.iter().filter(|(other, _)| other.source.name == place.source.name);
    shown.labels.extend(near.map(|(other, text)| Label::secondary((), span(other)).with_message(text)));
    shown.with_notes(help)
}
