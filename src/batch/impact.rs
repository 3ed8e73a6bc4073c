//! Sums up how the results of one side differ from those of the other.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Serialize;

use super::movers::{MovedRow, Movers};
use super::plan::Plan;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::{one_line, with_unit};
use crate::evaluate::evaluator::Evaluator;
use crate::evaluate::trace::Shown;
use crate::read::table::Row;

/// How one result differs between the sides, over the rows that both computed.
#[derive(Serialize)]
pub struct Impact {
    pub result: String,
    /// None for all fuels together.
    pub fuel: Option<String>,
    pub rows: u64,
    /// For a verdict, the rows in which it flipped.
    pub changed: u64,
    /// The mean is summed in floats, and given to six digits. The extremes are exact.
    pub mean: Option<String>,
    pub least: Option<String>,
    pub greatest: Option<String>,
    /// That of the three figures. There are none if the rows' units differ.
    pub unit: Option<String>,
}

/// The summary lists no more groups. The output has them all.
pub const GROUPS_LISTED: usize = 500;

#[derive(Serialize)]
pub struct GroupImpact {
    pub group: String,
    pub moved: Vec<Moved>,
}

/// A result of one group. It may arise on one side only.
#[derive(Serialize)]
pub struct Moved {
    pub result: String,
    pub before: Option<Shown>,
    pub after: Option<Shown>,
    pub change: Option<String>,
    pub unit: Option<String>,
}

#[derive(Serialize)]
pub struct Histogram {
    pub result: String,
    /// That of the changes. Rows in any other are left out.
    pub unit: Option<String>,
    /// Each bin's lower and upper edge, and its rows.
    pub bins: Vec<(f64, f64, u64)>,
}

#[derive(Clone, Default)]
struct Change {
    rows: u64,
    changed: u64,
    sum: f64,
    extremes: Option<(Number, Number)>,
    /// Each that a difference was in.
    units: Vec<Option<String>>,
}

impl Change {
    fn note_unit(&mut self, unit: Option<&str>) {
        if self.units.iter().all(|known| known.as_deref() != unit) {
            self.units.push(unit.map(str::to_owned));
        }
    }

    fn absorb(&mut self, other: &Self) {
        other.units.iter().for_each(|unit| self.note_unit(unit.as_deref()));
        (self.rows, self.changed, self.sum) =
            (self.rows + other.rows, self.changed + other.changed, self.sum + other.sum);
        self.extremes = match (self.extremes.take(), other.extremes.clone()) {
            (Some((a, b)), Some((c, d))) => Some((a.min(c), b.max(d))),
            (one, other) => one.or(other),
        };
    }

    fn line(&self, result: &str, fuel: Option<&str>) -> Impact {
        const DIGITS: u32 = 6;
        let mut line = Impact {
            result: result.to_owned(),
            fuel: fuel.map(str::to_owned),
            rows: self.rows,
            changed: self.changed,
            mean: None,
            least: None,
            greatest: None,
            unit: None,
        };
        if let (Some((least, greatest)), [unit]) = (&self.extremes, &self.units[..]) {
            line.unit.clone_from(unit);
            let mean = format!("{:.5e}", self.sum / self.rows as f64).parse::<Number>().ok();
            line.mean = mean.map(|mean| mean.significant(DIGITS));
            (line.least, line.greatest) = (Some(least.to_string()), Some(greatest.to_string()));
        }
        line
    }
}

/// The rows that have each change.
type Spread = BTreeMap<String, u64>;

/// The changes in one chunk, or in all so far.
pub struct Changes {
    /// By fuel and result.
    by_fuel: Vec<Vec<Change>>,
    /// The first numeric result's changes, to three digits, so that there are few; by their unit.
    spread: BTreeMap<Option<String>, Spread>,
    pub by_group: Vec<GroupImpact>,
    pub movers: Movers,
}

