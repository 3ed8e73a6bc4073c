use std::fmt;
use std::str::FromStr;

use super::error::Error;
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;
use crate::base::{limits, number, value};

/// An exact fraction; or, where a result cannot be exact, one of 30 significant digits.
///
/// ```
/// use acquis::Number;
///
/// let co2: Number = "172.40".parse()?;
/// assert_eq!(co2, Number::decimal(1724, 1));
/// assert_eq!(co2.to_string(), "172.4");
/// assert_eq!(co2.terms(), ("862".to_owned(), "5".to_owned()));
/// # Ok::<(), acquis::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub(super) number::Number);

impl Number {
    /// These digits, of which so many stand after the point.
    #[inline]
    pub fn decimal(digits: i64, places: u8) -> Self {
        Self(number::Number::decimal(digits, places))
    }

    /// Whether it rests on a logarithm, an irrational root, pi or a very long fraction.
    pub fn is_approximate(&self) -> bool {
        self.0.is_approximate()
    }

    /// Its numerator and its denominator, in lowest terms and in digits.
    pub fn terms(&self) -> (String, String) {
        self.0.terms()
    }

    /// The nearest float, or one beside it.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self(whole.into())
    }
}

/// Reads a sign, digits with a decimal point, and an exponent.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let fault = |error| {
            Diagnostic::new(Code::BadValue, format!("{}: {error}", quoted(text)))
                .help("write digits with a decimal point")
        };
        Ok(Self(text.parse().map_err(fault)?))
    }
}

/// Writes 18 significant digits, or fewer if it ends sooner. With a precision, as in `{:.1}`, it
/// writes so many places, up to 30, rounded half up.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match formatter.precision() {
            Some(places) => self.0.fixed(places.min(limits::ROUNDING_PLACES as usize) as u32),
            None => self.0.to_string(),
        };
        formatter.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// An input, a result, or the value of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// In the unit that the rules declare for it.
    Number(Number),
    /// Whether a condition holds.
    Boolean(bool),
    /// A choice, an outcome or a text.
    Word(String),
    /// A day.
    Date(Date),
    /// A list, or a value for each row of a table.
    List(Vec<Value>),
}

impl Value {
    /// The number, if it is one.
    pub fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub(super) fn of(value: &value::Value) -> Self {
        match value {
            value::Value::Number(number) => Self::Number(Number(number.clone())),
            value::Value::Boolean(truth) => Self::Boolean(*truth),
            value::Value::Choice(word) => Self::Word(word.to_string()),
            value::Value::Date(day) => Self::Date(*day),
            value::Value::List(items) => Self::List(items.iter().map(Self::of).collect()),
            value::Value::Column(column) => Self::List(column.items().iter().map(Self::of).collect()),
            value::Value::Frames { .. } | value::Value::Rows { .. } => {
                unreachable!("no result and no step's value is a whole table")
            }
        }
    }

    /// As an input, an approximate number counts as exactly its digits.
    #[inline]
    pub(super) fn into_input(self) -> value::Value {
        match self {
            Self::Number(Number(number)) if number.is_approximate() => {
                value::Value::Number(number.as_exact())
            }
            Self::Number(Number(number)) => value::Value::Number(number),
            Self::Boolean(truth) => value::Value::Boolean(truth),
            Self::Word(word) => value::Value::Choice(word.into()),
            Self::Date(day) => value::Value::Date(day),
            Self::List(items) => value::Value::List(items.into_iter().map(Self::into_input).collect()),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident,)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions! {
    Number => Number,
    i64 => Number,
    bool => Boolean,
    &str => Word,
    Date => Date,
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
