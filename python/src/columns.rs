//! The columns that a batch adds, as they go out by the Arrow interface.

use std::sync::Arc;

use acquis::{AddedColumn, ColumnKind};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{
    ArrayRef, BooleanArray, Decimal128Array, Float64Array, LargeStringArray, RecordBatch, RecordBatchIterator,
};
use arrow_schema::{DECIMAL128_MAX_PRECISION, DataType};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

#[pyclass(frozen, module = "acquis._native")]
pub struct Added(pub acquis::Added);

#[pyclass(frozen, module = "acquis._native")]
pub struct Columns(RecordBatch);

#[derive(Clone, Copy)]
enum Numbers {
    Decimal,
    Float,
    Text,
}

#[pymethods]
impl Added {
    fn rows(&self) -> Vec<usize> {
        self.0.rows.clone()
    }

    fn kept(&self) -> Vec<usize> {
        self.0.kept.clone()
    }

    /// The columns, and the names of those whose numbers are text because no decimal holds them all.
    fn columns(&self, python: Python<'_>, numbers: &str) -> PyResult<(Columns, Vec<String>)> {
        let numbers = match numbers {
            "decimal" => Numbers::Decimal,
            "float" => Numbers::Float,
            "text" => Numbers::Text,
            _ => {
                return Err(PyValueError::new_err(format!(
                    "numbers cannot be {numbers:?}; use decimal, float or text"
                )));
            }
        };
        let columns = &self.0.columns;
        let arrays: Vec<ArrayRef> =
            python.detach(|| columns.iter().map(|column| array(column, numbers)).collect());
        let is_too_long = |(column, array): &(&AddedColumn, &ArrayRef)| {
            matches!(
                (column.kind(), numbers, array.data_type()),
                (ColumnKind::Number, Numbers::Decimal, DataType::LargeUtf8)
            )
        };
        let too_long = columns
            .iter()
            .zip(&arrays)
            .filter(is_too_long)
            .map(|(column, _)| column.name().to_owned())
            .collect();
        let named = columns.iter().zip(arrays).map(|(column, array)| (column.name(), array, true));
        let table = RecordBatch::try_from_iter_with_nullable(named).expect("the columns are equally long");
        Ok((Columns(table), too_long))
    }
}

#[pymethods]
impl Columns {
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        python: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        // The interface lets a table keep its own types.
        drop(requested_schema);
        let stream = RecordBatchIterator::new([Ok(self.0.clone())], self.0.schema());
        PyCapsule::new_with_value(python, FFI_ArrowArrayStream::new(Box::new(stream)), c"arrow_array_stream")
    }
}

fn array(column: &AddedColumn, numbers: Numbers) -> ArrayRef {
    let float = |digits: &str| digits.parse::<f64>().expect("a number is written in digits");
    match (column.kind(), numbers) {
        (ColumnKind::Number, Numbers::Decimal) if let Some(decimals) = decimals(column) => Arc::new(decimals),
        (ColumnKind::Number, Numbers::Float) => {
            Arc::new(Float64Array::from_iter(column.cells().map(|cell| cell.map(float))))
        }
        (ColumnKind::Boolean, _) => {
            Arc::new(BooleanArray::from_iter(column.cells().map(|cell| Some(cell? == "true"))))
        }
        _ => Arc::new(LargeStringArray::from_iter(column.cells())),
    }
}

/// A column has one number of places, which is the most that any of its cells has. None if a digit would be lost.
fn decimals(column: &AddedColumn) -> Option<Decimal128Array> {
    let mut cells = Vec::new();
    for cell in column.cells() {
        cells.push(match cell {
            Some(text) => Some(digits_and_places(text)?),
            None => None,
        });
    }
    let scale = cells.iter().flatten().map(|(_, places)| *places).max().unwrap_or(0);
    let limit = 10_i128.pow(DECIMAL128_MAX_PRECISION.into());
    for (digits, places) in cells.iter_mut().flatten() {
        *digits = digits
            .checked_mul(10_i128.checked_pow(scale - *places)?)
            .filter(|scaled| scaled.abs() < limit)?;
    }
    let values = Decimal128Array::from_iter(cells.into_iter().map(|cell| cell.map(|(digits, _)| digits)));
    values.with_precision_and_scale(DECIMAL128_MAX_PRECISION, scale.try_into().ok()?).ok()
}

fn digits_and_places(text: &str) -> Option<(i128, u32)> {
    let size = text.trim_start_matches('-');
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let mut digits = 0_i128;
    for digit in whole.chars().chain(fraction.chars()) {
        digits = digits.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())?;
    }
    Some((if size.len() < text.len() { -digits } else { digits }, fraction.len().try_into().ok()?))
}
