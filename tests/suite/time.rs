//! Each mechanism of law in time, in the commands beyond `run`. The made-up dues are the rate times ten.

use acquis::{Batch, Case, Comparison, Format, RuleFolder, Rules};
use serde_json::{Value, json};

use crate::support::{Scratch, client, findings, harbour, json, notice_codes};

const DUES: &str = "add:
  p: {title: Dues, cite: S 2, procedure: {results: {due: due}}}
  rate: {title: Rate, cite: S 4, unit: crowns, value: 2}
  due: {title: Due, cite: S 5, unit: crowns, formula: rate * 10}";

/// A version of the act in this folder, accepted from the first of a year.
fn version(folder: &RuleFolder, path: &str, year: u32, rest: &str) -> RuleFolder {
    let applies = format!("applies: {{accepted: {{from: {year}-01-01, cite: S 1}}}}\n");
    let applies = if rest.contains("applies:") || rest.contains("corrects:") { "" } else { &applies };
    let name = path.split_once('/').unwrap().1;
    folder.with_file(
        &format!("{path}.yaml"),
        &format!("format: 1\nversion: {name}\ntitle: T\nstanding: official\n{applies}{rest}\n"),
    )
}

fn act(folder: &RuleFolder, name: &str, rest: &str) -> RuleFolder {
    folder.with_file(&format!("{name}/act.yaml"), &format!("format: 1\nact: {name}\ntitle: T\n{rest}\n"))
}

fn first(of_act: &str) -> RuleFolder {
    version(&act(&harbour(), "old", of_act), "old/one", 2010, DUES)
}

fn rate(value: u32, more: &str) -> String {
    format!("replace: {{rate: {{title: Rate, cite: S 4, unit: crowns, value: {value}{more}}}}}")
}

fn with_sunset() -> RuleFolder {
    version(
        &first(""),
        "old/two",
        2012,
        &format!("amends: one\n{}", rate(3, ", from: 2013-01-01, until: 2013-12-31")),
    )
}

fn corrected(folder: &RuleFolder) -> RuleFolder {
    version(folder, "old/oneR", 0, &format!("corrects: one\npublished_on: 2014-03-01\n{}", rate(7, "")))
}

fn on(year: u32) -> Case {
    Case::new().procedure("p").date(&format!("{year}-06-01"))
}

/// The amount, or the refusal.
fn due(rules: &Rules, case: &Case) -> String {
    rules
        .run(case)
        .map_or_else(|error| error.problems()[0].message.clone(), |trace| trace.result("due").unwrap())
}

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

fn statuses(rules: &Rules, case: &Case) -> Value {
    column(
        &serde_json::from_str::<Value>(&rules.run(case).unwrap().render(Format::Json)).unwrap()["selection"],
        "status",
    )
}

fn compared_on(rules: &Rules, years: &[u32]) -> Value {
    let mut comparison = Comparison::default();
    comparison.on = years.iter().map(|year| format!("{year}-06-01")).collect();
    json(&rules.compare(&Case::new().procedure("p"), &comparison).unwrap())
}

#[test]
fn a_sunset_shows_in_diff_show_versions_and_compare() {
    let rules = with_sunset().rules().unwrap();
    let changes = &json(&rules.diff("one", "two").unwrap())["provisions"];
    assert_eq!(
        json!([column(changes, "from"), column(changes, "until")]),
        json!([["2013-01-01"], ["2013-12-31"]])
    );
    let shown = &json(&rules.show("two", Some("rate")).unwrap())["provisions"];
    assert_eq!(column(shown, "act"), json!(["one", "two", "one"]));
    assert_eq!(column(shown, "from"), json!([null, "2013-01-01", "2014-01-01"]));
    let listed = json(&rules.versions(Some("old"), &Case::new()).unwrap());
    assert_eq!(column(&listed["acts"][0]["versions"][1]["dated_provisions"], "until"), json!(["2013-12-31"]));

    let explanations = &compared_on(&rules, &[2012, 2013, 2014])["explanations"];
    let cause = |index: usize| &explanations[index]["causes"][0];
    assert_eq!(
        json!([cause(0)["act"], cause(0)["lapsed"], cause(1)["act"], cause(1)["lapsed"]]),
        json!(["two", null, "two", true])
    );
}

