//! A batch in which each case has several rows, wherever they stand in the file.
//!
//! No case is whole before the last row is read. So the rows are first [gathered](gather) into
//! groups, and each group is then [made into a case](inputs) and computed as a single row is.

mod gather;
mod inputs;

use std::io::Write;

use self::gather::{Gathered, Gatherer, Group, Sorting};
pub use self::inputs::GroupCase;
use super::encode::Encoder;
use super::plan::Plan;
use super::summary::{Grouping, Tally};
use super::worker::Worker;
use super::{order, reading, single, write_fault};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{counted, quoted, series};
use crate::evaluate::case::Case;
use crate::read::table::{Chunks, Drift, KeptRow};

pub struct Groups<'p> {
    plan: &'p Plan<'p>,
    sorting: Sorting,
    all: Gathered,
    /// What the last row left. It holds for every group, since any may have rows below a change.
    pub drift: Drift,
}

impl<'p> Groups<'p> {
    pub fn gather(plan: &'p Plan<'p>, chunks: Chunks<'_>) -> Result<Self, Diagnostic> {
        let sorting = Sorting::new(plan);
        let mut all = Gathered::new(&sorting);
        let drift = order::run(
            plan,
            chunks,
            || Gatherer::new(plan, &sorting),
            |part, _| {
                all.absorb(part, &sorting);
                Ok(())
            },
        )?;
        all.check_keys(plan)?;
        all.note_doubts();
        Ok(Self { plan, sorting, all, drift })
    }

    /// Writes a row for each group, in the order of their first rows.
    pub fn write(&self, out: &mut dyn Write) -> Result<(Tally, Grouping), Diagnostic> {
        let (plan, kept) = (self.plan, self.kept_columns());
        let titles: Vec<String> =
            kept.iter().map(|column| plan.layout.headings[*column].title.clone()).collect();
        out.write_all(Encoder::new(plan, &titles).header().as_bytes()).map_err(write_fault)?;
        let (mut worker, mut tally) = (Worker::new(plan, &titles), Tally::new(plan));
        for group in self.all.groups.values() {
            plan.request.circumstances.deadline.check()?;
            let shared = self.shared_row(group);
            let shown = KeptRow {
                line: shared.line,
                texts: kept.iter().map(|column| shared.texts[*column].clone()).collect(),
                kinds: kept.iter().map(|column| shared.kinds[*column]).collect(),
                ..KeptRow::default()
            };
            let text =
                worker.group(self.case_of(group, shared), &shown, &group.notices(), self.drift, &mut tally);
            out.write_all(text.as_bytes()).map_err(write_fault)?;
        }
        out.flush().map_err(write_fault)?;
        let left_out: Vec<usize> =
            self.sorting.shared.iter().copied().filter(|column| !kept.contains(column)).collect();
        let grouping = Grouping {
            by: reading::labels(plan.layout, &plan.by),
            rows: self.all.groups.values().map(|group| group.size).sum(),
            columns_left_out: reading::labels(plan.layout, &left_out),
        };
        Ok((tally, grouping))
    }

    /// The columns of the output: all that hold one value for a group.
    fn kept_columns(&self) -> Vec<usize> {
        let shared = self.sorting.shared.iter().zip(&self.all.is_dropped);
        let mut kept: Vec<usize> =
            shared.filter(|(_, is_dropped)| !**is_dropped).map(|(column, _)| *column).collect();
        kept.extend(&self.plan.by);
        kept.sort_unstable();
        kept
    }

    /// The case of the group with this number, counted from 1.
    pub fn case(&self, number: usize) -> Result<Case, Diagnostic> {
        let (plan, groups) = (self.plan, &self.all.groups);
        let Some((_, group)) = number.checked_sub(1).and_then(|index| groups.get_index(index)) else {
            let message = format!(
                "there is no group {number}: {} has {}",
                plan.layout.name,
                counted(groups.len(), "group")
            );
            return Err(Diagnostic::new(Code::Usage, message)
                .help("groups are counted from 1, as the rows of the output are"));
        };
        single::of_group(
            plan,
            &self.case_of(group, self.shared_row(group))?,
            &self.name_of(group),
            self.drift,
        )
    }

    /// `engine E1`.
    fn name_of(&self, group: &Group) -> String {
        let labels = reading::labels(self.plan.layout, &self.plan.by);
        series(labels.iter().zip(&group.key).map(|(label, key)| format!("{label} {}", key.text)), "and")
    }
}

fn key_words(plan: &Plan<'_>) -> String {
    series(reading::labels(plan.layout, &plan.by).iter().map(quoted), "or")
}
