//! How far an approximate number may be from the true one.

use dashu::base::{Abs, BitTest, UnsignedAbs};
use dashu::float::FBig;
use dashu::float::round::mode::Up;
use dashu::rational::RBig;

/// A bound of a few digits, which every operation rounds upwards.
#[derive(Clone, Debug)]
pub struct Radius(FBig<Up, 2>);

impl Radius {
    pub const ZERO: Self = Self(FBig::ZERO);

    /// The size of a number.
    pub fn of(ratio: &RBig) -> Self {
        const BITS: usize = 40;
        if ratio.is_zero() { Self::ZERO } else { Self(ratio.clone().abs().to_float(BITS).value()) }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    pub fn root(&self) -> Self {
        if self.bits().is_none() { Self::ZERO } else { Self(self.0.sqrt()) }
    }

    pub fn ratio(&self) -> RBig {
        RBig::try_from(self.0.clone()).expect("a radius is finite")
    }

    /// It is below two to this power. None if it is zero.
    pub fn bits(&self) -> Option<i64> {
        let (significand, exponent) = (self.0.repr().significand(), self.0.repr().exponent());
        (!significand.is_zero()).then(|| exponent as i64 + significand.unsigned_abs().bit_len() as i64)
    }

    /// The last decimal place in which it is at most half a unit. It is negative for the tens, and so on.
    pub fn sure_places(&self) -> i64 {
        self.bits().map_or(i64::MAX, |bits| (-(bits + 1) as f64 * std::f64::consts::LOG10_2).floor() as i64)
    }
}
