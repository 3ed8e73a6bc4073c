//! Excel's binary workbooks: their values from `calamine`, and for xls the rest from the file's records.
//!
//! The records are those of [MS-XLS], Microsoft's description of the format of Excel 97 to 2003.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Reader, XlsError, XlsOptions};

use super::formats::{self, Showing};
use super::sheet::{Merge, Sheet};
use super::xlsx::tabs_of;
use super::{Book, EPOCH_1904, Fault, Tab};
use crate::base::units::Units;

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const SHORT_NUMBERS: u16 = 0x00bd;
const FORMULA: u16 = 0x0006;
/// The version that Excel 97 and later write.
const BIFF8: u16 = 0x0600;

pub struct Xls<'b> {
    values: calamine::Xls<Cursor<&'b [u8]>>,
    /// None if they are of a version before Excel 97.
    records: Option<Vec<u8>>,
}

/// Each record's type and content, down to the end of the part that begins here. Charts inside it are passed over.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            let (kind, length) = (word(stream, 0)?, usize::from(word(stream, 2)?));
            let content = stream.get(4..4 + length)?;
            stream = &stream[4 + length..];
            match kind {
                BEGIN => depth += 1,
                END if depth <= 1 => return None,
                END => depth -= 1,
                _ if depth == 1 => return Some((kind, content)),
                _ => {}
            }
        }
    })
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// A format's number and code. Its characters take one byte each, or two if a flag says so.
fn format_record(content: &[u8]) -> Option<(u16, String)> {
    let (is_wide, characters) = (content.get(4)? & 1 == 1, content.get(5..)?);
    let code = if is_wide {
        String::from_utf16_lossy(
            &characters.as_chunks().0.iter().map(|pair| u16::from_le_bytes(*pair)).collect::<Vec<_>>(),
        )
    } else {
        characters.iter().copied().map(char::from).collect()
    };
    Some((word(content, 0)?, code))
}

/// What each style does to a number.
fn showings(stream: &[u8], units: &Units) -> Vec<Showing> {
    let of_kind =
        |wanted: u16| records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, content)| content);
    let codes: HashMap<u16, String> = of_kind(FORMAT).filter_map(format_record).collect();
    let showing =
        |id: u16| codes.get(&id).map_or_else(|| Showing::built_in(id), |code| Showing::of_code(code, units));
    of_kind(STYLE).map(|content| word(content, 2).map_or(Showing::Plain, showing)).collect()
}

/// Notes what a sheet hides, and gives the style of each of its numbers by row and column.
fn styles_of_sheet(stream: &[u8], index: usize, sheet: &mut Sheet) -> Option<HashMap<(u32, u32), u16>> {
    let (_, entry) = records(stream).filter(|(kind, _)| *kind == SHEET).nth(index)?;
    let start = u32::from_le_bytes(*entry.first_chunk()?);
    let mut styles = HashMap::new();
    for (kind, content) in records(stream.get(start as usize..)?) {
        let (Some(first), Some(second)) = (word(content, 0).map(u32::from), word(content, 2).map(u32::from))
        else {
            continue;
        };
        match kind {
            ROW if word(content, 12)? & 0x20 != 0 => sheet.hidden_rows.push(first..=first),
            COLUMNS if word(content, 8)? & 1 != 0 => sheet.hidden_columns.push(first..=second),
            NUMBER | SHORT_NUMBER | FORMULA => _ = styles.insert((first, second), word(content, 4)?),
            SHORT_NUMBERS => {
                for (column, number) in (second..).zip(content[4..].chunks_exact(6)) {
                    styles.insert((first, column), word(number, 0)?);
                }
            }
            _ => {}
        }
    }
    Some(styles)
}

