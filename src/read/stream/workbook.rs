//! Reads a sheet of an xlsx, xls or ods workbook as rows of text.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use calamine::{Data, Reader, Sheets};

use super::{Vocabulary, guarded};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::{folded, quoted, series, suggest};
use crate::read::numbers::{Evidence, trimmed};

type Workbook<'b> = Sheets<Cursor<&'b [u8]>>;
type Rows = Vec<Vec<String>>;

fn too_large(name: &str, what: String) -> Diagnostic {
    Diagnostic::new(Code::Limit, format!("{name} {what}"))
        .help("save the sheet as CSV, which may have any length")
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("{name} cannot be read as a workbook: {cause}"))
        .help("open it in a spreadsheet program, and save it again without a password")
}

/// The sizes that an archive declares are checked first, and then the sizes that it really has.
fn check_unpacked_size(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let refusal =
        || too_large(name, format!("is larger than {} MB when unpacked", limits::WORKBOOK_BYTES >> 20));
    if bytes.len() as u64 > limits::WORKBOOK_BYTES {
        return Err(refusal());
    }
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::WORKBOOK_BYTES)) {
        return Err(refusal());
    }
    let mut left = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| damaged(name, error))?;
        let size =
            io::copy(&mut entry.take(left + 1), &mut io::sink()).map_err(|error| damaged(name, error))?;
        left = left.checked_sub(size).ok_or_else(refusal)?;
    }
    Ok(())
}

pub fn sheet_rows(
    name: &str,
    reader: impl Read,
    sheet: Option<&str>,
    words: &Vocabulary<'_>,
    remarks: &mut Vec<String>,
) -> Result<Rows, Diagnostic> {
    let mut bytes = Vec::new();
    reader
        .take(limits::WORKBOOK_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Diagnostic::io("read", Path::new(name), &error))?;
    check_unpacked_size(name, &bytes)?;
    // The library can panic on a damaged file.
    let read = catch_unwind(AssertUnwindSafe(|| {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..]))
            .map_err(|error| damaged(name, error))?;
        choose(name, &mut workbook, sheet, words, remarks)
    }));
    read.unwrap_or_else(|_| Err(damaged(name, "it is damaged")))
}

/// The sheet that is asked for; or the only one that has content; or the only one with known columns.
fn choose(
    name: &str,
    workbook: &mut Workbook<'_>,
    sheet: Option<&str>,
    words: &Vocabulary<'_>,
    remarks: &mut Vec<String>,
) -> Result<Rows, Diagnostic> {
    const TOP: usize = 30;
    let sheets = workbook.sheet_names();
    if let Some(wanted) = sheet {
        let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let found = sheets.iter().find(|sheet| folded(sheet) == folded(wanted)).or_else(by_number);
        let missing = || {
            Diagnostic::new(Code::Usage, format!("{name} has no sheet {}", quoted(wanted)))
                .help(suggest(wanted, &sheets))
        };
        return rows(name, workbook, found.ok_or_else(missing)?);
    }
    let mut filled = Vec::new();
    for sheet in &sheets {
        filled.extend(Some((sheet, rows(name, workbook, sheet)?)).filter(|(_, rows)| !rows.is_empty()));
    }
    let names = series(filled.iter().map(|(sheet, _)| quoted(sheet)), "and");
    if filled.len() > 1 {
        filled.retain(|(_, rows)| {
            rows.iter().take(TOP).any(|row| row.iter().filter(|cell| (words.is_known)(cell)).count() > 1)
        });
        let [(sheet, _)] = &filled[..] else {
            return Err(Diagnostic::new(Code::Ambiguous, format!("{name} has several sheets: {names}"))
                .help("choose one with `--sheet NAME`"));
        };
        remarks.push(format!(
            "Of the sheets {names}, only {} has the columns, and it is the one that is read.",
            quoted(sheet)
        ));
    }
    Ok(filled.pop().map(|(_, rows)| rows).unwrap_or_default())
}

fn rows(name: &str, workbook: &mut Workbook<'_>, sheet: &str) -> Result<Rows, Diagnostic> {
    let (mut rows, mut last, mut cells) = (Vec::<Vec<Data>>::new(), None, 0);
    let mut put = |row: usize, column: usize, value: Data| {
        if matches!(&value, Data::Empty) || matches!(&value, Data::String(text) if trimmed(text).is_empty()) {
            return Ok(());
        }
        rows.extend((last.replace(row) != Some(row)).then(Vec::new));
        let Some(row) = rows.last_mut() else { return Ok(()) };
        cells += (column + 1).saturating_sub(row.len());
        if column >= limits::COLUMNS || cells > limits::WORKBOOK_CELLS {
            return Err(too_large(
                name,
                format!(
                    "has more than {} columns, or more than {} cells",
                    limits::COLUMNS,
                    limits::WORKBOOK_CELLS
                ),
            ));
        }
        row.resize(row.len().max(column + 1), Data::Empty);
        row[column] = value;
        Ok(())
    };
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell: as a whole, one stray cell in a far corner would take gigabytes.
        let Ok(mut reader) = workbook.worksheet_cells_reader(sheet) else { return Ok(Vec::new()) };
        while let Some(cell) = reader.next_cell().map_err(|error| damaged(name, error))? {
            let (row, column) = cell.get_position();
            put(row as usize, column as usize, cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(sheet).map_err(|error| damaged(name, error))?;
        range.used_cells().try_for_each(|(row, column, value)| put(row, column, value.clone()))?;
    }
    let beside_commas = Evidence::of(
        rows.iter()
            .flatten()
            .filter_map(|cell| if let Data::String(text) = cell { Some(text.as_str()) } else { None }),
    )
    .commas;
    Ok(rows.into_iter().map(|row| row.into_iter().map(|cell| text(cell, beside_commas)).collect()).collect())
}

fn text(cell: Data, beside_commas: bool) -> String {
    match cell {
        Data::String(text) => text,
        Data::Float(number) => guarded(number.to_string(), beside_commas),
        Data::DateTime(moment) if !moment.is_duration() => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        // The days that a length of time is stored as must not pass for a figure.
        Data::DateTime(span) => format!("{} h", span.as_f64() * 24.0),
        other => other.to_string(),
    }
}
