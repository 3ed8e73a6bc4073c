//! A long table at work. Its rows have no frames: a provision is applied once for each class of rows
//! that are alike in the cells that it turns on, in a frame that stands for them all.

use std::sync::Arc;

use indexmap::IndexMap;

use super::binding::{Gaps, Given, Supply, check_count};
use super::machine::{FrameId, Machine, Slot};
use super::trace::{Member, Origin, Shown};
use crate::base::classes::Classes;
use crate::base::column::Column;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::value::Value;
use crate::base::words::quoted;
use crate::compile::expr::Expr;
use crate::compile::input::InputSpec;
use crate::compile::program::NodeId;
use crate::compile::reliance::Need;
use crate::read::table::{LongColumn, LongTable};

pub struct HeldTable {
    node: NodeId,
    rows: usize,
    /// The frame of the first row, whose steps the trace shows.
    first: FrameId,
    columns: Arc<[HeldColumn]>,
    /// The provisions that have been worked out for all rows.
    lists: IndexMap<NodeId, Value>,
}

struct HeldColumn {
    input: NodeId,
    classes: Arc<Classes>,
    /// By class.
    cells: Vec<Slot>,
}

impl HeldColumn {
    fn classes_for(&self, need: Need) -> Arc<Classes> {
        let is_filled = |cell: &Slot| u32::from(!matches!(cell, Slot::Absent));
        match need {
            Need::Value => Arc::clone(&self.classes),
            Need::Presence => self.classes.joined(&Vec::from_iter(self.cells.iter().map(is_filled))),
        }
    }
}

/// A column of the values that there are, without the rows that have none.
fn without_gaps(classes: &Arc<Classes>, values: Vec<Option<Value>>) -> Value {
    let is_kept: Vec<bool> = values.iter().map(Option::is_some).collect();
    Column::value(classes.keeping(&is_kept), values.into_iter().flatten().collect())
}

