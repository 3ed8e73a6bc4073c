//! Binds the rows of a table input, each in a frame of its own.

use indexmap::IndexMap;

use super::binding::{Given, Supply, check_count};
use super::grid::{Column, Grid};
use super::machine::{FrameId, Machine, frames_of};
use super::notices::NoticeCode;
use super::trace::{Member, Origin, Shown};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::value::Value;
use crate::base::words::{quoted, series};
use crate::compile::expr::Expr;
use crate::compile::input::InputSpec;
use crate::compile::program::NodeId;

/// A table input, with the cells that it is given.
struct Table<'t> {
    name: &'t str,
    grid: Grid<'t>,
    columns: Vec<Column>,
}

impl<'p> Machine<'p> {
    pub fn take_table(
        &mut self,
        id: NodeId,
        spec: &'p InputSpec,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<Value, Diagnostics> {
        let mark = |fault: Diagnostic| vec![fault.field(spec.name())];
        let scope = spec.rows.expect("a table has rows");
        let grid = if let Given::Tree(tree) = supply.given { Grid::of(tree) } else { None };
        let grid = grid.ok_or_else(|| mark(spec.wrong_shape("a table")))?;
        let (columns, unused) = grid.columns(self.program, spec, scope, supply).map_err(mark)?;
        check_count(spec, grid.rows.len(), "row").map_err(mark)?;
        self.raise_of_table(spec, grid.file, &grid.remarks, &unused);
        let rows = self.open_rows(id, spec, grid.rows.len(), frame).map_err(mark)?;
        let table = Table { name: spec.name(), grid, columns };
        self.bind_rows(&table, &rows, supply)?;
        self.note_table(id, frame, &table, &rows);
        Ok(rows)
    }

    /// The rows' frames must follow each other, and a row may hold a table that opens more. So all are opened first.
    pub fn open_rows(
        &mut self,
        id: NodeId,
        spec: &InputSpec,
        count: usize,
        frame: FrameId,
    ) -> Result<Value, Diagnostic> {
        /// Every row's steps are spelled out up to this many rows; beyond, those of the first.
        const ROWS_SHOWN: usize = 4;
        let (scope, first) = (spec.rows.expect("a table has rows"), self.frames.len());
        for number in 1..=count {
            self.open(scope, frame, (id, number), number == 1 || count <= ROWS_SHOWN)?;
        }
        Ok(Value::Frames { first, count })
    }

    pub fn raise_of_table(
        &mut self,
        spec: &'p InputSpec,
        file: Option<&str>,
        remarks: &[&str],
        unused: &[&str],
    ) {
        if !unused.is_empty() {
            self.raise(NoticeCode::UnusedInput, spec.name(), |_| {
                format!("`{}` makes no use of {}", spec.name(), series(unused.iter().map(quoted), "and"))
            });
        }
        if let (Some(file), [_, ..]) = (file, remarks) {
            // The same table may stand in each row of another, with a file of its own each time.
            self.raise_again(NoticeCode::TableReading, spec.name(), |_| {
                format!("{file}: {}", remarks.join(" ").trim_end_matches('.'))
            });
        }
    }

    fn bind_rows(&mut self, table: &Table<'_>, rows: &Value, supply: Supply<'_>) -> Result<(), Diagnostics> {
        const FAULTS_SHOWN: usize = 10;
        let mut problems = Vec::new();
        for (index, ((_, row), frame)) in table.grid.rows.iter().zip(frames_of(rows)).enumerate() {
            self.meter.deadline.check()?;
            let cell = |input: NodeId| {
                let column = table.columns.iter().find(|column| column.input == input)?;
                Some(Supply {
                    given: table.grid.cell(row, column.index)?,
                    style: &column.style,
                    evidence: supply.evidence,
                })
            };
            for fault in self.bind(frame, cell).err().into_iter().flatten() {
                problems.push(self.in_row(fault, table, index)?);
            }
            if problems.len() >= FAULTS_SHOWN {
                break;
            }
        }
        if problems.is_empty() { Ok(()) } else { Err(problems) }
    }

    /// A row's fault, with its place. It is an error if it is really that of the whole table.
    fn in_row(
        &self,
        fault: Diagnostic,
        Table { name, grid, columns }: &Table<'_>,
        index: usize,
    ) -> Result<Diagnostic, Diagnostic> {
        let (number, _) = grid.rows[index];
        let is_at_fault = |column: &&Column| {
            fault.fields.first().is_some_and(|field| field == self.program.nodes[column.input].name())
        };
        match (grid.file, columns.iter().find(is_at_fault)) {
            (Some(file), None) if fault.code == Code::MissingInput => {
                let message =
                    format!("{file} has no column for {}", series(fault.fields.iter().map(quoted), "and"));
                let help = format!("its columns are {}", series(grid.headers.iter().map(quoted), "and"));
                Err(Diagnostic::new(Code::MissingInput, message).help(help).field(*name))
            }
            (Some(file), Some(column)) => {
                let place = format!(
                    "{file}, row {number}, column {} ({})",
                    column.index + 1,
                    grid.headers[column.index]
                );
                Ok(fault.prefixed(&place).within_field(name))
            }
            _ => Ok(fault
                .prefixed(&format!("`{name}`, row {number}"))
                .within_field(&format!("{name}/{index}"))),
        }
    }

    fn note_table(&mut self, id: NodeId, frame: FrameId, table: &Table<'_>, rows: &Value) {
        if self.record.is_none() {
            return;
        }
        let mut shown = IndexMap::new();
        for column in &table.columns {
            let cells: Vec<Option<Value>> =
                frames_of(rows).map(|row| self.peek(&Expr::Node(column.input), row)).collect();
            if cells.iter().any(Option::is_some) {
                self.reach(column.input, None);
                let node = &self.program.nodes[column.input];
                let cells = Value::List(
                    cells.into_iter().map(|cell| cell.unwrap_or_else(|| Value::Choice("".into()))).collect(),
                );
                shown.insert(
                    node.name().to_owned(),
                    Member { value: Shown::of(&cells, None), unit: node.ty.unit_label().map(str::to_owned) },
                );
            }
        }
        let is_converted = table.columns.iter().any(|column| column.style.unit.is_some());
        self.note_input(
            id,
            frame,
            if is_converted { Origin::Converted } else { Origin::Given },
            table.grid.file.as_ref().map(std::slice::from_ref),
            rows,
        );
        self.note_columns(id, shown);
    }

    /// Adds its columns to the table that has just been noted.
    pub fn note_columns(&mut self, id: NodeId, shown: IndexMap<String, Member>) {
        if let Some((noted, input)) = self.record.as_mut().and_then(|record| record.inputs.last_mut())
            && *noted == id
        {
            input.columns = shown;
        }
    }
}
