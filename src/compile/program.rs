//! A compiled procedure: what the evaluator runs.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::expr::Expr;
use super::input::InputSpec;
use super::tables::{Lookup, Slice};
use super::types::Type;
use crate::amend::content::Content;
use crate::amend::wording::Wording;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::names::{Key, id_type};
use crate::base::number::{Number, RoundingMode};
use crate::base::units::Unit;
use crate::read::formula::Comparison;

id_type!(NodeId indexes Node);
id_type!(ScopeId indexes Scope);

/// The scope of the procedure itself.
pub const ROOT: ScopeId = ScopeId(0);

#[derive(Debug, Default)]
pub struct Program {
    /// Each comes after those that it uses.
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub results: Vec<Output>,
    pub checks: Checks,
    /// The refusal of a case with no date, if the procedure itself, an input or what arises turns on one.
    pub undated: Option<Diagnostic>,
    /// The provisions that it asks about, and that are not in force in its period.
    pub out_of_force: Vec<Key>,
    /// None for a formula that stands alone.
    pub procedure: Option<Arc<Wording>>,
    /// The other procedures that it applies.
    pub applied: Vec<Arc<Wording>>,
    pub fuel: Option<String>,
    /// What the built-in rules have otherwise, beside its nodes.
    pub departures: Vec<String>,
    /// Findings that are for the rules' author alone. Those of a node go with the results too.
    pub warnings: Diagnostics,
    /// The most operators that wait for each other while it is evaluated.
    pub depth: usize,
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
    /// In a sequential test, the unit of its values.
    pub sample_unit: Option<Arc<Unit>>,
    /// And the list that they are taken from.
    pub sample_of: Option<Expr>,
}

/// Two ways to supply the same thing.
#[derive(Debug)]
pub struct Alternatives {
    pub usual: Vec<NodeId>,
    pub instead: Vec<NodeId>,
}

/// A result of the procedure.
#[derive(Debug)]
pub struct Output {
    pub name: String,
    pub title: String,
    pub expr: Expr,
    pub ty: Type,
}

#[derive(Debug, Default)]
pub struct Checks {
    pub refusals: Vec<Check>,
    pub notices: Vec<Check>,
}

/// A refusal or a notice to try.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub node: NodeId,
    /// The table on each of whose rows it is tried, or the test at whose last round.
    pub within: Option<NodeId>,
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
    /// What this copy was made for: the provision with the `with`, or the call.
    pub context: Option<String>,
    /// Each name that has another value in it, with the name of that value.
    pub substitutions: Vec<(String, String)>,
    pub uses: Vec<NodeId>,
    /// Its place in the order of the rule files.
    pub rank: usize,
    /// Findings that put its value in doubt.
    pub findings: Diagnostics,
    /// Whether a result that rests on it needs a notice: for those findings, or for its standing.
    pub is_doubtful: bool,
    /// Whether the built-in rules have something else for its version.
    pub departs: bool,
    /// The refusal of a case with no date that needs it, if its wording turns on one.
    pub undated: Option<Diagnostic>,
}

#[derive(Debug)]
pub enum Body {
    Input(Box<InputSpec>),
    Constant(Figure),
    Formula(Formula),
    Round { formula: Formula, places: i32, mode: RoundingMode },
    Cases(Vec<Branch>),
    Table { by: Formula, rows: Lookup },
    Scale { of: Formula, slices: Vec<Slice> },
    Requirement(Box<Requirement>),
    AllOf(Vec<NodeId>),
    Sequence(Sequence),
    Regression { of: Formula, on: Formula },
    Application(Box<Application>),
    Refusal(Message),
    Notice { code: String, message: Message },
}

#[derive(Debug)]
pub struct Requirement {
    pub subject: Formula,
    pub measure: Type,
    pub limits: Vec<(Comparison, Formula)>,
    pub judged_when: Option<Formula>,
}

#[derive(Debug)]
pub struct Application {
    pub procedure: String,
    pub handed: Vec<Handed>,
    pub groups: Option<Groups>,
    pub checks: Checks,
}

/// A value that stands in for an input of an applied procedure.
#[derive(Debug)]
pub struct Handed {
    pub value: Expr,
    pub spec: InputSpec,
}

#[derive(Debug)]
pub struct Groups {
    /// The whole table, and its column that tells the groups apart.
    pub table: NodeId,
    pub key: NodeId,
    /// The scope of a group, and the table there that takes its rows.
    pub scope: ScopeId,
    pub part: NodeId,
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
pub struct Sequence {
    pub of: Formula,
    pub from: usize,
    /// That of its rounds.
    pub scope: ScopeId,
    pub until: Formula,
    /// The columns of the trace's table, each with its heading.
    pub show: Vec<(String, Formula, Type)>,
}

/// Words, each run of them followed by a value or by the end.
#[derive(Debug)]
pub struct Message(pub Vec<(String, Option<Expr>)>);

#[derive(Debug)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
    /// Each name in the text, for the trace to show its value.
    pub names: Vec<Name>,
}

#[derive(Debug)]
pub struct Name {
    pub text: String,
    pub expr: Expr,
    pub places: Option<u32>,
}

impl Node {
    pub fn name(&self) -> &str {
        self.wording.name()
    }

    pub fn input(&self) -> Option<&InputSpec> {
        if let Body::Input(spec) = &self.body { Some(spec) } else { None }
    }

    /// What a requirement is called in a list of those not met: by the name that it measures, or else by its own.
    pub fn subject_name(&self) -> &str {
        let Body::Requirement(requirement) = &self.body else { return self.name() };
        match (&self.wording.content, &requirement.subject.expr, &requirement.subject.names[..]) {
            (Content::Require { listed_as: Some(name), .. }, ..) => name,
            (_, Expr::Node(_) | Expr::Converted(_), [name]) => &name.text,
            _ => self.name(),
        }
    }
}

impl Program {
    /// The requirements that an `all_of` lists, and those of any other that it lists and that `arises`.
    pub fn listed_in(&self, id: NodeId, arises: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let (mut pending, mut seen, mut found) = (vec![id], BTreeSet::new(), Vec::new());
        while let Some(id) = pending.pop() {
            match &self.nodes[id].body {
                _ if !seen.insert(id) => {}
                Body::AllOf(_) if !arises(id) => {}
                Body::AllOf(listed) => pending.extend(listed.iter().rev()),
                // It passes on the verdict of an applied procedure, or of a `with`.
                Body::Formula(formula)
                    if let Some(&inner) = formula.expr.named_nodes().last()
                        && matches!(self.nodes[inner].body, Body::AllOf(_))
                        && self.nodes[inner].scope == self.nodes[id].scope =>
                {
                    pending.extend(arises(id).then_some(inner));
                }
                _ => found.push(id),
            }
        }
        found
    }

    /// A scope's inputs, in the order of the rule files.
    pub fn inputs(&self, scope: ScopeId) -> Vec<(NodeId, &InputSpec)> {
        let mut inputs: Vec<_> =
            self.scopes[scope].inputs.iter().filter_map(|id| Some((*id, self.nodes[*id].input()?))).collect();
        inputs.sort_by_key(|(id, _)| self.nodes[*id].rank);
        inputs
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
        self.procedure.iter().chain(&self.applied).chain(self.nodes.iter().map(|node| &node.wording))
    }

    /// All its warnings, those of its nodes too.
    pub fn findings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().chain(self.nodes.iter().flat_map(|node| &node.findings))
    }
}
