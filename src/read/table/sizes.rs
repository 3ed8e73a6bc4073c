//! Judges a column by its middle value, which stray cells do not move.

use std::sync::Arc;

use super::cell::CellKind;
use super::layout::Layout;
use super::matching::Column;
use super::wanted::Measure;
use crate::base::number::Number;
use crate::base::units::{Unit, Units};
use crate::base::words::{quoted, with_unit};
use crate::read::marks::{Convention, Mark};
use crate::read::numbers::{self, Reading};

/// The median of the first numbers in a column that have no unit of their own and are not zero.
pub fn median(layout: &Layout, column: usize, convention: Convention) -> Option<Number> {
    const JUDGED: usize = 300;
    let (mut numbers, mut doubtful) = (Vec::new(), Vec::new());
    for row in &layout.sample {
        let cell = row.cell(column);
        let Some(typed) = numbers::read(cell.text).ok().filter(|typed| typed.unit.is_empty()) else {
            continue;
        };
        let convention =
            if cell.kind == CellKind::Number { Convention::stated(Mark::Point) } else { convention };
        let is_in_doubt =
            matches!(typed.reading, Reading::Either { mark, .. } if !convention.meaning(mark).is_sure());
        let number = typed.reading.likeliest(convention);
        if !number.is_zero() {
            if is_in_doubt { &mut doubtful } else { &mut numbers }.push(number);
        }
        if numbers.len() + doubtful.len() == JUDGED {
            break;
        }
    }
    // The ranges may yet settle a doubtful one otherwise, so it only counts among many like it.
    if doubtful.len() > numbers.len() {
        numbers.append(&mut doubtful);
    }
    numbers.sort();
    numbers.get(numbers.len() / 2).cloned()
}

/// Says so if a column looks a thousand times too large or too small, and gives the unit that would mend it.
pub fn misfit(
    layout: &Layout,
    measure: &Measure,
    column: &Column,
    units: &Units,
) -> Option<(String, Arc<Unit>)> {
    let median = median(layout, column.index, column.convention)?;
    let read_as = column.unit.as_ref().unwrap_or(&measure.unit);
    if measure.is_plausible(&median, read_as) {
        return None;
    }
    let thousand = Number::from(1000_i64);
    let is_thousandfold = |larger: &Unit, smaller: &Unit| {
        larger.factor.div(&smaller.factor).is_ok_and(|ratio| ratio == thousand)
    };
    let mut fitting = units.like(&measure.unit).filter(|unit| measure.is_plausible(&median, unit));
    let better = fitting.find(|unit| is_thousandfold(unit, read_as) || is_thousandfold(read_as, unit))?;
    let sentence = format!(
        "The column {} looks a thousand times too {}: its middle value is read as {}.",
        quoted(layout.headings[column.index].label()),
        if better.factor > read_as.factor { "small" } else { "large" },
        with_unit(median, read_as.label()),
    );
    Some((sentence, Arc::clone(better)))
}
