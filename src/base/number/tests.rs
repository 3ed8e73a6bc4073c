use dashu::base::Abs;
use dashu::float::round::mode::HalfEven;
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

const MODES: [RoundingMode; 4] =
    [RoundingMode::HalfUp, RoundingMode::HalfEven, RoundingMode::Down, RoundingMode::Up];

fn wide() -> impl Strategy<Value = Number> {
    let double = || prop_oneof![8 => (any::<i128>(), 0..128_u32).prop_map(|(word, shift)| word >> shift), 1 => Just(i128::MIN)];
    (double(), prop_oneof![Just(1), double()], -45..45_i32).prop_map(|(numerator, denominator, exponent)| {
        Wide { numerator, denominator: denominator.saturating_abs().max(1), exponent }.into()
    })
}

fn vague() -> impl Strategy<Value = Number> {
    (prop_oneof![small(), wide()], -130..4_i64).prop_map(|(exact, bits)| {
        Number::approximate(ratio(&exact), exact.size().times(Radius::power_of_two(bits))).unwrap()
    })
}

fn near_one() -> impl Strategy<Value = Number> {
    (-999..999_i128, 3..36_u32)
        .prop_map(|(offset, places)| Wide::decimal(10_i128.pow(places) + offset, -(places as i32)).into())
}

/// A number with so many significant digits and places, and then a five or a zero; or the least bit beside that.
fn near_tie() -> impl Strategy<Value = (Number, u32, i32)> {
    let digits = prop_oneof![Just(1_u32), Just(8), Just(18), Just(30)];
    let lead = prop_oneof![any::<u128>(), Just(0), Just(u128::MAX)];
    (digits, lead, 0..25_i32, prop_oneof![Just(5_000_i128), Just(0)], -1..=1_i128, 1..8_i128).prop_map(
        |(digits, lead, places, tail, nudge, denominator)| {
            let least = 10_u128.pow(digits - 1);
            let whole = if lead == u128::MAX { 10 * least - 1 } else { least + lead % (9 * least) };
            let numerator = (whole as i128 * 10_000 + tail) * denominator + nudge;
            (Wide { numerator, denominator, exponent: -places - 4 }.into(), digits, places)
        },
    )
}

fn assert_as_big_rationals(a: &Number, b: &Number) {
    let (x, y) = (ratio(a), ratio(b));
    assert_eq!(ratio(&a.add(b).unwrap()), &x + &y);
    assert_eq!(ratio(&a.sub(b).unwrap()), &x - &y);
    assert_eq!(ratio(&a.mul(b).unwrap()), &x * &y);
    assert_eq!(ratio(&a.neg()), -&x);
    assert_eq!(a.cmp(b), x.cmp(&y));
    if !y.is_zero() {
        assert_eq!(ratio(&a.div(b).unwrap()), &x / &y);
    }
}

