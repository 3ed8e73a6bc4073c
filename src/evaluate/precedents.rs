//! Remembers where the cases of a batch stood, so that the next with the same date and fuel goes straight to its figures.

use foldhash::HashMap;

use crate::base::date::Date;

/// All but the figures of an answer that the short cut gave.
#[derive(PartialEq)]
pub struct Precedent<'p> {
    pub version: usize,
    /// The number of its route.
    pub route: usize,
    /// The offers that it did not give, and that could have changed its version or its notices.
    pub unused: Vec<usize>,
    pub codes: Vec<&'p str>,
}

#[derive(Default)]
pub struct Precedents<'p> {
    /// Few, since many days are alike.
    distinct: Vec<Precedent<'p>>,
    positions: HashMap<u64, usize>,
}

#[inline(always)]
fn key(date: Option<Date>, fuel: usize) -> u64 {
    let [year, month, day] =
        date.map_or([0; 3], |date| [date.year(), date.month().into(), date.day().into()]);
    (fuel as u64) << 32 | u64::from(year.cast_unsigned()) << 16 | (month as u64) << 8 | day as u64
}

impl<'p> Precedents<'p> {
    /// The precedent, and its number.
    #[inline(always)]
    pub fn get(&self, date: Option<Date>, fuel: usize) -> Option<(usize, &Precedent<'p>)> {
        self.positions.get(&key(date, fuel)).map(|at| (*at, &self.distinct[*at]))
    }

    pub fn has_room(&self) -> bool {
        /// This bounds the memory.
        const MOST: usize = 100_000;
        self.positions.len() < MOST
    }

    pub fn add(&mut self, date: Option<Date>, fuel: usize, precedent: Precedent<'p>) {
        let known = self.distinct.iter().position(|known| *known == precedent);
        self.positions.insert(key(date, fuel), known.unwrap_or(self.distinct.len()));
        self.distinct.extend(known.is_none().then_some(precedent));
    }
}
