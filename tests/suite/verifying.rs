//! Stored traces.

use acquis::{Case, Format, RuleFolder, Rules};
use proptest::prelude::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::{RULES, edited, example, json, path, read, seeded, snapshot, stored_harbour};

fn stored(name: &str) -> Value {
    serde_json::from_str(&RULES.run(&example(name)).unwrap().render(Format::Json)).unwrap()
}

fn verify(rules: &Rules, trace: &Value) -> Value {
    json(&rules.verify("trace", trace.to_string().as_bytes()).unwrap())
}

fn leaves(tree: &Value, pointer: &str, found: &mut Vec<String>) {
    match tree {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(index, item)| leaves(item, &format!("{pointer}/{index}"), found)),
        Value::Object(entries) => entries
            .iter()
            .for_each(|(key, value)| leaves(value, &format!("{pointer}/{}", key.replace('/', "~1")), found)),
        _ => found.push(pointer.to_owned()),
    }
}

/// Seals a trace again, as the manual describes the seal.
fn resealed(mut trace: Value) -> Value {
    trace.as_object_mut().unwrap().remove("seal");
    trace.sort_all_objects();
    trace["seal"] =
        Sha256::digest(trace.to_string()).iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
    trace
}

#[test]
fn every_trace_fits_its_schema_and_is_confirmed_from_itself_alone() {
    let schema =
        jsonschema::validator_for(&serde_json::from_str(&read(path("schemas/trace.schema.json"))).unwrap())
            .unwrap();
    insta::glob!("../../examples", "*.yaml", |file| {
        let trace = stored(file.file_stem().unwrap().to_str().unwrap());
        schema.validate(&trace).unwrap();
        assert!(!trace.to_string().contains(env!("CARGO_MANIFEST_DIR")));
        assert_eq!(verify(&RULES, &trace)["verdict"], "confirmed");
    });
}

#[test]
fn changing_any_one_value_makes_verify_fail() {
    let traces = ["lpg-car", "type-approval", "urban-consumption", "limits", "etc"].map(stored);
    proptest!(seeded(600), |(which in 0..traces.len(), leaf: prop::sample::Index, ending in "[0-9a-z]")| {
        let (mut trace, mut pointers) = (traces[which].clone(), Vec::new());
        leaves(&trace, "", &mut pointers);
        let value = trace.pointer_mut(leaf.get::<String>(&pointers)).unwrap();
        *value = match &*value {
            Value::Bool(truth) => json!(!truth),
            Value::Number(number) => json!(number.as_u64().unwrap() + 1),
            other => json!(format!("{}{ending}", other.as_str().unwrap_or_default())),
        };
        match RULES.verify("trace", trace.to_string().as_bytes()) {
            Ok(report) => prop_assert_eq!((report.passed(), &json(&report)["verdict"]), (false, &json!("altered"))),
            Err(error) => prop_assert_eq!(error.problems()[0].code, "format"),
        }
    });
}

#[test]
fn an_altered_value_is_named_even_under_a_new_seal() {
    let mut trace = stored("lpg-car");
    assert_eq!(verify(&RULES, &resealed(trace.clone()))["verdict"], "confirmed");
    trace["results"]["fc"]["value"] = json!("9.7");
    for trace in [trace.clone(), resealed(trace)] {
        let found = verify(&RULES, &trace);
        assert_eq!(found["verdict"], "altered");
        assert_eq!(
            found["difference"],
            json!({"path": "results.fc.value", "stored": "9.7", "recomputed": "10.7"})
        );
    }
}

#[test]
fn deleting_or_adding_anything_makes_verify_fail_even_under_a_new_seal() {
    let traces = ["lpg-car", "type-approval", "limits", "etc", "cycle-validation"].map(stored);
    let parts = ["results", "steps", "requirements", "notices", "selection", "inputs"];
    let engines = [traces[0]["engine"].as_str().unwrap(), "acquis 0.1.0", "acquis 7.0.0"];
    proptest!(seeded(300), |(which in 0..traces.len(), part in 0..parts.len(), engine in 0..engines.len(), how in 0..4, at: prop::sample::Index)| {
        let mut trace = traces[which].clone();
        trace["engine"] = json!(engines[engine]);
        let before = trace.clone();
        match (&mut trace[parts[part]], how) {
            (_, 0) => drop(trace.as_object_mut().unwrap().remove(parts[part])),
            (Value::Array(items), 1) if !items.is_empty() => drop(items.remove(at.index(items.len()))),
            (Value::Array(items), 2) if !items.is_empty() => items.push(at.get(items).clone()),
            (Value::Array(items), _) => items.push(json!({"code": "made_up", "message": "more"})),
            (Value::Object(entries), 1) => {
                let name = entries.keys().nth(at.index(entries.len())).unwrap().clone();
                entries.remove(&name);
            }
            (other, _) => other["made_up"] = json!({"value": true}),
        }
        prop_assert_ne!(&trace, &before);
        prop_assert_eq!(&verify(&RULES, &resealed(trace))["verdict"], "altered");
    });
}

