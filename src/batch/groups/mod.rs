//! A batch in which each case has several rows, wherever they stand in the file.
//!
//! No case is whole before the last row is read. So the rows are first [gathered](gather) into
//! groups, and each group is then [made into a case](inputs) and computed as a single row is.

mod gather;
mod inputs;
mod keys;
mod one;

use std::ops::Range;

use self::gather::{Gathered, Gatherer, Sorting};
pub use self::inputs::{Collected, GroupCase};
use super::destination::Destination;
use super::plan::Plan;
use super::summary::{Grouping, Tally};
use super::worker::Worker;
use super::{order, reading};
use crate::base::diagnostic::Diagnostic;
use crate::base::words::{quoted, series};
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
        all.refuse_unparted(plan);
        all.note_doubts();
        Ok(Self { plan, sorting, all, drift })
    }

    /// Writes a row for each group, in the order of their first rows.
    pub fn write(&self, out: &mut Destination<'_>) -> Result<(Tally, Grouping), Diagnostic> {
        let (plan, kept) = (self.plan, self.kept_columns());
        let titles: Vec<String> =
            kept.iter().map(|column| plan.layout.headings[*column].title.clone()).collect();
        out.begin(plan, &kept, &titles)?;
        let mut tally = Tally::new(plan);
        let compute =
            |worker: &mut Worker<'_>, block: &Range<usize>| self.compute(worker, block.clone(), &kept);
        for done in order::map(plan.threads(), &self.blocks(), || Worker::new(plan, &titles), compute) {
            let (text, more) = done?;
            tally.absorb(more);
            out.take(&text)?;
        }
        out.finish()?;
        let left_out: Vec<usize> =
            self.sorting.shared.iter().copied().filter(|column| !kept.contains(column)).collect();
        let grouping = Grouping {
            by: reading::labels(plan.layout, &plan.by),
            rows: self.all.groups.values().map(|group| group.size).sum(),
            columns_left_out: reading::labels(plan.layout, &left_out),
        };
        Ok((tally, grouping))
    }

    /// Runs of groups that are each worth a thread's turn. They are the same on any number of threads.
    fn blocks(&self) -> Vec<Range<usize>> {
        const ROWS: usize = 20_000;
        let (mut blocks, mut rows) = (Vec::<Range<usize>>::new(), ROWS);
        for (index, group) in self.all.groups.values().enumerate() {
            match blocks.last_mut() {
                Some(block) if rows < ROWS => (block.end, rows) = (index + 1, rows + group.size),
                _ => {
                    blocks.push(index..index + 1);
                    rows = group.size;
                }
            }
        }
        blocks
    }

    /// The output of some groups, whose rows begin with the columns that are `kept`.
    fn compute(
        &self,
        worker: &mut Worker<'_>,
        block: Range<usize>,
        kept: &[usize],
    ) -> Result<(String, Tally), Diagnostic> {
        let (mut text, mut tally) = (String::new(), Tally::new(self.plan));
        for group in self.all.groups[block].values() {
            self.plan.request.circumstances.deadline.check()?;
            let shared = self.shared_row(group);
            let shown = KeptRow {
                line: shared.line,
                texts: kept.iter().map(|column| shared.texts[*column].clone()).collect(),
                kinds: kept.iter().map(|column| shared.kinds[*column]).collect(),
                ..KeptRow::default()
            };
            let name = || Vec::from_iter(group.key.iter().map(|key| key.text.as_str())).join(", ");
            text += &worker.group(
                self.case_of(group, shared),
                (name, &shown),
                group.notices(),
                self.drift,
                &mut tally,
            );
        }
        Ok((text, tally))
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
}

fn key_words(plan: &Plan<'_>) -> String {
    series(reading::labels(plan.layout, &plan.by[..plan.named_keys]).iter().map(quoted), "or")
}
