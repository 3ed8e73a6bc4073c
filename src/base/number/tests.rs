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
    fn an_approximate_result_lies_within_its_radius(a in small(), b in small(), c in small()) {
        let vague = |exact: &Number| Number::approximate(ratio(exact), Radius::ZERO).unwrap();
        let work = |a: &Number, b: &Number, c: &Number| a.div(b)?.add(c)?.pow(&2_i64.into())?.sub(&a.mul(c)?)?.div(c);
        if let (Ok(exact), Ok(found)) = (work(&a, &b, &c), work(&vague(&a), &vague(&b), &vague(&c))) {
            prop_assert!((ratio(&found) - ratio(&exact)).abs() <= found.radius().unwrap().ratio());
        }
    }

    #[test]
    fn fast_rounding_agrees_with_big_rounding(a in small(), places in 0..8_i32) {
        for mode in [RoundingMode::HalfUp, RoundingMode::HalfEven, RoundingMode::Down, RoundingMode::Up] {
            prop_assert_eq!(a.round(places, mode), a.round_big(places, mode));
        }
        if let Some(fast) = a.significant_small(18) {
            prop_assert_eq!(fast, a.significant_big(18));
        }
        let rounded = a.round(places, RoundingMode::HalfUp);
        let places = places as u32;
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

#[test]
fn places_below_zero_round_to_tens() {
    assert_eq!(number("1234.5").round(-1, RoundingMode::HalfUp).to_string(), "1230");
    assert_eq!(number("-1250").round(-2, RoundingMode::HalfEven).to_string(), "-1200");
}

/// The digits are those of Python's `decimal`, at a precision of 100.
#[test]
fn no_false_digit_is_written() {
    assert_eq!(number("200").exp().unwrap().to_string(), "7.22597376812574926e86");
    assert_eq!(number("1.001").pow(&number("3650")).unwrap().to_string(), "38.4045605073794666");
    assert_eq!(number("-1.001").pow(&number("3651")).unwrap().significant(6), "-38.4430");
    let root = number("2").sqrt().unwrap();
    assert_eq!(root.fixed(40), "1.41421356237309505");
    let lost = root.add(&number("1e25")).unwrap().sub(&number("1e25")).unwrap();
    assert_eq!(lost.to_string(), "1.4142");
    let gone = root.add(&number("1e40")).unwrap().sub(&number("1e40")).unwrap();
    assert_eq!(gone.to_string(), "0e1");
}

#[test]
fn what_the_digits_cannot_settle_is_taken_as_on_the_edge() {
    let (two, root) = (number("2"), number("2").sqrt().unwrap());
    for square in [root.mul(&root).unwrap(), two.ln().unwrap().exp().unwrap()] {
        assert_eq!(square.settled_order(&two), None);
        assert!(
            !square.settles_rounding(0, RoundingMode::Down)
                && square.settles_rounding(0, RoundingMode::HalfUp)
        );
        assert_eq!(
            [RoundingMode::Down, RoundingMode::Up].map(|mode| square.round(0, mode)),
            [two.clone(), two.clone()]
        );
    }
    assert_eq!(root.settled_order(&number("1.41421356237309504880168872")), Some(Ordering::Greater));
}
