//! The cells of JSON Lines. A number is a string, so that no reader rounds it.

use super::{Cells, write_digits};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::evaluate::trace::Shown;
use crate::read::table::{Layout, Row, Syntax};

pub struct JsonLines {
    /// Each column's key, in quotes and with its colon.
    keys: Vec<String>,
    /// Whether the input is JSON Lines too, so that a row's own text can be copied.
    copies: bool,
    column: usize,
}

impl JsonLines {
    pub fn new(layout: &Layout, names: &[String]) -> Self {
        let mut keys: Vec<String> = Vec::new();
        for (index, name) in names.iter().enumerate() {
            // An object's keys must differ.
            let is_taken = name.trim().is_empty() || keys.contains(name);
            keys.push(if is_taken {
                format!("{name} #{}", index + 1).trim().to_owned()
            } else {
                name.clone()
            });
        }
        let keys = keys.into_iter().map(|key| format!("{}:", serde_json::Value::from(key))).collect();
        Self { keys, copies: matches!(layout.syntax, Syntax::JsonLines { .. }), column: 0 }
    }

    fn next(&mut self, out: &mut String) {
        out.push(if self.column == 0 { '{' } else { ',' });
        out.push_str(&self.keys[self.column]);
        self.column += 1;
    }
}

impl Cells for JsonLines {
    fn header(&mut self, _: &[String], _: &mut String) {}

    fn own(&mut self, row: &Row<'_>, count: usize, out: &mut String) {
        match row.verbatim.and_then(|object| object.strip_suffix('}')) {
            Some(entries) if self.copies => {
                out.push_str(entries);
                self.column = count;
            }
            _ => (0..count).for_each(|column| self.text(row.cell(column).text, out)),
        }
    }

    fn text(&mut self, text: &str, out: &mut String) {
        self.next(out);
        if text.is_empty() {
            out.push_str("null")
        } else {
            out.push_str(&serde_json::Value::from(text).to_string())
        }
    }

    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String) {
        self.next(out);
        out.push('"');
        write_digits(number, places, out);
        out.push('"');
    }

    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String) {
        self.next(out);
        out.push_str(&serde_json::json!(Shown::whole(value, places)).to_string());
    }

    fn end(&mut self, out: &mut String) {
        out.push_str("}\n");
        self.column = 0;
    }
}
