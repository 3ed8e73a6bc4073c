//! Powers, roots, logarithms and pi. They are exact where the answer is rational.
//!
//! All of it is integer arithmetic in software, so every platform gives the same digits. Each
//! function bounds its slope over its argument's interval, and so passes that interval on.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::float::FBig;
use dashu::float::round::mode::HalfEven;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::approximate::{Approximate, KEPT_DIGITS};
use super::logarithm::ESTIMATED_BITS;
use super::long::Long;
use super::radius::Radius;
use super::{Computed, Number, NumberError, Wide, limits, logarithm};

type Float = FBig<HalfEven, 2>;

/// Far more than the digits that are kept, even after an exponential has magnified their error.
const WORKING_BITS: usize = 160;
/// `e` to this power has almost as many digits as a number may have.
const LARGEST_EXPONENTIAL: i64 = 20_000;
/// Roots of a higher degree are not tried for an exact answer.
const HIGHEST_EXACT_ROOT: usize = 64;

/// The error that is allowed for in a function's value, as a share of it.
const OWN_ERROR: Radius = Radius::power_of_two(-120);

/// A float's value, with this radius besides the float's own error.
fn approximate(float: Float, radius: Radius) -> Computed {
    let ratio = RBig::try_from(float).map_err(|_| NumberError::TooLarge)?;
    let own = Radius::of(&ratio).times(OWN_ERROR);
    Number::approximate(ratio, own.plus(radius))
}

/// The same for a quick estimate, if its error leaves no kept digit in doubt.
fn settled(estimate: Long, radius: Radius) -> Option<Approximate> {
    let (size, cut) = (estimate.size()?, estimate.cut_after(KEPT_DIGITS)?);
    let error = size.times(Radius::power_of_two(-ESTIMATED_BITS));
    let radius = size.times(OWN_ERROR).plus(radius);
    if !error.is_far_below(cut.distance_to_tie()?) || !radius.is_far_below(size) {
        return None;
    }
    Approximate::of_cut(estimate.is_negative, &cut, radius)
}

impl Number {
    fn to_float(&self) -> Float {
        self.with_ratio(|ratio| ratio.to_float(WORKING_BITS).value())
    }

    pub fn pi() -> Computed {
        approximate(Float::pi(WORKING_BITS), Radius::ZERO)
    }

    pub fn ln(&self) -> Computed {
        if self.sign().is_le() {
            return Err(NumberError::NoLogarithm);
        }
        let radius = self.relative_radius()?;
        self.estimated_ln(radius).map_or_else(|| self.big_ln(radius), |logarithm| Ok(logarithm.into()))
    }

    /// The logarithm, if its quick estimate settles every kept digit.
    pub(super) fn estimated_ln(&self, radius: Radius) -> Option<Approximate> {
        settled(logarithm::estimate(self.long()?)?, radius)
    }

    pub(super) fn big_ln(&self, radius: Radius) -> Computed {
        if self.with_ratio(RBig::is_one) && !self.is_approximate() {
            return Ok(Self::ZERO);
        }
        approximate(self.float_ln(), radius)
    }

    /// Close to one, the logarithm is taken from the exact distance to one, which keeps its digits.
    fn float_ln(&self) -> Float {
        if (0.5..2.0).contains(&self.to_f64()) {
            let distance = self.with_ratio(|ratio| ratio - RBig::ONE);
            distance.to_float::<HalfEven, 2>(WORKING_BITS).value().ln_1p()
        } else {
            self.to_float().ln()
        }
    }

    pub fn exp(&self) -> Computed {
        if self.is_zero() && !self.is_approximate() {
            return Ok(Self::from(1_i64));
        }
        exponential(self.to_float(), self.radius_or_zero())
    }

    pub fn sqrt(&self) -> Computed {
        if self.is_negative() {
            return Err(NumberError::NegativeRoot);
        }
        let Some(radius) = self.radius() else {
            return self
                .exact_root(2)
                .map_or_else(|| approximate(self.to_float().sqrt(), Radius::ZERO), Self::exact);
        };
        if self.is_zero() {
            return Self::approximate(RBig::ZERO, radius.root());
        }
        let radius = radius.times(self.size_of_inverse().root());
        self.estimated_root(radius).map_or_else(|| self.big_root(radius), |root| Ok(root.into()))
    }

    /// Of an approximate number above zero. The whole root of 75 or 76 digits is off by less than 2^-122 of itself.
    pub(super) fn estimated_root(&self, radius: Radius) -> Option<Approximate> {
        let kept = self.wide()?;
        let zeros = 74 - kept.numerator.ilog10().cast_signed();
        let zeros = zeros + (kept.exponent - zeros).rem_euclid(2);
        let square = UBig::from(kept.numerator.unsigned_abs()) * super::power_of_ten(zeros.unsigned_abs());
        let root = i128::try_from(square.nth_root(2)).ok()?;
        settled(Wide::decimal(root, (kept.exponent - zeros) / 2).into(), radius)
    }

