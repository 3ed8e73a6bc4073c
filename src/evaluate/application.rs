//! Applies another procedure: once, or to each group of a table's rows.

use std::cmp::Ordering;

use super::binding::check_count;
use super::machine::{FrameId, Machine, Slot, frames_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::value::Value;
use crate::compile::input::InputSpec;
use crate::compile::program::{Application, Groups, Handed, NodeId};
use crate::schema::provision::InputType;

impl<'p> Machine<'p> {
    /// Gives the frames in which the procedure's results are worked out.
    pub fn application(
        &mut self,
        spec: &'p Application,
        id: NodeId,
        frame: FrameId,
    ) -> Result<Value, Diagnostic> {
        for handed in &spec.handed {
            self.check_handed(handed, id, frame)?;
        }
        let frames = match &spec.groups {
            Some(groups) => self.open_groups(groups, id, frame)?,
            None => Value::Frames { first: frame.0, count: 1 },
        };
        for check in spec.checks.refusals.iter().chain(&spec.checks.notices) {
            frames_of(&frames).try_for_each(|frame| self.try_check(*check, frame))?;
        }
        Ok(frames)
    }

    /// A value that was worked out must suit an input as well as one that is typed.
    fn check_handed(
        &mut self,
        Handed { value, spec }: &'p Handed,
        id: NodeId,
        frame: FrameId,
    ) -> Result<(), Diagnostic> {
        if self.bounded(value, frame).is_some() {
            return Ok(());
        }
        let Some(value) = self.optional(value, frame)? else { return Ok(()) };
        let title = &self.program.nodes[id].wording.title;
        spec.accept(&value).map_err(|fault| fault.prefixed(title))?;
        if spec.kind == InputType::List {
            check_count(spec, value.items().len(), "value").map_err(|fault| fault.prefixed(title))?;
        }
        value.items().iter().for_each(|item| self.raise_if_unusual(id, spec, item, frame));
        Ok(())
    }

    fn open_groups(&mut self, groups: &Groups, id: NodeId, frame: FrameId) -> Result<Value, Diagnostic> {
        let members = self.sorted_into_groups(groups, frame)?;
        let frames = Value::Frames { first: self.frames.len(), count: members.len() };
        for number in 1..=members.len() {
            self.open(groups.scope, frame, (id, number), number == 1)?;
        }
        let table = self.program.nodes[groups.table].name();
        for (group, (key, rows)) in frames_of(&frames).zip(members) {
            self.frames[group].sample = Some(key);
            self.copy_table(groups.part, &rows, group).map_err(|fault| {
                fault.prefixed(&self.context(groups.part, group).expect("a group has a key")).field(table)
            })?;
        }
        Ok(frames)
    }

    /// Each key with its rows, in the order of the keys, so that the order of the rows does not matter.
    fn sorted_into_groups(
        &mut self,
        groups: &Groups,
        frame: FrameId,
    ) -> Result<Vec<(Value, Vec<FrameId>)>, Diagnostic> {
        let [table, column] = [groups.table, groups.key].map(|id| &self.program.nodes[id]);
        let missing = |message: String| Diagnostic::new(Code::MissingInput, message).field(table.name());
        let Some(rows) = self.node(groups.table, frame)?.map(frames_of) else {
            return Err(missing(format!("`{}` is needed, but not given", table.name())).help("give its rows"));
        };
        let mut keyed = Vec::new();
        for (number, row) in (1..).zip(rows) {
            let key = self.node(groups.key, row)?.cloned().ok_or_else(|| {
                missing(format!("`{}`, row {number}: `{}` is missing", table.name(), column.name()))
                    .help("it tells which rows belong together")
            })?;
            keyed.push((key, row));
        }
        let spec = column.input().expect("a column is an input");
        keyed.sort_by(|(one, _), (other, _)| order(spec, one, other));
        let runs = keyed.chunk_by(|(one, _), (other, _)| one == other);
        Ok(runs.map(|run| (run[0].0.clone(), run.iter().map(|(_, row)| *row).collect())).collect())
    }

    /// Gives a table input these rows of another, whose columns have the same names.
    fn copy_table(&mut self, table: NodeId, rows: &[FrameId], frame: FrameId) -> Result<(), Diagnostic> {
        let program = self.program;
        let spec = program.nodes[table].input().expect("a table is an input");
        check_count(spec, rows.len(), "row")?;
        let copies = self.open_rows(table, spec, rows.len(), frame)?;
        for (copy, &row) in frames_of(&copies).zip(rows) {
            let sources = &program.scopes[self.frames[row].scope].inputs;
            for &column in &program.scopes[self.frames[copy].scope].inputs {
                let source =
                    sources.iter().find(|id| program.nodes[**id].name() == program.nodes[column].name());
                let source = *source.expect("the compiler has found each column");
                match self.slots[self.slot_of(source, row)].clone() {
                    Slot::Full(inner @ Value::Frames { .. }) => {
                        self.copy_table(column, &Vec::from_iter(frames_of(&inner)), copy)?;
                    }
                    cell => self.copy_cell(column, cell, copy)?,
                }
            }
        }
        let slot = self.slot_of(table, frame);
        self.slots[slot] = Slot::Full(copies);
        self.reach(table, None);
        Ok(())
    }

    /// The column may have other ranges than the one that it is copied from, and a default.
    fn copy_cell(&mut self, column: NodeId, cell: Slot, row: FrameId) -> Result<(), Diagnostic> {
        let spec = self.program.nodes[column].input().expect("a column is an input");
        if let Slot::Full(value) = &cell {
            spec.accept(value)?;
        }
        let slot = self.slot_of(column, row);
        self.slots[slot] = match (cell, &spec.default) {
            (Slot::Absent, Some(default)) => Slot::Full(default.clone()),
            (cell, _) => cell,
        };
        Ok(())
    }
}

/// Numbers and days rise, choices go as they are listed, and texts by the alphabet.
fn order(spec: &InputSpec, one: &Value, other: &Value) -> Ordering {
    match (one, other) {
        (Value::Choice(one), Value::Choice(other)) => {
            let position = |word| spec.choices.iter().position(|choice| choice == word);
            (position(one), one).cmp(&(position(other), other))
        }
        (Value::Boolean(one), Value::Boolean(other)) => one.cmp(other),
        _ => one.compare(other).0,
    }
}
