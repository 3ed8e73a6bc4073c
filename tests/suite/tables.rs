//! Tables of text as people keep them: rows, headers, marks and dates.

use acquis::{Batch, Case, Format, TableFormat};
use serde_json::json;

use crate::sheets::{batch, consumptions, output, petrol, with_options};
use crate::support::{RULES, Scratch, snapshot};

const CAR: &str = "0.05,0.42,150";

fn refusal(case: &Case, input: &str) -> String {
    batch(case, input).unwrap_err().to_string()
}

#[test]
fn a_row_whose_cells_may_have_shifted_is_refused() {
    for input in [
        "hc,co,co2,comment\n0.05,0.42,150,\n0.05,0,42,150,\n0.05,0.42,150,\n",
        "hc,co,co2,note\n0.05,0.42,150,\n0.05,1,42,150\n0.05,0.42,150,\n",
        "hc,co,co2,power\n0.05,0.42,150,90\n0.42,150,90\n0.05,0.42,150,90\n",
        "car,hc,co,co2\nA,0.05,0.42,150\nB, red,0.05,0.42,150\nC,0.05,0.42,150\n",
        "hc,co,co2,class\n0.05,0.42,150,III\n0.05,0,42,150,\n0.05,0.42,150,III\n",
    ] {
        assert_eq!(consumptions(input), ["6.3", "", "6.3"], "{input}");
    }
    assert_eq!(consumptions("hc,co,co2,power\n0.05,0.42,150,90\n0.05,0.42,15"), ["6.3", ""]);
}

#[test]
fn quotes_swallow_no_row_and_ordinary_habits_just_work() {
    for (first, second, third) in
        [("A", "\"", "\""), ("\"19 inch", "B", "20\""), ("A", "\"two\nlines, of 3\"", "\"a \"\"b\"\"\"")]
    {
        let input = format!("car,hc,co,co2\n{first},{CAR}\n{second},{CAR}\n{third},{CAR}\n");
        assert_eq!(consumptions(&input), ["6.3"; 3], "{input}");
    }
    for input in [
        format!("hc,co,co2,note\n{CAR}\n{CAR},new\n{CAR}\n"),
        format!("hc,co,co2\n{CAR},\n{CAR},\n{CAR},\n"),
        format!("hc,co,co2,class\n{CAR},III\n{CAR},III,\n{CAR},IV\n"),
    ] {
        assert_eq!(consumptions(&input), ["6.3"; 3], "{input}");
    }
}

