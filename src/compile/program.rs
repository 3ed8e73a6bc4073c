//! A compiled procedure: what the evaluator runs.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::formula::{Comparison, Operator};
use super::functions::Function;
use super::input::InputSpec;
use super::types::Type;
use crate::amend::wording::Wording;
use crate::base::band::Band;
use crate::base::diagnostic::Place;
use crate::base::number::{Fraction, Number, RoundingMode};
use crate::base::value::Value;

pub type NodeId = usize;
pub type ScopeId = usize;

/// The scope of the procedure itself.
pub const ROOT: ScopeId = 0;

#[derive(Debug, Default)]
pub struct Program {
    /// Each comes after those that it uses.
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub results: Vec<Output>,
    pub refusals: Vec<NodeId>,
    pub notices: Vec<NodeId>,
    pub procedure: Option<Arc<Wording>>,
}

/// Nodes whose values are kept together: once for the procedure, or once for each row or round.
#[derive(Debug, Default)]
pub struct Scope {
    pub slots: usize,
    /// In an order in which each input's condition can be decided.
    pub inputs: Vec<NodeId>,
    pub alternatives: Vec<Alternatives>,
    /// Columns that only other fuels use.
    pub other_fuels: Vec<String>,
}

/// Two ways to supply the same thing.
#[derive(Debug)]
pub struct Alternatives {
    pub usual: Vec<NodeId>,
    pub instead: Vec<NodeId>,
}

#[derive(Debug)]
pub struct Output {
    pub name: String,
    pub title: String,
    pub expr: Expr,
    pub ty: Type,
}

/// A provision, in one setting.
#[derive(Debug)]
pub struct Node {
    pub wording: Arc<Wording>,
    pub scope: ScopeId,
    pub slot: usize,
    pub ty: Type,
    pub when: Option<Formula>,
    pub body: Body,
    /// The title of the provision whose `with` made this copy.
    pub context: Option<String>,
    pub uses: Vec<NodeId>,
    /// Its place in the order of the rule files.
    pub rank: usize,
}

#[derive(Debug)]
pub enum Body {
    Input(Box<InputSpec>),
    Constant(Figure),
    Formula(Formula),
    Round { formula: Formula, places: u32, mode: RoundingMode },
    Cases(Vec<Branch>),
    Table { by: Formula, rows: Vec<Row> },
    Requirement { subject: Formula, measure: Type, limits: Vec<(Comparison, Formula)> },
    AllOf(Vec<NodeId>),
    Sequence { of: Formula, from: usize, scope: ScopeId, until: Formula, show: Vec<(String, Formula, Type)> },
    Regression { of: Formula, on: Formula },
    Refusal(Message),
    Notice { code: String, message: Message },
}

/// A printed figure, with its other reading if it has one.
#[derive(Debug)]
pub struct Figure {
    pub printed: Number,
    pub erratum: Option<(Number, String)>,
}

#[derive(Debug)]
pub struct Branch {
    /// Its position in the rule file.
    pub index: usize,
    pub when: Option<Formula>,
    pub outcome: Result<Formula, Message>,
}

#[derive(Debug)]
pub struct Row {
    pub label: String,
    pub key: RowKey,
    pub cells: Vec<Figure>,
}

#[derive(Debug)]
pub enum RowKey {
    Is(Value),
    Within(Band),
}

/// Words, each run of them followed by a value or by the end.
#[derive(Debug)]
pub struct Message(pub Vec<(String, Option<Expr>)>);

#[derive(Debug)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
    /// Each name in the text, for the trace to show its value.
    pub names: Vec<(String, Expr, Option<u32>)>,
}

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
    /// A cell of a table's row, or a figure of a regression line.
    Member(NodeId, usize),
    /// The list of a value over all rows of a table input.
    EachRow(NodeId, Box<Expr>),
    /// A value at the last round of a sequential test.
    LastRound(NodeId, Box<Expr>),
    Given(Box<Expr>),
    If(Box<[Expr; 3]>),
    /// On single numbers.
    Arithmetic(Box<Operation>),
    /// On other single values. `and` and `or` look no further than they need.
    Logic(Box<Operation>),
    /// On each item of a list.
    Itemwise(Box<Operation>),
    Call(Function, Vec<Expr>, Box<Place>),
}

#[derive(Clone, Debug)]
pub struct Operation {
    pub operator: Operator,
    pub left: Expr,
    pub right: Expr,
    pub leaves: [Leaf; 2],
    pub place: Place,
}

/// The shortest way to an operand.
#[derive(Clone, Copy, Debug)]
pub enum Leaf {
    Literal(Fraction),
    /// A slot of the procedure's own scope.
    Slot(usize),
    Other,
}

impl Expr {
    pub fn truth(&self) -> Option<bool> {
        if let Self::Constant(Value::Boolean(truth)) = self { Some(*truth) } else { None }
    }

    /// The nodes that a name stands for.
    pub fn named_nodes(&self) -> Vec<NodeId> {
        match self {
            Self::Node(node) | Self::Member(node, _) => vec![*node],
            Self::EachRow(node, inner) | Self::LastRound(node, inner) => {
                [vec![*node], inner.named_nodes()].concat()
            }
            _ => Vec::new(),
        }
    }
}

impl Node {
    pub fn name(&self) -> &str {
        self.wording.name()
    }

    pub fn input(&self) -> Option<&InputSpec> {
        if let Body::Input(spec) = &self.body { Some(spec) } else { None }
    }
}

impl Program {
    /// A scope's inputs, in the order of the rule files.
    pub fn inputs(&self, scope: ScopeId) -> Vec<(NodeId, &InputSpec)> {
        let mut inputs: Vec<_> =
            self.scopes[scope].inputs.iter().filter_map(|id| Some((*id, self.nodes[*id].input()?))).collect();
        inputs.sort_by_key(|(id, _)| self.nodes[*id].rank);
        inputs
    }

    pub fn leaf(&self, expr: &Expr) -> Leaf {
        match expr {
            Expr::Constant(Value::Number(number)) => number.fraction().map_or(Leaf::Other, Leaf::Literal),
            Expr::Node(id) if self.nodes[*id].scope == ROOT => Leaf::Slot(self.nodes[*id].slot),
            _ => Leaf::Other,
        }
    }

    /// Every node that these can depend on, themselves included.
    pub fn closure(&self, mut pending: Vec<NodeId>) -> BTreeSet<NodeId> {
        let mut found = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(&self.nodes[id].uses);
            }
        }
        found
    }

    /// Its wordings that are provisions in their own right, and not a table's columns.
    pub fn provisions(&self) -> impl Iterator<Item = &Arc<Wording>> {
        self.wordings().filter(|wording| !wording.is_column)
    }

    pub fn wordings(&self) -> impl Iterator<Item = &Arc<Wording>> {
        self.procedure.iter().chain(self.nodes.iter().map(|node| &node.wording))
    }
}
