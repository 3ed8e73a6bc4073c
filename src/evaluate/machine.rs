//! The evaluator's state, and the evaluation of expressions.

use std::time::Instant;

use super::record::Record;
use super::series;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Fraction, Number};
use crate::base::value::Value;
use crate::compile::formula::Operator;
use crate::compile::functions::number_fault;
use crate::compile::program::{Expr, Leaf, NodeId, Operation, Program, ROOT, ScopeId};
use crate::schema::provision::Standing;
use crate::schema::version::Purpose;

/// Which figure to use where the printed one is suspect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    #[default]
    Printed,
    Corrected,
}

impl Reading {
    pub const ALL: [Self; 2] = [Self::Printed, Self::Corrected];

    pub fn name(self) -> &'static str {
        match self {
            Self::Printed => "printed",
            Self::Corrected => "corrected",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Printed { Self::Corrected } else { Self::Printed }
    }
}

/// What a case says besides its inputs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Circumstances {
    pub date: Option<Date>,
    pub purpose: Purpose,
    pub reading: Reading,
    pub deadline: Option<Instant>,
}

impl Circumstances {
    #[inline]
    pub fn check_time(&self) -> Result<(), Diagnostic> {
        match self.deadline {
            Some(deadline) if Instant::now() > deadline => {
                Err(Diagnostic::new(Code::Limit, "this takes longer than the time allowed")
                    .help("run it from the command line"))
            }
            _ => Ok(()),
        }
    }
}

pub type FrameId = usize;

/// The frame of the procedure itself.
pub const TOP: FrameId = 0;

/// One pass through a scope: the procedure, a row, or a round.
pub struct Frame {
    pub scope: ScopeId,
    pub parent: FrameId,
    /// Where its slots begin.
    pub base: usize,
    /// The table or test that it belongs to, and its number there.
    pub owner: Option<(NodeId, usize)>,
    pub sample: Option<Value>,
    /// Whether its steps belong in the trace.
    pub shown: bool,
}

#[derive(Clone)]
pub enum Slot {
    Pending,
    /// An input that is not given, or a provision that does not arise.
    Absent,
    /// An input that was given, but could not be read.
    Unreadable,
    Full(Value),
}

/// An assignment that drops the old value last. A plain one builds the new value on the stack and
/// copies it in wider pieces than it was written in, which stalls the processor in every row of a batch.
#[inline(always)]
pub fn put<T>(place: &mut T, value: T) {
    drop(std::mem::replace(place, value));
}

/// A notice. Its words are only made while recording.
pub struct Raised<'p> {
    pub code: &'p str,
    pub subject: &'p str,
    pub message: String,
    pub repeats: usize,
}

