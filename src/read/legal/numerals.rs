//! Figures as acts print them: `0,538`, `1 000`, `0,000 479`, `- 5,251`, `10⁻⁴` and `4 %`.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::base::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sign {
    None,
    Minus,
    /// A dash that may be a minus, a subtraction or a range; or `±`.
    Either,
}

/// One way to read some digits in a line.
#[derive(Clone, Debug)]
pub struct Numeral {
    pub span: Range<usize>,
    size: Number,
    sign: Sign,
}

impl Numeral {
    pub fn is(&self, number: &Number) -> bool {
        let refused = if number.is_negative() { Sign::None } else { Sign::Minus };
        self.is_of_size(number) && (self.sign != refused || number.is_zero())
    }

    /// Inside a formula, a sign is an operator and no part of the figure.
    pub fn is_of_size(&self, number: &Number) -> bool {
        self.size == number.abs()
    }
}

pub(super) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is written here, and is sound")
}

/// Digits and marks, and then any groups of three that follow after a space of any width, or LaTeX's `\,`.
static DIGITS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"[0-9]+(?:(?:[.,]|\{,\})[0-9]+)*(?:(?:[ \u{a0}\u{2009}\u{202f}]|\\[, ])[0-9]{3}(?:[.,][0-9]+)?\b)*",
    )
});
/// The last places of a long fraction, as in `0,001 25`.
static LAST_PLACES: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[ \u{a0}\u{2009}\u{202f}]([0-9]{1,2})\b"));
static RUN: LazyLock<Regex> = LazyLock::new(|| pattern(r"[0-9]+(?:(?:[.,]|\{,\})[0-9]+)*"));
static POWER: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(?:\^\{?|\s?<sup>)\s*([-−–]?)\s*([0-9]{1,2})|^([-−–⁻])([0-9]\b|[¹²³⁴⁵⁶⁷⁸⁹])")
});
static PERCENT: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s?\\?%"));

/// Only a fraction begins with a nought, so those show which mark the text uses.
pub fn decimal_mark(text: &str) -> char {
    static FRACTION: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?:^|[^0-9.,])0([.,])[0-9]"));
    let marks: Vec<bool> = FRACTION.captures_iter(text).map(|found| &found[1] == ".").collect();
    if 2 * marks.iter().filter(|is_point| **is_point).count() > marks.len() { '.' } else { ',' }
}

pub fn in_line(line: &str, mark: char) -> Vec<Numeral> {
    let mut numerals = Vec::new();
    for found in DIGITS.find_iter(line) {
        let (before, after) = (&line[..found.start()], &line[found.end()..]);
        if is_part_of_a_symbol(before) {
            continue;
        }
        let mut readings = readings(line, found.range(), mark);
        if let Some(power) = power_of_ten(after).filter(|_| found.as_str() == "10") {
            readings.push((found.range(), power));
        }
        if PERCENT.is_match(after) {
            let shares = readings
                .iter()
                .filter(|(span, _)| span.end == found.end())
                .filter_map(|(span, size)| Some((span.clone(), size.div(&Number::decimal(100, 0)).ok()?)));
            readings.extend(shares.collect::<Vec<_>>());
        }
        let numeral =
            |(span, size): (Range<usize>, Number)| Numeral { sign: sign(&line[..span.start]), span, size };
        numerals.extend(readings.into_iter().map(numeral));
    }
    numerals
}

/// As the 2 of `CO2`, `CO_2` or `CO<sub>2</sub>`.
fn is_part_of_a_symbol(before: &str) -> bool {
    let is_word = before.ends_with(|c: char| c.is_alphabetic() && c != 'x') && !before.ends_with("\\times");
    is_word || ["_", "_{", "<sub>"].iter().any(|opening| before.ends_with(opening))
}

