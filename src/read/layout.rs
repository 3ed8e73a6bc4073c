//! Works out how a table was laid out: its separator, its header row, and the units in headers.

use super::numbers::{self, is_blank, trimmed};
use crate::base::words::folded;

/// How many rows at the top of a file may come before the header.
const HEADER_DEPTH: usize = 30;

pub fn csv_reader(separator: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder
}

/// The separator that a first line such as `sep=;` declares, and that line's length.
pub fn declared_separator(text: &[u8]) -> Option<(u8, usize)> {
    let rest = text.strip_prefix(b"sep=")?;
    matches!(rest, [b',' | b';' | b'|' | b'\t' | b':', b'\r' | b'\n', ..]).then(|| (rest[0], 5))
}

/// The separator that splits the most rows into one same number of cells. Decimal commas split
/// rows evenly too, but not the header, and they lose a tie.
pub fn separator(text: &[u8]) -> u8 {
    let score = |separator: &u8| {
        let rows = csv_reader(*separator).from_reader(text).into_byte_records().take(2 * HEADER_DEPTH);
        let widths: Vec<usize> = rows.flatten().map(|row| row.len()).filter(|width| *width > 1).collect();
        widths.iter().map(|width| widths.iter().filter(|other| *other == width).count()).max().unwrap_or(0)
    };
    let best = [b',', b'|', b';', b'\t'].into_iter().max_by_key(score);
    best.filter(|best| score(best) > 0).unwrap_or(b',')
}

/// The index of the header: the first row that names the most known columns. If none names any,
/// the first that is about as full as the fullest, which passes over titles and notes.
pub fn header_row<R: AsRef<[String]>>(rows: &[R], is_known: impl Fn(&str) -> bool) -> usize {
    let count = |wanted: &dyn Fn(&str) -> bool| -> Vec<usize> {
        rows.iter()
            .take(HEADER_DEPTH)
            .map(|row| row.as_ref().iter().filter(|cell| wanted(cell)).count())
            .collect()
    };
    let (known, filled) = (count(&is_known), count(&|cell| !trimmed(cell).is_empty()));
    let fullest = filled.iter().copied().max().unwrap_or(0);
    let full = filled.iter().position(|count| 2 * count > fullest).unwrap_or(0);
    let most = known.iter().copied().max().unwrap_or(0);
    // A single match further down is more likely a value that happens to be a column's name.
    let named =
        known.iter().position(|count| *count == most).filter(|row| most > 1 || (most == 1 && *row == full));
    named.unwrap_or(full)
}

/// Splits `CO [mg/km]`, `CO (mg/km)` or `CO mg/km` into name and unit. Whatever stands in closing
/// brackets counts as the unit, so that one we do not know is refused and not passed over.
pub fn name_and_unit(header: &str, is_unit: impl Fn(&str) -> bool) -> (&str, Option<&str>) {
    let header = trimmed(header);
    for (open, close) in [('[', ']'), ('(', ')')] {
        if let Some((name, unit)) = header.strip_suffix(close).and_then(|rest| rest.rsplit_once(open)) {
            return (name.trim_end(), Some(unit.trim()).filter(|unit| !is_blank(unit)));
        }
    }
    let splits = header.match_indices([' ', '_']).map(|(at, _)| (&header[..at], header[at..][1..].trim()));
    let found = splits.into_iter().find(|(_, unit)| is_unit(unit));
    found.map_or((header, None), |(name, unit)| {
        (name.strip_suffix(" in").unwrap_or(name).trim_end_matches([' ', ',', '/']), Some(unit))
    })
}

/// Whether a header, with or without a unit, is one of these names. Gives the unit if so.
pub fn header_matches<'a>(
    header: &'a str,
    names: &[String],
    is_unit: impl Fn(&str) -> bool,
) -> Option<Option<&'a str>> {
    let (name, unit) = name_and_unit(header, is_unit);
    if names.contains(&folded(header)) { Some(None) } else { names.contains(&folded(name)).then_some(unit) }
}

/// If the row under the header holds units and no figures, moves them into the header.
pub fn absorb_units(header: &mut [String], row: &[String], is_unit: impl Fn(&str) -> bool) -> bool {
    let bare = |cell: &str| trimmed(cell).trim_matches(['[', ']', '(', ')']).to_owned();
    let is_figure = |cell: &String| !is_unit(&bare(cell)) && numbers::read(cell).is_ok();
    let filled: Vec<&String> = row.iter().filter(|cell| !is_blank(cell)).collect();
    let units = filled.iter().filter(|cell| is_unit(&bare(cell))).count();
    if units == 0 || 2 * units < filled.len() || filled.into_iter().any(is_figure) {
        return false;
    }
    for (name, cell) in header.iter_mut().zip(row).filter(|(_, cell)| !is_blank(cell)) {
        *name = format!("{} [{}]", trimmed(name), bare(cell));
    }
    true
}
