//! The working of every row and group, as a table. The steps of a trace spell out only the first few.

use indexmap::IndexMap;

use super::machine::{FrameId, Machine};
use super::trace::{Shown, Working, WorkingColumn, WorkingRow};
use crate::compile::expr::Expr;
use crate::compile::program::{Body, NodeId, ScopeId};
use crate::compile::types::{Kind, Type};

/// A step's value, or one cell of the row that a table's step has chosen.
struct Column<'p> {
    node: NodeId,
    member: Option<(usize, &'p str)>,
    ty: &'p Type,
}

impl Machine<'_> {
    pub fn workings(&self) -> Vec<Working> {
        let mut by_scope: IndexMap<ScopeId, (NodeId, Vec<FrameId>)> = IndexMap::new();
        for (index, frame) in self.frames.iter().enumerate() {
            // A sequential test has a table of its own, and a long table's rows are not written out.
            if let Some((owner, _)) = frame.owner
                && frame.stands_for.is_none()
                && !matches!(self.program.nodes[owner].body, Body::Sequence(_))
            {
                by_scope.entry(frame.scope).or_insert((owner, Vec::new())).1.push(FrameId(index));
            }
        }
        // What is worked out for rows goes into their groups, so it comes first.
        by_scope.sort_by_key(|_, (owner, _)| self.program.nodes[*owner].input().is_none());
        by_scope
            .into_iter()
            .filter_map(|(scope, (owner, frames))| self.working(scope, owner, &frames))
            .collect()
    }

    /// None if nothing is worked out in these frames.
    fn working(&self, scope: ScopeId, owner: NodeId, frames: &[FrameId]) -> Option<Working> {
        let mut columns = self.columns(scope);
        columns.retain(|column| frames.iter().any(|frame| self.peek(&column.expr(), *frame).is_some()));
        if columns.iter().all(|column| self.program.nodes[column.node].input().is_some()) {
            return None;
        }
        let cell = |column: &Column<'_>, frame: FrameId| match self.peek(&column.expr(), frame) {
            Some(value) => Shown::of(&value, column.ty.places),
            None => Shown::Text(String::new()),
        };
        let row = |&frame: &FrameId| WorkingRow {
            row: self.place_of(frame).join("; "),
            values: columns.iter().map(|column| cell(column, frame)).collect(),
        };
        let owner = &self.program.nodes[owner];
        Some(Working {
            name: owner.name().to_owned(),
            title: owner.wording.title.clone(),
            rows: frames.iter().map(row).collect(),
            columns: columns.iter().map(|column| self.heading(column)).collect(),
        })
    }

    /// The inputs of a scope, and then its steps, each after those that it uses.
    fn columns(&self, scope: ScopeId) -> Vec<Column<'_>> {
        let nodes = &self.program.nodes;
        let inputs = self.program.inputs(scope).into_iter().map(|(id, _)| id);
        let steps = (0..nodes.len())
            .map(NodeId)
            .filter(|id| nodes[*id].scope == scope && nodes[*id].input().is_none());
        let mut columns = Vec::new();
        for node in inputs.chain(steps) {
            match &nodes[node].ty {
                Type { kind: Kind::Record(members), .. } => {
                    columns.extend(members.iter().enumerate().map(|(index, (name, ty))| Column {
                        node,
                        member: Some((index, name)),
                        ty,
                    }))
                }
                ty if ty.is_value() => columns.push(Column { node, member: None, ty }),
                _ => {}
            }
        }
        columns
    }

    fn heading(&self, column: &Column<'_>) -> WorkingColumn {
        let node = &self.program.nodes[column.node];
        WorkingColumn {
            name: column
                .member
                .map_or_else(|| node.name().to_owned(), |(_, member)| format!("{}.{member}", node.name())),
            title: node.wording.title.clone(),
            cite: node.wording.citation(),
            context: node.context.clone(),
            unit: column.ty.unit_label().map(str::to_owned),
            input: node.input().is_some(),
            is_number: column.ty.is(&Kind::Number) && !column.ty.list,
        }
    }
}

impl Column<'_> {
    fn expr(&self) -> Expr {
        self.member.map_or(Expr::Node(self.node), |(index, _)| Expr::Member(self.node, index))
    }
}
