//! Writes down what the evaluator does, while recording is on.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::machine::{FrameId, Machine, Slot, TOP, frames_of};
use super::trace::{self, Erratum, Limit, Member, Rounding, Rounds, Shown, Step, StepKind};
use crate::amend::wording::Wording;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::compile::expr::{Expr, Shortfall};
use crate::compile::program::{Body, Branch, Figure, Formula, Handed, Name, Node, NodeId};
use crate::compile::tables::{Row, Slice};
use crate::compile::types::{Kind, Type};
use crate::read::formula::Comparison;

/// The wordings, and branches of them, that some computations have gone through.
#[derive(Default)]
pub struct Reached(HashSet<(usize, Option<usize>)>);

impl Reached {
    fn key(wording: &Arc<Wording>, branch: Option<usize>) -> (usize, Option<usize>) {
        (Arc::as_ptr(wording).addr(), branch)
    }

    pub fn insert(&mut self, wording: &Arc<Wording>, branch: Option<usize>) {
        self.0.insert(Self::key(wording, branch));
    }

    pub fn contains(&self, wording: &Arc<Wording>, branch: Option<usize>) -> bool {
        self.0.contains(&Self::key(wording, branch))
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }
}

#[derive(Default)]
pub struct Record {
    steps: Vec<(FrameId, Step, Option<trace::Requirement>)>,
    pub inputs: Vec<(NodeId, trace::Input)>,
    pub reached: Reached,
    /// The units that inputs were converted between.
    pub units: BTreeSet<String>,
    /// Each figure with two readings that was used.
    pub errata: Vec<(NodeId, Erratum)>,
}

