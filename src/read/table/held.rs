//! Reads a table that a program holds. Its headers are given, and its cells have types.

use std::ops::Range;
use std::sync::Arc;

use super::TableOptions;
use super::cell::Row;
use super::chunks::{Chunk, Chunks};
use super::heading::Heading;
use super::layout::{Layout, SAMPLE_ROWS, Syntax};
use super::matching::Matching;
use super::wanted::{Vocabulary, Wanted};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::units::{Unit, Units};
use crate::read::datum::Rows;

/// If each row is a case, one with no content is one too, so that the results keep in step with the rows.
pub fn open<'r>(
    name: &str,
    rows: Arc<dyn Rows>,
    options: &TableOptions,
    keeps_empty_rows: bool,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    if options.sheet.is_some() || options.header_row.is_some() || options.encoding.is_some() {
        let message = format!("{name} is no file, and has no sheet, row of headers or encoding to choose");
        return Err(Diagnostic::new(Code::Usage, message).help("leave that out"));
    }
    let mut layout = Layout::new(name, Syntax::Held { keeps_empty_rows }, None);
    layout.headings = rows.headers().iter().map(|header| Heading::plain(header)).collect();
    if layout.headings.is_empty() {
        return Err(Diagnostic::new(Code::BadInput, format!("{name} has no columns"))
            .help("give it a column for each input"));
    }
    layout.sample = layout.kept_rows(&Chunk::Held(Arc::clone(&rows), 0..rows.count()), SAMPLE_ROWS)?;
    Ok((layout, Chunks::Held { rows, next: 0 }))
}

/// The unit that a header gives the values of one input, if it gives one.
pub fn unit_in_header(header: &str, wanted: Wanted, units: &Units) -> Result<Option<Arc<Unit>>, Diagnostic> {
    let mut layout = Layout::new("the column", Syntax::Held { keeps_empty_rows: true }, None);
    layout.headings = vec![Heading::plain(header)];
    let wanted = &[Wanted { mapped: Some("#1".to_owned()), ..wanted }];
    match Matching::new(&layout, &TableOptions::default(), Vocabulary { wanted, units }) {
        Ok(mut matching) => Ok(matching.columns.remove(0).and_then(|column| column.named_unit)),
        Err(mut puzzles) => Err(puzzles.remove(0).fault),
    }
}

/// Visits each of these rows, until `visit` gives false.
pub fn each_row(
    rows: &dyn Rows,
    range: Range<usize>,
    width: usize,
    mut visit: impl FnMut(&Row<'_>) -> Result<bool, Diagnostic>,
) -> Result<(), Diagnostic> {
    let (mut text, mut spans, mut kinds) = (String::new(), Vec::new(), Vec::new());
    for index in range {
        text.clear();
        spans.clear();
        kinds.clear();
        for column in 0..width {
            let start = text.len();
            kinds.push(rows.cell(index, column).write_cell(&mut text));
            spans.push(start..text.len());
        }
        let texts: Vec<&str> = spans.iter().map(|span| &text[span.clone()]).collect();
        if !visit(&Row { line: index + 1, texts: &texts, kinds: &kinds, ..Row::default() })? {
            break;
        }
    }
    Ok(())
}
