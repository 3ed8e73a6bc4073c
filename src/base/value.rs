//! The values that formulas work on.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::date::Date;
use super::number::Number;

// With a tag of a whole word, a value is copied word by word, and not from its second byte.
#[derive(Clone, Debug, PartialEq)]
#[repr(u64)]
pub enum Value {
    Number(Number),
    Boolean(bool),
    Choice(Arc<str>),
    Date(Date),
    /// A list, a column, or the cells of a table's row.
    List(Arc<[Value]>),
    /// A table input's rows, or a sequential test's last round: a run of the evaluator's frames.
    Frames {
        first: usize,
        count: usize,
    },
}

impl Value {
    pub fn number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// A list's items, or else the value alone.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn is_approximate(&self) -> bool {
        self.items().iter().filter_map(Self::number).any(Number::is_approximate)
    }

    /// Numbers that cannot be told apart come out as equal, and values that have no order as equal or greater.
    #[inline]
    pub fn compare(&self, other: &Self) -> (Ordering, Settled) {
        let order = match (self, other) {
            (Self::Number(left), Self::Number(right)) => left.settled_order(right),
            (Self::Date(left), Self::Date(right)) => Some(left.cmp(right)),
            _ if self == other => Some(Ordering::Equal),
            _ => Some(Ordering::Greater),
        };
        order.map_or((Ordering::Equal, Settled::No), |order| (order, Settled::Yes))
    }

    /// The bytes that it takes as an item of a list.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.number().map_or(0, Number::weight)
    }
}

/// Whether the digits of approximate numbers were enough for an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settled {
    Yes,
    No,
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Boolean(boolean) => boolean.fmt(formatter),
            Self::Choice(choice) => choice.fmt(formatter),
            Self::Date(date) => date.fmt(formatter),
            Self::List(items) => {
                items.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").fmt(formatter)
            }
            Self::Frames { count, .. } => super::words::counted(count, "row").fmt(formatter),
        }
    }
}
