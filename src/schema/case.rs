//! Case files and certificate files.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Text;
use crate::read::table::LongTable;

/// A case to compute. It needs a date, or a version under `under`: today's date is never assumed.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("x-filled-in" = true))]
pub struct CaseFile {
    /// The number of the file format: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Text>,
    /// A title for the report.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<Text>,
    /// What to compute. `acquis show VERSION` lists the procedures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub procedure: Option<Text>,
    /// The day that selects the version, such as 2000-06-01.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Text>,
    /// How to read a date such as 01/06/2000: `dmy` or `mdy`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<Text>,
    /// The fuel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fuel: Option<Text>,
    /// A version to apply whatever the date.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub under: Option<Text>,
    /// Leaves out the versions and corrigenda that were published after this day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_known_on: Option<Text>,
    /// What the case is for: `type-approval` (the default) or `registration`, unless its act has purposes of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub purpose: Option<Text>,
    /// Which reading of a suspected misprint to use: `printed` (the default) or `corrected`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<Text>,
    /// The inputs, by name: a value with an optional unit, a list, a list of rows, or the path of a
    /// table beside the case: CSV, JSON Lines or a workbook.
    #[serde(default, deserialize_with = "super::or_empty")]
    #[schemars(with = "Option<IndexMap<String, Value>>")]
    pub inputs: IndexMap<String, Value>,
    /// The long tables that have been read. Their inputs only refer to their files.
    #[serde(skip)]
    pub long_tables: IndexMap<String, Arc<LongTable>>,
}

/// What fills in a version's certificate form.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("x-filled-in" = true))]
pub struct CertificateFile {
    /// The number of the file format: 1.
    #[serde(rename = "format")]
    _format: Option<Text>,
    /// The day that selects the version, for the cases that give none.
    pub date: Option<Text>,
    /// The version, for the cases that give none.
    pub under: Option<Text>,
    /// The fuel, for the cases that give none.
    pub fuel: Option<Text>,
    /// The form's descriptive fields. `acquis template certificate` lists them.
    #[serde(default, deserialize_with = "super::or_empty")]
    #[schemars(with = "Option<IndexMap<String, Option<Text>>>")]
    pub fields: IndexMap<String, Option<Text>>,
    /// The cases whose results fill the form: each written out, or the path of a case file.
    pub cases: Vec<Value>,
}