#[test]
fn a_case_with_no_date_is_refused_only_if_it_needs_a_dated_provision() {
    let chosen = "add: {flat: {title: F, cite: S, input: {type: boolean}}}\nreplace: {due: {title: D, cite: S, unit: crowns, formula: 'if(flat, 9, rate * 10)'}}";
    let rules =
        version(&with_sunset(), "old/three", 2012, &format!("amends: two\n{chosen}")).rules().unwrap();
    let case = Case::new().procedure("p").under("three");
    assert_eq!(due(&rules, &case.clone().input("flat", "true")), "9");
    assert!(
        due(&rules, &case.clone().input("flat", "false"))
            .contains("`rate` changes on 2013-01-01 and 2014-01-01")
    );
    let prepared = rules.prepare(&case.input("flat", "false")).unwrap();
    assert!(prepared.calculator().evaluate().is_err());
    // The sunset is over before a later version begins.
    let later = version(&with_sunset(), "old/three", 2015, "amends: two").rules().unwrap();
    assert_eq!(due(&later, &Case::new().procedure("p").under("three")), "20");
}

#[test]
fn a_provision_that_comes_and_goes_can_be_asked_for() {
    let levy = "amends: one\nadd: {levy: {title: L, cite: S, unit: crowns, value: 5, from: 2013-01-01, until: 2013-12-31}}";
    let with = |formula: &str| {
        version(
            &first(""),
            "old/two",
            2012,
            &format!("{levy}\nreplace: {{due: {{title: D, cite: S, unit: crowns, {formula}}}}}"),
        )
    };
    assert_eq!(findings(&with("formula: rate * 10 + levy")), ["out-of-force"]);
    for body in [
        "formula: 'rate * 10 + if(given(levy), levy, 0)'",
        "cases: [{when: given(levy), then: rate * 10 + levy}, {then: rate * 10}]",
    ] {
        let rules = with(body).rules().unwrap();
        assert_eq!([2012, 2013, 2014].map(|year| due(&rules, &on(year))), ["20", "25", "20"]);
        assert!(due(&rules, &Case::new().procedure("p").under("two")).contains("turns on the date"));
        assert_eq!(
            column(&compared_on(&rules, &[2012, 2013])["explanations"][0]["causes"], "name"),
            json!(["levy"])
        );
    }
}

#[test]
fn a_formula_on_the_date_is_the_cause_between_two_days() {
    let rate = r#"amends: one
replace: {rate: {title: R, cite: S, unit: crowns, formula: 'if(date < date("2014-01-01"), 2, 3)'}}"#;
    let compared =
        compared_on(&version(&first(""), "old/two", 2012, rate).rules().unwrap(), &[2012, 2013, 2014]);
    assert_eq!(column(&compared["explanations"], "moved"), json!([[], ["due"]]));
    assert_eq!(column(&compared["explanations"][1]["causes"], "change"), json!(["redated"]));
}

#[test]
fn contradictory_dates_are_findings() {
    for (change, code) in [
        (rate(3, ", from: 2011-01-01"), "date-order"),
        (rate(3, ", until: 2011-12-31"), "date-order"),
        (rate(3, ", from: 2013-02-30"), "bad-date"),
        (rate(3, ", by_date: {2012-01-01: {value: 4}}"), "date-overlap"),
        ("replace: {rate: {title: R, cite: S, unit: crowns, until: 2013-01-01, by_date: {2014-01-01: {value: 4}}}}".to_owned(), "date-order"),
        ("replace: {rate: {title: R, cite: S, unit: crowns, by_date: {2014-01-01: {value: 4, until: 2015-01-01}}}}".to_owned(), "misplaced-key"),
        ("repeal: {rate: {cite: S, from: 2015-01-01}}".to_owned(), "out-of-force"),
        ("keeps: [rate]".to_owned(), "misplaced-key"),
    ] {
        assert_eq!(findings(&version(&first(""), "old/two", 2012, &format!("amends: one\n{change}")))[0], code, "{change}");
    }
}

#[test]
fn a_corrigendum_changes_a_stored_trace_unless_it_says_what_was_known() {
    let (before, after) = (with_sunset().rules().unwrap(), corrected(&with_sunset()).rules().unwrap());
    assert_eq!([2011, 2013, 2014].map(|year| due(&after, &on(year))), ["70", "30", "70"]);
    let verdict = |case: &Case| {
        json(&after.verify("trace", before.run(case).unwrap().render(Format::Json).as_bytes()).unwrap())
    };
    assert!(verdict(&on(2011))["remarks"][0].as_str().unwrap().contains("oneR"));
    let verdicts = [on(2011), on(2013), on(2011).as_known_on("2012-01-01")]
        .map(|case| verdict(&case)["verdict"].clone());
    assert_eq!(verdicts, ["rules_changed", "confirmed", "confirmed"]);
    // Rules of an earlier day write that day into their traces.
    let trace = after.as_known_on("2014-02-28").unwrap().run(&on(2011)).unwrap();
    assert!(
        trace.result("due").unwrap() == "20"
            && after.verify("trace", trace.render(Format::Json).as_bytes()).unwrap().passed()
    );
    assert_eq!(
        column(&json(&after.show("two", Some("rate")).unwrap())["history"], "act"),
        json!(["one", "oneR", "two"])
    );
}

