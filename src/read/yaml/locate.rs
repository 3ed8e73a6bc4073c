//! Finds a path's position in a file.
//!
//! `serde_yaml` keeps no positions. A second parser goes through the file once, when the first
//! place in it is asked for, and notes where each node begins.

use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::breaks::Masked;
use crate::base::diagnostic::{Place, Target};
use crate::base::outline::Outline;

pub fn offset(text: &str, error: &serde_yaml::Error) -> Option<usize> {
    let location = error.location()?;
    let line: usize = text.split_inclusive('\n').take(location.line() - 1).map(str::len).sum();
    Some(text[line..].char_indices().nth(location.column() - 1).map_or(text.len(), |(at, _)| line + at))
}

/// The bytes of its file that a place stands for. A path that the file lacks gives its nearest key.
pub fn locate(place: &Place) -> Range<usize> {
    let text = &place.source.text;
    if let Target::Bytes(range) = &place.target {
        return range.clone();
    }
    let outline = place.source.outline.get_or_init(|| outline(&Masked::of(text).text));
    let Some((depth, entry)) = outline.nearest(&place.path) else { return 0..0 };
    let target = if depth == place.path.len() { &place.target } else { &Target::Key };
    let start = match target {
        Target::Key => entry.key,
        Target::RepeatedKey => entry.repeated_key.unwrap_or(entry.key),
        Target::Value | Target::Within(_) | Target::Bytes(_) => entry.value,
    };
    let start = text.floor_char_boundary(start);
    let range = extent(&text[start..], target, &place.path[depth - 1]);
    start + range.start..start + range.end
}

/// How much to underline of a node that begins this text.
fn extent(text: &str, target: &Target, key: &str) -> Range<usize> {
    let line = text.lines().next().unwrap_or_default();
    match target {
        Target::Within(solid) => {
            let opening = if text.starts_with(['>', '|']) {
                line.len()
            } else {
                usize::from(text.starts_with(['"', '\'']))
            };
            let mut characters = text.char_indices().filter(|(at, c)| *at >= opening && !c.is_whitespace());
            let Some((start, first)) = characters.nth(solid.start) else { return 0..line.len() };
            let (last, character) =
                characters.take(solid.len().saturating_sub(1)).last().unwrap_or((start, first));
            start..last + character.len_utf8()
        }
        Target::Key | Target::RepeatedKey if line.starts_with(key) => 0..key.len(),
        _ => {
            let in_brackets = line.ends_with(['}', ']', ',']) && !line.starts_with(['{', '[']);
            let end =
                if in_brackets { line.find(", ").or_else(|| line.find(['}', ']'])) } else { line.find(" #") };
            0..line[..end.unwrap_or(line.len())].trim_end().len()
        }
    }
}

/// A map or a list that the parser is inside.
struct Open {
    node: usize,
    is_map: bool,
    /// In a map: the key whose value comes next, and where it begins.
    key: Option<(String, usize)>,
    items: usize,
}

/// Where each node begins, as far as the text is well-formed.
fn outline(text: &str) -> Outline {
    // The parser counts characters.
    let bytes: Vec<usize> =
        if text.is_ascii() { Vec::new() } else { text.char_indices().map(|(at, _)| at).collect() };
    let byte_of = |index: usize| {
        if bytes.is_empty() { index.min(text.len()) } else { bytes.get(index).copied().unwrap_or(text.len()) }
    };
    let (mut outline, mut open) = (Outline::default(), Vec::<Open>::new());
    let mut last_end = 0;
    for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
        let before = std::mem::replace(&mut last_end, byte_of(span.end.index()));
        let mut start = byte_of(span.start.index());
        match &event {
            Event::MappingEnd | Event::SequenceEnd => _ = open.pop(),
            Event::Scalar(_, ScalarStyle::Literal | ScalarStyle::Folded, ..) if before < start => {
                start = text[before..start].find(['|', '>']).map_or(start, |sign| before + sign);
            }
            _ => {}
        }
        let (word, is_map) = match &event {
            Event::Scalar(word, ..) => (&**word, None),
            Event::Alias(_) => ("", None),
            Event::MappingStart(..) => ("", Some(true)),
            Event::SequenceStart(..) => ("", Some(false)),
            _ => continue,
        };
        let node = match open.last_mut() {
            None => Outline::ROOT,
            Some(parent) if !parent.is_map => {
                parent.items += 1;
                outline.add(parent.node, (parent.items - 1).to_string(), start, start)
            }
            Some(parent) => match parent.key.take() {
                Some((key, key_start)) => outline.add(parent.node, key, key_start, start),
                None => {
                    parent.key = Some((word.to_owned(), start));
                    Outline::NOWHERE
                }
            },
        };
        open.extend(is_map.map(|is_map| Open { node, is_map, key: None, items: 0 }));
    }
    outline
}
