//! The exact result of one operation on wide fractions, in 256 bits, on its way to being rounded or written.
//!
//! Whatever does not fit gives None, and is then done on big rationals, to the same digits.

use std::cmp::Ordering;

use ethnum::U256;

use super::RoundingMode;
use super::radius::Radius;
use super::wide::{WIDE_POWERS_OF_TEN, Wide};

#[derive(Clone, Copy, Debug)]
pub struct Long {
    pub is_negative: bool,
    pub numerator: U256,
    pub denominator: U256,
    /// Of ten.
    pub exponent: i32,
}

/// A number's size, cut off at a decimal place. In units of that place it is `whole + rest / unit`.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub places: i32,
    whole: u128,
    rest: U256,
    unit: U256,
}

#[inline(always)]
fn times(left: U256, right: U256) -> Option<U256> {
    match (left.into_words(), right.into_words()) {
        ((0, left), (0, right)) => {
            let (low, high) = left.carrying_mul(right, 0);
            Some(U256::from_words(high, low))
        }
        _ => (left.leading_zeros() + right.leading_zeros() >= U256::BITS).then(|| left.wrapping_mul(right)),
    }
}

/// Times ten to a power, if that is above zero.
#[inline(always)]
fn raised(mut whole: U256, mut power: i32) -> Option<U256> {
    while power > 0 {
        let step = (power as usize).min(WIDE_POWERS_OF_TEN.len() - 1);
        whole = times(whole, WIDE_POWERS_OF_TEN[step].unsigned_abs().into())?;
        power -= step as i32;
    }
    Some(whole)
}

/// At most four roundings away. The conversion of a double word would be a call.
#[inline(always)]
fn estimate(whole: U256) -> f64 {
    const WORD: f64 = (1_u128 << 64) as f64;
    let double = |part: u128| (part >> 64) as u64 as f64 * WORD + part as u64 as f64;
    match whole.into_words() {
        (0, low) => double(low),
        (high, low) => double(high) * (WORD * WORD) + double(low),
    }
}

/// The size of a quotient times a power of ten. None if a float might not hold it.
#[inline(always)]
fn size_of(numerator: U256, denominator: U256, exponent: i32) -> Option<Radius> {
    const POWERS: [f64; 200] = {
        let mut powers = [1.0; 200];
        let mut index = 1;
        while index < powers.len() {
            powers[index] = powers[index - 1] * 10.0;
            index += 1;
        }
        powers
    };
    let power = POWERS.get(exponent.unsigned_abs() as usize)?;
    let (numerator, denominator) = (estimate(numerator), estimate(denominator));
    Some(Radius::above(if exponent < 0 {
        numerator / (denominator * power)
    } else {
        numerator * power / denominator
    }))
}

impl From<Wide> for Long {
    #[inline(always)]
    fn from(wide: Wide) -> Self {
        Self {
            is_negative: wide.numerator < 0,
            numerator: wide.numerator.unsigned_abs().into(),
            denominator: wide.denominator.unsigned_abs().into(),
            exponent: wide.exponent,
        }
    }
}

impl Long {
    #[inline]
    pub fn add(self, other: Self) -> Option<Self> {
        let exponent = self.exponent.min(other.exponent);
        let mut left = raised(self.numerator, self.exponent - exponent)?;
        let mut right = raised(other.numerator, other.exponent - exponent)?;
        let mut denominator = self.denominator;
        if denominator != other.denominator {
            (left, right) = (times(left, other.denominator)?, times(right, denominator)?);
            denominator = times(denominator, other.denominator)?;
        }
        let (is_negative, numerator) = if self.is_negative == other.is_negative {
            (self.is_negative, left.checked_add(right)?)
        } else if left >= right {
            (self.is_negative, left - right)
        } else {
            (other.is_negative, right - left)
        };
        Some(Self { is_negative, numerator, denominator, exponent })
    }

    #[inline]
    pub fn sub(self, other: Self) -> Option<Self> {
        self.add(Self { is_negative: !other.is_negative, ..other })
    }

