//! Reads YAML, and so JSON, into a tree of exact texts, and finds a path's position in a file.
//!
//! This is the only module that imports `serde_yaml`, which is archived.
//!
//! `serde_yaml` passes `0.830` through a float unless it is asked for a string, and it can be asked
//! only where a scalar is known to stand. So a first pass learns the shape, and a second follows
//! that shape and asks for a string at each number. Nor does it keep positions; but a walk that
//! fails on purpose at a node is told that node's line and column.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::pitfalls;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place, Source, Target};
use crate::base::limits;

/// Reads a file into maps, lists, strings, booleans and nulls. A number is the string of its digits.
/// Faults that leave the tree usable go to `problems`.
pub fn read(source: &Arc<Source>, problems: &mut Diagnostics) -> Result<Value, Diagnostics> {
    pitfalls::before_reading(source)?;
    let pass = FirstPass {
        root: Place::root(source),
        path: RefCell::default(),
        budget: Cell::new(2 * source.text.len() + limits::ALIAS_GROWTH),
        past_limit: Cell::new(false),
        has_numbers: Cell::new(false),
        repeats: RefCell::default(),
    };
    let failed = |error: serde_yaml::Error| vec![syntax_error(source, &error, pass.past_limit.get())];
    let mut tree =
        Shape(&pass).deserialize(serde_yaml::Deserializer::from_str(&source.text)).map_err(failed)?;
    if pass.has_numbers.get() {
        Digits(&mut tree).deserialize(serde_yaml::Deserializer::from_str(&source.text)).map_err(failed)?;
    }
    problems.append(&mut pass.repeats.borrow_mut());
    pitfalls::after_reading(source, &tree, problems);
    Ok(tree)
}

fn syntax_error(source: &Arc<Source>, error: &serde_yaml::Error, past_limit: bool) -> Diagnostic {
    let text = error.to_string();
    let cause = text.split(" at line ").next().unwrap_or(&text);
    let start = offset(&source.text, error).unwrap_or(0);
    let line = source.text[source.text[..start].rfind('\n').map_or(0, |end| end + 1)..].lines().next();
    let diagnostic = if past_limit || cause.contains("limit exceeded") {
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

fn offset(text: &str, error: &serde_yaml::Error) -> Option<usize> {
    let location = error.location()?;
    let line: usize = text.split_inclusive('\n').take(location.line() - 1).map(str::len).sum();
    Some(text[line..].char_indices().nth(location.column() - 1).map_or(text.len(), |(at, _)| line + at))
}

struct FirstPass {
    root: Place,
    path: RefCell<Vec<String>>,
    budget: Cell<usize>,
    past_limit: Cell<bool>,
    has_numbers: Cell<bool>,
    repeats: RefCell<Diagnostics>,
}

#[derive(Clone, Copy)]
struct Shape<'a>(&'a FirstPass);

impl Shape<'_> {
    fn spend<E: de::Error>(self, bytes: usize) -> Result<(), E> {
        let fault = if self.0.path.borrow().len() > limits::YAML_DEPTH {
            format!("this is nested more than {} deep", limits::YAML_DEPTH)
        } else if let Some(left) = self.0.budget.get().checked_sub(1 + bytes) {
            self.0.budget.set(left);
            return Ok(());
        } else {
            format!("aliases add more than {} values or characters to this file", limits::ALIAS_GROWTH)
        };
        self.0.past_limit.set(true);
        Err(E::custom(fault))
    }

    /// Marks the place of a number, which the second pass fills in.
    fn number<E>(self) -> Result<Value, E> {
        self.0.has_numbers.set(true);
        Ok(Value::from(0))
    }
}

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.spend(0)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Shape<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("plain text, a list or keys, with no `!` tag")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, _: i64) -> Result<Value, E> {
        self.number()
    }

    fn visit_i128<E>(self, _: i128) -> Result<Value, E> {
        self.number()
    }

    fn visit_u64<E>(self, _: u64) -> Result<Value, E> {
        self.number()
    }

    fn visit_u128<E>(self, _: u128) -> Result<Value, E> {
        self.number()
    }

    fn visit_f64<E>(self, _: f64) -> Result<Value, E> {
        self.number()
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.spend(text.len())?;
        Ok(Value::from(text))
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        loop {
            self.0.path.borrow_mut().push(items.len().to_string());
            let item = access.next_element_seed(self)?;
            self.0.path.borrow_mut().pop();
            match item {
                Some(item) => items.push(item),
                None => return Ok(Value::Array(items)),
            }
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut entries = Map::new();
        while let Some(key) = access.next_key::<String>()? {
            self.spend(key.len())?;
            let repeated = entries.contains_key(&key);
            if repeated {
                let path = self.0.path.borrow().iter().cloned().chain([key.clone()]).collect();
                let place = Place { path, target: Target::RepeatedKey, ..self.0.root.clone() };
                let repeat = Diagnostic::new(Code::DuplicateKey, format!("`{key}` is given twice"));
                self.0.repeats.borrow_mut().push(repeat.help("remove one, or rename it").at(place));
            }
            self.0.path.borrow_mut().push(key);
            let value = access.next_value_seed(self)?;
            if let Some(key) = self.0.path.borrow_mut().pop().filter(|_| !repeated) {
                entries.insert(key, value);
            }
        }
        Ok(Value::Object(entries))
    }
}

/// The second pass, which puts each number's own digits in its place.
struct Digits<'a>(&'a mut Value);

impl<'de> DeserializeSeed<'de> for Digits<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.0 {
            Value::Number(_) => {
                String::deserialize(deserializer).map(|digits| *self.0 = Value::String(digits))
            }
            Value::Array(_) | Value::Object(_) => deserializer.deserialize_any(self),
            _ => IgnoredAny::deserialize(deserializer).map(drop),
        }
    }
}

impl<'de> Visitor<'de> for Digits<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("what the first pass found")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let mut items = self.0.as_array_mut().into_iter().flatten();
        items.try_for_each(|item| access.next_element_seed(Digits(item)).map(drop))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let mut entries = self.0.as_object_mut().into_iter().flatten().peekable();
        while let Some(key) = access.next_key::<String>()? {
            match entries.next_if(|(kept, _)| **kept == key) {
                Some((_, value)) => access.next_value_seed(Digits(value))?,
                None => drop(access.next_value::<IgnoredAny>()?),
            }
        }
        Ok(())
    }
}

/// The bytes of its file that a place stands for. A path that the file lacks gives its nearest key.
pub fn locate(place: &Place) -> Range<usize> {
    let text = &place.source.text;
    if let Target::Bytes(range) = &place.target {
        return range.clone();
    }
    for length in (1..=place.path.len()).rev() {
        let target = if length == place.path.len() { &place.target } else { &Target::Key };
        let arrived = Cell::new(false);
        let walk = Walk { path: &place.path[..length], target, arrived: &arrived };
        if let Err(error) = walk.deserialize(serde_yaml::Deserializer::from_str(text))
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

/// Whether text, written bare, would be read back as itself.
pub fn is_plain(text: &str) -> bool {
    let is_same = |read: serde_yaml::Value| read.is_number() || read.as_str() == Some(text);
    !text.is_empty()
        && !text.contains(char::is_control)
        && text.trim() == text
        && serde_yaml::from_str(text).is_ok_and(is_same)
        && !text.contains(" #")
        && !text.starts_with(['&', '!', '-', '.'])
        || text.parse::<crate::base::number::Number>().is_ok()
}
