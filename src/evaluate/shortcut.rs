//! A short cut for binding one case after another.
//!
//! Where no input has a condition or an alternative, most of binding is the same in every case, and
//! is done here once. A case takes the short cut only if each of its values is a plain number in the
//! usual range, or may be left out, so that it could raise no notice and no fault. Any other is bound in full.

use super::machine::{Machine, Slot, put};
use super::prepared::{Offer, Quick, Supplier};
use crate::base::band::Bound;
use crate::base::number::Fraction;
use crate::base::value::Value;
use crate::compile::input::InputSpec;
use crate::compile::program::{Body, Program, ROOT};

pub struct Shortcut {
    /// The slots before any case is read.
    start: Vec<Slot>,
    /// Those that are worked out anew for each case.
    pending: Vec<usize>,
    inputs: Vec<Input>,
}

struct Input {
    slot: usize,
    offer: usize,
    /// What its slot holds if it is left out. None if it is needed.
    left_out: Option<Slot>,
    /// None if it is no single number.
    plain: Option<Plain>,
}

/// The numbers that an input takes with no second thought.
struct Plain {
    /// What converts a value in the offer's unit to the input's own.
    factor: Option<Fraction>,
    /// Each bound, and whether it is inclusive.
    low: Option<(Fraction, bool)>,
    high: Option<(Fraction, bool)>,
}

impl Plain {
    fn new(spec: &InputSpec, offer: &Offer) -> Option<Self> {
        let (range, own) = (spec.plain.as_ref()?, spec.unit.as_ref()?);
        let is_in_words = range.low.iter().chain(&range.high).all(|bound| bound.value.fraction().is_some());
        let bound = |bound: &Option<Bound>| {
            bound.as_ref().and_then(|bound| Some((bound.value.fraction()?, bound.inclusive)))
        };
        let factor = match offer.unit.as_ref().filter(|unit| unit.name != own.name) {
            Some(unit) if unit.kind != own.kind || unit.offset != own.offset => return None,
            Some(unit) => Some(unit.factor.div(&own.factor).ok()?.fraction()?),
            None => None,
        };
        is_in_words.then(|| Self { factor, low: bound(&range.low), high: bound(&range.high) })
    }

    #[inline(always)]
    fn take(&self, quick: Quick) -> Option<Fraction> {
        let value = match (quick, self.factor) {
            (Quick::Offered(value), Some(factor)) => value.mul(factor)?,
            (Quick::Offered(value) | Quick::Own(value), _) => value,
            (Quick::Nothing | Quick::Other, _) => return None,
        };
        let is_inside =
            |order: std::cmp::Ordering, inclusive: bool| order.is_gt() || (inclusive && order.is_eq());
        let fits = self.low.is_none_or(|(low, inclusive)| is_inside(value.compare(low), inclusive))
            && self.high.is_none_or(|(high, inclusive)| is_inside(high.compare(value), inclusive));
        fits.then_some(value)
    }
}

impl Shortcut {
    /// `sources` has, by node, the offer that feeds an input.
    pub fn new(program: &Program, sources: &[Option<usize>], offers: &[Offer]) -> Option<Self> {
        let scope = &program.scopes[ROOT];
        if !scope.alternatives.is_empty() {
            return None;
        }
        let mut shortcut =
            Self { start: vec![Slot::Pending; scope.slots], pending: Vec::new(), inputs: Vec::new() };
        for (node, source) in program.nodes.iter().zip(sources).filter(|(node, _)| node.scope == ROOT) {
            shortcut.start[node.slot] = match &node.body {
                Body::Input(_) if node.when.is_some() || node.departs || !node.findings.is_empty() => {
                    return None;
                }
                Body::Input(spec) => {
                    let left_out = spec
                        .default
                        .clone()
                        .map(Slot::Full)
                        .or_else(|| spec.optional.then_some(Slot::Absent));
                    let Some(offer) = *source else {
                        shortcut.start[node.slot] = left_out?;
                        continue;
                    };
                    shortcut.inputs.push(Input {
                        slot: node.slot,
                        offer,
                        left_out,
                        plain: Plain::new(spec, &offers[offer]),
                    });
                    Slot::Absent
                }
                Body::Constant(figure)
                    if node.when.is_none()
                        && !node.is_doubtful
                        && node.undated.is_none()
                        && figure.erratum.is_none() =>
                {
                    Slot::Full(Value::Number(figure.printed.clone()))
                }
                _ => {
                    shortcut.pending.push(node.slot);
                    Slot::Pending
                }
            };
        }
        Some(shortcut)
    }
}

impl Machine<'_> {
    /// Binds a case, if it can take the short cut. A machine must always be given the same one.
    #[inline(always)]
    pub fn bind_quickly(&mut self, shortcut: &Shortcut, supplier: &impl Supplier) -> bool {
        if std::mem::replace(&mut self.is_laid_out, true) {
            shortcut.pending.iter().for_each(|slot| put(&mut self.slots[*slot], Slot::Pending));
        } else {
            self.slots.clone_from(&shortcut.start);
        }
        for input in &shortcut.inputs {
            let (quick, slot) = (supplier.quick(input.offer), &mut self.slots[input.slot]);
            match (input.plain.as_ref().and_then(|plain| plain.take(quick)), slot) {
                (Some(value), Slot::Full(Value::Number(number))) => *number = value.into(),
                (Some(value), slot) => *slot = Slot::Full(Value::Number(value.into())),
                (None, slot) if let (Quick::Nothing, Some(left_out)) = (quick, &input.left_out) => {
                    slot.clone_from(left_out)
                }
                (None, _) => return false,
            }
        }
        true
    }
}
