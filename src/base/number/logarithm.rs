//! A quick estimate of the natural logarithm, in fixed point.
//!
//! With `x = 2^k * m` and `z = (m - 1) / (m + 1)`, `ln x` is `k ln 2 + 2 (z + z^3/3 + z^5/5 + ...)`. `k` is chosen to
//! put `m` between the roots of a half and of two, so `z` is at most 0.172 and each term gains five bits.

use ethnum::U256;

use super::long::Long;

/// The estimate's relative error is below two to minus this. Cutting off `z`, the series and their product costs
/// 2^-126 each. With `k`, the sum is at least 0.34, and the errors of its two parts stay below 2^-123 of it.
pub const ESTIMATED_BITS: i64 = 122;

/// Times 2^127.
const LN_2: u128 = 0x58b9_0bfb_e8e7_bcd5_e4f1_d9cc_01f9_7b57;

/// A third, a fifth and so on, each times 2^128.
const INVERSES: [u128; 25] = {
    let mut inverses = [0; 25];
    let mut index = 0;
    while index < inverses.len() {
        inverses[index] = u128::MAX / (2 * index as u128 + 3);
        index += 1;
    }
    inverses
};

/// The product of two numbers that are each times 2^128.
#[inline(always)]
fn product(left: u128, right: u128) -> u128 {
    left.carrying_mul(right, 0).1
}

/// `number` is above zero. None if its terms are too long, or if it is a power of two.
pub fn estimate(number: Long) -> Option<Long> {
    let (above, below) = number.terms_at(0)?;
    let has_room = |term: U256| (term.leading_zeros() >= 130).then(|| term.as_u128());
    let (above, below) = (has_room(above)?, has_room(below)?);
    let mut doublings = above.ilog2().cast_signed() - below.ilog2().cast_signed();
    let (mut above, mut below) = (above << (-doublings).max(0), below << doublings.max(0));
    let quotient = above as f64 / below as f64;
    if quotient > std::f64::consts::SQRT_2 {
        (below, doublings) = (2 * below, doublings + 1);
    } else if quotient < std::f64::consts::FRAC_1_SQRT_2 {
        (above, doublings) = (2 * above, doublings - 1);
    }

    // `z` is held times 2^(128 + shift), so that it has all its bits however near one the number is.
    let (difference, sum) = (above.abs_diff(below), above + below);
    let shift = sum.ilog2() - difference.checked_ilog2()? - 1;
    let z = (U256::from_words(difference << shift, 0) / U256::new(sum)).as_u128();
    let square = product(z, z).checked_shr(2 * shift).unwrap_or(0);
    let terms = (128 / square.leading_zeros() as usize).min(INVERSES.len());
    let tail = INVERSES[..terms].iter().rev().fold(0, |tail, inverse| product(square, inverse + tail));
    let series = U256::new(z) + U256::new(product(z, tail));

    let part = |is_negative: bool, numerator: U256, bits: u32| Long {
        is_negative,
        numerator,
        denominator: U256::ONE << bits,
        exponent: 0,
    };
    if doublings == 0 {
        return Some(part(above < below, series, 127 + shift));
    }
    part(doublings < 0, U256::new(LN_2) * U256::from(doublings.unsigned_abs()), 127).add(part(
        above < below,
        series >> shift,
        127,
    ))
}
