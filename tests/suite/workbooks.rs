//! Workbooks are read as their user sees them, and written with their cells' types.

use std::io::Cursor;

use acquis::{Case, TableFormat};
use calamine::{CellErrorType, Data, Reader};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use crate::sheets::{add_sheet, batch, consumptions, ods, ods_row, output, petrol};
use crate::support::{RULES, Scratch};

const HEAD: [&str; 4] = ["car", "hc", "co", "co2"];
const CAR: [&str; 4] = ["A", "0.05", "0.42", "150"];

#[test]
fn a_number_has_the_digits_and_the_percent_sign_that_its_user_sees() {
    // 124.8 is exactly 4 % over 120, and so still within Annex I, 11.1.
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, &[["approved_co2", "measured_co2"], ["120", "124.80000000000001"]]);
    let case = Case::new().procedure("extension").date("2002-03-01").fuel("diesel");
    assert_eq!(batch(&case, workbook.save_to_buffer().unwrap()).unwrap().column("decision"), ["extended"]);

    // The worked example of 93/116, Annex I, 6.4.1.4, which has 1.6 % and gives 146 g/km.
    let head = ["distance", "volume", "hc_sample", "hc_air", "co_sample", "co_air", "co2_air", "co2_sample"];
    let row = ["11.007", "52400", "92", "3", "470", "0", "0.04", ""];
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, &[head, row])
        .write_with_format(1, 7, 0.016, &Format::new().set_num_format("0.0%"))
        .unwrap();
    let percent = r#"<table:table-cell office:value-type="percentage" office:value="0.016"/>"#;
    let case = Case::new().procedure("mass-emissions").date("1997-02-01").fuel("petrol");
    for file in [
        workbook.save_to_buffer().unwrap(),
        ods(&(ods_row(&head) + &ods_row(&[&row[..7], &[percent]].concat()))),
    ] {
        assert_eq!(batch(&case, file).unwrap().column("co2"), ["146"]);
    }
}

#[test]
fn a_merged_cell_serves_its_rows_and_a_merged_unit_its_columns() {
    let mut workbook = Workbook::new();
    let sheet =
        add_sheet(&mut workbook, &[HEAD, [""; 4], ["A", "", "0.68", "241.4"], ["B", "", "0.68", "482.8"]]);
    sheet.merge_range(1, 1, 1, 3, "g/mi", &Format::new()).unwrap();
    sheet.merge_range(2, 1, 3, 1, "0.08", &Format::new()).unwrap();
    assert_eq!(consumptions(workbook.save_to_buffer().unwrap()), ["6.3", "12.6"]);
}

