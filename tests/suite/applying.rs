//! One procedure inside another, requirements that are not judged, and values that are only bounded.
//! Expected values are worked out by hand.

use acquis::{Case, Format, RuleFolder, Trace};
use serde_json::Value;

use crate::support::{RULES, case_of_p, edited, example, findings, json, made_up, notice_codes};

/// `q` weighs the rows of `t` by their order and by their share of the table, and multiplies by its own `k`.
const Q: &str = r#"
    q: {procedure: {results: {total: total}, checks: [too_much, t.odd]}}
    a: {unit: none, input: {type: number}}
    t: {input: {type: table, count: n <= 2, reuses: [a]}}
    q/k: {unit: none, input: {type: number, possible: x > 0, usual: x < 50}}
    share: {unit: none, formula: row_number * a / sum(t.a)}
    total: {unit: none, formula: k * sum(t.share)}
    too_much: {when: total > 1000, refuse: "{total} is too much"}
    odd: {when: a == 7, notice: {code: seven, message: seven}}"#;

/// `p` applies it to each group, with twice its own `k`.
const P: &str = r#"
    p: {procedure: {results: {y: each.total, keys: each.g}}}
    p/t: {input: {type: table, reuses: [a], columns: {g: {title: G, input: {type: text}}}}}
    p/k: {unit: none, input: {type: number}}
    double: {unit: none, formula: 2 * k}
    each: {apply: {procedure: q, to: t, by: g}, with: {k: double}}"#;

fn run(folder: &RuleFolder, inputs: &[(&str, &str)]) -> Result<Trace, String> {
    folder.rules().unwrap().run(&case_of_p(inputs)).map_err(|error| error.to_string())
}

fn stored(trace: &Trace) -> Value {
    serde_json::from_str(&trace.render(Format::Json)).unwrap()
}

#[test]
fn each_group_is_a_table_of_its_own_whatever_the_order_of_the_groups() {
    let folder = made_up(&format!("{Q}{P}"), "");
    assert_eq!(findings(&folder), [""; 0]);
    // X: 4 × (1 × 1/4 + 2 × 3/4) = 7. Y: 4 × 1 × 5/5 = 4.
    for rows in ["g,a\nY,5\nX,1\nX,3", "g,a\nX,1\nY,5\nX,3"] {
        let trace = run(&folder, &[("t", rows), ("k", "2")]).unwrap();
        assert_eq!([trace.result("keys").unwrap(), trace.result("y").unwrap()], ["X; Y", "7; 4"]);
    }
}

#[test]
fn an_applied_procedure_keeps_its_checks_and_its_ranges() {
    let folder = made_up(&format!("{Q}{P}"), "");
    let refusal = |rows: &str, k: &str| run(&folder, &[("t", rows), ("k", k)]).unwrap_err();
    assert!(refusal("g,a\nX,1\nY,1\nY,1\nY,1", "2").contains("g Y: `t` has 3 rows"));
    assert!(refusal("g,a\nX,1\nY,1\nY,3", "300").contains("g Y: 1050 is too much"));
    assert!(refusal("g,a\nX,1", "-1").contains("`k` is `-2`, which is out of range"));
    let trace = run(&folder, &[("t", "g,a\nX,1\nY,7"), ("k", "30")]).unwrap();
    assert_eq!(notice_codes(&trace), ["implausible_input", "seven"]);
    assert!(trace.notices().any(|(_, words)| words.starts_with("g Y; t: row 1")));
}

#[test]
fn a_name_means_what_it_does_in_its_own_procedure() {
    let provisions = "
        q: {procedure: {results: {z: z}}}
        q/rate: {unit: none, value: 3}
        p/rate: {unit: none, value: 5}
        z: {unit: none, formula: 10 * rate}
        other: {apply: {procedure: q}}
        p: {procedure: {results: {own: z, applied: other.z}}}";
    let trace = run(&made_up(provisions, ""), &[]).unwrap();
    assert_eq!([trace.result("own").unwrap(), trace.result("applied").unwrap()], ["50", "30"]);
}

#[test]
fn a_slip_in_applying_is_a_finding() {
    for (old, new, code) in [
        ("procedure: q,", "procedure: r,", "unknown-name"),
        ("procedure: q,", "procedure: p,", "cycle"),
        ("by: g", "by: h", "unknown-name"),
        ("to: t,", "to: double,", "type-clash"),
        ("to: t, by: g", "to: t", "missing-key"),
        ("each.total", "each.totl", "unknown-name"),
        ("reuses: [a], columns", "columns", "type-clash"),
        ("{k: double}", "{k: double, double: double}", "no-effect"),
    ] {
        let found = findings(&made_up(&format!("{Q}{}", P.replace(old, new)), ""));
        assert!(found.iter().any(|own| own == code), "{new}: {found:?}");
    }
    let two_inputs_k = P.replace(", with: {k: double}", "").replace("keys: each.g", "d: double");
    assert_eq!(findings(&made_up(&format!("{Q}{two_inputs_k}"), "")), ["type-clash"]);
}

