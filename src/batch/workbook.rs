//! Writes the encoder's typed rows into an xlsx sheet. Text is written as text, never as a formula.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::Value;

use crate::base::limits;

pub struct Sheet {
    workbook: Workbook,
    row: u32,
}

impl Sheet {
    pub fn new() -> io::Result<Self> {
        let mut workbook = Workbook::new();
        workbook.add_worksheet_with_constant_memory().map_err(io::Error::other)?;
        Ok(Self { workbook, row: 0 })
    }

    fn write_row(&mut self, cells: &[Value]) -> Result<(), XlsxError> {
        /// A number with more places than this is shown as the spreadsheet likes.
        const FIXED_PLACES: usize = 6;
        let (sheet, row) = (self.workbook.worksheet_from_index(0)?, self.row);
        for (column, cell) in (0..).zip(cells) {
            match (cell, cell[0].as_str()) {
                (Value::String(text), _) if row == 0 => sheet
                    .write_string_with_format(row, column, text, &Format::new().set_bold())?
                    .set_freeze_panes(1, 0)?,
                (Value::String(text), _) => {
                    sheet.write_string(row, column, &text[..text.floor_char_boundary(limits::CELL_BYTES)])?
                }
                (Value::Bool(truth), _) => sheet.write_boolean(row, column, *truth)?,
                (_, Some(digits)) => match (
                    digits.parse::<f64>(),
                    digits.split_once('.').map_or(0, |(_, places)| places.len()),
                ) {
                    (Ok(number), places @ 1..=FIXED_PLACES) => sheet.write_number_with_format(
                        row,
                        column,
                        number,
                        &Format::new().set_num_format(format!("0.{}", "0".repeat(places))),
                    )?,
                    (Ok(number), _) if number.is_finite() => sheet.write_number(row, column, number)?,
                    _ => sheet.write_string(row, column, digits)?,
                },
                _ => continue,
            };
        }
        self.row += 1;
        Ok(())
    }

    /// The workbook is made in memory first, because the library panics if a write fails on the way.
    pub fn save(mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.workbook.save_to_buffer().map_err(io::Error::other)?)?;
        out.flush()
    }
}

/// Each write must hold whole rows, as those of the batch do.
impl Write for Sheet {
    fn write(&mut self, rows: &[u8]) -> io::Result<usize> {
        for cells in serde_json::Deserializer::from_slice(rows).into_iter::<Vec<Value>>() {
            self.write_row(&cells?).map_err(io::Error::other)?;
        }
        Ok(rows.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
