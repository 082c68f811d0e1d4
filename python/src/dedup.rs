//! Searches for duplicates, and their results.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use shingler::Input;
use shingler::dedup::{Dedup, Keep};

use crate::options::Options;
use crate::scan::NativeInput;
use crate::work;
use crate::writing::Writable;

pub fn keep_named(name: &str) -> PyResult<Keep> {
    let unknown = |_| PyValueError::new_err(format!("keep: expected longest, newest or first, not {name:?}"));
    serde_json::from_value(name.into()).map_err(unknown)
}

/// `inputs` holds the documents and the sources.
#[pyfunction]
pub fn dedup(
    py: Python<'_>,
    inputs: [Vec<NativeInput>; 2],
    threshold: f64,
    keep: &str,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Duplicates> {
    let (Options { settings, threads }, keep) = (Options::new(keywords)?, keep_named(keep)?);
    let [documents, sources] = inputs.map(|given| given.into_iter().map(Input::from).collect::<Vec<_>>());
    let found = work::run(py, threads, move |interruption| {
        let mut dedup = Dedup::new(settings).threshold(threshold).keep(keep);
        dedup = documents.into_iter().fold(dedup, Dedup::input);
        dedup = sources.into_iter().fold(dedup, Dedup::against);
        dedup.supervisor(interruption).on_progress(|_| interruption.check()).run()
    });
    found.map(Duplicates)
}

#[pyclass(frozen, module = "shingler._native")]
pub struct Duplicates(shingler::dedup::Duplicates);

#[pymethods]
impl Duplicates {
    fn formatted(&self, name: &str) -> PyResult<String> {
        self.0.formatted(name)
    }

    fn save(&self, path: PathBuf, name: &str) -> PyResult<()> {
        self.0.save(&path, name)
    }
}
