//! Tells whether the cells of a line of CSV may have shifted, from how many it has.
//!
//! A line with a cell too many or too few is damaged. But some programs drop the empty cells at
//! the end of a line, and some end each line in a separator. The sample shows which this file does.

use std::sync::OnceLock;

use super::cell::{KeptRow, Row};
use super::content::{Content, size_of};
use super::layout::Layout;
use super::text::most_frequent;
use super::wanted::Role;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{counted, quoted};
use crate::read::numbers::{is_blank, trimmed};

pub struct Widths {
    header: usize,
    /// The header's cells up to the last that has a name.
    named: usize,
    /// The number of cells that most rows have.
    usual: usize,
    has_commas: bool,
    drops_empty_cells: bool,
    /// Whether the rows could each hide a decimal comma in a separator at their end.
    has_room_at_end: bool,
    /// Whether some rows end in that separator and others do not.
    is_uneven: bool,
    /// Whether the last column is one for remarks, in which a bare number is out of place.
    ends_in_remarks: bool,
    /// The columns that feed inputs, and those of them that feed numbers.
    used: Vec<(usize, Role)>,
    numeric: Vec<usize>,
    /// By column: what the sample has there. It is only worked out if some row is short or wide.
    contents: OnceLock<Vec<Content>>,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Widths {
    /// `cases` are the sample's rows that are no notes. `required` are the columns that no row can leave empty.
    pub fn new(
        layout: &Layout,
        separator: u8,
        cases: &[&KeptRow],
        used: &[(usize, Role)],
        required: &[usize],
    ) -> Self {
        /// One short row in so many is damage, and no habit of the program that wrote them.
        const RARE: usize = 50;
        let header = layout.headings.len();
        let named = layout
            .headings
            .iter()
            .rposition(|heading| !trimmed(&heading.title).is_empty())
            .map_or(header, |last| last + 1);
        let ends_empty = |row: &KeptRow| row.texts.last().is_some_and(|text| trimmed(text).is_empty());
        let usual = match most_frequent(cases.iter().map(|row| row.texts.len())) {
            Some((width, count)) if width <= header || 2 * count > cases.len() => width,
            _ => header,
        };
        let short = cases.iter().filter(|row| row.texts.len() < named).count();
        let last_words =
            layout.headings.get(named.wrapping_sub(1)).map(|heading| heading.words()).unwrap_or_default();
        let remarks = ["comment", "note", "remark", "bemerkung", "kommentar", "observ", "remarque"];
        Self {
            header,
            named,
            usual,
            has_commas: separator == b',',
            drops_empty_cells: short >= 2
                && short * RARE >= cases.len()
                && !cases.iter().any(|row| row.texts.len() >= named && ends_empty(row)),
            has_room_at_end: usual > header && !required.contains(&(named - 1)),
            is_uneven: cases.iter().any(|row| row.texts.len() == header),
            ends_in_remarks: last_words.iter().any(|word| remarks.iter().any(|stem| word.starts_with(stem))),
            used: used.to_vec(),
            numeric: used
                .iter()
                .filter(|(_, role)| *role == Role::Number)
                .map(|(column, _)| *column)
                .collect(),
            contents: OnceLock::new(),
        }
    }

    /// The number of cells with which a row needs no further look, if there is one.
    #[inline]
    pub fn sound(&self) -> Option<usize> {
        (self.usual == self.named && !self.ends_in_remarks).then_some(self.usual)
    }

    #[inline]
    pub fn check(&self, row: &Row<'_>, layout: &Layout) -> Result<(), Diagnostic> {
        if Some(row.texts.len()) == self.sound() {
            return Ok(());
        }
        self.check_other(row, layout)
    }

    fn check_other(&self, row: &Row<'_>, layout: &Layout) -> Result<(), Diagnostic> {
        let width = row.texts.len();
        let surplus = row.texts.get(self.header..).unwrap_or_default();
        if surplus.iter().any(|text| !trimmed(text).is_empty()) {
            return Err(too_wide(format!(
                "this row has more cells than the header; those left over are: {}",
                surplus.join(" | ")
            )));
        }
        if width > self.header.max(self.usual) && !self.only_has_spare_separators(row, layout) {
            let usual = self.header.max(self.usual);
            return Err(too_wide(format!(
                "this row has {width} cells where the others have {usual}, so some may have shifted"
            )));
        }
        if let Some(number) = self.split_number(row, layout) {
            return Err(too_wide(format!(
                "{} is read as two cells, but may be one number that has shifted the rest",
                quoted(number)
            )));
        }
        let full = if self.usual > self.header { self.usual } else { self.named };
        if width == self.usual || width >= full || self.only_lacks_empty_cells(row, layout) {
            return Ok(());
        }
        let message = format!(
            "this row has {} where others have {full}, so some may have shifted",
            counted(width, "cell")
        );
        Err(Diagnostic::new(Code::BadInput, message).help("give it every cell, the empty ones too"))
    }

    /// Two cells that look like the halves of one number, in a row that has room for such a shift.
    fn split_number(&self, row: &Row<'_>, layout: &Layout) -> Option<String> {
        let last = row.texts.iter().rposition(|text| !trimmed(text).is_empty())?;
        let is_beyond_names = last >= self.named && is_stray(layout, last);
        let is_wider = row.texts.len() > self.usual;
        let is_in_remarks = self.ends_in_remarks && last + 1 == self.named;
        let has_room = is_wider
            || self.has_room_at_end
            || (is_in_remarks && self.belongs_further_left(row, last, layout));
        if !(is_beyond_names || (self.has_commas && has_room)) {
            return None;
        }
        let ends_in_number = size_of(row.texts[last]).is_some();
        let is_out_of_place = is_beyond_names || is_in_remarks || (self.has_room_at_end && self.is_uneven);
        let is_split = |column: &&usize| {
            let (whole, fraction) = (row.cell(**column).text, row.cell(**column + 1).text);
            // Few tables have `0,42` or `12,05` as two cells, but many have `150,90`.
            let is_striking =
                (whole == "0" && fraction != "0") || (fraction.len() > 1 && fraction.starts_with('0'));
            is_digits(whole.strip_prefix('-').unwrap_or(whole))
                && is_digits(fraction)
                && ends_in_number
                && (is_striking || is_out_of_place)
        };
        self.numeric.iter().find(is_split).map(|column| row.texts[*column..=*column + 1].join(","))
    }

    /// Whether a cell is a number like those of the column before it, where few rows have one.
    fn belongs_further_left(&self, row: &Row<'_>, column: usize, layout: &Layout) -> bool {
        let text = row.texts[column];
        if column == 0 || !text.starts_with(|c: char| c.is_ascii_digit()) || size_of(text).is_none() {
            return false;
        }
        let contents = self.contents.get_or_init(|| self.contents(layout));
        contents[column - 1].fits(text) && 2 * contents[column].numbers <= contents[column - 1].numbers
    }

    /// Whether a wide row, whose cells past the header are empty, cannot have shifted: it ends as the
    /// others do, in a column of words that is never empty, and after a column with none.
    fn only_has_spare_separators(&self, row: &Row<'_>, layout: &Layout) -> bool {
        let contents = self.contents.get_or_init(|| self.contents(layout));
        let [.., before, last] = &contents[..self.named] else { return false };
        let text = row.cell(self.named - 1).text;
        !last.has_empty_cells
            && before.words.is_empty()
            && !last.words.is_empty()
            && !is_blank(text)
            && size_of(text).is_none()
    }

    /// Whether a short row is better explained by empty cells left off its end than by one that is lost.
    fn only_lacks_empty_cells(&self, row: &Row<'_>, layout: &Layout) -> bool {
        if row.texts.last().is_none_or(|text| trimmed(text).is_empty()) {
            return false;
        }
        let contents = self.contents.get_or_init(|| self.contents(layout));
        // Whatever shifts a number shifts the last one too.
        let is_in_place =
            self.numeric.iter().max().is_none_or(|last| {
                contents[*last].sizes.is_none() || contents[*last].fits(row.cell(*last).text)
            });
        if self.drops_empty_cells {
            return is_in_place || !self.could_be_shifted(row, contents);
        }
        // A short last line with no line end is where a file was cut off.
        let lacks_input = self.used.iter().any(|(column, _)| *column >= row.texts.len());
        is_in_place
            && !lacks_input
            && !row.is_unended
            && self.usual <= self.header
            && !self.could_be_shifted(row, contents)
    }

    /// Whether a short row's cells would fit further right, from the last input on that a shift could
    /// change unseen. A word in the wrong column is seen, unless both columns have the same words.
    fn could_be_shifted(&self, row: &Row<'_>, contents: &[Content]) -> bool {
        let width = row.texts.len();
        (1..=self.header.saturating_sub(width)).any(|shift| {
            let is_at_risk = |(column, role): &&(usize, Role)| {
                *role != Role::Word
                    || contents
                        .get(column + shift)
                        .is_some_and(|later| !later.words.is_disjoint(&contents[*column].words))
            };
            let Some(last) = self.used.iter().filter(is_at_risk).map(|(column, _)| *column).max() else {
                return false;
            };
            (last.min(width - 1)..width).all(|column| contents[column + shift].fits(row.texts[column]))
        })
    }

    /// What each column holds, in the rows of the usual width; beyond that width, in the wider ones.
    fn contents(&self, layout: &Layout) -> Vec<Content> {
        let mut contents = vec![Content::default(); self.header];
        for row in layout.sample.iter().filter(|row| row.texts.len() >= self.usual) {
            let first = if row.texts.len() == self.usual { 0 } else { self.usual };
            for (content, text) in contents.iter_mut().zip(&row.texts).skip(first) {
                content.add(text);
            }
        }
        contents
    }
}

/// Whether most rows leave a column empty.
fn is_stray(layout: &Layout, column: usize) -> bool {
    const ROWS_SEEN: usize = 50;
    let rows = &layout.sample[..layout.sample.len().min(ROWS_SEEN)];
    2 * rows.iter().filter(|row| !row.cell(column).is_empty()).count() <= rows.len().max(2)
}

fn too_wide(message: String) -> Diagnostic {
    Diagnostic::new(Code::BadInput, message)
        .help("a cell that holds the separator, as a decimal comma may, needs quotes around it")
}
