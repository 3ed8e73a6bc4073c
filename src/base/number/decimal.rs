//! Numbers to and from plain decimal text.

use std::fmt;
use std::str::FromStr;

use dashu::base::UnsignedAbs;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::rounding::{rounded, scaled_magnitude};
use super::{Fraction, Number, NumberError, POWERS_OF_TEN, Repr, RoundingMode, limits, power_of_ten};

/// Significant digits written for a number that does not end sooner.
const WRITTEN_DIGITS: u32 = 18;

impl Fraction {
    /// The common case of reading a number: up to 18 digits, at most one decimal mark and nothing else.
    #[inline(always)]
    pub fn from_digits(text: &[u8], mark: Option<u8>) -> Option<Self> {
        if text.is_empty() || text.len() > 18 {
            return None;
        }
        let (mut numerator, mut rest) = (0_i64, text);
        while let [digit @ b'0'..=b'9', others @ ..] = rest {
            (numerator, rest) = (numerator * 10 + i64::from(digit - b'0'), others);
        }
        let places = match rest {
            [] => rest,
            [first, places @ ..] if Some(*first) == mark && text.len() > 1 => places,
            _ => return None,
        };
        for digit in places {
            numerator =
                numerator * 10 + i64::from(Some(digit.wrapping_sub(b'0')).filter(|value| *value < 10)?);
        }
        Self::new(numerator, POWERS_OF_TEN[places.len()])
    }
}

/// How many digits stand before the point; or, below one, less how many zeros follow it.
pub(super) fn magnitude(ratio: &RBig) -> i32 {
    let (numerator, denominator) = (ratio.numerator().unsigned_abs(), ratio.denominator());
    let ten = UBig::from(10_u8);
    if numerator.is_zero() {
        0
    } else if numerator >= *denominator {
        (numerator / denominator).ilog(&ten) as i32 + 1
    } else {
        -(((denominator - 1_u8) / numerator).ilog(&ten) as i32)
    }
}

impl Number {
    /// Writes exactly so many places, rounding half up; or fewer, if no more are known.
    pub fn write_fixed(&self, places: u32, out: &mut String) {
        match &self.0 {
            Repr::Small(Fraction(n, d)) if POWERS_OF_TEN.get(places as usize) == Some(&d.get()) => {
                write_digits(*n < 0, itoa::Buffer::new().format(n.unsigned_abs()), places, out);
            }
            _ if self.sure_places() < i64::from(places) => out.push_str(&self.to_string()),
            _ => write_digits(self.is_negative(), &self.digits_to(places as i32), places, out),
        }
    }

    /// Its digits, rounded half up at this place.
    fn digits_to(&self, places: i32) -> String {
        self.with_ratio(|ratio| scaled_magnitude(ratio, places, RoundingMode::HalfUp)).to_string()
    }

    pub fn fixed(&self, places: u32) -> String {
        let mut text = String::new();
        self.write_fixed(places, &mut text);
        text
    }

    /// The number to so many significant digits, or fewer if it ends sooner.
    pub fn significant(&self, digits: u32) -> String {
        let (mut text, places, complete) =
            self.significant_small(digits).unwrap_or_else(|| self.significant_big(digits));
        if complete && places > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        text
    }

    /// Its text, the places in that, and whether that is all of it.
    pub(super) fn significant_big(&self, digits: u32) -> (String, u32, bool) {
        let wanted = i64::from(digits) - i64::from(self.with_ratio(magnitude));
        let Ok(places) = u32::try_from(wanted.max(0).min(self.sure_places())) else {
            return (self.with_exponent(wanted.min(self.sure_places()) as i32), 0, false);
        };
        let is_complete =
            self.with_ratio(|ratio| rounded(ratio, places as i32, RoundingMode::HalfUp) == *ratio);
        (self.fixed(places), places, is_complete)
    }

    /// `7.2259e86`, for a number whose last digits before the point are not known.
    fn with_exponent(&self, places: i32) -> String {
        let digits = self.digits_to(places);
        let mut text = String::new();
        write_digits(self.is_negative(), &digits, digits.len() as u32 - 1, &mut text);
        format!("{text}e{}", digits.len() as i32 - 1 - places)
    }

    pub(super) fn significant_small(&self, digits: u32) -> Option<(String, u32, bool)> {
        let Fraction(signed, d) = self.fraction()?;
        let (n, d) = (signed.unsigned_abs(), d.get().unsigned_abs());
        let places = if n >= d {
            digits.saturating_sub((n / d).ilog10() + 1)
        } else {
            digits + (d - 1).checked_div(n)?.ilog10()
        };
        let (scaled, d) = (u128::from(n).checked_mul(10_u128.checked_pow(places)?)?, u128::from(d));
        let (whole, mut text) = (scaled / d, String::with_capacity(digits as usize + 8));
        let rest = scaled - whole * d;
        write_digits(
            signed < 0,
            itoa::Buffer::new().format(whole + u128::from(2 * rest >= d)),
            places,
            &mut text,
        );
        Some((text, places, rest == 0))
    }
}

#[inline]
fn write_digits(negative: bool, digits: &str, places: u32, out: &mut String) {
    if negative && digits != "0" {
        out.push('-');
    }
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places as usize));
    out.push_str(if whole.is_empty() { "0" } else { whole });
    if places > 0 {
        out.push('.');
        (fraction.len()..places as usize).for_each(|_| out.push('0'));
        out.push_str(fraction);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.significant(WRITTEN_DIGITS))
    }
}

/// Reads a sign, digits with a decimal point, and an exponent: the form of numbers in rule files.
impl FromStr for Number {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        if let Some(fraction) = Fraction::from_digits(text.as_bytes(), Some(b'.')) {
            return Ok(fraction.into());
        }
        let (negative, text) = without_sign(text);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (shrinks, exponent) = without_sign(exponent);
        let digits = format!("{whole}{fraction}");
        let all_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if !all_digits(&digits) || !all_digits(exponent) {
            return Err(NumberError::Malformed);
        }
        if digits.len() > limits::DIGITS {
            return Err(NumberError::TooManyDigits);
        }
        let exponent = exponent.parse::<u32>().ok().filter(|exponent| *exponent <= limits::EXPONENT);
        let exponent = exponent.ok_or(NumberError::ExponentTooLarge)?;
        let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
        let numerator = IBig::from_str(&digits).map_err(|_| NumberError::Malformed)? * power_of_ten(up);
        let ratio = RBig::from_parts(numerator, power_of_ten(fraction.len() as u32 + down));
        Ok(Self::narrowed(if negative { -ratio } else { ratio }))
    }
}

fn without_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}
