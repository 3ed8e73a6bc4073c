//! An interval as an act prints it, with each bound's inclusiveness: `480 < RW <= 540`.

use std::fmt;

use super::number::{Number, RoundingMode};

#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Number,
    pub inclusive: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Band {
    pub low: Option<Bound>,
    pub high: Option<Bound>,
}

impl Band {
    /// Reads `x > 0`, `0 < x`, `x <= 5` or `0 <= x < 5`. Any word may stand for the value.
    pub fn parse(text: &str) -> Option<Self> {
        let spaced = text.replace('≤', "<=").replace('≥', ">=").replace('<', " <").replace('>', " >");
        let spaced = spaced.replace('<', "< ").replace('>', "> ").replace(" =", "= ");
        let words: Vec<&str> = spaced.split_whitespace().collect();
        let is_word = |word: &str| word.starts_with(char::is_alphabetic);
        let bound = |number: &str, sign: &str| {
            Some(Bound { value: number.parse().ok()?, inclusive: sign.ends_with('=') })
        };
        let (low, high) = match words[..] {
            [word, sign @ ("<" | "<="), high] if is_word(word) => (None, Some(bound(high, sign)?)),
            [word, sign @ (">" | ">="), low] | [low, sign @ ("<" | "<="), word] if is_word(word) => {
                (Some(bound(low, sign)?), None)
            }
            [low, first @ ("<" | "<="), word, second @ ("<" | "<="), high] if is_word(word) => {
                (Some(bound(low, first)?), Some(bound(high, second)?))
            }
            _ => return None,
        };
        Some(Self { low, high })
    }

    #[inline]
    pub fn contains(&self, value: &Number) -> bool {
        let within =
            |order: std::cmp::Ordering, bound: &Bound| order.is_gt() || (bound.inclusive && order.is_eq());
        self.low.as_ref().is_none_or(|low| within(value.cmp(&low.value), low))
            && self.high.as_ref().is_none_or(|high| within(high.value.cmp(value), high))
    }

    /// Whether all of it lies below a value.
    pub fn ends_below(&self, value: &Number) -> bool {
        self.high
            .as_ref()
            .is_some_and(|high| high.value < *value || (high.value == *value && !high.inclusive))
    }

    pub fn has_whole_number(&self) -> bool {
        let Some(low) = &self.low else { return true };
        let near = low.value.round(0, RoundingMode::Down);
        self.contains(&near) || near.add(&Number::from(1_i64)).is_ok_and(|next| self.contains(&next))
    }

    pub fn is_empty(&self) -> bool {
        let (Some(low), Some(high)) = (&self.low, &self.high) else { return false };
        low.value > high.value || (low.value == high.value && !(low.inclusive && high.inclusive))
    }

    /// What lies above this band and below the next, if anything.
    pub fn gap_to(&self, next: &Self) -> Option<Self> {
        let outside = |bound: &Bound| Some(Bound { value: bound.value.clone(), inclusive: !bound.inclusive });
        let gap = Self { low: outside(self.high.as_ref()?), high: outside(next.low.as_ref()?) };
        (!gap.is_empty()).then_some(gap)
    }

    /// What lies in both bands, if anything.
    pub fn overlap(&self, other: &Self) -> Option<Self> {
        let low = self.low.iter().chain(&other.low).max_by_key(|bound| (&bound.value, !bound.inclusive));
        let high = self.high.iter().chain(&other.high).min_by_key(|bound| (&bound.value, bound.inclusive));
        let both = Self { low: low.cloned(), high: high.cloned() };
        (!both.is_empty()).then_some(both)
    }
}

impl fmt::Display for Band {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let low = |b: &Bound| format!("{} {}", if b.inclusive { "at least" } else { "above" }, b.value);
        let high = |b: &Bound| format!("{} {}", if b.inclusive { "at most" } else { "below" }, b.value);
        formatter.write_str(&match (&self.low, &self.high) {
            (Some(a), Some(b)) if a.value == b.value => format!("exactly {}", a.value),
            (Some(a), Some(b)) if a.inclusive && b.inclusive => format!("{} to {}", a.value, b.value),
            (Some(a), Some(b)) => format!("{} and {}", low(a), high(b)),
            (Some(a), None) => low(a),
            (None, Some(b)) => high(b),
            (None, None) => "any value".to_owned(),
        })
    }
}
