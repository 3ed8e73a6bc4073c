//! What a unit measures, as powers of the kinds that are made of no others.

use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dimension(BTreeMap<String, i64>);

impl Dimension {
    pub fn of_kind(kind: &str) -> Self {
        Self([(kind.to_owned(), 1)].into())
    }

    /// Whether it is that of a pure number.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// This one times a power of another.
    pub fn times(&self, other: &Self, power: i64) -> Self {
        let mut product = self.clone();
        for (kind, own) in &other.0 {
            let sum = product.0.entry(kind.clone()).or_insert(0);
            *sum = sum.saturating_add(own.saturating_mul(power));
        }
        product.0.retain(|_, power| *power != 0);
        product
    }

    /// Its square root, if its powers are all even.
    pub fn root(&self) -> Option<Self> {
        let halves = self.0.iter().map(|(kind, power)| (power % 2 == 0).then(|| (kind.clone(), power / 2)));
        halves.collect::<Option<_>>().map(Self)
    }
}
