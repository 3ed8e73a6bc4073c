//! The public types. They wrap the stages and show none of them, since what is public must be kept.

pub mod case;
pub mod error;
pub mod folder;
pub mod prepared;
pub mod proposals;
pub mod report;
pub mod rules;
mod shelf;
pub mod steps;
pub mod table;
mod texts;
pub mod value;
