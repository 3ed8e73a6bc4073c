//! The compiled part of the Python package: the library's public API, and tables by the Arrow interface.
//!
//! `acquis/_native.pyi` has its types. The Python beside that gives it the keywords that users see.

mod cells;
mod columns;
mod frame;
mod reports;
mod requests;
mod rules;

use std::ffi::OsString;

use pyo3::prelude::*;

pyo3::create_exception!(
    _native,
    Refusal,
    pyo3::exceptions::PyException,
    "Its text, and its problems as JSON."
);

fn refusal(error: acquis::Error) -> PyErr {
    Refusal::new_err((error.to_string(), serde_json::json!(error.problems()).to_string()))
}

#[pyfunction]
fn command(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| acquis::command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::columns::{Added, Columns};
    #[pymodule_export]
    use super::frame::Frame;
    #[pymodule_export]
    use super::reports::{Report, Trace};
    #[pymodule_export]
    use super::requests::{Case, text};
    #[pymodule_export]
    use super::rules::Rules;
    #[pymodule_export]
    use super::{Refusal, command};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
