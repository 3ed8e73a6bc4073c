//! Reads a whole table of delimited text: a CSV file beside a case, or cells pasted into a form.

use super::layout;
use super::numbers::trimmed;
use crate::base::diagnostic::{Code, Diagnostic, Source};
use crate::base::limits;

/// Every row that has content, each with its line number in the file.
pub fn read(source: &Source) -> Result<(Vec<Vec<String>>, Vec<usize>), Diagnostic> {
    let text = source.text.as_bytes();
    let (separator, start) = layout::declared_separator(text).unwrap_or_else(|| (layout::separator(text), 0));
    let text = &text[start..];
    let (mut rows, mut lines) = (Vec::new(), Vec::new());
    for record in layout::csv_reader(separator).from_reader(text).into_records() {
        let record =
            record.map_err(|error| Diagnostic::new(Code::Syntax, format!("{}: {error}", source.name)))?;
        // The reader gives the position before any empty lines that it passed over.
        let line = record.position().map_or(0, |position| {
            let passed =
                text.iter().skip(position.byte() as usize).take_while(|byte| **byte == b'\n').count();
            position.line() as usize + passed
        });
        check_row(&source.name, Some(line), record.len(), record.iter().map(str::len))?;
        if record
            .iter()
            .any(|cell| cell.contains('\n') && cell.matches(char::from(separator)).count() > record.len())
        {
            let message = format!(
                "{}, row {line}: a quotation mark is never closed, and swallows the rows below",
                source.name
            );
            return Err(Diagnostic::new(Code::Syntax, message).help("remove it, or close it"));
        }
        if record.iter().any(|cell| !trimmed(cell).is_empty()) {
            rows.push(record.iter().map(|cell| trimmed(cell).to_owned()).collect());
            lines.push(line);
        }
    }
    Ok((rows, lines))
}

pub fn check_row(
    file: &str,
    row: Option<usize>,
    columns: usize,
    mut lengths: impl Iterator<Item = usize>,
) -> Result<(), Diagnostic> {
    let fault = if columns > limits::COLUMNS {
        format!("more than {} columns", limits::COLUMNS)
    } else if let Some(column) = lengths.position(|length| length > limits::CELL_BYTES) {
        format!("more than {} bytes in column {}", limits::CELL_BYTES, column + 1)
    } else {
        return Ok(());
    };
    let row = row.map_or_else(|| "a row".to_owned(), |row| format!("row {row}"));
    Err(Diagnostic::new(Code::Limit, format!("{row} of {file} has {fault}"))
        .help("look for a quotation mark that is never closed"))
}
