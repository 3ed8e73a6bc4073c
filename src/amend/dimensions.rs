//! Works out what each kind of unit measures from the names of its units: `g/km` is a mass by a length.

use indexmap::IndexMap;

use crate::base::dimension::Dimension;
use crate::base::number::Number;
use crate::base::units::Size;

/// Each kind's units, with their sizes in the first of them.
pub type Kinds<'k> = IndexMap<&'k str, Vec<(&'k str, Number)>>;

/// The size of a kind's first unit.
pub fn size_of_kind(kind: &str, kinds: &Kinds<'_>) -> Size {
    Search { kinds, trail: Vec::new(), tries: 0 }.kind(kind)
}

struct Search<'s> {
    kinds: &'s Kinds<'s>,
    /// The kinds that are being worked out, and so cannot be parts.
    trail: Vec<&'s str>,
    tries: usize,
}

impl<'s> Search<'s> {
    fn kind(&mut self, kind: &str) -> Size {
        /// Kinds that are named after each other in circles are given up.
        const MOST_TRIES: usize = 200;
        let (kind, members) = self.kinds.get_key_value(kind).expect("a unit's kind is among the kinds");
        self.trail.push(kind);
        self.tries += 1;
        let mut derived = members.iter().take(MOST_TRIES.saturating_sub(self.tries));
        let found = derived.find_map(|(name, factor)| scaled(self.compound(name)?, factor, -1));
        self.trail.pop();
        found.unwrap_or_else(|| Size {
            dimension: Dimension::of_kind(kind),
            amount: Number::from(1_i64),
            is_opaque: members.iter().any(|(name, _)| name.contains('/')),
        })
    }

    /// A name such as `%`, `m3`, `l/100km` or `(g/km)^2`.
    fn compound(&mut self, name: &str) -> Option<Size> {
        let share = |parts: i64| scaled(Size::pure(), &Number::from(parts), -1);
        if name.starts_with('%') {
            return share(100);
        }
        if name == "ppm" {
            return share(1_000_000);
        }
        if let Some((inner, power)) = name.strip_prefix('(').and_then(|rest| rest.split_once(")^")) {
            let inner = self.unit(inner).or_else(|| self.compound(inner))?;
            return Size::pure().times(&inner, power.parse::<i8>().ok()?.into());
        }
        let mut size = Size::pure();
        for (index, part) in name.split('/').enumerate() {
            for term in part.trim_matches(['(', ')']).split(['*', '·']) {
                size = size
                    .times(&self.term(term.trim(), name.contains('/'))?, if index == 0 { 1 } else { -1 })?;
            }
        }
        Some(size)
    }

    /// A term such as `1`, `100km`, `m3` or `kWh`. In a quotient it may have a prefix that no unit is listed with.
    fn term(&mut self, term: &str, is_in_quotient: bool) -> Option<Size> {
        const PREFIXES: [(char, &str); 5] =
            [('M', "1e6"), ('k', "1e3"), ('c', "1e-2"), ('m', "1e-3"), ('μ', "1e-6")];
        let (count, term) = term.split_at(term.bytes().take_while(u8::is_ascii_digit).count());
        let count = if count.is_empty() { Number::from(1_i64) } else { count.parse().ok()? };
        if term.is_empty() {
            return scaled(Size::pure(), &count, 1);
        }
        let mut size = self.unit(term.trim());
        for (ending, power) in [("2", 2), ("²", 2), ("3", 3), ("³", 3)] {
            size = size.or_else(|| {
                Size::pure().times(&self.unit(term.strip_suffix(ending)?.trim_end_matches('^'))?, power)
            });
        }
        size = size.or_else(|| self.unit(term.strip_suffix('h')?)?.times(&self.unit("h")?, 1));
        if is_in_quotient {
            for (prefix, factor) in PREFIXES {
                size =
                    size.or_else(|| scaled(self.unit(term.strip_prefix(prefix)?)?, &factor.parse().ok()?, 1));
            }
        }
        scaled(size?, &count, 1)
    }

    fn unit(&mut self, name: &str) -> Option<Size> {
        let mut others = self.kinds.iter().filter(|(kind, _)| !self.trail.contains(kind));
        let (kind, factor) = others
            .find_map(|(kind, members)| Some((*kind, &members.iter().find(|(own, _)| *own == name)?.1)))?;
        scaled(self.kind(kind), factor, 1)
    }
}

/// A size times a power of a number.
pub fn scaled(size: Size, number: &Number, power: i64) -> Option<Size> {
    size.times(&Size { amount: number.clone(), ..Size::pure() }, power).filter(|size| !size.amount.is_zero())
}
