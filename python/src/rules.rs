//! The rules. Whatever computes lets go of the interpreter's lock.

use std::path::{Path, PathBuf};

use acquis::{Batch, Comparison};
use pyo3::prelude::*;

use crate::columns::Added;
use crate::frame::Frame;
use crate::refusal;
use crate::reports::{Report, Trace};
use crate::requests::{BatchOptions, Case};

/// What messages call a data frame.
const FRAME: &str = "the frame";

#[pyclass(frozen, module = "acquis._native")]
pub struct Rules(acquis::Rules);

fn unlocked<T: Send>(
    python: Python<'_>,
    work: impl FnOnce() -> Result<T, acquis::Error> + Send,
) -> PyResult<T> {
    python.detach(work).map_err(refusal)
}

#[pymethods]
impl Rules {
    #[new]
    fn new(python: Python<'_>, folder: Option<PathBuf>) -> PyResult<Self> {
        unlocked(python, || folder.map_or_else(acquis::Rules::built_in, acquis::Rules::from_folder)).map(Self)
    }

    fn adopting(&self, python: Python<'_>, proposal: &str) -> PyResult<Self> {
        unlocked(python, || self.0.adopting(proposal)).map(Self)
    }

    fn as_known_on(&self, python: Python<'_>, day: &str) -> PyResult<Self> {
        unlocked(python, || self.0.as_known_on(day)).map(Self)
    }

    fn proposals(&self) -> Vec<String> {
        self.0.proposals()
    }

    fn procedures(&self) -> Vec<(String, String)> {
        self.0.procedures().into_iter().map(|procedure| (procedure.name, procedure.title)).collect()
    }

    fn template(&self, python: Python<'_>, case: &Case) -> PyResult<String> {
        unlocked(python, || self.0.template(&case.0))
    }

    fn run(&self, python: Python<'_>, case: &Case) -> PyResult<Trace> {
        unlocked(python, || self.0.run(&case.0)).map(Trace)
    }

    fn compare(
        &self,
        python: Python<'_>,
        case: &Case,
        under: Vec<String>,
        on: Vec<String>,
        readings: bool,
        against: Option<&Self>,
    ) -> PyResult<Report> {
        let mut comparison = Comparison::default();
        (comparison.under, comparison.on, comparison.readings) = (under, on, readings);
        comparison.against = against.map(|draft| draft.0.clone());
        unlocked(python, || self.0.compare(&case.0, &comparison)).map(Report)
    }

    fn diff(&self, python: Python<'_>, old: &str, new: Option<&str>) -> PyResult<Report> {
        unlocked(python, || new.map_or_else(|| self.0.diff_of(old), |new| self.0.diff(old, new))).map(Report)
    }

    fn diff_against(&self, python: Python<'_>, draft: &Self) -> Report {
        Report(python.detach(|| self.0.diff_against(&draft.0)))
    }

    fn verify(&self, python: Python<'_>, name: &str, trace: &[u8], places: Vec<PathBuf>) -> PyResult<Report> {
        let places: Vec<&Path> = places.iter().map(AsRef::as_ref).collect();
        unlocked(python, || self.0.verify_with_tables(name, trace, &places)).map(Report)
    }

    fn batch(
        &self,
        python: Python<'_>,
        frame: &Frame,
        case: &Case,
        options: BatchOptions,
        against: Option<&Self>,
    ) -> PyResult<(Added, Report)> {
        let batch = Batch::from(options);
        let table = self.0.table(FRAME, &case.0, &batch);
        let table = against.map_or(table, |draft| table.against(&draft.0));
        let (added, summary) = unlocked(python, || table.run_rows(frame.rows()))?;
        Ok((Added(added), Report(summary)))
    }
}