    pub(super) fn big_root(&self, radius: Radius) -> Computed {
        approximate(self.to_float().sqrt(), radius)
    }

    fn exact_root(&self, degree: usize) -> Option<RBig> {
        let root = |whole: &UBig| Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == *whole);
        self.with_ratio(|ratio| {
            let numerator = root(&ratio.numerator().unsigned_abs())?;
            Some(RBig::from_parts(IBig::from(numerator), root(ratio.denominator())?))
        })
    }

    pub fn pow(&self, exponent: &Self) -> Computed {
        let (times, degree) = exponent.with_ratio(|ratio| ratio.clone().into_parts());
        if self.is_zero() && exponent.is_negative() {
            return Err(NumberError::DivisionByZero);
        }
        if self.is_negative() && !degree.is_one() {
            return Err(NumberError::NegativeRoot);
        }
        if !exponent.is_approximate()
            && let Some(power) = self.rational_power(&times, &degree)
        {
            return power;
        }
        if self.is_zero() {
            return self.power_of_zero(exponent);
        }
        let magnitude = self.abs().power_by_logarithm(exponent)?;
        Ok(if self.is_negative() && (&times).unsigned_abs().bit(0) { magnitude.neg() } else { magnitude })
    }

    /// The power to `times / degree`, if a root and a few multiplications give it.
    fn rational_power(&self, times: &IBig, degree: &UBig) -> Option<Computed> {
        /// An approximate number is multiplied out up to this power, since it may be about zero.
        const MULTIPLIED: usize = 16;
        let degree = usize::try_from(degree).ok().filter(|degree| *degree <= HIGHEST_EXACT_ROOT)?;
        if self.is_approximate() {
            let count = usize::try_from(times).ok().filter(|count| degree == 1 && *count <= MULTIPLIED)?;
            return Some((0..count).try_fold(Self::from(1_i64), |power, _| power.mul(self)));
        }
        let base = if degree == 1 { self.with_ratio(RBig::clone) } else { self.exact_root(degree)? };
        whole_power(&base, times).map(Self::exact)
    }

    /// The exponent is above zero.
    fn power_of_zero(&self, exponent: &Self) -> Computed {
        let Some(radius) = self.radius() else { return Ok(Self::ZERO) };
        let bound = Self::exact(radius.ratio())?.pow(exponent)?;
        Self::approximate(RBig::ZERO, bound.with_ratio(|bound| Radius::of(&(bound * RBig::from(2_u8)))))
    }

    /// This number is above zero.
    fn power_by_logarithm(&self, exponent: &Self) -> Computed {
        if self.with_ratio(RBig::is_one) && !self.is_approximate() {
            return Ok(self.clone());
        }
        let logarithm = self.float_ln();
        let size = Radius::of(&RBig::try_from(logarithm.clone()).map_err(|_| NumberError::TooLarge)?);
        let (own, other) = (self.relative_radius()?, exponent.radius_or_zero());
        let radius = exponent.size().plus(other).times(own).plus(size.times(other));
        exponential(logarithm * exponent.to_float(), radius)
    }
}

/// `e` to a power that is known within this radius.
fn exponential(power: Float, radius: Radius) -> Computed {
    if power.to_f64().value().abs() > LARGEST_EXPONENTIAL as f64 {
        return Err(NumberError::TooLarge);
    }
    if radius.bits().is_some_and(|bits| bits > 0) {
        return Err(NumberError::TooVague);
    }
    let value = power.exp();
    // Up to a radius of one, e^r - 1 is less than 2r.
    let twice = RBig::try_from(value.clone()).map_err(|_| NumberError::TooLarge)? * RBig::from(2_u8);
    approximate(value, Radius::of(&twice).times(radius))
}

/// None if it would be too long to hold exactly. The size is checked first, so that `10^(10^10)` is never attempted.
fn whole_power(base: &RBig, times: &IBig) -> Option<RBig> {
    let bits = (base.numerator().unsigned_abs().bit_len() + base.denominator().bit_len()).saturating_sub(2);
    let count = usize::try_from(times.unsigned_abs()).ok()?;
    if bits.saturating_mul(count) > limits::NUMBER_BITS {
        return None;
    }
    let power = RBig::from_parts(base.numerator().pow(count), base.denominator().pow(count));
    Some(if *times < IBig::ZERO { RBig::ONE / power } else { power })
}
