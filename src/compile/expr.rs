//! A compiled formula.

use std::sync::Arc;

use super::functions::Function;
use super::program::{NodeId, Program, ROOT, ScopeId};
use crate::base::diagnostic::Place;
use crate::base::number::Fraction;
use crate::base::units::Unit;
use crate::base::value::Value;
use crate::read::formula::Operator;

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Value),
    /// What does not arise for this fuel.
    Absent,
    Node(NodeId),
    Date,
    Purpose,
    /// The number of the row or round.
    Counter(ScopeId),
    /// The values that a round of a sequential test has.
    Sample(ScopeId),
    /// What the rows of a group have in common.
    Key(ScopeId),
    /// The names of the requirements in an `all_of` that came out in this way.
    Listed(NodeId, Shortfall),
    /// A cell of a table's row, or a figure of a regression line.
    Member(NodeId, usize),
    /// The list of a value over all rows of a table input, or all its groups.
    EachRow(NodeId, Box<Expr>),
    /// A value at the last round of a sequential test, or in a procedure that is applied once.
    LastRound(NodeId, Box<Expr>),
    /// A name's value, in the unit that it had when the formula was worded.
    Converted(Box<Conversion>),
    Given(Box<Expr>),
    /// The same, but false for an input that is only bounded.
    Known(Box<Expr>),
    If(Box<[Expr; 3]>, Box<Place>),
    /// On single numbers.
    Arithmetic(Box<Operation>),
    /// On other single values. `and` and `or` look no further than they need.
    Logic(Box<Operation>),
    /// On each item of a list.
    Itemwise(Box<Operation>),
    Call(Function, Vec<Expr>, Box<Place>),
}

#[derive(Clone, Copy, Debug)]
pub enum Shortfall {
    NotMet,
    NotJudged,
}

#[derive(Clone, Debug)]
pub struct Conversion {
    pub value: Expr,
    pub from: Arc<Unit>,
    pub to: Arc<Unit>,
}

#[derive(Clone, Debug)]
pub struct Operation {
    pub operator: Operator,
    pub left: Expr,
    pub right: Expr,
    /// The same arithmetic as a straight run, for as long as it fits in words. It is empty if it
    /// cannot be one, or is part of a longer run.
    pub run: Vec<Instruction>,
    pub place: Place,
}

/// How many values a run can set aside.
pub const RUN_DEPTH: usize = 6;

/// A step of a run, which works on one value.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Sets the value aside, and goes on with this one.
    Begin(Leaf),
    Add(Leaf),
    Subtract(Leaf),
    Multiply(Leaf),
    Divide(Leaf),
    /// The commonest step of all, as in `0.273 * co2`: it sets the value aside, and goes on with this product.
    BeginWithProduct(Fraction, Leaf),
    /// Takes the value that was last set aside as the left operand.
    Join(Operator),
}

#[derive(Clone, Copy, Debug)]
pub enum Leaf {
    Literal(Fraction),
    /// A node of the procedure's own scope, with its slot.
    Outer(NodeId, usize),
    Inner(NodeId),
}

impl Expr {
    pub fn truth(&self) -> Option<bool> {
        if let Self::Constant(Value::Boolean(truth)) = self { Some(*truth) } else { None }
    }

    /// Whether it is a name such as `table.column`.
    pub fn is_over_rows(&self) -> bool {
        match self {
            Self::Converted(conversion) => conversion.value.is_over_rows(),
            other => matches!(other, Self::EachRow(..)),
        }
    }

    /// The nodes that a name stands for.
    pub fn named_nodes(&self) -> Vec<NodeId> {
        match self {
            Self::Node(node) | Self::Member(node, _) | Self::Listed(node, _) => vec![*node],
            Self::EachRow(node, inner) | Self::LastRound(node, inner) => {
                [vec![*node], inner.named_nodes()].concat()
            }
            Self::Converted(conversion) => conversion.value.named_nodes(),
            _ => Vec::new(),
        }
    }

    /// The run that gives its value, or an empty one.
    fn run(&self, program: &Program) -> Vec<Instruction> {
        let leaf = match self {
            Self::Arithmetic(operation) => return operation.run.clone(),
            Self::Constant(Value::Number(number)) => number.fraction().map(Leaf::Literal),
            Self::Node(id) if program.nodes[*id].scope == ROOT => {
                Some(Leaf::Outer(*id, program.nodes[*id].slot))
            }
            Self::Node(id) => Some(Leaf::Inner(*id)),
            _ => None,
        };
        Vec::from_iter(leaf.map(Instruction::Begin))
    }
}

impl Operation {
    /// Joins the runs of its operands into one of its own, if it can.
    pub fn straightened(mut self, program: &Program) -> Self {
        let (left, right) = (self.left.run(program), self.right.run(program));
        let run = match right[..] {
            _ if left.is_empty() || self.operator == Operator::Power => return self,
            [] => return self,
            [Instruction::Begin(leaf)] => match (&left[..], self.operator) {
                (&[Instruction::Begin(Leaf::Literal(factor))], Operator::Multiply) => {
                    vec![Instruction::BeginWithProduct(factor, leaf)]
                }
                (_, Operator::Add) => [left, vec![Instruction::Add(leaf)]].concat(),
                (_, Operator::Subtract) => [left, vec![Instruction::Subtract(leaf)]].concat(),
                (_, Operator::Multiply) => [left, vec![Instruction::Multiply(leaf)]].concat(),
                (_, Operator::Divide) => [left, vec![Instruction::Divide(leaf)]].concat(),
                (_, Operator::Power | Operator::Compare(_) | Operator::And | Operator::Or) => return self,
            },
            _ => [left, right, vec![Instruction::Join(self.operator)]].concat(),
        };
        let mut depths = run.iter().scan(0, |depth, instruction| {
            *depth = *depth
                + usize::from(matches!(
                    instruction,
                    Instruction::Begin(_) | Instruction::BeginWithProduct(..)
                ))
                - usize::from(matches!(instruction, Instruction::Join(_)));
            Some(*depth)
        });
        if depths.all(|depth| depth <= RUN_DEPTH) {
            for operand in [&mut self.left, &mut self.right] {
                if let Expr::Arithmetic(inner) = operand {
                    inner.run = Vec::new();
                }
            }
            self.run = run;
        }
        self
    }
}