fn readings(line: &str, span: Range<usize>, mark: char) -> Vec<(Range<usize>, Number)> {
    let runs: Vec<_> = RUN.find_iter(&line[span.clone()]).collect();
    let joined: String = runs.iter().map(|run| run.as_str()).collect();
    let first = runs[0].as_str();
    let places = |digits: &str| digits.rsplit_once(mark).map(|(_, fraction)| fraction.len());
    let can_be_joined = runs.len() == 1 || places(first).map_or(first.len() <= 3, |places| places == 3);
    let mut readings = Vec::new();
    if can_be_joined {
        readings.extend(value(&joined, mark).map(|size| (span.clone(), size)));
    }
    // Cells that only a space parts look like one number. `2 500` is taken as one, and `480 540` either way.
    if runs.len() > 1 && (first.len() >= 3 || !can_be_joined) {
        for run in &runs {
            let own = span.start + run.start()..span.start + run.end();
            readings.extend(value(run.as_str(), mark).map(|size| (own, size)));
        }
    }
    let is_open = places(&joined).is_some_and(|places| places % 3 == 0);
    if let Some(rest) = LAST_PLACES.captures(&line[span.end..]).filter(|_| is_open) {
        let longer = span.start..span.end + rest[0].len();
        readings.extend(value(&format!("{joined}{}", &rest[1]), mark).map(|size| (longer, size)));
    }
    readings
}

/// None for the number of a clause, such as 6.2.1.
fn value(digits: &str, mark: char) -> Option<Number> {
    let digits = digits.replace("{,}", ",");
    let other = if mark == ',' { '.' } else { ',' };
    let (whole, fraction) = digits.split_once(mark).unwrap_or((&digits, "0"));
    let groups: Vec<&str> = whole.split(other).collect();
    let are_thousands = !whole.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3);
    match groups[..] {
        [_] => format!("{whole}.{fraction}").parse().ok(),
        _ if are_thousands => format!("{}.{fraction}", groups.concat()).parse().ok(),
        // A scan can give the other mark here and there, but 7.2 is more likely a clause.
        [whole, fraction] if !digits.contains(mark) && (whole == "0" || fraction.len() > 2) => {
            format!("{whole}.{fraction}").parse().ok()
        }
        _ => None,
    }
}

fn power_of_ten(after: &str) -> Option<Number> {
    use unicode_normalization::UnicodeNormalization;
    let found = POWER.captures(after)?;
    let (minus, exponent) = found.get(1).zip(found.get(2)).or(found.get(3).zip(found.get(4)))?;
    let sign = if minus.is_empty() { "" } else { "-" };
    format!("1e{sign}{}", exponent.as_str().nfkc().collect::<String>()).parse().ok()
}

fn sign(before: &str) -> Sign {
    let before = before.trim_end_matches([' ', '\u{a0}', '\u{2009}']);
    match before.strip_suffix(['-', '−', '–', '—']).map(|rest| rest.trim_end_matches(' ')) {
        Some(rest) if rest.ends_with(['\t', '|', '=', '(', ':']) => Sign::Minus,
        Some(_) => Sign::Either,
        None if before.ends_with('±') || before.ends_with("\\pm") => Sign::Either,
        None => Sign::None,
    }
}

#[cfg(test)]
mod tests {
    use super::in_line;

    fn prints(line: &str, mark: char, figure: &str) -> bool {
        in_line(line, mark).iter().any(|numeral| numeral.is(&figure.parse().unwrap()))
    }

    #[test]
    fn figures_are_read_as_acts_print_them() {
        for (line, figure) in [
            ("0,538 kg/l", "0.538"),
            ("de 2 500 kg", "2500"),
            ("1\u{a0}020,5", "1020.5"),
            ("u = 0,000 479", "0.000479"),
            ("u = 0,001 25", "0.00125"),
            ("11\t2,799\t- 5,251", "-5.251"),
            ("0,830-1,03", "1.03"),
            ("480 540", "540"),
            ("(a + b)10–4", "0.0001"),
            ("$10^{-6}$", "0.000001"),
            ("un 4 %", "0.04"),
            ("$0{,}0693$", "0.0693"),
            ("1.000 m", "1000"),
        ] {
            assert!(prints(line, ',', figure), "{figure} in {line}");
        }
        assert!(prints("2,500 kg and 1.964", '.', "2500") && prints("2,500 kg and 1.964", '.', "1.964"));
    }

    #[test]
    fn a_part_of_a_figure_is_not_that_figure() {
        for (line, figure) in [
            ("0,538", "0.53"),
            ("0,538", "538"),
            ("2 500 kg", "500"),
            ("2,500", "2500"),
            ("11\t- 5,251", "5.251"),
            ("11\t5,251", "-5.251"),
            ("punto 6.2.1", "6.2"),
            ("punto 7.2", "7.2"),
            ("CO2 y G23", "23"),
        ] {
            assert!(!prints(line, ',', figure), "{figure} in {line}");
        }
    }
}
