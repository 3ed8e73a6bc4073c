//! A version's file: when it applies, what it changes, and its worked examples.

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{Error as _, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::Text;
use super::provision::{Provision, Standing};

/// One version of an act, or part of one. A version may be spread over several files, of which
/// exactly one has `applies`, or for a corrigendum `corrects`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "provisions are read from the tree; this gives their schema")]
pub struct VersionFile {
    /// The number of the file format: 1.
    #[serde(rename = "format")]
    _format: Text,
    /// The version's name: the number of the act that made it, such as 1999/100.
    pub version: Text,
    /// The full name of that act.
    pub title: Option<Text>,
    /// Its CELEX number, by which citations are linked.
    pub celex: Option<Text>,
    /// Where it was published.
    pub published: Option<Text>,
    /// The version that this one amends. Only an act's first version has none.
    pub amends: Option<Text>,
    /// The day on which it was published, as year-month-day. It may be later than its first day.
    pub published_on: Option<Text>,
    /// The day of the consolidated text that it was read in. A case as known before then has a notice.
    pub consolidated_on: Option<Text>,
    /// Makes this a corrigendum to that version, in place of `amends` and `applies`.
    pub corrects: Option<Text>,
    /// Says that it is not law. No date selects it, and several may amend the same version.
    #[serde(default)]
    pub proposal: bool,
    /// In a successor's first version: the provisions that it takes from the act before it, with those that they use.
    #[serde(default)]
    #[schemars(schema_with = "names_or_citations")]
    pub keeps: IgnoredAny,
    /// Fuels that this version brings, with the other names that people use for each.
    #[serde(default)]
    pub fuels: IndexMap<String, Vec<Text>>,
    /// Facts that this version brings, or words anew, as with more choices.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Provision>")]
    pub facts: IgnoredAny,
    /// The standing of this version's provisions, unless they state their own.
    pub standing: Option<Standing>,
    /// When, and to which fuels, this version applies.
    pub applies: Option<Applies>,
    /// Says that nothing is kept of the amended version.
    pub replaces_everything: Option<Citation>,
    /// New provisions, by name. A name such as `conformity/decision` is seen by that procedure alone.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Provision>")]
    pub add: IgnoredAny,
    /// New wording for provisions that exist.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Provision>")]
    pub replace: IgnoredAny,
    /// New wording for some fuels, under `by_fuel`. The other fuels keep the earlier wording.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Provision>")]
    pub extend: IgnoredAny,
    /// Provisions that this version removes.
    #[serde(default)]
    pub repeal: IndexMap<String, Repeal>,
    /// What this version did, in a few plain sentences. A diff opens with it.
    pub summary: Option<Text>,
    /// Changes that no formula shows, by the clause that they change.
    #[serde(default)]
    pub in_words: IndexMap<String, InWords>,
    /// Clauses that no procedure covers, each with the reason.
    #[serde(default)]
    pub not_computed: IndexMap<String, Text>,
    /// Corrigenda that are known to exist, but were not seen.
    #[serde(default)]
    pub corrigenda_not_seen: Vec<Text>,
    /// Worked examples under this version, by name.
    #[serde(default)]
    pub examples: IndexMap<String, Example>,
}

/// The clause of the amending act that makes a change.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Citation {
    /// The clause, such as "Annex, point 6".
    pub cite: Text,
}

/// A change that no formula shows.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct InWords {
    /// What changed.
    pub says: Text,
    /// The procedures whose test it changes, so that equal figures no longer mean the same.
    #[serde(default)]
    pub changes_test_of: Vec<Text>,
    /// The provisions that keep their name, and now mean something else.
    #[serde(default)]
    pub redefines: Vec<Text>,
}

/// The removal of a provision.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the days are read from the tree; this gives their schema")]
pub struct Repeal {
    /// The clause that removes it.
    pub cite: Text,
    /// The first day on which it is gone, as year-month-day.
    pub from: Option<Text>,
    /// The last day on which it is gone. After it, the provision holds again.
    pub until: Option<Text>,
}

