//! What every stage shares: numbers, units, dates, bands, diagnostics and the stated limits.

pub mod band;
pub mod classes;
pub mod code;
pub mod column;
pub mod date;
pub mod diagnostic;
pub mod dimension;
pub mod limits;
pub mod names;
pub mod number;
pub mod outline;
pub mod stack;
pub mod units;
pub mod value;
pub mod words;
