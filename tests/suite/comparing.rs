//! Comparisons, diffs, certificates, and reports in each format.

use std::fs::File;

use acquis::{Case, Comparison, Format, Report, RuleFolder, Rules};
use serde_json::json;

use crate::support::{
    RULES, case_of_p, edited, example, harbour, json, made_up, notice_codes, path, read, snapshot,
};

fn under(case: &str, versions: &[&str]) -> Report {
    let mut comparison = Comparison::default();
    comparison.under = versions.iter().map(ToString::to_string).collect();
    RULES.compare(&example(case), &comparison).unwrap()
}

/// Pins a comparison, and gives the names of the causes of its first difference.
fn causes(name: &str, report: &Report) -> Vec<String> {
    snapshot("reports", name, &report.render(Format::Text));
    let causes = json(report)["explanations"][0]["causes"].as_array().cloned().unwrap_or_default();
    causes
        .iter()
        .filter(|cause| cause["old"].is_object() && cause["new"].is_object())
        .map(|cause| cause["name"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_change_of_method_is_named_and_so_is_what_made_no_difference() {
    let report = under("petrol-car", &["80/1268", "93/116", "1999/100"]);
    assert_eq!(causes("compare-petrol", &report), ["fc_unrounded"]);
    let explanations = &json(&report)["explanations"];
    assert!(explanations[0]["method"][1].as_str().unwrap().contains("carbon balance"));
    assert_eq!(
        (&explanations[1]["moved"], &explanations[1]["no_difference"][0]["name"]),
        (&json!([]), &json!("density"))
    );
}

#[test]
fn a_version_that_cannot_answer_says_why_and_the_rest_run() {
    let report = under("lpg-car", &["93/116", "1999/100"]);
    assert!(causes("compare-lpg", &report).is_empty());
    let columns = &json(&report)["columns"];
    assert!(columns[0]["refusal"].as_str().unwrap().contains("no rules for lpg"));
    assert_eq!(columns[1]["results"]["fc"]["value"], "10.7");
}

#[test]
fn a_flipped_verdict_is_tied_to_its_requirement() {
    assert!(causes("compare-test-conditions", &under("test-conditions", &[])).is_empty());
    let share = json(&under("test-conditions", &["89/491", "93/116"]))["explanations"][0]["causes"]
        .as_array()
        .unwrap()
        .iter()
        .find(|cause| cause["name"] == "mileage_requirement")
        .unwrap()["alone"]
        .clone();
    assert_eq!(share["valid"]["value"], false);
    assert!(
        causes("compare-slow-gas-engine", &under("cycle-validation", &[]))
            .contains(&"power_tolerances".to_owned())
    );
}

#[test]
fn the_two_readings_are_compared() {
    let mut comparison = Comparison::default();
    comparison.readings = true;
    let report = RULES.compare(&example("etc"), &comparison).unwrap();
    assert_eq!(causes("compare-readings", &report), ["compensated_hc_factor"]);
    // 794 / 749 - 1
    assert!(
        json(&report)["columns"][1]["differences"]["hc"]["relative"]
            .as_str()
            .unwrap()
            .starts_with("6.0080106")
    );
}

#[test]
fn each_of_two_changed_constants_has_its_share() {
    let file = "80-1268/93-116/emissions.yaml";
    let draft = edited(
        &edited(&RuleFolder::built_in(), file, "value: 1.964", "value: 2.1604"),
        file,
        "value: 2.6961",
        "value: 3.23532",
    );
    let mut comparison = Comparison::default();
    comparison.against = Some(draft.rules().unwrap());
    let (.., case) = RULES.examples().into_iter().find(|(_, name, _)| name == "displacement-pump").unwrap();
    let report = RULES.compare(&case, &comparison).unwrap();
    assert_eq!(causes("compare-draft", &report), ["k1", "co2_density"]);

    // The factors rise by 20 % and 10 %, and so their product by 2 % more than that.
    let (tree, number) =
        (json(&report), |text: &serde_json::Value| text.as_str().unwrap().parse::<f64>().unwrap());
    let (before, explanation) =
        (number(&tree["columns"][0]["results"]["co2_unrounded"]["value"]), &tree["explanations"][0]);
    let share = |cause: usize| &explanation["causes"][cause]["alone"]["co2_unrounded"]["share"];
    for (part, expected) in
        [(share(0), 0.2), (share(1), 0.1), (&explanation["interaction"]["co2_unrounded"], 0.02)]
    {
        assert!((number(part) / before - expected).abs() < 1e-12, "{part}");
    }
}

#[test]
fn a_regulation_with_no_vehicles_or_fuels_runs_and_compares() {
    let (rules, case) =
        (harbour().rules().unwrap(), Case::from_file(path("tests/fixtures/format-1/case.yaml")).unwrap());
    // Three nights at 55, and 20 + 2 × 2.5 tonnes at 1.15 or 1.40.
    assert_eq!(rules.run(&case.clone().date("2019-12-31")).unwrap().result("due").unwrap(), "193.75");
    assert_eq!(rules.run(&case).unwrap().result("due").unwrap(), "200.00");
    let report = rules.compare(&case, &Comparison::default()).unwrap();
    assert_eq!(causes("compare-harbour", &report), ["cargo_rate"]);
    assert_eq!(json(&report)["explanations"][0]["causes"][0]["alone"]["due"]["share"], "6.25");
    assert!(rules.test().passed());
    assert_eq!(json(&harbour().check())["problems"], json!([]));
}

#[test]
fn a_diff_tells_the_laws_own_changes() {
    snapshot("reports", "diff-1999-100", &RULES.diff("93/116", "1999/100").unwrap().render(Format::Text));
    snapshot(
        "reports",
        "history",
        &RULES.show("1999/100", Some("fc_unrounded")).unwrap().render(Format::Text),
    );
    snapshot("reports", "versions", &RULES.versions(None, &Case::new()).unwrap().render(Format::Text));
    let changes = json(&RULES.diff("1999/96", "2001/27").unwrap());
    let table = changes["provisions"]
        .as_array()
        .unwrap()
        .iter()
        .find(|change| change["name"] == "power_tolerances")
        .unwrap();
    assert!(
        table["cells"]
            .as_array()
            .unwrap()
            .contains(&json!({"row": "bracketed", "column": "slope_min", "old": null, "new": "0.83"}))
    );
    assert_eq!(json(&RULES.diff("93/116", "93/116").unwrap())["provisions"], json!([]));
}

#[test]
fn a_diff_of_one_name_takes_what_went_before_and_holds_no_yaml() {
    let ends = |name: &str| {
        let tree = json(&RULES.diff_of(name).unwrap());
        format!("{} {}", tree["from"].as_str().unwrap(), tree["to"].as_str().unwrap())
    };
    assert_eq!(
        ["93/116", "2001/27", "80/1268"].map(ends),
        ["89/491 93/116", "1999/96 2001/27", "80/1268 1999/100"]
    );
    for name in ["89/491", "93/116", "2001/27"] {
        let report = RULES.diff_of(name).unwrap();
        snapshot("reports", &format!("diff-{name}"), &report.render(Format::Text));
        let page = report.render(Format::Html);
        assert_eq!(page.matches("have no legal force").count(), 1);
        assert!(!page.contains("by_fuel") && !page.contains("formula:"), "{name}");
    }
    let changes = json(&RULES.diff("80/1268", "93/116").unwrap());
    let mut provisions = changes["provisions"].as_array().unwrap().iter();
    assert_eq!(provisions.find(|change| change["name"] == "running_mass").unwrap()["change"], "replaced");
}

#[test]
fn a_mistyped_figure_in_a_copy_of_the_rules_is_not_passed_off_as_official() {
    let (file, case) = ("80-1268/1999-100.yaml", example("lpg-car"));
    let codes = |old: &str, new: &str| {
        let trace = edited(&RuleFolder::built_in(), file, old, new).rules().unwrap().run(&case).unwrap();
        notice_codes(&trace).join(" ")
    };
    assert_eq!(codes("value: 0.538", "value: 0.583"), "differs_from_built_in");
    assert_eq!(codes("0.825 * hc", "0.852 * hc"), "differs_from_built_in");
    assert_eq!(codes("from: 2000-01-01", "from: 1999-01-01"), "differs_from_built_in");
    // The figure for another fuel, a title, and spacing.
    assert_eq!(codes("value: 0.654", "value: 0.645"), "");
    assert_eq!(codes("Reference density of the gas", "Density"), "");
    assert_eq!(codes("0.825 * hc", "0.8250×hc"), "");

    let draft = edited(&RuleFolder::built_in(), file, "value: 0.538", "value: 0.583").rules().unwrap();
    let redline = RULES.diff_against(&draft).render(Format::Text);
    assert!(redline.contains("[-0.538-] {+0.583+} kg/l") && !redline.contains("0.654"), "{redline}");
}

#[test]
fn a_mistyped_unit_or_scope_is_told_too() {
    let notices = |file: &str, old: &str, new: &str, case: &str| {
        let trace =
            edited(&RuleFolder::built_in(), file, old, new).rules().unwrap().run(&example(case)).unwrap();
        trace.notices().map(|(_, message)| message).collect::<String>()
    };
    assert!(
        notices("units.yaml", "mg/km: {equals: 0.001", "mg/km: {equals: 0.1", "lpg-car")
            .contains("the unit mg/km")
    );
    let narrowed = ("etc_nox_requirement: {", "etc_nox_requirement: {fuels: [lpg], ");
    let said = notices("88-77/1999-96/limits.yaml", narrowed.0, narrowed.1, "limits");
    assert!(said.contains("`etc_nox_requirement` (1999/96"), "{said}");
}

#[test]
fn swapping_the_heads_of_two_columns_is_a_change() {
    let table = |columns: &str| {
        let provisions = format!(
            "t: {{table: {{by: '1', columns: {{{columns}}}, rows: {{1: [3, 4]}}}}}}
             p: {{procedure: {{results: {{r: t.a}}}}}}"
        );
        made_up(&provisions, "").rules().unwrap()
    };
    let (rules, mut comparison) = (table("a: none, b: none"), Comparison::default());
    comparison.against = Some(table("b: none, a: none"));
    let tree = json(&rules.compare(&case_of_p(&[]), &comparison).unwrap());
    assert_eq!(
        tree["explanations"][0]["causes"][0]["cells"],
        json!([{"row": "1", "column": "a", "old": "3", "new": "4"}])
    );
}

#[test]
fn a_draft_that_moves_a_date_is_compared_as_it_runs() {
    let moved = ("from: 2000-01-01", "from: 2000-07-01");
    let draft = edited(&RuleFolder::built_in(), "80-1268/1999-100.yaml", moved.0, moved.1);
    let mut comparison = Comparison::default();
    comparison.against = Some(draft.rules().unwrap());
    let tree = json(&RULES.compare(&example("dynamometer").date("2000-03-01"), &comparison).unwrap());
    assert_eq!([0, 1].map(|column| &tree["columns"][column]["version"]), ["1999/100", "93/116"]);
    assert_eq!(tree["explanations"][0]["causes"][0]["name"], "dates of 1999/100");
}

#[test]
fn a_brief_report_has_the_result_the_version_and_the_notices() {
    let trace = RULES.run(&example("lpg-car").input("co2", "900")).unwrap();
    snapshot("reports", "brief", &trace.render_brief(Format::Text));
    let tree: serde_json::Value = serde_json::from_str(&trace.render_brief(Format::Json)).unwrap();
    assert_eq!(Vec::from_iter(tree.as_object().unwrap().keys()), ["format", "version", "results", "notices"]);
}

fn certificate(rules: &Rules, name: &str) -> Report {
    let file = path(&format!("examples/certificates/{name}.yaml"));
    rules.certificate(name, File::open(&file).unwrap(), file.parent().unwrap()).unwrap()
}

#[test]
fn each_form_is_filled_in() {
    for (name, figures) in [
        ("1980", "10.0 l/100km | 6.6 l/100km | not required"),
        ("1993", "169 g/km | 9.3 l/100km | 5.8 l/100km | 7.1 l/100km"),
        (
            "bi-fuel",
            "petrol: 218 g/km; ng: 218 g/km | petrol: 138 g/km; ng: 138 g/km | petrol: 170 g/km; ng: 165 g/km",
        ),
    ] {
        let report = certificate(&RULES, name);
        let lines = json(&report)["lines"].as_array().unwrap().clone();
        let computed: Vec<_> = lines
            .iter()
            .filter(|line| line["computed"] == true)
            .map(|line| line["value"].as_str().unwrap())
            .collect();
        assert!(computed.join(" | ").starts_with(figures), "{computed:?}");
        assert!(report.render(Format::Html).contains("no legal force"));
        snapshot("reports", &format!("certificate-{name}"), &report.render(Format::Text));
    }
}

#[test]
fn a_certificate_is_refused_while_its_figure_is_not_settled() {
    let text = read(path("examples/certificates/1993.yaml")).replace("[167.52, 171, 169]", "[168]");
    let error = RULES.certificate("c", text.as_bytes(), path("examples/certificates")).unwrap_err();
    assert!(error.to_string().contains("does not settle `co2`"), "{error}");
}

#[test]
fn a_title_stays_text_in_every_format() {
    let case = example("petrol-car").title("<script>alert(1)</script> [a](b) `<i>` | \u{1b}[31m");
    let (trace, comparison) =
        (RULES.run(&case).unwrap(), RULES.compare(&case, &Comparison::default()).unwrap());
    let render = |format| [trace.render(format), comparison.render(format)];
    for text in [Format::Html, Format::HtmlFragment, Format::Markdown].into_iter().flat_map(render) {
        assert!(
            text.contains("&lt;script&gt;") && !text.contains("<script") && !text.contains("<i>"),
            "{text}"
        );
    }
    assert!(render(Format::Markdown).iter().all(|text| text.contains("\\[a\\](b)")));
    assert!(
        render(Format::Text)
            .iter()
            .all(|text| text.starts_with("<script>alert(1)") && !text.contains('\u{1b}'))
    );
    let stored: serde_json::Value = serde_json::from_str(&trace.render(Format::Json)).unwrap();
    assert!(stored["case"]["title"].as_str().unwrap().starts_with("<script>"));
}

#[test]
fn an_html_report_is_typeset_linked_drawn_and_self_contained() {
    for (name, pictures) in [("lpg-car", 1), ("conformity", 2), ("cycle-validation", 5)] {
        let page = RULES.run(&example(name)).unwrap().render(Format::Html);
        assert!(
            page.contains("<mfrac>")
                && page.contains("CELEX:3")
                && !page.contains("src=")
                && !page.contains("<link")
                && !page.contains("NaN"),
            "{name}"
        );
        assert_eq!(page.matches("<svg").count(), pictures, "{name}");
    }
    snapshot("reports", "markdown", &RULES.run(&example("lpg-car")).unwrap().render(Format::Markdown));
}
