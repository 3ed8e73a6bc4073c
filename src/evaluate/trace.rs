//! The trace, as it is stored. `schemas/trace.schema.json` is generated from these types.
//!
//! The same case and rules give the same bytes: there is no clock, hash order or local path here.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::lists;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::read::formula::Comparison;
use crate::schema::case::CaseFile;
use crate::schema::provision::Standing;
use crate::select::{Standpoint, Timing};

fn is_false(flag: &bool) -> bool {
    !flag
}

/// One computation, with all that an auditor needs to follow it and to do it again.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Trace {
    /// The number of the file format.
    pub format: u32,
    /// The version that was applied.
    pub version: String,
    /// The status of each version of the procedure's acts. Empty if the case has no date.
    pub selection: Vec<Standpoint>,
    /// The provisions whose wording turns on the day, or was corrected: which applies, and why.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub wordings: Vec<Timing>,
    /// The results that arise, by name.
    pub results: IndexMap<String, Outcome>,
    pub notices: Vec<Notice>,
    /// Each after those that it uses.
    pub steps: Vec<Step>,
    /// For each table whose rows or groups have steps of their own: the value of each step in each.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub workings: Vec<Working>,
    pub requirements: Vec<Requirement>,
    pub inputs: Vec<Input>,
    pub subject: Subject,
    /// The case as given, with the rows of any table that was read from a file.
    pub case: CaseFile,
    pub rules: Fingerprint,
    /// The program and its version.
    pub engine: String,
    /// The SHA-256 of all the rest. It shows an edit; it is not a signature.
    pub seal: String,
    /// The names of the steps that the procedure's `bridge` shows.
    #[serde(skip)]
    pub bridge: Vec<String>,
    #[serde(skip)]
    pub curve: Option<Box<Curve>>,
}

/// A procedure's `curve`, for drawing.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The titles of its three provisions.
    pub of: String,
    pub over: String,
    pub mark: String,
    pub line: Vec<(f64, f64)>,
    /// Where the case lies.
    pub at: (f64, f64),
    pub points: Vec<(f64, f64)>,
}

/// What was asked, as it was understood.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Subject {
    pub act: String,
    pub procedure: String,
    pub title: String,
    pub cite: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fuel: Option<String>,
    pub purpose: String,
    /// Whether a date or a provision turns on the purpose.
    #[serde(skip)]
    pub purpose_matters: bool,
    pub reading: String,
    /// What was published after this day is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_known_on: Option<String>,
}

/// Identifies the rules that were in effect.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Fingerprint {
    /// The SHA-256 of the list of provisions below.
    pub digest: String,
    /// The versions of the procedure's acts at the time.
    pub versions: Vec<String>,
    /// The SHA-256 of each provision, table of dates and unit in effect. Comments do not count.
    pub provisions: IndexMap<String, String>,
}

/// A number is a decimal string: with exactly its places if it was rounded, and otherwise with 18
/// significant digits unless it ends sooner. A long series is summed up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Shown {
    Boolean(bool),
    Text(String),
    List(Vec<Shown>),
    Summary(Summary),
}

/// A long series.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Summary {
    pub count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean: Option<String>,
}

impl Shown {
    /// A value in full, however long.
    pub fn whole(value: &Value, places: Option<u32>) -> Self {
        match (value, places) {
            (Value::Boolean(truth), _) => Self::Boolean(*truth),
            (Value::Number(number), Some(places)) => Self::Text(number.fixed(places)),
            (Value::List(_) | Value::Column(_), _) => {
                Self::List(value.items().iter().map(|item| Self::whole(item, places)).collect())
            }
            (other, _) => Self::Text(other.to_string()),
        }
    }

    pub fn of(value: &Value, places: Option<u32>) -> Self {
        const LISTED: usize = 32;
        if value.length() <= Some(LISTED) { Self::whole(value, places) } else { Self::summary(value) }
    }

    pub fn summary(list: &Value) -> Self {
        let count = list.length().unwrap_or(1);
        let numbers = || list.distinct().iter().filter_map(Value::number);
        let mean =
            numbers().next().and_then(|_| lists::sum(list).and_then(|sum| sum.div(&count.into())).ok());
        let [min, max, mean] =
            [numbers().min(), numbers().max(), mean.as_ref()].map(|number| number.map(Number::to_string));
        Self::Summary(Summary { count, min, max, mean })
    }

    pub fn number(&self) -> Option<Number> {
        if let Self::Text(text) = self { text.parse().ok() } else { None }
    }
}

impl std::fmt::Display for Shown {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Boolean(truth) => truth.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
            Self::List(items) => {
                items.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").fmt(formatter)
            }
            Self::Summary(summary) => write!(formatter, "{} values", summary.count),
        }
    }
}

