//! The values that formulas work on.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::column::Column;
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
    /// A list over the rows of a long table.
    Column(Arc<Column>),
    /// A long table: its number among those that the evaluator holds.
    Rows {
        table: usize,
        count: usize,
    },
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
        if let Self::Column(column) = self { column.items() } else { self.distinct() }
    }

    /// The same without the repeats that a column knows of.
    #[inline]
    pub fn distinct(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::Column(column) => &column.values,
            single => std::slice::from_ref(single),
        }
    }

    /// Each of those, with the number of items that it stands for.
    pub fn tally(&self) -> impl Iterator<Item = (&Self, usize)> {
        let size =
            move |class: usize| if let Self::Column(column) = self { column.classes.size(class) } else { 1 };
        self.distinct().iter().enumerate().map(move |(class, item)| (item, size(class)))
    }

    /// None if it is no list.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::List(items) => Some(items.len()),
            Self::Column(column) => Some(column.classes.rows()),
            _ => None,
        }
    }

    /// A single value is the same at every place.
    #[inline]
    pub fn item(&self, index: usize) -> &Self {
        match self {
            Self::List(items) => &items[index],
            Self::Column(column) => column.item(index),
            single => single,
        }
    }

    /// A column as a plain list, and any other value as it is.
    pub fn spread(self) -> Self {
        if let Self::Column(column) = &self { Self::List(Arc::clone(column.items())) } else { self }
    }

    pub fn is_approximate(&self) -> bool {
        self.distinct().iter().filter_map(Self::number).any(Number::is_approximate)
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
            Self::List(_) | Self::Column(_) => {
                self.items().iter().map(ToString::to_string).collect::<Vec<_>>().join("; ").fmt(formatter)
            }
            Self::Frames { count, .. } | Self::Rows { count, .. } => {
                super::words::counted(count, "row").fmt(formatter)
            }
        }
    }
}
