//! A table that comes in by the Arrow interface. Its memory is shared, and not copied.

use std::sync::Arc;

use acquis::{Datum, Rows};
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_pyarrow::FromPyArrow;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::cells::{self, Reader};

#[pyclass(frozen, module = "acquis._native")]
pub struct Frame {
    table: Arc<Pieces>,
    /// Whether it stands for the values of its one column.
    is_list: bool,
}

/// The table in the pieces that it came in.
struct Pieces {
    headers: Vec<String>,
    /// Each with its first row, and a reader for each column.
    pieces: Vec<(usize, Vec<Reader>)>,
    count: usize,
}

impl Frame {
    pub fn rows(&self) -> Arc<dyn Rows> {
        self.table.clone()
    }

    pub fn datum(&self) -> Datum<'static> {
        if self.is_list {
            let item = |row: usize| Datum::Text(self.table.cell(row, 0).to_string().into());
            Datum::List((0..self.table.count).map(item).collect())
        } else {
            Datum::Table(self.rows())
        }
    }
}

#[pymethods]
impl Frame {
    #[new]
    fn new(table: &Bound<'_, PyAny>, is_list: bool) -> PyResult<Self> {
        let stream = RecordBatchStreamReader::from_pyarrow_bound(table)?;
        let headers = stream.schema().fields().iter().map(|field| field.name().clone()).collect();
        let mut all = Pieces { headers, pieces: Vec::new(), count: 0 };
        for piece in stream {
            let piece: RecordBatch = piece.map_err(|error| PyValueError::new_err(error.to_string()))?;
            let readers = piece.columns().iter().zip(&all.headers).map(|(column, header)| {
                cells::reader(column)
                    .map_err(|cause| PyValueError::new_err(format!("the column {header:?}: {cause}")))
            });
            all.pieces.push((all.count, readers.collect::<PyResult<_>>()?));
            all.count += piece.num_rows();
        }
        Ok(Self { table: Arc::new(all), is_list })
    }
}

impl Rows for Pieces {
    fn headers(&self) -> Vec<String> {
        self.headers.clone()
    }

    fn count(&self) -> usize {
        self.count
    }

    fn cell(&self, row: usize, column: usize) -> Datum<'_> {
        let (first, readers) = &self.pieces[self.pieces.partition_point(|(first, _)| *first <= row) - 1];
        readers[column].cell(row - first)
    }
}
