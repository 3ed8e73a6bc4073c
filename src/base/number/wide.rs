//! The second tier: a fraction of two double words, times a power of ten. Each operation gives None on overflow.
//!
//! Decimals keep their places in the exponent, so the words hold only digits that count.

use std::cmp::Ordering;

use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::{Fraction, POWERS_OF_TEN, power_of_ten};

/// It is not reduced.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    pub(super) numerator: i128,
    /// Above zero.
    pub(super) denominator: i128,
    /// Of ten.
    pub(super) exponent: i32,
}

pub(super) const WIDE_POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// Most factors fit one word, and their product then needs no check.
#[inline(always)]
fn times(left: i128, right: i128) -> Option<i128> {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(i128::from(left) * i128::from(right)),
        _ => left.checked_mul(right),
    }
}

impl From<Fraction> for Wide {
    #[inline]
    fn from(Fraction(numerator, denominator): Fraction) -> Self {
        // A power of ten ends in as many binary zeros as decimal ones.
        let places = denominator.trailing_zeros();
        if POWERS_OF_TEN.get(places as usize) == Some(&denominator.get()) {
            Self::decimal(numerator.into(), -places.cast_signed())
        } else {
            Self { numerator: numerator.into(), denominator: denominator.get().into(), exponent: 0 }
        }
    }
}

impl Wide {
    #[inline]
    pub(super) fn decimal(digits: i128, exponent: i32) -> Self {
        Self { numerator: digits, denominator: 1, exponent }
    }

    #[inline]
    pub fn numerator(self) -> i128 {
        self.numerator
    }

    /// Larger exponents are left to big rationals, where the limits on a number's size are kept.
    #[inline]
    fn new(numerator: i128, denominator: i128, exponent: i32) -> Option<Self> {
        const LARGEST_EXPONENT: i32 = 100;
        (exponent.abs() <= LARGEST_EXPONENT).then_some(Self { numerator, denominator, exponent })
    }

    pub(super) fn of_ratio(ratio: &RBig) -> Option<Self> {
        Self::new(ratio.numerator().try_into().ok()?, ratio.denominator().try_into().ok()?, 0)
    }

    /// The same in words, if it fits them as it stands.
    #[inline]
    pub(super) fn narrowed(self) -> Option<Fraction> {
        let power = *POWERS_OF_TEN.get(self.exponent.unsigned_abs() as usize)?;
        let (numerator, denominator) =
            (i64::try_from(self.numerator).ok()?, i64::try_from(self.denominator).ok()?);
        if self.exponent < 0 {
            Fraction::new(numerator, denominator.checked_mul(power)?)
        } else {
            Fraction::new(numerator.checked_mul(power)?, denominator)
        }
    }

    pub(super) fn ratio(self) -> RBig {
        let [up, down] =
            [self.exponent, -self.exponent].map(|power| power_of_ten(power.max(0).unsigned_abs()));
        RBig::from_parts(IBig::from(self.numerator) * up, UBig::from(self.denominator.unsigned_abs()) * down)
    }

    /// Its numerator, if its exponent were this one, which is no larger.
    #[inline]
    fn numerator_at(self, exponent: i32) -> Option<i128> {
        match self.exponent - exponent {
            0 => Some(self.numerator),
            places => times(self.numerator, *WIDE_POWERS_OF_TEN.get(places as usize)?),
        }
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Option<Self> {
        let exponent = self.exponent.min(other.exponent);
        let (left, right) = (self.numerator_at(exponent)?, other.numerator_at(exponent)?);
        if self.denominator == other.denominator {
            return Self::new(left.checked_add(right)?, self.denominator, exponent);
        }
        let sum = times(left, other.denominator)?.checked_add(times(right, self.denominator)?)?;
        Self::new(sum, times(self.denominator, other.denominator)?, exponent)
    }

    #[inline]
    pub fn neg(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_neg()?, ..self })
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Option<Self> {
        self.add(other.neg()?)
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Option<Self> {
        let numerator = times(self.numerator, other.numerator)?;
        Self::new(numerator, times(self.denominator, other.denominator)?, self.exponent + other.exponent)
    }

    /// None too if the divisor is zero.
    #[inline(always)]
    pub fn div(self, other: Self) -> Option<Self> {
        if other.numerator == 0 {
            return None;
        }
        self.mul(Self {
            numerator: other.denominator * other.numerator.signum(),
            denominator: other.numerator.checked_abs()?,
            exponent: -other.exponent,
        })
    }

    #[inline(always)]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match self.numerator.signum().cmp(&other.numerator.signum()) {
            Ordering::Equal => Some(self.sub(other)?.numerator.cmp(&0)),
            by_sign => Some(by_sign),
        }
    }
}
