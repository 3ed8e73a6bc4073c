//! Batches in which a case has several rows, and certificates whose cases must agree.

use acquis::{Batch, Case, Error, Format, TableFormat};
use proptest::prelude::*;
use serde_json::Value;

use crate::sheets::Done;
use crate::support::{RULES, Scratch, example, json, path, read, seeded};

fn options(by: &[&str]) -> Batch {
    let mut batch = Batch::default();
    (batch.by, batch.format) = (by.iter().map(ToString::to_string).collect(), TableFormat::JsonLines);
    batch
}

fn grouped(case: &Case, by: &[&str], input: &str) -> Result<Done, Error> {
    let mut out = Vec::new();
    let summary = json(&RULES.table("t.csv", case, &options(by)).run(input.as_bytes(), &mut out)?);
    let rows =
        String::from_utf8(out).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    Ok(Done { rows, summary })
}

fn approval() -> Case {
    Case::new().procedure("approval-value").date("2001-06-01").fuel("petrol")
}

fn steady() -> Case {
    Case::new().procedure("constant-speed").date("1985-01-01").fuel("petrol").input("reference_speed", "90")
}

#[test]
fn a_list_takes_a_value_from_each_row_in_their_order() {
    // A: 157 and 155 have a mean of 156, which is 150 plus 4 %. B: three tests, so their mean of 160.
    let rows = "car;note;declared;measurements [mg/km]\nA;x;150;157000\nB;y;150,0;159000\nA;x;;155000\nB;z;150;160000\nB;y;150;161000\n";
    let done = grouped(&approval(), &["car"], rows).unwrap();
    assert_eq!(
        [done.column("car"), done.column("decision"), done.column("co2")],
        [["A", "B"], ["declared", "mean"], ["150", "160"]]
    );
    assert!(done.rows[0].get("note").is_none() && done.rows[0].get("measurements [mg/km]").is_none());
    assert_eq!(
        done.summary["groups"],
        serde_json::json!({"by": ["car"], "rows": 5, "columns_left_out": ["note"]})
    );
}

#[test]
fn a_group_that_may_have_lost_a_row_is_refused_or_told_so() {
    let outcome = |rows: &str| {
        let done = grouped(
            &approval(),
            &["car"],
            &format!("car,declared,measurements\nA,150,157\nA,150,155\n{rows}"),
        )
        .unwrap();
        (done.column("notices")[0].to_owned(), done.column("error").join("|"))
    };
    assert_eq!(outcome("B,150,150\n"), (String::new(), "|".to_owned()));
    assert_eq!(outcome(",150,170\n").0, "unassigned_rows");
    assert_eq!(outcome("a,150,170\n").0, "similar_group");
    assert!(outcome("A,150,\n").1.contains("line 4: `measurements` has no value"));
    assert!(outcome("A,150,155,5\n").1.starts_with("line 4: "));
    assert!(outcome("A,151,155\n").1.contains("`150` in line 2 and `151` in line 4"));
    let filled_down = "car,declared,measurements\nA,150,157\n,,155\nB,150,150\n";
    assert!(
        grouped(&approval(), &["car"], filled_down).unwrap_err().to_string().contains("no `car` in line 3")
    );
}

#[test]
fn a_total_within_a_group_is_no_measurement_and_a_numbering_is_heeded() {
    let rows = "car,test,declared,measurements\nA,1,160,170\nA,2,160,175\nB,2,160,171\nB,1,160,174\nA,Mean,160,172.5\nB,Mean,160,172.5\nTotal,,160,690\n";
    let done = grouped(&approval(), &["car"], rows).unwrap();
    assert_eq!(done.column("decision"), ["test_again", "test_again", "", "", ""]);
    assert_eq!(done.column("notices")[..2], ["row_left_out", "rows_out_of_order row_left_out"]);
}

