//! The working of every row of a table: a line for each row, and a column for each step.

use crate::base::words::counted;
use crate::evaluate::trace::{Working, WorkingColumn};
use crate::present::document::{Document, Span, Tone, brief, table};

/// The most characters across one table. Further steps go into the next.
const WIDTH: usize = 96;
/// The most rows that a page lists.
const LISTED: usize = 100;

pub fn section(page: &mut Document, working: &Working) {
    page.heading(format!("Working of `{}`, row by row", working.name));
    let rows = &working.rows[..working.rows.len().min(LISTED)];
    let labels: Vec<Span> = rows.iter().map(|row| Tone::Muted.of(&row.row)).collect();
    let steps = working.columns.iter().enumerate().filter(|(_, column)| !column.input);
    let columns = steps.map(|(index, column)| {
        (heading(column), rows.iter().map(|row| Span::from(brief(&row.values[index]))).collect())
    });
    for part in side_by_side(columns, WIDTH.saturating_sub(width(&labels))) {
        let header: Vec<&str> =
            [""].into_iter().chain(part.iter().map(|(heading, _)| heading.as_str())).collect();
        let line = |(index, label): (usize, &Span)| {
            [label].into_iter().chain(part.iter().map(|(_, cells)| &cells[index])).cloned().collect()
        };
        page.blocks.push(table(&header, labels.iter().enumerate().map(line)));
    }
    if working.rows.len() > LISTED {
        let more = counted(working.rows.len() - LISTED, "more row");
        page.say(Tone::Muted.of(format!("The trace has {more}, as JSON or as a workbook.")));
    }
}

pub fn heading(column: &WorkingColumn) -> String {
    let context = column.context.as_ref().map_or_else(String::new, |context| format!(" ({context})"));
    let unit = column.unit.as_ref().map_or_else(String::new, |unit| format!(" [{unit}]"));
    format!("{}{context}{unit}", column.name)
}

fn width(cells: &[Span]) -> usize {
    const GAP: usize = 2;
    cells.iter().map(|cell| cell.text.chars().count()).max().unwrap_or(0) + GAP
}

/// A heading, and the cells below it.
type Column = (String, Vec<Span>);

/// Deals columns out into tables that each fit this room.
fn side_by_side(columns: impl Iterator<Item = Column>, room: usize) -> Vec<Vec<Column>> {
    let (mut parts, mut left) = (Vec::<Vec<Column>>::new(), 0);
    for column in columns {
        let needed = width(&column.1).max(width(&[column.0.as_str().into()]));
        match parts.last_mut() {
            Some(part) if needed <= left => part.push(column),
            _ => {
                parts.push(vec![column]);
                left = room;
            }
        }
        left = left.saturating_sub(needed);
    }
    parts
}
