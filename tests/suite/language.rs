//! What a rule's author can write, and that nothing written is ignored. Expected values are worked out by hand.

use acquis::{Case, Format, RuleFolder, Trace};

use crate::support::{case_of_p, findings, made_up, notice_codes};

const GIVES_Y: &str = "p: {procedure: {results: {y: y}}}";
const COLUMN: &str = "t: {input: {type: table, columns: {a: {title: A, unit: none, input: {type: number}}}}}";

fn rules(provisions: &str) -> RuleFolder {
    made_up(&format!("{GIVES_Y}\n{provisions}"), "")
}

fn run(folder: &RuleFolder, inputs: &[(&str, &str)]) -> Trace {
    folder.rules().unwrap().run(&case_of_p(inputs)).unwrap()
}

fn y(folder: &RuleFolder, inputs: &[(&str, &str)]) -> String {
    run(folder, inputs).result("y").unwrap()
}

fn refusal(folder: &RuleFolder, inputs: &[(&str, &str)]) -> String {
    folder.rules().unwrap().run(&case_of_p(inputs)).unwrap_err().to_string()
}

#[test]
fn the_functions_give_what_the_manual_says() {
    for (formula, expected) in [
        ("floor(-2.5)", "-3"),
        ("floor(7/2)", "3"),
        ("ceiling(-2.5)", "-2"),
        ("ceiling(3)", "3"),
        ("median(list(9, 1, 4))", "4"),
        ("median(list(9, 1, 4, 2))", "3"),
        ("sum(each_max(list(-1, 2, -3, 4), 0))", "6"),
        ("sum(each_min(list(1, 5), list(3, 2)))", "3"),
        ("round(1250, -2)", "1300"),
        (r#"year(date("2020-12-31"))"#, "2020"),
        (r#"days(date("2020-02-01"), date("2020-03-01"))"#, "29"),
        (r#"days(date("2021-03-01"), date("2021-02-01"))"#, "-28"),
        (r#"whole_years(date("2000-06-02"), date("2010-06-01"))"#, "9"),
        (r#"whole_years(date("2000-02-29"), date("2001-02-28"))"#, "1"),
        (r#"whole_years(date("2010-06-01"), date("2000-06-02"))"#, "-9"),
        (r#"add_months(date("2020-01-31"), 1)"#, "2020-02-29"),
        (r#"add_months(date("2020-01-15"), -13)"#, "2018-12-15"),
        (r#"max(date("2020-01-15"), date("2019-05-05"))"#, "2020-01-15"),
    ] {
        assert_eq!(acquis::eval(formula).unwrap(), expected, "{formula}");
    }
    for formula in [r#"add_months(date("2020-01-15"), 0.5)"#, r#"date("2020-01-15") + 1"#, "year(2020)"] {
        assert!(acquis::eval(formula).is_err(), "{formula}");
    }
}

#[test]
fn a_rule_rounds_to_tens() {
    for (mode, expected) in [("half_up", "1250"), ("half_even", "1240"), ("down", "1240"), ("up", "1250")] {
        let folder = rules(&format!("y: {{unit: kg, formula: 1245, round: {{places: -1, mode: {mode}}}}}"));
        assert_eq!(y(&folder, &[]), expected, "{mode}");
    }
}

#[test]
fn dates_and_texts_are_inputs() {
    let folder = rules(
        r#"built: {input: {type: date}}
        maker: {input: {type: text}}
        y: {unit: none, formula: 'if(maker == "Ó Sé, Ltd", 0, whole_years(built, date))'}"#,
    );
    assert_eq!(y(&folder, &[("built", "2001-01-01"), ("maker", "0012")]), "14");
    assert_eq!(y(&folder, &[("built", "2.1.2001"), ("maker", "x")]), "13");
    assert_eq!(y(&folder, &[("built", "2.1.2001"), ("maker", " Ó Sé, Ltd ")]), "0");
    for built in ["2001-02-30", "02/01/2001", "soon"] {
        assert!(refusal(&folder, &[("built", built), ("maker", "x")]).contains("built"), "{built}");
    }
}

#[test]
fn a_deadline_is_a_requirement() {
    let folder = rules(
        r#"filed: {input: {type: date}}
        y: {require: 'date("2014-12-01") < filed <= date'}"#,
    );
    for (filed, expected) in
        [("2014-12-01", "false"), ("2014-12-02", "true"), ("2015-01-01", "true"), ("2015-01-02", "false")]
    {
        assert_eq!(y(&folder, &[("filed", filed)]), expected, "{filed}");
    }
}

#[test]
fn bands_of_whole_numbers_need_not_touch() {
    let banded = |kind: &str, second: &str| {
        rules(&format!(
            "g: {{unit: none, input: {{type: {kind}}}}}
            rates: {{table: {{by: g, columns: {{rate: none}}, bands: {{1 <= g <= 50: [10], {second} <= g <= 75: [25]}}}}}}
            y: {{formula: rates.rate}}"
        ))
    };
    assert_eq!(y(&banded("whole_number", "51"), &[("g", "50")]), "10");
    assert_eq!(y(&banded("whole_number", "51"), &[("g", "51")]), "25");
    assert_eq!(findings(&banded("whole_number", "52")), ["band-gap"]);
    assert_eq!(findings(&banded("number", "51")), ["band-gap"]);
}

#[test]
fn a_large_table_finds_each_of_its_rows() {
    let lines = |line: fn(i32) -> String| (0..300).map(line).collect::<Vec<_>>().join(", ");
    let bands = lines(|n| format!("{n} < x <= {}: [{}]", n + 1, 7 * (n + 1)));
    let keys = lines(|n| format!("{}: [{}]", 300 - n, 7 * (300 - n)));
    for table in [format!("bands: {{{bands}}}"), format!("rows: {{{keys}}}")] {
        let rules = rules(&format!(
            "x: {{unit: none, input: {{type: number}}}}
            rates: {{table: {{by: x, columns: {{rate: none}}, {table}}}}}
            y: {{formula: rates.rate}}"
        ));
        let rules = rules.rules().unwrap();
        for x in 0..=301 {
            let found =
                rules.run(&case_of_p(&[("x", &x.to_string())])).ok().and_then(|trace| trace.result("y"));
            assert_eq!(found, (1..=300).contains(&x).then(|| (7 * x).to_string()));
        }
    }
}

#[test]
fn a_marginal_scale_charges_each_part_at_its_rate() {
    let folder = rules(
        "x: {unit: none, input: {type: number}}
        y: {unit: none, scale: {of: x, rates: {0 < x <= 1: 5, 1 < x <= 2: 15, 2 < x <= 9: 95}}}",
    );
    for (x, expected) in [("-1", "0"), ("0", "0"), ("0.5", "2.5"), ("1", "5"), ("2", "20"), ("2.5", "67.5")] {
        assert_eq!(y(&folder, &[("x", x)]), expected, "{x}");
    }
    assert!(refusal(&folder, &[("x", "9.1")]).contains("no rate takes"));
    assert!(run(&folder, &[("x", "2.5")]).render(Format::Text).contains("47.5"));
}

#[test]
fn one_formula_serves_several_pollutants() {
    let with_call = |call: &str| {
        rules(&format!(
            "co: {{unit: ppm, value: 400}}
            hc: {{unit: ppm, value: 50}}
            co2: {{unit: '%', value: 2}}
            emitted: {{unit: none, parameters: {{share: ppm, factor: any}}, formula: share * factor / 1000000}}
            y: {{formula: '{call}'}}"
        ))
    };
    let trace = run(&with_call("emitted(co, 3) + emitted(hc, 2) + emitted(co, 1)"), &[]);
    assert_eq!(trace.result("y").unwrap(), "0.0017");
    assert_eq!(trace.steps().filter(|step| step.name == "emitted").count(), 3);
    for (call, code) in
        [("emitted(co2, 3)", "unit-clash"), ("emitted(co)", "formula"), ("emitted", "formula")]
    {
        assert_eq!(findings(&with_call(call)), [code], "{call}");
    }
}

#[test]
fn a_substitution_reaches_the_rows_of_a_table() {
    for (with, expected) in [("a: other", "60"), ("factor: other", "30")] {
        let folder = rules(&format!(
            "a: {{unit: none, input: {{type: number}}}}
            t: {{input: {{type: table, reuses: [a]}}}}
            other: {{unit: none, value: 10}}
            factor: {{unit: none, value: 3}}
            product: {{unit: none, formula: factor * a}}
            total: {{formula: sum(t.product)}}
            y: {{formula: total, with: {{{with}}}}}"
        ));
        assert_eq!(y(&folder, &[("t", "a\n1\n2")]), expected, "{with}");
    }
}

#[test]
fn a_substitution_that_changes_nothing_is_told_of() {
    let folder = rules(
        "a: {unit: none, value: 1}
        b: {unit: none, value: 2}
        c: {unit: none, value: 3}
        y: {formula: a + b, with: {c: b}}",
    );
    assert_eq!(findings(&folder), ["unused", "no-effect"]);
    assert_eq!(notice_codes(&run(&folder, &[])), ["no_effect"]);
}

#[test]
fn a_check_is_tried_on_each_row() {
    let folder = made_up(
        &format!(
            "p: {{procedure: {{results: {{y: y}}, checks: [t.heavy, t.odd]}}}}
            {COLUMN}
            heavy: {{when: a > 5, refuse: 'it weighs {{a}}'}}
            odd: {{when: a < 0, notice: {{code: negative, message: it is negative}}}}
            y: {{formula: sum(t.a)}}"
        ),
        "",
    );
    assert!(notice_codes(&run(&folder, &[("t", "a\n1\n2")])).is_empty());
    assert_eq!(notice_codes(&run(&folder, &[("t", "a\n1\n-2\n-3")])), ["negative"]);
    let refused = refusal(&folder, &[("t", "a\n1\n9")]);
    assert!(refused.contains("it weighs 9") && refused.contains("row 2"), "{refused}");
}

#[test]
fn the_greatest_of_a_column_and_a_number_is_questioned() {
    for (formula, expected, codes) in [
        ("max(t.a, 0)", "4", vec!["questionable"]),
        ("max(max(t.a), 0)", "4", vec![]),
        ("sum(each_max(t.a, 0))", "5", vec![]),
    ] {
        let folder = rules(&format!("{COLUMN}\ny: {{formula: '{formula}'}}"));
        assert_eq!(y(&folder, &[("t", "a\n1\n-2\n4")]), expected);
        assert_eq!(findings(&folder), codes, "{formula}");
    }
}

#[test]
fn a_branch_that_can_never_be_taken_is_found() {
    for (conditions, is_dead) in [
        (["x > 5", "x > 7"], true),
        (["x > 7", "x > 5"], false),
        (["x >= 5", "x == 5"], true),
        (["x > 5", "x == 5"], false),
        (["x > 5", "x > 7 and x < 9"], true),
        (["x > 5 and x < 8", "x > 7"], false),
        (["x < 0", "x > 7 and x < 3"], true),
    ] {
        let [first, second] = conditions;
        let folder = rules(&format!(
            "x: {{unit: none, input: {{type: number}}}}
            y: {{unit: none, cases: [{{when: {first}, then: 1}}, {{when: {second}, then: 2}}, {{then: 3}}]}}"
        ));
        assert_eq!(findings(&folder) == ["no-effect"], is_dead, "{conditions:?}");
    }
}

#[test]
fn an_example_fails_on_a_missed_tolerance_and_on_a_name_that_nothing_has() {
    for (example, passes) in [
        ("expect: {y: {value: 2.55, within: 0.0018}}", true),
        ("expect: {y: {value: 2.55, within: 0.0017}}", false),
        ("expect: {y: {value: 2.55}}", false),
        ("expect: {y: 2.5518}, absent: [yy]", false),
    ] {
        let examples = format!("examples:\n  one: {{procedure: p, {example}}}\n");
        let folder = made_up(&format!("{GIVES_Y}\ny: {{unit: none, value: 2.5518}}"), &examples);
        assert_eq!(
            folder.rules().is_ok_and(|rules| rules.test_one("M-1", "one").unwrap().passed()),
            passes,
            "{example}"
        );
        assert_eq!(findings(&folder).is_empty(), passes, "{example}");
    }
}

#[test]
fn a_fraction_that_outgrows_its_size_goes_on_as_an_approximate_number() {
    // The sum of 1 / (n^2 + 0.1) over these n, in Python's `decimal` with 60 digits.
    let rows: Vec<String> = (1..=4000).map(|n| format!("{}.1", n * n)).collect();
    let trace = run(
        &rules(&format!("{COLUMN}\ny: {{unit: none, formula: sum(1 / t.a)}}")),
        &[("t", &format!("a\n{}", rows.join("\n")))],
    );
    assert_eq!(trace.result("y").unwrap(), "1.54571213413598913");
    assert!(trace.value("y").unwrap().number().unwrap().is_approximate());
}

#[test]
fn a_comparison_that_the_digits_cannot_settle_has_a_notice() {
    for (limit, codes) in [("2", vec!["unsettled"]), ("2.0000000001", vec![])] {
        let trace = run(&rules(&format!("y: {{unit: none, require: sqrt(2) * sqrt(2) <= {limit}}}")), &[]);
        assert_eq!((trace.result("y").unwrap().as_str(), notice_codes(&trace)), ("true", codes));
    }
}

#[test]
fn a_list_that_doubles_at_each_step_is_stopped() {
    let links: String = (0..40).map(|n| format!("l{}: {{formula: 'list(l{n}, l{n})'}}\n", n + 1)).collect();
    let folder =
        rules(&format!("l0: {{unit: none, formula: 'list(1, 2)'}}\n{links}y: {{formula: sum(l40)}}"));
    let error =
        folder.rules().and_then(|rules| rules.run(&Case::new().procedure("p").under("M-1"))).unwrap_err();
    assert_eq!(error.problems()[0].code, "limit");
}
