//! Units go through products and quotients, and an amendment may restate one.

use acquis::{Case, Format, RuleFolder};

use crate::support::{case_of_p, findings, made_up, notice_codes, path, stored_harbour};

const QUANTITIES: [(&str, &str); 12] = [
    ("emitted", "unit: g/km, value: 0.1"),
    ("limit", "unit: mg/km, value: 60"),
    ("ageing", "unit: none, value: 1.2"),
    ("rate", "unit: '%', value: 50"),
    ("mass", "unit: kg, value: 9.8"),
    ("far", "unit: km, value: 2"),
    ("near", "unit: m, value: 500"),
    ("hours", "unit: h, value: 4"),
    ("power", "unit: kW, value: 3"),
    ("density", "unit: kg/l, value: 0.75"),
    ("share", "unit: ppm, value: 400"),
    ("empirical", "unit: none, value: 0.000479, hides_units: true"),
];

fn with_body(body: &str) -> RuleFolder {
    let used = QUANTITIES.iter().filter(|(name, _)| body.contains(name));
    let quantities: String = used.map(|(name, rest)| format!("{name}: {{{rest}}}\n")).collect();
    made_up(&format!("p: {{procedure: {{results: {{y: y}}}}}}\n{quantities}y: {{{body}}}"), "")
}

#[test]
fn a_slip_is_a_finding_and_a_notice() {
    for body in [
        "unit: mg/km, require: emitted * ageing <= limit",
        "unit: mg/km, require: emitted * 1.2 <= limit",
        "unit: mg/km, require: emitted * 100 <= limit",
        "unit: mg/km, formula: emitted * ageing",
        "unit: kg, formula: rate * mass",
        "unit: none, formula: far / near + 2",
        "unit: none, require: far / near > 2",
        "unit: kg, formula: emitted * far",
        "unit: kW, formula: power * hours",
        "unit: g, formula: ageing * share * mass",
        "unit: km, formula: sqrt(near * near)",
        "unit: m, formula: 'max(far * ageing, near)'",
        "unit: m, cases: [{when: ageing > 1, then: far * ageing}, {then: near}]",
    ] {
        let folder = with_body(body);
        assert_eq!(findings(&folder), ["unit-mismatch"], "{body}");
        assert_eq!(
            notice_codes(&folder.rules().unwrap().run(&case_of_p(&[])).unwrap()),
            ["unit_mismatch"],
            "{body}"
        );
    }
}

#[test]
fn a_formula_that_is_right_has_no_finding() {
    for (body, expected) in [
        ("unit: mg/km, require: emitted * ageing * 1000 <= limit", "false"),
        ("unit: g/km, require: emitted * 1.2 <= limit / 1000", "false"),
        ("unit: kg, formula: rate / 100 * mass", "4.9"),
        ("unit: '%', formula: near / (far * 1000) * 100", "25"),
        ("unit: g, formula: emitted * far", "0.2"),
        ("unit: km/h, formula: far / hours", "0.5"),
        ("unit: kWh, formula: power * hours", "12"),
        ("unit: l/100km, formula: 0.1154 / density * emitted * 7.5", "0.1154"),
        ("unit: g, formula: empirical * share * mass", "1.87768"),
        ("unit: m, formula: sqrt(near^2)", "500"),
    ] {
        let folder = with_body(body);
        let trace = folder.rules().unwrap().run(&case_of_p(&[])).unwrap();
        assert_eq!(trace.result("y").unwrap(), expected, "{body}");
        assert!(findings(&folder).is_empty() && notice_codes(&trace).is_empty(), "{body}");
    }
}

#[test]
fn stored_rules_with_a_slip_give_the_same_number_with_a_notice() {
    let case = Case::from_file(path("tests/fixtures/format-1/case.yaml")).unwrap();
    let trace = stored_harbour().rules().unwrap().run(&case).unwrap();
    assert_eq!(
        (trace.result("due").unwrap().as_str(), notice_codes(&trace)),
        ("200.00", vec!["unit_mismatch"])
    );
}

