//! One group as a case that stands alone.

use std::convert::Infallible;
use std::sync::Arc;

use super::gather::Group;
use super::{Collected, Groups};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{counted, series};
use crate::batch::feeds::{Feed, Share};
use crate::batch::{reading, single};
use crate::evaluate::case::Case;
use crate::evaluate::reference::Reference;
use crate::read::table::LongTable;

impl Groups<'_> {
    /// The case of the group with this number, counted from 1. `digest` is the SHA-256 of the file.
    pub fn case(&self, number: usize, digest: &str) -> Result<Case, Diagnostic> {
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
        let mut inputs = self.case_of(group, self.shared_row(group))?;
        // What the batch would note of the group goes with its table, or else into its title.
        let mut doubts: Vec<String> = group.notices().iter().map(|code| doubt(code)).collect();
        for (_, collected) in &mut inputs.gathered {
            if let Collected::Table(table) = collected {
                Arc::make_mut(table).remarks.append(&mut doubts);
            }
        }
        let mut case = single::of_group(plan, &inputs, &self.name_of(group), self.drift)?;
        if let Some(title) = case.file.title.as_mut().filter(|_| !doubts.is_empty()) {
            title.0 += &format!(". {}", doubts.join(" "));
        }
        for (feed, collected) in &inputs.gathered {
            let feed = &plan.feeds[*feed];
            match collected {
                Collected::List(items) => case = case.with_tree(&feed.name, items.clone()),
                Collected::Table(table)
                    if let Some(reference) = self.reference(group, feed, table, digest) =>
                {
                    case = case.with_tree(&feed.name, reference.tree());
                    case.file.long_tables.insert(feed.name.clone(), Arc::clone(table));
                }
                Collected::Table(table) => case = case.with_tree(&feed.name, table.rows()),
            }
        }
        Ok(case)
    }

    /// `engine E1`.
    fn name_of(&self, group: &Group) -> String {
        let labels = self.plan.by.iter().map(|column| reading::label(self.plan.layout, *column));
        series(labels.zip(&group.key).map(|(label, key)| format!("{label} {}", key.text)), "and")
    }

    /// What would read a long table from the file again. None if it is short, or if options have changed its cells.
    fn reference(&self, group: &Group, feed: &Feed, table: &LongTable, digest: &str) -> Option<Reference> {
        let (plan, Share::Table(columns)) = (self.plan, &feed.share) else { return None };
        let feeds = || columns.iter().map(|index| &plan.feeds[*index]);
        let is_as_filed = plan.job.batch.alias.is_empty()
            && feeds().all(|feed| feed.fixed.is_empty() && feed.if_blank.is_none())
            && self.rows_of_table(group, columns).is_none();
        if table.lines.len() <= limits::LONG_TABLE || !is_as_filed {
            return None;
        }
        let of_table = |pairs: &[(String, String)]| {
            pairs.iter().filter(|(name, _)| feeds().any(|feed| feed.name == *name)).cloned().collect()
        };
        let mut reference = Reference::to(&table.file).under(&plan.source.options);
        (reference.sha256, reference.row_count) =
            (Some(digest.to_owned()), Some(table.lines.len().to_string()));
        (reference.map, reference.unit) = (of_table(&plan.job.batch.map), of_table(&plan.job.batch.unit));
        reference.remarks.clone_from(&table.remarks);
        for (&column, key) in plan.by.iter().zip(&group.key) {
            reference.only.insert(
                self.header_of(column),
                self.spellings(group, column).unwrap_or_else(|| vec![key.text.clone()]),
            );
        }
        Some(reference)
    }

    /// A column's header, or its number if that could mean another.
    fn header_of(&self, column: usize) -> String {
        let label = reading::label(self.plan.layout, column);
        if self.plan.source.columns_called(&label).is_ok_and(|columns| columns == [column]) {
            label
        } else {
            format!("#{}", column + 1)
        }
    }

    /// Each text that a group has in a column that parts cases.
    fn spellings(&self, group: &Group, column: usize) -> Option<Vec<String>> {
        let name = self.plan.parted_by(column)?.name();
        let cells = self.cells_of(group, self.plan.feeds.iter().position(|feed| feed.name == name)?)?;
        let Ok((_, texts)) = cells.distinct(|cell, _| Ok::<_, Infallible>(cell.text.to_owned()));
        Some(texts)
    }
}

fn doubt(code: &str) -> String {
    let words = match code {
        "unassigned_rows" => "Some rows of the file belong to no group, and may be of this one",
        "similar_group" => "Another group has nearly the same name",
        "rows_out_of_order" => "The rows count in the order of the file, which is not that of their numbers",
        "row_left_out" => "A row with this group's name is left out, as a note or a total",
        "possible_total" => "One of the rows may be a total",
        "hidden_row" => "One of the rows is hidden in its sheet",
        _ => "The batch has a notice for this group",
    };
    format!("{words} ({code}).")
}
