//! One module for each report.

pub mod batch;
pub mod certificate;
mod charts;
pub mod clauses;
pub mod compare;
pub mod diff;
pub mod examples;
pub mod memo;
pub mod proofread;
mod reasons;
pub mod run;
pub mod search;
pub mod show;
mod steps;
pub mod verify;
pub mod versions;
pub mod workings;
