//! How the cells of one column are read.

use super::Style;
use crate::read::marks::{Convention, Mark};
use crate::read::table::{Cell, CellKind, Column, Drift};

#[derive(Clone, Default)]
pub struct Styles {
    pub text: Style,
    /// For a cell that its file stores as a number.
    number: Style,
    /// For text, once the table has changed its decimal mark.
    after_drift: Style,
    /// The decimal mark of `text`, if it leans to one.
    text_mark: Option<u8>,
}

impl Styles {
    pub fn new(column: &Column) -> Self {
        // Versions may differ in the input's own unit, so the column's is kept even if it is the newest one's.
        let text = Style { unit: column.named_unit.clone(), convention: column.convention, date_order: None };
        Self {
            number: text.with_convention(Convention::stated(Mark::Point)),
            after_drift: text.with_convention(Convention::OPEN),
            text_mark: text.plain_mark(),
            text,
        }
    }

    #[inline(always)]
    pub fn mark_of(&self, cell: Cell<'_>, drift: &Drift) -> Option<u8> {
        if cell.kind == CellKind::Text && drift.other_mark.is_none() {
            self.text_mark
        } else {
            self.of(cell, drift).plain_mark()
        }
    }

    #[inline(always)]
    pub fn of(&self, cell: Cell<'_>, drift: &Drift) -> &Style {
        if cell.kind == CellKind::Number {
            &self.number
        } else if drift.other_mark.is_some() {
            &self.after_drift
        } else {
            &self.text
        }
    }
}
