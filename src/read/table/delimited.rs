//! Finds the rows and cells of CSV text.
//!
//! A CSV library takes any quotation mark at the start of a cell to open it, and so lets `"19 inch`
//! or a ditto mark swallow the rows below. Here a mark opens a cell only if that cell closes properly
//! and what it would hold does not look like rows. Any other mark is an ordinary character.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2, memchr3, memrchr2};
use wide::u8x16;

use super::cell::Row;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;

/// How far a quoted cell is followed. Each of its characters may be a doubled mark.
pub const QUOTED_BYTES: usize = 2 * limits::CELL_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub separator: u8,
    /// How many cells a row is expected to have.
    pub width: usize,
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// How many lines end in a text. A line ends in a feed, a return, or the two together.
pub fn count_lines(text: &[u8]) -> usize {
    let feeds = memchr_iter(b'\n', text).count();
    if memchr(b'\r', text).is_none() {
        return feeds;
    }
    let pairs = text
        .iter()
        .zip(&text[1..])
        .filter(|(first, second)| (**first == b'\r') & (**second == b'\n'))
        .count();
    feeds + memchr_iter(b'\r', text).count() - pairs
}

/// Where the next line begins, after the line end at this position.
pub fn after_line_end(text: &[u8], end: usize) -> usize {
    end + 1 + usize::from(text[end..].starts_with(b"\r\n"))
}

/// The whole line that holds a position.
fn line_around(text: &[u8], at: usize) -> &[u8] {
    let start = memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1);
    &text[start..memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |length| at + length)]
}

impl Dialect {
    /// How many cells a line has if no mark is a quote.
    pub fn count_cells(self, line: &[u8]) -> usize {
        memchr_iter(self.separator, line).count() + 1
    }

    /// The end of the row that begins here, before its line end. `quoted` is told of each quoted
    /// cell, from its opening mark to its closing one.
    fn scan_row(self, text: &[u8], start: usize, mut quoted: impl FnMut(Range<usize>)) -> usize {
        let (mut at, first_line_cells) = (start, OnceCell::new());
        while let Some(found) = memchr3(b'\n', b'\r', b'"', &text[at..]).map(|found| at + found) {
            if text[found] != b'"' {
                return found;
            }
            at = found + 1;
            let before = text[start..found].iter().rfind(|byte| **byte != b' ');
            if before.is_some_and(|byte| *byte != self.separator) {
                continue;
            }
            let Some(close) = self.close_of(text, found) else { continue };
            let inside = &text[found + 1..close];
            let is_stray = if memchr2(b'\n', b'\r', inside).is_some() {
                self.swallows_rows(text, found, close)
            } else {
                // Two ditto marks in a row that has no cell to spare.
                self.is_between_dittos(inside)
                    && *first_line_cells.get_or_init(|| self.count_cells(line_around(text, start)))
                        <= self.width
            };
            if !is_stray {
                quoted(found..close);
                at = close + 1;
            }
        }
        text.len()
    }

    /// The mark that closes a cell, if only spaces come between it and the cell's end.
    fn close_of(self, text: &[u8], open: usize) -> Option<usize> {
        let reach = &text[..text.len().min(open + QUOTED_BYTES)];
        let mut at = open + 1;
        loop {
            at += memchr(b'"', reach.get(at..)?)?;
            if text.get(at + 1) != Some(&b'"') {
                let next = text[at + 1..].iter().find(|byte| **byte != b' ');
                return next.is_none_or(|byte| *byte == self.separator || is_line_end(byte)).then_some(at);
            }
            at += 2;
        }
    }

    /// Whether the marks around this text would each be a whole cell, if they were no quotes.
    fn is_between_dittos(self, inside: &[u8]) -> bool {
        let is_edge = |byte: &u8| *byte == self.separator || is_line_end(byte);
        let mut solid = inside.iter().filter(|byte| **byte != b' ');
        let first = solid.next();
        first.is_some_and(is_edge)
            && solid.next_back().is_none_or(is_edge)
            && inside.contains(&self.separator)
    }

