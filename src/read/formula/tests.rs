use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::eval;

fn refusal(formula: &str) -> (&'static str, String) {
    let problem = eval(formula).expect_err(formula).problems().remove(0);
    (problem.code, format!("{} {}", problem.message, problem.help.unwrap_or_default()))
}

/// Formulas with few brackets, so that precedence is put to the test. Literals are floats, since
/// `evalexpr` divides whole numbers as whole numbers.
fn arithmetic() -> impl Strategy<Value = String> {
    let leaf = (1..40_u32, 0..100_u32).prop_map(|(whole, fraction)| format!("{whole}.{fraction:02}"));
    leaf.prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            4 => (inner.clone(), prop::sample::select(vec!["+", "-", "*", "/", "* -"]), inner.clone()).prop_map(|(a, sign, b)| format!("{a} {sign} {b}")),
            1 => inner.clone().prop_map(|a| format!("({a})")),
            1 => inner.clone().prop_map(|a| format!("(-{a})")),
            1 => (inner.clone(), -2..4_i32).prop_map(|(a, power)| format!("({a})^{power}.0")),
            1 => (inner.clone(), inner).prop_map(|(a, b)| format!("max({a}, {b})")),
        ]
    })
}

const PIECES: [&str; 40] = [
    "1",
    "0",
    "2.5",
    "1e300",
    "99999",
    "a",
    "pi",
    "true",
    "\"x\"",
    "\"",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "(",
    ")",
    ",",
    " ",
    "<",
    "==",
    " and ",
    " not ",
    "!",
    "ln(",
    "sqrt(",
    "exp(",
    "round(",
    "list(",
    "sum(",
    "if(",
    "date(",
    "where(",
    "integral(",
    "given(",
    ".",
    "×",
    "é",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn agrees_with_the_float_evaluator(formula in arithmetic()) {
        let theirs = evalexpr::eval_number(&formula).unwrap();
        match eval(&formula) {
            Ok(ours) => {
                let ours: f64 = ours.parse().unwrap();
                prop_assert!((ours - theirs).abs() <= 1e-7 * ours.abs().max(1.0), "{formula}: {ours} against {theirs}");
            }
            Err(error) => prop_assert_eq!(&error.problems()[0].message, "division by zero"),
        }
    }

    #[test]
    fn any_text_gives_a_value_or_a_message(
        formula in prop_oneof![3 => prop::collection::vec(prop::sample::select(&PIECES[..]), 0..12).prop_map(|pieces| pieces.concat()), 1 => "\\PC{0,20}"]
    ) {
        let answer = eval(&formula).unwrap_or_else(|error| error.to_string());
        prop_assert!(!answer.contains("cannot be read"), "{formula} passed the grammar, but not evalexpr");
    }
}

#[test]
fn values_are_exact() {
    for (formula, value) in [
        ("0.1 + 0.2 == 0.3", "true"),
        ("2/37*37 == 2", "true"),
        ("203.84 > 196 * 1.04", "false"),
        ("1/2", "0.5"),
        ("-2^2", "-4"),
        ("2^-2*4", "1"),
        ("10 - 3 - 2", "5"),
        ("2 × 3 − 1 ≤ 5 and not (1 ≠ 1)", "true"),
        ("true or true and false", "true"),
        ("round(2.5, 0)", "3"),
        ("round(10.96, 1)", "11.0"),
        ("sqrt(1/9) * 3 == 1", "true"),
        ("8^(2/3)", "4"),
        ("ln(7) - ln(7)", "0"),
        ("if(1 > 2, 1 / (count(list(1)) - 1), 5)", "5"),
        ("if(1 > 0, 5, ln(0))", "5"),
        ("integral(list(0, 2, 2), list(0, 1, 3))", "5"),
        ("where(list(1, 5, 9), list(1, 5, 9) > 2)", "5; 9"),
        ("date(\"2005-09-30\") < date(\"2005-10-01\")", "true"),
        // The digits of these are those of standard tables.
        ("pi", "3.14159265358979324"),
        ("sqrt(2)", "1.41421356237309505"),
        ("ln(10)", "2.30258509299404568"),
        ("exp(1)", "2.71828182845904524"),
        ("10^0.3", "1.99526231496887960"),
    ] {
        assert_eq!(eval(formula).unwrap(), value, "{formula}");
    }
}

#[test]
fn nonsense_is_refused_with_advice() {
    for (formula, code, words) in [
        ("+ 1 2", "formula", "a value is missing"),
        ("1 + * 1 1", "formula", "a value is missing"),
        ("a b", "formula", "operator is missing"),
        ("2a", "formula", "operator is missing"),
        ("max(1,)", "formula", "a value is missing"),
        ("a = 1", "formula", "=="),
        ("1; 2", "formula", "one formula"),
        ("4 // 2", "formula", "divide with"),
        ("2^3^2", "formula", "brackets"),
        ("2^-3^2", "formula", "brackets"),
        ("1 < 2 < 3", "formula", "chained"),
        ("not 1 < 2", "formula", "not (a < b)"),
        ("2005-10-01", "formula", "date(\"2005-10-01\")"),
        ("0,866", "decimal-comma", "0.866"),
        ("max(1, 0,05)", "decimal-comma", "0.05"),
        ("(1", "formula", "never closed"),
        ("", "formula", "value is needed"),
        ("1 / 0", "arithmetic", "division by zero"),
        ("sqrt(-1)", "arithmetic", "no real root"),
        ("ln(0)", "arithmetic", "logarithm"),
        ("1 + true", "type-clash", "a condition"),
        ("10^10^10", "formula", "brackets"),
        ("10^(10^10)", "limit", "digits"),
        ("exp(1e9)", "limit", "digits"),
        ("1e999999999", "limit", "exponent"),
        (&"9".repeat(61), "limit", "60 digits"),
        (&format!("{}1{}", "(".repeat(33), ")".repeat(33)), "limit", "32 deep"),
        (&"1+".repeat(600), "limit", "1000 characters"),
    ] {
        let (found, text) = refusal(formula);
        assert!(found == code && text.contains(words), "{formula}: {found} {text}");
    }
}

#[test]
fn the_longest_formulas_fit_the_stack() {
    assert_eq!(eval(&format!("{}1", "1+".repeat(499))).unwrap(), "500");
    assert_eq!(refusal(&format!("{}1", "-".repeat(999))).0, "limit");
}