#[test]
fn a_row_that_asks_for_other_knowledge_than_its_batch_is_refused() {
    let (rules, mut output) = (corrected(&first("")).rules().unwrap(), Vec::new());
    let rows = "date,as_known_on\n2011-06-01,2015-01-01\n2011-06-01,2012-01-01\n";
    rules
        .table("rows.csv", &Case::new().procedure("p"), &Batch::default())
        .run(rows.as_bytes(), &mut output)
        .unwrap();
    let output = String::from_utf8(output).unwrap();
    assert!(output.contains("2015-01-01,one,70,") && output.contains("as known on 2012-01-01"), "{output}");
}

#[test]
fn a_successor_takes_over_only_its_own_procedures_and_keeps_what_it_names() {
    let other = "amends: one\nadd: {q: {title: Q, cite: S, procedure: {results: {due: due}}}}";
    let old = version(&first(""), "old/two", 2011, other);
    let applies =
        "applies: {accepted: {from: 2018-01-01, cite: S}, compulsory: [{from: 2019-01-01, cite: S}]}";
    let new = act(&old, "new", "succeeds: {act: old, cite: S 17}");
    let rules =
        version(&new, "new/three", 0, &format!("{applies}\nkeeps: {{p: {{cite: S 3}}}}\n{}", rate(5, "")))
            .rules()
            .unwrap();
    assert_eq!(
        [on(2018), on(2019), on(2019).procedure("q")].map(|case| due(&rules, &case)),
        ["20", "50", "20"]
    );
    assert_eq!(statuses(&rules, &on(2018)), json!(["permitted", "selected", "permitted"]));
    assert_eq!(column(&json(&rules.diff("two", "three").unwrap())["provisions"], "name"), json!(["rate"]));
    let listed = json(&rules.versions(Some("new"), &Case::new().date("2019-06-01")).unwrap());
    let by_procedure = &listed["acts"][0]["by_procedure"];
    assert_eq!(
        [0, 1].map(|index| by_procedure[index]["selection"][1]["status"].clone()),
        ["superseded", "selected"]
    );
    assert_eq!(
        findings(&version(
            &new,
            "new/three",
            2018,
            "add: {p: {title: P, cite: S, procedure: {results: {due: due}}}}"
        )),
        ["unknown-name"]
    );
}

#[test]
fn a_version_brings_a_choice_and_a_fuel_without_an_edit_to_the_past() {
    let kind = |choices: &str| {
        format!(
            "facts: {{kind: {{title: K, cite: S 1, input: {{type: choice, optional: true, choices: [{choices}]}}}}}}"
        )
    };
    let old = first(&format!("fuels: {{oil: []}}\n{}", kind("car")));
    let rules = version(
        &old,
        "old/two",
        2012,
        &format!("amends: one\nfuels: {{gas: [LNG]}}\n{}\n{}", kind("car, van"), rate(3, "")),
    )
    .rules()
    .unwrap();
    let case = |year: u32, fuel: &str, kind: &str| due(&rules, &on(year).fuel(fuel).input("kind", kind));
    assert_eq!(
        [case(2011, "oil", "car"), case(2011, "oil", ""), case(2012, "oil", "van"), case(2012, "LNG", "car")],
        ["20", "20", "30", "30"]
    );
    assert!(case(2011, "oil", "van").contains("does not cover kind van"));
    assert!(case(2011, "gas", "car").contains("no version of old applies to gas"));
    assert!(case(2012, "oil", "bus").contains("`bus`"));
}