    /// Whether a quoted cell of several lines is really the end of one row and the start of another.
    fn swallows_rows(self, text: &[u8], open: usize, close: usize) -> bool {
        let inside = &text[open + 1..close];
        if self.is_between_dittos(inside) {
            return true;
        }
        // Prose has separators too, but seldom a bare figure between them.
        let is_figure = |piece: &[u8]| {
            piece.iter().any(u8::is_ascii_digit)
                && piece.iter().all(|byte| byte.is_ascii_digit() || b".,-/ ".contains(byte))
        };
        let has_figure = |line: &[u8]| {
            line.contains(&self.separator) && line.split(|byte| *byte == self.separator).any(is_figure)
        };
        let lines: Vec<&[u8]> = inside.split(is_line_end).collect();
        let is_whole_row = |line: &&[u8]| self.count_cells(line) == self.width && has_figure(line);
        let could_be_row = |line: &[u8]| (self.width / 2 + 1..=self.width).contains(&self.count_cells(line));
        let (first, last) = (line_around(text, open), line_around(text, close));
        let holds_most_of_a_row =
            2 * self.count_cells(inside) > self.width && lines.iter().any(|line| has_figure(line));
        let has_row_between = lines[1..lines.len() - 1].iter().any(is_whole_row);
        (self.count_cells(first) <= self.width && has_row_between)
            || (holds_most_of_a_row && could_be_row(first) && could_be_row(last))
            || (self.width > 2
                && self.count_cells(first) == self.width
                && self.count_cells(last) == self.width
                && self.count_cells(inside) >= self.width)
    }

    /// The start of the row after the last that ends within so many bytes; or zero.
    pub fn last_end(self, text: &[u8], size: usize) -> usize {
        let size = size.min(text.len());
        if memchr(b'"', &text[..size]).is_none() {
            return memrchr2(b'\n', b'\r', &text[..size]).map_or(0, |end| after_line_end(text, end));
        }
        let mut start = 0;
        loop {
            let end = self.scan_row(text, start, |_| {});
            if end >= size {
                return start;
            }
            start = after_line_end(text, end);
        }
    }

    /// Visits each row, until `visit` gives false. The text begins on `first_line`.
    #[inline]
    pub fn each_row(
        self,
        text: &str,
        first_line: usize,
        mut visit: impl FnMut(&Row<'_>) -> Result<bool, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let bytes = text.as_bytes();
        let (mut cells, mut quoted) = (Vec::new(), Vec::new());
        let (mut start, mut line) = (0, first_line);
        if memchr2(b'"', b'\r', bytes).is_none() {
            return self.each_plain_row(text, first_line, visit);
        }
        while start < text.len() {
            quoted.clear();
            cells.clear();
            let end = self.scan_row(bytes, start, |cell| quoted.push(cell.start - start..cell.end - start));
            let own = &text[start..end];
            let row = Row { line, is_unended: end == text.len(), ..Row::default() };
            let goes_on = if quoted.is_empty() {
                split(own, &bytes[start..], self.separator, &mut cells);
                let has_marks = own.contains('"');
                visit(&Row { texts: &cells, verbatim: (!has_marks).then_some(own), ..row })?
            } else {
                line += count_lines(own.as_bytes());
                let unquoted = self.unquoted(own, &quoted);
                visit(&Row { texts: &unquoted.iter().map(AsRef::as_ref).collect::<Vec<_>>(), ..row })?
            };
            if !goes_on {
                break;
            }
            (start, line) = (after_line_end(bytes, end), line + 1);
        }
        Ok(())
    }

    /// The same for text that has neither quotes nor returns, as most has.
    #[inline]
    fn each_plain_row(
        self,
        text: &str,
        first_line: usize,
        mut visit: impl FnMut(&Row<'_>) -> Result<bool, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (mut cells, mut rest, mut line) = (Vec::new(), text, first_line);
        while !rest.is_empty() {
            cells.clear();
            let (own, after) = rest.split_at(length_of_line(rest.as_bytes()));
            split(own, rest.as_bytes(), self.separator, &mut cells);
            let row = Row {
                line,
                texts: &cells,
                verbatim: Some(own),
                is_unended: after.is_empty(),
                ..Row::default()
            };
            if !visit(&row)? {
                break;
            }
            (rest, line) = (after.strip_prefix('\n').unwrap_or(after), line + 1);
        }
        Ok(())
    }

    /// The cells of a row, some of which are quoted.
    fn unquoted<'t>(self, row: &'t str, quoted: &[Range<usize>]) -> Vec<Cow<'t, str>> {
        let end_from =
            |at: usize| memchr(self.separator, &row.as_bytes()[at..]).map_or(row.len(), |length| at + length);
        let mut cells = Vec::with_capacity(self.width);
        let (mut start, mut quoted) = (0, quoted.iter().peekable());
        while start <= row.len() {
            let mut end = end_from(start);
            match quoted.next_if(|cell| cell.start < end) {
                Some(cell) => {
                    let inside = &row[cell.start + 1..cell.end];
                    cells.push(if inside.contains('"') {
                        inside.replace("\"\"", "\"").into()
                    } else {
                        inside.into()
                    });
                    end = end_from(cell.end);
                }
                None => cells.push(row[start..end].into()),
            }
            start = end + 1;
        }
        cells
    }
}

