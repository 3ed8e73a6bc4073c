//! Finds a key that JSON gives twice. Parsers keep one of the two values, and not all the same one.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

pub struct Repeat {
    pub key: String,
    pub line: usize,
}

/// The first key that stands twice in one object, at any depth.
pub fn repeated_key(text: &str) -> Option<Repeat> {
    let found = Cell::new(None);
    let error = Walk(&found).deserialize(&mut serde_json::Deserializer::from_str(text)).err()?;
    found.take().map(|key| Repeat { key, line: error.line() })
}

/// Visits every value, and fails at a repeated key, which it leaves in its cell.
#[derive(Clone, Copy)]
struct Walk<'a>(&'a Cell<Option<String>>);

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! pass_over {
    ($($method:ident($($value:ty)?),)*) => {$(
        fn $method<E>(self $(, _: $value)?) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any JSON")
    }

    pass_over! {
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str),
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let mut seen = HashSet::new();
        while let Some(key) = entries.next_key::<String>()? {
            if let Some(key) = seen.replace(key) {
                self.0.set(Some(key));
                return Err(de::Error::custom("a key is given twice"));
            }
            entries.next_value_seed(self)?;
        }
        Ok(())
    }
}
