//! Numbers to and from plain decimal text.

use std::fmt;
use std::str::FromStr;

use dashu::base::UnsignedAbs;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::long::Cut;
use super::rounding::{rounded, scaled_magnitude};
use super::{Fraction, Number, NumberError, POWERS_OF_TEN, Repr, RoundingMode, limits, power_of_ten};

/// Significant digits written for a number that does not end sooner.
const WRITTEN_DIGITS: u32 = 18;

/// A byte, in each of a word's eight.
const fn each_byte(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

impl Fraction {
    /// The common case of reading a number: up to 18 digits, at most one decimal mark and nothing else.
    #[inline(always)]
    pub fn from_digits(text: &[u8], mark: Option<u8>) -> Option<Self> {
        match (text.first_chunk(), text.last_chunk(), mark) {
            (Some(first), Some(last), Some(mark)) if text.len() <= 8 => {
                let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(*half)));
                // The text ends with the word, after as many zeros as it takes.
                let unused = 8 * (8 - text.len());
                Self::from_word(
                    (first << unused) | (last << 32) | (each_byte(b'0') & ((1 << unused) - 1)),
                    mark,
                )
            }
            _ => Self::from_each_digit(text, mark),
        }
    }

    /// Eight characters at once, the first in the lowest byte. No branch turns on their number or on the mark's place.
    #[inline(always)]
    fn from_word(word: u64, mark: u8) -> Option<Self> {
        let differences = word ^ each_byte(mark);
        let marks = differences.wrapping_sub(each_byte(1)) & !differences & each_byte(0x80);
        let (mut digits, mut places) = (word ^ each_byte(b'0'), 0);
        if marks != 0 {
            let at = marks.trailing_zeros() / 8;
            let before = (1 << (8 * at)) - 1;
            digits = ((digits & before) << 8) | (digits & (!before << 8));
            places = 7 - at;
        }
        if (digits | digits.wrapping_add(each_byte(6))) & each_byte(0xf0) != 0 {
            return None;
        }
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let whole = (fours & 0xffff) * 10_000 + (fours >> 32);
        Self::new(whole.cast_signed(), POWERS_OF_TEN[places as usize])
    }

    #[inline]
    pub(super) fn from_each_digit(text: &[u8], mark: Option<u8>) -> Option<Self> {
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
    #[inline(always)]
    pub fn write_fixed(&self, places: u32, out: &mut String) {
        match &self.0 {
            Repr::Small(Fraction(n, d)) if POWERS_OF_TEN.get(places as usize) == Some(&d.get()) => {
                write_short(*n < 0, n.unsigned_abs(), places, out);
            }
            _ => self.write_rounded(places, out),
        }
    }

    fn write_rounded(&self, places: u32, out: &mut String) {
        if self.sure_places() < i64::from(places) {
            return self.write_in_full(out);
        }
        match self.long().and_then(|long| long.cut_at(places.cast_signed())) {
            Some(cut) => write_cut(self.is_negative(), &cut, out),
            None => write_digits(self.is_negative(), &self.digits_to(places as i32), places, out),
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
        let mut text = String::new();
        self.write_significant(digits, &mut text);
        text
    }

    /// Writes what `Display` does.
    pub fn write_in_full(&self, out: &mut String) {
        self.write_significant(WRITTEN_DIGITS, out);
    }

    fn write_significant(&self, digits: u32, out: &mut String) {
        let cut = self.long().and_then(|long| long.cut_after(digits));
        match cut {
            Some(cut) if cut.places >= 0 && i64::from(cut.places) <= self.sure_places() => {
                write_cut(self.is_negative(), &cut, out);
                if cut.is_complete() && cut.places > 0 {
                    drop_last_zeros(out);
                }
            }
            _ if self.is_zero() && !self.is_approximate() => out.push('0'),
            _ => out.push_str(&self.significant_big(digits)),
        }
    }

    pub(super) fn significant_big(&self, digits: u32) -> String {
        let wanted = i64::from(digits) - i64::from(self.with_ratio(magnitude));
        let Ok(places) = u32::try_from(wanted.max(0).min(self.sure_places())) else {
            return self.with_exponent(wanted.min(self.sure_places()) as i32);
        };
        let mut text = String::new();
        write_digits(self.is_negative(), &self.digits_to(places as i32), places, &mut text);
        if places > 0
            && self.with_ratio(|ratio| rounded(ratio, places as i32, RoundingMode::HalfUp) == *ratio)
        {
            drop_last_zeros(&mut text);
        }
        text
    }

    /// `7.2259e86`, for a number whose last digits before the point are not known.
    fn with_exponent(&self, places: i32) -> String {
        let digits = self.digits_to(places);
        let mut text = String::new();
        write_digits(self.is_negative(), &digits, digits.len() as u32 - 1, &mut text);
        format!("{text}e{}", digits.len() as i32 - 1 - places)
    }
}

/// The text ends in a number that has a point.
fn drop_last_zeros(text: &mut String) {
    text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
}

/// Its place is no further left than the units.
fn write_cut(negative: bool, cut: &Cut, out: &mut String) {
    let (digits, places) = (cut.rounded(RoundingMode::HalfUp), cut.places.unsigned_abs());
    match u64::try_from(digits) {
        Ok(digits) => write_word(negative, digits, places, out),
        Err(_) => write_digits(negative, itoa::Buffer::new().format(digits), places, out),
    }
}

/// `00.0` to `99.9`, one after another.
const TENTHS: &str = {
    const BYTES: [u8; 4000] = {
        let (mut bytes, mut tenths) = ([b'.'; 4000], 0);
        while tenths < 1000 {
            bytes[4 * tenths] = b'0' + (tenths / 100) as u8;
            bytes[4 * tenths + 1] = b'0' + (tenths / 10 % 10) as u8;
            bytes[4 * tenths + 3] = b'0' + (tenths % 10) as u8;
            tenths += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    }
};

/// A rounded result is often short enough to be looked up.
#[inline(always)]
fn write_short(negative: bool, digits: u64, places: u32, out: &mut String) {
    if negative || digits >= 1000 || places != 1 {
        return write_word(negative, digits, places, out);
    }
    let start = 4 * digits as usize;
    out.push_str(&TENTHS[start + usize::from(digits < 100)..start + 4]);
}

#[inline(never)]
fn write_word(negative: bool, digits: u64, places: u32, out: &mut String) {
    write_digits(negative, itoa::Buffer::new().format(digits), places, out);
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
