//! The cells of a sheet. Only those that are filled take memory, however far apart they are.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::ops::{Range, RangeInclusive};

use super::Fault;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{column_letters, counted, quoted, series};
use crate::read::numbers::trimmed;
use crate::read::table::cell::{CellKind, KeptRow};

/// Rows and columns count from zero here.
#[derive(Clone)]
struct Entry {
    row: u32,
    column: u32,
    text: Range<u32>,
    kind: CellKind,
}

pub struct Merge {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

#[derive(Default)]
pub struct Sheet {
    text: String,
    entries: Vec<Entry>,
    pub merges: Vec<Merge>,
    /// In rising order.
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    /// The columns up to the table's last. Cells far to the right of that are strays.
    width: u32,
}

pub fn too_many_cells() -> Fault {
    Fault::TooLarge(format!("has more than {} cells", limits::WORKBOOK_CELLS))
}

impl Sheet {
    /// Fills a cell. A later value for the same cell replaces an earlier one.
    pub fn put(&mut self, row: u32, column: u32, text: &str, kind: CellKind) -> Result<(), Fault> {
        if trimmed(text).is_empty() {
            return Ok(());
        }
        // A text that many cells share is stored once in the file, and could be endless here.
        if (self.text.len() + text.len()) as u64 > limits::WORKBOOK_BYTES {
            return Err(Fault::TooLarge(format!(
                "has more than {} MB of text",
                limits::WORKBOOK_BYTES >> 20
            )));
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.push(Entry { row, column, text: start..self.text.len() as u32, kind })
    }

    fn push(&mut self, entry: Entry) -> Result<(), Fault> {
        if self.entries.len() == limits::WORKBOOK_CELLS {
            return Err(too_many_cells());
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Puts the cells in order, and fills in the merged ones.
    pub fn finished(mut self) -> Result<Self, Fault> {
        self.put_in_order();
        self.width = self.table_width();
        if self.width as usize > limits::COLUMNS {
            return Err(Fault::TooLarge(format!("has more than {} columns", limits::COLUMNS)));
        }
        self.fill_merges()?;
        self.put_in_order();
        self.hidden_rows.sort_by_key(|rows| *rows.start());
        Ok(self)
    }

    fn put_in_order(&mut self) {
        if self.entries.is_sorted_by(|a, b| (a.row, a.column) < (b.row, b.column)) {
            return;
        }
        self.entries.sort_by_key(|entry| (entry.row, entry.column));
        self.entries.dedup_by(|later, earlier| {
            let is_same = (later.row, later.column) == (earlier.row, earlier.column);
            if is_same {
                *earlier = later.clone();
            }
            is_same
        });
    }

    /// The table ends before a wide gap, if each column after that has a single cell.
    fn table_width(&self) -> u32 {
        const GAP: u32 = 26;
        let mut counts = BTreeMap::new();
        self.entries.iter().for_each(|entry| *counts.entry(entry.column).or_insert(0_usize) += 1);
        let mut width = 0;
        for (column, count) in counts {
            if width == 0 || count > 1 || column < width + GAP {
                width = column.saturating_add(1);
            }
        }
        width
    }

    /// A merged cell's value goes down into each row that has content of its own. Across, its cells are marked.
    fn fill_merges(&mut self) -> Result<(), Fault> {
        let filled = self.entries.len();
        let mut rows: Vec<u32> = self.entries.iter().map(|entry| entry.row).collect();
        rows.dedup();
        for merge in std::mem::take(&mut self.merges) {
            let (top, left) = (*merge.rows.start(), *merge.columns.start());
            let Ok(at) =
                self.entries[..filled].binary_search_by_key(&(top, left), |entry| (entry.row, entry.column))
            else {
                continue;
            };
            let anchor = self.entries[at].clone();
            let first = rows.partition_point(|row| *row < top);
            for &row in rows[first..].iter().take_while(|row| merge.rows.contains(row)) {
                self.push(Entry { row, ..anchor.clone() })?;
                for column in
                    (left.saturating_add(1)..self.width).take_while(|column| merge.columns.contains(column))
                {
                    self.push(Entry { row, column, text: 0..0, kind: CellKind::Covered })?;
                }
            }
        }
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.width as usize
    }

    pub fn hidden_columns(&self) -> Vec<usize> {
        (0..self.width)
            .filter(|column| self.hidden_columns.iter().any(|hidden| hidden.contains(column)))
            .map(|column| column as usize)
            .collect()
    }

    fn is_hidden(&self, row: u32) -> bool {
        let after = self.hidden_rows.partition_point(|rows| *rows.start() <= row);
        self.hidden_rows[..after].last().is_some_and(|rows| rows.contains(&row))
    }

    fn text_of(&self, entry: &Entry) -> &str {
        &self.text[entry.text.start as usize..entry.text.end as usize]
    }

    fn describe(&self, entry: &Entry) -> String {
        format!(
            "{} in {}{}",
            quoted(self.text_of(entry)),
            column_letters(entry.column as usize),
            u64::from(entry.row) + 1
        )
    }

    /// What the sheet holds that its user may not see.
    pub fn remarks(&self) -> Vec<String> {
        let mut hidden: Vec<u32> = self.entries.iter().map(|entry| entry.row).collect();
        hidden.dedup();
        hidden.retain(|row| self.is_hidden(*row));
        let strays: Vec<&Entry> = self.entries.iter().filter(|entry| entry.column >= self.width).collect();
        let mut remarks = Vec::new();
        if !hidden.is_empty() {
            let rows = first_few(hidden.iter().map(|row| (u64::from(*row) + 1).to_string()));
            remarks.push(format!(
                "Read like the others, though hidden in the sheet: {} ({rows}).",
                counted(hidden.len(), "row")
            ));
        }
        if !strays.is_empty() {
            remarks.push(format!(
                "Left out, as standing far from the table: {}.",
                first_few(strays.iter().map(|entry| self.describe(entry)))
            ));
        }
        remarks
    }

    /// The row whose cells begin at this entry, and the entry after its last.
    fn row_at(&self, start: usize) -> Option<(KeptRow, usize)> {
        let first = self.entries.get(start)?;
        let length = self.entries[start..].iter().take_while(|entry| entry.row == first.row).count();
        let mut row = KeptRow {
            line: first.row as usize + 1,
            is_hidden: self.is_hidden(first.row),
            ..KeptRow::default()
        };
        for entry in self.entries[start..start + length].iter().filter(|entry| entry.column < self.width) {
            row.texts.resize(entry.column as usize, String::new());
            row.kinds.resize(entry.column as usize, CellKind::Text);
            row.texts.push(self.text_of(entry).to_owned());
            row.kinds.push(entry.kind);
        }
        if row.texts.is_empty() {
            let message = format!("this row is no case: it only has {}", self.describe(first));
            row.damage = Some(Diagnostic::new(Code::NotACase, message).help("remove that cell"));
        }
        Some((row, start + length))
    }

    pub fn rows(&self) -> impl Iterator<Item = KeptRow> {
        rows_of(self)
    }

    pub fn into_rows(self) -> Peekable<impl Iterator<Item = KeptRow> + Send> {
        rows_of(Box::new(self)).peekable()
    }
}

fn rows_of(sheet: impl std::ops::Deref<Target = Sheet>) -> impl Iterator<Item = KeptRow> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (row, next) = sheet.row_at(start)?;
        start = next;
        Some(row)
    })
}

fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const LISTED: usize = 5;
    let more = items.len().checked_sub(LISTED).filter(|more| *more > 0).map(|more| format!("{more} more"));
    series(items.take(LISTED).chain(more), "and")
}
