//! Proposals that a form writes, their upkeep, and their impact.

use acquis::{Batch, Case, Change, ChangeForm, Format, RuleFolder};
use serde_json::Value;

use crate::support::{RULES, Scratch, edited, example, json, made_up};

fn change(version: &str, provision: &str, answers: &[(&str, &str)]) -> Change {
    let mut change = Change::default();
    (change.version, change.provision) = (version.to_owned(), provision.to_owned());
    change.answers = answers.iter().map(|(id, text)| ((*id).to_owned(), (*text).to_owned())).collect();
    change
}

fn form(folder: &RuleFolder, version: &str, provision: &str, answers: &[(&str, &str)]) -> ChangeForm {
    folder.rules().unwrap().change(&change(version, provision, answers)).unwrap()
}

fn saved(folder: &RuleFolder, version: &str, provision: &str, answers: &[(&str, &str)]) -> RuleFolder {
    folder.with_edits(&[form(folder, version, provision, answers).edit.unwrap()])
}

fn text<'f>(folder: &'f RuleFolder, ending: &str) -> &'f str {
    folder.files().find(|(name, _)| name.ends_with(ending)).unwrap().1
}

fn tariff() -> RuleFolder {
    let provisions = "
  mass: {unit: kg, input: {type: number}}
  fee: {unit: none, value: 2, erratum: {corrected: 3, reason: A misprint.}}
  classes: {table: {by: mass, columns: {rate: none}, bands: {x <= 10: [1], 10 < x: [5]}}}
  r: {unit: none, formula: fee * classes.rate}
  p: {procedure: {results: {r: r}}}";
    made_up(provisions, "")
}

fn r(folder: &RuleFolder, case: Case) -> String {
    folder.rules().unwrap().run(&case.procedure("p").input("mass", "20")).unwrap().result("r").unwrap()
}

#[test]
fn every_shipped_provision_has_a_form_that_changes_nothing_by_itself() {
    for version in ["1999/100", "2017/1151", "2024/1257", "2001/27", "595/2009", "2025/1214"] {
        for provision in json(&RULES.show(version, None).unwrap())["provisions"].as_array().unwrap() {
            let mut change = change(version, provision["name"].as_str().unwrap(), &[]);
            for blank in RULES.change(&change).unwrap().blanks {
                let texts = if blank.kind == "table" { blank.rows.concat() } else { vec![blank.value] };
                change.answers.extend(texts.into_iter().map(|text| (blank.id.clone(), text)));
            }
            let refusal = RULES.change(&change).unwrap().edit.unwrap_err();
            assert_eq!(refusal.problems()[0].code, "no-effect", "{version} {}: {refusal}", change.provision);
        }
    }
}

#[test]
fn a_change_for_one_fuel_leaves_the_others_their_source() {
    let once =
        saved(&RuleFolder::built_in(), "1999/100", "reference_density", &[("/by_fuel/lpg/value", "0.3")]);
    let again = saved(&once, "proposal-1", "reference_density", &[("/by_fuel/lpg/value", "0.269")]);
    let (rules, car) = (again.rules().unwrap(), example("lpg-car").under("proposal-1"));
    assert_eq!(rules.run(&car).unwrap().result("fc").unwrap(), "21.3");
    let gas = rules.run(&car.fuel("ng")).unwrap();
    assert!(gas.notices().all(|(code, _)| code != "unconfirmed_source"));
    assert_eq!(text(&again, "proposal-1.yaml"), text(&once, "proposal-1.yaml").replace("0.3", "0.269"));
}

#[test]
fn a_proposal_gathers_changes_and_keeps_its_comments() {
    let first = saved(
        &tariff(),
        "M-1",
        "fee",
        &[("/value", "4"), ("name", "dearer"), ("from", "2020-01-01"), ("/until", "2020-12-31")],
    );
    let file = first.rules().unwrap().proposal("dearer").unwrap().files.remove(0);
    let remarked = edited(&first, &file, "replace:\n", "# Asked for in May.\nreplace:\n");
    let rows = ["x <= 10", "1", "", "", "10 < x <= 30", "7", "30 < x", "9"].map(|cell| ("/table", cell));
    let both = saved(&remarked, "dearer", "classes", &rows);
    assert!(text(&both, &file).contains("# Asked for in May."));

    let on = |day: &str| Case::new().date(day);
    assert_eq!(r(&both, on("2020-06-01")), "10");
    let adopted = both.with_edits(&both.rules().unwrap().edits_to_adopt("dearer").unwrap());
    assert_eq!(
        ["2019-12-31", "2020-06-01", "2021-01-01"].map(|day| r(&adopted, on(day))),
        ["10", "28", "14"]
    );
    // The misprint was in the old figure.
    assert_eq!(r(&adopted, on("2020-06-01").reading("corrected")), "28");
    assert!(!text(&adopted, &file).contains("not law"));

    let undone =
        saved(&both, "dearer", "classes", &["x <= 10", "1", "10 < x", "5"].map(|cell| ("/table", cell)));
    assert_eq!(undone.rules().unwrap().proposal("dearer").unwrap().provisions, ["fee"]);
}

