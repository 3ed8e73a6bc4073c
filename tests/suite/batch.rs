//! Tables of cases.

use std::io::Cursor;

use acquis::{Batch, Case, Error, RuleFolder, TableFormat};
use calamine::{Data, Reader};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{RULES, Scratch, edited, json, path, read, seeded, snapshot, utf16, windows_1252};

fn shared() -> Case {
    Case::new().procedure("fuel-consumption")
}

fn pairs(text: &str) -> Vec<(String, String)> {
    text.split(',')
        .map(|pair| pair.split_once('=').unwrap())
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .collect()
}

fn run(input: &[u8], set_up: impl FnOnce(&mut Batch)) -> Result<(Vec<u8>, Value), Error> {
    let (mut batch, mut out) = (Batch::default(), Vec::new());
    set_up(&mut batch);
    let summary = RULES.table("table", &shared(), &batch).run(input, &mut out)?;
    Ok((out, json(&summary)))
}

/// The output's rows, as objects.
fn rows(input: &[u8], set_up: impl FnOnce(&mut Batch)) -> Vec<Value> {
    let (out, _) = run(input, |batch| (set_up(batch), batch.format = TableFormat::JsonLines).0).unwrap();
    String::from_utf8(out).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn column(rows: &[Value], name: &str) -> Vec<String> {
    rows.iter().map(|row| row[name].as_str().unwrap_or_default().to_owned()).collect()
}

fn text(input: &str) -> String {
    String::from_utf8(run(input.as_bytes(), |batch| batch.results = vec!["fc".to_owned()]).unwrap().0)
        .unwrap()
}

fn cell(usual: &'static str) -> impl Strategy<Value = String> {
    prop_oneof![20 => usual, 2 => "0\\.[0-9]{16}", 1 => "[0-9]{1,4}", 1 => "[0-9]{2} mg/km", 1 => "(|N/A|-1|x|1e2)"]
}

fn row() -> impl Strategy<Value = [String; 7]> {
    let date =
        prop_oneof![20 => "(199[0-9]|200[0-9]|201[23])-0[1-9]-[012][1-8]", 1 => "(|2001-02-30|27-Mar-03)"];
    let fuel = "(petrol|diesel|Diesel |lpg|CNG|ng|petrol|coal)";
    (
        date,
        fuel,
        cell("0\\.[0-9]{3}"),
        cell("[0-9]\\.[0-9]{1,3}"),
        cell("[1-3][0-9]{2}\\.[0-9]"),
        cell("0\\.[78][0-6][0-9]"),
        "(||||2\\.[0-9]{2})",
    )
        .prop_map(Into::into)
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_row_gives_the_same_in_a_batch_on_any_threads_as_alone(table in prop::collection::vec(row(), 80), threads in 1..6_usize, with_ratio: bool) {
        const NAMES: [&str; 7] = ["date", "fuel", "hc", "co", "co2", "density", "hc_ratio"];
        let width = 6 + usize::from(with_ratio);
        let lines: String = table.iter().map(|row| row[..width].join(",") + "\n").collect();
        // Repeated, so that it spans many chunks.
        let input = format!("{}\n{}", NAMES[..width].join(","), lines.repeat(200));
        let found = rows(input.as_bytes(), |batch| batch.threads = threads);
        prop_assert_eq!(found.len(), 200 * table.len());
        prop_assert!(found.chunks(table.len()).all(|round| round == &found[..table.len()]));
        for (row, found) in table.iter().zip(&found) {
            let case = NAMES[2..width].iter().zip(&row[2..]).fold(shared().date(&row[0]).fuel(&row[1]), |case, (name, value)| case.input(name, value));
            match RULES.run(&case) {
                Ok(trace) => {
                    let alone = [Some(trace.version().to_owned()), trace.result("fc"), trace.result("fc_unrounded"), trace.unit("fc").map(str::to_owned), None];
                    prop_assert_eq!(["version", "fc", "fc_unrounded", "unit", "error"].map(|name| found[name].as_str().map(str::to_owned)), alone);
                    let codes: std::collections::BTreeSet<&str> = trace.notices().map(|(code, _)| code).collect();
                    prop_assert_eq!(codes, found["notices"].as_str().unwrap_or_default().split_whitespace().collect());
                }
                Err(_) => prop_assert!(found["error"].is_string() && found["fc"].is_null(), "{found}"),
            }
        }
    }
}

const CLEAN: &str = "car,date,fuel,hc,co,co2,density\nCitroën,1999-06-13,petrol,0.08,0.62,186.3,0.755\nB,2000-06-01,lpg,0.05,1.420,172.4,\n";

#[test]
fn a_file_as_people_save_it_gives_the_same_as_a_clean_one() {
    let expected = ["7.82506154172185430", "10.7493203643122677"];
    let untidy = "Fleet of 2000;;\n\nCar;Test date;Fuel Type;HC  [mg/km];CO (g/km);CO2 g/km;Density;;\n\
                  Citroën;13/06/1999;Gasolina;80;0,62;186,3;0,755;;\n;;;;;;;;\nB;01/06/2000;GPL ;50;1,420;172,4;N/A;;\n";
    let units_below = "car\tdate\tfuel\thc\tco\tco2\tdensity\n\t\t\tmg/km\tg/km\tg/km\tkg/m³\nCitroën\t13 June 1999\tpetrol\t80\t0.62\t186.3\t755\rB\t36678\tlpg\t50\t1.420\t172.4\t*";
    let lines = "{\"car\":\"Citroën\",\"date\":\"1999-06-13\",\"fuel\":\"petrol\",\"hc\":0.08,\"co\":0.62,\"co2\":186.3,\"density\":0.755}\n\n\
                 {\"fuel\":\"lpg\",\"date\":\"2000-06-01\",\"hc\":5e-2,\"co\":1.420,\"co2\":\"172,4\",\"density\":null}\n";
    let quoted = CLEAN
        .replace(',', "\",\"")
        .replace('\n', "\"\r\n\"")
        .trim_end_matches('"')
        .replacen("car", "\"car", 1);
    let workbook = run(CLEAN.as_bytes(), |batch| batch.format = TableFormat::Xlsx).unwrap().0;
    let declared = format!("\u{feff}sep=|\n{}", CLEAN.replace(',', "|"));
    for input in [
        CLEAN.into(),
        utf16(CLEAN),
        windows_1252(untidy),
        units_below.into(),
        lines.replace('\n', "\r").into(),
        lines.into(),
        quoted.into(),
        declared.into(),
        workbook,
    ] {
        let found = rows(&input, |_| {});
        let name = if found[0].get("fc_unrounded_result").is_some() {
            "fc_unrounded_result"
        } else {
            "fc_unrounded"
        };
        assert_eq!(column(&found, name), expected, "{}", String::from_utf8_lossy(&input));
        assert_eq!(found[0].as_object().unwrap().values().next().unwrap(), "Citroën");
    }
}

#[test]
fn csv_keeps_its_separator_and_decimal_mark_and_a_taken_name_gets_a_suffix() {
    let found = text("date;fuel;hc;co;co2;Version\n2000-06-01;lpg;0,05;0,42;172,4;GT\n");
    assert_eq!(
        found,
        "date;fuel;hc;co;co2;Version;version_result;fc;unit;notices;error\n2000-06-01;lpg;0,05;0,42;172,4;GT;1999/100;10,7;l/100km;;\n"
    );
}

#[test]
fn a_bad_row_neither_stops_the_rest_nor_vanishes() {
    let good = "ok,2000-06-01,lpg,0.05,0.42,172.4";
    let bad = [
        "stub",
        "shifted,2000-06-01,lpg,0,05,0.42,172.4",
        "\"never closed,2000-06-01,lpg,0.05,0.42,172.4",
        "19\" wheels,2000-06-01,lpg,0.05,-1,172.4",
        "\"two\nlines\",2000-06-01,coal,0.05,0.42,172.4",
    ];
    // Once among the first rows, and once far below them.
    let input = format!(
        "car,date,fuel,hc,co,co2\n{}",
        format!("{}\n{}", bad.join(&format!("\n{good}\n")), format!("{good}\n").repeat(20_000)).repeat(2)
    );
    let found = rows(input.as_bytes(), |_| {});
    assert_eq!(found.len(), 2 * 20_009);
    for start in [0, 20_009] {
        assert_eq!(
            column(&found[start..start + 9], "fc"),
            ["", "10.7", "", "10.7", "10.7", "10.7", "", "10.7", ""]
        );
        assert!(found[start + 2]["error"].as_str().unwrap().contains("left over are: 172.4"));
    }
    let summary = run(input.as_bytes(), |_| {}).unwrap().1;
    assert_eq!((&summary["refused"], &summary["errors"][1]["first_row"]), (&json!(8), &json!(3)));
}

#[test]
fn a_formula_stays_text_and_a_negative_number_a_number() {
    let input =
        "=a,b,c,d,e,date,fuel,hc,co,co2\n=1+1,@SUM(A1), +cmd,-3.5,007,2000-06-01,lpg,0.05,0.42,172.4\n";
    assert!(
        text(input).contains("\"'=a\",b,")
            && text(input).contains("\n\"'=1+1\",\"'@SUM(A1)\",\"' +cmd\",-3.5,007,")
    );
    let mut workbook = calamine::Xlsx::new(Cursor::new(
        run(input.as_bytes(), |batch| batch.format = TableFormat::Xlsx).unwrap().0,
    ))
    .unwrap();
    let sheet = workbook.worksheet_range("Sheet1").unwrap();
    let cells = [0, 3, 4, 11].map(|column| sheet[(1, column)].clone());
    assert_eq!(
        cells,
        [Data::String("=1+1".into()), Data::Float(-3.5), Data::String("007".into()), Data::Float(10.7)]
    );
    assert!(
        workbook.worksheet_formula("Sheet1").unwrap().used_cells().all(|(.., formula)| formula.is_empty())
    );
}

#[test]
fn a_refused_list_settles_no_decimal_mark() {
    let input = "approved_co2,measurements\n180,\"1,2\"\n\"1,800\",170;171;172\n180,170;171;169\n";
    let (case, mut out) = (Case::new().procedure("conformity").under("93/116").fuel("petrol"), Vec::new());
    RULES.table("table", &case, &Batch::default()).run(input.as_bytes(), &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    let lines: Vec<_> = out.lines().collect();
    assert!(lines[2].contains("ambiguous") && lines[3].contains(",pass,3,-11.9"), "{out}");
}

#[test]
fn a_versions_name_stays_text_too() {
    let rules = RuleFolder::built_in().with_file(
        "80-1268/draft.yaml",
        "{format: 1, version: '=a, b', title: D, amends: 1999/100, standing: official, applies: {accepted: {from: 2000-02-01, cite: A}}}",
    );
    let mut out = Vec::new();
    rules
        .rules()
        .unwrap()
        .table("table", &shared(), &Batch::default())
        .run(CLEAN.as_bytes(), &mut out)
        .unwrap();
    assert!(String::from_utf8(out).unwrap().contains(",\"'=a, b\",10.7,"));
}

#[test]
fn unmatched_columns_are_listed_with_the_flag_that_mends_them() {
    let input = b"Fuel Type,Emissions CO,Emissions HC+NOx,Emissions HC,CO2 g/km\nPetrol Hybrid,620,,,186.3\nDiesel,310,,50,152.8\n";
    let help = run(input, |_| {}).unwrap_err().problems().remove(0).help.unwrap();
    for advice in [
        "`Emissions HC+NOx`",
        "--map 'co=Emissions CO'",
        "--map 'hc=Emissions HC'",
        "--date",
        "--set density=VALUE",
    ] {
        assert!(help.contains(advice), "{help}");
    }
    let help = run(input, |batch| batch.if_blank = pairs("hc=0")).unwrap_err().to_string();
    assert!(help.contains("--map 'hc=Emissions HC'") && help.contains("--map 'co=Emissions CO'"), "{help}");
    let mapped = |batch: &mut Batch| {
        (batch.map, batch.set) = (
            pairs("co=Emissions CO,hc=#4"),
            pairs("date=2000-06-01,petrol:density=0.755,diesel:density=0.835"),
        );
        (batch.if_blank, batch.alias) = (pairs("hc=0.08"), pairs("petrol hybrid=petrol"));
    };
    let remarks = run(input, mapped).unwrap().1["remarks"].to_string();
    assert!(
        remarks.matches("thousand times too large").count() == 2 && remarks.contains("--unit co=mg/km"),
        "{remarks}"
    );
    let mended = |batch: &mut Batch| (mapped(batch), batch.unit = pairs("co=mg/km,hc=mg/km")).0;
    assert_eq!(
        (column(&rows(input, mended), "fc"), &run(input, mended).unwrap().1["remarks"]),
        (vec!["7.8".to_owned(), "5.8".to_owned()], &json!([]))
    );
    let too_small =
        run(CLEAN.replace(",co,", ",co [mg/km],").as_bytes(), |_| {}).unwrap().1["remarks"].to_string();
    assert!(too_small.contains("too small") && too_small.contains("--unit co=g/km"), "{too_small}");
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let header = "date,fuel,hc,co,co2";
    for (input, code, words) in [
        (String::new(), "bad-input", "empty"),
        (format!("{header},CO2\n"), "ambiguous", "co2=#5"),
        (format!("{header} [kg]\n"), "unknown-unit", "--unit"),
        (format!("{header}\n{}\n", "x".repeat(40_000)), "limit", "32767 bytes"),
        (format!("{header}{}\n", ",".repeat(2000)), "limit", "2000 columns"),
        ("x".repeat(3 << 20), "limit", "1 MB"),
        ("PK\u{3}\u{4}rubbish".to_owned(), "syntax", "workbook"),
    ] {
        let error = run(input.as_bytes(), |_| {}).unwrap_err();
        assert!(error.problems()[0].code == code && error.to_string().contains(words), "{error}");
    }
    let long = format!("{header}\n{}", "a\n".repeat(1 << 20));
    assert!(
        run(long.as_bytes(), |batch| batch.format = TableFormat::Xlsx)
            .unwrap_err()
            .to_string()
            .contains("at most 1048575 rows")
    );
}

#[test]
fn a_workbook_is_read_by_sheet_with_its_dates() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, co2) in [("Old", 172.4), ("New", 344.8)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(2, 1, ["date", "fuel", "hc", "co", "co2"])
            .unwrap()
            .write(3, 2, "lpg")
            .unwrap()
            .write_row(3, 3, [0.05, 0.42, co2])
            .unwrap();
        sheet
            .write_number_with_format(3, 1, 36678, &rust_xlsxwriter::Format::new().set_num_format("mm/dd/yy"))
            .unwrap();
    }
    let file = workbook.save_to_buffer().unwrap();
    assert!(run(&file, |_| {}).unwrap_err().to_string().contains("`Old` and `New`"));
    for (sheet, fc) in [("old", "10.7"), ("2", "21.3")] {
        let found = rows(&file, |batch| batch.sheet = Some(sheet.to_owned()));
        assert_eq!([&found[0]["date"], &found[0]["fc"]], ["2000-06-01", fc]);
    }
    let ods = std::fs::read(path("tests/fixtures/cars.ods")).unwrap();
    assert_eq!(column(&rows(&ods, |_| {}), "fc"), ["7.8", "10.7"]);
    assert_eq!(
        column(&rows(&std::fs::read(path("tests/fixtures/cars.xls")).unwrap(), |_| {}), "fc"),
        ["7.8", "10.7"]
    );
}