#[test]
fn a_fact_is_only_asked_for_where_its_value_decides() {
    let mass = "facts: {mass: {title: M, cite: S, unit: kg, input: {type: number, optional: true}}}";
    let lines = "[{when: {mass: m > 2500}, from: 2014-01-01, cite: S}, {when: {mass: m <= 2500}, from: 2012-01-01, cite: S}]";
    let rules = version(
        &first(""),
        "old/two",
        0,
        &format!("amends: one\napplies: {{accepted: {lines}}}\n{mass}\n{}", rate(3, "")),
    )
    .rules()
    .unwrap();
    assert_eq!(
        [on(2011), on(2014), on(2013).input("mass", "2.5 t"), on(2013).input("mass", "2501")]
            .map(|case| due(&rules, &case)),
        ["20", "30", "30", "20"]
    );
    assert!(due(&rules, &on(2013)).contains("turns on `mass`"));
    assert!(notice_codes(&rules.run(&on(2013).input("mass", "2501")).unwrap()).is_empty());
}

#[test]
fn an_act_has_its_own_purposes_and_years() {
    let applies =
        "applies: {accepted: [{purpose: hire, from: 2014-01-01, cite: S}, {from: 2012-07-01, cite: S}]}";
    let rules = version(
        &first("purposes: [sale, hire]\nby_calendar_year: true"),
        "old/two",
        0,
        &format!("amends: one\n{applies}\n{}", rate(3, "")),
    )
    .rules()
    .unwrap();
    let year = Case::new().procedure("p").date("2012");
    assert_eq!([due(&rules, &year), due(&rules, &year.clone().purpose("Hire"))], ["30", "20"]);
    assert!(rules.run(&year).unwrap().render(Format::Text).contains("sale on 2012-12-31"));
    assert!(rules.run(&year.purpose("registration")).is_err());
    let mut output = Vec::new();
    rules
        .table("rows.csv", &Case::new().procedure("p"), &Batch::default())
        .run(&b"Year,purpose\n2013,sale\n2013,hire\n"[..], &mut output)
        .unwrap();
    assert!(output.ends_with(b"2013,sale,two,30,,\n2013,hire,one,20,,\n"));
    assert!(first("").rules().unwrap().run(&Case::new().procedure("p").date("2012")).is_err());
}

#[test]
fn a_proposal_changes_nothing_until_it_is_asked_for() {
    let more = "add: {extra: {title: E, cite: S, unit: crowns, input: {type: number, default: 1}}}\nreplace: {p: {title: P, cite: S, procedure: {results: {due: due, extra: extra}}}}";
    let (law, proposed) = (
        with_sunset(),
        version(&with_sunset(), "old/idea", 2011, &format!("amends: one\nproposal: true\n{more}")),
    );
    let outputs = [&law, &proposed].map(|folder| {
        let (rules, mut output) = (folder.rules().unwrap(), Vec::new());
        rules
            .table("rows.csv", &Case::new().procedure("p"), &Batch::default())
            .run(&b"date,extra\n2013-06-01,4\n"[..], &mut output)
            .unwrap();
        let compared = rules.compare(&on(2013), &Comparison::default()).unwrap().render(Format::Json);
        (output, compared, rules.run(&on(2013)).unwrap().render(Format::Json))
    });
    assert_eq!(outputs[0], outputs[1]);
    // Adopted, it comes before the later version, which then builds on it.
    let trace = proposed.rules().unwrap().adopting("idea").unwrap().run(&on(2013)).unwrap();
    assert_eq!(
        (trace.version(), trace.result("extra").unwrap().as_str(), notice_codes(&trace)),
        ("two", "1", vec!["proposal"])
    );
    assert!(proposed.rules().unwrap().adopting("two").is_err());
}

fn written(folder: &RuleFolder) -> Scratch {
    let scratch = Scratch::new();
    folder.files().for_each(|(name, text)| scratch.write(&format!("rules/{name}"), text));
    scratch
}

#[test]
fn a_draft_of_a_dated_provision_keeps_its_dates() {
    let scratch = written(&corrected(&with_sunset()));
    scratch.ok("amend two rate --proposal --as same --rules rules");
    scratch.ok("amend one rate --proposal --as other --rules rules");
    let rules = Rules::from_folder(scratch.path("rules")).unwrap();
    assert_eq!([2012, 2013, 2014].map(|year| due(&rules, &on(year).under("same"))), ["70", "30", "70"]);
    assert_eq!(scratch.run("amend same rate --rules rules").status, 2);
}

