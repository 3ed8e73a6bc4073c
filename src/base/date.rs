//! Calendar days.

pub use jiff::civil::Date;

/// Reads `2000-06-01` and nothing else: the form of dates in rule files.
#[inline(always)]
pub fn iso(text: &str) -> Option<Date> {
    let &[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1] = text.as_bytes() else { return None };
    // All eight digits are read at once, as the bytes of one word.
    let digits = u64::from_le_bytes([y0, y1, y2, y3, m0, m1, d0, d1]) ^ u64::from_ne_bytes([b'0'; 8]);
    let above_nine =
        (digits | digits.wrapping_add(u64::from_ne_bytes([6; 8]))) & u64::from_ne_bytes([0xf0; 8]);
    if above_nine != 0 {
        return None;
    }
    let [century, _, year, _, month, _, day, _] = (digits * 10 + (digits >> 8)).to_le_bytes();
    Date::new(i16::from(century) * 100 + i16::from(year), month.cast_signed(), day.cast_signed()).ok()
}

/// A stretch of days, with both of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Days {
    /// `Date::MIN` if it has no first day.
    pub from: Date,
    /// `Date::MAX` if it has no last day.
    pub until: Date,
}

impl Days {
    pub const ALL: Self = Self { from: Date::MIN, until: Date::MAX };

    pub fn since(from: Date) -> Self {
        Self { from, ..Self::ALL }
    }

    /// From one day, up to but without another.
    pub fn before(from: Date, next: Option<Date>) -> Self {
        Self { from, until: next.and_then(|next| next.yesterday().ok()).unwrap_or(Date::MAX) }
    }

    pub fn first(self) -> Option<Date> {
        (self.from > Date::MIN).then_some(self.from)
    }

    pub fn last(self) -> Option<Date> {
        (self.until < Date::MAX).then_some(self.until)
    }

    /// The first day after it.
    pub fn end(self) -> Option<Date> {
        self.until.tomorrow().ok()
    }

    pub fn contains(self, day: Date) -> bool {
        (self.from..=self.until).contains(&day)
    }

    pub fn shared_with(self, other: Self) -> Option<Self> {
        let shared = Self { from: self.from.max(other.from), until: self.until.min(other.until) };
        (shared.from <= shared.until).then_some(shared)
    }
}

impl std::fmt::Display for Days {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.first(), self.last()) {
            (Some(from), Some(until)) => write!(formatter, "from {from} until {until}"),
            (Some(from), None) => write!(formatter, "from {from}"),
            (None, Some(until)) => write!(formatter, "until {until}"),
            (None, None) => formatter.write_str("at all times"),
        }
    }
}

/// As the keys `from` and `until`, each only if there is such a day.
impl serde::Serialize for Days {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ends = [("from", self.first()), ("until", self.last())];
        serializer.collect_map(ends.into_iter().filter_map(|(key, day)| Some((key, day?.to_string()))))
    }
}