impl<'b> Xls<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, Fault> {
        // The library fills in every cell between the first and the last, so their number is held to the file's size.
        const FREE_CELLS: usize = 1 << 20;
        let mut options = XlsOptions::default();
        options.max_cells = FREE_CELLS + 2 * bytes.len();
        let values =
            calamine::Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => {
                    Fault::TooLarge("has a cell very far from all the others".to_owned())
                }
                other => other.into(),
            })?;
        let mut stream = Vec::new();
        let read = cfb::CompoundFile::open(Cursor::new(bytes))
            .and_then(|mut file| file.open_stream("/Workbook")?.read_to_end(&mut stream));
        let is_known = read.is_ok() && word(&stream, 4) == Some(BIFF8);
        Ok(Self { values, records: is_known.then_some(stream) })
    }
}

impl Book for Xls<'_> {
    fn format(&self) -> &'static str {
        "xls"
    }

    fn tabs(&self) -> Vec<Tab> {
        tabs_of(self.values.sheets_metadata())
    }

    fn epoch(&self) -> i32 {
        if self.values.has_1904_epoch() { EPOCH_1904 } else { 0 }
    }

    fn sheet(&mut self, index: usize, units: &Units) -> Result<Sheet, Fault> {
        let (name, mut sheet) = (self.values.sheets_metadata()[index].name.clone(), Sheet::default());
        let (showings, styles) = match &self.records {
            Some(stream) => {
                let styles = styles_of_sheet(stream, index, &mut sheet)
                    .ok_or_else(|| Fault::Damaged("a record is cut off".to_owned()))?;
                (showings(stream, units), styles)
            }
            None => (Vec::new(), HashMap::new()),
        };
        let range = self.values.worksheet_range(&name)?;
        // The library counts from the first cell that is filled.
        let (top, left) = range.start().unwrap_or((0, 0));
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top + row as u32, left + column as u32);
            let showing = styles.get(&(row, column)).and_then(|style| showings.get(usize::from(*style)));
            let (text, kind) = formats::shown(value.clone(), showing.unwrap_or(&Showing::Plain));
            sheet.put(row, column, &text, kind)?;
        }
        let merges = self.values.merge_cells_by_sheet_name(&name)?.into_iter();
        sheet.merges.extend(
            merges.map(|span| Merge { rows: span.start.0..=span.end.0, columns: span.start.1..=span.end.1 }),
        );
        Ok(sheet)
    }

    fn unseen(&self) -> Option<&'static str> {
        Some(match self.records {
            Some(_) => {
                "In xls, percent formats and hidden rows are seen, but a formula that was never calculated cannot be told from an empty cell."
            }
            None => {
                "In this old kind of xls, percent formats, hidden rows and formulas that were never calculated cannot be seen. Save it as xlsx if it has any."
            }
        })
    }
}

pub struct Xlsb<'b>(calamine::Xlsb<Cursor<&'b [u8]>>);

impl<'b> Xlsb<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, Fault> {
        Ok(Self(calamine::Xlsb::new(Cursor::new(bytes))?))
    }
}

impl Book for Xlsb<'_> {
    fn format(&self) -> &'static str {
        "xlsb"
    }

    fn tabs(&self) -> Vec<Tab> {
        tabs_of(self.0.sheets_metadata())
    }

    fn epoch(&self) -> i32 {
        if self.0.has_1904_epoch() { EPOCH_1904 } else { 0 }
    }

    fn sheet(&mut self, index: usize, _: &Units) -> Result<Sheet, Fault> {
        let (name, mut sheet) = (self.0.sheets_metadata()[index].name.clone(), Sheet::default());
        let mut cells = self.0.worksheet_cells_reader(&name)?;
        while let Some(cell) = cells.next_cell()? {
            let ((row, column), (text, kind)) =
                (cell.get_position(), formats::shown(cell.get_value().clone().into(), &Showing::Plain));
            sheet.put(row, column, &text, kind)?;
        }
        Ok(sheet)
    }

    fn unseen(&self) -> Option<&'static str> {
        Some(
            "In xlsb, percent formats, merged cells and hidden rows cannot be seen. Save it as xlsx if it has any.",
        )
    }
}
