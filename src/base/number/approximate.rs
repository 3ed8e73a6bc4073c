//! Numbers that cannot be exact: 30 significant digits, and a bound on their error.
//!
//! Each is made in two ways that keep the same digits: from a result in 256 bits, or else from a big rational.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu::base::{Abs, BitTest};
use dashu::rational::RBig;

use super::long::{Cut, Long};
use super::radius::Radius;
use super::wide::Wide;
use super::{Big, Computed, Number, NumberError, Repr, RoundingMode, decimal, limits, rounding};

pub const KEPT_DIGITS: u32 = 30;

#[derive(Clone, Copy, Debug)]
pub struct Approximate {
    /// Its denominator is one.
    pub kept: Wide,
    pub radius: Radius,
}

impl From<Approximate> for Number {
    #[inline]
    fn from(number: Approximate) -> Self {
        Self(Repr::Big(Arc::new(Big::Approximate(number))))
    }
}

impl Approximate {
    /// A number that lies within this radius of this ratio. One that cannot be told from zero is taken for it.
    pub fn of_ratio(ratio: RBig, radius: Radius) -> Result<Self, NumberError> {
        let is_in_range = |bits: i64| bits.unsigned_abs() <= limits::NUMBER_BITS as u64;
        if !is_in_range(ratio.numerator().bit_len() as i64 - ratio.denominator().bit_len() as i64) {
            return Err(NumberError::TooLarge);
        }
        // A radius that shrinks without end would take ever more room.
        let radius = match radius.bits() {
            Some(bits) if bits > 0 && !is_in_range(bits) => return Err(NumberError::TooLarge),
            Some(bits) if !is_in_range(bits / 2) => Radius::power_of_two(-2 * limits::NUMBER_BITS as i64),
            _ => radius,
        };
        let kept = if ratio.clone().abs() <= radius.ratio() {
            Wide::decimal(0, 0)
        } else {
            let places = KEPT_DIGITS.cast_signed() - decimal::magnitude(&ratio);
            let digits = rounding::scaled_magnitude(&ratio, places, RoundingMode::HalfEven);
            let digits = i128::try_from(digits).expect("thirty digits fit");
            Wide::decimal(if ratio < RBig::ZERO { -digits } else { digits }, -places)
        };
        Ok(Self { kept, radius: radius.plus(Radius::of(&(ratio - kept.ratio()))) })
    }

    /// The same, unless it is near zero or of an extreme size.
    #[inline]
    pub fn of_long(value: Long, radius: Radius) -> Option<Self> {
        if radius.bits().is_some_and(|bits| bits.unsigned_abs() > limits::NUMBER_BITS as u64) {
            return None;
        }
        if value.sign().is_eq() {
            return Some(Self { kept: Wide::decimal(0, 0), radius });
        }
        if !radius.is_far_below(value.size()?) {
            return None;
        }
        Self::of_cut(value.is_negative, &value.cut_after(KEPT_DIGITS)?, radius)
    }

    #[inline]
    pub fn of_cut(is_negative: bool, cut: &Cut, radius: Radius) -> Option<Self> {
        let digits = cut.rounded(RoundingMode::HalfEven).cast_signed();
        let kept = Wide::decimal(if is_negative { -digits } else { digits }, -cut.places);
        Some(Self { kept, radius: radius.plus(cut.distance_to_whole()?) })
    }
}

impl Number {
    pub(super) fn approximate(ratio: RBig, radius: Radius) -> Computed {
        Approximate::of_ratio(ratio, radius).map(Self::from)
    }

    #[inline]
    pub(super) fn radius(&self) -> Option<Radius> {
        match &self.0 {
            Repr::Big(big) if let Big::Approximate(number) = &**big => Some(number.radius),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn radius_or_zero(&self) -> Radius {
        self.radius().unwrap_or(Radius::ZERO)
    }

    /// The last decimal place that can be trusted.
    pub(super) fn sure_places(&self) -> i64 {
        self.radius_or_zero().sure_places()
    }

    #[inline]
    pub fn is_approximate(&self) -> bool {
        self.radius().is_some()
    }

    /// A bound on the size of its digits.
    pub(super) fn size(&self) -> Radius {
        self.long().and_then(Long::size).unwrap_or_else(|| self.with_ratio(Radius::of))
    }

    /// The same for one over it. It is not zero.
    pub(super) fn size_of_inverse(&self) -> Radius {
        let quick = self.long().and_then(|long| long.inverse().size());
        quick.unwrap_or_else(|| self.with_ratio(|ratio| Radius::of(&(RBig::ONE / ratio))))
    }

    /// Its radius as a share of the least size that it may have.
    pub(super) fn relative_radius(&self) -> Result<Radius, NumberError> {
        let Some(radius) = self.radius() else { return Ok(Radius::ZERO) };
        if !self.is_zero() {
            let share = radius.times(self.size_of_inverse());
            // For a share s of its digits this is s / (1 - s), which the least step upwards covers if s is small.
            if share.is_far_below(Radius::power_of_two(-54)) {
                return Ok(share.plus(share.times(Radius::power_of_two(-54))));
            }
        }
        let least = self.with_ratio(|ratio| ratio.clone().abs()) - radius.ratio();
        if least > RBig::ZERO {
            Ok(radius.times(Radius::of(&(RBig::ONE / least))))
        } else {
            Err(NumberError::TooVague)
        }
    }

    /// The order of two numbers. None if their errors leave it open.
    #[inline]
    pub fn settled_order(&self, other: &Self) -> Option<Ordering> {
        if self.is_approximate() || other.is_approximate() {
            self.order_if_apart(other)
        } else {
            Some(self.cmp(other))
        }
    }

    fn order_if_apart(&self, other: &Self) -> Option<Ordering> {
        let radius = self.radius_or_zero().plus(other.radius_or_zero());
        if let Some(difference) = self.in_long(other, Long::sub)
            && difference.size().is_some_and(|distance| radius.is_far_below(distance))
        {
            return Some(difference.sign());
        }
        let distance = self.with_ratio(|left| other.with_ratio(|right| (left - right).abs()));
        (radius.bits().is_none() || distance > radius.ratio()).then(|| self.cmp(other))
    }
}