#[test]
fn a_rounding_that_is_amended_once_holds_in_every_procedure() {
    let down = |folder: &RuleFolder, file: &str, places: u32| {
        edited(
            folder,
            file,
            &format!("{{places: {places}, mode: half_up}}"),
            &format!("{{places: {places}, mode: down}}"),
        )
    };
    let folder = down(&RuleFolder::built_in(), "80-1268/93-116/consumption.yaml", 1);
    let rules = down(&folder, "80-1268/93-116/emissions.yaml", 0).rules().unwrap();
    // Unrounded: 167.52 and 7.06 in the first test; a mean of 6.97 over both.
    let one = rules.run(&example("type-approval")).unwrap();
    assert_eq!([one.result("co2").unwrap(), one.result("fc").unwrap()], ["167", "7.0"]);
    let both = rules.run(&example("vehicle-approval").input("declared", "160.9")).unwrap();
    assert_eq!([both.result("co2").unwrap(), both.result("fc").unwrap()], ["160", "6.9"]);
}

#[test]
fn a_change_inside_an_applied_procedure_is_named_as_the_cause() {
    let draft = edited(
        &RuleFolder::built_in(),
        "80-1268/93-116/approval.yaml",
        "declared * (1 + 4 / 100)",
        "declared * (1 + 3 / 100)",
    );
    let mut comparison = acquis::Comparison::default();
    comparison.against = Some(draft.rules().unwrap());
    let text = RULES.compare(&example("vehicle-approval"), &comparison).unwrap().render(Format::Text);
    assert!(text.contains("test_again") && text.contains("declared_limit"), "{text}");
}

#[test]
fn the_working_has_every_row_and_a_trace_without_it_is_altered() {
    let mut trace = stored(&RULES.run(&example("esc")).unwrap());
    let working = &trace["workings"][0];
    let at =
        working["columns"].as_array().unwrap().iter().position(|column| column["name"] == "hc_flow").unwrap();
    // 0.000479 × 45 × 186.72, and 0.000479 × 16 × 1124.56.
    assert_eq!(
        [&working["rows"][0]["values"][at], &working["rows"][1]["values"][at]],
        ["4.0247496", "8.61862784"]
    );
    assert_eq!(working["rows"].as_array().unwrap().len(), 13);
    trace.as_object_mut().unwrap().remove("workings");
    let found = json(&RULES.verify("trace", trace.to_string().as_bytes()).unwrap());
    assert_eq!([&found["verdict"], &found["difference"]["path"]], ["altered", "workings"]);
}

const VERDICT: &str = "
    p: {procedure: {results: {ok: all, not_met: all.not_met, open: all.not_judged}}}
    a: {unit: kg, input: {type: number, optional: true, possible: x >= 0}}
    b: {unit: kg, input: {type: number, optional: true}}
    binds: {input: {type: boolean, default: true}}
    a_low: {judged_when: given(a), require: 1 <= a <= 10}
    b_low: {judged_when: given(b), require: b < 5}
    inner: {when: binds, all_of: [b_low]}
    all: {all_of: [a_low, inner]}";

fn verdict(inputs: &[(&str, &str)]) -> Result<String, String> {
    let trace = run(&made_up(VERDICT, ""), inputs)?;
    Ok(["ok", "not_met", "open"].map(|name| trace.result(name).unwrap()).join("|"))
}

#[test]
fn a_verdict_says_what_it_did_not_judge() {
    assert_eq!(verdict(&[]).unwrap(), "true||a; b");
    assert_eq!(verdict(&[("a", "11")]).unwrap(), "false|a|b");
    assert_eq!(verdict(&[("a", "10"), ("b", "5")]).unwrap(), "false|b|");
    assert_eq!(verdict(&[("binds", "no"), ("b", "5")]).unwrap(), "true||a");
}

#[test]
fn a_bound_counts_only_where_it_settles_the_requirement() {
    for (name, typed, met) in [
        ("b", "<5", Some(true)),
        ("b", "<=5", None),
        ("b", "< 4000 g", Some(true)),
        ("b", "≥5", Some(false)),
        ("b", ">4.9", None),
        ("a", "<1", Some(false)),
        ("a", "<=1", None),
        ("a", "<5", None),
        ("a", ">10", Some(false)),
    ] {
        match (verdict(&[(name, typed)]), met) {
            (Ok(found), Some(met)) => assert!(found.starts_with(&met.to_string()), "{typed}: {found}"),
            (Err(words), None) => assert!(words.contains("does not settle"), "{words}"),
            (other, _) => panic!("{name} {typed}: {other:?}"),
        }
    }
    assert!(verdict(&[("a", "<0")]).unwrap_err().contains("out of range"));
}

#[test]
fn a_bound_is_never_calculated_with() {
    let case = |base: Case, name: &str| RULES.run(&base.input(name, "<0.1")).unwrap_err().to_string();
    assert!(case(example("lpg-car"), "hc").contains("is calculated with"));
    assert!(case(example("test-conditions"), "soak_temperature").contains("<0.1 K, but is calculated with"));
}
