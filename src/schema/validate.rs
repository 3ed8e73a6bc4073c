//! Checks a tree against a schema, and words each fault for the file's author.
//!
//! This is the only module that imports `jsonschema`.

use std::marker::PhantomData;
use std::sync::OnceLock;

use jsonschema::error::ValidationErrorKind as Kind;
use jsonschema::{ValidationError, Validator};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::schema_of;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Place};
use crate::base::limits;
use crate::base::words::{nearest, quoted, series, suggest};

/// The schema of one kind of file, compiled on first use.
pub struct Checker<T> {
    compiled: OnceLock<Result<(Value, Validator), String>>,
    kind: PhantomData<fn() -> T>,
}

impl<T: JsonSchema + DeserializeOwned> Checker<T> {
    pub const fn new() -> Self {
        Self { compiled: OnceLock::new(), kind: PhantomData }
    }

    /// Every fault of a tree that stands at this place.
    pub fn faults(&self, tree: &Value, place: &Place) -> Diagnostics {
        if let Err(fault) = check_format(tree, place) {
            return vec![fault];
        }
        let compiled = self.compiled.get_or_init(|| {
            let schema = schema_of::<T>();
            let validator = jsonschema::draft202012::new(&schema).map_err(|error| error.to_string())?;
            Ok((schema, validator))
        });
        match compiled {
            Ok((schema, validator)) => validator
                .iter_errors(tree)
                .flat_map(|error| reword(&error, schema, place))
                .take(10 * limits::FAULTS_OF_A_KIND)
                .collect(),
            Err(cause) => {
                vec![Diagnostic::new(Code::BadValue, format!("the schema cannot be compiled: {cause}"))]
            }
        }
    }

    /// For a type that refuses all that its schema does. The schema, which takes a while to compile, then only words the faults.
    pub fn read_plain(&self, tree: &Value, place: &Place) -> Result<T, Diagnostics> {
        match T::deserialize(tree) {
            Ok(file) if tree.is_object() && check_format(tree, place).is_ok() => Ok(file),
            _ => self.read(tree, place),
        }
    }

    pub fn read(&self, tree: &Value, place: &Place) -> Result<T, Diagnostics> {
        let faults = self.faults(tree, place);
        if faults.is_empty() { Ok(typed(tree, place)?) } else { Err(faults) }
    }
}

pub fn typed<T: DeserializeOwned>(tree: &Value, place: &Place) -> Result<T, Diagnostic> {
    T::deserialize(tree).map_err(|error| Diagnostic::new(Code::BadValue, error.to_string()).at(place.clone()))
}

/// A file of another format is refused for that alone: its other keys may mean something else.
pub fn check_format(tree: &Value, place: &Place) -> Result<(), Diagnostic> {
    let Some(format) = tree.get("format") else { return Ok(()) };
    let written = format.as_str().map_or_else(|| format.to_string(), str::to_owned);
    if written.trim() == limits::FORMAT.to_string() {
        return Ok(());
    }
    let message = format!(
        "this file is of format {}, and this release reads format {}",
        quoted(written),
        limits::FORMAT
    );
    Err(Diagnostic::new(Code::Format, message)
        .help("use a newer release, or correct the number")
        .at(place.child("format")))
}

