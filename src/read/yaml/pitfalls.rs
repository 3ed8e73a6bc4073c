//! Slips that YAML would misread without a word, or report in words that help nobody.

use std::collections::HashSet;
use std::sync::Arc;

use serde_json::Value;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source};
use crate::base::limits;
use crate::base::words::without_comma;

pub const SMART_QUOTES: [char; 5] = ['“', '”', '„', '‘', '’'];

pub fn smart_quote() -> Diagnostic {
    Diagnostic::new(Code::SmartQuote, "these are a word processor's curly quotes")
        .help("type straight quotes (\"), or none")
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[']) && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

pub fn before_reading(source: &Arc<Source>) -> Result<(), Diagnostics> {
    let text = &source.text;
    if let Some(at) = runaway_nesting(text) {
        let message = format!("this is nested more than {} deep", limits::YAML_DEPTH);
        let problem = Diagnostic::new(Code::Limit, message).help("write it with fewer brackets");
        return Err(problem.at(Place::bytes(source, at..at + 1)).into());
    }
    if !text.contains(['\t', '\u{a0}']) || is_json(text) {
        return Ok(());
    }
    let (mut problems, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start().len();
        if let Some(at) = line[..indent].find(['\t', '\u{a0}']).filter(|_| indent < line.len()) {
            let what = if line[at..].starts_with('\t') { "a tab" } else { "a no-break space" };
            let problem = Diagnostic::new(Code::Tab, format!("this line is indented with {what}"));
            problems.push(
                problem
                    .help("indent with ordinary spaces")
                    .at(Place::bytes(source, start + at..start + indent)),
            );
        }
        start += line.len();
    }
    problems.truncate(limits::FAULTS_OF_A_KIND);
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

/// The YAML scanner takes quadratic time on deep brackets, before any limit can stop it. This rough
/// count comes first. A bracket in quotes or in a comment closes only one that opened there.
fn runaway_nesting(text: &str) -> Option<usize> {
    const RUNAWAY: usize = 500;
    let (mut depth, mut floor, mut until, mut before) = (0_usize, 0, None, b' ');
    for (at, byte) in text.bytes().enumerate() {
        match (byte, until) {
            (b'\n', _) => (floor, until) = (0, None),
            (_, Some(end)) if byte == end && before != b'\\' => (floor, until) = (0, None),
            (b'"' | b'\'', None) if !before.is_ascii_alphanumeric() => (floor, until) = (depth, Some(byte)),
            (b'#', None) if before.is_ascii_whitespace() => (floor, until) = (depth, Some(b'\n')),
            (b'[' | b'{', _) if depth == RUNAWAY => return Some(at),
            (b'[' | b'{', _) => depth += 1,
            (b']' | b'}', _) if depth > floor => depth -= 1,
            _ => {}
        }
        before = byte;
    }
    None
}

pub fn after_reading(source: &Arc<Source>, tree: &Value, problems: &mut Diagnostics) {
    let mut suspects = comma_suspects(&source.text);
    if !suspects.is_empty() && is_json(&source.text) {
        suspects.clear();
    }
    if !suspects.is_empty() || source.text.contains(SMART_QUOTES) {
        let before = problems.len();
        inspect(tree, &Place::root(source), &suspects, problems);
        problems.truncate(before + limits::FAULTS_OF_A_KIND);
    }
}

/// Digits on both sides of a comma that may be one number: `170,5`, `170,5,164,6` and `1,200,000`, but neither
/// `170,171,169` nor `170.5,164.6`.
fn comma_suspects(text: &str) -> HashSet<(&str, &str)> {
    let mut suspects = HashSet::new();
    let runs = text.split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.');
    for run in runs.map(|run| run.trim_matches(',')).filter(|run| run.contains(',')) {
        let parts: Vec<&str> = run.split(',').collect();
        let pairs = parts.chunks(2).filter_map(|pair| Some((*pair.first()?, *pair.get(1)?)));
        let suspect = match parts[..] {
            [first, second] => !(first.contains('.') && second.contains('.')),
            [_, ref rest @ ..]
                if rest
                    .iter()
                    .any(|part| part.len() == 3 && part.starts_with('0') && !part.contains('.')) =>
            {
                true
            }
            _ => {
                parts.len().is_multiple_of(2)
                    && !run.contains('.')
                    && pairs.clone().all(|(a, b)| a.len() != b.len())
            }
        };
        if suspect {
            suspects.extend(pairs);
        }
    }
    suspects
}

pub fn has_suspect_comma(text: &str) -> bool {
    !comma_suspects(text).is_empty()
}

fn inspect(node: &Value, place: &Place, suspects: &HashSet<(&str, &str)>, problems: &mut Diagnostics) {
    let split = |before: &Value, after: &str, place: Place| {
        let is_other = |c: char| !c.is_ascii_digit() && c != '.';
        let pair = (before.as_str()?.rsplit(is_other).next()?, after.split(is_other).next()?);
        let (whole, fraction) = *suspects.get(&pair)?;
        let message = format!("inside brackets, YAML reads `{whole},{fraction}` as two values");
        let help = format!(
            "for one number write {}; for two, put a space after the comma",
            without_comma(&format!("{whole},{fraction}"))
        );
        Some(Diagnostic::new(Code::DecimalComma, message).help(help).at(place))
    };
    match node {
        Value::String(text) if text.starts_with(SMART_QUOTES) && text.ends_with(SMART_QUOTES) => {
            problems.push(smart_quote().at(place.clone()));
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                let next = items.get(index + 1).and_then(Value::as_str);
                problems.extend(next.and_then(|next| split(item, next, place.child(index))));
                inspect(item, &place.child(index), suspects, problems);
            }
        }
        Value::Object(entries) => {
            let mut following = entries.iter().skip(1);
            for (key, value) in entries {
                let next = following.next().filter(|(_, value)| value.is_null());
                problems.extend(next.and_then(|(next, _)| split(value, next, place.child(key))));
                inspect(value, &place.child(key), suspects, problems);
            }
        }
        _ => {}
    }
}
