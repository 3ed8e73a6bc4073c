//! Stage 6: a case's inputs go into a program, and results come out.
//!
//! There is one evaluator, [`machine::Machine`]. A trace is that evaluator with recording on; a
//! batch is the same with recording off. It is lazy: a provision is worked out when something
//! needs it, and once. So the steps of a trace are exactly what the result rests on.

pub mod attach;
pub mod binding;
pub mod case;
pub mod digest;
pub mod machine;
pub mod prepared;
mod provisions;
pub mod record;
pub mod request;
mod rows;
pub mod run;
mod series;
pub mod trace;
