//! What the reader's caller is looking for in a table.

use std::sync::Arc;

use super::heading::{Naming, naming};
use crate::base::band::Band;
use crate::base::number::Number;
use crate::base::units::{Unit, Units};
use crate::base::words::folded;

/// What a column's cells hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Number,
    /// Several numbers in each cell.
    List,
    Date,
    Word,
}

/// An input, or a key of a case, that a column may feed.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub name: String,
    /// The headers that it is known by, folded.
    pub spellings: Vec<String>,
    pub role: Role,
    pub measure: Option<Measure>,
    /// Whether a case can do without it.
    pub is_optional: bool,
    /// The column that the user names for it: a header, `#` and a number, or nothing for none.
    pub mapped: Option<String>,
    /// The unit that the user gives its column.
    pub stated_unit: Option<String>,
    /// Whether the user gives it one value for all rows, so that its column does not matter.
    pub is_set: bool,
}

impl Wanted {
    pub fn new(name: &str, spellings: Vec<String>, role: Role) -> Self {
        Self {
            name: name.to_owned(),
            spellings,
            role,
            measure: None,
            is_optional: false,
            mapped: None,
            stated_unit: None,
            is_set: false,
        }
    }

    /// How a header names this input, if it does.
    pub fn named_by<'h>(&self, header: &'h str, units: &Units) -> Option<Naming<'h>> {
        naming(header, &self.spellings, self.measure.as_ref().map(|measure| &*measure.unit), units)
    }
}

/// The unit of a numeric input, and the values that it usually has.
#[derive(Clone, Debug)]
pub struct Measure {
    pub unit: Arc<Unit>,
    pub ranges: Vec<Band>,
    pub typical: Option<Number>,
}

impl Measure {
    /// Whether a number in this unit is one that the input could well have.
    pub fn is_plausible(&self, number: &Number, unit: &Unit) -> bool {
        /// How far from its typical size an input is still believed.
        const BELIEVED: f64 = 100.0;
        let Ok(value) = unit.convert(number, &self.unit) else { return false };
        let is_near =
            |typical: &Number| (1.0 / BELIEVED..BELIEVED).contains(&(value.to_f64() / typical.to_f64()));
        self.ranges.iter().all(|range| range.contains(&value)) && self.typical.as_ref().is_none_or(is_near)
    }
}

/// The words by which a header is told from other rows.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub wanted: &'a [Wanted],
    pub units: &'a Units,
}

impl Vocabulary<'_> {
    /// The position of the input that a header names, or that the user has mapped it to.
    pub fn input_named(self, header: &str) -> Option<usize> {
        let text = folded(header);
        if text.is_empty() {
            return None;
        }
        self.wanted.iter().position(|wanted| {
            let is_mapped = |mapped: &String| folded(mapped) == text;
            // Most cells of most rows fail this quick test.
            let may_name = wanted.spellings.iter().any(|spelling| text.contains(spelling.as_str()));
            wanted.mapped.as_ref().is_some_and(is_mapped)
                || (may_name && wanted.named_by(header, self.units).is_some())
        })
    }
}