/// The first side's result in the unit of the second's, with the places to show. If it does not
/// convert, it is a text that names its own unit.
pub fn earlier<'e>(
    old: &'e Evaluator<'_>,
    new: &Evaluator<'_>,
    index: usize,
) -> Option<(Cow<'e, Value>, Option<u32>)> {
    let (value, ty) = old.result(index)?;
    let units = ty.unit.as_ref().zip(new.result(index).and_then(|(_, ty)| ty.unit.as_ref()));
    let Some((from, to)) = units.filter(|(from, to)| from.name != to.name) else {
        return Some((Cow::Borrowed(value), ty.places));
    };
    let converted =
        value.number().filter(|_| from.kind == to.kind).and_then(|number| from.convert(number, to).ok());
    let with_own_unit = || Value::Choice(with_unit(Shown::whole(value, ty.places), from.label()).into());
    Some((Cow::Owned(converted.map_or_else(with_own_unit, Value::Number)), None))
}

impl Moved {
    fn of(plan: &Plan<'_>, index: usize, old: &Evaluator<'_>, new: &Evaluator<'_>) -> Self {
        let (before, after) = (earlier(old, new, index), new.result(index));
        let both = before.as_ref().zip(after);
        let change = both.and_then(|((before, _), (after, _))| after.number()?.sub(before.number()?).ok());
        Self {
            result: plan.results[index].name.clone(),
            before: before.as_ref().map(|(value, places)| Shown::of(value, *places)),
            after: after.map(|(value, ty)| Shown::of(value, ty.places)),
            change: change.map(|change| change.to_string()),
            unit: after.or(old.result(index)).and_then(|(_, ty)| ty.unit_label()).map(str::to_owned),
        }
    }
}

/// A row's first cells that feed no input.
fn name_of(plan: &Plan<'_>, row: &Row<'_>) -> String {
    const CELLS: usize = 3;
    let cells = plan.matching.spare(plan.layout).into_iter().map(|column| row.cell(column).text.trim());
    one_line(&cells.filter(|text| !text.is_empty()).take(CELLS).collect::<Vec<_>>().join(", "))
}

impl Changes {
    pub fn new(plan: &Plan<'_>) -> Self {
        Self {
            by_fuel: vec![vec![Change::default(); plan.results.len()]; plan.fuels.len()],
            spread: BTreeMap::new(),
            by_group: Vec::new(),
            movers: Movers::default(),
        }
    }

