//! A list over the rows of a long table, which holds one value for each class of rows.

use std::sync::{Arc, OnceLock};

use super::classes::Classes;
use super::value::Value;

#[derive(Debug)]
pub struct Column {
    pub classes: Arc<Classes>,
    /// By class.
    pub values: Vec<Value>,
    /// By row, for what cannot work on classes, such as a regression.
    spread: OnceLock<Arc<[Value]>>,
}

impl Column {
    /// `values` has one for each class.
    pub fn value(classes: Arc<Classes>, mut values: Vec<Value>) -> Value {
        let is_uniform =
            values.len() > 1 && values.iter().all(|value| *value == values[0] && !value.is_approximate());
        let classes = if is_uniform { Classes::one(classes.rows()) } else { classes };
        values.truncate(classes.count());
        Value::Column(Arc::new(Self { classes, values, spread: OnceLock::new() }))
    }

    #[inline]
    pub fn item(&self, row: usize) -> &Value {
        &self.values[self.classes.of(row)]
    }

    pub fn items(&self) -> &Arc<[Value]> {
        self.spread.get_or_init(|| (0..self.classes.rows()).map(|row| self.item(row).clone()).collect())
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.classes.rows() == other.classes.rows()
            && self.classes.crossed(&other.classes).firsts().all(|row| self.item(row) == other.item(row))
    }
}
