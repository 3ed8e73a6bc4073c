//! The cells of CSV and TSV. No text becomes a formula, whichever separator a spreadsheet splits on.

use wide::u8x16;

use super::{Cells, write_digits};
use crate::base::number::Number;
use crate::base::value::Value;
use crate::batch::TableFormat;
use crate::batch::plan::Plan;
use crate::compile::program::Body;
use crate::evaluate::trace::Shown;
use crate::read::marks::Mark;
use crate::read::numbers::{self, trimmed};
use crate::read::table::{Chunk, Row, Syntax};

/// Where a spreadsheet may end a cell, if it is set to another separator than the file's.
const BREAKS: [char; 5] = [',', ';', '\t', '\n', '\r'];

pub struct Csv {
    separator: u8,
    decimal_comma: bool,
    has_byte_order_mark: bool,
    /// Whether the input has this separator too, so that a row's own text can be copied.
    copies: bool,
    /// Whether the cells of this chunk must be looked at before they are copied.
    may_hold_formulas: bool,
    /// Whether every version's name, unit and code of a notice can be written as it is.
    has_plain_labels: bool,
}

/// Whether a spreadsheet would run this text. A negative number and a lone dash are safe.
#[inline(always)]
fn is_formula(text: &str) -> bool {
    text.as_bytes().first().is_some_and(|first| !first.is_ascii_alphanumeric()) && begins_as_formula(text)
}

fn begins_as_formula(text: &str) -> bool {
    let is_number = || numbers::read(text).is_ok_and(|typed| ["", "%"].contains(&typed.unit));
    text.starts_with(['\t', '\r'])
        || (trimmed(text).starts_with(['=', '+', '-', '@']) && trimmed(text) != "-" && !is_number())
}

/// The same for a piece of a cell. There a dash with a space beside it is prose, unless it could call something.
fn is_inner_formula(piece: &str) -> bool {
    let piece = piece.trim_matches('"');
    let has_spaced_sign = trimmed(piece).starts_with(['+', '-']) && piece.chars().take(2).any(|c| c == ' ');
    is_formula(piece) && (!has_spaced_sign || piece.contains(['(', '|', '!']))
}

/// False if no sign in a text could begin a formula, as when each follows a letter or a digit.
fn may_hold_formulas(text: &[u8]) -> bool {
    const LANE: usize = 16;
    let suspects = |before: [u8; LANE], bytes: [u8; LANE]| {
        let (before, bytes) = (u8x16::from_array(before), u8x16::from_array(bytes));
        let is = |sign: u8| bytes.simd_eq(u8x16::splat(sign));
        let is_within = |lane: u8x16, first: u8, last: u8| {
            lane.max(u8x16::splat(first)).min(u8x16::splat(last)).simd_eq(lane)
        };
        let is_solid = is_within(before, b'0', b'9') | is_within(before | u8x16::splat(0x20), b'a', b'z');
        (is(b'=') | is(b'+') | is(b'-') | is(b'@') | is(b'\t')) & !is_solid
    };
    // A text that is too short for a lane is looked at cell by cell.
    let Some((first, rest)) = text.split_first().filter(|(_, rest)| rest.len() >= LANE) else { return true };
    let last = |bytes: &[u8]| *bytes.last_chunk().expect("it is long enough");
    let at_end = suspects(last(&text[..rest.len()]), last(rest));
    let lanes = text.as_chunks().0.iter().zip(rest.as_chunks().0);
    let all = lanes.fold(at_end, |all, (before, bytes)| all | suspects(*before, *bytes));
    !first.is_ascii_alphanumeric() || all.to_bitmask() != 0
}

/// A text with an apostrophe before each formula that it holds.
fn guarded(text: &str) -> String {
    let mut guarded = String::from(if is_formula(text) { "'" } else { "" });
    for (index, piece) in text.split_inclusive(BREAKS).enumerate() {
        if index > 0 && is_inner_formula(piece.trim_end_matches(BREAKS)) {
            guarded.push('\'');
        }
        guarded.push_str(piece);
    }
    guarded
}

impl Csv {
    pub fn new(plan: &Plan<'_>) -> Self {
        let own =
            if let Syntax::Delimited(dialect) = plan.layout.syntax { Some(dialect.separator) } else { None };
        let separator = if plan.job.batch.format == TableFormat::Tsv { b'\t' } else { own.unwrap_or(b',') };
        let mut csv = Self {
            separator,
            decimal_comma: own.is_some() && plan.matching.writers_mark == Some(Mark::Comma),
            has_byte_order_mark: plan.layout.coding.as_ref().is_some_and(|coding| coding.has_byte_order_mark),
            copies: own == Some(separator),
            may_hold_formulas: true,
            has_plain_labels: false,
        };
        csv.has_plain_labels = plan.sides.iter().all(|side| {
            let results = side.prepared.routes().flat_map(|route| &route.program.results);
            let versions = side.prepared.line.versions.iter().map(|version| version.name.as_str());
            let nodes = side.prepared.routes().flat_map(|route| &route.program.nodes);
            let codes = nodes.filter_map(|node| {
                if let Body::Notice { code, .. } = &node.body { Some(&**code) } else { None }
            });
            versions
                .chain(codes)
                .chain(results.filter_map(|result| result.ty.unit_label()))
                .all(|label| csv.is_plain(label))
        });
        csv
    }

