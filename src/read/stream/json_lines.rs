//! Reads JSON Lines as rows. A number keeps the digits that it was written with.

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;

use super::{Row, guarded};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;

fn object(line: &str) -> serde_json::Result<IndexMap<String, &RawValue>> {
    serde_json::from_str(line)
}

/// The keys of all these lines, which are the table's columns.
pub fn keys(text: &str) -> Vec<String> {
    text.split(['\n', '\r'])
        .filter_map(|line| object(line).ok())
        .flat_map(IndexMap::into_keys)
        .collect::<IndexSet<_>>()
        .into_iter()
        .collect()
}

fn cell(value: &RawValue, beside_commas: bool) -> String {
    let text = value.get();
    match text.as_bytes().first() {
        Some(b'"') => serde_json::from_str(text).unwrap_or_else(|_| text.to_owned()),
        Some(b'[') => serde_json::from_str::<Vec<&RawValue>>(text).map_or_else(
            |_| text.to_owned(),
            |items| {
                items
                    .iter()
                    .map(|item| {
                        if item.get().starts_with('[') {
                            item.get().to_owned()
                        } else {
                            cell(item, beside_commas)
                        }
                    })
                    .collect::<Vec<_>>()
                    .join("; ")
            },
        ),
        Some(b'n') => String::new(),
        _ => guarded(text.to_owned(), beside_commas),
    }
}

pub fn row(
    line: &str,
    header: &[String],
    beside_commas: bool,
    visit: &mut impl FnMut(Row<'_>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let line = line.trim();
    let entries = match object(line) {
        Ok(entries) => entries,
        Err(_) if line.is_empty() => return Ok(()),
        Err(error) => {
            let fault = Diagnostic::new(
                Code::Syntax,
                format!("this line, kept in the first column, is not a JSON object: {error}"),
            );
            return visit(Row {
                cells: &[line],
                verbatim: None,
                fault: Some(fault.help("write each case as one object on one line")),
            });
        }
    };
    let cells: Vec<String> = header
        .iter()
        .map(|key| entries.get(key).map(|value| cell(value, beside_commas)).unwrap_or_default())
        .collect();
    let fault = entries.iter().find(|(key, _)| !header.contains(key)).map(|(key, value)| {
        Diagnostic::new(
            Code::UnknownKey,
            format!("{} is {}, but none of the first lines has that key", quoted(key), quoted(value)),
        )
        .help("give the key in the first line too, as null if it has no value there")
    });
    visit(Row { cells: &cells.iter().map(String::as_str).collect::<Vec<_>>(), verbatim: Some(line), fault })
}