/// A result.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Outcome {
    pub value: Shown,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    pub title: String,
    #[serde(skip)]
    pub exact: Value,
    /// It rests on a logarithm, an irrational root, pi or a very long fraction, carried to 30 digits.
    #[serde(default, skip_serializing_if = "is_false")]
    pub approximate: bool,
}

/// Something that the reader of a result should know.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Notice {
    pub code: String,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StepKind {
    Constant,
    Formula,
    Rounding,
    Case,
    Table,
    Scale,
    Requirement,
    AllOf,
    Sequence,
    Regression,
    Application,
}

/// One provision, applied.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Step {
    pub name: String,
    pub title: String,
    pub kind: StepKind,
    pub cite: String,
    /// The act that worded it.
    pub act: String,
    pub standing: Standing,
    /// The built-in rules have something else for that act, so its standing may not be earned.
    #[serde(skip)]
    pub departs: bool,
    /// The row, round or substitution that it was applied in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub context: Option<String>,
    /// The condition of the branch that was taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub when: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// Names that were given the value of another provision.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub with: IndexMap<String, String>,
    /// The values that were put in.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub values: IndexMap<String, Shown>,
    /// Names that an amendment has restated in another unit. They are put in as converted back.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub converted: IndexMap<String, Conversion>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Shown>,
    #[serde(skip)]
    pub exact: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub approximate: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<Rounding>,
    /// The key or band of the table's row that was chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<String>,
    /// The cells of that row, or the figures of a regression line.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub members: IndexMap<String, Member>,
    /// The rounds of a sequential test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<Rounds>,
    /// The requirements of an `all_of` that bind, but that the case gives no means to judge.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub not_judged: Vec<NotJudged>,
    /// The other procedure that is applied.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub applies: Option<Application>,
    /// The bands of a marginal scale that the amount reaches.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub slices: Vec<Slice>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errata: Vec<Erratum>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interpretation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Some of a regression's points, for drawing.
    #[serde(skip)]
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Rounding {
    /// Negative for tens, hundreds and so on.
    pub places: i32,
    pub mode: String,
    /// The single value that was rounded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Member {
    pub value: Shown,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Rounds {
    pub columns: Vec<String>,
    /// A value that does not arise is an empty string.
    pub rows: Vec<Vec<Shown>>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct NotJudged {
    pub name: String,
    pub title: String,
    pub cite: String,
    /// The condition on which it would be.
    pub judged_when: String,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Application {
    pub procedure: String,
    /// The table to each of whose groups it is applied.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// The column that tells them apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<String>,
}

/// The working of every row of a table, or of every group.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Working {
    /// The table, or the provision that makes the groups.
    pub name: String,
    pub title: String,
    /// The rows' inputs, and then their steps.
    pub columns: Vec<WorkingColumn>,
    pub rows: Vec<WorkingRow>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct WorkingColumn {
    pub name: String,
    pub title: String,
    /// The act and its clause.
    pub cite: String,
    /// The substitution that it was applied in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub context: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub input: bool,
    #[serde(skip)]
    #[cfg_attr(not(feature = "spreadsheets"), expect(dead_code))]
    pub is_number: bool,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct WorkingRow {
    pub row: String,
    /// By column. A value that does not arise, or was not needed, is an empty string.
    pub values: Vec<Shown>,
}

/// The unit that a name has now, and the one that it had when the formula was worded.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Conversion {
    pub from: String,
    pub to: String,
}

/// A band of a marginal scale: the part that lies in it, its rate, and their product.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Slice {
    pub band: String,
    pub part: String,
    pub rate: String,
    pub amount: String,
}

/// A figure with two readings.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Erratum {
    pub printed: String,
    pub corrected: String,
    pub reason: String,
}

/// A requirement, with its verdict.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Requirement {
    pub name: String,
    pub title: String,
    pub cite: String,
    pub met: bool,
    pub value: Shown,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    pub limits: Vec<Limit>,
    /// The distance to the nearest limit. It is negative on the wrong side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<String>,
    #[serde(skip)]
    pub exact: Measurement,
}

/// A requirement's figures, before they are written.
#[derive(Clone, Debug)]
pub struct Measurement {
    pub value: Value,
    pub limits: Vec<(Comparison, Number)>,
    pub margin: Option<Number>,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Limit {
    /// `at most`, `below`, `at least` or `above`.
    pub relation: String,
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    Given,
    Converted,
    Defaulted,
}

/// An input, as typed and as used.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Input {
    pub name: String,
    pub title: String,
    pub origin: Origin,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub typed: Option<String>,
    pub value: Shown,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// A table's columns, as used. An empty cell is an empty string.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub columns: IndexMap<String, Member>,
}
