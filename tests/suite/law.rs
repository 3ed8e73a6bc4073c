//! The shipped rules: their worked examples, and what follows from their tables.

use std::collections::BTreeSet;
use std::fmt::Write;

use acquis::{Batch, Case, Format, RuleFolder};
use serde_json::Value;

use crate::support::{RULES, example, json, path, snapshot};

#[test]
fn every_worked_example_holds_and_is_pinned() {
    let mut pinned = BTreeSet::new();
    for trial in json(&RULES.test())["examples"].as_array().unwrap() {
        let [version, name] = ["version", "name"].map(|key| trial[key].as_str().unwrap());
        let report = RULES.test_one(version, name).unwrap();
        let text = report.render(Format::Text);
        assert!(report.passed(), "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
        let name = format!("{}.{name}", version.replace('/', "-"));
        snapshot("examples", &name, &text);
        pinned.insert(format!("{name}.snap"));
    }
    let stored = std::fs::read_dir(path("snapshots/examples"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(
        stored.filter(|name| !pinned.contains(name)).collect::<Vec<_>>(),
        Vec::<String>::new(),
        "snapshots of no example"
    );
}

#[test]
fn the_shipped_rules_pass_check_with_no_warning() {
    let report = RuleFolder::built_in().check();
    assert_eq!(json(&report)["problems"], Value::Array(Vec::new()), "{}", report.render(Format::Text));
}

#[test]
fn the_compiled_in_rules_are_those_of_the_files() {
    let from_files = acquis::Rules::from_folder(path("regulations")).unwrap();
    for version in ["80/1268", "1999/100", "2001/27"] {
        assert_eq!(json(&from_files.show(version, None).unwrap()), json(&RULES.show(version, None).unwrap()));
    }
}

#[test]
fn every_procedure_has_a_runnable_case() {
    let mut shown = BTreeSet::new();
    insta::glob!("../../examples", "*.yaml", |file| {
        let trace = RULES.run(&Case::from_file(file).unwrap()).unwrap();
        let trace: Value = serde_json::from_str(&trace.render(Format::Json)).unwrap();
        assert!(
            trace["steps"]
                .as_array()
                .unwrap()
                .iter()
                .all(|step| step["cite"].as_str().is_some_and(|cite| !cite.is_empty()))
        );
        shown.insert(trace["subject"]["procedure"].as_str().unwrap().to_owned());
    });
    assert_eq!(shown, RULES.procedures().into_iter().map(|procedure| procedure.name).collect());
}

#[test]
fn a_long_series_is_summed_up() {
    let text = RULES.run(&example("cycle-validation")).unwrap().render(Format::Text);
    assert!(text.contains("[1800 values from") && text.lines().count() < 250, "{text}");
}

#[test]
fn each_version_has_its_status() {
    for (act, date, fuel, purpose, fact, statuses) in [
        ("80/1268", "1980-12-30", "petrol", "type-approval", None, "not_yet not_yet not_yet not_yet"),
        ("80/1268", "1995-12-31", "petrol", "type-approval", None, "superseded permitted selected not_yet"),
        ("80/1268", "1996-01-01", "petrol", "type-approval", None, "superseded superseded selected not_yet"),
        ("80/1268", "1996-12-31", "diesel", "registration", None, "superseded permitted selected not_yet"),
        ("80/1268", "2000-01-01", "petrol", "type-approval", None, "superseded superseded depends selected"),
        (
            "80/1268",
            "2000-01-01",
            "petrol",
            "type-approval",
            Some(("max_mass", "2500")),
            "superseded superseded superseded selected",
        ),
        (
            "80/1268",
            "2001-12-31",
            "petrol",
            "registration",
            Some(("max_mass", "2.501 t")),
            "superseded superseded permitted selected",
        ),
        (
            "80/1268",
            "2002-01-01",
            "petrol",
            "registration",
            None,
            "superseded superseded superseded selected",
        ),
        (
            "80/1268",
            "2000-01-01",
            "GLP",
            "type-approval",
            None,
            "fuel_not_covered fuel_not_covered fuel_not_covered selected",
        ),
        ("80/1268", "2013-01-02", "petrol", "type-approval", None, "repealed repealed repealed repealed"),
        ("88/77", "2001-09-30", "ng", "type-approval", None, "selected not_yet"),
        ("88/77", "2001-10-01", "diesel", "registration", None, "superseded selected"),
        (
            "88/77",
            "2002-03-31",
            "diesel",
            "registration",
            Some(("approval_extended", "true")),
            "permitted selected",
        ),
        (
            "88/77",
            "2002-04-01",
            "diesel",
            "registration",
            Some(("approval_extended", "true")),
            "superseded selected",
        ),
        (
            "88/77",
            "2003-09-30",
            "lpg",
            "registration",
            Some(("approval_extended", "true")),
            "permitted selected",
        ),
        ("88/77", "2003-10-01", "ng", "registration", None, "superseded selected"),
        (
            "88/77",
            "2006-11-08",
            "ng",
            "registration",
            Some(("export_or_replacement", "true")),
            "permitted selected",
        ),
        ("88/77", "2006-11-09", "ng", "registration", None, "repealed repealed"),
    ] {
        let case =
            fact.iter().fold(Case::new().date(date).fuel(fuel).purpose(purpose), |case, (name, value)| {
                case.input(name, value)
            });
        let report = json(&RULES.versions(Some(act), &case).unwrap());
        let found: Vec<_> = report["acts"][0]["selection"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["status"].as_str().unwrap())
            .collect();
        assert_eq!(found.join(" "), statuses, "{date} {fuel} {purpose}");
    }
}

#[test]
fn a_notice_appears_only_when_it_bears_on_the_result() {
    let codes = |case: Case| {
        RULES.run(&case).unwrap().notices().map(|(code, _)| code.to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(codes(example("lpg-car").date("2004-02-18")), "");
    assert_eq!(codes(example("lpg-car").date("2004-02-19")), "amendment_not_encoded");
    assert_eq!(codes(example("lpg-car").date("1999-01-01").under("31999L0100")), "version_not_applicable");
    assert_eq!(codes(example("lpg-car").input("density", "0.75")), "unused_input");
    assert_eq!(codes(example("lpg-car").input("co", "420")), "implausible_input");
    assert_eq!(codes(example("conformity")), "erratum");
    assert_eq!(codes(example("conformity").input("measurements", "170; 171; 169")), "");
    assert_eq!(codes(example("etc")), "unconfirmed_source erratum");
    assert_eq!(codes(example("esc")), "unconfirmed_source");
    assert_eq!(codes(example("esc").fuel("ethanol")), "");
}

/// The share of lots that pass, where this many standard deviations part the lot's mean from the approved value.
fn share_passing(offset: f64, known_deviation: bool) -> f64 {
    const LOTS: usize = 2000;
    const DEVIATION: f64 = 0.02;
    let mut state = 80_1268_u64;
    let mut uniform = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        ((state >> 11) as f64 + 0.5) / (1_u64 << 53) as f64
    };
    let mut rows = String::from("approved_co2,measurements\n");
    for _ in 0..LOTS {
        let mut normal = || (-2.0 * uniform().ln()).sqrt() * (std::f64::consts::TAU * uniform()).cos();
        let lot: Vec<_> =
            (0..32).map(|_| format!("{:.2}", 180.0 * (DEVIATION * (offset + normal())).exp())).collect();
        writeln!(rows, "180,{}", lot.join(";")).unwrap();
    }
    let case = Case::new().procedure("conformity").under("93/116").fuel("petrol");
    let case = if known_deviation { case.input("std_dev", "0.02") } else { case };
    let mut out = Vec::new();
    assert!(RULES.table("lots", &case, &Batch::default()).run(rows.as_bytes(), &mut out).unwrap().passed());
    String::from_utf8(out).unwrap().matches(",pass,").count() as f64 / LOTS as f64
}

#[test]
fn the_sequential_tests_have_the_risks_that_the_act_states() {
    // The normal quantiles at which 40 % and 65 % of a lot lie above the approved value.
    for (clause, known_deviation) in [("9.2", true), ("9.3", false)] {
        let (good, bad) = (share_passing(-0.2533, known_deviation), share_passing(0.3853, known_deviation));
        println!(
            "{clause}: {:.1} % of lots pass with 40 % defective, and {:.1} % with 65 %",
            good * 100.0,
            bad * 100.0
        );
        assert!((good - 0.95).abs() < 0.025 && (bad - 0.10).abs() < 0.035, "{clause}: {good} and {bad}");
    }
}