#[test]
fn the_api_and_the_workbench_know_them_too() {
    let scratch = written(&version(
        &corrected(&with_sunset()),
        "old/idea",
        2015,
        &format!("amends: two\nproposal: true\n{}", rate(9, "")),
    ));
    let (server, case) = (scratch.serve("--rules rules"), "{procedure: p, date: 2016-01-01}");
    let get = |path: &str| {
        client().get(format!("{}{path}", server.url)).call().unwrap().body_mut().read_to_string().unwrap()
    };
    let post = |path: &str| {
        client()
            .post(format!("{}{path}", server.url))
            .send(case)
            .unwrap()
            .body_mut()
            .read_to_string()
            .unwrap()
    };
    for (query, flags) in [
        ("against=idea", "--against idea"),
        ("on=2012-06-01&on=2013-06-01", "--on 2012-06-01 --on 2013-06-01"),
    ] {
        let expected = scratch.feed(&format!("compare - {flags} --rules rules --format json"), case).out;
        assert!(
            expected.contains("\"rate\"") && post(&format!("/api/compare?{query}")) == expected,
            "{query}"
        );
    }
    assert_eq!(
        get("/api/versions?as_known_on=2013-01-01"),
        scratch.ok("versions --as-known-on 2013-01-01 --rules rules --format json")
    );
    let timeline = get("/browse");
    assert!(
        ["2013-12-31", "Corrigendum oneR", "Grey: a proposal"].iter().all(|words| timeline.contains(words))
    );
    assert!(!get("/browse?as_known_on=2013-01-01").contains("Corrigendum oneR"));
}

#[test]
fn a_successor_keeps_the_old_act_as_it_stood_on_its_first_day() {
    let applies =
        "applies: {accepted: {from: 2018-01-01, cite: S}, compulsory: [{from: 2018-01-01, cite: S}]}";
    let new = version(
        &act(&first(""), "new", "succeeds: {act: old, cite: S 17}"),
        "new/three",
        0,
        &format!("{applies}\nkeeps: [p]"),
    );
    let amended = |year: u32, more: &str| {
        version(&new, "old/two", year, &format!("amends: one\n{more}\n{}", rate(7, ""))).rules().unwrap()
    };
    assert_eq!([2017, 2019].map(|year| due(&amended(year, ""), &on(2020))), ["70", "20"]);
    let adopted = amended(2017, "proposal: true").adopting("two").unwrap();
    assert_eq!(notice_codes(&adopted.run(&on(2020)).unwrap()), ["proposal"]);
}

#[test]
fn a_corrigendum_with_other_dates_than_its_misprint_is_questioned() {
    for (dates, is_questioned) in [
        ("", true),
        (", from: 2013-06-01, until: 2013-12-31", true),
        (", from: 2013-01-01, until: 2013-12-31", false),
    ] {
        let folder = version(&with_sunset(), "old/twoR", 0, &format!("corrects: two\n{}", rate(4, dates)));
        assert_eq!(findings(&folder) == ["questionable"], is_questioned, "{dates}");
    }
    let mut comparison = Comparison::default();
    comparison.under = vec!["one".to_owned(), "oneR".to_owned()];
    assert!(corrected(&first("")).rules().unwrap().compare(&on(2011), &comparison).is_err());
}

#[test]
fn a_proposal_does_not_widen_another_version_unseen() {
    let ferry = "facts: {ferry: {title: F, cite: S, input: {type: boolean, default: false}}}";
    let applies = "applies: {accepted: {when: {ferry: true}, from: 2012-01-01, cite: S}}";
    let narrow = version(&first(ferry), "old/two", 0, &format!("amends: one\n{applies}\n{}", rate(3, "")));
    let rules = version(&narrow, "old/idea", 2014, "amends: one\nproposal: true").rules().unwrap();
    assert!(rules.adopting("idea").unwrap_err().to_string().contains("cases that two is not for"));
}

#[test]
fn an_impact_is_in_one_unit() {
    let heavy = |unit: &str, value: &str| format!("due: {{title: D, cite: S, unit: {unit}, value: {value}}}");
    let old = version(&first(""), "old/two", 2012, &format!("amends: one\nreplace: {{{}}}", heavy("t", "2")));
    for (unit, row) in [("kg", "2000,2500,500,kg"), ("m", "2 t,2500,changed,m")] {
        let rules =
            version(&old, "old/three", 2013, &format!("amends: two\nreplace: {{{}}}", heavy(unit, "2500")))
                .rules()
                .unwrap();
        let (mut batch, mut output) = (Batch::default(), Vec::new());
        batch.under = vec!["two".to_owned(), "three".to_owned()];
        rules
            .table("rows.csv", &Case::new().procedure("p"), &batch)
            .run(&b"date,id\n2013-06-01,1\n"[..], &mut output)
            .unwrap();
        assert!(String::from_utf8_lossy(&output).contains(row), "{}", String::from_utf8_lossy(&output));
    }
}