#[test]
fn a_fault_in_a_table_names_its_own_line_and_column() {
    let rows =
        "car,speed,fc\nA,89,6.4\nB,89,6.4\nA,89,6.4\nB,89,six\nA,91,6.8\nB,91,6.8\nA,91,6.8\nB,91,6.8\n";
    let done = grouped(&steady(), &["car"], rows).unwrap();
    assert_eq!(done.column("fc"), ["6.6", ""]);
    assert!(done.column("error")[1].starts_with("t.csv, row 5, column 3 (fc)"), "{done:?}");
}

#[test]
fn what_cannot_be_grouped_is_refused_at_once() {
    let refusal =
        |case: &Case, by: &[&str]| grouped(case, by, "car,fc,hc\nA,6.4,1\n").unwrap_err().to_string();
    assert!(refusal(&steady(), &["cars"]).contains("did you mean `car`"));
    assert!(refusal(&steady(), &["car"]).contains("found for `speed`"));
    assert!(refusal(&steady(), &[]).contains("--by"));
    assert!(refusal(&crate::sheets::petrol(), &["car"]).contains("no table and no list"));
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Each group gives what `run` gives on its rows alone, and so does the case that `--row` makes of it.
    #[test]
    fn a_group_is_the_case_of_its_rows(
        rows in Just((0..24_usize).collect::<Vec<_>>()).prop_shuffle(),
        uses in prop::collection::vec(600..680_u32, 24),
        has_commas: bool,
    ) {
        let cells = |row: usize| {
            let speed = ["88.5", "89", "91", "91.25"][row % 4];
            (format!("C{}", row / 8), (row / 4 % 2).to_string(), speed, format!("{}.{:02}", uses[row] / 100, uses[row] % 100))
        };
        let lines = rows.iter().map(|row| cells(*row)).map(|(car, day, speed, fc)| format!("{speed};{car};{fc};{day}\n"));
        let text = format!("speed [km/h];car;fc;series\n{}", String::from_iter(lines));
        let text = if has_commas { text.replace('.', ",") } else { text };
        let done = grouped(&steady(), &["car", "series"], &text).unwrap();
        prop_assert_eq!(done.rows.len(), 6);
        for (number, group) in (1..).zip(&done.rows) {
            let own = rows.iter().map(|row| cells(*row)).filter(|(car, day, ..)| group["car"] == *car && group["series"] == *day);
            let table = String::from_iter(own.map(|(.., speed, fc)| format!("{speed},{fc}\n")));
            let alone = RULES.run(&steady().input("runs", &format!("speed,fc\n{table}"))).unwrap();
            let single = RULES.table("t.csv", &steady(), &options(&["car", "series"])).row(text.as_bytes(), number).unwrap();
            let single = RULES.run(&single).unwrap();
            for name in ["decision", "fc_unrounded"] {
                prop_assert_eq!(group[name].as_str().map(str::to_owned), alone.result(name));
                prop_assert_eq!(single.result(name), alone.result(name));
            }
            prop_assert!(RULES.verify("trace", single.render(Format::Json).as_bytes()).unwrap().passed());
        }
    }
}

#[test]
fn a_group_may_span_many_chunks() {
    let padding = "x".repeat(400);
    let rows = (0..12_000).map(|row| {
        format!(
            "C{},{},{},{padding}\n",
            row % 3000,
            [89, 89, 91, 91][row / 3000],
            ["6.400", "6.8"][row / 6000]
        )
    });
    let text = format!("car,speed,fc,remark\n{}", String::from_iter(rows));
    let done = grouped(&steady(), &["car"], &text).unwrap();
    assert_eq!(done.column("fc"), ["6.6"; 3000]);
    assert_eq!(done.column("car")[2999], "C2999");
}