pub struct Machine<'p> {
    pub program: &'p Program,
    pub circumstances: Circumstances,
    pub frames: Vec<Frame>,
    pub slots: Vec<Slot>,
    pub notices: Vec<Raised<'p>>,
    /// The nodes whose figures with two readings were used.
    pub errata: Vec<NodeId>,
    pub unconfirmed: Vec<NodeId>,
    pub record: Option<Box<Record>>,
    /// Whether the slots are laid out for the short cut in `prepared`.
    pub(super) is_prepared: bool,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, circumstances: Circumstances, recording: bool) -> Self {
        let top = Frame { scope: ROOT, parent: TOP, base: 0, owner: None, sample: None, shown: true };
        Self {
            program,
            circumstances,
            frames: vec![top],
            slots: vec![Slot::Pending; program.scopes[ROOT].slots],
            notices: Vec::new(),
            errata: Vec::new(),
            unconfirmed: Vec::new(),
            record: recording.then(Box::default),
            is_prepared: false,
        }
    }

    /// Makes ready for another case, keeping what is allocated.
    pub fn reset(&mut self) {
        self.forget();
        self.slots.fill(Slot::Pending);
        self.is_prepared = false;
    }

    /// Drops all of the last case but the procedure's own slots.
    #[inline]
    pub(super) fn forget(&mut self) {
        if self.frames.len() > 1 {
            self.frames.truncate(1);
            self.slots.truncate(self.program.scopes[ROOT].slots);
        }
        self.notices.clear();
        self.errata.clear();
        self.unconfirmed.clear();
    }

    pub fn open(&mut self, scope: ScopeId, parent: FrameId, owner: (NodeId, usize), shown: bool) -> FrameId {
        let (base, shown) = (self.slots.len(), shown && self.frames[parent].shown);
        self.slots.resize(base + self.program.scopes[scope].slots, Slot::Pending);
        self.frames.push(Frame { scope, parent, base, owner: Some(owner), sample: None, shown });
        self.frames.len() - 1
    }

    /// The frame, at or around this one, of a scope.
    #[inline]
    pub fn frame_of(&self, scope: ScopeId, mut frame: FrameId) -> FrameId {
        while frame != TOP && self.frames[frame].scope != scope {
            frame = self.frames[frame].parent;
        }
        frame
    }

    #[inline]
    pub fn slot_of(&self, id: NodeId, frame: FrameId) -> usize {
        let node = &self.program.nodes[id];
        if node.scope == ROOT {
            node.slot
        } else {
            self.frames[self.frame_of(node.scope, frame)].base + node.slot
        }
    }

    pub fn raise(&mut self, code: &'p str, subject: &'p str, message: impl FnOnce() -> String) {
        match self.notices.iter_mut().find(|raised| raised.code == code && raised.subject == subject) {
            Some(raised) => raised.repeats += 1,
            None => {
                let message = if self.record.is_some() { message() } else { String::new() };
                self.notices.push(Raised { code, subject, message, repeats: 0 });
            }
        }
    }

    /// Raises a notice even if one of the same code and subject is raised already.
    pub fn raise_again(&mut self, code: &'p str, subject: &'p str, message: String) {
        self.notices.push(Raised { code, subject, message, repeats: 0 });
    }

    /// Tries the refusals, works out each result that arises, and tries the notices.
    pub fn conclude(&mut self, results: &mut Vec<Option<Value>>) -> Result<(), Diagnostic> {
        let program = self.program;
        results.resize(program.results.len(), None);
        for &refusal in &program.refusals {
            self.node(refusal, TOP)?;
        }
        for (output, result) in program.results.iter().zip(results) {
            match &output.expr {
                Expr::Node(id) => match self.node(*id, TOP)? {
                    Some(Value::Number(number)) => put(result, Some(Value::Number(number.clone()))),
                    other => *result = other.cloned(),
                },
                other => *result = self.optional(other, TOP)?,
            }
        }
        program.notices.iter().try_for_each(|&notice| self.node(notice, TOP).map(drop))
    }

    /// A node's value, if it has one. It is worked out the first time that it is asked for.
    #[inline]
    pub fn node(&mut self, id: NodeId, frame: FrameId) -> Result<Option<&Value>, Diagnostic> {
        let slot = self.slot_of(id, frame);
        if matches!(self.slots[slot], Slot::Pending) {
            self.fill(id, slot, frame)?;
        }
        Ok(if let Slot::Full(value) = &self.slots[slot] { Some(value) } else { None })
    }

    fn fill(&mut self, id: NodeId, slot: usize, frame: FrameId) -> Result<(), Diagnostic> {
        let node = &self.program.nodes[id];
        let frame = self.frame_of(node.scope, frame);
        self.circumstances.check_time()?;
        self.apply(id, slot, frame).map_err(|fault| self.in_provision(fault, id, frame))?;
        let arises = !matches!(self.slots[slot], Slot::Absent);
        if node.wording.standing == Standing::Unconfirmed && arises && !self.unconfirmed.contains(&id) {
            self.unconfirmed.push(id);
        }
        Ok(())
    }

    /// The value of an expression that may be a name of something that does not arise.
    #[inline]
    pub fn optional(&mut self, expr: &Expr, frame: FrameId) -> Result<Option<Value>, Diagnostic> {
        match expr {
            Expr::Node(id) => Ok(self.node(*id, frame)?.cloned()),
            _ => self.optional_other(expr, frame),
        }
    }

    fn optional_other(&mut self, expr: &Expr, frame: FrameId) -> Result<Option<Value>, Diagnostic> {
        Ok(match expr {
            Expr::Absent => None,
            Expr::Date => self.circumstances.date.map(Value::Date),
            Expr::Member(id, index) => {
                self.node(*id, frame)?.and_then(|cells| cells.items().get(*index).cloned())
            }
            Expr::EachRow(id, inner) | Expr::LastRound(id, inner) => {
                let Some(&Value::Frames { first, count }) = self.node(*id, frame)? else { return Ok(None) };
                if matches!(expr, Expr::LastRound(..)) {
                    return self.optional(inner, first);
                }
                Some(Value::List(
                    (first..first + count).map(|row| self.value(inner, row)).collect::<Result<_, _>>()?,
                ))
            }
            other => Some(self.value(other, frame)?),
        })
    }

    pub fn value(&mut self, expr: &Expr, frame: FrameId) -> Result<Value, Diagnostic> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Absent
            | Expr::Date
            | Expr::Node(_)
            | Expr::Member(..)
            | Expr::EachRow(..)
            | Expr::LastRound(..) => self.optional(expr, frame)?.ok_or_else(|| self.no_value(expr, frame))?,
            Expr::Purpose => Value::Choice(self.circumstances.purpose.name().into()),
            Expr::Counter(_) | Expr::Sample(_) => {
                self.of_frame(expr, frame).ok_or_else(|| self.no_value(expr, frame))?
            }
            Expr::Given(inner) => {
                let unreadable = matches!(**inner, Expr::Node(id) if matches!(self.slots[self.slot_of(id, frame)], Slot::Unreadable));
                Value::Boolean(unreadable || self.optional(inner, frame)?.is_some())
            }
            Expr::If(parts) => {
                let chosen = if self.truth(&parts[0], frame)? { &parts[1] } else { &parts[2] };
                self.value(chosen, frame)?
            }
            Expr::Arithmetic(_) => Value::Number(self.number(expr, frame)?),
            Expr::Logic(operation) => self.logic(operation, frame)?,
            Expr::Itemwise(operation) => {
                let (left, right) =
                    (self.value(&operation.left, frame)?, self.value(&operation.right, frame)?);
                series::itemwise(operation.operator, &left, &right, &self.circumstances)
                    .map_err(|fault| fault.at(operation.place.clone()))?
            }
            Expr::Call(function, arguments, place) => {
                let arguments: Vec<Value> =
                    arguments.iter().map(|argument| self.value(argument, frame)).collect::<Result<_, _>>()?;
                series::call(*function, &arguments, &self.circumstances)
                    .map_err(|fault| fault.at((**place).clone()))?
            }
        })
    }

    /// The number of a row or round, or a round's sample.
    pub fn of_frame(&self, expr: &Expr, frame: FrameId) -> Option<Value> {
        match expr {
            Expr::Counter(scope) => self.frames[self.frame_of(*scope, frame)]
                .owner
                .map(|(_, number)| Value::Number(number.into())),
            Expr::Sample(scope) => self.frames[self.frame_of(*scope, frame)].sample.clone(),
            _ => None,
        }
    }

    /// The same as `value`, for a single number.
    #[inline]
    pub fn number(&mut self, expr: &Expr, frame: FrameId) -> Result<Number, Diagnostic> {
        match (self.fraction(expr, frame), expr) {
            (Some(fraction), _) => Ok(fraction.into()),
            (None, Expr::Arithmetic(operation)) => self.arithmetic(operation, frame),
            (None, _) => self.number_other(expr, frame),
        }
    }

    /// Arithmetic on values that are known already, for as long as it fits in words. It has no
    /// effects, so it can simply be given up. This is where a batch spends its time.
    #[inline(always)]
    fn fraction(&self, expr: &Expr, frame: FrameId) -> Option<Fraction> {
        match expr {
            Expr::Constant(Value::Number(number)) => number.fraction(),
            Expr::Node(id)
                if let Slot::Full(Value::Number(number)) = &self.slots[self.slot_of(*id, frame)] =>
            {
                number.fraction()
            }
            Expr::Arithmetic(operation) => self.fraction_of(operation, frame),
            _ => None,
        }
    }

    #[inline(always)]
    fn operand(&self, leaf: Leaf, expr: &Expr, frame: FrameId) -> Option<Fraction> {
        match leaf {
            Leaf::Literal(fraction) => Some(fraction),
            Leaf::Slot(slot) => {
                if let Slot::Full(Value::Number(number)) = &self.slots[slot] {
                    number.fraction()
                } else {
                    None
                }
            }
            Leaf::Other => self.fraction(expr, frame),
        }
    }

    fn fraction_of(&self, operation: &Operation, frame: FrameId) -> Option<Fraction> {
        let left = self.operand(operation.leaves[0], &operation.left, frame)?;
        let right = self.operand(operation.leaves[1], &operation.right, frame)?;
        match operation.operator {
            Operator::Add => left.add(right),
            Operator::Subtract => left.sub(right),
            Operator::Multiply => left.mul(right),
            Operator::Divide => left.div(right),
            _ => None,
        }
    }

    fn arithmetic(&mut self, operation: &Operation, frame: FrameId) -> Result<Number, Diagnostic> {
        let (left, right) = (self.number(&operation.left, frame)?, self.number(&operation.right, frame)?);
        operation
            .operator
            .compute(&left, &right)
            .map_err(|error| number_fault(error).at(operation.place.clone()))
    }

    fn number_other(&mut self, expr: &Expr, frame: FrameId) -> Result<Number, Diagnostic> {
        if let Expr::Node(id) = expr
            && let Some(Value::Number(number)) = self.node(*id, frame)?
        {
            return Ok(number.clone());
        }
        match self.value(expr, frame)? {
            Value::Number(number) => Ok(number),
            other => Err(Diagnostic::new(Code::TypeClash, format!("{other} is not a number"))),
        }
    }

    pub fn truth(&mut self, expr: &Expr, frame: FrameId) -> Result<bool, Diagnostic> {
        Ok(matches!(self.value(expr, frame)?, Value::Boolean(true)))
    }

    fn logic(&mut self, operation: &Operation, frame: FrameId) -> Result<Value, Diagnostic> {
        let left = self.value(&operation.left, frame)?;
        if let (Operator::And, Value::Boolean(false)) | (Operator::Or, Value::Boolean(true)) =
            (operation.operator, &left)
        {
            return Ok(left);
        }
        let right = self.value(&operation.right, frame)?;
        operation
            .operator
            .apply(&left, &right)
            .map_err(|error| number_fault(error).at(operation.place.clone()))
    }

    #[cold]
    fn no_value(&self, expr: &Expr, frame: FrameId) -> Diagnostic {
        let nodes = expr.named_nodes();
        let is_absent = |id: &&NodeId| !matches!(self.slots[self.slot_of(**id, frame)], Slot::Full(_));
        let Some(node) = nodes.first().filter(is_absent).or(nodes.last()).map(|id| &self.program.nodes[*id])
        else {
            return Diagnostic::new(Code::IncompleteCase, "this turns on the date, and the case has none")
                .help("give `date`")
                .field("date");
        };
        let (name, title) = (node.name(), node.wording.title());
        match node.input() {
            Some(spec) => {
                Diagnostic::new(Code::MissingInput, format!("`{name}` ({title}) is needed, but not given"))
                    .help(format!("give {}", spec.expectation()))
                    .field(name)
            }
            None => Diagnostic::new(
                Code::Arithmetic,
                format!("`{name}` ({title}) does not arise in this case, but is used"),
            )
            .help(format!("the rule that uses it should ask `given({name})` first"))
            .at(node.wording.place.child("when")),
        }
    }
}
