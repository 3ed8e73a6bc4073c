//! Exact rational numbers.
//!
//! A number is a fraction of two machine words for as long as that fits. Nothing is reduced on
//! that path, because a gcd costs more than the rest of a formula. On overflow the same operation
//! is done on big rationals, so the two paths differ in speed only.
//!
//! An irrational result is cut to 30 significant digits and marked approximate. Arithmetic on it
//! stays exact and carries the mark, so `ln(x) - ln(x)` is zero and never a float's residue.

mod approximate;
mod decimal;
mod fraction;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;
use schemars::JsonSchema;
use serde::Deserialize;

pub use self::fraction::Fraction;
use super::limits;

#[derive(Clone, Debug)]
pub struct Number(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(Fraction),
    Big(Arc<Big>),
}

#[derive(Debug)]
struct Big {
    ratio: RBig,
    approximate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("this is not a number")]
    Malformed,
    #[error("a number may have at most {} digits", limits::DIGITS)]
    TooManyDigits,
    #[error("a number's exponent may be at most {}", limits::EXPONENT)]
    ExponentTooLarge,
    #[error("the result would have more than 10 000 digits")]
    TooLarge,
    #[error("division by zero")]
    DivisionByZero,
    #[error("a negative number has no real root")]
    NegativeRoot,
    #[error("only a number above zero has a logarithm")]
    NoLogarithm,
}

pub type Computed = Result<Number, NumberError>;

/// `half_up` takes a tie away from zero, and `half_even` to the even digit. `down` cuts towards
/// zero, and `up` goes away from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RoundingMode {
    HalfUp,
    HalfEven,
    Down,
    Up,
}

impl RoundingMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::HalfUp => "half_up",
            Self::HalfEven => "half_even",
            Self::Down => "down",
            Self::Up => "up",
        }
    }

    /// Whether a magnitude that was cut short goes up by one, given how the rest compares to a half.
    fn goes_up(self, rest: Ordering, odd: bool) -> bool {
        match self {
            Self::HalfUp => rest.is_ge(),
            Self::HalfEven => rest.is_gt() || (rest.is_eq() && odd),
            Self::Down => false,
            Self::Up => true,
        }
    }
}

const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

fn power_of_ten(exponent: u32) -> UBig {
    UBig::from(10_u8).pow(exponent as usize)
}

impl Number {
    pub const ZERO: Self = Self(Repr::Small(Fraction(0, ONE)));

    #[inline]
    fn small(numerator: i64, denominator: i64) -> Option<Self> {
        Fraction::new(numerator, denominator).map(Self::from)
    }

    fn from_ratio(ratio: RBig, approximate: bool) -> Computed {
        if ratio.numerator().bit_len() + ratio.denominator().bit_len() > limits::NUMBER_BITS {
            return Err(NumberError::TooLarge);
        }
        Ok(Self::narrowed(ratio, approximate))
    }

    fn narrowed(ratio: RBig, approximate: bool) -> Self {
        if !approximate
            && let (Ok(n), Ok(d)) = (i64::try_from(ratio.numerator()), i64::try_from(ratio.denominator()))
            && let Some(small) = Self::small(n, d)
        {
            return small;
        }
        Self(Repr::Big(Arc::new(Big { ratio, approximate })))
    }

    fn with_ratio<T>(&self, apply: impl FnOnce(&RBig) -> T) -> T {
        match &self.0 {
            Repr::Small(Fraction(n, d)) => {
                apply(&RBig::from_parts(IBig::from(*n), UBig::from(d.get().unsigned_abs())))
            }
            Repr::Big(big) => apply(&big.ratio),
        }
    }