const AMENDMENT: &str = "format: 1\nversion: later\ntitle: L\nstanding: official\napplies: {accepted: {from: 2003-01-01, cite: S}}\n";

#[test]
fn a_constant_that_is_restated_is_converted_back_for_the_earlier_formula() {
    let restated = "extend:\n  reference_density: {by_fuel: {lpg: {value: 538, unit: kg/m3}}}";
    let folder = RuleFolder::built_in()
        .with_file("80-1268/later.yaml", &format!("{AMENDMENT}amends: 1999/100\n{restated}"));
    let case = Case::from_file(path("examples/lpg-car.yaml")).unwrap().under("later");
    let trace = folder.rules().unwrap().run(&case).unwrap();
    assert_eq!(trace.result("fc").unwrap(), "10.7");
    assert!(trace.render(Format::Text).contains("kg/m3") && findings(&folder).is_empty());
}

#[test]
fn a_table_and_a_column_keep_the_unit_that_they_were_worded_for() {
    let table = |unit: &str| {
        format!("input: {{type: table, columns: {{w: {{title: W, unit: {unit}, input: {{type: number}}}}}}}}")
    };
    let first = made_up(
        &format!(
            "p: {{procedure: {{results: {{y: y, other: w}}}}}}
            w: {{unit: kW, value: 1}}
            t: {{{}}}
            rates: {{table: {{by: w, columns: {{rate: none}}, bands: {{x <= 2: [10], 2 < x: [25]}}}}}}
            rate: {{formula: rates.rate}}
            y: {{formula: sum(t.rate)}}",
            table("t")
        ),
        "",
    );
    let later = AMENDMENT.replace("2003", "2012");
    let folder = first.with_file(
        "m/2.yaml",
        &format!("{later}amends: M-1\nreplace:\n  t: {{title: T, cite: S, {}}}", table("kg")),
    );
    let trace = folder.rules().unwrap().run(&case_of_p(&[("t", "w\n1500\n2500")])).unwrap();
    assert_eq!((trace.version(), trace.result("y").unwrap().as_str()), ("later", "35"));
    assert!(findings(&folder).is_empty());
}

/// The result `y` and its notices before and after an amendment, which replaces these provisions.
fn amended(provisions: &str, replaced: &str, inputs: &[(&str, &str)]) -> [(String, String); 2] {
    let lines = replaced
        .lines()
        .map(|line| format!("  {}\n", line.trim().replacen(": {", ": {title: T, cite: S, ", 1)));
    let later =
        format!("{}amends: M-1\nreplace:\n{}", AMENDMENT.replace("2003", "2012"), lines.collect::<String>());
    let first = made_up(&format!("p: {{procedure: {{results: {{y: y}}}}}}\n{provisions}"), "");
    let rules = first.with_file("m/2.yaml", &later).rules().unwrap();
    ["2011-01-01", "2013-01-01"].map(|day| {
        let trace = rules.run(&case_of_p(inputs).date(day)).unwrap();
        (trace.result("y").unwrap(), notice_codes(&trace).join(" "))
    })
}

const IN_KG: &str = "m: {unit: kg, value: 1500.5}";
const IN_TONNES: &str = "m: {unit: t, value: 1.5005}";

