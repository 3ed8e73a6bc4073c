//! Opens a table that is text: settles its encoding, whether it is CSV or JSON Lines, and its separator.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_8};

use super::TableOptions;
use super::cell::KeptRow;
use super::chunks::{CHUNK_BYTES, Chunk, Chunks, TextChunks};
use super::delimited::{self, Dialect};
use super::header;
use super::heading::Heading;
use super::json_lines;
use super::layout::{Coding, Layout, SAMPLE_ROWS, Syntax};
use super::wanted::Vocabulary;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::words::quoted;
use crate::read::text;

const SAMPLE_BYTES: usize = 2 * CHUNK_BYTES;

/// `start` is the beginning of the file, and `rest` gives what follows.
pub fn open<'r>(
    name: &str,
    start: Vec<u8>,
    rest: impl Read + Send + 'r,
    options: &TableOptions,
    vocabulary: Vocabulary<'_>,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    let coding = coding(name, &start, options.encoding.as_deref())?;
    let decoder = encoding_rs_io::DecodeReaderBytesBuilder::new()
        .encoding((coding.encoding != UTF_8).then_some(coding.encoding))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(rest));
    let mut chunks = TextChunks::new(name, Box::new(decoder));
    let mut layout = Layout::new(name, Syntax::JsonLines { keys: Vec::new() }, Some(coding));
    chunks.fill(SAMPLE_BYTES)?;
    match chunks.pending.trim_ascii_start() {
        [b'{', ..] => open_json_lines(&mut layout, &mut chunks, options)?,
        [b'[', rest @ ..] if rest.trim_ascii_start().starts_with(b"{") => {
            return Err(Diagnostic::new(Code::Syntax, format!("{name} is one JSON array"))
                .help("write it as JSON Lines: one object to a line"));
        }
        _ => open_delimited(&mut layout, &mut chunks, options.header_row, vocabulary)?,
    }
    Ok((layout, Chunks::Text(chunks)))
}

/// A byte-order mark goes before the user's word, since it cannot be mistaken.
fn coding(name: &str, start: &[u8], stated: Option<&str>) -> Result<Coding, Diagnostic> {
    let named = |label: &str| {
        let label = label.trim();
        let usual = label
            .to_lowercase()
            .replace("cp-", "cp")
            .replace("latin-", "latin")
            .replace("utf-8-sig", "utf-8");
        Encoding::for_label_no_replacement(usual.as_bytes()).ok_or_else(|| {
            Diagnostic::new(Code::Encoding, format!("{} is not the name of an encoding", quoted(label)))
                .help("use one such as utf-8, utf-16le, windows-1252, windows-1250 or shift_jis")
        })
    };
    let is_marked = Encoding::for_bom(start).is_some();
    Ok(match stated.map(named).transpose()? {
        Some(encoding) if !is_marked => Coding::new(encoding, true, false),
        _ => Coding::new(text::detect(name, start)?, false, is_marked),
    })
}

fn sample(chunks: &mut TextChunks<'_>, size: usize) -> Result<Chunk, Diagnostic> {
    let end = chunks.whole_rows(size)?;
    Ok(Chunk::Text { bytes: chunks.pending[..end].to_vec(), first_line: 1 })
}

fn open_json_lines(
    layout: &mut Layout,
    chunks: &mut TextChunks<'_>,
    options: &TableOptions,
) -> Result<(), Diagnostic> {
    if options.header_row.is_some() {
        return Err(Diagnostic::new(
            Code::Usage,
            format!("{} is JSON Lines, which has no header", layout.name),
        )
        .help("leave out `--header-row`"));
    }
    let end = chunks.whole_rows(SAMPLE_BYTES)?;
    let keys = json_lines::keys(&layout.decoded(&chunks.pending[..end], 1)?);
    if keys.is_empty() {
        return Err(Diagnostic::new(
            Code::Syntax,
            format!("no line of {} is a JSON object with keys", layout.name),
        )
        .help("write it as JSON Lines: one whole object to a line"));
    }
    layout.headings = keys.iter().map(|key| Heading::plain(key)).collect();
    layout.syntax = Syntax::JsonLines { keys };
    layout.sample = layout.kept_rows(&sample(chunks, SAMPLE_BYTES)?, SAMPLE_ROWS)?;
    Ok(())
}

