//! Powers, roots, logarithms and pi. They are exact where the answer is rational.
//!
//! All of it is integer arithmetic in software, so every platform gives the same digits.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::float::FBig;
use dashu::float::round::mode::HalfEven;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::{Computed, Number, NumberError, RoundingMode, limits};

type Float = FBig<HalfEven, 2>;

const WORKING_BITS: usize = 128;
const KEPT_DIGITS: u32 = 30;
/// `e` to this power has almost as many digits as a number may have.
const LARGEST_EXPONENTIAL: i64 = 20_000;
/// Roots of a higher degree are not tried for an exact answer.
const HIGHEST_EXACT_ROOT: usize = 64;

fn approximate(float: Float) -> Computed {
    let ratio = RBig::try_from(float).map_err(|_| NumberError::TooLarge)?;
    let exact = Number::from_ratio(ratio, false)?;
    let cut = exact.round(exact.places_for(KEPT_DIGITS), RoundingMode::HalfEven);
    Number::from_ratio(cut.with_ratio(RBig::clone), true)
}

impl Number {
    fn to_float(&self) -> Float {
        self.with_ratio(|ratio| ratio.to_float(WORKING_BITS).value())
    }

    /// A rational answer, which is approximate only if this number was.
    fn answer(&self, ratio: RBig) -> Computed {
        Self::from_ratio(ratio, self.is_approximate())
    }

    pub fn pi() -> Computed {
        approximate(Float::pi(WORKING_BITS))
    }

    pub fn ln(&self) -> Computed {
        if *self <= Self::ZERO {
            return Err(NumberError::NoLogarithm);
        }
        if self.with_ratio(RBig::is_one) {
            return self.answer(RBig::ZERO);
        }
        approximate(self.float_ln())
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
        if self.abs() > Self::from(LARGEST_EXPONENTIAL) {
            return Err(NumberError::TooLarge);
        }
        if self.is_zero() { self.answer(RBig::ONE) } else { approximate(self.to_float().exp()) }
    }

    pub fn sqrt(&self) -> Computed {
        if self.is_negative() {
            return Err(NumberError::NegativeRoot);
        }
        self.exact_root(2).map_or_else(|| approximate(self.to_float().sqrt()), |root| self.answer(root))
    }

    fn exact_root(&self, degree: usize) -> Option<RBig> {
        let root = |whole: &UBig| Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == *whole);
        self.with_ratio(|ratio| {
            let numerator = root(&ratio.numerator().unsigned_abs())?;
            Some(RBig::from_parts(IBig::from(numerator), root(ratio.denominator())?))
        })
    }

    pub fn pow(&self, exponent: &Self) -> Computed {
        let marked = self.is_approximate() || exponent.is_approximate();
        let (times, degree) = exponent.with_ratio(|ratio| ratio.clone().into_parts());
        if self.is_zero() && exponent.is_negative() {
            return Err(NumberError::DivisionByZero);
        }
        if degree.is_one() {
            return Self::from_ratio(self.with_ratio(|base| whole_power(base, &times))?, marked);
        }
        if self.is_negative() {
            return Err(NumberError::NegativeRoot);
        }
        if self.is_zero() || self.with_ratio(RBig::is_one) {
            return Ok(self.clone());
        }
        let degree = usize::try_from(&degree).ok().filter(|degree| *degree <= HIGHEST_EXACT_ROOT);
        if let Some(root) = degree.and_then(|degree| self.exact_root(degree)) {
            return Self::from_ratio(whole_power(&root, &times)?, marked);
        }
        let logarithm = self.float_ln() * exponent.to_float();
        if logarithm.to_f64().value().abs() > LARGEST_EXPONENTIAL as f64 {
            return Err(NumberError::TooLarge);
        }
        approximate(logarithm.exp())
    }
}

/// The size is checked first, so that `10^(10^10)` is refused and never attempted.
fn whole_power(base: &RBig, times: &IBig) -> Result<RBig, NumberError> {
    let bits = (base.numerator().unsigned_abs().bit_len() + base.denominator().bit_len()).saturating_sub(2);
    let count = usize::try_from(times.unsigned_abs()).map_err(|_| NumberError::TooLarge)?;
    if bits.max(1).saturating_mul(count) > limits::NUMBER_BITS {
        return Err(NumberError::TooLarge);
    }
    let power = RBig::from_parts(base.numerator().pow(count), base.denominator().pow(count));
    Ok(if *times < IBig::ZERO { RBig::ONE / power } else { power })
}
