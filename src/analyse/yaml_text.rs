//! Writes a tree as YAML in the style of the rule files, for showing a wording and for drafts.
//!
//! A YAML library would put each table cell on a line of its own, and each number in quotes.

use serde_json::Value;

use crate::read::yaml::is_plain;

const WIDTH: usize = 96;

pub fn scalar(text: &str, in_brackets: bool) -> String {
    let is_safe = is_plain(text) && !(in_brackets && text.contains([',', '[', ']', '{', '}', ':', '?']));
    match (is_safe, text.contains('"') && !text.contains(char::is_control)) {
        (true, _) => text.to_owned(),
        (false, true) => format!("'{}'", text.replace('\'', "''")),
        (false, false) => Value::from(text).to_string(),
    }
}

/// A value on one line, if it holds only single values.
fn inline(tree: &Value) -> Option<String> {
    let single = |value: &Value| match value {
        Value::String(text) => Some(scalar(text, true)),
        Value::Array(_) | Value::Object(_) => None,
        other => Some(other.to_string()),
    };
    match tree {
        Value::String(text) => Some(scalar(text, false)),
        Value::Array(items) => {
            Some(format!("[{}]", items.iter().map(single).collect::<Option<Vec<_>>>()?.join(", ")))
        }
        Value::Object(entries) => {
            let pairs =
                entries.iter().map(|(key, value)| Some(format!("{}: {}", scalar(key, true), single(value)?)));
            Some(format!("{{{}}}", pairs.collect::<Option<Vec<_>>>()?.join(", ")))
                .filter(|line| line.len() < WIDTH - 12 || entries.is_empty())
        }
        other => Some(other.to_string()),
    }
}

/// Keys or items, each on a line of its own at this indentation.
pub fn block(tree: &Value, indent: usize) -> String {
    let pad = " ".repeat(indent);
    let entry = |(key, value): (&String, &Value)| match inline(value).filter(|_| key != "inputs") {
        Some(line) => format!("{pad}{}: {line}\n", scalar(key, false)),
        None => format!("{pad}{}:\n{}", scalar(key, false), block(value, indent + 2)),
    };
    let item = |value: &Value| {
        format!("{pad}- {}\n", inline(value).unwrap_or_else(|| block(value, indent + 2).trim().to_owned()))
    };
    match tree {
        Value::Object(entries) => entries.iter().map(entry).collect(),
        Value::Array(items) => items.iter().map(item).collect(),
        single => format!("{pad}{}\n", inline(single).unwrap_or_default()),
    }
}
