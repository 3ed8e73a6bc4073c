//! Helpers that make tables and workbooks, and read what a batch makes of them.

use std::io::{Cursor, Write};

use acquis::{Batch, Case, Error, TableFormat, TableOptions};
use serde_json::Value;

use crate::support::{RULES, json};

/// At 0.05, 0.42 and 150 g/km this car uses 0.1154 / 0.755 × 41.173 = 6.3 l/100km; at 300 g/km, 12.6.
pub fn petrol() -> Case {
    Case::new().procedure("fuel-consumption").date("2001-06-01").fuel("petrol").input("density", "0.755")
}

pub fn with_options(case: Case, set_up: impl FnOnce(&mut TableOptions)) -> Case {
    let mut options = TableOptions::default();
    set_up(&mut options);
    case.table_options(options)
}

#[derive(Debug)]
pub struct Done {
    pub rows: Vec<Value>,
    pub summary: Value,
}

impl Done {
    /// A refused row has an empty result.
    pub fn column(&self, name: &str) -> Vec<&str> {
        self.rows.iter().map(|row| row[name].as_str().unwrap_or_default()).collect()
    }

    pub fn remarks(&self) -> String {
        self.summary["remarks"].to_string()
    }
}

pub fn output(
    case: &Case,
    input: impl AsRef<[u8]>,
    format: TableFormat,
    threads: usize,
) -> Result<(Vec<u8>, Value), Error> {
    let (mut batch, mut out) = (Batch::default(), Vec::new());
    (batch.format, batch.threads) = (format, threads);
    let summary = RULES.table("table", case, &batch).run(input.as_ref(), &mut out)?;
    Ok((out, json(&summary)))
}

pub fn batch(case: &Case, input: impl AsRef<[u8]>) -> Result<Done, Error> {
    let (out, summary) = output(case, input, TableFormat::JsonLines, 2)?;
    let rows =
        String::from_utf8(out).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    Ok(Done { rows, summary })
}

/// The petrol car's consumption in each row.
pub fn consumptions(input: impl AsRef<[u8]>) -> Vec<String> {
    batch(&petrol(), input).unwrap().column("fc").into_iter().map(str::to_owned).collect()
}

/// An ods file with these rows, which are XML.
pub fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet><table:table table:name="Cars">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in
        [("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)]
    {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A row of ods. What reads as a number is one, and what begins with `<` is a cell's XML.
pub fn ods_row<S: AsRef<str>>(cells: &[S]) -> String {
    let cell = |text: &S| match text.as_ref() {
        xml if xml.starts_with('<') => xml.to_owned(),
        number if number.parse::<f64>().is_ok() => {
            format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#)
        }
        text => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    format!("<table:table-row>{}</table:table-row>", cells.iter().map(cell).collect::<String>())
}

/// Adds a sheet with these rows. What reads as a number is one.
pub fn add_sheet<'w, S: AsRef<str>>(
    workbook: &'w mut rust_xlsxwriter::Workbook,
    rows: &[impl AsRef<[S]>],
) -> &'w mut rust_xlsxwriter::Worksheet {
    let sheet = workbook.add_worksheet();
    for (row, cells) in (0..).zip(rows) {
        for (column, text) in (0..).zip(cells.as_ref()) {
            match text.as_ref().parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, text.as_ref()).unwrap(),
            };
        }
    }
    sheet
}
