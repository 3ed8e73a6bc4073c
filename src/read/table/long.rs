//! A table of one case, column by column, in which each different cell stands once.

use std::sync::Arc;

use serde_json::{Value as Tree, json};

use crate::base::classes::Classes;

#[derive(Clone, Debug)]
pub struct LongTable {
    pub file: String,
    /// The line of each row in that file.
    pub lines: Vec<u32>,
    pub columns: Vec<LongColumn>,
    /// The headers of the file's other columns.
    pub unused: Vec<String>,
    /// What the user should know of how it was read.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct LongColumn {
    /// The input that it feeds.
    pub input: String,
    /// Its place in the file, from 0, by which a fault names it.
    pub position: usize,
    pub classes: Arc<Classes>,
    /// By class. Each is written so that it means the same away from its column, and an empty one is blank.
    pub cells: Vec<String>,
}

impl LongTable {
    /// The same with every row written out, as a case holds a short table.
    pub fn rows(&self) -> Tree {
        let width = self.columns.iter().map(|column| column.position + 1).max().unwrap_or(0);
        let (mut headers, mut places) = (vec![""; width], Vec::new());
        for column in &self.columns {
            // One column of a file may feed two inputs.
            let place = if headers[column.position].is_empty() { column.position } else { headers.len() };
            headers.resize(headers.len().max(place + 1), "");
            headers[place] = &column.input;
            places.push(place);
        }
        let row = |row: usize| {
            let mut texts = vec![""; headers.len()];
            for (column, place) in self.columns.iter().zip(&places) {
                texts[*place] = &column.cells[column.classes.of(row)];
            }
            json!(texts)
        };
        let lines: Vec<String> = self.lines.iter().map(u32::to_string).collect();
        let mut tree = json!({"file": self.file, "lines": lines, "columns": headers});
        tree["rows"] = (0..self.lines.len()).map(row).collect();
        if !self.remarks.is_empty() {
            tree["remarks"] = json!(self.remarks);
        }
        tree
    }
}
