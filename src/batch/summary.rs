//! Counts what became of a batch's rows.

use indexmap::IndexMap;
use serde::Serialize;

use super::advice;
use super::impact::{Changes, GroupImpact, Histogram, Impact};
use super::movers::MovedRow;
use super::plan::Plan;
use super::reading::{self, HowRead, UnfedInput};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::quoted;
use crate::evaluate::evaluator::Evaluator;
use crate::evaluate::run::ENGINE;
use crate::read::table::{Drift, Row};

#[derive(Serialize)]
pub struct Summary {
    pub format: u32,
    pub file: String,
    pub procedure: String,
    /// If there are groups, the counts are of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub groups: Option<Grouping>,
    pub rows: u64,
    pub computed: u64,
    pub refused: u64,
    pub read: HowRead,
    /// The column of each input that has one.
    pub columns: IndexMap<String, String>,
    pub unused_columns: Vec<String>,
    pub ignored_columns: Vec<String>,
    pub unfed_inputs: Vec<UnfedInput>,
    /// For each side, the rows computed under each version.
    pub versions: IndexMap<String, IndexMap<String, u64>>,
    pub errors: Vec<ErrorKind>,
    pub notices: IndexMap<String, u64>,
    pub remarks: Vec<String>,
    pub impact: Vec<Impact>,
    /// The first groups that moved.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub impact_by_group: Vec<GroupImpact>,
    /// For each result and unit, the rows that moved most.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub impact_by_row: Vec<MovedRow>,
    pub histogram: Option<Histogram>,
    /// For each side, the SHA-256 of all that the procedure can use in it.
    pub rules: IndexMap<String, String>,
    pub engine: &'static str,
}

#[derive(Serialize)]
pub struct Grouping {
    pub by: Vec<String>,
    /// The rows of the file.
    pub rows: usize,
    /// Those that feed nothing, and that differ within a group.
    pub columns_left_out: Vec<String>,
}

/// The rows that were refused with one code, for one input.
#[derive(Clone, Serialize)]
pub struct ErrorKind {
    #[serde(skip)]
    pub cause: Code,
    pub code: &'static str,
    pub rows: u64,
    /// Counted from 1 below the header, as `--row` counts.
    pub first_row: u64,
    /// Its line in a text, or its row in a sheet.
    pub first_line: usize,
    pub message: String,
    pub help: Option<String>,
    pub fields: Vec<String>,
}

/// The counts of one chunk, or of all so far.
pub struct Tally {
    rows: u64,
    /// By side and version.
    versions: Vec<Vec<u64>>,
    errors: Vec<ErrorKind>,
    notices: Vec<(String, u64)>,
    changes: Changes,
}

impl Tally {
    pub fn new(plan: &Plan<'_>) -> Self {
        let versions = plan.sides.iter().map(|side| vec![0; side.prepared.line.versions.len()]).collect();
        Self { rows: 0, versions, errors: Vec::new(), notices: Vec::new(), changes: Changes::new(plan) }
    }