    /// Looks at a chunk as a whole, which is much quicker than looking at each cell.
    pub fn begin(&mut self, chunk: &Chunk) {
        self.may_hold_formulas = match chunk {
            Chunk::Text { bytes, .. } if self.copies => may_hold_formulas(bytes),
            _ => true,
        };
    }

    /// Whether a text can be written with no quotes and no guard.
    #[inline(always)]
    fn is_plain(&self, text: &str) -> bool {
        let (mut needs_quotes, mut has_break) = (false, false);
        for byte in text.bytes() {
            needs_quotes |= (byte == self.separator) | matches!(byte, b'"' | b'\n' | b'\r');
            has_break |= matches!(byte, b',' | b';' | b'\t');
        }
        let hides_formula = || has_break && text.split(BREAKS).skip(1).any(is_inner_formula);
        !(needs_quotes || is_formula(text) || hides_formula())
    }

    #[inline(always)]
    #[expect(clippy::single_char_add_str)]
    fn next(&self, out: &mut String) {
        // A text of known length is written with no call.
        if self.separator == b',' { out.push_str(",") } else { out.push(char::from(self.separator)) }
    }

    #[inline(always)]
    fn write(&self, text: &str, out: &mut String) {
        if text.is_empty() {
            return;
        }
        if self.is_plain(text) { out.push_str(text) } else { write_quoted(text, out) }
    }

    fn begin_row<'t>(&mut self, mut texts: impl Iterator<Item = &'t str>, out: &mut String) {
        self.write(texts.next().expect("a table has a column"), out);
        texts.for_each(|text| self.text(text, out));
    }
}

#[inline(never)]
fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    out.push_str(&guarded(text).replace('"', "\"\""));
    out.push('"');
}

impl Cells for Csv {
    fn header(&mut self, names: &[String], out: &mut String) {
        // Without it, a spreadsheet takes the file to be in its own code page.
        if self.has_byte_order_mark {
            out.push('\u{feff}');
        }
        self.begin_row(names.iter().map(String::as_str), out);
        self.end(out);
    }

    #[inline(always)]
    fn own(&mut self, row: &Row<'_>, count: usize, out: &mut String) {
        let is_safe = || !self.may_hold_formulas || row.texts.iter().all(|text| self.is_plain(text));
        match row.verbatim {
            Some(line) if self.copies && row.texts.len() == count && is_safe() => out.push_str(line),
            _ => self.begin_row((0..count).map(|column| row.cell(column).text), out),
        }
    }

    #[inline(always)]
    fn text(&mut self, text: &str, out: &mut String) {
        self.next(out);
        self.write(text, out);
    }

    #[inline(always)]
    fn label(&mut self, text: &str, out: &mut String) {
        if !self.has_plain_labels {
            return self.text(text, out);
        }
        self.next(out);
        out.push_str(text);
    }

    #[inline(always)]
    fn number(&mut self, number: &Number, places: Option<u32>, out: &mut String) {
        self.next(out);
        if !self.decimal_comma {
            return write_digits(number, places, out);
        }
        let quote = if self.separator == b',' { "\"" } else { "" };
        out.push_str(quote);
        let start = out.len();
        write_digits(number, places, out);
        if let Some(point) = out[start..].find('.') {
            out.replace_range(start + point..=start + point, ",");
        }
        out.push_str(quote);
    }

    fn other(&mut self, value: &Value, places: Option<u32>, out: &mut String) {
        self.text(&Shown::whole(value, places).to_string(), out);
    }

    #[inline(always)]
    fn end(&mut self, out: &mut String) {
        out.push('\n');
    }
}

#[cfg(test)]
#[test]
fn a_sign_that_could_begin_a_formula_is_found_at_any_place() {
    for length in 17..70 {
        for at in 1..length {
            for (before, sign, is_found) in
                [(b',', b'=', true), (b'\n', b'-', true), (b'7', b'-', false), (b'Z', b'@', false)]
            {
                let mut text = vec![b'a'; length];
                (text[at - 1], text[at]) = (before, sign);
                assert_eq!(may_hold_formulas(&text), is_found, "{at} of {length}");
            }
        }
    }
}
