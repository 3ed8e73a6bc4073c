//! The evaluator's state. A node is worked out when it is first asked for, and kept in a slot of its frame.

use std::sync::Arc;

use super::bounds::Bounded;
use super::circumstances::Circumstances;
use super::long::HeldTable;
use super::meter::Meter;
use super::notices::Notice;
use super::record::Record;
use crate::base::diagnostic::Diagnostic;
use crate::base::names::id_type;
use crate::base::stack;
use crate::base::value::Value;
use crate::compile::expr::Expr;
use crate::compile::program::{Check, NodeId, Program, ROOT, ScopeId};

id_type!(FrameId indexes Frame);

/// A program up to this depth fits any thread's stack.
const SHALLOW: usize = 40;

/// The frame of the procedure itself.
pub const TOP: FrameId = FrameId(0);

/// One pass through a scope: the procedure, a row, a group, or a round.
pub struct Frame {
    pub scope: ScopeId,
    pub parent: FrameId,
    /// Where its slots begin.
    pub base: usize,
    /// The table or test that it belongs to, and its number there.
    pub owner: Option<(NodeId, usize)>,
    /// A round's values, or a group's key.
    pub sample: Option<Value>,
    /// Whether its steps belong in the trace.
    pub shown: bool,
    /// In a long table: the number of rows that are like the one that it holds.
    pub stands_for: Option<usize>,
}

#[derive(Clone)]
pub enum Slot {
    Pending,
    /// An input that is not given, or a provision that does not arise.
    Absent,
    /// An input that was given, but could not be read.
    Unreadable,
    /// An input that is known only to lie on one side of a figure.
    Bounded(Arc<Bounded>),
    /// A requirement that binds, but that the case gives no means to judge.
    NotJudged,
    Full(Value),
}

/// An assignment that drops the old value last. A plain one builds the new value on the stack and
/// copies it in wider pieces than it was written in, which stalls the processor in every row of a batch.
#[inline(always)]
pub fn put<T>(place: &mut T, value: T) {
    drop(std::mem::replace(place, value));
}

/// The frames of a table's rows, or the one of a test's last round.
pub fn frames_of(value: &Value) -> impl Iterator<Item = FrameId> + use<> {
    let Value::Frames { first, count } = *value else { unreachable!("only a table or a test has frames") };
    (first..first + count).map(FrameId)
}

