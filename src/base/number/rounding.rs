//! Rounding to decimal places. Negative places stand for tens, hundreds and so on.

use std::cmp::Ordering;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;
use schemars::JsonSchema;
use serde::Deserialize;

use super::long::Long;
use super::{Fraction, Number, POWERS_OF_TEN, Wide, power_of_ten};

/// `half_up` takes a tie away from zero, and `half_even` to the even digit. `down` cuts towards
/// zero, and `up` goes away from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RoundingMode {
    HalfUp,
    HalfEven,
    Down,
    Up,
}

impl RoundingMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::HalfUp => "half_up",
            Self::HalfEven => "half_even",
            Self::Down => "down",
            Self::Up => "up",
        }
    }

    /// Whether a magnitude that was cut short goes up by one, given how the rest compares to a half.
    #[inline]
    pub(super) fn goes_up(self, rest: Ordering, odd: bool) -> bool {
        match self {
            Self::HalfUp => rest.is_ge(),
            Self::HalfEven => rest.is_gt() || (rest.is_eq() && odd),
            Self::Down => false,
            Self::Up => true,
        }
    }
}

/// The absolute value in units of this place, rounded to a whole number.
pub fn scaled_magnitude(ratio: &RBig, places: i32, mode: RoundingMode) -> UBig {
    let scaled = ratio.numerator().unsigned_abs() * power_of_ten(places.max(0).unsigned_abs());
    let unit = ratio.denominator() * power_of_ten(places.min(0).unsigned_abs());
    let (whole, rest) = (&scaled / &unit, &scaled % &unit);
    let up = !rest.is_zero() && mode.goes_up((rest << 1).cmp(&unit), whole.bit(0));
    whole + u8::from(up)
}

pub fn rounded(ratio: &RBig, places: i32, mode: RoundingMode) -> RBig {
    let magnitude =
        IBig::from(scaled_magnitude(ratio, places, mode) * power_of_ten(places.min(0).unsigned_abs()));
    let signed = if *ratio < RBig::ZERO { -magnitude } else { magnitude };
    RBig::from_parts(signed, power_of_ten(places.max(0).unsigned_abs()))
}

impl Fraction {
    #[inline(always)]
    pub fn round(self, places: i32, mode: RoundingMode) -> Option<Self> {
        let Self(n, d) = self;
        let scale = *POWERS_OF_TEN.get(usize::try_from(places).ok()?)?;
        let scaled = n.checked_abs()?.checked_mul(scale)?;
        let (whole, rest) = (scaled / d.get(), scaled % d.get());
        let up = rest != 0 && mode.goes_up(rest.cmp(&(d.get() - rest)), whole % 2 == 1);
        Self::new((whole + i64::from(up)) * n.signum(), scale)
    }
}

impl Wide {
    pub fn round(self, places: i32, mode: RoundingMode) -> Option<Self> {
        let digits = Long::from(self).cut_at(places)?.rounded(mode).cast_signed();
        Some(Self::decimal(digits * self.numerator.signum(), -places))
    }
}

impl Number {
    /// The result is exact, unless this number's own digits do not reach that far.
    #[inline(always)]
    pub fn round(&self, places: i32, mode: RoundingMode) -> Self {
        match self.fraction().and_then(|fraction| fraction.round(places, mode)) {
            Some(rounded) => rounded.into(),
            None => self.round_beyond_words(places, mode),
        }
    }

    fn round_beyond_words(&self, places: i32, mode: RoundingMode) -> Self {
        match self.wide().and_then(|wide| wide.round(places, mode)) {
            Some(rounded) if self.settles_rounding(places, mode) => rounded.into(),
            _ => self.round_big(places, mode),
        }
    }

    pub(super) fn round_big(&self, places: i32, mode: RoundingMode) -> Self {
        if self.settles_big_rounding(places, mode) {
            return Self::narrowed(self.with_ratio(|ratio| rounded(ratio, places, mode)));
        }
        if self.sure_places() <= i64::from(places) {
            return self.clone();
        }
        // It cannot be told from the edge between two results, and so is taken to lie on it.
        let edge = self.with_ratio(|ratio| rounded(ratio, places + 1, RoundingMode::HalfUp));
        Self::narrowed(rounded(&edge, places, mode))
    }

    /// Whether every value that this number may stand for is rounded to the same.
    #[inline]
    pub fn settles_rounding(&self, places: i32, mode: RoundingMode) -> bool {
        !self.is_approximate() || self.is_far_from_edges(places) || self.settles_big_rounding(places, mode)
    }

    /// Whether it is clear of every point at which some mode changes its result.
    fn is_far_from_edges(&self, places: i32) -> bool {
        let Some(cut) = self.long().and_then(|long| long.cut_at(places)) else { return false };
        [cut.distance_to_whole(), cut.distance_to_tie()]
            .into_iter()
            .all(|distance| distance.is_some_and(|distance| self.radius_or_zero().is_far_below(distance)))
    }

    pub(super) fn settles_big_rounding(&self, places: i32, mode: RoundingMode) -> bool {
        self.radius().is_none_or(|radius| {
            let radius = radius.ratio();
            self.with_ratio(|ratio| {
                rounded(&(ratio - &radius), places, mode) == rounded(&(ratio + &radius), places, mode)
            })
        })
    }
}