fn reword(error: &ValidationError<'_>, schema: &Value, root: &Place) -> Diagnostics {
    let pointer = error.instance_path().to_string();
    let place = pointer
        .split('/')
        .skip(1)
        .fold(root.clone(), |place, key| place.child(key.replace("~1", "/").replace("~0", "~")));
    let subject = place.path.last().map_or_else(
        || "the file".to_owned(),
        |key| match key.parse::<usize>() {
            Ok(_) => "this entry".to_owned(),
            Err(_) => quoted(key),
        },
    );
    let rule = error.schema_path().to_string();
    let rule = rule.rsplit_once('/').and_then(|(parent, _)| schema.pointer(parent)).unwrap_or(&Value::Null);
    let fault = match error.kind() {
        Kind::AdditionalProperties { unexpected } => {
            let is_stray = |key: &str| error.instance().get(key).is_some_and(Value::is_null);
            return unexpected
                .iter()
                .map(|key| unknown_key(key, is_stray(key), rule, schema).at(place.child(key).key()))
                .collect();
        }
        Kind::Required { property } => {
            return vec![missing_key(property.as_str().unwrap_or_default(), &subject, rule).at(place.key())];
        }
        Kind::Enum { options } => {
            let typed = error.instance().as_str().unwrap_or_default();
            let options = options.as_array().into_iter().flatten().filter_map(Value::as_str);
            Diagnostic::new(Code::BadValue, format!("{subject} cannot be {}", quoted(typed)))
                .help(suggest(typed, options))
        }
        Kind::Type { .. } => {
            let wanted = rule["type"].get(0).unwrap_or(&rule["type"]);
            let (wanted, help) = match wanted.as_str() {
                Some("object") => {
                    ("keys with values", "write each as `key: value` on a line of its own, indented")
                }
                Some("array") => ("a list", "write it as [first, second]"),
                Some("boolean") => ("`true` or `false`", "write one of the two, without quotes"),
                _ => (
                    "a single value",
                    "write it after the colon; put it in straight quotes if it holds `: ` or begins with a bracket",
                ),
            };
            let found = if error.instance().is_null() { "is empty, but " } else { "" };
            Diagnostic::new(Code::BadValue, format!("{subject} {found}must be {wanted}")).help(help)
        }
        _ => Diagnostic::new(Code::BadValue, error.to_string()).help("see the rule format's reference"),
    };
    vec![fault.at(if error.instance().is_null() { place.key() } else { place })]
}

fn missing_key(key: &str, subject: &str, rule: &Value) -> Diagnostic {
    let code = match key {
        "cite" => Code::MissingCitation,
        "mode" | "places" => Code::Rounding,
        _ => Code::MissingKey,
    };
    let meaning = rule["properties"][key]["description"].as_str().unwrap_or_default().replace('\n', " ");
    let help = if key == "mode" {
        "add `mode: half_up`, or half_even, down or up".to_owned()
    } else {
        format!("add `{key}:`. {meaning}")
    };
    Diagnostic::new(code, format!("{subject} has no `{key}`")).help(help)
}

fn unknown_key(key: &str, has_no_value: bool, rule: &Value, schema: &Value) -> Diagnostic {
    let allowed: Vec<&String> =
        rule["properties"].as_object().into_iter().flat_map(|keys| keys.keys()).collect();
    let homes = homes_of(key, schema);
    if !homes.is_empty() {
        return Diagnostic::new(Code::MisplacedKey, format!("`{key}` does not belong here"))
            .help(format!("it belongs {}; check the indentation", series(homes, "or")));
    }
    let help = match nearest(key, &allowed) {
        None if has_no_value => {
            "inside { }, a comma ends the value: put the whole text in straight quotes".to_owned()
        }
        _ => suggest(key, allowed),
    };
    Diagnostic::new(Code::UnknownKey, format!("there is no key {} here", quoted(key))).help(help)
}

/// Where else in this kind of file the key may stand.
fn homes_of(key: &str, schema: &Value) -> Vec<String> {
    const LISTED: usize = 3;
    let has_key = |definition: &Value| definition["properties"].get(key).is_some();
    let definitions =
        schema["$defs"].as_object().into_iter().flatten().filter(|(_, definition)| has_key(definition));
    let homes = definitions.map(|(name, _)| match name.as_str() {
        "Provision" => "directly in a provision".to_owned(),
        "Branch" => "in a branch of `cases`".to_owned(),
        "Sequence" => "under `first_n`".to_owned(),
        "Rounding" => "under `round`".to_owned(),
        "Dated" | "Citation" => "beside a date or a repeal".to_owned(),
        "Application" => "under `apply`".to_owned(),
        "FormLine" => "in a line of a `form`".to_owned(),
        "Example" => "in an example".to_owned(),
        other => format!("under `{}`", other.to_lowercase()),
    });
    has_key(schema)
        .then(|| "at the top of the file".to_owned())
        .into_iter()
        .chain(homes)
        .take(LISTED)
        .collect()
}
