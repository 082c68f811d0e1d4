//! Scans, their reports, and the text of one file.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use shingler::{Input, Scan, Supervisor, Unreadable};

use crate::options::Options;
use crate::work::{self, Interruption};
use crate::writing::Writable;

#[derive(FromPyObject)]
pub enum NativeInput {
    Text(String, String),
    Bytes(String, PyBackedBytes),
    Path(PathBuf),
}

impl From<NativeInput> for Input {
    fn from(given: NativeInput) -> Self {
        match given {
            NativeInput::Text(name, text) => Self::text(name, text),
            NativeInput::Bytes(name, bytes) => Self::bytes(name, bytes.to_vec()),
            NativeInput::Path(path) => Self::path(path),
        }
    }
}

impl Supervisor for Interruption {
    fn enter(&self, _: &str, _: u64) -> Result<(), Unreadable> {
        self.check();
        Ok(())
    }

    fn leave(&self) {}
}

/// `inputs` holds the documents, the sources and the base texts. With `as_pair`, the one document and the one source
/// are compared as equals.
#[pyfunction]
pub fn scan(
    py: Python<'_>,
    inputs: [Vec<NativeInput>; 3],
    as_pair: bool,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Report> {
    let Options { settings, threads } = Options::new(keywords)?;
    let [mut documents, mut sources, base] = inputs.map(|given| given.into_iter().map(Input::from).collect::<Vec<_>>());
    let report = work::run(py, threads, move |interruption| {
        let mut scan = match documents.pop_if(|_| as_pair).zip(sources.pop_if(|_| as_pair)) {
            Some((a, b)) => Scan::pair(a, b, settings),
            None => Scan::new(settings),
        };
        scan = documents.into_iter().fold(scan, Scan::input);
        scan = sources.into_iter().fold(scan, Scan::against);
        scan = base.into_iter().fold(scan, Scan::base);
        scan.supervisor(interruption).on_progress(|_| interruption.check()).run()
    });
    report.map(Report)
}

#[pyfunction]
pub fn read_text(py: Python<'_>, file: NativeInput, keywords: &Bound<'_, PyDict>) -> PyResult<String> {
    let Options { settings, .. } = Options::new(keywords)?;
    work::run(py, 1, move |_| match file {
        NativeInput::Text(_, text) => Ok(text),
        NativeInput::Bytes(name, bytes) => shingler::text_in(&name, bytes.to_vec(), &settings),
        NativeInput::Path(path) => shingler::read_text(path, &settings),
    })
}

#[pyclass(frozen, module = "shingler._native")]
pub struct Report(shingler::Report);

#[pymethods]
impl Report {
    fn formatted(&self, name: &str) -> PyResult<String> {
        self.0.formatted(name)
    }

    fn save(&self, path: PathBuf, name: &str) -> PyResult<()> {
        self.0.save(&path, name)
    }

    fn text(&self, document: usize) -> Option<&str> {
        self.0.documents.get(document).map(|document| document.text.as_str())
    }

    /// A copy with aliases, and its key as CSV.
    fn anonymized(&self) -> PyResult<(Self, String)> {
        let (mut report, mut key) = (self.0.clone(), Vec::new());
        report.anonymize().write(&mut key)?;
        Ok((Self(report), String::from_utf8(key)?))
    }
}