    pub fn is_approximate(&self) -> bool {
        matches!(&self.0, Repr::Big(big) if big.approximate)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            Repr::Small(Fraction(n, _)) => *n == 0,
            Repr::Big(big) => big.ratio.is_zero(),
        }
    }

    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    pub fn is_whole(&self) -> bool {
        self.with_ratio(RBig::is_int)
    }

    pub fn to_i64(&self) -> Option<i64> {
        self.with_ratio(|ratio| ratio.is_int().then(|| i64::try_from(ratio.numerator()).ok())?)
    }

    /// For drawing and for summaries only: no result ever passes through a float.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(Fraction(n, d)) => *n as f64 / d.get() as f64,
            Repr::Big(big) => big.ratio.to_f64().value(),
        }
    }

    /// The number as two words, if it is held so.
    #[inline]
    pub fn fraction(&self) -> Option<Fraction> {
        if let Repr::Small(fraction) = self.0 { Some(fraction) } else { None }
    }

    /// Does an operation on words; or, if that overflows, on big rationals.
    #[inline]
    fn either(
        &self,
        other: &Self,
        small: fn(Fraction, Fraction) -> Option<Fraction>,
        big: fn(&RBig, &RBig) -> RBig,
    ) -> Computed {
        let fast = self.fraction().zip(other.fraction()).and_then(|(left, right)| small(left, right));
        fast.map_or_else(|| self.big(other, big), |fraction| Ok(fraction.into()))
    }

    #[cold]
    fn big(&self, other: &Self, apply: fn(&RBig, &RBig) -> RBig) -> Computed {
        let ratio = self.with_ratio(|left| other.with_ratio(|right| apply(left, right)));
        Self::from_ratio(ratio, self.is_approximate() || other.is_approximate())
    }

    pub fn add(&self, other: &Self) -> Computed {
        self.either(other, Fraction::add, |left, right| left + right)
    }

    pub fn sub(&self, other: &Self) -> Computed {
        self.either(other, Fraction::sub, |left, right| left - right)
    }

    pub fn mul(&self, other: &Self) -> Computed {
        self.either(other, Fraction::mul, |left, right| left * right)
    }

    pub fn div(&self, other: &Self) -> Computed {
        if other.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        self.either(other, Fraction::div, |left, right| left / right)
    }

    pub fn neg(&self) -> Self {
        match &self.0 {
            Repr::Small(Fraction(n, d)) if *n != i64::MIN => Self(Repr::Small(Fraction(-n, *d))),
            _ => Self::narrowed(self.with_ratio(|ratio| -ratio), self.is_approximate()),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { self.neg() } else { self.clone() }
    }

    pub fn sum<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Computed {
        numbers.into_iter().try_fold(Self::ZERO, |total, number| total.add(number))
    }

    /// Rounds to a number of decimal places. The result is exact, whatever it was rounded from.
    #[inline(always)]
    pub fn round(&self, places: u32, mode: RoundingMode) -> Self {
        self.round_small(places, mode).unwrap_or_else(|| self.round_big(places, mode))
    }

    #[inline(always)]
    fn round_small(&self, places: u32, mode: RoundingMode) -> Option<Self> {
        let Repr::Small(Fraction(n, d)) = self.0 else { return None };
        let scale = 10_i64.checked_pow(places)?;
        let scaled = n.checked_abs()?.checked_mul(scale)?;
        let (whole, rest) = (scaled / d.get(), scaled % d.get());
        let up = rest != 0 && mode.goes_up(rest.cmp(&(d.get() - rest)), whole % 2 == 1);
        Self::small((whole + i64::from(up)) * n.signum(), scale)
    }

    fn round_big(&self, places: u32, mode: RoundingMode) -> Self {
        let magnitude = IBig::from(self.scaled_magnitude(places, mode));
        let signed = if self.is_negative() { -magnitude } else { magnitude };
        Self::narrowed(RBig::from_parts(signed, power_of_ten(places)), false)
    }

    /// The absolute value times `10^places`, rounded to a whole number.
    fn scaled_magnitude(&self, places: u32, mode: RoundingMode) -> UBig {
        self.with_ratio(|ratio| {
            let scaled = ratio.numerator().unsigned_abs() * power_of_ten(places);
            let (whole, rest) = (&scaled / ratio.denominator(), &scaled % ratio.denominator());
            let up = !rest.is_zero() && mode.goes_up((rest << 1).cmp(ratio.denominator()), whole.bit(0));
            whole + u8::from(up)
        })
    }
}

impl From<Fraction> for Number {
    #[inline]
    fn from(fraction: Fraction) -> Self {
        Self(Repr::Small(fraction))
    }
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self(Repr::Small(Fraction(whole, ONE)))
    }
}

impl From<usize> for Number {
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| Self::narrowed(RBig::from(count), false), Self::from)
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        #[cold]
        fn big(left: &Number, right: &Number) -> Ordering {
            left.with_ratio(|left| right.with_ratio(|right| left.cmp(right)))
        }
        match self.fraction().zip(other.fraction()) {
            Some((left, right)) => left.compare(right),
            None => big(self, other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