pub struct Machine<'p> {
    pub program: &'p Program,
    pub circumstances: Circumstances,
    pub frames: Vec<Frame>,
    pub slots: Vec<Slot>,
    pub tables: Vec<HeldTable>,
    pub meter: Meter,
    pub notices: Vec<Notice<'p>>,
    /// Whether a figure with two readings was used.
    pub has_used_errata: bool,
    pub unconfirmed: Vec<NodeId>,
    pub record: Option<Box<Record>>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, circumstances: Circumstances) -> Self {
        let top = Frame {
            scope: ROOT,
            parent: TOP,
            base: 0,
            owner: None,
            sample: None,
            shown: true,
            stands_for: None,
        };
        Self {
            program,
            circumstances,
            frames: vec![top],
            slots: vec![Slot::Pending; program.scopes[ROOT].slots],
            tables: Vec::new(),
            meter: Meter::new(circumstances.deadline),
            notices: Vec::new(),
            has_used_errata: false,
            unconfirmed: Vec::new(),
            record: None,
        }
    }

    pub fn recording(self) -> Self {
        Self { record: Some(Box::default()), ..self }
    }

    /// Makes ready for another case, keeping what is allocated. The procedure's own slots are left to whatever binds it.
    #[inline]
    pub fn begin(&mut self, circumstances: Circumstances) {
        if self.frames.len() > 1 {
            self.frames.truncate(1);
            self.tables.clear();
            self.slots.truncate(self.program.scopes[ROOT].slots);
        }
        self.circumstances = circumstances;
        self.meter = Meter::new(circumstances.deadline);
        self.notices.clear();
        self.has_used_errata = false;
        self.unconfirmed.clear();
    }

    pub fn clear_slots(&mut self) {
        self.slots.fill(Slot::Pending);
    }

    pub fn open(
        &mut self,
        scope: ScopeId,
        parent: FrameId,
        owner: (NodeId, usize),
        shown: bool,
    ) -> Result<FrameId, Diagnostic> {
        let (base, slots) = (self.slots.len(), self.program.scopes[scope].slots);
        self.meter.keep(size_of::<Frame>() + slots * size_of::<Slot>())?;
        self.slots.resize(base + slots, Slot::Pending);
        let shown = shown && self.frames[parent].shown;
        self.frames.push(Frame {
            scope,
            parent,
            base,
            owner: Some(owner),
            sample: None,
            shown,
            stands_for: None,
        });
        Ok(FrameId(self.frames.len() - 1))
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

    /// Does some evaluating, on a stack that is large enough for this program.
    #[inline(always)]
    pub fn with_room<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.program.depth <= SHALLOW { work(self) } else { stack::with_room(|| work(self)) }
    }

    /// Tries the refusals, works out each result that arises, and tries the notices.
    #[inline]
    pub fn conclude(&mut self, results: &mut Vec<Option<Value>>) -> Result<(), Diagnostic> {
        if self.program.depth <= SHALLOW { self.work_out(results) } else { self.work_out_deep(results) }
    }

    #[cold]
    fn work_out_deep(&mut self, results: &mut Vec<Option<Value>>) -> Result<(), Diagnostic> {
        self.with_room(|machine| machine.work_out(results))
    }

    #[inline(always)]
    fn work_out(&mut self, results: &mut Vec<Option<Value>>) -> Result<(), Diagnostic> {
        let program = self.program;
        self.refuse_undated(program.undated.as_ref())?;
        if results.len() != program.results.len() {
            results.resize(program.results.len(), None);
        }
        program.checks.refusals.iter().try_for_each(|refusal| self.try_check(*refusal, TOP))?;
        for (output, result) in program.results.iter().zip(results) {
            match &output.expr {
                Expr::Node(id) => match self.node(*id, TOP)? {
                    Some(Value::Number(number)) => put(result, Some(Value::Number(number.clone()))),
                    other => *result = other.cloned(),
                },
                other => *result = self.optional(other, TOP)?,
            }
        }
        program.checks.notices.iter().try_for_each(|notice| self.try_check(*notice, TOP))?;
        // What is left belongs to no provision, as in a formula that stands alone.
        if self.meter.is_unsettled {
            self.raise_unsettled(None);
        }
        Ok(())
    }

    pub fn try_check(&mut self, Check { node, within }: Check, frame: FrameId) -> Result<(), Diagnostic> {
        let Some(owner) = within else { return self.node(node, frame).map(drop) };
        let try_row = |machine: &mut Self, row: FrameId| machine.node(node, row).map(drop);
        match self.node(owner, frame)?.cloned() {
            Some(Value::Rows { table, .. }) => {
                self.for_each_class(table, &Expr::Node(node), try_row).map(drop)
            }
            Some(rows) => frames_of(&rows).try_for_each(|row| try_row(self, row)),
            None => Ok(()),
        }
    }

    /// A node's value, if it has one. It is worked out the first time that it is asked for.
    #[inline(always)]
    pub fn node(&mut self, id: NodeId, frame: FrameId) -> Result<Option<&Value>, Diagnostic> {
        let slot = self.slot_of(id, frame);
        if matches!(self.slots[slot], Slot::Pending) {
            self.fill(id, slot, frame)?;
        }
        match &self.slots[slot] {
            Slot::Full(value) => Ok(Some(value)),
            Slot::Bounded(bounded) => Err(self.too_vague(id, bounded, "but is calculated with", frame)),
            Slot::Pending | Slot::Absent | Slot::Unreadable | Slot::NotJudged => Ok(None),
        }
    }

    #[inline(never)]
    fn fill(&mut self, id: NodeId, slot: usize, frame: FrameId) -> Result<(), Diagnostic> {
        let node = &self.program.nodes[id];
        let frame = self.frame_of(node.scope, frame);
        self.meter.deadline.check()?;
        self.refuse_undated(node.undated.as_ref())?;
        let was_unsettled = std::mem::take(&mut self.meter.is_unsettled);
        self.apply(id, slot, frame).map_err(|fault| self.in_provision(fault, id, frame))?;
        if std::mem::replace(&mut self.meter.is_unsettled, was_unsettled) {
            self.raise_unsettled(Some(id));
        }
        if node.is_doubtful {
            self.heed_doubts(id, slot);
        }
        Ok(())
    }

    #[inline(always)]
    fn refuse_undated(&self, refusal: Option<&Diagnostic>) -> Result<(), Diagnostic> {
        match refusal {
            Some(refusal) if self.circumstances.date.is_none() => Err(refusal.clone()),
            _ => Ok(()),
        }
    }

    /// A finding may lie in a provision's condition, and so counts even if that does not hold.
    pub fn heed_doubts(&mut self, id: NodeId, slot: usize) {
        let node = &self.program.nodes[id];
        if !matches!(self.slots[slot], Slot::Absent | Slot::NotJudged)
            || node.departs
            || !node.findings.is_empty()
        {
            self.raise_doubts(id);
        }
    }
}
