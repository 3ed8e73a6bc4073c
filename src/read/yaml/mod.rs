//! Reads YAML, and so JSON. This is the only module that imports `serde_yaml`, which is archived.

mod anchors;
mod breaks;
mod locate;
mod pitfalls;
mod tree;

use std::sync::Arc;

use serde_json::Value;

use self::breaks::Masked;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source, Target};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::words::quoted;

pub use locate::locate;
pub use pitfalls::has_suspect_comma;

/// Reads a file into maps, lists, strings, booleans and nulls. A number is the string of its digits.
/// Faults that leave the tree usable go to `problems`.
pub fn read(source: &Arc<Source>, problems: &mut Diagnostics) -> Result<Value, Diagnostics> {
    pitfalls::before_reading(source)?;
    let masked = Masked::of(&source.text);
    let read = tree::read(&masked.text, limits::YAML_DEPTH, limits::ALIAS_GROWTH);
    let (tree, repeats) = read.map_err(|error| syntax_error(source, &error))?;
    anchors::check(source, &masked.text)?;
    let tree = masked.restored(tree);
    problems.extend(repeats.into_iter().take(limits::FAULTS_OF_A_KIND).map(|path| {
        let message = format!("{} is given twice", quoted(path.last().map_or("", String::as_str)));
        let place = Place { path, target: Target::RepeatedKey, ..Place::root(source) };
        Diagnostic::new(Code::DuplicateKey, message).help("remove one, or rename it").at(place)
    }));
    pitfalls::after_reading(source, &tree, problems);
    Ok(tree)
}

/// The same, where any fault refuses the file.
pub fn read_sound(source: &Arc<Source>) -> Result<Value, Diagnostics> {
    let mut problems = Vec::new();
    let tree = read(source, &mut problems)?;
    if problems.is_empty() { Ok(tree) } else { Err(problems) }
}

/// JSON writes a character past U+FFFF as two escapes, which YAML refuses. This puts the character there.
pub fn from_json(source: &Arc<Source>) -> Arc<Source> {
    const PAIR: usize = r"\ud83d\udc69".len();
    if !source.text.trim_start().starts_with('{') || !source.text.contains("\\u") {
        return Arc::clone(source);
    }
    let (mut text, mut rest) = (String::new(), &*source.text);
    while let Some(at) = rest.find('\\') {
        let pair = rest
            .get(at..at + PAIR)
            .and_then(|pair| serde_json::from_str::<char>(&format!("\"{pair}\"")).ok());
        let escape = if rest[at..].starts_with(r"\\") { 2 } else { 1 };
        text += &rest[..if pair.is_some() { at } else { at + escape }];
        text.extend(pair);
        rest = &rest[at + pair.map_or(escape, |_| PAIR)..];
    }
    Source::new(&source.name, text + rest)
}

fn syntax_error(source: &Arc<Source>, error: &serde_yaml::Error) -> Diagnostic {
    let text = error.to_string();
    let cause = text.split(" at line ").next().unwrap_or(&text);
    let start = locate::offset(&source.text, error).unwrap_or(0);
    let line = source.text[source.text[..start].rfind('\n').map_or(0, |end| end + 1)..].lines().next();
    let end = source.text[start..].find('\n').map_or(source.text.len(), |length| start + length);
    if let Some(colon) =
        source.text[..end].rfind(":\u{a0}").filter(|_| cause.contains("mapping") || cause.contains("':'"))
    {
        return Diagnostic::new(Code::Syntax, "a no-break space follows this colon")
            .help("type an ordinary space")
            .at(Place::bytes(source, colon..colon + 1));
    }
    let diagnostic = if cause.contains(tree::PAST_LIMIT) || cause.contains("limit exceeded") {
        let cause = cause.rsplit(": ").next().unwrap_or(cause);
        Diagnostic::new(Code::Limit, cause).help("write the content out, with less nesting and fewer aliases")
    } else if line.is_some_and(|line| line.contains(pitfalls::SMART_QUOTES)) {
        pitfalls::smart_quote()
    } else {
        let help = if cause.contains("mapping values are not allowed") {
            "check this line's indentation; and put text that holds `: ` in straight quotes"
        } else {
            "check the indentation, brackets and quotes here and on the line before"
        };
        Diagnostic::new(Code::Syntax, format!("this is not valid YAML: {cause}")).help(help)
    };
    diagnostic.at(Place::bytes(source, start..start))
}

/// Whether text, written bare, would be read back as itself.
pub fn is_plain(text: &str) -> bool {
    let is_tidy =
        text.trim() == text && !text.contains(char::is_control) && !text.contains(breaks::FALSE_BREAKS);
    let reads_back =
        || serde_yaml::from_str(text).is_ok_and(|read: serde_yaml::Value| read.as_str() == Some(text));
    is_tidy && (text.parse::<Number>().is_ok() || (!text.is_empty() && reads_back()))
}
