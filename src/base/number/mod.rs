//! Exact rational numbers.
//!
//! A number is a fraction of two machine words for as long as that fits. Nothing is reduced on
//! that path, because a gcd costs more than the rest of a formula. On overflow the same operation
//! is done on big rationals, so the two paths differ in speed only.
//!
//! What cannot be exact is approximate: an irrational result, and a fraction that has grown too long.
//! It is cut to 30 significant digits after each operation, and carries a bound on its error. That
//! bound says which digits may be shown, and which comparisons and roundings they settle.

mod approximate;
mod decimal;
mod fraction;
mod radius;
mod rounding;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use dashu::base::{Abs, BitTest};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

pub use self::fraction::Fraction;
use self::radius::Radius;
pub use self::rounding::RoundingMode;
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
    /// None if it is exact.
    radius: Option<Radius>,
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
    #[error("too few digits of an approximate value are left to go on with")]
    TooVague,
    #[error("division by zero")]
    DivisionByZero,
    #[error("a negative number has no real root")]
    NegativeRoot,
    #[error("only a number above zero has a logarithm")]
    NoLogarithm,
}

pub type Computed = Result<Number, NumberError>;

const ONE: NonZeroI64 = NonZeroI64::new(1).unwrap();

fn power_of_ten(exponent: u32) -> UBig {
    UBig::from(10_u8).pow(exponent as usize)
}

const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

fn length_in_bits(ratio: &RBig) -> usize {
    ratio.numerator().bit_len() + ratio.denominator().bit_len()
}

impl Number {
    pub const ZERO: Self = Self(Repr::Small(Fraction::ZERO));

    #[inline]
    fn small(numerator: i64, denominator: i64) -> Option<Self> {
        Fraction::new(numerator, denominator).map(Self::from)
    }

    #[inline]
    pub fn decimal(digits: i64, places: u8) -> Self {
        let small = POWERS_OF_TEN.get(usize::from(places)).and_then(|scale| Self::small(digits, *scale));
        small.unwrap_or_else(|| Self::narrowed(RBig::from_parts(digits.into(), power_of_ten(places.into()))))
    }

    /// An exact result; or an approximate one, if it is too long to go on with.
    fn exact(ratio: RBig) -> Computed {
        if length_in_bits(&ratio) > limits::NUMBER_BITS {
            Self::approximate(ratio, Radius::ZERO)
        } else {
            Ok(Self::narrowed(ratio))
        }
    }

    /// A number that lies within this radius of this ratio. One that cannot be told from zero is taken for it.
    fn approximate(ratio: RBig, radius: Radius) -> Computed {
        const KEPT_DIGITS: i32 = 30;
        let is_in_range = |bits: i64| bits.unsigned_abs() <= limits::NUMBER_BITS as u64;
        if !is_in_range(ratio.numerator().bit_len() as i64 - ratio.denominator().bit_len() as i64) {
            return Err(NumberError::TooLarge);
        }
        // A radius that shrinks without end would take ever more room.
        let radius = match radius.bits() {
            Some(bits) if bits > 0 && !is_in_range(bits) => return Err(NumberError::TooLarge),
            Some(bits) if !is_in_range(bits / 2) => {
                Radius::of(&(RBig::ONE / (UBig::ONE << (2 * limits::NUMBER_BITS))))
            }
            _ => radius,
        };
        let kept = if ratio.clone().abs() <= radius.ratio() {
            RBig::ZERO
        } else {
            rounding::rounded(&ratio, KEPT_DIGITS - decimal::magnitude(&ratio), RoundingMode::HalfEven)
        };
        let radius = radius.plus(&Radius::of(&(ratio - &kept)));
        Ok(Self(Repr::Big(Arc::new(Big { ratio: kept, radius: Some(radius) }))))
    }

    fn narrowed(ratio: RBig) -> Self {
        if let (Ok(n), Ok(d)) = (i64::try_from(ratio.numerator()), i64::try_from(ratio.denominator()))
            && let Some(small) = Self::small(n, d)
        {
            return small;
        }
        Self(Repr::Big(Arc::new(Big { ratio, radius: None })))
    }

    fn with_ratio<T>(&self, apply: impl FnOnce(&RBig) -> T) -> T {
        match &self.0 {
            Repr::Small(Fraction(n, d)) => {
                apply(&RBig::from_parts(IBig::from(*n), UBig::from(d.get().unsigned_abs())))
            }
            Repr::Big(big) => apply(&big.ratio),
        }
    }

    #[inline]
    fn radius(&self) -> Option<&Radius> {
        if let Repr::Big(big) = &self.0 { big.radius.as_ref() } else { None }
    }

    fn radius_or_zero(&self) -> &Radius {
        static ZERO: Radius = Radius::ZERO;
        self.radius().unwrap_or(&ZERO)
    }

