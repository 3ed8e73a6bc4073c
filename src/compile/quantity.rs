//! The unit of a part of a formula, as far as its names and bare numbers tell.
//!
//! Formulas are written as the act prints them, so a bare factor may be a conversion, as `/ 100`
//! is, or may hide units, as 0.1154 does. A quantity therefore has several sizes that it may be in.

use std::sync::Arc;

use crate::base::number::Number;
use crate::base::units::{Size, Unit};

#[derive(Clone)]
pub struct Quantity {
    /// The product of its names' units.
    size: Size,
    /// The amounts that its unit has if any of its bare factors are conversions, or none.
    amounts: Vec<Number>,
    /// The names of the units that are multiplied, and of those that divide.
    above: Vec<Arc<str>>,
    below: Vec<Arc<str>>,
    /// The product of the sizes of only those units that have a dimension.
    dimensioned: Number,
    /// Whether a factor in it may hide units.
    may_hide: bool,
    /// Whether it has no name in it, and so takes the unit of whatever it is added to.
    is_bare: bool,
    /// Whether it is one quantity times bare factors, and no more.
    is_simple: bool,
}

/// Two units that differ where they must be one, each by its name.
pub struct Mismatch(pub String, pub String);

fn one() -> Number {
    Number::from(1_i64)
}

impl Quantity {
    /// A count, which is a pure number or a number of anything.
    pub fn count() -> Self {
        Self {
            size: Size::pure(),
            amounts: vec![one()],
            above: Vec::new(),
            below: Vec::new(),
            dimensioned: one(),
            may_hide: false,
            is_bare: true,
            is_simple: true,
        }
    }

    pub fn bare(number: &Number) -> Self {
        match one().div(&number.abs()) {
            Ok(inverse) if inverse != one() => {
                Self { amounts: vec![one(), inverse], may_hide: true, ..Self::count() }
            }
            _ => Self::count(),
        }
    }

    pub fn of(unit: &Unit) -> Self {
        Self {
            size: unit.size.clone(),
            amounts: vec![unit.size.amount.clone()],
            above: unit.label().map(|_| Arc::clone(&unit.name)).into_iter().collect(),
            dimensioned: if unit.size.dimension.is_empty() { one() } else { unit.size.amount.clone() },
            is_bare: false,
            ..Self::count()
        }
    }

    /// The same, as a factor that is declared to hide units.
    pub fn hiding(self) -> Self {
        Self { may_hide: true, is_simple: false, ..self }
    }

    fn name(&self) -> String {
        let product = |names: &[Arc<str>]| {
            let bracketed = names.iter().map(|name| {
                if name.contains('/') && self.above.len() + self.below.len() > 1 {
                    format!("({name})")
                } else {
                    name.to_string()
                }
            });
            bracketed.collect::<Vec<_>>().join(" × ")
        };
        match (self.above.len(), self.below.len()) {
            (0, 0) => crate::base::units::NONE.to_owned(),
            (_, 0) => product(&self.above),
            (0, _) => format!("1 / {}", product(&self.below)),
            (_, 1) => format!("{} / {}", product(&self.above), product(&self.below)),
            _ => format!("{} / ({})", product(&self.above), product(&self.below)),
        }
    }

    /// This times a small power of another.
    pub fn times(mut self, other: &Self, power: i64) -> Option<Self> {
        const MOST_AMOUNTS: usize = 64;
        let raised = |amount: &Number| amount.pow(&power.into()).ok();
        let mut amounts = Vec::new();
        for theirs in other.amounts.iter().filter_map(raised) {
            amounts.extend(self.amounts.iter().filter_map(|own| own.mul(&theirs).ok()));
        }
        let mut seen = std::collections::BTreeSet::new();
        amounts.retain(|amount| seen.len() < MOST_AMOUNTS && seen.insert(amount.clone()));
        self.is_simple &= other.is_simple && (self.is_bare || other.is_bare) && (other.is_bare || power == 1);
        let (up, down) = if power > 0 { (&other.above, &other.below) } else { (&other.below, &other.above) };
        for _ in 0..power.abs() {
            up.iter().for_each(|name| cancel(name, &mut self.below, &mut self.above));
            down.iter().for_each(|name| cancel(name, &mut self.above, &mut self.below));
        }
        Some(Self {
            size: self.size.times(&other.size, power)?,
            amounts,
            dimensioned: self.dimensioned.mul(&raised(&other.dimensioned)?).ok()?,
            may_hide: self.may_hide || other.may_hide,
            is_bare: self.is_bare && other.is_bare,
            ..self
        })
    }

