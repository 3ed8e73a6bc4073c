//! The rows of a long table, sorted into classes of rows that are alike in some respect.
//!
//! Ten million cars have a few thousand masses among them. So whatever follows from a row's
//! values is worked out once for each class, and the rows themselves are only counted.

use std::collections::HashMap;
use std::sync::Arc;

/// Classes are numbered in the order of their first rows, and none is empty.
#[derive(Debug)]
pub struct Classes {
    rows: usize,
    /// The class of each row. It is empty if there are fewer than two classes.
    of_row: Vec<u32>,
    firsts: Vec<u32>,
    sizes: Vec<u32>,
}

/// Keys below this are looked up in an array, which then fits the processor's cache.
const DENSE: u64 = 1 << 20;
const UNSEEN: u32 = u32::MAX;

impl Classes {
    /// All rows are alike.
    pub fn one(rows: usize) -> Arc<Self> {
        let only = |value: usize| Vec::from_iter((rows > 0).then_some(value as u32));
        Arc::new(Self { rows, of_row: Vec::new(), firsts: only(0), sizes: only(rows) })
    }

    /// No two rows are.
    pub fn each(rows: usize) -> Arc<Self> {
        Self::by(0..rows as u64, rows, rows as u64)
    }

    /// Rows with equal keys are alike. There are about so many `rows`, and most keys lie below `bound`.
    pub fn by(keys: impl Iterator<Item = u64>, rows: usize, bound: u64) -> Arc<Self> {
        let mut dense = vec![UNSEEN; bound.min(DENSE).min(16 * rows as u64) as usize];
        let mut sparse: HashMap<u64, u32, foldhash::fast::RandomState> = HashMap::default();
        let (mut of_row, mut firsts, mut sizes) = (Vec::with_capacity(rows), Vec::new(), Vec::<u32>::new());
        of_row.extend(keys.enumerate().map(|(row, key)| {
            let class = match usize::try_from(key).ok().and_then(|key| dense.get_mut(key)) {
                Some(class) => class,
                None => sparse.entry(key).or_insert(UNSEEN),
            };
            if *class == UNSEEN {
                *class = firsts.len() as u32;
                firsts.push(row as u32);
                sizes.push(0);
            }
            sizes[*class as usize] += 1;
            *class
        }));
        if firsts.len() < 2 {
            return Self::one(of_row.len());
        }
        Arc::new(Self { rows: of_row.len(), of_row, firsts, sizes })
    }

    /// Rows are alike if they are so in both. The two have the same number of rows.
    pub fn crossed(self: &Arc<Self>, other: &Arc<Self>) -> Arc<Self> {
        if Arc::ptr_eq(self, other) || other.count() < 2 || self.count() == self.rows {
            return Arc::clone(self);
        }
        if self.count() < 2 || other.count() == other.rows {
            return Arc::clone(other);
        }
        let width = other.count() as u64;
        let pairs = self.of_row.iter().zip(&other.of_row);
        Self::by(
            pairs.map(|(one, other)| u64::from(*one) * width + u64::from(*other)),
            self.rows,
            self.count() as u64 * width,
        )
    }

    /// Joins the classes that have the same label. There is one for each class, and none is greater than their number.
    pub fn joined(&self, labels: &[u32]) -> Arc<Self> {
        if labels.iter().all(|label| *label == labels[0]) {
            return Self::one(self.rows);
        }
        Self::by(
            self.of_row.iter().map(|class| labels[*class as usize].into()),
            self.rows,
            labels.len() as u64 + 1,
        )
    }

    /// The rows of the classes that are kept. Those stay in their order.
    pub fn keeping(self: &Arc<Self>, is_kept: &[bool]) -> Arc<Self> {
        if is_kept.iter().all(|is_kept| *is_kept) {
            return Arc::clone(self);
        }
        let kept = self.of_row.iter().filter(|class| is_kept[**class as usize]);
        Self::by(kept.map(|class| u64::from(*class)), self.rows, self.count() as u64)
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    #[inline]
    pub fn of(&self, row: usize) -> usize {
        self.of_row.get(row).map_or(0, |class| *class as usize)
    }

    /// The first row of each class.
    pub fn firsts(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.firsts.iter().map(|row| *row as usize)
    }

    pub fn size(&self, class: usize) -> usize {
        self.sizes[class] as usize
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * (self.of_row.len() + 2 * self.count())
    }
}
