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
}

impl Styles {
    pub fn new(column: &Column) -> Self {
        // Versions may differ in the input's own unit, so the column's is kept even if it is the newest one's.
        let text = Style { unit: column.named_unit.clone(), convention: column.convention, date_order: None };
        Self {
            number: text.with_convention(Convention::stated(Mark::Point)),
            after_drift: text.with_convention(Convention::OPEN),
            text,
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