    /// Counts a case that both sides computed. If it is a row, that comes with its number in the chunk.
    pub fn count(
        &mut self,
        plan: &Plan<'_>,
        fuel: usize,
        row: Option<(u64, &Row<'_>)>,
        old: &Evaluator<'_>,
        new: &Evaluator<'_>,
    ) {
        let drawn = plan.results.iter().position(|result| result.is_number);
        for (index, change) in self.by_fuel[fuel].iter_mut().enumerate() {
            let earlier = earlier(old, new, index);
            let (before, after) =
                (earlier.as_ref().map(|(value, _)| &**value), new.result(index).map(|(value, _)| value));
            let difference =
                before.zip(after).and_then(|(before, after)| after.number()?.sub(before.number()?).ok());
            let sum = difference.as_ref().map_or(0.0, Number::to_f64);
            let unit = new.result(index).or(old.result(index)).and_then(|(_, ty)| ty.unit_label());
            if plan.job.batch.histogram && drawn == Some(index) && difference.is_some() {
                *self
                    .spread
                    .entry(unit.map(str::to_owned))
                    .or_default()
                    .entry(format!("{sum:.2e}"))
                    .or_default() += 1;
            }
            if difference.is_some() {
                change.note_unit(unit);
            }
            if let Some((number, row)) = row.filter(|_| before != after) {
                let size = difference.as_ref().map(Number::abs);
                self.movers.offer(index, unit, size.as_ref(), || MovedRow {
                    row: number,
                    name: name_of(plan, row),
                    moved: Moved::of(plan, index, old, new),
                    size: size.clone(),
                });
            }
            change.absorb(&Change {
                units: Vec::new(),
                rows: u64::from(before.is_some() || after.is_some()),
                changed: u64::from(before != after),
                sum,
                extremes: difference.map(|difference| (difference.clone(), difference)),
            });
        }
    }

    /// Lists a group that both sides computed, if anything moved.
    pub fn list(
        &mut self,
        plan: &Plan<'_>,
        name: impl FnOnce() -> String,
        old: &Evaluator<'_>,
        new: &Evaluator<'_>,
    ) {
        let differs = |index: &usize| {
            earlier(old, new, *index).as_ref().map(|(value, _)| &**value)
                != new.result(*index).map(|(value, _)| value)
        };
        let moved: Vec<Moved> =
            (0..plan.results.len()).filter(differs).map(|index| Moved::of(plan, index, old, new)).collect();
        if !moved.is_empty() && self.by_group.len() < GROUPS_LISTED {
            self.by_group.push(GroupImpact { group: name(), moved });
        }
    }

    pub fn absorb(&mut self, next: Self, rows_before: u64) {
        self.movers.absorb(next.movers, rows_before);
        self.by_group.extend(next.by_group);
        self.by_group.truncate(GROUPS_LISTED);
        for (all, more) in self.by_fuel.iter_mut().flatten().zip(next.by_fuel.iter().flatten()) {
            all.absorb(more);
        }
        for (unit, more) in next.spread {
            let all = self.spread.entry(unit).or_default();
            more.into_iter().for_each(|(change, rows)| *all.entry(change).or_default() += rows);
        }
    }

    /// For each result: a line for all fuels together, and one for each fuel that has rows.
    pub fn impact(&self, plan: &Plan<'_>) -> Vec<Impact> {
        let mut lines = Vec::new();
        for (index, result) in plan.results.iter().enumerate() {
            let mut all = Change::default();
            self.by_fuel.iter().for_each(|of_fuel| all.absorb(&of_fuel[index]));
            lines.push(all.line(&result.name, None));
            for (fuel, changes) in plan.fuels.iter().zip(&self.by_fuel) {
                if fuel.is_some() && changes[index].rows > 0 {
                    lines.push(changes[index].line(&result.name, *fuel));
                }
            }
        }
        lines
    }

    /// Changes in different units share no axis, so it is drawn for the unit in which most rows moved.
    pub fn histogram(&self, plan: &Plan<'_>) -> Option<Histogram> {
        let result = plan.results.iter().find(|result| result.is_number)?;
        let moved = |spread: &Spread| -> u64 {
            spread.iter().filter(|(change, _)| change.parse() != Ok(0.0)).map(|(_, rows)| rows).sum()
        };
        let (unit, spread) =
            self.spread.iter().max_by_key(|(_, spread)| (moved(spread), spread.values().sum::<u64>()))?;
        Some(Histogram { result: result.name.clone(), unit: unit.clone(), bins: bins(spread) })
    }
}

/// A bar for each value if there are few, as after rounding; otherwise bars of equal width.
fn bins(spread: &Spread) -> Vec<(f64, f64, u64)> {
    const BARS: usize = 24;
    let mut values: Vec<(f64, u64)> =
        spread.iter().filter_map(|(change, rows)| Some((change.parse().ok()?, *rows))).collect();
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (Some(&(low, _)), Some(&(high, _))) = (values.first(), values.last()) else { return Vec::new() };
    if values.len() <= BARS {
        let half = values.windows(2).map(|pair| pair[1].0 - pair[0].0).reduce(f64::min).unwrap_or(0.1) / 2.0;
        return values.into_iter().map(|(value, rows)| (value - half, value + half, rows)).collect();
    }
    let width = (high - low) / BARS as f64;
    let mut bins: Vec<(f64, f64, u64)> =
        (0..BARS).map(|bar| (low + width * bar as f64, low + width * (bar + 1) as f64, 0)).collect();
    values.iter().for_each(|(value, rows)| bins[(((value - low) / width) as usize).min(BARS - 1)].2 += rows);
    bins.into_iter().filter(|(.., rows)| *rows > 0).collect()
}