#[test]
fn a_rows_trace_has_what_its_column_settled() {
    let input =
        "date;fuel;hc [mg/km];co;co2\n13/06/2000;lpg;50;0,42;172,4\n\n01/06/2000;lpg;1 000;1,420;172,4\n";
    let (case, batch) = (shared(), Batch::default());
    let trace = RULES.run(&RULES.table("table", &case, &batch).row(input.as_bytes(), 2).unwrap()).unwrap();
    assert_eq!(trace.result("fc_unrounded").unwrap(), rows(input.as_bytes(), |_| {})[1]["fc_unrounded"]);
    assert_eq!(trace.result("fc").unwrap(), "10.9");
    assert!(RULES.table("table", &case, &batch).row(input.as_bytes(), 3).is_err());
}

#[test]
fn the_impact_of_a_draft_is_summed_up_by_fuel() {
    let draft = edited(&RuleFolder::built_in(), "80-1268/1999-100.yaml", "value: 0.538", "value: 0.52")
        .rules()
        .unwrap();
    let (case, mut batch, mut out) = (shared(), Batch::default(), Vec::new());
    (batch.results, batch.histogram) = (vec!["fc".to_owned()], true);
    let summary = RULES
        .table("fleet.csv", &case, &batch)
        .against(&draft)
        .run(read(path("examples/fleet.csv")).as_bytes(), &mut out)
        .unwrap();
    assert!(String::from_utf8(out).unwrap().contains("fc [current],fc [draft],fc change,unit,"));
    let changed: Vec<_> = json(&summary)["impact"]
        .as_array()
        .unwrap()
        .iter()
        .map(|line| line["changed"].as_u64().unwrap())
        .collect();
    assert_eq!(changed, [4, 0, 0, 4, 0]);
    assert!(summary.render(acquis::Format::Html).contains("<svg"));
    snapshot("reports", "batch-impact", &summary.render(acquis::Format::Text));
}

