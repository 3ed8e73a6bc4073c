//! Numbers to and from plain decimal text.

use std::fmt;
use std::str::FromStr;

use dashu::base::UnsignedAbs;
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::{Number, NumberError, Repr, RoundingMode, limits, power_of_ten};

/// Significant digits written for a number that does not end sooner.
const WRITTEN_DIGITS: u32 = 18;

impl Number {
    /// The common case of `from_str`: up to 18 digits, at most one decimal mark and nothing else.
    /// Also gives the number of decimal places.
    #[inline]
    pub fn from_digits(text: &[u8], mark: u8) -> Option<(Self, usize)> {
        if text.is_empty() || text.len() > 18 {
            return None;
        }
        let (mut numerator, mut point) = (0_i64, None);
        for (index, &byte) in text.iter().enumerate() {
            if byte.is_ascii_digit() {
                numerator = numerator * 10 + i64::from(byte - b'0');
            } else if byte == mark && point.is_none() && text.len() > 1 {
                point = Some(index);
            } else {
                return None;
            }
        }
        let places = point.map_or(0, |point| text.len() - point - 1);
        Some((Self::small(numerator, POWERS_OF_TEN[places])?, places))
    }

    /// The decimal places that show so many significant digits.
    pub(super) fn places_for(&self, digits: u32) -> u32 {
        let magnitude = self.with_ratio(|ratio| {
            let (numerator, denominator) = (ratio.numerator().unsigned_abs(), ratio.denominator());
            if numerator.is_zero() {
                0
            } else if numerator >= *denominator {
                (numerator / denominator).to_string().len() as i64
            } else {
                let times = (denominator - 1_u8) / numerator;
                1 - times.to_string().len() as i64
            }
        });
        u32::try_from(i64::from(digits) - magnitude).unwrap_or(0)
    }

    /// Writes exactly so many places, rounding half up.
    pub fn write_fixed(&self, places: u32, out: &mut String) {
        let mut buffer = itoa::Buffer::new();
        let big;
        let digits = match &self.0 {
            Repr::Small(n, d) if POWERS_OF_TEN.get(places as usize) == Some(&d.get()) => {
                buffer.format(n.unsigned_abs())
            }
            _ => {
                big = self.scaled_magnitude(places, RoundingMode::HalfUp).to_string();
                &big
            }
        };
        if self.is_negative() && digits != "0" {
            out.push('-');
        }
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places as usize));
        out.push_str(if whole.is_empty() { "0" } else { whole });
        if places > 0 {
            out.push('.');
            out.extend(std::iter::repeat_n('0', places as usize - fraction.len()));
            out.push_str(fraction);
        }
    }

    pub fn fixed(&self, places: u32) -> String {
        let mut text = String::new();
        self.write_fixed(places, &mut text);
        text
    }

    /// The number to so many significant digits, and whether that is all of it.
    pub fn significant(&self, digits: u32) -> (String, bool) {
        let places = self.places_for(digits);
        let rounded = self.round(places, RoundingMode::HalfUp);
        let mut text = rounded.fixed(places);
        let complete = rounded == *self;
        if complete && places > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        (text, complete)
    }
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

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.significant(WRITTEN_DIGITS).0)
    }
}

/// Reads a sign, digits with a decimal point, and an exponent: the form of numbers in rule files.
impl FromStr for Number {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        if let Some((number, _)) = Self::from_digits(text.as_bytes(), b'.') {
            return Ok(number);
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
        Ok(Self::narrowed(if negative { -ratio } else { ratio }, false))
    }
}

fn without_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}
