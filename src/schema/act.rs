//! `act.yaml` and `units.yaml`.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Text;
use super::provision::{Provision, Standing};

/// What holds for a base act under all of its versions.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ActFile {
    /// The number of the file format: 1.
    #[serde(rename = "format")]
    _format: Text,
    /// The act's short name, such as 80/1268.
    pub act: Text,
    /// What the act is about.
    pub title: Text,
    /// The act that this one follows. It takes over those of its procedures that it has itself.
    pub succeeds: Option<Succeeds>,
    /// What a case can be for. The first is the default. If left out, type-approval and registration.
    #[serde(default)]
    pub purposes: Vec<Text>,
    /// Says that the act works by calendar year, so that a bare year is a date: its last day.
    #[serde(default)]
    pub by_calendar_year: bool,
    /// Who has checked the rules against the law, as a sentence. Every report for print repeats it.
    pub checked_by: Option<Text>,
    /// The day up to which the rules were checked against the law. A later case has a notice.
    pub current_to: Option<Text>,
    /// Its fuels, with the other names that people use for each. A version can bring more. Leave
    /// this out for an act that has nothing to do with fuels.
    #[serde(default)]
    pub fuels: IndexMap<String, Vec<Text>>,
    /// Inputs of every procedure, on which the dates of a version may turn.
    #[serde(default)]
    #[expect(dead_code, reason = "provisions are read from the tree; this gives their schema")]
    pub facts: IndexMap<String, Provision>,
    /// The first day on which the act no longer applies.
    pub repealed: Option<Dated>,
    /// Later amendments that these rules do not hold, by name. From its date, each gives a notice.
    #[serde(default)]
    pub amendments_not_encoded: IndexMap<String, NotEncoded>,
}

/// The act that a successor follows.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Succeeds {
    /// Its short name.
    pub act: Text,
    /// The clause of the successor that says so.
    pub cite: Text,
}

/// A day, and the clause that sets it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Dated {
    /// The first day, as year-month-day.
    pub from: Text,
    /// The clause or act that sets this day.
    pub cite: Text,
    /// How well the day is attested, if less well than the rest of the file.
    pub standing: Option<Standing>,
}

/// Later law that the rules lack.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NotEncoded {
    /// The first day, as year-month-day.
    pub from: Text,
    /// The clause or act that sets this day.
    pub cite: Text,
    /// How well the day is attested, if less well than the rest of the file.
    pub standing: Option<Standing>,
    /// What it does, in a few words for the notice.
    pub says: Option<Text>,
    /// The versions whose results it concerns, if not all.
    #[serde(default)]
    pub under: Vec<Text>,
    /// The procedures that it concerns, if not all.
    #[serde(default)]
    pub procedures: Vec<Text>,
    /// Facts of the act, each with the values or bands of the cases that it concerns.
    #[serde(default)]
    pub when: IndexMap<String, Vec<Text>>,
}

/// The units of measure that rules may declare and cases may use.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct UnitsFile {
    /// The number of the file format: 1.
    #[serde(rename = "format")]
    _format: Text,
    /// Units by the kind of thing that they measure. Only units of one kind convert to each other.
    pub units: IndexMap<String, IndexMap<String, UnitSpec>>,
}

/// One unit.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct UnitSpec {
    /// How much one of this unit is, in the first unit of its kind: a number, or a fraction such as 1/3.6.
    pub equals: Text,
    /// What to add after multiplying, as for degrees Celsius.
    pub plus: Option<Text>,
    /// Other ways to write it. Spaces, points and raised digits never matter.
    #[serde(default)]
    pub spellings: Vec<Text>,
}
