//! What Python asks: a case, its values, and the options of a batch.

use std::path::PathBuf;

use acquis::{Batch, Datum, TableOptions};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};

use crate::frame::Frame;
use crate::refusal;

/// A value as `_values.plain` gives it.
fn datum(value: &Bound<'_, PyAny>) -> PyResult<Datum<'static>> {
    Ok(if value.is_none() {
        Datum::Blank
    } else if let Ok(truth) = value.cast::<PyBool>() {
        Datum::Boolean(truth.is_true())
    } else if let Ok(number) = value.cast::<PyFloat>() {
        Datum::Float(number.value())
    } else if let Ok(text) = value.cast::<PyString>() {
        Datum::Text(text.to_str()?.to_owned().into())
    } else if let Ok(items) = value.cast::<PyList>() {
        Datum::List(items.iter().map(|item| datum(&item)).collect::<PyResult<_>>()?)
    } else if let Ok(cells) = value.cast::<PyDict>() {
        Datum::Row(
            cells.iter().map(|(name, cell)| Ok((name.extract()?, datum(&cell)?))).collect::<PyResult<_>>()?,
        )
    } else if let Ok(frame) = value.cast::<Frame>() {
        frame.get().datum()
    } else {
        Datum::Decimal(value.str()?.to_str()?.to_owned())
    })
}

/// The text that is read as the same value.
#[pyfunction]
pub fn text(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(datum(value)?.to_string())
}

#[pyclass(frozen, module = "acquis._native")]
pub struct Case(pub acquis::Case);

#[pymethods]
impl Case {
    #[new]
    fn new(
        file: Option<PathBuf>,
        settings: Vec<(String, String)>,
        inputs: Vec<(String, Bound<'_, PyAny>)>,
        decimal_mark: Option<String>,
        ignore: Vec<String>,
    ) -> PyResult<Self> {
        let mut case = match file {
            Some(path) => acquis::Case::from_file(path).map_err(refusal)?,
            None => acquis::Case::new().folder(""),
        };
        for (key, value) in &settings {
            case = match key.as_str() {
                "title" => case.title(value),
                "procedure" => case.procedure(value),
                "date" => case.date(value),
                "date_order" => case.date_order(value),
                "fuel" => case.fuel(value),
                "under" => case.under(value),
                "as_known_on" => case.as_known_on(value),
                "purpose" => case.purpose(value),
                "reading" => case.reading(value),
                _ => return Err(PyKeyError::new_err(key.clone())),
            };
        }
        for (name, value) in &inputs {
            case = case.datum(name, &datum(value)?);
        }
        let mut options = TableOptions::default();
        (options.decimal_mark, options.ignore) = (decimal_mark, ignore);
        Ok(Self(case.table_options(options)))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct BatchOptions {
    map: Vec<(String, String)>,
    unit: Vec<(String, String)>,
    set: Vec<(String, String)>,
    if_blank: Vec<(String, String)>,
    alias: Vec<(String, String)>,
    by: Vec<String>,
    results: Vec<String>,
    under: Vec<String>,
    threads: usize,
    histogram: bool,
}

impl From<BatchOptions> for Batch {
    fn from(options: BatchOptions) -> Self {
        let mut batch = Self::default();
        (batch.map, batch.unit, batch.set) = (options.map, options.unit, options.set);
        (batch.if_blank, batch.alias, batch.by) = (options.if_blank, options.alias, options.by);
        (batch.results, batch.under) = (options.results, options.under);
        (batch.threads, batch.histogram) = (options.threads, options.histogram);
        batch
    }
}
