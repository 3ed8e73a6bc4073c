//! Stage 2: the shape of rule, case and certificate files, and the check of a tree against it.
//!
//! The JSON Schemas in `schemas/` are generated from these types. Their doc comments are the help
//! that an editor shows on hover, so they are written for a lawyer.

pub mod act;
pub mod case;
pub mod provision;
pub mod validate;
pub mod version;

use std::borrow::Cow;
use std::fmt;

use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

/// A scalar exactly as it was written, whether YAML would call it text, a number or a boolean.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self(text.trim().to_owned())),
            other @ (Value::Bool(_) | Value::Number(_)) => Ok(Self(other.to_string())),
            _ => Err(serde::de::Error::custom("expected a single value")),
        }
    }
}

impl JsonSchema for Text {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Text".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number", "boolean"]})
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Marks the schema of a file that is filled in from a template, where a line may be left empty.
const FILLED_IN: &str = "x-filled-in";

/// The schema of a type. In a rule file an optional key may be left out but not left empty; saying
/// so also spares the reader messages of the form "matches none of these alternatives".
pub fn schema_of<T: JsonSchema>() -> Value {
    let mut schema = SchemaSettings::draft2020_12().into_generator().into_root_schema_for::<T>();
    let allows_empty = schema.remove(FILLED_IN).is_some();
    let tidy = |schema: &mut Schema| {
        schema.remove("default");
        schema.remove(FILLED_IN);
        if allows_empty {
            return;
        }
        if let Some(Value::Array(types)) = schema.get_mut("type") {
            types.retain(|name| name != "null");
        }
        if let Some([Value::Object(inner), null]) =
            schema.get("anyOf").and_then(Value::as_array).map(Vec::as_slice)
            && null["type"] == "null"
        {
            let inner = inner.clone();
            schema.remove("anyOf");
            schema.ensure_object().extend(inner);
        }
    };
    RecursiveTransform(tidy).transform(&mut schema);
    schema.to_value()
}

/// Reads keys with values, where no value at all is the same as no keys.
fn or_empty<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    deserializer: D,
) -> Result<T, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}
