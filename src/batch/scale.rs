//! Spots a whole column that is a thousand times too large or too small.

use crate::base::number::Number;
use crate::base::units::Unit;
use crate::base::words::{quoted, with_unit};
use crate::compile::input::{InputSpec, Style};
use crate::read::numbers::{self, Reading};

/// How far from its typical size an input is still believed.
const BELIEVED: f64 = 100.0;
/// How many of a column's numbers are looked at.
const JUDGED: usize = 1000;

/// Judges a column by its median, which stray cells do not move.
pub fn remark<'c>(
    spec: &InputSpec,
    style: &Style,
    header: &str,
    cells: impl Iterator<Item = &'c str>,
) -> Option<String> {
    let bare = cells.filter_map(|cell| numbers::read(cell).ok()).filter(|typed| typed.unit.is_empty()).map(
        |typed| match typed.reading {
            Reading::Either { mark, grouped, .. } if style.convention.is_decimal(mark) == Some(false) => {
                grouped
            }
            Reading::One(number) | Reading::Either { decimal: number, .. } => number,
        },
    );
    let mut numbers: Vec<Number> = bare.filter(|number| !number.is_zero()).take(JUDGED).collect();
    numbers.sort();
    let (median, own) = (numbers.get(numbers.len() / 2)?, spec.unit.as_ref()?);
    let looks_right = |unit: &Unit| {
        unit.convert(median, own).is_ok_and(|value| {
            let is_near =
                |typical: &Number| (1.0 / BELIEVED..BELIEVED).contains(&(value.to_f64() / typical.to_f64()));
            [&spec.usual, &spec.possible].into_iter().flatten().all(|range| range.contains(&value))
                && spec.typical.as_ref().is_none_or(is_near)
        })
    };
    let read_as = style.unit.as_ref().unwrap_or(own);
    let size = |unit: &Unit| match unit.factor.div(&read_as.factor).ok()?.to_string().as_str() {
        "1000" => Some("small"),
        "0.001" => Some("large"),
        _ => None,
    };
    let (better, size) = spec
        .units
        .like(own)
        .filter(|unit| !looks_right(read_as) && looks_right(unit))
        .find_map(|unit| Some((unit, size(unit)?)))?;
    Some(format!(
        "The column {} looks a thousand times too {size}: its middle value is read as {}. If it is in {}, add --unit {}={}",
        quoted(header.trim()),
        with_unit(median, read_as.label()),
        better.name,
        spec.name(),
        better.name
    ))
}
