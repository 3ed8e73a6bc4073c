//! Exact rational numbers.
//!
//! A number is a [`Fraction`] of two machine words for as long as that fits, and then a [`Wide`] one.
//! Neither is reduced, because a gcd costs more than the rest of a formula. On overflow the same
//! operation is done on big rationals, so the three tiers differ in speed only.
//!
//! What cannot be exact is approximate: an irrational result, and a fraction that has grown too long.
//! It is cut to 30 significant digits after each operation, and carries a bound on its error. That
//! bound says which digits may be shown, and which comparisons and roundings they settle.

mod approximate;
mod decimal;
mod fraction;
mod irrational;
mod logarithm;
mod long;
mod radius;
mod rounding;
#[cfg(test)]
mod tests;
mod wide;

use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use dashu::base::BitTest;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use self::approximate::Approximate;
pub use self::fraction::Fraction;
use self::long::Long;
use self::radius::Radius;
pub use self::rounding::RoundingMode;
pub use self::wide::Wide;
use super::limits;

#[derive(Clone, Debug)]
pub struct Number(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(Fraction),
    Big(Arc<Big>),
}

#[derive(Debug)]
enum Big {
    Wide(Wide),
    Ratio(RBig),
    Approximate(Approximate),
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

/// One operation, in each tier past words.
struct Tiers {
    wide: fn(Wide, Wide) -> Option<Wide>,
    long: fn(Long, Long) -> Option<Long>,
    big: fn(&RBig, &RBig) -> RBig,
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

    fn narrowed(ratio: RBig) -> Self {
        if let (Ok(n), Ok(d)) = (i64::try_from(ratio.numerator()), i64::try_from(ratio.denominator()))
            && let Some(small) = Self::small(n, d)
        {
            return small;
        }
        let big = Wide::of_ratio(&ratio).map_or(Big::Ratio(ratio), Big::Wide);
        Self(Repr::Big(Arc::new(big)))
    }

    fn with_ratio<T>(&self, apply: impl FnOnce(&RBig) -> T) -> T {
        match &self.0 {
            Repr::Small(Fraction(n, d)) => {
                apply(&RBig::from_parts(IBig::from(*n), UBig::from(d.get().unsigned_abs())))
            }
            Repr::Big(big) => match &**big {
                Big::Wide(wide) | Big::Approximate(Approximate { kept: wide, .. }) => apply(&wide.ratio()),
                Big::Ratio(ratio) => apply(ratio),
            },
        }
    }

    /// Its value in double words; or, if it is approximate, its kept digits.
    #[inline]
    fn wide(&self) -> Option<Wide> {
        match &self.0 {
            Repr::Small(fraction) => Some((*fraction).into()),
            Repr::Big(big) => match &**big {
                Big::Wide(wide) | Big::Approximate(Approximate { kept: wide, .. }) => Some(*wide),
                Big::Ratio(_) => None,
            },
        }
    }

    #[inline]
    fn long(&self) -> Option<Long> {
        self.wide().map(Long::from)
    }

    /// How it stands to zero.
    #[inline]
    fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(Fraction(n, _)) => n.cmp(&0),
            Repr::Big(big) => match &**big {
                Big::Wide(wide) | Big::Approximate(Approximate { kept: wide, .. }) => wide.numerator.cmp(&0),
                Big::Ratio(ratio) => ratio.numerator().cmp(&IBig::ZERO),
            },
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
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
            Repr::Big(_) => self.with_ratio(|ratio| ratio.to_f64().value()),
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

    #[inline(always)]
    fn in_long(&self, other: &Self, apply: fn(Long, Long) -> Option<Long>) -> Option<Long> {
        apply(self.long()?, other.long()?)
    }