#[test]
fn a_format_may_show_a_unit_or_a_clock() {
    let mut workbook = Workbook::new();
    let sheet = add_sheet(&mut workbook, &[HEAD, CAR]);
    sheet.write_with_format(1, 3, 241.4, &Format::new().set_num_format(r#""CO2: "0" g/mi""#)).unwrap();
    sheet.write_with_format(1, 0, 0.4375, &Format::new().set_num_format("hh:mm")).unwrap();
    let done = batch(&petrol(), workbook.save_to_buffer().unwrap()).unwrap();
    assert_eq!((done.column("fc"), done.column("car")), (vec!["6.3"], vec!["10:30:00"]));
}

#[test]
fn what_is_hidden_is_told_of() {
    let mut workbook = Workbook::new();
    add_sheet(&mut workbook, &[HEAD, CAR, CAR]).set_row_hidden(2).unwrap();
    add_sheet(&mut workbook, &[HEAD, ["A", "0.05", "0.42", "300"]]).set_name("Old").unwrap().set_hidden(true);
    let done = batch(&petrol(), workbook.save_to_buffer().unwrap()).unwrap();
    assert_eq!((done.column("fc"), done.column("notices")), (vec!["6.3", "6.3"], vec!["", "hidden_row"]));
    assert!(done.remarks().contains("`Old`"), "{}", done.remarks());
}

#[test]
fn a_far_cell_is_told_of_and_costs_nothing() {
    let gap = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16000"/></table:table-row>"#;
    let far = ods_row(&[r#"<table:table-cell table:number-columns-repeated="16000"/>"#, "x"]);
    let done = batch(&petrol(), ods(&[&ods_row(&HEAD), &ods_row(&CAR), gap, &far].concat())).unwrap();
    assert_eq!(done.column("fc")[0], "6.3");
    assert!(done.summary.to_string().contains("1000003"), "{}", done.summary);
}

#[test]
fn the_output_keeps_the_types_of_the_inputs_cells() {
    let mut workbook = Workbook::new();
    let sheet = add_sheet(
        &mut workbook,
        &[&["hc", "co", "co2", "id", "day", "ok", "share", "lookup", "note"][..], &CAR[1..]],
    );
    sheet.write(1, 3, "123").unwrap().write(1, 5, true).unwrap().write(1, 8, "<a>\n_x0041_\u{1b}").unwrap();
    sheet
        .write_with_format(
            1,
            4,
            ExcelDateTime::from_ymd(2001, 6, 1).unwrap(),
            &Format::new().set_num_format("dd/mm/yy"),
        )
        .unwrap();
    sheet.write_with_format(1, 6, 0.125, &Format::new().set_num_format("0.0%")).unwrap();
    sheet.write(1, 7, Formula::new("=NA()").set_result("#N/A")).unwrap();
    let (written, _) = output(&petrol(), workbook.save_to_buffer().unwrap(), TableFormat::Xlsx, 1).unwrap();
    let sheet = calamine::Xlsx::new(Cursor::new(&written)).unwrap().worksheet_range("Sheet1").unwrap();
    assert_eq!(
        [2, 3, 5, 6, 7, 10].map(|column| sheet[(1, column)].clone()),
        [
            Data::Float(150.0),
            Data::String("123".into()),
            Data::Bool(true),
            Data::Float(0.125),
            Data::Error(CellErrorType::NA),
            Data::Float(6.3)
        ]
    );
    let again = batch(&petrol(), written).unwrap();
    assert_eq!(
        ["day", "share", "note"].map(|name| again.column(name)[0]),
        ["2001-06-01", "12.5%", "<a>\n_x0041_\u{1b}"]
    );
}

#[test]
fn a_workbook_can_be_a_cases_table() {
    let mut workbook = Workbook::new();
    add_sheet(
        &mut workbook,
        &[["speed", "fc"], ["89", "6.125"], ["89", "6.125"], ["91", "7.075"], ["91", "7.075"]],
    );
    let (file, scratch) = (workbook.save_to_buffer().unwrap(), Scratch::new());
    scratch.write("runs.xlsx", &file);
    let case = Case::new()
        .procedure("constant-speed")
        .date("1985-01-01")
        .fuel("petrol")
        .input("reference_speed", "90");
    for runs in ["runs.xlsx".to_owned(), RULES.read_table(&case, "runs", "runs.xlsx", &file[..]).unwrap()] {
        let trace = RULES.run(&case.clone().folder(scratch.path("")).input("runs", &runs)).unwrap();
        assert_eq!(trace.result("fc").unwrap(), "6.6", "{runs}");
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_under_a_workbook_is_an_error() {
    let scratch = Scratch::new();
    scratch.write(
        "t.csv",
        format!("date,fuel,hc,co,co2\n{}", "2001-06-01,lpg,0.05,0.42,172.4\n".repeat(10_000)),
    );
    let ran = scratch.shell("trap '' XFSZ; ulimit -f 20; $ACQUIS batch t.csv --procedure fuel-consumption --threads 2 -o out.xlsx");
    assert!(ran.status == 2 && ran.err.contains("cannot write"), "{}", ran.err);
    assert_eq!(scratch.names(), ["t.csv"]);
}