#[test]
fn a_workbook_has_the_working_of_each_row_and_a_batch_its_summary() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {} -o esc.xlsx", path("examples/esc.yaml").display()));
    // The first sheet holds the readings too, so the same case can be computed from it.
    let from_sheet = example("esc").input("modes", &scratch.path("esc.xlsx").display().to_string());
    let from_sheet =
        crate::sheets::with_options(from_sheet, |options| options.sheet = Some("modes".to_owned()));
    assert_eq!(
        RULES.run(&from_sheet).unwrap().result("nox"),
        RULES.run(&example("esc")).unwrap().result("nox")
    );
    assert!(part(&scratch, "esc.xlsx", "xl/worksheets/sheet1.xml").contains("<v>8.61862784</v>"));

    let fleet = path("examples/fleet.csv");
    scratch
        .ok(&format!("batch {} --procedure fuel-consumption -o out.xlsx --summary s.json", fleet.display()));
    let summary: Value = serde_json::from_str(&read(scratch.path("s.json"))).unwrap();
    let sheet = part(&scratch, "out.xlsx", "xl/worksheets/sheet2.xml");
    assert!(sheet.contains("24 computed") && sheet.contains(summary["rules"]["current"].as_str().unwrap()));
}

fn part(scratch: &Scratch, file: &str, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(scratch.path(file)).unwrap()).unwrap();
    std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
}

fn flags(more: &str) -> Vec<String> {
    let file = format!("date: 2002-03-01\nfuel: petrol\n{more}");
    let report = RULES.certificate("form", file.as_bytes(), path("examples")).unwrap();
    let flags: Vec<String> = json(&report)["flags"]
        .as_array()
        .unwrap()
        .iter()
        .map(|flag| flag["code"].as_str().unwrap().to_owned())
        .collect();
    assert_eq!(report.passed(), flags.is_empty());
    assert_eq!(report.render(Format::Html).contains("Do not rely"), !flags.is_empty());
    flags
}

#[test]
fn a_certificate_whose_cases_do_not_agree_is_flagged() {
    // The test gives 167.52 g/km.
    let with_measured = |measured: &str| {
        flags(&format!(
            "cases: [type-approval.yaml, {{procedure: approval-value, inputs: {{declared: 165, measurements: [{measured}]}}}}]"
        ))
    };
    for copied in ["167.52", "167.5", "168", "167"] {
        assert_eq!(with_measured(copied), [""; 0], "{copied}");
    }
    for other in ["120", "167.7", "169"] {
        assert_eq!(with_measured(other), ["cases_contradict"], "{other}");
    }
    let adopting = |declared: u32, measured: &str| {
        flags(&format!(
            "cases: [type-approval.yaml, {{procedure: approval-value, inputs: {{declared: {declared}, measurements: [{measured}]}}}}]"
        ))
    };
    // The first test settles it, so the one that is shown does not count; and 161 plus 4 % is 167.44.
    assert_eq!([adopting(120, "121, 167.5"), adopting(161, "167")], [["cases_contradict"]; 2]);
    assert_eq!(flags("fields: {category: N1}\ncases: [vehicle-approval.yaml]"), ["cases_contradict"]);
    let conditions = |mileage: u32| {
        let inputs = format!(
            "mileage: {mileage}, soak_temperature: 296, soak_time: 8, oil_temperature: 296, coolant_temperature: 296, max_mass: 1900"
        );
        format!("cases: [vehicle-approval.yaml, {{procedure: test-conditions, inputs: {{{inputs}}}}}]")
    };
    assert_eq!(flags(&conditions(3000)), [""; 0]);
    assert_eq!(flags(&conditions(2999)), ["conditions_not_met"]);
    assert_eq!(flags(&format!("fields: {{max_mass: 2.6 t}}\n{}", conditions(3000))), ["cases_contradict"]);
    assert_eq!(flags(&conditions(5).replace("mileage", "production: true, mileage")), ["conditions_not_met"]);
    let both = "date: 2002-03-01\ncases: [vehicle-approval.yaml, type-approval.yaml]";
    assert!(
        RULES
            .certificate("form", both.as_bytes(), path("examples"))
            .unwrap_err()
            .to_string()
            .contains("there are 2")
    );
}
