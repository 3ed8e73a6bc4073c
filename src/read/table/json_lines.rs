//! Reads JSON Lines as rows. A number keeps the digits that it was written with.

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;

use super::cell::{CellKind, KeptRow, Row};
use super::delimited::after_line_end;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;
use crate::read::json;

fn object(line: &str) -> serde_json::Result<IndexMap<String, &RawValue>> {
    serde_json::from_str(line)
}

/// The keys of all these lines, which are the table's columns.
pub fn keys(text: &str) -> Vec<String> {
    let objects = text.split(['\n', '\r']).filter_map(|line| object(line.trim()).ok());
    objects.flat_map(IndexMap::into_keys).collect::<IndexSet<_>>().into_iter().collect()
}

fn single(value: &RawValue) -> (String, CellKind) {
    let text = value.get();
    match text.as_bytes().first() {
        Some(b'"') => (serde_json::from_str(text).unwrap_or_else(|_| text.to_owned()), CellKind::Text),
        Some(b'n') => (String::new(), CellKind::Text),
        Some(b't' | b'f') => (text.to_owned(), CellKind::Boolean),
        Some(b'[' | b'{') => (text.to_owned(), CellKind::Text),
        _ => (text.to_owned(), CellKind::Number),
    }
}

/// A list becomes its values with semicolons between them.
fn cell(value: &RawValue) -> (String, CellKind) {
    let is_list = value.get().starts_with('[');
    let Some(Ok(items)) = is_list.then(|| serde_json::from_str::<Vec<&RawValue>>(value.get())) else {
        return single(value);
    };
    let (texts, kinds): (Vec<String>, Vec<CellKind>) = items.into_iter().map(single).unzip();
    let is_numeric = !kinds.is_empty() && kinds.iter().all(|kind| *kind == CellKind::Number);
    (texts.join("; "), if is_numeric { CellKind::Number } else { CellKind::Text })
}

/// The cells of a line, and whether the line can stand in the output as it is.
fn read(line: &str, keys: &[String]) -> (KeptRow, bool) {
    let entries = match object(line) {
        Ok(entries) => entries,
        Err(error) => {
            let message = format!("this line, kept in the first column, is not a JSON object: {error}");
            let damage =
                Diagnostic::new(Code::Syntax, message).help("write each case as one object on one line");
            return (
                KeptRow { texts: vec![line.to_owned()], damage: Some(damage), ..KeptRow::default() },
                false,
            );
        }
    };
    let absent = || (String::new(), CellKind::Text);
    let (texts, kinds) =
        keys.iter().map(|key| entries.get(key).map_or_else(absent, |value| cell(value))).unzip();
    // Each key has a colon of its own, so a line with none to spare has no key twice.
    let may_repeat = line.matches(':').count() > entries.len();
    let repeat = may_repeat.then(|| json::repeated_key(line)).flatten().map(|repeat| {
        Diagnostic::new(Code::DuplicateKey, format!("{} is given twice", quoted(repeat.key)))
            .help("remove one")
    });
    let late = entries.iter().find(|(key, value)| !keys.contains(key) && value.get() != "null").map(
        |(key, value)| {
            let message =
                format!("{} is {}, but none of the first lines has that key", quoted(key), quoted(value));
            Diagnostic::new(Code::UnknownKey, message)
                .help("give the key in the first line too, as null if it has no value there")
        },
    );
    (KeptRow { texts, kinds, damage: repeat.or(late), ..KeptRow::default() }, !entries.is_empty())
}

/// Visits each line that is not empty, until `visit` gives false. The text begins on `first_line`.
pub fn each_row(
    text: &str,
    first_line: usize,
    keys: &[String],
    mut visit: impl FnMut(&Row<'_>) -> Result<bool, Diagnostic>,
) -> Result<(), Diagnostic> {
    let (mut start, mut number) = (0, first_line);
    while start < text.len() {
        let end = memchr::memchr2(b'\n', b'\r', &text.as_bytes()[start..])
            .map_or(text.len(), |length| start + length);
        let line = text[start..end].trim();
        if !line.is_empty() {
            let (row, is_whole) = read(line, keys);
            if !row.lend(|row| visit(&Row { line: number, verbatim: is_whole.then_some(line), ..*row }))? {
                break;
            }
        }
        (start, number) = (after_line_end(text.as_bytes(), end), number + 1);
    }
    Ok(())
}