    pub fn root(&self) -> Option<Self> {
        let exact_root = |amount: &Number| amount.sqrt().ok().filter(|root| !root.is_approximate());
        let size = Size {
            dimension: self.size.dimension.root()?,
            amount: exact_root(&self.size.amount)?,
            ..self.size
        };
        let is_pure = self.above.is_empty() && self.below.is_empty();
        Some(Self {
            size,
            amounts: self.amounts.iter().filter_map(exact_root).collect(),
            above: if is_pure { Vec::new() } else { vec![format!("√({})", self.name()).into()] },
            below: Vec::new(),
            dimensioned: exact_root(&self.dimensioned)?,
            is_simple: false,
            ..*self
        })
    }

    /// The quantity of a sum of the two, or of a choice between them. None if it cannot be told.
    pub fn with(self, other: Self) -> Result<Option<Self>, Mismatch> {
        let sum = |kept: Self, amounts: Vec<Number>| {
            Some(Self { amounts, is_simple: kept.is_simple && !kept.may_hide, ..kept })
        };
        if self.is_bare || other.is_bare {
            let kept = if self.is_bare { other } else { self };
            let amounts = kept.amounts.clone();
            return Ok(sum(kept, amounts));
        }
        if self.size.dimension == other.size.dimension {
            // Here no factor hides anything: it is the conversion, or else the units must be one.
            let shared: Vec<Number> =
                self.amounts.iter().filter(|amount| other.amounts.contains(amount)).cloned().collect();
            if shared.is_empty() {
                return Err(Mismatch(self.name(), other.name()));
            }
            return Ok(sum(if other.may_hide { self } else { other }, shared));
        }
        match (self.may_hide, other.may_hide) {
            _ if self.size.is_opaque || other.size.is_opaque => Ok(None),
            (true, true) => Ok(None),
            (true, false) => Ok(Some(other)),
            (false, true) => Ok(Some(self)),
            (false, false) => Err(Mismatch(self.name(), other.name())),
        }
    }

    /// The same for a comparison. A bare limit does not fit a ratio whose units do not cancel, as in m / cm.
    pub fn compared_with(self, other: Self) -> Result<(), Mismatch> {
        for (ratio, limit) in [(&self, &other), (&other, &self)] {
            let is_uncancelled = ratio.size.dimension.is_empty()
                && ratio.dimensioned != one()
                && !ratio.amounts.contains(&one());
            if limit.is_bare && is_uncancelled && !ratio.may_hide && limit.may_hide {
                return Err(Mismatch(ratio.name(), limit.name()));
            }
        }
        self.with(other).map(drop)
    }

    /// Checks it against the unit that its provision declares.
    pub fn declared_as(&self, unit: &Unit) -> Result<(), Mismatch> {
        /// A factor within this many times the conversion may be a rounded one, or have another folded in.
        const NEAR: f64 = 10.0;
        let is_near =
            |amount: &Number| (1.0 / NEAR..NEAR).contains(&(amount.to_f64() / unit.size.amount.to_f64()));
        let fits = if self.size.dimension == unit.size.dimension {
            // A lone factor such as 1.2 does not turn g/km into mg/km.
            self.amounts.contains(&unit.size.amount)
                || (self.may_hide && (!self.is_simple || self.amounts.iter().any(is_near)))
        } else {
            self.may_hide || self.size.is_opaque || unit.size.is_opaque
        };
        if fits || self.is_bare { Ok(()) } else { Err(Mismatch(self.name(), unit.name.to_string())) }
    }
}

/// Takes a unit's name from one side of a quotient if it is there, or else adds it to the other.
fn cancel(name: &Arc<str>, from: &mut Vec<Arc<str>>, or_add_to: &mut Vec<Arc<str>>) {
    /// The names are only for a message.
    const MOST_NAMES: usize = 12;
    match from.iter().position(|own| own == name) {
        Some(at) => _ = from.remove(at),
        None if or_add_to.len() < MOST_NAMES => or_add_to.push(Arc::clone(name)),
        None => {}
    }
}