/// A list, or else the other form. Unlike `anyOf`, this tells which of the two is at fault.
fn list_or(item: &Schema, other: &Schema) -> Schema {
    json_schema!({"type": ["array", "object"], "if": {"type": "array"}, "then": {"items": item}, "else": other})
}

fn names_or_citations(generator: &mut SchemaGenerator) -> Schema {
    list_or(&generator.subschema_for::<Text>(), &generator.subschema_for::<IndexMap<String, Citation>>())
}

fn line_or_lines(generator: &mut SchemaGenerator) -> Schema {
    let line = generator.subschema_for::<DateLine>();
    list_or(&line, &line)
}

fn lines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<DateLine>, D::Error> {
    let tree = Value::deserialize(deserializer)?;
    serde_json::from_value(if tree.is_array() { tree } else { Value::Array(vec![tree]) })
        .map_err(D::Error::custom)
}

/// When, and to which fuels, a version applies.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Applies {
    /// The day from which this version must be accepted; or a list of lines, of which the first that fits a case counts.
    #[serde(deserialize_with = "lines")]
    #[schemars(schema_with = "line_or_lines")]
    pub accepted: Vec<DateLine>,
    /// The fuels that it covers. If left out, those of the amended version.
    pub fuels: Option<Fuels>,
    /// From when it shuts out earlier versions. The first line that fits a case counts.
    #[serde(default)]
    pub compulsory: Vec<DateLine>,
}

/// The fuels that a version covers.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Fuels {
    /// Their names.
    pub covers: Vec<Text>,
    /// The clause that says so.
    pub cite: Text,
}

/// One line of a table of dates.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DateLine {
    /// The purpose that this line is for. If left out, all.
    pub purpose: Option<Text>,
    /// The fuels that it is for. If left out, all.
    #[serde(default)]
    pub fuels: Vec<Text>,
    /// Facts, each with the value or band (`mass > 2500`) that it must have.
    #[serde(default)]
    pub when: IndexMap<String, Text>,
    /// The first day, as year-month-day, or `never`.
    pub from: Text,
    /// The clause that sets this day.
    pub cite: Text,
    /// How well the day is attested, if less well than the rest of the file.
    pub standing: Option<Standing>,
    /// Under `accepted`: the applicant may ask for it, but no date selects it until it is compulsory.
    #[serde(default)]
    pub on_request: bool,
}

/// A case with the answer that it must give.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Example {
    /// What the example shows.
    pub title: Option<Text>,
    /// The procedure to run.
    pub procedure: Text,
    /// The day of the case, where it matters.
    pub date: Option<Text>,
    /// The fuel.
    pub fuel: Option<Text>,
    /// What the case is for.
    pub purpose: Option<Text>,
    /// Leaves out what was published after this day.
    pub as_known_on: Option<Text>,
    /// `printed` or `corrected`.
    pub reading: Option<Text>,
    /// The inputs, as in a case file.
    #[serde(default)]
    pub inputs: IndexMap<String, Value>,
    /// Results or steps, with their values. A value that ends within four decimals must be met
    /// exactly; a longer one is compared at the places written here. `{value: 2.55, within: 0.005}` states a tolerance.
    #[serde(default)]
    pub expect: IndexMap<String, Value>,
    /// Results that must not arise.
    #[serde(default)]
    pub absent: Vec<Text>,
    /// Codes of notices that must be raised.
    #[serde(default)]
    pub notices: Vec<Text>,
    /// Words of the refusal, if the case must be refused.
    pub refused: Option<Text>,
    /// Figures that the act itself prints for this example, to be shown beside the exact ones.
    #[serde(default)]
    pub printed: IndexMap<String, Printed>,
}

/// A figure as the act prints it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Printed {
    /// The figure.
    pub value: Text,
    /// Why it differs from the exact one.
    pub why: Text,
}
