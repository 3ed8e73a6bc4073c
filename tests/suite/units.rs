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