    #[inline(always)]
    pub fn count(
        &mut self,
        line: usize,
        answers: &[Evaluator<'_>],
        codes: &[&str],
        fault: Option<&Diagnostic>,
    ) {
        self.rows += 1;
        for (counts, answer) in self.versions.iter_mut().zip(answers) {
            if let Some(version) = answer.version
                && answer.is_computed()
            {
                counts[version] += 1;
            }
        }
        codes.iter().for_each(|code| self.notice(code, 1));
        if let Some(fault) = fault {
            self.refuse(ErrorKind {
                cause: fault.code,
                code: fault.code.name(),
                rows: 1,
                first_row: self.rows,
                first_line: line,
                message: fault.message.clone(),
                help: fault.help.clone(),
                fields: fault.fields.clone(),
            });
        }
    }

    fn notice(&mut self, code: &str, more: u64) {
        match self.notices.iter_mut().find(|(known, _)| known == code) {
            Some((_, rows)) => *rows += more,
            None => self.notices.push((code.to_owned(), more)),
        }
    }

    fn refuse(&mut self, kind: ErrorKind) {
        /// Each unknown fuel needs an alias of its own, so up to this many are told apart.
        const KINDS: usize = 20;
        let is_apart = kind.cause == Code::UnknownFuel && self.errors.len() < KINDS;
        let is_alike = |known: &&mut ErrorKind| {
            known.cause == kind.cause
                && known.fields == kind.fields
                && (!is_apart || known.message == kind.message)
        };
        match self.errors.iter_mut().find(is_alike) {
            Some(known) => known.rows += kind.rows,
            None => self.errors.push(kind),
        }
    }

    /// It comes before the case is counted. A group has no row.
    #[inline]
    pub fn compare(
        &mut self,
        plan: &Plan<'_>,
        fuel: usize,
        row: Option<&Row<'_>>,
        answers: &[Evaluator<'_>],
    ) {
        if let [old, new] = answers
            && old.is_computed()
            && new.is_computed()
        {
            self.changes.count(plan, fuel, row.map(|row| (self.rows + 1, row)), old, new);
        }
    }

    /// Notes what moved for one group, by its name.
    pub fn compare_group(
        &mut self,
        plan: &Plan<'_>,
        name: impl FnOnce() -> String,
        answers: &[Evaluator<'_>],
    ) {
        if let [old, new] = answers
            && old.is_computed()
            && new.is_computed()
        {
            self.changes.list(plan, name, old, new);
        }
    }

    /// Adds the next chunk's counts.
    pub fn absorb(&mut self, next: Self) {
        for kind in next.errors {
            self.refuse(ErrorKind { first_row: self.rows + kind.first_row, ..kind });
        }
        self.changes.absorb(next.changes, self.rows);
        self.rows += next.rows;
        for (all, more) in self.versions.iter_mut().flatten().zip(next.versions.iter().flatten()) {
            *all += more;
        }
        next.notices.iter().for_each(|(code, more)| self.notice(code, *more));
    }
}

impl Summary {
    /// `drift` is what the last row left.
    pub fn new(plan: &Plan<'_>, total: Tally, drift: Drift) -> Self {
        let refused = total.errors.iter().map(|kind| kind.rows).sum();
        let mut remarks = reading::remarks(plan, drift);
        let mut versions = IndexMap::new();
        for (side, counts) in plan.sides.iter().zip(&total.versions) {
            let mut used = IndexMap::new();
            for (version, rows) in side.prepared.line.versions.iter().zip(counts) {
                let is_of_draft = version.is_selectable() && !plan.request.line.is_law(&version.name);
                if *rows > 0 {
                    used.insert(version.name.to_string(), *rows);
                } else if is_of_draft && side.pinned.is_none() {
                    let (name, from) = (quoted(&version.name), version.accepted.date);
                    remarks.push(format!(
                        "No row falls under {name}, which is accepted from {from}. `--under` pins it."
                    ));
                }
            }
            versions.insert(side.label.clone(), used);
        }
        let with_advice =
            |kind: ErrorKind| ErrorKind { help: advice::for_rows(&kind, plan).or(kind.help), ..kind };
        Self {
            format: limits::FORMAT,
            file: plan.layout.name.clone(),
            procedure: plan.request.procedure.to_owned(),
            groups: None,
            rows: total.rows,
            computed: total.rows - refused,
            refused,
            read: HowRead::new(plan),
            columns: reading::columns(plan),
            unused_columns: reading::labels(
                plan.layout,
                &Vec::from_iter(
                    plan.matching.spare(plan.layout).into_iter().filter(|column| !plan.by.contains(column)),
                ),
            ),
            ignored_columns: reading::labels(plan.layout, &plan.matching.ignored),
            unfed_inputs: reading::unfed_inputs(plan),
            versions,
            errors: total.errors.into_iter().map(with_advice).collect(),
            notices: total.notices.into_iter().collect(),
            remarks,
            impact: if plan.sides.len() > 1 { total.changes.impact(plan) } else { Vec::new() },
            histogram: total.changes.histogram(plan),
            impact_by_group: total.changes.by_group,
            impact_by_row: total.changes.movers.into_rows(),
            rules: plan.sides.iter().map(|side| (side.label.clone(), side.digest.clone())).collect(),
            engine: ENGINE,
        }
    }
}
