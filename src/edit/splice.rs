//! Changes one entry in the text of a YAML file, and keeps every other line and comment.

use std::ops::Range;
use std::sync::Arc;

use serde_json::{Map, Value as Tree};

use crate::analyse::yaml_text::{block, scalar};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Source};
use crate::read::yaml;

/// The file with this value at a path of keys; or, with none, without that entry. The new text is read
/// back, and must hold just that change.
pub fn set(source: &Arc<Source>, path: &[&str], value: Option<Tree>) -> Result<Arc<Source>, Diagnostics> {
    let before = yaml::read_sound(source)?;
    let mut wanted = before.clone();
    set_in_tree(&mut wanted, path, value);
    if wanted == before {
        return Ok(Arc::clone(source));
    }
    let lines: Vec<&str> = source.text.lines().collect();
    // Where an outer entry is written on one line, all of that is written anew.
    for outer in (1..=path.len()).rev().map(|length| &path[..length]) {
        let value = outer.iter().try_fold(&wanted, |tree, key| tree.get(key));
        let edited = Source::new(&source.name, spliced(&lines, outer, value, 0));
        if yaml::read_sound(&edited).is_ok_and(|tree| tree == wanted) {
            return Ok(edited);
        }
    }
    let message = format!("{} is written in a way that a form cannot change", source.name);
    Err(Diagnostic::new(Code::Usage, message).help("change it in the text editor").into())
}

/// An entry that loses its last key goes too.
fn set_in_tree(tree: &mut Tree, path: &[&str], value: Option<Tree>) {
    let [key, rest @ ..] = path else { return };
    if tree.is_null() {
        *tree = Tree::Object(Map::new());
    }
    let Some(entries) = tree.as_object_mut() else { return };
    match value {
        Some(value) if rest.is_empty() => _ = entries.insert((*key).to_owned(), value),
        Some(value) => set_in_tree(entries.entry(*key).or_insert(Tree::Null), rest, Some(value)),
        None if rest.is_empty() => _ = entries.shift_remove(*key),
        None => {
            let Some(inner) = entries.get_mut(*key).filter(|inner| inner.is_object()) else { return };
            set_in_tree(inner, rest, None);
            if inner.as_object().is_some_and(Map::is_empty) {
                entries.shift_remove(*key);
            }
        }
    }
}

/// None for a blank line or a comment.
fn indent_of(line: &str) -> Option<usize> {
    let content = line.trim_start_matches(' ');
    (!content.trim().is_empty() && !content.starts_with('#')).then(|| line.len() - content.len())
}

/// The lines of one entry of a mapping, without the comments that follow it.
fn entry(lines: &[&str], key: &str, indent: usize) -> Option<Range<usize>> {
    let spellings = [scalar(key, false), format!("\"{key}\""), format!("'{key}'")].map(|key| key + ":");
    let is_it = |line: &&str| {
        indent_of(line) == Some(indent) && spellings.iter().any(|key| line[indent..].starts_with(key))
    };
    let start = lines.iter().position(is_it)?;
    let is_inside =
        |line: &&&str| indent_of(line).is_none_or(|own| own > indent || line[own..].starts_with("- "));
    let inside: Vec<&&str> = lines[start + 1..].iter().take_while(is_inside).collect();
    let length = inside.iter().rposition(|line| indent_of(line).is_some()).map_or(0, |last| last + 1);
    Some(start..start + 1 + length)
}

fn spliced(lines: &[&str], path: &[&str], value: Option<&Tree>, least_indent: usize) -> String {
    let joined = |lines: &[&str]| -> String { lines.iter().flat_map(|line| [*line, "\n"]).collect() };
    let indent = lines.iter().find_map(|line| indent_of(line)).unwrap_or(least_indent);
    let nested = |tree: Tree, key: &&str| Tree::Object(Map::from_iter([((*key).to_owned(), tree)]));
    let written =
        value.map(|value| block(&path.iter().rev().fold(value.clone(), nested), indent)).unwrap_or_default();
    let Some(Range { start, end }) = entry(lines, path[0], indent) else {
        let gap = if value.is_some_and(Tree::is_object) && !lines.is_empty() { "\n" } else { "" };
        return joined(lines) + gap + &written;
    };
    let own = match path {
        [_, rest @ ..] if !rest.is_empty() => {
            joined(&lines[start..=start]) + &spliced(&lines[start + 1..end], rest, value, indent + 2)
        }
        _ => written,
    };
    joined(&lines[..start]) + &own + &joined(&lines[end..])
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::set;
    use crate::base::diagnostic::Source;

    #[test]
    fn only_the_entry_changes() {
        let text = "# Ours.\nname: a\nreplace:\n    # Why.\n    x:\n        value: 1\n    # Next.\n    y: {value: 2}\nend: {on: 1}\n";
        let edited =
            |path: &[&str], value| set(&Source::new("f", text.to_owned()), path, value).unwrap().text.clone();
        assert_eq!(edited(&["name"], Some(json!("b: c"))), text.replace("name: a", "name: \"b: c\""));
        assert_eq!(
            edited(&["replace", "x", "value"], Some(json!("3"))),
            text.replace("value: 1", "value: 3")
        );
        assert_eq!(edited(&["replace", "y"], None), text.replace("    y: {value: 2}\n", ""));
        assert_eq!(edited(&["end", "on"], Some(json!("2"))), text.replace("on: 1", "on: 2"));
        assert_eq!(edited(&["end", "on"], None), text.replace("end: {on: 1}\n", ""));
        assert_eq!(
            edited(&["add", "z"], Some(json!({"value": "4"}))),
            format!("{text}\nadd:\n  z: {{value: 4}}\n")
        );
    }
}
