//! Units of measure. They are data, read from `units.yaml`, and convert only within one kind.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::dimension::Dimension;
use super::number::{Computed, Number};

/// The unit that a pure number declares.
pub const NONE: &str = "none";

#[derive(Clone, Debug)]
pub struct Unit {
    pub name: Arc<str>,
    pub kind: String,
    /// A value in this unit, times `factor`, plus `offset`, is the value in its kind's first unit.
    pub factor: Number,
    pub offset: Number,
    pub size: Size,
    /// The name and the other spellings, as `spelling` leaves them.
    pub spellings: Vec<String>,
}

/// How much a unit is, in terms that units of all kinds share.
#[derive(Clone, Debug)]
pub struct Size {
    pub dimension: Dimension,
    pub amount: Number,
    /// Whether it is made of units that the rules do not list, so that its dimension says too little.
    pub is_opaque: bool,
}

impl Size {
    /// That of a pure number.
    pub fn pure() -> Self {
        Self { dimension: Dimension::default(), amount: Number::from(1_i64), is_opaque: false }
    }

    /// This size times a power of another, unless that is past the limits of numbers.
    pub fn times(&self, other: &Self, power: i64) -> Option<Self> {
        let amount = match power {
            1 => self.amount.mul(&other.amount),
            -1 => self.amount.div(&other.amount),
            _ => other.amount.pow(&power.into()).and_then(|raised| self.amount.mul(&raised)),
        };
        Some(Self {
            dimension: self.dimension.times(&other.dimension, power),
            amount: amount.ok()?,
            is_opaque: self.is_opaque || other.is_opaque,
        })
    }
}

impl Unit {
    /// The name to print after a figure.
    pub fn label(&self) -> Option<&str> {
        (&*self.name != NONE).then_some(&self.name)
    }

    /// Its size in the first unit of its kind.
    pub fn definition(&self) -> String {
        if self.offset.is_zero() {
            self.factor.to_string()
        } else {
            format!("{}, plus {}", self.factor, self.offset)
        }
    }

    pub fn convert(&self, value: &Number, to: &Self) -> Computed {
        value.mul(&self.factor)?.add(&self.offset)?.sub(&to.offset)?.div(&to.factor)
    }
}

/// A unit's text with the differences removed that never change its meaning.
pub fn spelling(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'/') {
        return text.to_owned();
    }
    let plain = |c: char| match c {
        '³' => '3',
        '²' | '₂' => '2',
        'ₓ' => 'x',
        '∕' | '⁄' => '/',
        '¹' => '1',
        '⁻' | '−' | '–' | '‑' => '-',
        'º' | '˚' => '°',
        'µ' => 'μ',
        other => other,
    };
    // A header that is also a name in a program has `g_km` or `g_per_km`.
    let text = text
        .replace("_per_", "/")
        .replace(" per ", "/")
        .replace(" pro ", "/")
        .replace(" par ", "/")
        .replace('_', "/");
    text.nfc().filter(|c| !c.is_whitespace() && !matches!(c, '^' | '·' | '.')).map(plain).collect()
}

#[derive(Debug, Default)]
pub struct Units(pub Vec<Arc<Unit>>);

impl Units {
    pub fn named(&self, name: &str) -> Option<&Arc<Unit>> {
        self.0.iter().find(|unit| &*unit.name == name)
    }

    pub fn like<'a>(&'a self, wanted: &'a Unit) -> impl Iterator<Item = &'a Arc<Unit>> {
        self.0.iter().filter(|unit| unit.kind == wanted.kind)
    }

    /// The unit that someone means by this text, among those that convert to the wanted one.
    /// Letter case is ignored only when it leaves a single unit.
    pub fn typed(&self, text: &str, wanted: &Unit) -> Option<Arc<Unit>> {
        let text = spelling(text);
        let exact = self.like(wanted).find(|unit| unit.spellings.contains(&text));
        let mut loose = self
            .like(wanted)
            .filter(|unit| unit.spellings.iter().any(|known| known.eq_ignore_ascii_case(&text)));
        exact.or_else(|| loose.next().filter(|_| loose.next().is_none())).cloned()
    }

    /// Whether this text is a unit of any kind.
    pub fn knows(&self, text: &str) -> bool {
        let text = spelling(text);
        self.0.iter().any(|unit| unit.spellings.iter().any(|known| known.eq_ignore_ascii_case(&text)))
    }
}
