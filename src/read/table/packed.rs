//! The cells of one column, in little room: a plain number takes four bytes, and is read only once.

use std::borrow::Cow;

use super::cell::{Cell, CellKind};
use crate::base::number::Number;
use crate::read::numbers::{is_blank, trimmed};

/// The top bits of a word hold the places of a number, or else `OTHER`.
const SHIFT: u32 = 28;
const LOW: u32 = (1 << SHIFT) - 1;
/// The low bits then count into the other cells.
const OTHER: u32 = 15;
const BLANK: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Packed {
    words: Vec<u32>,
    others: Vec<(Box<str>, CellKind)>,
}

/// The word of digits with at most one mark, if they mean the same in any table. `1.234` does not.
#[inline(always)]
fn word_of(text: &[u8]) -> Option<u32> {
    const LONGEST: usize = 9;
    if text.len() > LONGEST || matches!(text, [] | [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    let (mut digits, mut mark) = (0, None);
    for (at, byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + u32::from(byte - b'0'),
            b'.' | b',' if mark.is_none() && at > 0 => mark = Some(at),
            _ => return None,
        }
    }
    let places = mark.map(|at| text.len() - at - 1);
    (digits <= LOW && !matches!(places, Some(0 | 3))).then(|| (places.unwrap_or(0) as u32) << SHIFT | digits)
}

impl Packed {
    #[inline(always)]
    pub fn push(&mut self, cell: Cell<'_>) {
        let word = word_of(cell.text.as_bytes()).unwrap_or_else(|| self.keep(cell));
        self.words.push(word);
    }

    fn keep(&mut self, cell: Cell<'_>) -> u32 {
        if is_blank(cell.text) {
            return BLANK;
        }
        self.others.push((trimmed(cell.text).into(), cell.kind));
        other(self.others.len() - 1)
    }

    pub fn append(&mut self, later: Self) {
        let before = self.others.len();
        let moved = |word: u32| {
            if word >> SHIFT == OTHER && word != BLANK { other((word & LOW) as usize + before) } else { word }
        };
        self.words.extend(later.words.into_iter().map(moved));
        self.others.extend(later.others);
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.words[row] == BLANK
    }

    /// A cell's text and kind. A plain number has a point, whatever mark it had.
    pub fn get(&self, row: usize) -> (Cow<'_, str>, CellKind) {
        let word = self.words[row];
        match (word >> SHIFT, word & LOW) {
            _ if word == BLANK => (Cow::Borrowed(""), CellKind::Text),
            (OTHER, index) => {
                let (text, kind) = &self.others[index as usize];
                (Cow::Borrowed(text), *kind)
            }
            (places, digits) => {
                (Number::decimal(digits.into(), places as u8).fixed(places).into(), CellKind::Text)
            }
        }
    }
}

fn other(index: usize) -> u32 {
    let index = u32::try_from(index).ok().filter(|index| *index < LOW);
    OTHER << SHIFT | index.expect("memory runs out before a column has so many texts")
}
