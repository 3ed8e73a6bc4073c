//! Finds the rows of CSV text.
//!
//! A CSV library lets a quotation mark that is never closed swallow every row below it. Here the
//! ends of rows are found first, and such a mark is an ordinary character, so no row vanishes.
//! The library then splits the rows that have quoted cells.

use memchr::{memchr, memchr3};

use super::Row;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;

/// Where the quoted cell that opens at this mark closes, if it does so properly.
fn close_of(text: &[u8], open: usize, separator: u8) -> Option<usize> {
    let text = &text[..text.len().min(open + 2 * limits::CELL_BYTES)];
    let mut at = open + 1;
    loop {
        at += memchr(b'"', &text[at..])?;
        match text.get(at + 1) {
            Some(b'"') => at += 2,
            Some(next) if *next != separator && !matches!(next, b'\n' | b'\r') => {
                return (!text[open..at].contains(&b'\n')).then_some(at);
            }
            _ => return Some(at),
        }
    }
}

#[derive(PartialEq)]
enum Quoting {
    None,
    Proper,
    Stray,
}

/// The end of the row that begins here, before its line end.
fn end_of(text: &[u8], start: usize, separator: u8) -> (usize, Quoting) {
    let (mut at, mut quoting) = (start, Quoting::None);
    while let Some(found) = memchr3(b'\n', b'\r', b'"', &text[at..]).map(|found| at + found) {
        if text[found] != b'"' {
            return (found, quoting);
        }
        let opens = found == start || text[found - 1] == separator;
        match opens.then(|| close_of(text, found, separator)) {
            Some(None) => {
                return (
                    memchr::memchr2(b'\n', b'\r', &text[found..]).map_or(text.len(), |end| found + end),
                    Quoting::Stray,
                );
            }
            close => (at, quoting) = (close.flatten().unwrap_or(found) + 1, Quoting::Proper),
        }
    }
    (text.len(), quoting)
}

/// The end of the last row that ends within so many bytes; or zero.
pub fn last_end(text: &[u8], size: usize, separator: u8) -> usize {
    let size = size.min(text.len());
    if memchr(b'"', &text[..size]).is_none() {
        return memchr::memrchr2(b'\n', b'\r', &text[..size]).map_or(0, |at| at + 1);
    }
    let mut start = 0;
    loop {
        match end_of(text, start, separator) {
            (end, _) if end < size => start = end + 1,
            _ => return start,
        }
    }
}

#[inline]
pub fn each_row(
    text: &str,
    separator: u8,
    mut visit: impl FnMut(Row<'_>) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut splitter = None;
    let (mut cells, mut start) = (Vec::new(), 0);
    // Most chunks have neither, and their rows end at the next line feed.
    let mut feeds = memchr::memchr2(b'"', b'\r', text.as_bytes())
        .is_none()
        .then(|| memchr::memchr_iter(b'\n', text.as_bytes()));
    while start < text.len() {
        let (end, quoting) = match &mut feeds {
            Some(feeds) => (feeds.next().unwrap_or(text.len()), Quoting::None),
            None => end_of(text.as_bytes(), start, separator),
        };
        let line = &text[start..end];
        start = end + 1;
        if quoting == Quoting::Proper {
            let splitter =
                splitter.get_or_insert_with(|| csv_core::ReaderBuilder::new().delimiter(separator).build());
            let unquoted = unquote(splitter, line);
            visit(Row {
                cells: &unquoted.iter().map(String::as_str).collect::<Vec<_>>(),
                verbatim: None,
                fault: None,
            })?;
            continue;
        }
        cells.clear();
        split(line, separator, &mut cells);
        visit(Row { cells: &cells, verbatim: Some(line).filter(|_| quoting == Quoting::None), fault: None })?;
    }
    Ok(())
}

/// Splits a line that has no quotes. Eight bytes are tested at once, which spares a wrongly guessed
/// branch at the end of each cell.
#[inline]
fn split<'t>(line: &'t str, separator: u8, cells: &mut Vec<&'t str>) {
    const LOW: u64 = u64::from_ne_bytes([0x7f; 8]);
    let (words, tail) = line.as_bytes().as_chunks::<8>();
    let mut from = 0;
    let mut cut = |at: usize| cells.push(&line[std::mem::replace(&mut from, at + 1)..at]);
    for (index, word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(*word) ^ u64::from_ne_bytes([separator; 8]);
        // The top bit of each byte that is zero.
        let mut found = !(((differences & LOW) + LOW) | differences | LOW);
        while found != 0 {
            cut(index * 8 + found.trailing_zeros() as usize / 8);
            found &= found - 1;
        }
    }
    let start = line.len() - tail.len();
    (start..line.len()).filter(|at| tail[at - start] == separator).for_each(&mut cut);
    cut(line.len());
}

fn unquote(splitter: &mut csv_core::Reader, line: &str) -> Vec<String> {
    let (mut bytes, mut ends) = (vec![0; line.len() + 1], vec![0; line.len() + 2]);
    splitter.reset();
    let (_, _, written, found) = splitter.read_record(line.as_bytes(), &mut bytes, &mut ends);
    // No more input ends the last cell.
    let (_, _, _, last) = splitter.read_record(&[], &mut bytes[written..], &mut ends[found..]);
    let starts = [0].into_iter().chain(ends.iter().copied());
    starts
        .zip(&ends[..found + last])
        .map(|(start, end)| String::from_utf8_lossy(&bytes[start..*end]).into_owned())
        .collect()
}
