//! The legal team's path: init, amend, check, test.

use acquis::{Format, RuleFolder};
use serde_json::Value;

use crate::support::{RULES, Scratch, assert_current, edited, harbour, json, path, read};

#[test]
fn the_schemas_are_current_and_each_file_points_to_its_own() {
    let scratch = Scratch::new();
    let folder = RuleFolder::init(scratch.path("rules")).unwrap();
    for entry in std::fs::read_dir(scratch.path("rules/schemas")).unwrap().map(Result::unwrap) {
        assert_current(&format!("schemas/{}", entry.file_name().to_str().unwrap()), &read(entry.path()));
    }
    for (name, text) in folder.files() {
        let schema = text.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=").unwrap();
        assert!(scratch.path("rules").join(name).parent().unwrap().join(schema).is_file(), "{name}");
    }
}

#[test]
fn an_edited_constant_counts_with_no_rebuild() {
    let scratch = Scratch::new();
    scratch.write("case.yaml", read(path("examples/lpg-car.yaml")));
    scratch.ok("init rules");
    scratch.edit("rules/80-1268/1999-100.yaml", "value: 0.538", "value: 0.269");
    assert!(scratch.ok("run case.yaml --rules rules").contains("21.3 l/100km"));
    let by_variable = scratch.command("run case.yaml").env("ACQUIS_RULES", "rules").output().unwrap();
    assert!(String::from_utf8(by_variable.stdout).unwrap().contains("21.3 l/100km"));

    let failed = scratch.run("test --rules rules");
    assert_eq!(failed.status, 1);
    assert!(
        failed.out.contains("Failed: 1999/100 lpg") && failed.out.contains("reference_density = 0.269 kg/l"),
        "{}",
        failed.out
    );
    let changed: Value = serde_json::from_str(&scratch.ok("test --against rules --format json")).unwrap();
    assert_eq!(
        changed["changed"].as_array().unwrap().iter().map(|impact| &impact["example"]).collect::<Vec<_>>(),
        ["1999/100 lpg", "1999/100 lpg-corrected", "1999/100 vehicle-mean-of-three"]
    );
}

#[test]
fn neither_init_nor_amend_overwrites_a_file() {
    let scratch = Scratch::new();
    scratch.ok("init rules");
    scratch.edit("rules/units.yaml", "format: 1", "format: 1 # mine");
    assert_eq!(scratch.run("init rules").status, 2);
    assert!(read(scratch.path("rules/units.yaml")).contains("# mine"));
    scratch.ok("amend 1999/100 fc --as my/draft --rules rules");
    let draft = read(scratch.path("rules/80-1268/my-draft.yaml"));
    for again in [
        "amend my/draft k1 --as my-draft --rules rules",
        "amend 1999/100 k1 --as other --rules rules",
        "amend 2001/27 nothing --rules rules",
    ] {
        assert_eq!(scratch.run(again).status, 2, "{again}");
    }
    assert_eq!(read(scratch.path("rules/80-1268/my-draft.yaml")), draft);
}

#[test]
fn a_draft_of_every_provision_changes_nothing_until_it_is_edited() {
    let scratch = Scratch::new();
    RuleFolder::init(scratch.path("rules")).unwrap();
    for (version, name) in [("1999/100", "cars"), ("2001/27", "engines")] {
        let shown = json(&RULES.show(version, None).unwrap());
        let all: Vec<String> = shown["provisions"]
            .as_array()
            .unwrap()
            .iter()
            .map(|provision| provision["name"].as_str().unwrap().to_owned())
            .collect();
        RuleFolder::open(scratch.path("rules")).unwrap().amend(version, name, None, &all).unwrap();
    }
    let draft = RuleFolder::open(scratch.path("rules")).unwrap().rules().unwrap();
    assert_eq!(json(&RULES.test_against(&draft))["changed"], Value::Array(Vec::new()));
    for (version, name) in [("1999/100", "cars"), ("2001/27", "engines")] {
        let changes = json(&draft.diff(version, name).unwrap());
        assert!(
            changes["provisions"].as_array().unwrap().iter().all(|change| change["change"] == "restated"),
            "{name}"
        );
    }
}

#[test]
fn a_rule_file_that_an_editor_saved_as_text_is_not_passed_over() {
    let scratch = Scratch::new();
    scratch.ok("init rules");
    scratch.write("rules/80-1268/draft.yaml.txt", "format: 1");
    let ran = scratch.run("versions --rules rules");
    assert!(ran.status == 2 && ran.err.contains("80-1268/draft.yaml.txt"), "{}", ran.err);
}

#[test]
fn check_gives_each_problem_as_data() {
    let scratch = Scratch::new();
    scratch.ok("init rules");
    scratch.write("rules/80-1268/x.yaml", "format: 1\nversion: 1999/100\nadd:\n  levy:\n    title: Levy\n    cite: Article 9\n    formula: 2 * co2_sampel\n    unit: none\n");
    let ran = scratch.run("check --rules rules --format json");
    let problem = &serde_json::from_str::<Value>(&ran.out).unwrap()["problems"][0];
    assert_eq!(ran.status, 1);
    assert_eq!(
        ["code", "file", "line", "column", "help"].map(|key| problem[key].to_string()).join(" "),
        r#""unknown-name" "80-1268/x.yaml" 7 18 "did you mean `co2_sample`?""#
    );
    assert_eq!(scratch.run("versions --rules rules").status, 2);
}

#[test]
fn an_example_must_meet_a_rounded_result_exactly() {
    let rules = edited(&harbour(), "harbour/2010.yaml", "due: 124.95", "due: 125").rules().unwrap();
    assert!(!rules.test().passed() && rules.test().render(Format::Text).contains("differs"));
}
