//! Acquis computes what a regulation says, under the version that applied, and shows its work.
//!
//! The law is data: versioned YAML rule sets. [`Rules`] holds them, a [`Case`] asks a question,
//! and a [`Trace`] is the answer with every step and its clause.
//!
//! ```
//! use acquis::{Case, Format, Rules};
//!
//! let rules = Rules::built_in()?;
//! let case = Case::new()
//!     .procedure("fuel-consumption")
//!     .date("2000-06-01")
//!     .fuel("lpg")
//!     .input("hc", "50 mg/km")
//!     .input("co", "0.42")
//!     .input("co2", "172.4 g/km");
//!
//! let trace = rules.run(&case)?;
//! assert_eq!(trace.version(), "1999/100");
//! assert_eq!(trace.result("fc").as_deref(), Some("10.7"));
//! assert_eq!(trace.unit("fc"), Some("l/100km"));
//! assert!(trace.render(Format::Text).contains("Annex I, 7.2(b)"));
//! # Ok::<(), acquis::Error>(())
//! ```
//!
//! Numbers go in and come out as decimal text, or as an exact [`Number`], so that no digit is lost
//! to a float. To compute many cases, [`Rules::prepare`] the procedure once, or give a [`Table`] a file or some [`Rows`].
//!
//! # Features
//!
//! `cli` and `serve` build the `acquis` command and its workbench, and `spreadsheets` lets a batch
//! read and write workbooks. All are on by default; the library needs none of them.

// The stages, in the order in which data moves. Each imports only `base` and those before it.
mod base;

mod read;

#[cfg(feature = "spreadsheets")]
mod workbook;

mod schema;

mod amend;

mod compile;

mod select;

mod evaluate;

mod analyse;

mod batch;

mod present;

mod edit;

mod api;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
extern crate self as acquis;

pub use analyse::describe::{Field, Procedure};
pub use api::case::Case;
pub use api::error::Error;
pub use api::folder::RuleFolder;
pub use api::prepared::{Answer, Calculator, Prepared};
pub use api::proposals::ChangeForm;
pub use api::report::{Format, Report, Trace};
pub use api::rules::{Comparison, Rules, eval, eval_with_notices};
pub use api::steps::{Relation, Requirement, Step};
pub use api::table::Table;
pub use api::value::{Number, Value};
pub use base::date::Date;
pub use batch::{Added, AddedColumn, Batch, ColumnKind, Match, TableFormat};
#[cfg(feature = "cli")]
pub use cli::command;
pub use edit::blanks::Blank;
pub use edit::change::Change;
pub use edit::proposal::{FileEdit, Proposal};
pub use present::diagnostics::Problem;
pub use read::datum::{Datum, Rows};
pub use read::table::TableOptions;
