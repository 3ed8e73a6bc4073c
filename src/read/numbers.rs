//! Numbers as people type them: `0,75`, `51 961 l`, `51.961,5`, `7.5E-2`.
//!
//! One reader serves case files, flags, table cells and web forms.

use super::marks::{Convention, Mark};
use crate::base::number::{Fraction, Number, NumberError};

#[derive(Debug)]
pub enum Reading {
    One(Number),
    /// `1,234` or `1.234`: the mark may be decimal, or may group thousands.
    Either {
        mark: Mark,
        decimal: Number,
        grouped: Number,
    },
}

impl Reading {
    /// The likelier value, for judging a column. No result is computed from it.
    pub fn likeliest(self, convention: Convention) -> Number {
        match self {
            Self::Either { mark, grouped, .. }
                if convention.meaning(mark).is_decimal(true, true) == Some(false) =>
            {
                grouped
            }
            Self::One(number) | Self::Either { decimal: number, .. } => number,
        }
    }
}

#[derive(Debug)]
pub struct Typed<'a> {
    pub reading: Reading,
    /// The decimal mark that this number proves its writer uses.
    pub shows: Option<Mark>,
    /// What follows the number, which should be a unit.
    pub unit: &'a str,
}

/// Whether a cell says that it has no value. `#N/A` does not: it says that a look-up failed.
#[inline(always)]
pub fn is_blank(cell: &str) -> bool {
    fn is_marker(cell: &str) -> bool {
        const MARKERS: [&str; 9] = ["", "*", "-", "–", "—", "n/a", "na", "n.a.", "null"];
        let cell = trimmed(cell);
        MARKERS.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
    }
    match cell.as_bytes() {
        [] => true,
        [b'n' | b'N', b'/' | b'.' | b'a' | b'A' | b'u' | b'U', ..] => is_marker(cell),
        [first, ..] => !first.is_ascii_alphanumeric() && is_marker(cell),
    }
}

/// Digits with a decimal point, so that nothing around them can change their meaning. Three places get a
/// fourth, since they could be thousands.
pub fn unmistakable(digits: String) -> String {
    let could_be_thousands = digits.split_once('.').is_some_and(|(whole, places)| {
        whole != "0" && places.len() == 3 && places.bytes().all(|byte| byte.is_ascii_digit())
    });
    if could_be_thousands { digits + "0" } else { digits }
}

pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}

fn is_spacer(c: char) -> bool {
    matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
}

pub fn read(text: &str) -> Result<Typed<'_>, NumberError> {
    // Most are digits and a point, which can only be mistaken before three places.
    let point = text.bytes().position(|byte| byte == b'.');
    if let Some(plain) = Fraction::from_digits(text.as_bytes(), Some(b'.'))
        && point.is_none_or(|at| text.len() - at != 4)
    {
        return Ok(Typed {
            reading: Reading::One(plain.into()),
            shows: point.map(|_| Mark::Point),
            unit: "",
        });
    }
    let text = trimmed(text);
    let (sign, text) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (digits, rest) = text.split_at(digits_end(text));
    let (exponent, unit) = rest.split_at(exponent_end(rest));
    let unit = trimmed(unit);
    if unit.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') && !unit.starts_with("1/") {
        return Err(NumberError::Malformed);
    }
    let parse = |whole: &str, fraction: &str| {
        let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
        format!("{sign}{whole}.{fraction}{exponent}").parse::<Number>()
    };
    let Some(at) = digits.rfind(['.', ',']) else {
        return Ok(Typed { reading: Reading::One(parse(digits, "")?), shows: None, unit });
    };
    let (whole, symbol, fraction) = (&digits[..at], &digits[at..=at], &digits[at + 1..]);
    let (mark, other) = if symbol == "." { (Mark::Point, Mark::Comma) } else { (Mark::Comma, Mark::Point) };
    let (reading, shows) = if whole.contains(symbol) {
        if !is_grouped(digits) {
            return Err(NumberError::Malformed);
        }
        (Reading::One(parse(digits, "")?), Some(other))
    } else if !whole.bytes().all(|byte| byte.is_ascii_digit()) && !is_grouped(whole) {
        return Err(NumberError::Malformed);
    } else if exponent.is_empty() && whole.len() <= 3 && is_grouped(digits) {
        (Reading::Either { mark, decimal: parse(whole, fraction)?, grouped: parse(digits, "")? }, None)
    } else {
        (Reading::One(parse(whole, fraction)?), Some(mark))
    };
    Ok(Typed { reading, shows, unit })
}

