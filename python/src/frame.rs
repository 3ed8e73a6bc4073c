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
            let items = (0..self.table.count).map(item).collect();
            match &self.table.headers[0] {
                header if header.is_empty() => Datum::List(items),
                header => Datum::Column(header.clone(), items),
            }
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
        let schema = stream.schema();
        let headers = schema.fields().iter().map(|field| header_of(field.name()).to_owned()).collect();
        let mut all = Pieces { headers, pieces: Vec::new(), count: 0 };
        for piece in stream {
            let piece: RecordBatch = piece.map_err(|error| PyValueError::new_err(error.to_string()))?;
            let readers = piece.columns().iter().zip(schema.fields()).map(|(column, field)| {
                cells::of_field(column, field)
                    .map_err(|cause| PyValueError::new_err(format!("the column {:?}: {cause}", field.name())))
            });
            all.pieces.push((all.count, readers.collect::<PyResult<_>>()?));
            all.count += piece.num_rows();
        }
        Ok(Self { table: Arc::new(all), is_list })
    }
}

/// Polars gives the second of two equal headers an ending. They are still in doubt.
fn header_of(name: &str) -> &str {
    name.rsplit_once("_duplicated_")
        .filter(|(_, number)| number.parse::<u32>().is_ok())
        .map_or(name, |(own, _)| own)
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