#[test]
fn an_amendment_that_only_restates_units_changes_no_result() {
    let celsius = "a: {unit: °C, value: 24}\nb: {unit: °C, value: 20}";
    let kelvin = "a: {unit: K, value: 297.15}\nb: {unit: K, value: 293.15}";
    let twice = |unit: &str, factor: u32| {
        format!("f: {{unit: none, hides_units: true, parameters: {{x: {unit}}}, formula: x * {factor}}}")
    };
    let list = |unit: &str| format!("l: {{unit: {unit}, input: {{type: list}}}}");
    let test =
        "total: {formula: sum(sample)}\ny: {formula: test.n}\ntest: {first_n: {of: l, from: 1, until: ";
    for (provisions, replaced, expected) in [
        (
            format!("{celsius}\nrise: {{formula: a - b}}\ny: {{unit: none, formula: rise * 3}}"),
            kelvin.to_owned(),
            "12",
        ),
        (
            format!("{celsius}\nhigh: {{formula: 'max(a, b)'}}\ny: {{unit: none, formula: high * 3}}"),
            kelvin.to_owned(),
            "72",
        ),
        (format!("{celsius}\ny: {{unit: none, formula: a / b}}"), kelvin.to_owned(), "1.2"),
        (
            "d: {unit: °C, value: 5}\ny: {unit: none, formula: d * 3}".to_owned(),
            "d: {unit: °F, value: 9}".to_owned(),
            "15",
        ),
        (format!("{}\ny: {{formula: f(1000)}}", twice("kg", 2)), twice("t", 2000), "2000"),
        (format!("{IN_KG}\n{}\ny: {{formula: f(m)}}", twice("kg", 2)), IN_TONNES.to_owned(), "3001"),
        (format!("{IN_KG}\n{}\ny: {{formula: f(m)}}", twice("kg", 2)), twice("t", 2000), "3001"),
        (
            format!("{IN_KG}\n{}\ny: {{formula: f(m)}}", twice("kg", 2)),
            format!("{IN_TONNES}\n{}", twice("t", 2000)),
            "3001",
        ),
        (format!("{IN_KG}\n{}\ny: {{formula: f(m)}}", twice("any", 2)), IN_TONNES.to_owned(), "3001"),
        (
            format!("{IN_KG}\n{}\ny: {{formula: f(m)}}", twice("any", 2)),
            format!("{IN_TONNES}\n{}", twice("any", 2000)),
            "3001",
        ),
        (format!("{}\n{test}sum(sample) > 1000}}}}", list("kg")), list("t"), "2"),
        (format!("{}\n{test}total > 1000}}}}", list("kg")), list("t"), "2"),
    ] {
        let inputs: &[_] =
            if provisions.contains("first_n") { &[("l", "600 kg; 600 kg; 600 kg")] } else { &[] };
        let same = (expected.to_owned(), String::new());
        assert_eq!(amended(&provisions, &replaced, inputs), [same.clone(), same], "{provisions}\n{replaced}");
    }
}

#[test]
fn what_cannot_be_converted_back_has_a_notice() {
    let fit = "l: {unit: none, formula: 'list(1, 2, 4)'}\nw: {unit: kg, formula: 'list(2, 4, 8)'}\nfit: {regression: {of: l, on: w}}";
    for (provisions, replaced) in [
        (format!("{IN_KG}\ny: {{formula: m, round: {{places: 0, mode: down}}}}"), IN_TONNES),
        (
            format!("{fit}\ny: {{unit: none, formula: fit.slope}}"),
            "w: {unit: t, formula: 'list(0.002, 0.004, 0.008)'}",
        ),
        ("d: {unit: °C, value: 5}\ny: {unit: none, formula: d * 3}".to_owned(), "d: {unit: K, value: 6}"),
        (format!("{IN_KG}\ny: {{unit: none, formula: m * 3}}"), "m: {unit: l, value: 2}"),
    ] {
        let [(_, before), (_, after)] = amended(&provisions, replaced, &[]);
        assert_eq!([before, after], ["", "unit_mismatch"], "{provisions}");
    }
}

#[test]
fn a_message_gives_a_value_in_the_unit_that_its_words_name() {
    let first = made_up(
        &format!(
            "p: {{procedure: {{results: {{m: m}}, checks: [heavy]}}}}\n{IN_KG}\nheavy: {{when: m > 5, refuse: '{{m}} kg is too much'}}"
        ),
        "",
    );
    let later = format!(
        "{}amends: M-1\nreplace:\n  m: {{title: T, cite: S, unit: t, value: 0.8}}",
        AMENDMENT.replace("2003", "2012")
    );
    let error = first.with_file("m/2.yaml", &later).rules().unwrap().run(&case_of_p(&[])).unwrap_err();
    assert!(error.to_string().contains("800 kg is too much"), "{error}");
}
