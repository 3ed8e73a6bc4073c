//! How far an approximate number may be from the true one.

use dashu::base::{Abs, BitTest, UnsignedAbs};
use dashu::float::round::mode::Up;
use dashu::integer::UBig;
use dashu::rational::RBig;

/// A bound that every operation rounds upwards. It is a float with an exponent of its own, since a
/// number may be far outside a float's range. Its operations give the same bits on every platform.
#[derive(Clone, Copy, Debug)]
pub struct Radius {
    /// From one to below two, or zero.
    fraction: f64,
    /// Of two.
    exponent: i64,
}

/// The bits of a float below its exponent, and what is added to that exponent.
const FRACTION_BITS: u32 = 52;
const BIAS: i64 = 1023;

impl Radius {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: 0 };

    /// `size` is zero, or a float above zero with all its digits.
    #[inline]
    fn new(size: f64, exponent: i64) -> Self {
        if size == 0.0 {
            return Self::ZERO;
        }
        let bits = size.to_bits();
        Self {
            fraction: f64::from_bits(bits & ((1 << FRACTION_BITS) - 1) | 1.0_f64.to_bits()),
            exponent: exponent + (bits >> FRACTION_BITS) as i64 - BIAS,
        }
    }

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { fraction: 1.0, exponent }
    }

    /// The size of a number.
    pub fn of(ratio: &RBig) -> Self {
        if ratio.is_zero() {
            return Self::ZERO;
        }
        let size = ratio.clone().abs().to_float::<Up, 2>(FRACTION_BITS as usize).value();
        let significand = size.repr().significand().unsigned_abs();
        debug_assert!(significand.bit_len() <= FRACTION_BITS as usize + 1);
        Self::new(significand.to_f64().value(), size.repr().exponent() as i64)
    }

    /// The size of a number, from a float that is at most 300 roundings away from it.
    #[inline]
    pub fn above(estimate: f64) -> Self {
        const SLACK: f64 = 1.0 + 256.0 * f64::EPSILON;
        Self::new(estimate * SLACK, 0)
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        if self.fraction == 0.0 || other.fraction == 0.0 {
            return if self.fraction == 0.0 { other } else { self };
        }
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        // Beyond this, the step to the next float covers the smaller one.
        let gap = (large.exponent - small.exponent).min(64);
        let scale = f64::from_bits(((BIAS - gap) as u64) << FRACTION_BITS);
        Self::new((large.fraction + small.fraction * scale).next_up(), large.exponent)
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        match self.fraction * other.fraction {
            0.0 => Self::ZERO,
            product => Self::new(product.next_up(), self.exponent + other.exponent),
        }
    }

    pub fn root(self) -> Self {
        if self.fraction == 0.0 {
            return Self::ZERO;
        }
        let even = self.fraction * (1 + self.exponent.rem_euclid(2)) as f64;
        Self::new(even.sqrt().next_up(), self.exponent.div_euclid(2))
    }

    pub fn ratio(self) -> RBig {
        let fraction = RBig::try_from(self.fraction).expect("a radius is finite");
        let scale = UBig::ONE << self.exponent.unsigned_abs() as usize;
        if self.exponent < 0 { fraction / scale } else { fraction * scale }
    }

    /// It is below two to this power. None if it is zero.
    #[inline]
    pub fn bits(self) -> Option<i64> {
        (self.fraction != 0.0).then_some(self.exponent + 1)
    }

    /// Whether it is less than a number of this size, by more than the slack in that size can matter.
    #[inline]
    pub fn is_far_below(self, size: Self) -> bool {
        size.bits().is_some_and(|size| self.bits().is_none_or(|own| own + 1 < size))
    }

    /// The last decimal place in which it is at most half a unit. It is negative for the tens, and so on.
    pub fn sure_places(self) -> i64 {
        self.bits().map_or(i64::MAX, |bits| (-(bits + 1) as f64 * std::f64::consts::LOG10_2).floor() as i64)
    }
}
