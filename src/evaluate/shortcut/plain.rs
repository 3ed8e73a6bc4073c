//! The values that can raise no notice and no fault.

use crate::base::band::Bound;
use crate::base::number::Fraction;
use crate::compile::input::InputSpec;
use crate::evaluate::prepared::Offer;

/// The numbers that an input takes with no second thought.
pub struct Plain {
    /// What converts a value in the offer's unit to the input's own.
    factor: Option<Fraction>,
    /// Each bound, with the least excess that counts as inside it: one, or zero if it is inclusive.
    low: (Fraction, i128),
    high: (Fraction, i128),
}

impl Plain {
    pub fn new(spec: &InputSpec, offer: &Offer) -> Option<Self> {
        let (range, own) = (spec.plain.as_ref()?, spec.unit.as_ref()?);
        let bound = |bound: &Option<Bound>, furthest: i64| match bound {
            Some(bound) => Some((bound.value.fraction()?, i128::from(!bound.inclusive))),
            None => Some((Fraction::whole(furthest), 0)),
        };
        let factor = match offer.unit.as_ref().filter(|unit| unit.name != own.name) {
            Some(unit) if unit.kind != own.kind || unit.offset != own.offset => return None,
            Some(unit) => Some(unit.factor.div(&own.factor).ok()?.fraction()?),
            None => None,
        };
        Some(Self { factor, low: bound(&range.low, i64::MIN)?, high: bound(&range.high, i64::MAX)? })
    }

    /// A value in the offer's unit.
    #[inline(always)]
    pub fn take_offered(&self, value: Fraction) -> Option<Fraction> {
        match self.factor {
            Some(factor) => self.take(value.mul(factor)?),
            None => self.take(value),
        }
    }

    #[inline(always)]
    pub fn take(&self, value: Fraction) -> Option<Fraction> {
        (value.excess_over(self.low.0) >= self.low.1 && self.high.0.excess_over(value) >= self.high.1)
            .then_some(value)
    }
}