#[test]
fn a_faulty_answer_names_its_blank() {
    let folder = tariff();
    for (provision, answers, blank) in [
        ("fee", &[("/value", " ")][..], "/value"),
        ("fee", &[("/value", "4"), ("from", "2009-12-31")], "from"),
        ("fee", &[("/value", "4"), ("from", "")], "from"),
        ("fee", &[("/value", "4"), ("/until", "01/02/2020")], "/until"),
        ("fee", &[("/value", "4"), ("name", "m-1")], "name"),
        ("classes", &["x < 1", "1", "x < 1", "2"].map(|cell| ("/table", cell)), "/table"),
        ("classes", &["x < 1", ""].map(|cell| ("/table", cell)), "/table"),
    ] {
        assert_eq!(form(&folder, "M-1", provision, answers).edit.unwrap_err().problems()[0].fields, [blank]);
    }
}

#[test]
fn typed_text_stays_text_in_the_file() {
    for words in ["a: b # c", "\"quoted\" 'twice'", "true", "{x}", "- ñ", "line\nproposal: false"] {
        let name = format!("p {words}");
        let folder = saved(&tariff(), "M-1", "fee", &[("/value", "4"), ("title", words), ("name", &name)]);
        let proposal = folder.rules().unwrap().proposal(&name.replace('\n', " ")).unwrap();
        assert_eq!(proposal.title, words.replace('\n', " "));
    }
}

#[test]
fn upkeep_follows_what_rests_on_a_proposal() {
    let two = saved(&saved(&tariff(), "M-1", "fee", &[("/value", "4")]), "M-1", "fee", &[("/value", "6")]);
    let file = two.rules().unwrap().proposal("proposal-2").unwrap().files.remove(0);
    let stacked = edited(&two, &file, "amends: M-1", "amends: proposal-1");
    let rules = stacked.rules().unwrap();
    assert!(rules.edits_to_delete("proposal-1").is_err() && rules.edits_to_adopt("proposal-2").is_err());
    assert!(rules.edits_to_rename("proposal-1", "proposal-2").is_err());

    let renamed = stacked.with_edits(&rules.edits_to_rename("proposal-1", "Option A").unwrap());
    assert_eq!(renamed.rules().unwrap().proposal("proposal-2").unwrap().amends.unwrap(), "Option A");
    assert!(text(&renamed, "Option-A.yaml").contains("value: 4"));
    assert_eq!(renamed.files().count(), stacked.files().count());

    let rivals = two.with_edits(&two.rules().unwrap().edits_to_adopt("proposal-1").unwrap()).rules().unwrap();
    assert_eq!(rivals.proposal("proposal-2").unwrap().overtaken_by.unwrap(), "proposal-1");
    assert!(rivals.edits_to_adopt("proposal-2").is_err());
    assert!(
        two.with_edits(&rivals.edits_to_delete("proposal-2").unwrap()).files().all(|(name, _)| name != file)
    );
}

#[test]
fn an_edit_to_a_draft_without_examples_is_tried_on_those_before_it() {
    let proposed =
        saved(&RuleFolder::built_in(), "1999/100", "reference_density", &[("/by_fuel/lpg/value", "0.5381")]);
    let file = "80-1268/proposal-1.yaml";
    for folder in [edited(&proposed, file, "proposal: true", ""), proposed] {
        let tenfold = edited(&folder, file, "0.5381", "5.38").rules().unwrap();
        assert!(folder.rules().unwrap().test_against(&tenfold).render(Format::Text).contains("1.1 l/100km"));
    }
}

#[test]
fn the_rows_that_move_most_are_the_same_on_any_number_of_threads() {
    let answers = [("/by_fuel/lpg/value", "0.269"), ("/by_fuel/ng/value", "0.327")];
    let rules = saved(&RuleFolder::built_in(), "1999/100", "reference_density", &answers).rules().unwrap();
    let adopted = rules.adopting("proposal-1").unwrap();
    let co2 = |row: usize| match row {
        29_001 => 600,
        17 | 15_001 => 500,
        _ => 100 + row % 50,
    };
    let rows =
        (1..=30_000).map(|row| format!("car {row},{},0.05,0.42,{}\n", ["ng", "lpg"][row % 2], co2(row)));
    let table = "model,fuel,hc,co,co2\n".to_owned() + &rows.collect::<String>();
    let summary = |threads: usize| {
        let (case, mut batch) =
            (Case::new().procedure("fuel-consumption").date("2001-06-01"), Batch::default());
        (batch.threads, batch.results) = (threads, vec!["fc".to_owned()]);
        json(
            &rules
                .table("t", &case, &batch)
                .against(&adopted)
                .run(table.as_bytes(), std::io::sink())
                .unwrap(),
        )
    };
    let one = summary(1);
    assert_eq!(one["impact_by_row"], summary(3)["impact_by_row"]);
    let moved = one["impact_by_row"].as_array().unwrap();
    let in_litres = moved
        .iter()
        .filter(|row| row["unit"] == "l/100km")
        .map(|row| format!("{} {}", row["row"], row["name"]));
    assert_eq!(
        Vec::from_iter(in_litres.take(3)),
        ["29001 \"car 29001\"", "17 \"car 17\"", "15001 \"car 15001\""]
    );
    assert_eq!(moved.len(), 20);
    // Litres and cubic metres have no mean.
    assert_eq!([&one["impact"][0]["mean"], &one["impact"][1]["unit"]], [&Value::Null, &"l/100km".into()]);
}

