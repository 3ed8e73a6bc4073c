//! Counts what became of a batch's rows, and sums up the impact of one side against another.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::columns;
use super::plan::Plan;
use super::worker::Answer;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::number::Number;
use crate::base::words::quoted;

#[derive(Serialize)]
pub struct Summary {
    pub format: u32,
    pub file: String,
    pub procedure: String,
    pub rows: u64,
    pub computed: u64,
    pub refused: u64,
    /// The column of each input that has one.
    pub columns: IndexMap<String, String>,
    /// For each side, the rows computed under each version.
    pub versions: IndexMap<String, IndexMap<String, u64>>,
    pub errors: Vec<ErrorKind>,
    pub notices: IndexMap<String, u64>,
    pub remarks: Vec<String>,
    pub impact: Vec<Impact>,
    pub histogram: Option<Histogram>,
    #[serde(skip)]
    total: Tally,
}

/// The rows that were refused with one code, for one input.
#[derive(Clone, Serialize)]
pub struct ErrorKind {
    pub code: &'static str,
    pub rows: u64,
    pub first_row: u64,
    pub message: String,
    pub help: Option<String>,
    pub fields: Vec<String>,
}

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
}

#[derive(Serialize)]
pub struct Histogram {
    pub result: String,
    /// Each bin's lower and upper edge, and its rows.
    pub bins: Vec<(f64, f64, u64)>,
}

#[derive(Clone, Default)]
struct Change {
    rows: u64,
    changed: u64,
    sum: f64,
    extremes: Option<(Number, Number)>,
}

impl Change {
    fn absorb(&mut self, other: &Self) {
        (self.rows, self.changed, self.sum) =
            (self.rows + other.rows, self.changed + other.changed, self.sum + other.sum);
        self.extremes = match (self.extremes.take(), other.extremes.clone()) {
            (Some((a, b)), Some((c, d))) => Some((a.min(c), b.max(d))),
            (one, other) => one.or(other),
        };
    }
}

/// The counts of one chunk, or of all so far.
#[derive(Default)]
pub struct Tally {
    rows: u64,
    /// By side and version.
    versions: Vec<Vec<u64>>,
    errors: Vec<ErrorKind>,
    notices: Vec<(String, u64)>,
    /// By fuel and result.
    changes: Vec<Vec<Change>>,
    /// The first numeric result's changes, to three digits, so that there are few.
    spread: BTreeMap<String, u64>,
}

fn count(counts: &mut Vec<(String, u64)>, code: &str, more: u64) {
    match counts.iter_mut().find(|(known, _)| known == code) {
        Some((_, rows)) => *rows += more,
        None => counts.push((code.to_owned(), more)),
    }
}

impl Tally {
    pub fn new(plan: &Plan<'_>) -> Self {
        let versions = plan.sides.iter().map(|side| vec![0; side.act.versions.len()]).collect();
        Self {
            versions,
            changes: vec![vec![Change::default(); plan.results.len()]; plan.fuels.len()],
            ..Self::default()
        }
    }

    #[inline]
    pub fn count(&mut self, answers: &[Answer<'_>], codes: &[&str], fault: Option<&Diagnostic>) {
        self.rows += 1;
        for (counts, answer) in self.versions.iter_mut().zip(answers) {
            answer.version.filter(|_| answer.is_computed()).inspect(|version| counts[*version] += 1);
        }
        codes.iter().for_each(|code| count(&mut self.notices, code, 1));
        if let Some(fault) = fault {
            let (message, help, fields) = (fault.message.clone(), fault.help.clone(), fault.fields.clone());
            self.refuse(ErrorKind {
                code: fault.code.name(),
                rows: 1,
                first_row: self.rows,
                message,
                help,
                fields,
            });
        }
    }

    fn refuse(&mut self, kind: ErrorKind) {
        /// Each unknown fuel needs an alias of its own, so up to this many are told apart.
        const KINDS: usize = 20;
        let is_apart = kind.code == Code::UnknownFuel.name() && self.errors.len() < KINDS;
        match self.errors.iter_mut().find(|known| {
            known.code == kind.code
                && known.fields == kind.fields
                && (!is_apart || known.message == kind.message)
        }) {
            Some(known) => known.rows += kind.rows,
            None => self.errors.push(kind),
        }
    }

    #[inline]
    pub fn compare(&mut self, plan: &Plan<'_>, fuel: usize, answers: &[Answer<'_>]) {
        let [old, new] = answers else { return };
        let drawn =
            plan.results.iter().position(|result| result.is_number).filter(|_| plan.job.batch.histogram);
        for (index, change) in
            self.changes[fuel].iter_mut().enumerate().filter(|_| old.is_computed() && new.is_computed())
        {
            let [before, after] = [old, new].map(|answer| answer.result(index).map(|(value, _)| value));
            let difference =
                before.zip(after).and_then(|(before, after)| after.number()?.sub(before.number()?).ok());
            let sum = difference.as_ref().map_or(0.0, Number::to_f64);
            if drawn == Some(index) && difference.is_some() {
                *self.spread.entry(format!("{sum:.2e}")).or_default() += 1;
            }
            let rows = u64::from(before.is_some() || after.is_some());
            change.absorb(&Change {
                rows,
                changed: u64::from(before != after),
                sum,
                extremes: difference.map(|difference| (difference.clone(), difference)),
            });
        }
    }
}