/// Reads a fraction of whole numbers in brackets, such as `(1/3)`. Without them it could be a date.
pub fn read_fraction(text: &str) -> Option<Result<Typed<'_>, NumberError>> {
    let (inside, unit) = trimmed(text).strip_prefix('(')?.split_once(')')?;
    let (numerator, denominator) = inside.split_once('/').filter(|_| !inside.contains(['.', ',']))?;
    let quotient = || numerator.trim().parse::<Number>()?.div(&denominator.trim().parse()?);
    Some(quotient().map(|number| Typed { reading: Reading::One(number), shows: None, unit: trimmed(unit) }))
}

/// The end of the digits and their marks. A space belongs to them only before a group of three.
fn digits_end(text: &str) -> usize {
    let mut run = 0;
    for (at, c) in text.char_indices() {
        let after = || text[at + c.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count();
        match c {
            '0'..='9' => run += 1,
            '.' | ',' => run = 0,
            _ if is_spacer(c) && (1..=3).contains(&run) && after() == 3 => run = 0,
            _ => return at,
        }
    }
    text.len()
}

fn exponent_end(text: &str) -> usize {
    let Some(rest) = text.strip_prefix(['e', 'E']) else { return 0 };
    let unsigned = rest.strip_prefix(['+', '-', '−']).unwrap_or(rest);
    match unsigned.bytes().take_while(u8::is_ascii_digit).count() {
        0 => 0,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// Whether these are digits in threes, with one kind of separator and no leading zero.
fn is_grouped(digits: &str) -> bool {
    let Some(separator) = digits.chars().find(|c| !c.is_ascii_digit()) else { return false };
    digits.split(separator).enumerate().all(|(index, group)| {
        let fits = if index == 0 {
            (1..=3).contains(&group.len()) && !group.starts_with('0')
        } else {
            group.len() == 3
        };
        fits && group.bytes().all(|byte| byte.is_ascii_digit())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_type() {
        for (text, value, unit) in [
            ("0.75", "0.75", ""),
            ("0,750", "0.75", ""),
            ("51 961 l", "51961", "l"),
            ("51\u{202f}961,5", "51961.5", ""),
            ("51,961.5", "51961.5", ""),
            ("51.961,5", "51961.5", ""),
            ("1,234,567", "1234567", ""),
            ("1'234.5", "1234.5", ""),
            ("7.5E-2", "0.075", ""),
            ("−3 °C", "-3", "°C"),
            ("50mg/km", "50", "mg/km"),
            ("3400 1/min", "3400", "1/min"),
            ("1234,567", "1234.567", ""),
        ] {
            let typed = read(text).unwrap();
            assert!(
                matches!(&typed.reading, Reading::One(number) if number.to_string() == value),
                "{text}: {typed:?}"
            );
            assert_eq!(typed.unit, unit);
        }
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in [
            "",
            "-",
            ".",
            "abc",
            "1.2.3",
            "1,2,3",
            "12 34",
            "1,23.4",
            "1 2",
            "0.5 100",
            "NaN",
            "--1",
            "1.234,567.8",
        ] {
            assert!(read(text).is_err(), "{text}");
        }
    }

    #[test]
    fn plain_digits_are_read_as_they_are_after_a_space() {
        for text in ["0", "007", "5.", ".5", "172.4", "1.23", "0.750", "1.234", "1234.567", "1.2345"] {
            assert_eq!(
                format!("{:?}", read(text).unwrap().shows),
                format!("{:?}", read(&format!(" {text}")).unwrap().shows)
            );
            let value = |text: &str| read(text).unwrap().reading.likeliest(Convention::shown(Mark::Comma));
            assert_eq!(value(text), value(&format!(" {text}")), "{text}");
        }
    }

    #[test]
    fn a_group_of_three_can_be_either() {
        assert!(matches!(read("1,234").unwrap().reading, Reading::Either { mark: Mark::Comma, .. }));
        assert!(matches!(read("1.234").unwrap().reading, Reading::Either { mark: Mark::Point, .. }));
    }
}