#[test]
fn a_memo_finds_its_procedure_and_its_digest_follows_the_proposal() {
    let scratch = Scratch::new();
    for (name, text) in saved(&tariff(), "M-1", "fee", &[("/value", "4")]).files() {
        scratch.write(&format!("rules/{name}"), text);
    }
    scratch.write("ships.csv", "ship,mass\nAnna,5\nBerta,20\n");
    let memo = || -> Value {
        let command = "memo proposal-1 --fleet ships.csv --date 2020-01-01 --rules rules --format json";
        serde_json::from_str(&scratch.ok(command)).unwrap()
    };
    let before = memo();
    let first = &before["fleets"][0]["impact_by_row"][0];
    assert_eq!([&first["name"], &first["before"], &first["after"]], ["Berta", "10", "20"]);
    let file = RuleFolder::open(scratch.path("rules"))
        .unwrap()
        .rules()
        .unwrap()
        .proposal("proposal-1")
        .unwrap()
        .files;
    scratch.edit(&format!("rules/{}", file[0]), "value: 4", "value: 5");
    let after = memo();
    assert!(
        before["rules"]["M-1"] == after["rules"]["M-1"]
            && before["rules"]["proposal-1"] != after["rules"]["proposal-1"]
    );
    assert_eq!(scratch.run("memo M-1 --rules rules").status, 2);
}

#[test]
fn a_check_that_runs_out_of_time_says_so() {
    let late = RuleFolder::built_in().with_time_limit(std::time::Duration::ZERO);
    let report = late.check();
    assert!(!report.passed() && json(&report)["problems"].as_array().unwrap().len() == 1);
    assert_eq!(json(&RULES.test_against(&late.rules().unwrap()))["complete"], false);
}

#[test]
fn a_proposal_may_begin_after_a_provision_that_is_only_asked_about_has_ended() {
    let provisions = "
  bonus: {unit: none, value: 1, until: 2012-12-31}
  fee: {unit: none, value: 2}
  r: {unit: none, cases: [{when: given(bonus), then: fee - bonus}, {then: fee}]}
  p: {procedure: {results: {r: r}}}";
    let later = saved(&made_up(provisions, ""), "M-1", "fee", &[("/value", "4"), ("from", "2020-01-01")]);
    let rules = later.rules().unwrap().adopting("proposal-1").unwrap();
    let on = |day| rules.run(&Case::new().procedure("p").date(day)).unwrap().result("r").unwrap();
    assert_eq!(["2012-06-01", "2015-06-01", "2020-06-01"].map(on), ["1", "2", "4"]);
}

#[test]
fn a_memo_says_which_examples_and_cases_a_proposal_would_not_reach() {
    let memo = |version, provision, answers: &[(&str, &str)]| {
        let rules = saved(&RuleFolder::built_in(), version, provision, answers).rules().unwrap();
        rules.memo("proposal-1", &[]).unwrap().render(Format::Markdown)
    };
    let overtaken = memo("2019/631", "fixed_test_mass", &[("/cases/1/then", "1700")]);
    assert!(
        overtaken.contains("2025/371 amends 2019/631 already")
            && !overtaken.contains("2025/371 cars-of-2025"),
        "{overtaken}"
    );
    let late =
        memo("1999/100", "reference_density", &[("/by_fuel/lpg/value", "0.6"), ("from", "2010-01-01")]);
    assert!(late.contains("Dated before proposal-1 would apply"), "{late}");
}

#[test]
fn a_histogram_keeps_to_the_unit_in_which_rows_moved() {
    let rules =
        saved(&RuleFolder::built_in(), "1999/100", "reference_density", &[("/by_fuel/ng/value", "0.327")])
            .rules()
            .unwrap();
    let (case, mut batch) = (Case::new().procedure("fuel-consumption").date("2001-06-01"), Batch::default());
    batch.histogram = true;
    let table = "fuel,hc,co,co2\nlpg,0.05,0.42,150\nlpg,0.05,0.42,160\nng,0.05,0.42,150\n";
    let adopted = rules.adopting("proposal-1").unwrap();
    let summary =
        rules.table("t", &case, &batch).against(&adopted).run(table.as_bytes(), std::io::sink()).unwrap();
    let histogram = &json(&summary)["histogram"];
    assert_eq!(histogram["unit"], "m3/100km");
    assert_eq!(Vec::from_iter(histogram["bins"].as_array().unwrap().iter().map(|bin| &bin[2])), [1]);
}
