//! The cells of one column, in little room: each takes four bytes, or none while all are the same.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::{Equivalent, IndexSet};

use super::cell::{Cell, CellKind};
use crate::base::classes::Classes;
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
    count: usize,
    /// The word of the first cell.
    first: u32,
    /// That of each. It is empty while all have the first one's.
    words: Vec<u32>,
    /// The cells that are no plain numbers, each once.
    others: IndexSet<(Box<str>, CellKind), foldhash::fast::RandomState>,
}

/// One of those, as it is looked for.
#[derive(Hash)]
struct Sought<'t>(&'t str, CellKind);

impl Equivalent<(Box<str>, CellKind)> for Sought<'_> {
    fn equivalent(&self, (text, kind): &(Box<str>, CellKind)) -> bool {
        (self.0, self.1) == (&**text, *kind)
    }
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
        let word = match word_of(cell.text.as_bytes()) {
            Some(word) => word,
            None if cell.text.is_empty() => BLANK,
            None => self.keep(cell),
        };
        if self.words.is_empty() {
            self.push_alike(word, 1);
        } else {
            self.words.push(word);
            self.count += 1;
        }
    }

    #[inline]
    fn push_alike(&mut self, word: u32, count: usize) {
        if self.count == 0 {
            self.first = word;
        } else if word != self.first || !self.words.is_empty() {
            self.words.resize(self.count, self.first);
            self.words.resize(self.count + count, word);
        }
        self.count += count;
    }

    fn keep(&mut self, cell: Cell<'_>) -> u32 {
        let text = trimmed(cell.text);
        match self.others.get_index_of(&Sought(text, cell.kind)) {
            Some(index) => other(index),
            None if is_blank(text) => BLANK,
            None => other(self.others.insert_full((text.into(), cell.kind)).0),
        }
    }

    pub fn append(&mut self, later: Self) {
        let places: Vec<u32> =
            later.others.into_iter().map(|cell| other(self.others.insert_full(cell).0)).collect();
        let moved = |word: u32| {
            if word >> SHIFT == OTHER && word != BLANK { places[(word & LOW) as usize] } else { word }
        };
        if later.words.is_empty() {
            if later.count > 0 {
                self.push_alike(moved(later.first), later.count);
            }
            return;
        }
        self.words.resize(self.count, self.first);
        self.words.extend(later.words.into_iter().map(moved));
        self.count += later.count;
    }

    fn word(&self, row: usize) -> u32 {
        self.words.get(row).copied().unwrap_or(self.first)
    }

    pub fn is_blank(&self, row: usize) -> bool {
        self.word(row) == BLANK
    }

    /// These of its rows.
    pub fn only(&self, rows: &[usize]) -> Self {
        let mut part = Self { others: self.others.clone(), ..Self::default() };
        rows.iter().for_each(|row| part.push_alike(self.word(*row), 1));
        part
    }

    /// The rows that have the same cell, and what `read` makes of each such cell, given its first row.
    pub fn distinct<T, E>(
        &self,
        mut read: impl FnMut(Cell<'_>, usize) -> Result<T, E>,
    ) -> Result<(Arc<Classes>, Vec<T>), E> {
        /// Most cells are whole numbers below this. A blank one is put before them.
        const COMMON: u64 = 1 << 16;
        let classes = if self.words.is_empty() {
            Classes::one(self.count)
        } else {
            Classes::by(self.words.iter().map(|word| word.wrapping_add(1).into()), self.count, COMMON)
        };
        let cell = |row: usize| {
            let (text, kind) = self.get(row);
            read(Cell { text: &text, kind }, row)
        };
        let cells = classes.firsts().map(cell).collect::<Result<_, _>>()?;
        Ok((classes, cells))
    }

    /// A cell's text and kind. A plain number has a point, whatever mark it had.
    pub fn get(&self, row: usize) -> (Cow<'_, str>, CellKind) {
        let word = self.word(row);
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
