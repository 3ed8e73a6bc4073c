//! Which cells of a row a value turns on. Rows that are alike in those have the same value.

use std::collections::{BTreeMap, BTreeSet};

use super::expr::Expr;
use super::program::{Body, Formula, Message, NodeId, Program, ScopeId};
use crate::schema::provision::InputType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Only whether the cell is filled.
    Presence,
    Value,
}

#[derive(Default)]
pub struct Reliance {
    pub columns: BTreeMap<NodeId, Need>,
    /// It turns on the row's number, or on something that is not followed here.
    pub is_on_the_row: bool,
    seen: BTreeSet<NodeId>,
}

impl Program {
    /// `scope` is that of a table's rows.
    pub fn reliance(&self, expr: &Expr, scope: ScopeId) -> Reliance {
        let mut reliance = Reliance::default();
        reliance.add(self, expr, scope);
        reliance
    }

    /// Whether each cell of these rows is a single value that can be read without the others, and no group is made of them.
    pub fn is_read_by_column(&self, rows: ScopeId) -> bool {
        let scope = &self.scopes[rows];
        let stands_alone = |id: &NodeId| {
            let node = &self.nodes[*id];
            let is_free = |when: &Formula| {
                let reliance = self.reliance(&when.expr, rows);
                reliance.columns.is_empty() && !reliance.is_on_the_row
            };
            node.input().is_some_and(|spec| !matches!(spec.kind, InputType::List | InputType::Table))
                && node.when.as_ref().is_none_or(is_free)
        };
        let groups_them = |body: &Body| matches!(body, Body::Application(application) if application.groups.as_ref().is_some_and(|groups| self.nodes[groups.key].scope == rows));
        scope.alternatives.is_empty()
            && scope.inputs.iter().all(stands_alone)
            && !self.nodes.iter().any(|node| groups_them(&node.body))
    }
}

impl Reliance {
    fn add(&mut self, program: &Program, expr: &Expr, scope: ScopeId) {
        let is_column =
            |id: &NodeId| program.nodes[*id].scope == scope && program.nodes[*id].input().is_some();
        match expr {
            Expr::Given(inner)
                if let Expr::Node(id) = **inner
                    && is_column(&id) =>
            {
                self.columns.entry(id).or_insert(Need::Presence);
            }
            Expr::Node(id) | Expr::Member(id, _) | Expr::Listed(id, _) => self.add_node(program, *id, scope),
            // What lies inside the rows or rounds of an outer node cannot see this row.
            Expr::EachRow(id, _) => self.is_on_the_row |= program.nodes[*id].scope == scope,
            Expr::LastRound(id, inner) => {
                self.is_on_the_row |= program.nodes[*id].scope == scope;
                self.add(program, inner, scope);
            }
            Expr::Counter(own) => self.is_on_the_row |= *own == scope,
            Expr::Converted(conversion) => self.add(program, &conversion.value, scope),
            Expr::Given(inner) | Expr::Known(inner) => self.add(program, inner, scope),
            Expr::If(parts, _) => parts.iter().for_each(|part| self.add(program, part, scope)),
            Expr::Call(_, arguments, _) => {
                arguments.iter().for_each(|argument| self.add(program, argument, scope))
            }
            Expr::Arithmetic(operation) | Expr::Logic(operation) | Expr::Itemwise(operation) => {
                self.add(program, &operation.left, scope);
                self.add(program, &operation.right, scope);
            }
            Expr::Constant(_)
            | Expr::Absent
            | Expr::Date
            | Expr::Purpose
            | Expr::Sample(_)
            | Expr::Key(_) => {}
        }
    }

    fn add_node(&mut self, program: &Program, id: NodeId, scope: ScopeId) {
        let node = &program.nodes[id];
        if node.scope != scope || !self.seen.insert(id) {
            return;
        }
        let mut formulas: Vec<&Formula> = node.when.iter().collect();
        let mut messages: Vec<&Message> = Vec::new();
        match &node.body {
            Body::Input(_) => _ = self.columns.insert(id, Need::Value),
            Body::Constant(_) => {}
            Body::Formula(formula)
            | Body::Round { formula, .. }
            | Body::Table { by: formula, .. }
            | Body::Scale { of: formula, .. } => formulas.push(formula),
            Body::Cases(branches) => {
                formulas.extend(branches.iter().flat_map(|branch| branch.when.iter().chain(&branch.outcome)));
                messages.extend(branches.iter().filter_map(|branch| branch.outcome.as_ref().err()));
            }
            Body::Requirement(requirement) => {
                formulas.extend([&requirement.subject].into_iter().chain(&requirement.judged_when));
                formulas.extend(requirement.limits.iter().map(|(_, limit)| limit));
            }
            Body::AllOf(listed) => listed.iter().for_each(|id| self.add_node(program, *id, scope)),
            Body::Refusal(message) | Body::Notice { message, .. } => messages.push(message),
            Body::Sequence(_) | Body::Regression { .. } | Body::Application(_) => self.is_on_the_row = true,
        }
        let values =
            messages.into_iter().flat_map(|message| &message.0).filter_map(|(_, value)| value.as_ref());
        formulas
            .into_iter()
            .map(|formula| &formula.expr)
            .chain(values)
            .for_each(|expr| self.add(program, expr, scope));
    }
}
