//! Traces and reports.

use acquis::{Format, Value};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn format_named(name: &str) -> PyResult<Format> {
    match name {
        "text" => Ok(Format::Text),
        "json" => Ok(Format::Json),
        "markdown" => Ok(Format::Markdown),
        "html" => Ok(Format::Html),
        _ => Err(PyValueError::new_err(format!(
            "there is no format {name:?}; use text, json, markdown or html"
        ))),
    }
}

#[pyclass(frozen, module = "acquis._native")]
pub struct Report(pub acquis::Report);

#[pymethods]
impl Report {
    fn passed(&self) -> bool {
        self.0.passed()
    }

    fn render(&self, format: &str) -> PyResult<String> {
        Ok(self.0.render(format_named(format)?))
    }
}

#[pyclass(frozen, module = "acquis._native")]
pub struct Trace(pub acquis::Trace);

/// JSON has numbers, days and words all as text. That of a list is that of its items.
fn kind_of(value: &Value) -> &'static str {
    match value {
        Value::Number(_) => "number",
        Value::Date(_) => "date",
        Value::List(items) => items.first().map_or("other", kind_of),
        _ => "other",
    }
}

#[pymethods]
impl Trace {
    fn kinds(&self) -> Vec<(&str, &'static str)> {
        self.0.values().map(|(name, value)| (name, kind_of(&value))).collect()
    }

    fn brief(&self) -> String {
        self.0.render_brief(Format::Json)
    }

    fn render(&self, python: Python<'_>, format: &str) -> PyResult<String> {
        let format = format_named(format)?;
        Ok(python.detach(|| self.0.render(format)))
    }
}
