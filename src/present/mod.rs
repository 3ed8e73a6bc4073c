//! Stage 8: results become text, Markdown or HTML.
//!
//! Each report is built once, as a [`document::Document`], and three small renderers write any
//! document. So a report reads the same in every format, and users' text is escaped in one place
//! for each.

mod conditions;
pub mod diagnostics;
pub mod document;
mod figures;
pub mod html;
pub mod links;
pub mod markdown;
mod math;
mod prose;
mod redline;
pub mod reports;
#[cfg(feature = "spreadsheets")]
pub mod sheets;
pub mod template;
pub mod text;