    /// An operation in the first tier past words that holds it. `radius` bounds the result's error, if an operand has one.
    #[inline(always)]
    fn beyond_words(
        &self,
        other: &Self,
        Tiers { wide, long, big }: Tiers,
        radius: impl FnOnce() -> Result<Radius, NumberError>,
    ) -> Computed {
        let ratio = || self.with_ratio(|left| other.with_ratio(|right| big(left, right)));
        if self.is_approximate() || other.is_approximate() {
            let radius = radius()?;
            return match self.in_long(other, long).and_then(|value| Approximate::of_long(value, radius)) {
                Some(number) => Ok(number.into()),
                None => Self::approximate(ratio(), radius),
            };
        }
        match self.wide().zip(other.wide()).and_then(|(left, right)| wide(left, right)) {
            Some(number) => Ok(number.into()),
            None => Self::exact(ratio()),
        }
    }

    pub fn add(&self, other: &Self) -> Computed {
        let tiers = Tiers { wide: Wide::add, long: Long::add, big: |left, right| left + right };
        let radius = || Ok(self.radius_or_zero().plus(other.radius_or_zero()));
        self.in_words(other, Fraction::add).unwrap_or_else(|| self.beyond_words(other, tiers, radius))
    }

    pub fn sub(&self, other: &Self) -> Computed {
        let tiers = Tiers { wide: Wide::sub, long: Long::sub, big: |left, right| left - right };
        let radius = || Ok(self.radius_or_zero().plus(other.radius_or_zero()));
        self.in_words(other, Fraction::sub).unwrap_or_else(|| self.beyond_words(other, tiers, radius))
    }

    pub fn mul(&self, other: &Self) -> Computed {
        let tiers = Tiers { wide: Wide::mul, long: Long::mul, big: |left, right| left * right };
        let radius = || {
            let (own, theirs) = (self.radius_or_zero(), other.radius_or_zero());
            Ok(self.size().plus(own).times(theirs).plus(other.size().times(own)))
        };
        self.in_words(other, Fraction::mul).unwrap_or_else(|| self.beyond_words(other, tiers, radius))
    }

    pub fn div(&self, other: &Self) -> Computed {
        if other.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let tiers = Tiers { wide: Wide::div, long: Long::div, big: |left, right| left / right };
        let radius = || {
            let inverse = other.size_of_inverse();
            let own = self.radius_or_zero().times(inverse);
            Ok(self.size().times(inverse).plus(own).times(other.relative_radius()?).plus(own))
        };
        self.in_words(other, Fraction::div).unwrap_or_else(|| self.beyond_words(other, tiers, radius))
    }

    pub fn neg(&self) -> Self {
        match (&self.0, self.wide().and_then(Wide::neg), self.radius()) {
            (Repr::Small(Fraction(n, d)), ..) if *n != i64::MIN => Self(Repr::Small(Fraction(-n, *d))),
            (_, Some(kept), Some(radius)) => Approximate { kept, radius }.into(),
            (_, Some(wide), None) => wide.into(),
            (_, None, _) => Self::narrowed(self.with_ratio(|ratio| -ratio)),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { self.neg() } else { self.clone() }
    }

    pub fn sum<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Computed {
        numbers.into_iter().try_fold(Self::ZERO, |total, number| total.add(number))
    }

    /// The bytes that it takes besides its own.
    pub fn weight(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 0,
            Repr::Big(big) if let Big::Ratio(ratio) = &**big => size_of::<Big>() + length_in_bits(ratio) / 8,
            Repr::Big(_) => size_of::<Big>(),
        }
    }
}

impl From<Fraction> for Number {
    #[inline]
    fn from(fraction: Fraction) -> Self {
        Self(Repr::Small(fraction))
    }
}

impl From<Wide> for Number {
    #[inline]
    fn from(wide: Wide) -> Self {
        wide.narrowed().map_or_else(|| Self(Repr::Big(Arc::new(Big::Wide(wide)))), Self::from)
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
        #[inline(never)]
        fn big(left: &Number, right: &Number) -> Ordering {
            match left.in_long(right, Long::sub) {
                Some(difference) => difference.sign(),
                None => left.with_ratio(|left| right.with_ratio(|right| left.cmp(right))),
            }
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
