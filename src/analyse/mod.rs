//! Stage 7: questions that take more than one computation, or none: what changed and why, whether
//! a stored trace holds, what the worked examples give, and what a certificate says.

mod branches;
pub mod causes;
pub mod certificate;
pub mod changes;
pub mod collation;
pub mod compare;
pub mod describe;
pub mod diff;
pub mod examples;
mod expectation;
pub mod figures;
pub mod impacts;
mod inheritance;
pub mod lint;
#[cfg(test)]
mod mutation;
pub mod proofread;
pub mod sides;
pub mod verify;
pub mod yaml_text;