fn open_delimited(
    layout: &mut Layout,
    chunks: &mut TextChunks<'_>,
    header_line: Option<usize>,
    vocabulary: Vocabulary<'_>,
) -> Result<(), Diagnostic> {
    let declared = take_declared_separator(&mut chunks.pending);
    // The sample reaches as far below a header that the user names as below one at the top.
    let mut size = SAMPLE_BYTES;
    while let Some(line) = header_line.filter(|line| *line > 1)
        && size < limits::DATA_FILE_BYTES
        && chunks.fill(size)?
        && delimited::count_lines(&chunks.pending[..size - SAMPLE_BYTES / 2]) < line
    {
        size += SAMPLE_BYTES;
    }
    let end = chunks.whole_rows(size)?;
    let start = &chunks.pending[..end];
    let mut dialect = match declared {
        Some(separator) => dialect_of(start, separator),
        None => best_dialect(layout, start, header_line, vocabulary),
    };
    let has_quotes = start.contains(&b'"');
    // Stray quotes are told by the width of a row, which is only known for sure once the header is.
    for is_last in [!has_quotes, true] {
        (layout.syntax, chunks.dialect) = (Syntax::Delimited(dialect), Some(dialect));
        let rows = layout.kept_rows(&sample(chunks, size)?, usize::MAX)?;
        layout.find_header(rows, 0, header_line, vocabulary)?;
        if is_last || dialect.width == layout.headings.len() {
            break;
        }
        dialect.width = layout.headings.len();
    }
    Ok(())
}

/// Removes a first line such as `sep=;`, but for its line end, and gives the separator that it declares.
fn take_declared_separator(text: &mut Vec<u8>) -> Option<u8> {
    let &[separator @ (b',' | b';' | b'|' | b'\t' | b':'), b'\r' | b'\n', ..] = text.strip_prefix(b"sep=")?
    else {
        return None;
    };
    text.drain(.."sep=;".len());
    Some(separator)
}

/// The most frequent of these numbers, and the greatest among equals; with how often it occurs.
pub fn most_frequent(numbers: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = HashMap::new();
    numbers.for_each(|number| *counts.entry(number).or_insert(0) += 1);
    counts.into_iter().max_by_key(|(number, count)| (*count, *number))
}

fn dialect_of(text: &[u8], separator: u8) -> Dialect {
    const LINES_SEEN: usize = 1000;
    let lines =
        text.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty()).take(LINES_SEEN);
    let single = Dialect { separator, width: 1 };
    Dialect {
        separator,
        width: most_frequent(lines.map(|line| single.count_cells(line))).map_or(1, |(width, _)| width),
    }
}

/// The separator under which a header names the most inputs, and then the most rows are as wide as it.
fn best_dialect(
    layout: &mut Layout,
    text: &[u8],
    header_line: Option<usize>,
    vocabulary: Vocabulary<'_>,
) -> Dialect {
    /// Enough for nearly any file. Only if no header is among them are all the rows looked at.
    const FIRST_ROWS: usize = 60;
    // The last among equals wins: decimal commas split rows evenly too. One separator that is not in
    // the text stands for a table of one column.
    let (present, absent): (Vec<u8>, Vec<u8>) =
        b",;|\t".iter().partition(|separator| text.contains(separator));
    let mut separators: Vec<u8> = absent.into_iter().take(1).collect();
    separators.extend(b",|;\t".iter().filter(|separator| present.contains(separator)));
    let chunk = Chunk::Text { bytes: text.to_vec(), first_line: 1 };
    let mut best = (dialect_of(text, b','), (0, 0));
    for depth in [FIRST_ROWS + header_line.unwrap_or(0).min(text.len()), usize::MAX] {
        for &separator in &separators {
            let dialect = dialect_of(text, separator);
            layout.syntax = Syntax::Delimited(dialect);
            // A separator under which a row is past the limits is the wrong one, or else they all are.
            let Ok(rows) = layout.kept_rows(&chunk, depth) else { continue };
            let score = score(&rows, header_line, vocabulary);
            if score >= best.1 && score > (0, 0) {
                best = (dialect, score);
            }
        }
        if best.1.0 > 1 {
            break;
        }
    }
    best.0
}

/// How many inputs the header names, and how many rows are split evenly.
fn score(rows: &[KeptRow], header_line: Option<usize>, vocabulary: Vocabulary<'_>) -> (usize, usize) {
    let rows = &rows[header_line.map_or(0, |line| rows.partition_point(|row| row.line < line))..];
    let (main, named) = match (header_line, rows.first()) {
        (_, None) => return (0, 0),
        (Some(_), Some(first)) => (0, header::inputs_named(first, vocabulary).len()),
        (None, _) => header::main_row(rows, vocabulary),
    };
    let widths = rows[main..].iter().map(|row| row.texts.len());
    let even = if named > 0 {
        widths.filter(|width| *width == rows[main].texts.len()).count()
    } else {
        most_frequent(widths.filter(|width| *width > 1)).map_or(0, |(_, count)| count)
    };
    (named, even)
}