#[test]
fn totals_notes_and_a_second_table_are_no_cases() {
    let input = format!(
        "car,hc,co,co2\nA,{CAR}\nB,{CAR}\nTotal,0.10,0.84,300\n* Measured twice\n\ncar,co2,co,hc\nC,150,0.42,0.05\n"
    );
    let done = batch(&petrol(), input).unwrap();
    assert_eq!(done.column("fc"), ["6.3", "6.3", "", "", "", ""]);
    let kinds = done.summary["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|kind| json!([kind["code"], kind["rows"], kind["first_line"]]));
    assert_eq!(kinds.collect::<Vec<_>>(), [json!(["not-a-case", 2, 4]), json!(["second-table", 2, 7])]);
}

#[test]
fn a_header_may_take_several_rows_and_stand_far_down() {
    // 0.08, 0.68 and 241.4 g/mi are 0.0497, 0.4225 and 150.0 g/km.
    for header in [
        ",Emissions (g/mi),,\ncar,HC,CO,CO2",
        "car,HC,CO,CO2\n,(g/mi),(g/mi),(g/mi)",
        ",g/mi,g/mi,g/mi\ncar,HC,CO,CO2",
        "car,hc_g_per_mi,co in g/mi,co2 [g/mi]",
    ] {
        assert_eq!(consumptions(format!("{header}\nA,0.08,0.68,241.4\n")), ["6.3"], "{header}");
    }
    let input = format!("{}hc,co,co2\n{CAR}\n", "Parameter,value\n".repeat(197));
    assert_eq!(batch(&petrol(), &input).unwrap().summary["read"]["header_rows"], json!([198]));
    let named = |line| with_options(petrol(), |options| options.header_row = Some(line));
    assert_eq!(batch(&named(198), &input).unwrap().column("fc"), ["6.3"]);
    assert!(refusal(&named(500), &input).contains("no header begins in line 500"));
}

#[test]
fn a_column_that_is_in_doubt_is_asked_about() {
    let rating = "hc,co,CO2 Emissions (g/km),CO2\n0.05,0.42,150,6\n";
    assert!(refusal(&petrol(), rating).contains("--map 'co2=#3' or --map 'co2=#4'"));
    assert!(
        refusal(&petrol(), "All figures in g/mi\ncar,hc,co,co2\nA,0.08,0.68,241.4\n")
            .contains("--unit 'co2=g/mi'")
    );
    let ignoring =
        with_options(petrol(), |options| options.ignore = vec!["#3".to_owned(), "category".to_owned()]);
    let done = batch(&ignoring, "hc,co,co2,co2,category\n0.05,0.42,6,150,small family car\n").unwrap();
    assert_eq!(
        (done.column("fc"), &done.summary["ignored_columns"]),
        (vec!["6.3"], &json!(["co2", "category"]))
    );
    assert_eq!(
        batch(&petrol(), format!("hc,co,co2,max_mass_min\n{CAR},1200\n")).unwrap().summary["unused_columns"],
        json!(["max_mass_min"])
    );
}

#[test]
fn a_cases_own_keys_work_as_columns() {
    // By weighing, 100 × 0.1262 / 0.755 / 2.026 = 8.25; by the carbon balance, 7.83.
    let input = "under,procedure,date_order,date,distance,fuel_mass,hc,co,co2\n89/491,,dmy,01/06/1995,2.026,0.1262,0.08,0.62,186.3\n\
                 ,fuel-consumption,mdy,06/01/1995,2.026,0.1262,0.08,0.62,186.3\n93/117,,,1995-06-01,,,0.08,0.62,186.3\n,extension,,1995-06-01,,,0.08,0.62,186.3\n";
    let case = Case::new().procedure("fuel-consumption").fuel("petrol").input("density", "0.755");
    let done = batch(&case, input).unwrap();
    assert_eq!(
        (done.column("version"), done.column("fc")),
        (vec!["89/491", "93/116", "", ""], vec!["8.3", "7.8", "", ""])
    );
    let row = RULES.table("table", &case, &Batch::default()).row(input.as_bytes(), 1).unwrap();
    assert_eq!(RULES.run(&row).unwrap().version(), "89/491");
    assert_eq!(batch(&case.under("93/116"), input).unwrap().column("fc"), ["7.8", "7.8", "7.8", ""]);
    assert_eq!(consumptions(format!("reading,hc,co,co2\nprinted,{CAR}\nprinetd,{CAR}\n")), ["6.3", ""]);
    assert_eq!(consumptions(format!("Reading,Procedure,hc,co,co2\n1,NEDC,{CAR}\n")), ["6.3"]);
}

#[test]
fn a_point_before_three_digits_is_doubted_where_nothing_proves_it() {
    // With 9.489 g/km of CO the car uses 6.9; with 9.489 mg/km, 6.3.
    let input = "hc [mg/km];co [mg/km];co2\n50;420;150\n50;9.489;150\n";
    let done = batch(&petrol(), input).unwrap();
    assert_eq!(done.column("fc"), ["6.3", ""]);
    assert!(done.summary["errors"][0]["help"].as_str().unwrap().contains("--decimal-mark"));
    for (mark, fc) in [("comma", "6.9"), ("point", "6.3")] {
        let case = with_options(petrol(), |options| options.decimal_mark = Some(mark.to_owned()));
        assert_eq!(batch(&case, input).unwrap().column("fc"), ["6.3", fc]);
    }
}

#[test]
fn what_the_start_settled_is_held_against_later_rows_on_any_threads() {
    let case = Case::new().procedure("fuel-consumption").fuel("petrol").input("density", "0.755");
    let rows = |row: &str| format!("{row}\n").repeat(12_000);
    let (usual, doubtful) = (rows("27/03/2001;50,5;420,5;150,0"), rows("01/06/2001;50;9.875;150"));
    for change in ["27/03/2001;50.5;420.5;150.0", "03/27/2001;50,5;420,5;150,0", "date;co2;co;hc"] {
        let input = format!("date;hc [mg/km];co [mg/km];co2\n{usual}{doubtful}{change}\n{doubtful}");
        let (alone, summary) = output(&case, &input, TableFormat::Csv, 1).unwrap();
        assert_eq!([&summary["computed"], &summary["refused"]], [24_000, 12_001], "{change}");
        assert!(output(&case, &input, TableFormat::Csv, 4).unwrap() == (alone, summary), "{change}");
    }
}

#[test]
fn a_spreadsheets_error_is_no_blank() {
    let case = Case::new().procedure("fuel-consumption").date("2001-06-01").fuel("lpg");
    let done = batch(
        &case,
        "hc,co,co2,hc_ratio\n0.05,0.42,172.4,N/A\n0.05,0.42,172.4,#N/A\n0.05,0.42,172.4,=4.2/2\n",
    )
    .unwrap();
    assert_eq!(done.column("fc"), ["10.7", "", ""]);
    assert_eq!(consumptions("{\"hc\": 0.05, \"co\": 0.42, \"co2\": 150, \"co2\": 300}\n"), [""]);
}

#[test]
fn the_summary_says_how_the_file_was_read() {
    let input = "Lot 7\n\ndate;fuel;approved_co2;measurements;stdev;Prüfer\n27/03/2001;petrol;180;\"178,5;179;177\";0,02;X\n";
    let case = Case::new().procedure("conformity");
    let summary = RULES
        .table("lots.csv", &case, &Batch::default())
        .run(&crate::support::windows_1252(input)[..], std::io::sink());
    snapshot("reports", "batch-reading", &summary.unwrap().render(Format::Text));
}

#[test]
fn an_encoding_can_be_named_and_a_byte_order_mark_is_kept() {
    let input = format!("car,hc,co,co2\nŚląsk,{CAR}\n");
    let case = with_options(petrol(), |options| options.encoding = Some("windows-1250".to_owned()));
    assert_eq!(batch(&case, encoding_rs::WINDOWS_1250.encode(&input).0).unwrap().column("car"), ["Śląsk"]);
    let begins_with_mark = |input: &str| {
        output(&petrol(), input, TableFormat::Csv, 1).unwrap().0.starts_with("\u{feff}".as_bytes())
    };
    assert!(begins_with_mark(&format!("\u{feff}{input}")) && !begins_with_mark(&input));
}

#[test]
fn no_separator_turns_a_cell_into_a_formula() {
    for (cell, written) in [
        ("x;=1+1;", "\"x;'=1+1;\""),
        ("x\t@A1", "\"x\t'@A1\""),
        ("\"x\n-2+3\"", "\"x\n'-2+3\""),
        ("1;-2; - so far", "1;-2; - so far"),
    ] {
        let (out, _) =
            output(&petrol(), format!("car,hc,co,co2\n{cell},{CAR}\n"), TableFormat::Csv, 1).unwrap();
        let out = String::from_utf8(out).unwrap();
        assert!(out.contains(&format!("\n{written},{CAR},")), "{out}");
    }
}

#[test]
fn a_table_beside_a_case_is_read_by_the_same_reader() {
    // The mean of 6.4 at 89 km/h and 6.8 at 91 km/h is 6.6.
    let scratch = Scratch::new();
    let run = "run --procedure constant-speed --date 1985-01-01 --fuel petrol --set reference_speed=90 --set runs=runs.csv";
    scratch.write("runs.csv", "Track 2\nspeed;fc;note\nkm/h;l/100km;\n89;6,4;\"19 inch\n89;6,4;\n91;6,8;\n91;6,8;\nSource: the log book\n");
    let trace = scratch.ok(run);
    assert!(trace.contains("6.6 l/100km") && trace.contains("table_reading"), "{trace}");
    scratch.ok(&format!("{run} -o trace.json"));
    scratch.write("runs.csv", "speed,fc,fc\n89,1,6.4\n89,1,6.4\n91,1,6.8\n91,1,6.8\n");
    scratch.ok("verify trace.json");
    assert_eq!(scratch.run(run).status, 2);
    assert!(scratch.ok(&format!("{run} --ignore #2")).contains("6.6 l/100km"));
    let case = "{procedure: constant-speed, date: 1985-01-01, fuel: petrol, inputs: {reference_speed: 90, runs: {file: runs.csv, ignore: '#2'}}}";
    scratch.write("case.yaml", case);
    assert!(scratch.ok("run case.yaml").contains("6.6 l/100km"));
}

#[test]
fn a_list_may_be_pasted_and_one_unit_serves_all_its_values() {
    let case =
        Case::new().procedure("approval-value").date("2001-06-01").fuel("petrol").input("declared", "100");
    let co2 = |list: &str| {
        RULES.run(&case.clone().input("measurements", list)).map(|trace| trace.result("co2").unwrap())
    };
    for list in ["179.3 181.6 179.4", "179.3\n181.6\n179.4\n", "179,3\t181,6\t179,4", "179,3 181,6 179,4"] {
        assert_eq!(co2(list).unwrap(), "180", "{list}");
    }
    // 178 g/mi is 110.6 g/km.
    assert_eq!(co2("178;179;177 g/mi").unwrap(), "111");
    assert!(co2("178 g/mi;179;177").is_err() && co2("178;;177").is_err());
}

#[test]
fn a_unit_is_not_passed_over_wherever_it_stands() {
    for (input, unit) in [
        ("hc,,co,,co2,\n0.05,g/mi,0.42,g/mi,250,g/mi\n", "g/mi"),
        ("hc,co,co2,remark\n0.05,0.42,250,values in g/mi\n", "g/mi"),
        ("{\"hc\": 0.05, \"co\": 0.42, \"co2\": 250, \"units\": {\"co2\": \"g/mi\"}}\n", "g/mi"),
        ("Emissions in grams per mile\ncar,hc,co,co2\nA,0.05,0.42,250\n", "g/mi"),
        ("car,hc,co,co2\nA,50,420,150\nHC und CO in mg pro km\n", "mg/km"),
        ("hc,co,co2,unit\n0.05,0.42,250,g/test\n", "g/test"),
    ] {
        assert!(refusal(&petrol(), input).contains(unit), "{input}");
    }
    let done = batch(&petrol(), format!("Consumption in mpg\nhc,co,co2,power,unit\n{CAR},90,kW\n")).unwrap();
    assert!(done.column("fc") == ["6.3"] && done.remarks().contains("`mpg`"), "{done:?}");
    let long =
        format!("hc,co,co2,unit\n{}{CAR},g/mi\nAll values in g/mi\n", format!("{CAR},g/km\n").repeat(5100));
    let done = batch(&petrol(), long).unwrap();
    assert_eq!(done.column("fc")[5099..], ["6.3", "", ""]);
    assert!(done.column("error")[5101].contains("`hc` was not read in it"));
}

#[test]
fn a_row_of_statistics_is_no_run() {
    let case = Case::new()
        .procedure("constant-speed")
        .date("1985-01-01")
        .fuel("petrol")
        .input("reference_speed", "90");
    let run = |last: &str| {
        let runs = format!("Consumption in l/100km\nrun,speed,fc\n1,89,6.4\n2,89,6.4\n3,91,6.8\n{last}\n");
        RULES.run(&case.clone().input("runs", &runs)).map(|trace| trace.result("fc").unwrap())
    };
    assert_eq!(run("4,91,6.8").unwrap(), "6.6");
    for last in ["Ø,89.67,6.53", ",89.67,6.53", "Spread,90,6.6"] {
        assert!(run(last).is_err(), "{last}");
    }
    assert_eq!(run("4,91,6.8\n,90,6.6").unwrap(), "6.6");
}

#[test]
fn a_header_may_put_the_year_first() {
    let case = Case::new().procedure("fuel-consumption").fuel("petrol").input("density", "0.755");
    let done = batch(&case, format!("date (yy.mm.dd),hc,co,co2\n98.05.03,{CAR}\n01.11.20,{CAR}\n")).unwrap();
    assert_eq!(done.column("version"), ["93/116", "1999/100"]);
}
