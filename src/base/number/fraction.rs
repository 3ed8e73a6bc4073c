//! The fast path: a fraction of two machine words. Each operation gives None on overflow.

use std::cmp::Ordering;
use std::num::NonZeroI64;

/// A numerator and a positive denominator, not reduced.
#[derive(Clone, Copy, Debug)]
pub struct Fraction(pub(super) i64, pub(super) NonZeroI64);

impl Fraction {
    pub const ZERO: Self = Self(0, super::ONE);

    #[inline]
    pub fn whole(number: i64) -> Self {
        Self(number, super::ONE)
    }

    #[inline]
    pub fn numerator(self) -> i64 {
        self.0
    }

    #[inline]
    pub(super) fn new(numerator: i64, denominator: i64) -> Option<Self> {
        Some(Self(numerator, NonZeroI64::new(denominator)?))
    }

    /// Decimals mostly have denominators that divide each other, which keeps a sum's small.
    #[inline(always)]
    pub fn add(self, other: Self) -> Option<Self> {
        let (Self(a, b), Self(c, d)) = if self.1 >= other.1 { (self, other) } else { (other, self) };
        let (b, d) = (b.get(), d.get());
        if b == d {
            return Self::new(a.checked_add(c)?, b);
        }
        match (b.unsigned_abs() / d.unsigned_abs()).cast_signed() {
            times if times * d == b => Self::new(a.checked_add(c.checked_mul(times)?)?, b),
            _ => Self::new(a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?),
        }
    }

    #[inline]
    pub fn sub(self, other: Self) -> Option<Self> {
        self.add(Self(other.0.checked_neg()?, other.1))
    }

    #[inline]
    pub fn mul(self, other: Self) -> Option<Self> {
        Some(Self(self.0.checked_mul(other.0)?, self.1.checked_mul(other.1)?))
    }

    #[inline]
    pub fn div(self, other: Self) -> Option<Self> {
        let numerator = self.0.checked_mul(other.1.get())?.checked_mul(other.0.signum())?;
        Self::new(numerator, self.1.get().checked_mul(other.0.checked_abs()?)?)
    }

    pub fn has_terms_of(self, other: Self) -> bool {
        (self.0, self.1) == (other.0, other.1)
    }

    /// It has the sign of their difference.
    #[inline]
    pub fn excess_over(self, other: Self) -> i128 {
        i128::from(self.0) * i128::from(other.1.get()) - i128::from(other.0) * i128::from(self.1.get())
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        self.excess_over(other).cmp(&0)
    }
}