/// What applying a provision found out, besides its value.
pub enum Working<'p> {
    None,
    Unrounded(Number),
    Branch(&'p Branch),
    Row(&'p Row),
    Limits(Value, Vec<(Comparison, Number)>),
    /// Each band of a scale that the amount reaches, with what is due for it and the part that lies in it.
    Slices(Vec<(&'p Slice, Number, Number)>),
    Rounds(Box<Rounds>),
    Points(Value, Value),
}

fn negated(condition: &str) -> String {
    match (condition.strip_prefix("not ").filter(|rest| !rest.contains(' ')), condition.contains(' ')) {
        (Some(rest), _) => rest.to_owned(),
        (None, true) => format!("not ({condition})"),
        (None, false) => format!("not {condition}"),
    }
}

fn unit_of(ty: &Type) -> Option<String> {
    ty.unit_label().map(str::to_owned)
}

fn erratum(figure: &Figure) -> Option<Erratum> {
    let (corrected, reason) = figure.erratum.as_ref()?;
    Some(Erratum {
        printed: figure.printed.to_string(),
        corrected: corrected.to_string(),
        reason: reason.clone(),
    })
}

impl<'p> Machine<'p> {
    pub fn reach(&mut self, id: NodeId, branch: Option<usize>) {
        if let Some(record) = &mut self.record {
            record.reached.insert(&self.program.nodes[id].wording, branch);
        }
    }

    /// The value of a name, if it has been worked out. Nothing is evaluated for the sake of showing it.
    pub fn peek(&self, expr: &Expr, frame: FrameId) -> Option<Value> {
        let node = |id: &NodeId| {
            if let Slot::Full(value) = self.slot_if_open(*id, frame)? { Some(value) } else { None }
        };
        match expr {
            Expr::Constant(value) => Some(value.clone()),
            Expr::Date => self.circumstances.date.map(Value::Date),
            Expr::Purpose => Some(Value::Choice(self.circumstances.purpose.name().into())),
            Expr::Node(id) if let Some(Slot::Bounded(bounded)) = self.slot_if_open(*id, frame) => {
                Some(bounded.shown())
            }
            Expr::Node(id) => node(id).cloned(),
            Expr::Listed(id, shortfall) => node(id).map(|_| self.falling_short(*id, *shortfall, frame)),
            Expr::Member(id, index) => node(id)?.items().get(*index).cloned(),
            Expr::EachRow(id, inner) => match node(id)? {
                Value::Rows { table, .. } => self.known_list(*table, inner),
                rows => {
                    frames_of(rows).map(|row| self.peek(inner, row)).collect::<Option<_>>().map(Value::List)
                }
            },
            Expr::LastRound(id, inner) => self.peek(inner, frames_of(node(id)?).next()?),
            Expr::Converted(conversion) => conversion.apply(&self.peek(&conversion.value, frame)?).ok(),
            _ => self.of_frame(expr, frame),
        }
    }

    /// A node's slot, unless it belongs to a row or round that this frame is not in.
    fn slot_if_open(&self, id: NodeId, frame: FrameId) -> Option<&Slot> {
        let scope = self.program.nodes[id].scope;
        (self.frames[self.frame_of(scope, frame)].scope == scope)
            .then(|| &self.slots[self.slot_of(id, frame)])
    }

    /// The names of the requirements, in an `all_of` that has been worked out, that came out in this way.
    fn falling_short(&self, id: NodeId, shortfall: Shortfall, frame: FrameId) -> Value {
        let listed = self
            .program
            .listed_in(id, |inner| matches!(self.slot_if_open(inner, frame), Some(Slot::Full(_))));
        let short = listed.into_iter().filter(|id| {
            matches!(
                (shortfall, self.slot_if_open(*id, frame)),
                (Shortfall::NotMet, Some(Slot::Full(Value::Boolean(false))))
                    | (Shortfall::NotJudged, Some(Slot::NotJudged))
            )
        });
        let names: IndexSet<&str> = short.map(|id| self.program.nodes[id].subject_name()).collect();
        Value::List(names.into_iter().map(|name| Value::Choice(name.into())).collect())
    }

    /// Which row, group, round or substitution a node is applied in.
    pub fn context(&self, id: NodeId, frame: FrameId) -> Option<String> {
        let mut parts = self.place_of(frame);
        parts.extend(self.program.nodes[id].context.clone());
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    /// A frame's name, after those of the frames around it. A row is called by its first choice.
    pub fn place_of(&self, mut frame: FrameId) -> Vec<String> {
        let mut parts = Vec::new();
        while let Some((owner, number)) = self.frames[frame].owner {
            let columns = self.program.inputs(self.frames[frame].scope);
            let choice = columns
                .iter()
                .filter(|(_, spec)| {
                    !spec.choices.is_empty() && !spec.parts_cases && self.frames[frame].stands_for.is_none()
                })
                .find_map(|(id, _)| self.peek(&Expr::Node(*id), frame));
            let owner = &self.program.nodes[owner];
            parts.push(match (&owner.body, choice) {
                (Body::Application(application), _) => {
                    let (groups, key) = application
                        .groups
                        .as_ref()
                        .zip(self.frames[frame].sample.as_ref())
                        .expect("only a group has a frame");
                    format!("{} {key}", self.program.nodes[groups.key].name())
                }
                (Body::Input(_), Some(choice)) => format!("{}: {choice}", owner.name()),
                (Body::Input(_), None) => format!("{}: row {number}", owner.name()),
                _ => format!("n = {number}"),
            });
            frame = self.frames[frame].parent;
        }
        parts.reverse();
        parts
    }

    pub fn record_step(&mut self, id: NodeId, frame: FrameId, value: &Value, working: Working<'p>) {
        let node = &self.program.nodes[id];
        self.reach(id, None);
        let mut errata = Vec::new();
        match (&node.body, &working) {
            (_, Working::Branch(branch)) => self.reach(id, Some(branch.index)),
            (_, Working::Row(row)) => errata.extend(row.cells.iter().filter_map(erratum)),
            (Body::Constant(figure), _) => errata.extend(erratum(figure)),
            _ => {}
        }
        // A requirement that fails is shown even in a row whose steps are not.
        let fails = matches!(working, Working::Limits(..)) && *value == Value::Boolean(false);
        let step = (self.frames[frame].shown || fails)
            .then(|| self.step(id, frame, value, working, errata.clone()))
            .flatten();
        let filed_under = if self.frames[frame].shown { frame } else { TOP };
        if let Some(record) = &mut self.record {
            record.errata.extend(errata.into_iter().map(|erratum| (id, erratum)));
            record.steps.extend(step.map(|(step, requirement)| (filed_under, step, requirement)));
        }
    }

    fn step(
        &self,
        id: NodeId,
        frame: FrameId,
        value: &Value,
        working: Working<'p>,
        errata: Vec<Erratum>,
    ) -> Option<(Step, Option<trace::Requirement>)> {
        let node = &self.program.nodes[id];
        let (kind, formulas) = outline(&node.body, &working)?;
        let wording = &node.wording;
        let mut step = Step {
            name: node.name().to_owned(),
            title: wording.title.clone(),
            kind,
            cite: wording.cite.clone(),
            act: wording.version.to_string(),
            standing: wording.standing,
            departs: node.departs,
            context: self.context(id, frame),
            when: None,
            formula: formulas.first().map(|formula| formula.text.clone()).filter(|text| !text.is_empty()),
            with: node.substitutions.iter().cloned().collect(),
            converted: IndexMap::new(),
            values: IndexMap::new(),
            value: node.ty.is_value().then(|| Shown::of(value, node.ty.places)),
            exact: node.ty.is_value().then(|| value.clone()),
            unit: unit_of(&node.ty),
            approximate: value.is_approximate(),
            rounding: None,
            row: None,
            members: members(&node.ty, value),
            rounds: None,
            not_judged: Vec::new(),
            applies: None,
            slices: Vec::new(),
            errata,
            interpretation: wording.interpretation.clone(),
            note: wording.note.clone(),
            points: Vec::new(),
        };
        for Name { text, expr, places } in formulas.iter().flat_map(|formula| &formula.names) {
            if !step.values.contains_key(text)
                && let Some(value) = self.peek(expr, frame)
            {
                step.values.insert(text.clone(), Shown::of(&value, *places));
                if let Expr::Converted(conversion) = expr {
                    step.converted.insert(
                        text.clone(),
                        trace::Conversion {
                            from: conversion.from.name.to_string(),
                            to: conversion.to.name.to_string(),
                        },
                    );
                }
            }
        }
        let requirement = self.detail(&mut step, node, frame, working);
        Some((step, requirement))
    }

    /// Adds what is particular to each kind of step.
    fn detail(
        &self,
        step: &mut Step,
        node: &Node,
        frame: FrameId,
        working: Working<'p>,
    ) -> Option<trace::Requirement> {
        match (&node.body, working) {
            (Body::Round { places, mode, .. }, working) => {
                let from =
                    if let Working::Unrounded(number) = working { Some(number.to_string()) } else { None };
                step.rounding = Some(Rounding { places: *places, mode: mode.name().to_owned(), from });
            }
            (Body::AllOf(requirements), _) => {
                let verdict = |id: &NodeId| {
                    Some((
                        self.program.nodes[*id].name().to_owned(),
                        Shown::of(&self.peek(&Expr::Node(*id), frame)?, None),
                    ))
                };
                step.values = requirements.iter().filter_map(verdict).collect();
                let open = requirements
                    .iter()
                    .filter(|id| matches!(self.slot_if_open(**id, frame), Some(Slot::NotJudged)));
                step.not_judged = open.map(|id| not_judged(&self.program.nodes[*id])).collect();
            }
            (Body::Requirement(spec), Working::Limits(measured, limits)) => {
                return Some(requirement(step, &spec.measure, &measured, &limits));
            }
            (Body::Application(application), _) => {
                let name = |id: NodeId| self.program.nodes[id].name().to_owned();
                step.applies = Some(trace::Application {
                    procedure: application.procedure.clone(),
                    to: application.groups.as_ref().map(|groups| name(groups.table)),
                    by: application.groups.as_ref().map(|groups| name(groups.key)),
                });
                let value = |handed: &Handed| {
                    Some((handed.spec.name().to_owned(), Shown::of(&self.peek(&handed.value, frame)?, None)))
                };
                step.values = application.handed.iter().filter_map(value).collect();
            }
            (Body::Sequence(test), Working::Rounds(rounds)) => {
                step.when = Some(test.until.text.clone());
                step.rounds = Some(*rounds);
            }
            (_, Working::Slices(shares)) => {
                let slice = |(slice, due, part): (&Slice, Number, Number)| trace::Slice {
                    band: slice.label.clone(),
                    part: part.to_string(),
                    rate: slice.rate.to_string(),
                    amount: due.to_string(),
                };
                step.slices = shares.into_iter().map(slice).collect();
            }
            (Body::Regression { of, on }, Working::Points(x, y)) => {
                const DRAWN: usize = 400;
                step.formula = Some(format!("{} on {}", of.text, on.text));
                let points = x.items().iter().zip(y.items()).step_by(x.items().len().div_ceil(DRAWN));
                step.points =
                    points.filter_map(|(x, y)| Some((x.number()?.to_f64(), y.number()?.to_f64()))).collect();
            }
            (Body::Cases(branches), Working::Branch(branch)) => {
                // The last branch is taken because of what the others ask, so it shows those.
                let passed =
                    branches.iter().filter_map(|other| other.when.as_ref()).map(|when| negated(&when.text));
                let otherwise =
                    || Some(passed.collect::<Vec<_>>().join(" and ")).filter(|text| !text.is_empty());
                step.when = branch.when.as_ref().map(|when| when.text.clone()).or_else(otherwise);
                if let Some(cite) = &node.wording.branches()[branch.index].cite {
                    step.cite = cite.to_string();
                }
            }
            (_, Working::Row(row)) => step.row = Some(row.label.clone()),
            _ => {}
        }
        None
    }

    /// Ends the recording. It gives the record, and its steps and requirements without those of the rounds that decided nothing.
    pub fn take_record(&mut self) -> (Record, Vec<Step>, Vec<trace::Requirement>) {
        let mut record = *self.record.take().expect("this machine was recording");
        let steps = std::mem::take(&mut record.steps);
        let is_kept = |mut frame: FrameId| {
            while frame != TOP && self.frames[frame].shown {
                frame = self.frames[frame].parent;
            }
            frame == TOP
        };
        let (steps, requirements): (Vec<_>, Vec<_>) = steps
            .into_iter()
            .filter(|(frame, ..)| is_kept(*frame))
            .map(|(_, step, requirement)| (step, requirement))
            .unzip();
        (record, steps, requirements.into_iter().flatten().collect())
    }
}

/// A step's kind, and its formulas with the main one first. Inputs and checks are not steps.
fn outline<'p>(body: &'p Body, working: &Working<'p>) -> Option<(StepKind, Vec<&'p Formula>)> {
    Some(match (body, working) {
        (Body::Constant(_), _) => (StepKind::Constant, Vec::new()),
        (Body::Formula(formula), _) => (StepKind::Formula, vec![formula]),
        (Body::Round { formula, .. }, _) => (StepKind::Rounding, vec![formula]),
        (Body::Cases(branches), Working::Branch(taken)) => {
            let tried = branches
                .iter()
                .filter(|branch| branch.index <= taken.index)
                .filter_map(|branch| branch.when.as_ref());
            (StepKind::Case, taken.outcome.iter().chain(tried).collect())
        }
        (Body::Table { by, .. }, _) => (StepKind::Table, vec![by]),
        (Body::Requirement(spec), _) => (
            StepKind::Requirement,
            [&spec.subject].into_iter().chain(spec.limits.iter().map(|(_, limit)| limit)).collect(),
        ),
        (Body::Application(_), _) => (StepKind::Application, Vec::new()),
        (Body::AllOf(_), _) => (StepKind::AllOf, Vec::new()),
        (Body::Scale { of, .. }, _) => (StepKind::Scale, vec![of]),
        (Body::Sequence(test), _) => (StepKind::Sequence, vec![&test.of]),
        (Body::Regression { of, on }, _) => (StepKind::Regression, vec![of, on]),
        (Body::Cases(_), _) => unreachable!("`cases` that gave a value took a branch"),
        (Body::Input(_) | Body::Refusal(_) | Body::Notice { .. }, _) => return None,
    })
}

fn not_judged(node: &Node) -> trace::NotJudged {
    let Body::Requirement(requirement) = &node.body else { unreachable!("only a requirement is judged") };
    trace::NotJudged {
        name: node.name().to_owned(),
        title: node.wording.title.clone(),
        cite: node.wording.cite.clone(),
        judged_when: requirement.judged_when.as_ref().expect("any other is always judged").text.clone(),
    }
}

fn members(ty: &Type, value: &Value) -> IndexMap<String, Member> {
    let Kind::Record(members) = &ty.kind else { return IndexMap::new() };
    members
        .iter()
        .zip(value.items())
        .map(|((name, ty), cell)| (name.clone(), Member { value: Shown::of(cell, None), unit: unit_of(ty) }))
        .collect()
}

fn requirement(
    step: &Step,
    measure: &Type,
    measured: &Value,
    limits: &[(Comparison, Number)],
) -> trace::Requirement {
    let margins = limits.iter().filter_map(|(comparison, limit)| {
        // A value that is only bounded has no margin.
        let value = measured.number()?;
        if comparison.is_upper_limit() { limit.sub(value) } else { value.sub(limit) }.ok()
    });
    let margin = margins.min();
    trace::Requirement {
        name: step.name.clone(),
        title: step
            .context
            .as_ref()
            .map_or_else(|| step.title.clone(), |context| format!("{} ({context})", step.title)),
        cite: step.cite.clone(),
        met: step.value == Some(Shown::Boolean(true)),
        value: Shown::of(measured, measure.places),
        unit: unit_of(measure),
        limits: limits
            .iter()
            .map(|(comparison, limit)| Limit {
                relation: comparison.words().to_owned(),
                value: limit.to_string(),
            })
            .collect(),
        margin: margin.as_ref().map(Number::to_string),
        exact: trace::Measurement { value: measured.clone(), limits: limits.to_vec(), margin },
    }
}
