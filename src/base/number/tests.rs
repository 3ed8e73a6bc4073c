use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Words of every size, so that operations fall on both sides of overflow.
fn word() -> impl Strategy<Value = i64> {
    prop_oneof![
        (any::<i64>(), 0..64_u32).prop_map(|(word, shift)| word >> shift),
        Just(i64::MIN),
        Just(i64::MAX)
    ]
}

fn small() -> impl Strategy<Value = Number> {
    let denominator =
        prop_oneof![word().prop_map(|d| d.saturating_abs().max(1)), (0..19_u32).prop_map(|p| 10_i64.pow(p))];
    (word(), denominator).prop_map(|(n, d)| Number::small(n, d).unwrap())
}

fn ratio(number: &Number) -> RBig {
    number.with_ratio(RBig::clone)
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_fast_path_agrees_with_big_rationals(a in small(), b in small()) {
        let (x, y) = (ratio(&a), ratio(&b));
        prop_assert_eq!(ratio(&a.add(&b).unwrap()), &x + &y);
        prop_assert_eq!(ratio(&a.sub(&b).unwrap()), &x - &y);
        prop_assert_eq!(ratio(&a.mul(&b).unwrap()), &x * &y);
        prop_assert_eq!(ratio(&a.neg()), -&x);
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        if !y.is_zero() {
            prop_assert_eq!(ratio(&a.div(&b).unwrap()), &x / &y);
        }
    }

    #[test]
    fn fast_rounding_agrees_with_big_rounding(a in small(), places in 0..8_u32) {
        for mode in [RoundingMode::HalfUp, RoundingMode::HalfEven, RoundingMode::Down, RoundingMode::Up] {
            prop_assert_eq!(a.round(places, mode), a.round_big(places, mode));
        }
        if let Some(fast) = a.significant_small(18) {
            prop_assert_eq!(fast, a.significant_big(18));
        }
        let rounded = a.round(places, RoundingMode::HalfUp);
        prop_assert_eq!(rounded.fixed(places), a.fixed(places));
        prop_assert_eq!(number(&a.fixed(places)), rounded);
    }
}

#[test]
fn ties_follow_the_mode() {
    let round = |text: &str, mode| number(text).round(1, mode).fixed(1);
    assert_eq!(round("5.65", RoundingMode::HalfUp), "5.7");
    assert_eq!(round("-5.65", RoundingMode::HalfUp), "-5.7");
    assert_eq!(round("5.65", RoundingMode::HalfEven), "5.6");
    assert_eq!(round("5.69", RoundingMode::Down), "5.6");
    assert_eq!(round("5.61", RoundingMode::Up), "5.7");
    assert_eq!(round("-0.04", RoundingMode::HalfUp), "0.0");
}

#[test]
fn small_and_long_numbers_keep_their_digits() {
    assert_eq!(number("1e-3").to_string(), "0.001");
    assert_eq!(number("1e-9").div(&number("3")).unwrap().to_string(), "0.000000000333333333333333333");
    assert_eq!(number("1.0000000000000000000001").to_string(), "1.00000000000000000");
    assert_eq!(number("1e20").to_string(), "100000000000000000000");
}