#[test]
fn only_another_release_may_have_other_words_and_they_are_shown() {
    let mut trace = stored("lpg-car");
    assert_eq!(verify(&RULES, &trace)["wording"], json!([]));
    trace["selection"][0]["reason"] = json!("as another release put it");
    assert_eq!(verify(&RULES, &resealed(trace.clone()))["difference"]["path"], "selection[0].reason");
    trace["engine"] = json!("acquis 7.0.0");
    assert_eq!(verify(&RULES, &trace)["verdict"], "altered");
    let found = verify(&RULES, &resealed(trace));
    assert_eq!(
        (&found["verdict"], &found["wording"][0]["stored"]),
        (&json!("confirmed"), &json!("as another release put it"))
    );
}

#[test]
fn a_later_version_that_gives_another_result_is_told_first() {
    let amendment = "format: 1\nversion: 2000/1\ntitle: Later\namends: 1999/100\nstanding: official\napplies: {accepted: {from: 2000-02-01, cite: Article 1}}\n\
                     extend:\n  reference_density: {by_fuel: {lpg: {value: 0.6}}}\n";
    let rules = RuleFolder::built_in().with_file("80-1268/later.yaml", amendment).rules().unwrap();
    let report = rules.verify("trace", stored("lpg-car").to_string().as_bytes()).unwrap();
    // 10.65267 × 0.538 / 0.6 = 9.552
    let text = report.render(Format::Text);
    assert!(report.passed() && text.contains("10.7") && text.contains("9.6"), "{text}");
    snapshot("reports", "verify-today", &text);
}

#[test]
fn changed_rules_are_named() {
    let file = "80-1268/1999-100.yaml";
    for (old, new, provision) in [
        ("value: 0.538", "value: 0.54", "reference_density"),
        ("from: 2000-01-01, cite: Article 2(1)", "from: 1999-12-01, cite: Article 2(1)", "dates of 1999/100"),
    ] {
        let found =
            verify(&edited(&RuleFolder::built_in(), file, old, new).rules().unwrap(), &stored("lpg-car"));
        assert_eq!((&found["verdict"], &found["provisions"]), (&json!("rules_changed"), &json!([provision])));
    }
}

#[test]
fn other_dates_do_not_excuse_another_working() {
    let moved = ("from: 2000-01-01, cite: Article 2(1)", "from: 1999-12-01, cite: Article 2(1)");
    let rules = edited(&RuleFolder::built_in(), "80-1268/1999-100.yaml", moved.0, moved.1).rules().unwrap();
    for (place, forged) in [("/results/fc/value", json!("5.0")), ("/steps", json!([]))] {
        let mut trace = stored("lpg-car");
        *trace.pointer_mut(place).unwrap() = forged;
        assert_eq!(verify(&rules, &resealed(trace))["verdict"], "altered");
    }
}

#[test]
fn a_comment_another_provision_or_a_later_amendment_leaves_a_trace_valid() {
    let (rules, file) = (RuleFolder::built_in(), "80-1268/1999-100.yaml");
    let amendment = "format: 1\nversion: 2000/1\ntitle: Later\namends: 1999/100\nstanding: official\napplies: {accepted: {from: 2000-02-01, cite: Article 1}}\n\
                     extend:\n  reference_density: {by_fuel: {lpg: {value: 0.6}}}\n";
    for changed in [
        edited(&rules, file, "replace:", "# A remark.\nreplace:"),
        edited(&rules, file, "value: 0.654", "value: 0.7"),
        rules.with_file("80-1268/later.yaml", amendment),
    ] {
        assert_eq!(verify(&changed.rules().unwrap(), &stored("lpg-car"))["verdict"], "confirmed");
    }
}

#[test]
fn files_of_format_1_still_open() {
    let fixture = |name: &str| {
        serde_json::from_str::<Value>(&read(path(&format!("tests/fixtures/format-1/{name}")))).unwrap()
    };
    let rules = stored_harbour().rules().unwrap();
    assert_eq!(verify(&rules, &fixture("trace.json"))["verdict"], "confirmed");
    assert_eq!(
        rules
            .run(&Case::from_file(path("tests/fixtures/format-1/case.yaml")).unwrap())
            .unwrap()
            .result("due")
            .unwrap(),
        "200.00"
    );
    // A correction of the built-in rules may one day change its provisions, but never its results unnoticed.
    let car = verify(&RULES, &fixture("car-trace.json"));
    assert!(car["verdict"] != "altered" && car["difference"].is_null(), "{car}");
}

#[test]
fn a_trace_with_a_key_twice_is_refused() {
    let trace = RULES.run(&example("lpg-car")).unwrap().render(Format::Json);
    let forged = trace.replacen("\"value\": \"10.7\"", "\"value\": \"9.7\", \"value\": \"10.7\"", 1);
    let error = RULES.verify("trace", forged.as_bytes()).unwrap_err();
    assert!(error.problems()[0].code == "duplicate-key" && error.to_string().contains("`value`"), "{error}");
}