/// How many bytes are searched at once. Most lines fit, so the loop over their cells always runs equally often,
/// and the processor guesses its end rightly.
const WINDOW: usize = 64;

/// Up to the first line feed, or the end.
#[inline(always)]
fn length_of_line(text: &[u8]) -> usize {
    match positions(b'\n', text) {
        0 => memchr(b'\n', text).unwrap_or(text.len()),
        feeds => feeds.trailing_zeros() as usize,
    }
}

/// Splits a line that has no quotes. `ahead` is the line with all that follows it.
#[inline(always)]
fn split<'t>(line: &'t str, ahead: &[u8], separator: u8, cells: &mut Vec<&'t str>) {
    let (mut start, mut offset) = (0, 0);
    while offset < line.len() {
        let inside = u64::MAX >> WINDOW.saturating_sub(line.len() - offset);
        let mut found = positions(separator, &ahead[offset..]) & inside;
        while found != 0 {
            let at = offset + found.trailing_zeros() as usize;
            cells.push(&line[start..at]);
            start = at + 1;
            found &= found - 1;
        }
        offset += WINDOW;
    }
    cells.push(&line[start..]);
}

/// A bit for each place of a byte in the first window of a text.
#[inline(always)]
fn positions(wanted: u8, text: &[u8]) -> u64 {
    let Some(window) = text.first_chunk::<WINDOW>() else {
        return text.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(*byte == wanted));
    };
    let lanes = window.as_chunks::<16>().0.iter().rev();
    lanes.fold(0, |bits, lane| {
        bits << 16 | u64::from(u8x16::from_array(*lane).simd_eq(u8x16::splat(wanted)).to_bitmask())
    })
}

#[cfg(test)]
mod tests {
    use super::{WINDOW, split};

    #[test]
    fn a_line_of_any_length_is_split_as_the_standard_library_splits_it() {
        let text = "1,,22,é,333,".repeat(WINDOW / 2);
        for end in (0..3 * WINDOW).filter(|end| text.is_char_boundary(*end)) {
            for ahead in [&text[..end], &text[..]] {
                let mut cells = Vec::new();
                split(&text[..end], ahead.as_bytes(), b',', &mut cells);
                assert_eq!(cells, Vec::from_iter(text[..end].split(',')));
            }
        }
    }
}
