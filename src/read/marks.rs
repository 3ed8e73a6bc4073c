//! Decides whether the mark in `1,234` or `1.234` is a decimal one, or stands between thousands.

use std::fmt;

use super::numbers;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        match text.trim().to_lowercase().as_str() {
            "point" | "dot" | "period" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Diagnostic::new(Code::BadValue, format!("{} is not a decimal mark", quoted(text)))
                .help("use `point` or `comma`")),
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub fn symbol(self) -> u8 {
        if self == Self::Point { b'.' } else { b',' }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Point { "point" } else { "comma" })
    }
}

/// Which decimal marks some numbers prove that their writer uses, as `0,42` does and `1,234` does not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    pub points: bool,
    pub commas: bool,
}

impl Evidence {
    pub fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for text in texts {
            // A mark that is proven already can only show something new by standing twice, as in `1.234.567`.
            let may_tell = |symbol: u8, is_proven: bool| {
                text.bytes().filter(|byte| *byte == symbol).count() > usize::from(is_proven)
            };
            if may_tell(b'.', evidence.points) || may_tell(b',', evidence.commas) {
                match numbers::read(text).ok().and_then(|typed| typed.shows) {
                    Some(Mark::Point) => evidence.points = true,
                    Some(Mark::Comma) => evidence.commas = true,
                    None => {}
                }
            }
        }
        evidence
    }

    pub fn and(self, other: Self) -> Self {
        Self { points: self.points || other.points, commas: self.commas || other.commas }
    }

    pub fn is_mixed(self) -> bool {
        self.points && self.commas
    }

    pub fn mark(self) -> Option<Mark> {
        match (self.points, self.commas) {
            (true, false) => Some(Mark::Point),
            (false, true) => Some(Mark::Comma),
            _ => None,
        }
    }
}

/// What a mark before three digits is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Decimal,
    Thousands,
    /// Decimal, unless the input's ranges allow only the other reading.
    LikelyDecimal,
    LikelyThousands,
    /// Whichever reading alone the ranges allow. If they do not tell, the number is refused.
    Open,
}

impl Meaning {
    pub fn is_sure(self) -> bool {
        matches!(self, Self::Decimal | Self::Thousands)
    }

    /// Whether the mark is decimal, given which readings lie in the input's ranges. None if that is in doubt.
    pub fn is_decimal(self, decimal_fits: bool, thousands_fit: bool) -> Option<bool> {
        match self {
            Self::Decimal => Some(true),
            Self::Thousands => Some(false),
            _ if decimal_fits != thousands_fit => Some(decimal_fits),
            Self::LikelyDecimal => Some(true),
            Self::LikelyThousands => Some(false),
            Self::Open => None,
        }
    }
}

/// How the numbers of a column, a list or a case are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention {
    point: Meaning,
    comma: Meaning,
}

/// That of a value which stands alone, as in a flag.
impl Default for Convention {
    fn default() -> Self {
        Self::in_case(Evidence::default(), Evidence::default())
    }
}

impl Convention {
    pub const OPEN: Self = Self { point: Meaning::Open, comma: Meaning::Open };
    pub const LIKELY_POINT: Self = Self { point: Meaning::LikelyDecimal, comma: Meaning::Open };

    fn with(decimal: Mark, other: Meaning) -> Self {
        match decimal {
            Mark::Point => Self { point: Meaning::Decimal, comma: other },
            Mark::Comma => Self { point: other, comma: Meaning::Decimal },
        }
    }

    /// Where the decimal mark is known for sure.
    pub fn stated(decimal: Mark) -> Self {
        Self::with(decimal, Meaning::Thousands)
    }

    /// Where other numbers of a table show it. A cell with the other mark may have been pasted in.
    pub fn shown(decimal: Mark) -> Self {
        Self::with(decimal, Meaning::LikelyThousands)
    }

    /// In a case, where a point is decimal unless there are decimal commas. `own` is what the other
    /// values of the same list or column show, and `around` what the whole case does.
    pub fn in_case(own: Evidence, around: Evidence) -> Self {
        match (own.mark(), around.points, around.commas) {
            (Some(mark), ..) => Self::stated(mark),
            (None, true, false) => Self::stated(Mark::Point),
            (None, false, true) => Self::with(Mark::Comma, Meaning::Open),
            (None, false, false) => Self::with(Mark::Point, Meaning::Open),
            (None, true, true) => Self::OPEN,
        }
    }

    pub fn meaning(self, mark: Mark) -> Meaning {
        if mark == Mark::Point { self.point } else { self.comma }
    }

    /// The mark that is decimal, or likely is.
    pub fn leaning(self) -> Option<Mark> {
        [Mark::Point, Mark::Comma]
            .into_iter()
            .find(|mark| matches!(self.meaning(*mark), Meaning::Decimal | Meaning::LikelyDecimal))
    }
}
