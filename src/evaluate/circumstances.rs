//! What a case says besides its inputs.

use super::meter::Deadline;
use crate::base::date::Date;
use crate::base::names::Purpose;
use crate::read::dates::DateOrder;

/// Which figure to use where the printed one is suspect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reading {
    #[default]
    Printed,
    Corrected,
}

impl Reading {
    pub const ALL: [Self; 2] = [Self::Printed, Self::Corrected];

    pub fn name(self) -> &'static str {
        match self {
            Self::Printed => "printed",
            Self::Corrected => "corrected",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Printed { Self::Corrected } else { Self::Printed }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Circumstances {
    pub date: Option<Date>,
    pub known_on: Option<Date>,
    pub date_order: Option<DateOrder>,
    pub purpose: Purpose,
    pub reading: Reading,
    pub deadline: Deadline,
}
