//! The values that can raise no notice and no fault.

use crate::base::band::Bound;
use crate::base::number::Fraction;
use crate::compile::input::InputSpec;
use crate::evaluate::prepared::{Offer, Quick};

/// The numbers that an input takes with no second thought.
pub struct Plain {
    /// What converts a value in the offer's unit to the input's own.
    factor: Option<Fraction>,
    /// Each bound, and whether it is inclusive.
    low: Option<(Fraction, bool)>,
    high: Option<(Fraction, bool)>,
}

impl Plain {
    pub fn new(spec: &InputSpec, offer: &Offer) -> Option<Self> {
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
    pub fn take(&self, quick: Quick) -> Option<Fraction> {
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