impl<'p> Machine<'p> {
    pub fn take_long_table(
        &mut self,
        (id, spec): (NodeId, &'p InputSpec),
        table: &LongTable,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<Value, Diagnostics> {
        /// About what a cell takes once it is written out.
        const CELL_BYTES: usize = 100;
        let mark = |fault: Diagnostic| vec![fault.field(spec.name())];
        let (scope, count) = (spec.rows.expect("a table has rows"), table.lines.len());
        if count == 0 || !self.program.is_read_by_column(scope) {
            self.meter.keep(count * table.columns.len() * CELL_BYTES).map_err(mark)?;
            return self.take_table(id, spec, Supply { given: Given::Tree(&table.rows()), ..supply }, frame);
        }
        check_count(spec, count, "row").map_err(mark)?;
        let [remarks, unused] =
            [&table.remarks, &table.unused].map(|texts| Vec::from_iter(texts.iter().map(String::as_str)));
        self.raise_of_table(spec, Some(&table.file), &remarks, &unused);
        let first = self.open(scope, frame, (id, 1), true).map_err(mark)?;
        let others = self.open(scope, frame, (id, 1), false).map_err(mark)?;
        let (mut columns, mut problems) = (Vec::new(), Vec::new());
        for &input in &self.program.scopes[scope].inputs {
            match self.read_column(input, table, supply, others) {
                Ok(column) => columns.push(column),
                Err(faults) => {
                    problems.extend(faults.into_iter().map(|fault| fault.within_field(spec.name())))
                }
            }
        }
        if !problems.is_empty() {
            return Err(problems);
        }
        self.meter
            .keep(columns.iter().map(|column| column.classes.bytes() + size_of_val(&*column.cells)).sum())
            .map_err(mark)?;
        self.load_row(&columns, 0, count, first);
        let rows = Value::Rows { table: self.tables.len(), count };
        self.note_long_table(id, table, &columns, &rows, frame);
        self.tables.push(HeldTable {
            node: id,
            rows: count,
            first,
            columns: columns.into(),
            lists: IndexMap::new(),
        });
        Ok(rows)
    }

    /// Reads each different cell once, in `frame`.
    fn read_column(
        &mut self,
        input: NodeId,
        table: &LongTable,
        supply: Supply<'_>,
        frame: FrameId,
    ) -> Result<HeldColumn, Diagnostics> {
        const FAULTS_SHOWN: usize = 10;
        let name = self.program.nodes[input].name();
        let source = table.columns.iter().find(|column| column.input == name);
        let classes =
            source.map_or_else(|| Classes::one(table.lines.len()), |column| Arc::clone(&column.classes));
        let (mut cells, mut problems) = (Vec::new(), Vec::new());
        for (class, row) in classes.firsts().enumerate() {
            self.meter.deadline.check()?;
            self.stand_for(frame, row, classes.size(class));
            let text = source.map(|column| column.cells[class].as_str()).filter(|text| !text.is_empty());
            let cell = text.map(|text| Supply { given: Given::Text(text), ..supply });
            let (mut gaps, mut faults) = (Gaps::default(), Vec::new());
            cells.push(self.slot_for(input, || cell, frame, &mut gaps, &mut faults));
            if let Err(faults) = self.settle(gaps, faults, &[], frame) {
                problems.extend(faults.into_iter().map(|fault| located(fault, table, source, row)));
            }
            if problems.len() >= FAULTS_SHOWN {
                break;
            }
        }
        if problems.is_empty() { Ok(HeldColumn { input, classes, cells }) } else { Err(problems) }
    }

    fn stand_for(&mut self, frame: FrameId, row: usize, rows: usize) {
        let frame = &mut self.frames[frame];
        (frame.owner, frame.stands_for) = (frame.owner.map(|(table, _)| (table, row + 1)), Some(rows));
    }

    /// Gives a frame the cells of a row, and forgets what was worked out from those of another.
    fn load_row(&mut self, columns: &[HeldColumn], row: usize, rows: usize, frame: FrameId) {
        self.stand_for(frame, row, rows);
        let (base, scope) = (self.frames[frame].base, self.frames[frame].scope);
        self.slots[base..][..self.program.scopes[scope].slots].fill(Slot::Pending);
        for column in columns {
            self.slots[base + self.program.nodes[column.input].slot] =
                column.cells[column.classes.of(row)].clone();
        }
    }

    /// Does some work for each class of rows in which `expr` must have one value.
    pub fn for_each_class<T>(
        &mut self,
        table: usize,
        expr: &Expr,
        mut work: impl FnMut(&mut Self, FrameId) -> Result<T, Diagnostic>,
    ) -> Result<(Arc<Classes>, Vec<T>), Diagnostic> {
        let HeldTable { node, rows, first, .. } = self.tables[table];
        let (columns, scope) = (Arc::clone(&self.tables[table].columns), self.frames[first].scope);
        let reliance = self.program.reliance(expr, scope);
        let mut classes = if reliance.is_on_the_row { Classes::each(rows) } else { Classes::one(rows) };
        for column in columns.iter() {
            if let Some(need) = reliance.columns.get(&column.input) {
                classes = classes.crossed(&column.classes_for(*need));
            }
        }
        self.meter.keep(classes.bytes() / Arc::strong_count(&classes) + classes.count() * size_of::<T>())?;
        // A row's provision may use a total over all rows, which then needs a frame of its own.
        let others = self.open(scope, self.frames[first].parent, (node, 1), false)?;
        self.stand_for(others, 0, 1);
        self.stand_for(first, 0, classes.size(0));
        let mut done = vec![work(self, first)?];
        for (class, row) in classes.firsts().enumerate().skip(1) {
            self.load_row(&columns, row, classes.size(class), others);
            done.push(work(self, others)?);
        }
        Ok((classes, done))
    }

    /// The list of a value over all rows.
    pub fn long_list(&mut self, table: usize, inner: &Expr) -> Result<Value, Diagnostic> {
        if let Some(list) = self.known_list(table, inner) {
            return Ok(list);
        }
        let (classes, values) =
            self.for_each_class(table, inner, |machine, row| machine.value(inner, row))?;
        let list = Column::value(classes, values);
        if let Expr::Node(id) = inner {
            self.tables[table].lists.insert(*id, list.clone());
        }
        Ok(list)
    }

    /// The same, without the rows in which it has none.
    pub fn long_list_of_filled(&mut self, table: usize, inner: &Expr) -> Result<Value, Diagnostic> {
        let (classes, values) =
            self.for_each_class(table, inner, |machine, row| machine.optional(inner, row))?;
        Ok(without_gaps(&classes, values))
    }

    /// A list that has been worked out.
    pub fn known_list(&self, table: usize, inner: &Expr) -> Option<Value> {
        if let Expr::Node(id) = inner { self.tables[table].lists.get(id).cloned() } else { None }
    }

    fn note_long_table(
        &mut self,
        id: NodeId,
        table: &LongTable,
        columns: &[HeldColumn],
        rows: &Value,
        frame: FrameId,
    ) {
        if self.record.is_none() {
            return;
        }
        let mut shown = IndexMap::new();
        for (input, spec) in self.program.inputs(self.program.nodes[columns[0].input].scope) {
            let column =
                columns.iter().find(|column| column.input == input).expect("each input has a column");
            let value = |cell: &Slot| if let Slot::Full(value) = cell { Some(value.clone()) } else { None };
            let filled = without_gaps(&column.classes, column.cells.iter().map(value).collect());
            if filled.length() > Some(0) && table.columns.iter().any(|given| given.input == spec.name()) {
                self.reach(input, None);
                let unit = spec.unit_label().map(str::to_owned);
                shown.insert(spec.name().to_owned(), Member { value: Shown::summary(&filled), unit });
            }
        }
        self.note_input(id, frame, Origin::Given, Some(&[&table.file]), rows);
        self.note_columns(id, shown);
    }
}

/// A cell's fault, with the first row that has that cell.
fn located(fault: Diagnostic, table: &LongTable, source: Option<&LongColumn>, row: usize) -> Diagnostic {
    match (source, &fault.fields[..]) {
        (Some(LongColumn { position, input, .. }), _) => fault.prefixed(&format!(
            "{}, row {}, column {} ({input})",
            table.file,
            table.lines[row],
            position + 1
        )),
        (None, [input]) if fault.code == Code::MissingInput => {
            Diagnostic::new(Code::MissingInput, format!("{} has no column for {}", table.file, quoted(input)))
                .help("give it a header with that name")
        }
        (None, _) => fault,
    }
}