#[test]
fn the_command_counts_flipped_verdicts_and_guards_its_input() {
    let scratch = Scratch::new();
    let input = "mileage,ambient_pressure,ambient_temperature,soak_temperature,soak_time,oil_temperature,coolant_temperature\n\
                 5000,1000,293,296,12,296,296\n20000,1000,293,296,12,296,296\n-1,1000,293,296,12,296,296\n";
    scratch.write("in.csv", input);
    let arguments =
        "--procedure test-conditions --fuel petrol --under 80/1268 --under 93/116 --results valid";
    let ran = scratch.feed(&format!("batch - {arguments} --summary summary.json"), input);
    assert!(
        ran.status == 1
            && ran.out.contains("valid [80/1268],valid [93/116],valid change")
            && ran.out.contains(",true,false,changed,"),
        "{}",
        ran.out
    );
    assert_eq!(
        serde_json::from_str::<Value>(&read(scratch.path("summary.json"))).unwrap()["impact"][0]["changed"],
        1
    );
    assert!(scratch.ok(&format!("batch in.csv {arguments} --row 2")).contains("mileage_requirement"));
    for refused in [
        format!("batch in.csv {arguments} -o in.csv"),
        "batch in.csv --procedure esc --fuel diesel --date 2003-01-01".to_owned(),
    ] {
        assert_eq!(scratch.run(&refused).status, 2, "{refused}");
    }
    assert_eq!(read(scratch.path("in.csv")), input);
}