fn assert_kept_alike(long: Long, exact: RBig, radius: Radius) {
    let Some(quick) = Approximate::of_long(long, radius) else { return };
    let big = Approximate::of_ratio(exact, radius).unwrap();
    assert_eq!(quick.kept.ratio(), big.kept.ratio());
    assert!(
        (quick.radius.ratio() - big.radius.ratio()).abs() <= big.radius.ratio() * ratio(&number("1e-12"))
    );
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
        assert_as_big_rationals(&a, &b);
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
        for mode in MODES {
            prop_assert_eq!(a.round(places, mode), a.round_big(places, mode));
        }
        let rounded = a.round(places, RoundingMode::HalfUp);
        let places = places as u32;
        prop_assert_eq!(rounded.fixed(places), a.fixed(places));
        prop_assert_eq!(number(&a.fixed(places)), rounded);
    }

    #[test]
    fn wide_fractions_agree_with_big_rationals(a in wide(), b in wide()) {
        assert_as_big_rationals(&a, &b);
        let order = a.wide().zip(b.wide()).and_then(|(a, b)| a.compare(b));
        prop_assert!(order.is_none_or(|order| order == ratio(&a).cmp(&ratio(&b))));
    }

    #[test]
    fn digits_are_written_and_rounded_alike_in_every_tier(a in prop_oneof![small(), wide(), vague()], places in -3..25_i32) {
        for digits in [1, 8, 18] {
            prop_assert_eq!(a.significant(digits), a.significant_big(digits));
        }
        for mode in MODES {
            prop_assert_eq!(a.round(places, mode), a.round_big(places, mode));
            prop_assert_eq!(a.settles_rounding(places, mode), a.settles_big_rounding(places, mode));
        }
    }

    #[test]
    fn so_they_are_on_a_tie_and_beside_it((a, digits, places) in near_tie(), bits in -140..-60_i64) {
        let blurred = Number::approximate(ratio(&a), a.size().times(Radius::power_of_two(bits))).unwrap();
        for a in [a.neg(), a, blurred] {
            prop_assert_eq!(a.significant(digits), a.significant_big(digits));
            for mode in MODES {
                prop_assert_eq!(a.round(places, mode), a.round_big(places, mode));
                prop_assert_eq!(a.settles_rounding(places, mode), a.settles_big_rounding(places, mode));
            }
            assert_kept_alike(a.long().unwrap(), ratio(&a), Radius::ZERO);
        }
    }

    #[test]
    fn approximate_operations_keep_the_same_digits_in_256_bits(a in vague(), b in prop_oneof![small(), wide(), vague()]) {
        let (x, y, radius) = (ratio(&a), ratio(&b), a.radius_or_zero());
        let mut results = vec![(a.in_long(&b, Long::add), &x + &y), (a.in_long(&b, Long::sub), &x - &y), (a.in_long(&b, Long::mul), &x * &y)];
        results.extend((!y.is_zero()).then(|| (a.in_long(&b, Long::div), &x / &y)));
        for (long, exact) in results {
            long.into_iter().for_each(|long| assert_kept_alike(long, exact.clone(), radius));
        }
    }

    #[test]
    fn an_order_is_settled_exactly_beyond_the_radius(a in vague(), sixteenths in -80..80_i64) {
        let radius = a.radius_or_zero();
        let b = Number::approximate(ratio(&a) + radius.ratio() * RBig::from(sixteenths) / RBig::from(16), Radius::ZERO).unwrap().as_exact();
        let is_apart = (ratio(&a) - ratio(&b)).abs() > radius.ratio() || radius.bits().is_none();
        prop_assert_eq!(a.settled_order(&b), is_apart.then(|| ratio(&a).cmp(&ratio(&b))));
    }

    #[test]
    fn a_radius_is_never_too_small(a in wide(), b in wide()) {
        let (x, y) = (ratio(&a).abs(), ratio(&b).abs());
        let root = a.size().root().ratio();
        for (bound, exact) in [(a.size().plus(b.size()).ratio(), &x + &y), (a.size().times(b.size()).ratio(), &x * &y), (&root * &root, x.clone())] {
            prop_assert!(bound >= exact && bound <= exact * ratio(&number("1.000000000001")));
        }
    }

    #[test]
    fn eight_characters_are_read_as_one_by_one(text in "[0-9]{0,8}[.,/: é-]?[0-9.]{0,4}", mark in prop_oneof![Just(b'.'), Just(b',')]) {
        let terms = |fraction: Option<Fraction>| fraction.map(|Fraction(n, d)| (n, d));
        prop_assert_eq!(terms(Fraction::from_digits(text.as_bytes(), Some(mark))), terms(Fraction::from_each_digit(text.as_bytes(), Some(mark))));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_estimated_root_keeps_its_digits(a in vague(), squares in any::<bool>()) {
        let a = if squares { a.mul(&a).unwrap() } else { a.abs() };
        if let Some(quick) = Some(&a).filter(|a| !a.is_zero()).and_then(|a| a.estimated_root(Radius::ZERO)) {
            prop_assert_eq!(quick.kept.ratio(), ratio(&a.big_root(Radius::ZERO).unwrap()));
        }
    }

    #[test]
    fn the_estimated_logarithm_keeps_its_bound_and_its_digits(a in prop_oneof![small(), wide(), vague(), near_one()]) {
        let a = a.abs();
        if let Some(estimate) = a.long().filter(|_| !a.is_zero()).and_then(logarithm::estimate) {
            let whole = |term: ethnum::U256| UBig::from_le_bytes(&term.to_le_bytes());
            let size = RBig::from_parts(whole(estimate.numerator).into(), whole(estimate.denominator));
            let exact = RBig::try_from((ratio(&a) - RBig::ONE).to_float::<HalfEven, 2>(400).value().ln_1p()).unwrap();
            let error = (if estimate.is_negative { -&size } else { size.clone() } - exact).abs();
            prop_assert!(error < size * Radius::power_of_two(-logarithm::ESTIMATED_BITS).ratio());
            if let Some(quick) = a.estimated_ln(Radius::ZERO) {
                prop_assert_eq!(quick.kept.ratio(), ratio(&a.big_ln(Radius::ZERO).unwrap()));
            }
        }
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

/// Each argument is `e` to a number that ends in a five just after its thirtieth digit.
#[test]
fn a_logarithm_on_a_tie_is_left_to_the_long_way() {
    for tie in [
        "5.192956850890210376226571404375",
        "0.1234567890123456789012345678905",
        "-2.718281828459045235360287471355",
    ] {
        let power = ratio(&number(tie)).to_float::<HalfEven, 2>(300).value().exp();
        let argument = RBig::try_from(power.with_precision(120).value()).unwrap();
        let argument = Number::narrowed(argument);
        assert!(logarithm::estimate(argument.long().unwrap()).is_some());
        assert_eq!(argument.ln().unwrap(), argument.big_ln(Radius::ZERO).unwrap(), "{tie}");
    }
    assert!(Number::pi().unwrap().estimated_root(Radius::ZERO).is_some());
    assert!(number("180").estimated_ln(Radius::ZERO).is_some());
    assert_eq!(number("180").ln().unwrap().to_string(), "5.19295685089021038");
}

#[test]
fn short_results_are_written_with_their_places() {
    for digits in (0..1200).chain([9999, 10_000, -5]) {
        for places in 0..5_u8 {
            let expected = format!("{:.*}", places.into(), digits as f64 / 10_f64.powi(places.into()));
            assert_eq!(Number::decimal(digits, places).fixed(places.into()), expected);
        }
    }
}
