//! Inputs that are known only to lie on one side of a figure, such as `<1` below a limit of detection.
//!
//! Such a value is no number. It can settle a comparison with a limit, and nothing else.

use std::sync::Arc;

use super::machine::{FrameId, Machine, Slot};
use super::trace::Origin;
use crate::base::band::{Band, Bound};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::base::words::{quoted, series, with_unit};
use crate::compile::expr::Expr;
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::NodeId;
use crate::read::formula::Comparison;

pub struct Bounded {
    /// In the input's own unit, such as `<1`.
    pub text: String,
    /// The values that it may have.
    range: Band,
}

/// The values that stand in this relation to a figure.
fn band(comparison: Comparison, figure: &Number) -> Band {
    let bound = |inclusive: bool| Some(Bound { value: figure.clone(), inclusive });
    match comparison {
        Comparison::Below => Band { low: None, high: bound(false) },
        Comparison::AtMost => Band { low: None, high: bound(true) },
        Comparison::Above => Band { low: bound(false), high: None },
        Comparison::AtLeast => Band { low: bound(true), high: None },
        Comparison::Equal | Comparison::Unequal => unreachable!("a limit is an upper or a lower one"),
    }
}

impl Bounded {
    /// As a trace shows it.
    pub fn shown(&self) -> Value {
        Value::Choice(self.text.as_str().into())
    }

    /// Whether all its values meet the limits, or none does. None if some do.
    fn meets(&self, limits: &[(Comparison, Number)]) -> Option<bool> {
        let reaches =
            |comparison: Comparison, limit: &Number| self.range.overlap(&band(comparison, limit)).is_some();
        if limits.iter().any(|(comparison, limit)| !reaches(*comparison, limit)) {
            return Some(false);
        }
        limits.iter().all(|(comparison, limit)| !reaches(comparison.negated(), limit)).then_some(true)
    }
}

impl<'p> Machine<'p> {
    /// `typed` is the whole text, and `figure` what follows its sign.
    #[cold]
    pub fn take_bounded(
        &mut self,
        id: NodeId,
        spec: &InputSpec,
        (typed, side, figure): (&str, Comparison, &str),
        style: &Style,
        frame: FrameId,
    ) -> Result<Bounded, Diagnostic> {
        let read = spec.read(figure, style)?;
        let figure = read.value.number().expect("an input with a unit is a number");
        let range =
            band(side, figure).overlap(&spec.possible.clone().unwrap_or_default()).ok_or_else(|| {
                let message = format!("`{}` is {}, which is out of range", spec.name(), quoted(typed));
                Diagnostic::new(Code::OutOfRange, message).help(format!("give {}", spec.expectation()))
            })?;
        let bounded = Bounded { text: format!("{}{figure}", side.sign()), range };
        let origin = self.note_conversion(spec, &read);
        self.note_input(id, frame, origin.unwrap_or(Origin::Given), Some(&[typed]), &bounded.shown());
        Ok(bounded)
    }

    /// The input that an expression names, if it is only bounded.
    #[inline]
    pub fn bounded(&self, expr: &Expr, frame: FrameId) -> Option<(NodeId, Arc<Bounded>)> {
        let &Expr::Node(id) = expr else { return None };
        if let Slot::Bounded(bounded) = &self.slots[self.slot_of(id, frame)] {
            Some((id, Arc::clone(bounded)))
        } else {
            None
        }
    }

    /// Whether such an input meets a requirement's limits.
    pub fn judge_bounded(
        &self,
        (input, bounded): (NodeId, &Bounded),
        limits: &[(Comparison, Number)],
        frame: FrameId,
    ) -> Result<bool, Diagnostic> {
        bounded.meets(limits).ok_or_else(|| {
            let unit = self.program.nodes[input].ty.unit_label();
            let limits = limits
                .iter()
                .map(|(comparison, limit)| format!("{} {}", comparison.words(), with_unit(limit, unit)));
            self.too_vague(
                input,
                bounded,
                &format!("which does not settle whether it is {}", series(limits, "and")),
                frame,
            )
        })
    }

    #[cold]
    pub fn too_vague(&self, input: NodeId, bounded: &Bounded, why: &str, frame: FrameId) -> Diagnostic {
        let node = &self.program.nodes[input];
        let message =
            format!("`{}` is {}, {why}", node.name(), with_unit(&bounded.text, node.ty.unit_label()));
        let fault = Diagnostic::new(Code::BadInput, message)
            .help("give its value, or a closer bound")
            .field(node.name());
        match self.context(input, self.frame_of(node.scope, frame)) {
            Some(row) => fault.prefixed(&row),
            None => fault,
        }
    }
}
