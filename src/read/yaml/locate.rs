//! Finds a path's position in a file.
//!
//! `serde_yaml` keeps no positions; but a walk that fails on purpose at a node is told that node's
//! line and column.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::breaks::Masked;
use crate::base::diagnostic::{Place, Target};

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
    let masked = Masked::of(text);
    for length in (1..=place.path.len()).rev() {
        let target = if length == place.path.len() { &place.target } else { &Target::Key };
        let arrived = Cell::new(false);
        let walk = Walk { path: &place.path[..length], target, arrived: &arrived };
        if let Err(error) = walk.deserialize(serde_yaml::Deserializer::from_str(&masked.text))
            && arrived.get()
            && let Some(start) = offset(text, &error)
        {
            let range = extent(&text[start..], target, &place.path[length - 1]);
            return start + range.start..start + range.end;
        }
    }
    0..0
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

#[derive(Clone, Copy)]
struct Walk<'a> {
    path: &'a [String],
    target: &'a Target,
    arrived: &'a Cell<bool>,
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.arrived.set(self.path.is_empty());
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the way to a node")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let (index, path) = self.path.split_first().ok_or_else(|| de::Error::custom("here"))?;
        for _ in 0..index.parse().unwrap_or(0) {
            access.next_element::<IgnoredAny>()?;
        }
        access.next_element_seed(Walk { path, ..self }).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let (wanted, path) = self.path.split_first().ok_or_else(|| de::Error::custom("here"))?;
        let mut to_pass = usize::from(path.is_empty() && *self.target == Target::RepeatedKey);
        let ends_at_key = path.is_empty() && matches!(self.target, Target::Key | Target::RepeatedKey);
        while let Some(found) = access
            .next_key_seed(KeyWalk { wanted, stop: (ends_at_key && to_pass == 0).then_some(self.arrived) })?
        {
            if found && to_pass == 0 {
                return access.next_value_seed(Walk { path, ..self });
            }
            to_pass -= usize::from(found);
            access.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}

/// Says whether a key is the wanted one, or fails at it if the walk ends there.
struct KeyWalk<'a> {
    wanted: &'a str,
    stop: Option<&'a Cell<bool>>,
}

impl<'de> DeserializeSeed<'de> for KeyWalk<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for KeyWalk<'_> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        match self.stop {
            Some(arrived) if key == self.wanted => {
                arrived.set(true);
                Err(E::custom("here"))
            }
            _ => Ok(key == self.wanted),
        }
    }
}
