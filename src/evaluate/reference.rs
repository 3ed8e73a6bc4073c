//! What a case says of a table's file: how to read it, and for a long one, what identifies it.
//!
//! A long table stands in a trace by this reference alone.

use std::io::{self, Read};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Tree;
use sha2::{Digest, Sha256};

use super::digest;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{quoted, series};
use crate::read::table::TableOptions;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Reference {
    pub file: String,
    /// That of the file's bytes. The file is then held to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row_count: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    header_row: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal_mark: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    ignore: Vec<String>,
    /// Headers, each with the texts of the rows that are taken.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub only: IndexMap<String, Vec<String>>,
    /// Inputs, each with the header of its column.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub map: IndexMap<String, String>,
    /// Inputs, each with the unit of its column.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub unit: IndexMap<String, String>,
    /// What was found when the file was first read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_used: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
}

/// The keys that a user writes, and then those that only a trace has.
const OPTIONS: [&str; 8] =
    ["sheet", "header_row", "encoding", "decimal_mark", "ignore", "only", "map", "unit"];
const OTHER_KEYS: [&str; 5] = ["file", "sha256", "row_count", "not_used", "remarks"];

impl Reference {
    pub fn to(file: &str) -> Self {
        Self { file: file.trim().to_owned(), ..Self::default() }
    }

    /// None if it is no reference, as a table that holds its rows is not.
    pub fn of(given: &Tree) -> Option<Result<Self, Diagnostic>> {
        let keys = given
            .as_object()
            .filter(|keys| !keys.contains_key("rows") && keys.get("file").is_some_and(Tree::is_string))?;
        Some(Self::read(keys.clone()))
    }

    fn read(mut keys: serde_json::Map<String, Tree>) -> Result<Self, Diagnostic> {
        let as_list = |value: &mut Tree| {
            if !value.is_array() {
                *value = Tree::Array(vec![value.take()]);
            }
        };
        keys.get_mut("ignore").into_iter().for_each(as_list);
        keys.get_mut("only")
            .and_then(Tree::as_object_mut)
            .into_iter()
            .flat_map(|only| only.values_mut())
            .for_each(as_list);
        for (key, value) in &keys {
            if !OPTIONS.contains(&key.as_str()) && !OTHER_KEYS.contains(&key.as_str()) {
                let fault = Diagnostic::new(
                    Code::UnknownKey,
                    format!("a table's file has no option {}", quoted(key)),
                );
                return Err(fault.help(format!("use {}", series(OPTIONS.map(quoted), "or"))));
            }
            let alone = serde_json::from_value::<Self>(Tree::from_iter([(key.clone(), value.clone())]));
            let help = match key.as_str() {
                "header_row" if value.as_str().is_none_or(|row| row.parse::<usize>().is_err()) => {
                    "give a whole number"
                }
                _ if alone.is_ok() => continue,
                "only" | "map" | "unit" => "give names, each with its value: {name: value}",
                _ => "give a single value",
            };
            return Err(
                Diagnostic::new(Code::BadValue, format!("`{key}` cannot be {}", quoted(value))).help(help)
            );
        }
        Ok(serde_json::from_value(Tree::Object(keys)).expect("each key has been tried"))
    }

    /// The options of the whole case go before its own.
    pub fn under(mut self, of_case: &TableOptions) -> Self {
        self.sheet = of_case.sheet.clone().or(self.sheet);
        self.header_row = of_case.header_row.map(|row| row.to_string()).or(self.header_row);
        self.encoding = of_case.encoding.clone().or(self.encoding);
        self.decimal_mark = of_case.decimal_mark.clone().or(self.decimal_mark);
        self.ignore.extend(Vec::from_iter(
            of_case.ignore.iter().filter(|header| !self.ignore.contains(header)).cloned(),
        ));
        self
    }

    pub fn options(&self) -> TableOptions {
        TableOptions {
            sheet: self.sheet.clone(),
            header_row: self.header_row.as_ref().and_then(|row| row.parse().ok()),
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark.clone(),
            ignore: self.ignore.clone(),
        }
    }

    /// Whether it asks for the whole file, as its headers have it.
    pub fn is_plain(&self) -> bool {
        self.sha256.is_none() && self.only.is_empty() && self.map.is_empty() && self.unit.is_empty()
    }

    pub fn tree(&self) -> Tree {
        serde_json::to_value(self).expect("it holds only texts")
    }
}

/// A reader that works out the SHA-256 of what goes through it.
pub struct Hashing<R> {
    reader: R,
    hasher: Sha256,
}

impl<R: Read> Hashing<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, hasher: Sha256::new() }
    }

    /// The digest of all that it holds, read or not.
    pub fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(digest::hexadecimal(&self.hasher.finalize()))
    }
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        Ok(count)
    }
}
