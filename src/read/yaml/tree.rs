//! Reads YAML into a tree of exact texts. The build script uses this file too, so it stands alone.
//!
//! `serde_yaml` passes `0.830` through a float unless it is asked for a string, and it can be asked
//! only where a scalar is known to stand. So a first pass learns the shape, and a second follows
//! that shape and asks for a string at each number.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

/// The words with which a fault that is one of size begins.
pub const PAST_LIMIT: &str = "past a limit";

/// The tree, and the path of each key that is given twice. `depth` bounds the nesting, and `growth`
/// what aliases may add, in nodes plus bytes.
pub fn read(text: &str, depth: usize, growth: usize) -> Result<(Value, Vec<Vec<String>>), serde_yaml::Error> {
    let budget = Cell::new(2 * text.len() + growth);
    let pass = FirstPass { depth, growth, budget, ..FirstPass::default() };
    let mut tree = Shape(&pass).deserialize(serde_yaml::Deserializer::from_str(text))?;
    if pass.has_numbers.get() {
        Digits(&mut tree).deserialize(serde_yaml::Deserializer::from_str(text))?;
    }
    Ok((tree, pass.repeats.into_inner()))
}

#[derive(Default)]
struct FirstPass {
    depth: usize,
    growth: usize,
    path: RefCell<Vec<String>>,
    budget: Cell<usize>,
    has_numbers: Cell<bool>,
    repeats: RefCell<Vec<Vec<String>>>,
}

#[derive(Clone, Copy)]
struct Shape<'a>(&'a FirstPass);

impl Shape<'_> {
    fn spend<E: de::Error>(self, bytes: usize) -> Result<(), E> {
        let fault = if self.0.path.borrow().len() > self.0.depth {
            format!("this is nested more than {} deep", self.0.depth)
        } else if let Some(left) = self.0.budget.get().checked_sub(1 + bytes) {
            self.0.budget.set(left);
            return Ok(());
        } else {
            format!("aliases add more than {} values or characters to this file", self.0.growth)
        };
        Err(E::custom(format!("{PAST_LIMIT}: {fault}")))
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
                self.0.repeats.borrow_mut().push(path);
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