impl Summary {
    pub fn new(plan: &Plan<'_>) -> Self {
        let columns = plan.feeds.iter().filter_map(|(name, feed)| {
            let unit = feed.style.unit.as_ref().map(|unit| format!(", in {}", unit.name)).unwrap_or_default();
            Some((
                name.clone(),
                format!(
                    "{}{unit}",
                    plan.layout.header[feed.column?].split_whitespace().collect::<Vec<_>>().join(" ")
                ),
            ))
        });
        Self {
            format: limits::FORMAT,
            file: plan.layout.name.clone(),
            procedure: plan.request.procedure.to_owned(),
            rows: 0,
            computed: 0,
            refused: 0,
            columns: columns.collect(),
            versions: IndexMap::new(),
            errors: Vec::new(),
            notices: IndexMap::new(),
            remarks: plan.remarks.clone(),
            impact: Vec::new(),
            histogram: None,
            total: Tally::new(plan),
        }
    }

    /// Adds the next chunk's counts.
    pub fn absorb(&mut self, tally: Tally) {
        let total = &mut self.total;
        tally
            .errors
            .into_iter()
            .for_each(|kind| total.refuse(ErrorKind { first_row: total.rows + kind.first_row, ..kind }));
        total.rows += tally.rows;
        total
            .versions
            .iter_mut()
            .flatten()
            .zip(tally.versions.iter().flatten())
            .for_each(|(all, more)| *all += more);
        total
            .changes
            .iter_mut()
            .flatten()
            .zip(tally.changes.iter().flatten())
            .for_each(|(all, more)| all.absorb(more));
        tally.notices.iter().for_each(|(code, more)| count(&mut total.notices, code, *more));
        tally.spread.into_iter().for_each(|(change, more)| *total.spread.entry(change).or_default() += more);
    }

    pub fn finished(mut self, plan: &Plan<'_>) -> Self {
        let total = std::mem::take(&mut self.total);
        (self.rows, self.refused) = (total.rows, total.errors.iter().map(|kind| kind.rows).sum());
        self.computed = self.rows - self.refused;
        for (side, counts) in plan.sides.iter().zip(&total.versions) {
            let used = side.act.versions.iter().zip(counts).filter(|(_, rows)| **rows > 0);
            self.versions.insert(
                side.label.clone(),
                used.map(|(version, rows)| (version.name.clone(), *rows)).collect(),
            );
            let idle = side.act.versions.iter().zip(counts).filter(|(version, rows)| {
                **rows == 0 && side.pinned.is_none() && plan.request.act.position(&version.name).is_none()
            });
            self.remarks.extend(idle.map(|(version, _)| {
                format!(
                    "No row falls under {}, which is accepted from {}. `--under` pins it.",
                    quoted(&version.name),
                    version.accepted.date
                )
            }));
        }
        self.errors = total.errors.into_iter().map(|kind| with_advice(kind, plan)).collect();
        self.notices = total.notices.into_iter().collect();
        if plan.sides.len() > 1 {
            self.impact = impact(plan, &total.changes);
            let result =
                plan.results.iter().find(|result| result.is_number).filter(|_| !total.spread.is_empty());
            self.histogram =
                result.map(|result| Histogram { result: result.name.clone(), bins: bins(&total.spread) });
        }
        self
    }
}

/// A missing input needs a column, or a value for its empty cells.
fn with_advice(kind: ErrorKind, plan: &Plan<'_>) -> ErrorKind {
    let feeds = kind
        .fields
        .iter()
        .filter_map(|name| plan.feeds.get_key_value(name))
        .filter(|_| kind.code == Code::MissingInput.name());
    let advice: Vec<String> = feeds
        .map(|(name, feed)| match feed.column {
            Some(_) => format!("--if-blank {name}=VALUE fills its empty cells"),
            None => columns::unmatched(plan.layout, &[(name, std::slice::from_ref(name))])
                .help
                .as_deref()
                .and_then(|help| help.lines().last())
                .unwrap_or_default()
                .to_owned(),
        })
        .collect();
    if advice.is_empty() { kind } else { ErrorKind { help: Some(advice.join("; ")), ..kind } }
}

fn impact(plan: &Plan<'_>, changes: &[Vec<Change>]) -> Vec<Impact> {
    const DIGITS: u32 = 6;
    let mut lines = Vec::new();
    for (index, result) in plan.results.iter().enumerate() {
        let by_fuel: Vec<(Option<&str>, &Change)> = plan
            .fuels
            .iter()
            .zip(changes)
            .map(|(fuel, all)| (*fuel, &all[index]))
            .filter(|(fuel, change)| fuel.is_some() && change.rows > 0)
            .collect();
        let mut all = Change::default();
        changes.iter().for_each(|of_fuel| all.absorb(&of_fuel[index]));
        lines.extend([(None, &all)].into_iter().chain(by_fuel).map(|(fuel, change)| {
            let mean = change
                .extremes
                .as_ref()
                .and_then(|_| format!("{:.5e}", change.sum / change.rows as f64).parse::<Number>().ok());
            let (least, greatest) = change
                .extremes
                .as_ref()
                .map(|(least, greatest)| (least.to_string(), greatest.to_string()))
                .unzip();
            Impact {
                result: result.name.clone(),
                fuel: fuel.map(str::to_owned),
                rows: change.rows,
                changed: change.changed,
                mean: mean.map(|mean| mean.significant(DIGITS)),
                least,
                greatest,
            }
        }));
    }
    lines
}

/// A bar for each value if there are few, as after rounding; otherwise bars of equal width.
fn bins(spread: &BTreeMap<String, u64>) -> Vec<(f64, f64, u64)> {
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
