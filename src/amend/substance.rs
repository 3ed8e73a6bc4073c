//! What a wording prescribes, apart from the words about it and from how it is typed.

use serde_json::Value;

use super::author::without;
use super::wording::Wording;
use crate::read::formula;

const ABOUT: [&str; 7] = ["title", "cite", "amended_by", "standing", "note", "interpretation", "fuels"];
/// Keys that help a reader, or find a column, and move no result.
const AIDS: [&str; 5] = ["hides_units", "aliases", "typical", "method", "show"];

impl Wording {
    /// What it prescribes where it arises, as it is typed.
    pub fn substance(&self) -> Value {
        without(&self.tree, &ABOUT)
    }

    /// Whether the two differ at most in their description, or in the spacing and spelling of formulas and figures.
    pub fn prescribes_as(&self, other: &Self) -> bool {
        essence(&self.tree, &[]) == essence(&other.tree, &[])
    }

    /// Whether the two give every case the same answer by the same words.
    pub fn computes_as(&self, other: &Self) -> bool {
        essence(&self.tree, &AIDS) == essence(&other.tree, &AIDS)
    }
}

/// Of a provision, one of its branches, or a column of its input.
fn essence(tree: &Value, ignored: &[&str]) -> Value {
    let mut tree = without(&without(tree, &ABOUT), ignored);
    for (body, content) in tree.as_object_mut().into_iter().flatten() {
        *content = match (body.as_str(), &*content) {
            ("cases", Value::Array(branches)) => {
                branches.iter().map(|branch| essence(branch, ignored)).collect()
            }
            ("input", Value::Object(_)) => {
                let mut input = spelled(&without(content, &[ignored, &["columns"]].concat()));
                let columns = content["columns"].as_object().into_iter().flatten();
                input["columns"] = columns.map(|(name, column)| (name, essence(column, ignored))).collect();
                input
            }
            ("table", Value::Object(_)) => {
                let mut table = spelled(content);
                table["columns"] = in_order(&content["columns"]);
                table
            }
            ("parameters", _) => in_order(content),
            (_, Value::Object(_)) => spelled(&without(content, if body == "with" { &[] } else { ignored })),
            _ => spelled(content),
        };
    }
    tree
}

/// A table's cells and a call's values go by position, but two maps are equal in any order.
fn in_order(tree: &Value) -> Value {
    let entries = tree.as_object().into_iter().flatten();
    entries.flat_map(|(name, unit)| [Value::from(name.as_str()), unit.clone()]).collect()
}

fn spelled(tree: &Value) -> Value {
    match tree {
        Value::String(text) => formula::spelling(text).into(),
        Value::Array(items) => items.iter().map(spelled).collect(),
        Value::Object(entries) => {
            entries.iter().map(|(key, value)| (formula::spelling(key), spelled(value))).collect()
        }
        other => other.clone(),
    }
}
