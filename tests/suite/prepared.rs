//! The typed way in: prepare once, and evaluate many times.

use acquis::{Case, Date, Number, Relation, Trace, Value};
use proptest::prelude::*;

use crate::support::{RULES, example, notice_codes, seeded};

fn distinct_codes(trace: &Trace) -> Vec<String> {
    let mut codes: Vec<String> = notice_codes(trace).into_iter().map(str::to_owned).collect();
    codes.dedup();
    codes
}

#[test]
fn a_prepared_case_gives_what_run_gives_for_every_worked_example() {
    for (version, name, case) in RULES.examples() {
        let prepared = RULES.prepare(&case);
        let answer = prepared.and_then(|prepared| {
            let mut calculator = prepared.calculator();
            let answer = calculator.evaluate()?;
            let values: Vec<_> = answer.values().map(|(name, value)| (name.to_owned(), value)).collect();
            Ok((answer.version().to_owned(), values, answer.notices().map(str::to_owned).collect::<Vec<_>>()))
        });
        let expected = RULES.run(&case).map(|trace| {
            let codes = distinct_codes(&trace);
            (
                trace.version().to_owned(),
                trace.values().map(|(name, value)| (name.to_owned(), value)).collect(),
                codes,
            )
        });
        let code = |error: acquis::Error| error.problems()[0].code;
        assert_eq!(answer.map_err(code), expected.map_err(code), "{version} {name}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn one_calculator_agrees_with_run_whatever_it_computed_before(
        cars in prop::collection::vec((1990_i16..2015, 0_usize..4, -5_i64..9000, prop::option::of(500_i64..900)), 1..12),
    ) {
        let shared = Case::new().procedure("fuel-consumption").input("hc", "50 mg/km").input("co", "0.42");
        let prepared = RULES.prepare(&shared).unwrap();
        let mut calculator = prepared.calculator();
        for (year, fuel, co2, density) in cars {
            let (day, fuel) = (Date::constant(year, 6, 1), ["petrol", "diesel", "GLP", "ng"][fuel]);
            let (co2, density) = (Number::decimal(co2, 1), density.map(|digits| Number::decimal(digits, 3)));
            let mut case = shared.clone().date(&day.to_string()).fuel(fuel).input("co2", &co2.to_string());
            calculator.date(day).fuel(fuel).unwrap().set("co2", co2).unwrap().unset("density").unwrap();
            if let Some(density) = density {
                case = case.input("density", &density.to_string());
                calculator.set("density", density).unwrap();
            }
            let code = |error: acquis::Error| error.problems()[0].code;
            let expected = RULES.run(&case).map(|trace| (trace.value("fc_unrounded"), distinct_codes(&trace).join(" "))).map_err(code);
            let answer = calculator.evaluate().map(|answer| (answer.value("fc_unrounded"), answer.notices().collect::<Vec<_>>().join(" ")));
            prop_assert_eq!(answer.map_err(code), expected.clone());
            let traced = calculator.trace().map(|trace| trace.value("fc_unrounded")).map_err(code);
            prop_assert_eq!(traced, expected.map(|(value, _)| value));
        }
    }
}

#[test]
fn results_are_exact_fractions() {
    // 0.1212 / 0.538 * (0.825 * 0.05 + 0.429 * 0.42 + 0.273 * 172.4), in Python's `fractions`.
    let value = RULES.run(&example("lpg-car")).unwrap().value("fc_unrounded").unwrap();
    assert_eq!(value.number().unwrap().terms(), ("1432784889".to_owned(), "134500000".to_owned()));
}

#[test]
fn a_value_of_the_wrong_kind_or_name_is_refused() {
    let prepared = RULES.prepare(&example("lpg-car")).unwrap();
    let mut calculator = prepared.calculator();
    assert!(calculator.set("co_2x", 1).unwrap_err().to_string().contains("co2"));
    assert!(calculator.fuel("coal").is_err());
    for value in
        [Value::from(true), Value::from(vec![1, 2]), Value::from(Date::constant(2000, 1, 1)), Value::from(-1)]
    {
        let outcome =
            calculator.set("co2", value.clone()).and_then(|calculator| calculator.evaluate().map(drop));
        assert!(outcome.unwrap_err().to_string().contains("`co2`"), "{value:?}");
    }
    assert_eq!(calculator.reset().evaluate().unwrap().number("fc"), Some(Number::decimal(107, 1)));
}

#[test]
fn a_requirement_has_its_limits_and_margin_as_values() {
    let folder = crate::support::made_up(
        "p: {procedure: {results: {y: y}}}
        x: {unit: km, input: {type: number}}
        y: {require: 3000 <= x < 15000}",
        "",
    );
    let trace = folder.rules().unwrap().run(&crate::support::case_of_p(&[("x", "2999.5")])).unwrap();
    let requirement = trace.requirements().next().unwrap();
    assert_eq!(requirement.limits, [(Relation::AtLeast, 3000.into()), (Relation::Below, 15000.into())]);
    assert_eq!(
        (requirement.met, requirement.margin, requirement.unit),
        (false, Some(Number::decimal(-5, 1)), Some("km"))
    );
}
