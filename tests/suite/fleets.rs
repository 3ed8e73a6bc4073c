//! Long tables, which are worked on by classes of rows; and the CO2 standards, which need them.

use std::fmt::Write;

use acquis::{Batch, Case, Format, Rules, TableFormat, Trace};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::{RULES, Scratch, case_of_p, example, json, made_up, notice_codes, read, seeded};

/// A batch holds each group's table as columns, however short it is.
fn grouped(rules: &Rules, case: &Case, input: &str) -> Vec<Value> {
    let (mut batch, mut out) = (Batch::default(), Vec::new());
    (batch.by, batch.format) = (vec!["maker".to_owned()], TableFormat::JsonLines);
    rules.table("t.csv", case, &batch).run(input.as_bytes(), &mut out).unwrap();
    String::from_utf8(out).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Holds a group's row against the trace of the same rows, pasted and so worked on one by one.
fn assert_same(row: &Value, trace: &Trace) {
    let whole: Value = serde_json::from_str(&trace.render(Format::Json)).unwrap();
    for (name, result) in whole["results"].as_object().unwrap() {
        assert_eq!(row[name], result["value"], "{name} in {row}");
    }
    let mut codes = notice_codes(trace);
    codes.retain(|code| *code != "unused_input");
    let mut of_row: Vec<&str> = row["notices"].as_str().unwrap_or("").split_whitespace().collect();
    // The last row of a short file may happen to look like a total.
    of_row.retain(|code| *code != "possible_total");
    assert_eq!(of_row, codes, "{row}");
}

fn fleet(year: &str) -> Case {
    Case::new().procedure("fleet-co2").date(year)
}

fn blank_or(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_fleet_gives_the_same_by_classes_as_row_by_row(
        year in prop::sample::select(vec!["2012", "2014", "2019", "2020", "2025"]),
        records in prop::collection::vec((prop::option::weighted(0.9, 1000..1004), prop::option::weighted(0.9, 47..53), prop::option::of(0..3), 0..40), 0..30),
    ) {
        let mut rows = "maker,mass,test_mass,co2,eco_innovation,registrations\nA,1500,1600,51,,2\n".to_owned();
        for (mass, co2, saving, count) in records {
            writeln!(rows, "A,{0},{0},{1},{2},{count}", blank_or(mass), blank_or(co2), blank_or(saving)).unwrap();
        }
        rows += "A,1400,1500,140,0.5,3\n";
        assert_same(&grouped(&RULES, &fleet(year), &rows)[0], &RULES.run(&fleet(year).input("vehicles", &rows)).unwrap());
    }

    #[test]
    fn the_lowest_share_is_that_of_the_single_items_in_order(
        records in prop::collection::vec((0..4_u32, 0..3_i32, 0..5_usize), 1..12),
        share in 0..=100_usize,
    ) {
        let rules = made_up(
            "p: {procedure: {results: {taken: taken}}}
             amount: {unit: none, input: {type: number}}
             t: {input: {type: table, columns: {x: {title: X, unit: none, input: {type: number}}, y: {title: Y, unit: none, input: {type: number}}, w: {title: W, unit: none, input: {type: number}}}}}
             taken: {formula: 'take_lowest(amount, t.w, t.x, -t.y)'}",
            "",
        ).rules().unwrap();
        let mut items: Vec<_> = records.iter().enumerate().flat_map(|(row, (x, y, w))| vec![(*x, -y, row); *w]).collect();
        items.sort_unstable();
        let lowest = &items[..items.len() * share / 100];
        let expected: Vec<String> = (0..records.len()).map(|row| lowest.iter().filter(|item| item.2 == row).count().to_string()).collect();

        let rows: String = records.iter().map(|(x, y, w)| format!("A,{x},{y},{w}\n")).collect();
        let (rows, case) = (format!("maker,x,y,w\n{rows}"), case_of_p(&[("amount", &lowest.len().to_string())]));
        prop_assert_eq!(&grouped(&rules, &case, &rows)[0]["taken"], &serde_json::json!(expected));
        let written: Vec<String> = records.iter().map(|(x, y, w)| format!("{{x: {x}, y: {y}, w: {w}}}")).collect();
        let text = format!("{{procedure: p, date: 2015-01-01, inputs: {{amount: {}, t: [{}]}}}}", lowest.len(), written.join(", "));
        prop_assert_eq!(rules.run(&Case::from_reader("c", text.as_bytes()).unwrap()).unwrap().result("taken"), Some(expected.join("; ")));
    }
}

#[test]
fn every_kind_of_rule_gives_the_same_by_classes() {
    let rules = made_up(
        "p: {procedure: {results: {a: a, b: b, c: c, d: d, e: e, f: f, g: g}, checks: [t.large]}}
         t: {input: {type: table, columns: {x: {title: X, unit: none, input: {type: number, usual: x < 6}}, y: {title: Y, unit: none, input: {type: number, optional: true}}}}}
         deviation: {formula: x - mean(t.x), unit: none}
         placed: {formula: x * row_number, unit: none}
         ratio: {when: given(y) and y != 0, formula: x / y, unit: none}
         fits: {require: x <= 5}
         large: {when: x > 4, notice: {code: large, message: it is large}}
         line: {regression: {of: t.placed, on: t.x}}
         a: {formula: sum(t.deviation ^ 2) + median(t.x) + last(t.placed), unit: none}
         b: {formula: filled(t.ratio)}
         c: {formula: 'where(t.placed, t.x > 2 and t.fits)'}
         d: {formula: 'all(t.fits) or contains(filled(t.y), 9)'}
         e: {formula: line.slope}
         f: {formula: 'weighted_mean(each_max(t.x, 3), t.placed) + count(list(t.x, 1))', unit: none}
         g: {formula: 'count(where(t.x, t.x > 100)) + max(t.deviation)', unit: none}",
        "",
    );
    let (rules, rows) =
        (rules.rules().unwrap(), "maker,x,y\nA,1,2\nA,5,\nA,3,0\nA,1,2\nA,7,3\nA,5,4\nA,3,\n");
    let trace = rules.run(&case_of_p(&[("t", rows)])).unwrap();
    assert_eq!(trace.result("c").unwrap(), "10; 9; 30; 21");
    assert_same(&grouped(&rules, &case_of_p(&[]), rows)[0], &trace);
}

/// North has 10 500 cars of 1380 kg and 10 500 of 1480 kg. South has as many again, and each lacks one figure.
fn long_file() -> String {
    let mut rows = "Mh;Ct;m (kg);Enedc (g/km);Year\n".to_owned();
    for number in 0..10_500 {
        let category = if number % 2 == 0 { "M1" } else { "M1G" };
        writeln!(rows, "North;{category};1380;90;2020\nSouth;M1;1600;120;2020\nNorth;M1;1480;110;2020")
            .unwrap();
    }
    rows + "North;M1;;100;2020\nSouth;M1;1600;;2020\n"
}

#[test]
fn a_long_table_stands_in_a_trace_by_its_digest() {
    let scratch = Scratch::new();
    scratch.write("cars.csv", long_file());
    scratch.write(
        "case.yaml",
        "{procedure: fleet-co2, date: 2020, inputs: {vehicles: {file: cars.csv, only: {Mh: North, Ct: M1}}}}",
    );
    scratch.ok("run case.yaml -o trace.json");
    scratch.ok("batch cars.csv --procedure fleet-co2 --by Mh --row 1 -o group.json");
    for name in ["trace.json", "group.json"] {
        let text = read(scratch.path(name));
        let trace: Value = serde_json::from_str(&text).unwrap();
        // 95 % are 10 500 cars of 90 g/km and 9450 of 110, and the target is 95 + 0.0333 × 50.12.
        let results =
            ["average_co2", "target", "counted"].map(|name| trace["results"][name]["value"].clone());
        assert_eq!(results, ["99.474", "96.669", "19950"]);
        assert_eq!(trace["case"]["inputs"]["vehicles"]["row_count"], "21001");
        assert!(text.len() < 50_000 && text.contains("1 of 21001"), "{text}");
        assert!(scratch.ok(&format!("verify {name}")).contains("onfirmed"));
    }

    std::fs::rename(scratch.path("cars.csv"), scratch.path("kept.csv")).unwrap();
    let lost = scratch.run("verify trace.json");
    assert!(lost.status == 2 && lost.err.contains("cars.csv is not at hand"), "{}", lost.err);
    scratch.ok("verify trace.json kept.csv");
    scratch.write("cars.csv", long_file().replacen(";120;", ";121;", 1));
    let changed = scratch.run("verify trace.json");
    assert!(changed.status == 1 && changed.out.contains("is not the file"), "{}", changed.out);
}

#[test]
fn a_long_groups_trace_tells_what_was_left_out_and_is_confirmed() {
    let scratch = Scratch::new();
    let rows = "North;Small;1380;90\nNorth;Large;1480;110\n".repeat(3000);
    scratch.write("cars.csv", format!("Mh;Cn;m (kg);co2\n{rows}North;Total;1430;100\n{rows}"));
    scratch.ok("batch cars.csv --procedure fleet-co2 --by Mh --date 2020 --row 1 -o trace.json");
    let trace = read(scratch.path("trace.json"));
    assert!(trace.contains("(row_left_out)") && trace.contains(r#""row_count": "12000""#), "{trace}");
    scratch.ok("verify trace.json");
}

#[test]
fn a_bad_cell_in_a_long_table_is_named_by_its_row() {
    let scratch = Scratch::new();
    scratch.write("cars.csv", long_file() + "South;M1;1600;-4;2020\n");
    scratch.write("case.yaml", "{procedure: fleet-co2, date: 2020, inputs: {vehicles: cars.csv}}");
    let err = scratch.run("run case.yaml").err;
    assert!(err.contains("cars.csv, row 31504, column 4") && err.contains("out of range"), "{err}");
}

#[test]
fn categories_and_years_are_fleets_of_their_own() {
    let rows = "maker,Ct,Year,m (kg),e (g/km),Enedc (g/km)\nA,M1,2019,1400,120,\nA,M1G,2019,1400,,130\nA,M1,2019,1400,110,999\n\
                A,N1,2020,1900,150,\nA,M1,2020,1400,100,\nA,M1,2020,1400,104,\n";
    let found = grouped(&RULES, &Case::new().procedure("fleet-co2"), rows);
    let found: Vec<_> =
        found.iter().map(|row| ["Ct", "Year", "average_co2"].map(|key| row[key].as_str().unwrap())).collect();
    assert_eq!(found, [["M1", "2019", "120.000"], ["N1", "2020", "150.000"], ["M1", "2020", "100.000"]]);
    let as_one = RULES.run(&fleet("2020").input("vehicles", rows)).unwrap_err();
    assert!(as_one.to_string().contains("another `category`"), "{as_one}");
}

#[test]
fn a_record_of_no_category_is_not_taken_for_a_car() {
    let found =
        grouped(&RULES, &fleet("2020"), "maker,Ct,mass,co2\nA,N1,1900,150\nA,N1,1800,150\nA,,1900,170\n");
    assert_eq!(found[0]["notices"], "unassigned_rows");
    assert!(found[1]["error"].as_str().unwrap().contains("no `Ct`"), "{}", found[1]);
    let blank = grouped(&RULES, &fleet("2020"), "maker,Ct,mass,co2\nA,,1400,90\nA,,1400,90\n");
    assert_eq!(blank[0]["counted"], "1");
}

#[test]
fn a_total_beside_the_makers_name_is_no_car() {
    let rows = "Mh,Cn,mass,co2,r\nA,Small,1200,100,1000\nA,Large,1600,130,2000\nA,Total,1467,120,3000\nA,Late,1400,110,500\n";
    let refusal = RULES.run(&fleet("2020").input("vehicles", rows)).unwrap_err().to_string();
    assert!(refusal.contains("labelled `Total`"), "{refusal}");
}

#[test]
fn a_batch_of_periods_keeps_its_years_together() {
    let rows =
        "maker,year,registrations,average_co2,target\nA,2025,100,99,93\nA,2026,100,93,93\nA,2027,200,91,93\n";
    let found = grouped(&RULES, &Case::new().procedure("co2-period").date("2027"), rows);
    assert_eq!([&found[0]["distance"], &found[0]["premium"]], ["0.500", "19000"]);
}

#[test]
fn a_proposal_shows_what_it_does_to_each_manufacturer() {
    let scratch = Scratch::new();
    scratch.write("cars.csv", "Mh,mass,co2,r\nNorth,1379.88,96,2000\nSouth,1379.88,90,2000\n");
    scratch.ok("init draft");
    scratch.edit("draft/2019-631/2019-631/1-target.yaml", "M1: [95,", "M1: [94,");
    scratch.ok("batch cars.csv --procedure fleet-co2 --by Mh --date 2020 --against draft -o out.csv --summary impact.json");
    let summary: Value = serde_json::from_str(&read(scratch.path("impact.json"))).unwrap();
    let changes = |group: &Value| {
        Vec::from_iter(
            group["moved"]
                .as_array()
                .unwrap()
                .iter()
                .map(|moved| format!("{} {}", moved["result"], moved["change"]).replace('"', "")),
        )
    };
    // North pays for one more gram on 1900 cars.
    assert_eq!(changes(&summary["impact_by_group"][0]), ["target -1", "distance 1", "premium 180500"]);
    assert_eq!(changes(&summary["impact_by_group"][1]), ["target -1", "distance 1"]);
}

#[test]
fn a_fleets_report_shows_its_line_and_its_credits() {
    let trace = RULES.run(&example("fleet-co2")).unwrap();
    let page = trace.render(Format::Html);
    assert!(
        page.contains("The line: Specific emissions target") && page.contains("what each part takes off")
    );
    crate::support::snapshot("reports", "fleet-co2", &trace.render(Format::Text));
}

#[test]
fn a_case_as_known_before_the_text_that_was_read_is_told_so() {
    let codes =
        |day: &str| notice_codes(&RULES.run(&example("co2-target").as_known_on(day)).unwrap()).join(" ");
    assert_eq!(
        [codes("2023-12-31"), codes("2024-01-01")],
        ["beyond_review consolidated_text", "beyond_review"]
    );
    let compared = json(&RULES.compare(&example("co2-target"), &acquis::Comparison::default()).unwrap());
    assert_eq!(compared["explanations"][0]["causes"][0]["name"], "fixed_test_mass");
}
