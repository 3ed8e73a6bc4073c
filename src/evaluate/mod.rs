//! Stage 6: a case's inputs go into a program, and results come out.
//!
//! There is one evaluator, [`machine::Machine`]. A trace is that evaluator with recording on, in
//! [`run`]; a [`prepared`] procedure, and so a batch, is the same with recording off, behind a
//! [`shortcut`] for the cases that are in order. It is lazy: a
//! provision is worked out when something needs it, and once. So the steps of a trace are exactly
//! what the result rests on.

mod application;
pub mod attach;
pub mod binding;
mod bounds;
mod calendar;
pub mod case;
pub mod circumstances;
mod curve;
pub mod digest;
pub mod evaluator;
mod expressions;
mod functions;
mod grid;
pub mod input_names;
mod lists;
mod long;
pub mod machine;
pub mod meter;
pub mod notices;
mod precedents;
pub mod prepared;
mod provisions;
mod readings;
pub mod record;
pub mod reference;
pub mod request;
mod rows;
pub mod run;
mod shortcut;
mod statistics;
pub mod stored;
mod streamed;
pub mod trace;
mod workings;
pub mod worksheet;
