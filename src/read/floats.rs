//! The digits that a float stands for.
//!
//! A spreadsheet shows and compares 15 significant digits. The rest is the residue of binary
//! arithmetic: `=120*1.04` is stored as 124.80000000000001.

use std::fmt::Write as _;

use crate::base::number::Number;

/// The value is finite.
#[inline]
pub fn write(value: f64, out: &mut String) {
    match short_decimal(value) {
        Some((digits, places)) => Number::decimal(digits, places).write_fixed(places.into(), out),
        None => write_rounded(value, out),
    }
}

/// Most floats were typed with a few places, and are found by trying those.
#[inline]
fn short_decimal(value: f64) -> Option<(i64, u8)> {
    const SCALES: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
    let size = value.abs();
    if size >= 1e9 {
        return None;
    }
    (0..).zip(SCALES).find_map(|(places, scale)| {
        let digits = (size * scale + 0.5) as i64;
        (digits as f64 / scale == size).then_some((if value < 0.0 { -digits } else { digits }, places))
    })
}

fn write_rounded(value: f64, out: &mut String) {
    let rounded =
        format!("{value:.14e}").parse::<f64>().ok().filter(|rounded| rounded.is_finite()).unwrap_or(value);
    let _ = if rounded == 0.0 {
        out.write_char('0')
    } else if (1e-20..1e20).contains(&rounded.abs()) {
        write!(out, "{rounded}")
    } else {
        write!(out, "{rounded:e}")
    };
}

#[cfg(test)]
#[test]
fn a_short_decimal_is_written_as_at_15_digits() {
    let typed = (-2000..2000)
        .flat_map(|digits| [1.0, 1e1, 1e3, 1e6, 1e-6].map(|scale| f64::from(digits * 997) / scale));
    for value in
        typed.flat_map(|value| [value, value.next_up(), value * 1.04]).chain([-0.0, 999_999_999.999_999])
    {
        let (mut quick, mut long) = (String::new(), String::new());
        write(value, &mut quick);
        write_rounded(value, &mut long);
        assert_eq!(quick, long);
    }
}
