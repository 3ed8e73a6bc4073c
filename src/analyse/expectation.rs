//! What a worked example expects of one value.

use std::fmt;

use serde_json::Value as Tree;

use crate::base::number::{Number, RoundingMode};
use crate::evaluate::trace::Shown;

pub enum Expectation {
    Truth(bool),
    /// A number or a word.
    Text(String),
    Within {
        value: Number,
        tolerance: Number,
    },
    List(Vec<Expectation>),
}

impl Expectation {
    pub fn read(tree: &Tree) -> Option<Self> {
        match tree {
            Tree::Bool(truth) => Some(Self::Truth(*truth)),
            Tree::String(text) => Some(Self::Text(text.clone())),
            Tree::Array(items) => items.iter().map(Self::read).collect::<Option<_>>().map(Self::List),
            Tree::Object(keys) if keys.len() == 2 => {
                let number = |tree: &Tree| tree.as_str()?.parse::<Number>().ok();
                let tolerance = number(keys.get("within")?).filter(|tolerance| !tolerance.is_negative())?;
                let one =
                    |tree: &Tree| Some(Self::Within { value: number(tree)?, tolerance: tolerance.clone() });
                match keys.get("value")? {
                    Tree::Array(items) => items.iter().map(one).collect::<Option<_>>().map(Self::List),
                    single => one(single),
                }
            }
            Tree::Object(_) | Tree::Null | Tree::Number(_) => None,
        }
    }

    /// A value that ends within a few places must be met exactly. A longer one is compared at the
    /// places that the example writes.
    pub fn is_met_by(&self, computed: &Shown) -> bool {
        const SHORT: usize = 4;
        let places = |text: &str| text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        match (self, computed) {
            (Self::Truth(expected), Shown::Boolean(computed)) => expected == computed,
            (Self::List(expected), Shown::List(computed)) => {
                expected.len() == computed.len()
                    && expected.iter().zip(computed).all(|(one, other)| one.is_met_by(other))
            }
            (Self::Within { value, tolerance }, _) => computed
                .number()
                .and_then(|exact| exact.sub(value).ok())
                .is_some_and(|error| error.abs() <= *tolerance),
            (Self::Text(expected), Shown::Text(text)) => match (expected.parse(), computed.number()) {
                (Ok(number), Some(exact)) if places(text) > SHORT => {
                    exact.round(places(expected) as i32, RoundingMode::HalfUp) == number
                }
                (Ok(number), Some(exact)) => exact == number,
                _ => expected == text,
            },
            _ => false,
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truth(truth) => truth.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
            Self::Within { value, tolerance } => write!(formatter, "{value} ± {tolerance}"),
            Self::List(items) => {
                items.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").fmt(formatter)
            }
        }
    }
}
