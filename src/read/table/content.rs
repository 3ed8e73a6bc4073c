//! What kinds of cell a column has in the sample, by which a cell that has strayed into it is told.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::base::words::folded;
use crate::read::dates::Readings;
use crate::read::marks::Convention;
use crate::read::numbers::{self, is_blank, trimmed};

#[derive(Clone, Default)]
pub struct Content {
    /// Folded.
    pub words: HashSet<String>,
    pub has_empty_cells: bool,
    has_dates: bool,
    /// How many cells are numbers.
    pub numbers: usize,
    /// The least and the greatest size of its numbers.
    pub sizes: Option<RangeInclusive<f64>>,
}

impl Content {
    pub fn add(&mut self, text: &str) {
        if is_blank(text) {
            self.has_empty_cells |= trimmed(text).is_empty();
        } else if let Some(size) = size_of(text) {
            self.numbers += 1;
            let (least, greatest) = self.sizes.take().map_or((size, size), RangeInclusive::into_inner);
            self.sizes = Some(least.min(size)..=greatest.max(size));
        } else if Readings::of(text).is_date() {
            self.has_dates = true;
        } else {
            self.words.insert(folded(text));
        }
    }

    /// Whether a cell could be one of this column's: words among words, a date among dates, or a
    /// number of about their size.
    pub fn fits(&self, text: &str) -> bool {
        const SPREAD: f64 = 10.0;
        if is_blank(text) {
            return true;
        }
        match size_of(text) {
            Some(size) => self.sizes.as_ref().is_some_and(|sizes| {
                size == 0.0 || (sizes.start() / SPREAD..=sizes.end() * SPREAD).contains(&size)
            }),
            None if Readings::of(text).is_date() => self.has_dates,
            None => !self.words.is_empty(),
        }
    }
}

/// The size of a bare number.
pub fn size_of(text: &str) -> Option<f64> {
    let typed = numbers::read(text).ok().filter(|typed| typed.unit.is_empty())?;
    Some(typed.reading.likeliest(Convention::OPEN).to_f64().abs())
}