    /// The last decimal place that can be trusted.
    fn sure_places(&self) -> i64 {
        self.radius_or_zero().sure_places()
    }

    #[inline]
    pub fn is_approximate(&self) -> bool {
        self.radius().is_some()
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

    /// The same digits, taken as exact.
    pub fn as_exact(&self) -> Self {
        if self.is_approximate() { Self::narrowed(self.with_ratio(RBig::clone)) } else { self.clone() }
    }

    /// Its numerator and its denominator, in lowest terms and in digits.
    pub fn terms(&self) -> (String, String) {
        self.with_ratio(|ratio| (ratio.numerator().to_string(), ratio.denominator().to_string()))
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

    /// An operation on words, unless one of the two is big or it overflows.
    #[inline]
    fn in_words(&self, other: &Self, apply: fn(Fraction, Fraction) -> Option<Fraction>) -> Option<Computed> {
        apply(self.fraction()?, other.fraction()?).map(|fraction| Ok(fraction.into()))
    }

    /// An operation on big rationals. `radius` bounds the result's error, if an operand has one.
    #[cold]
    fn big(
        &self,
        other: &Self,
        apply: fn(&RBig, &RBig) -> RBig,
        radius: impl FnOnce(&RBig) -> Result<Radius, NumberError>,
    ) -> Computed {
        let ratio = self.with_ratio(|left| other.with_ratio(|right| apply(left, right)));
        if !self.is_approximate() && !other.is_approximate() {
            return Self::exact(ratio);
        }
        let radius = radius(&ratio)?;
        Self::approximate(ratio, radius)
    }

    pub fn add(&self, other: &Self) -> Computed {
        let radius = |_: &RBig| Ok(self.radius_or_zero().plus(other.radius_or_zero()));
        self.in_words(other, Fraction::add)
            .unwrap_or_else(|| self.big(other, |left, right| left + right, radius))
    }

    pub fn sub(&self, other: &Self) -> Computed {
        let radius = |_: &RBig| Ok(self.radius_or_zero().plus(other.radius_or_zero()));
        self.in_words(other, Fraction::sub)
            .unwrap_or_else(|| self.big(other, |left, right| left - right, radius))
    }

    pub fn mul(&self, other: &Self) -> Computed {
        let radius = |_: &RBig| {
            let (own, theirs) = (self.radius_or_zero(), other.radius_or_zero());
            Ok(self
                .with_ratio(Radius::of)
                .plus(own)
                .times(theirs)
                .plus(&other.with_ratio(Radius::of).times(own)))
        };
        self.in_words(other, Fraction::mul)
            .unwrap_or_else(|| self.big(other, |left, right| left * right, radius))
    }

    pub fn div(&self, other: &Self) -> Computed {
        if other.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let radius = |quotient: &RBig| {
            let own =
                self.radius_or_zero().times(&other.with_ratio(|divisor| Radius::of(&(RBig::ONE / divisor))));
            Ok(Radius::of(quotient).plus(&own).times(&other.relative_radius()?).plus(&own))
        };
        self.in_words(other, Fraction::div)
            .unwrap_or_else(|| self.big(other, |left, right| left / right, radius))
    }

    pub fn neg(&self) -> Self {
        match &self.0 {
            Repr::Small(Fraction(n, d)) if *n != i64::MIN => Self(Repr::Small(Fraction(-n, *d))),
            Repr::Big(big) if big.radius.is_some() => {
                Self(Repr::Big(Arc::new(Big { ratio: -&big.ratio, radius: big.radius.clone() })))
            }
            _ => Self::narrowed(self.with_ratio(|ratio| -ratio)),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { self.neg() } else { self.clone() }
    }

    pub fn sum<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Computed {
        numbers.into_iter().try_fold(Self::ZERO, |total, number| total.add(number))
    }

    /// The order of two numbers. None if their errors leave it open.
    #[inline]
    pub fn settled_order(&self, other: &Self) -> Option<Ordering> {
        if !self.is_approximate() && !other.is_approximate() {
            return Some(self.cmp(other));
        }
        let distance = self.with_ratio(|left| other.with_ratio(|right| (left - right).abs()));
        let radius = self.radius_or_zero().plus(other.radius_or_zero());
        (radius.bits().is_none() || distance > radius.ratio()).then(|| self.cmp(other))
    }

    /// The bytes that it takes besides its own.
    pub fn weight(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 0,
            Repr::Big(big) => size_of::<Big>() + length_in_bits(&big.ratio) / 8,
        }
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
        i64::try_from(count).map_or_else(|_| Self::narrowed(RBig::from(count)), Self::from)
    }
}

/// An approximate number counts as its kept digits. `settled_order` tells whether those are enough.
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