    #[inline]
    pub fn mul(self, other: Self) -> Option<Self> {
        Some(Self {
            is_negative: self.is_negative != other.is_negative,
            numerator: times(self.numerator, other.numerator)?,
            denominator: times(self.denominator, other.denominator)?,
            exponent: self.exponent + other.exponent,
        })
    }

    /// It is not zero.
    #[inline]
    pub fn inverse(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator, exponent: -self.exponent, ..self }
    }

    #[inline]
    pub fn div(self, other: Self) -> Option<Self> {
        self.mul(other.inverse())
    }

    /// How it stands to zero.
    #[inline]
    pub fn sign(self) -> Ordering {
        match self.is_negative {
            _ if self.numerator == 0 => Ordering::Equal,
            true => Ordering::Less,
            false => Ordering::Greater,
        }
    }

    #[inline]
    pub fn size(self) -> Option<Radius> {
        size_of(self.numerator, self.denominator, self.exponent)
    }

    /// The numerator and the denominator of its size, in units of a decimal place.
    #[inline(always)]
    pub fn terms_at(self, places: i32) -> Option<(U256, U256)> {
        let power = self.exponent + places;
        Some((raised(self.numerator, power)?, raised(self.denominator, -power)?))
    }

    #[inline(always)]
    pub fn cut_at(self, places: i32) -> Option<Cut> {
        let (scaled, unit) = self.terms_at(places)?;
        Cut::new(scaled, unit, places)
    }

    /// Cut after so many significant digits. None too if it is zero.
    #[inline]
    pub fn cut_after(self, digits: u32) -> Option<Cut> {
        if self.numerator == 0 {
            return None;
        }
        // The quotient lies between 2^(bits - 1) and 2^(bits + 1), so this is its logarithm or one less.
        let bits =
            self.denominator.leading_zeros().cast_signed() - self.numerator.leading_zeros().cast_signed();
        let logarithm = ((bits - 1) * 78_913) >> 18;
        let places = digits.cast_signed() - 1 - logarithm - self.exponent;
        let (scaled, unit) = self.terms_at(places)?;
        if scaled < raised(unit, digits.cast_signed())? {
            Cut::new(scaled, unit, places)
        } else {
            Cut::new(scaled, raised(unit, 1)?, places - 1)
        }
    }
}

impl Cut {
    #[inline(always)]
    fn new(scaled: U256, unit: U256, places: i32) -> Option<Self> {
        let (whole, rest) = match (scaled.into_words(), unit.into_words()) {
            (_, (0, 1)) => (scaled, U256::ZERO),
            ((0, scaled), (0, unit)) => (U256::new(scaled / unit), U256::new(scaled % unit)),
            _ => scaled.div_rem(unit),
        };
        // It must have room to be rounded up, and to take a sign.
        (whole < U256::new(1 << 126)).then(|| Self { places, whole: whole.as_u128(), rest, unit })
    }

    /// Whether nothing was cut off.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.rest == 0
    }

    /// In units of its place.
    #[inline]
    pub fn rounded(&self, mode: RoundingMode) -> u128 {
        let is_odd = self.whole % 2 == 1;
        self.whole
            + u128::from(!self.is_complete() && mode.goes_up(self.rest.cmp(&(self.unit - self.rest)), is_odd))
    }

    /// How far the number is from the nearest one that ends at this place.
    #[inline]
    pub fn distance_to_whole(&self) -> Option<Radius> {
        if self.is_complete() {
            return Some(Radius::ZERO);
        }
        size_of(self.rest.min(self.unit - self.rest), self.unit, -self.places)
    }

    /// How far it is from the middle between two such.
    #[inline]
    pub fn distance_to_tie(&self) -> Option<Radius> {
        let twice = size_of(self.rest.abs_diff(self.unit - self.rest), self.unit, -self.places)?;
        Some(twice.times(Radius::power_of_two(-1)))
    }
}

#[cfg(test)]
#[test]
fn the_logarithm_of_a_power_of_two_is_estimated_exactly() {
    for bits in -257..257_i32 {
        assert_eq!((bits * 78_913) >> 18, (f64::from(bits) * std::f64::consts::LOG10_2).floor() as i32);
    }
}
