//! Writes a result in the format that has some name.

use std::io::{self, Write};
use std::path::Path;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use shingler::cli::output;
use shingler::report::{Format, TextStyle};

pub trait Writable: Sync {
    fn write_as(&self, format: Format, out: impl Write) -> io::Result<()>;

    fn formatted(&self, name: &str) -> PyResult<String> {
        let (format, mut bytes) = (format_named(name)?, Vec::new());
        in_own_pool(|| self.write_as(format, &mut bytes))?;
        Ok(String::from_utf8(bytes)?)
    }

    fn save(&self, path: &Path, name: &str) -> PyResult<()> {
        let format = format_named(name)?;
        let saved = output::save(path, |file| in_own_pool(|| self.write_as(format, file)));
        saved.map_err(|failure| PyOSError::new_err(failure.to_string()))
    }
}

impl Writable for shingler::Report {
    fn write_as(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write(format, out)
    }
}

impl Writable for shingler::dedup::Duplicates {
    fn write_as(&self, format: Format, out: impl Write) -> io::Result<()> {
        self.write(format, out)
    }
}

/// Writes without the GIL. Formatting runs in parallel, so it needs a thread pool. See [`crate::work::run`] for why the
/// global one is not used.
fn in_own_pool(write: impl FnOnce() -> io::Result<()> + Send) -> io::Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().build().map_err(io::Error::other)?;
    Python::attach(|py| py.detach(|| pool.install(write)))
}

fn format_named(name: &str) -> PyResult<Format> {
    match name {
        "txt" => Ok(Format::Text(TextStyle::default())),
        "json" => Ok(Format::Json),
        "csv" => Ok(Format::Csv),
        "html" => Ok(Format::Html),
        _ => Err(PyValueError::new_err(format!("a report's format is html, json, csv or txt, not {name:?}"))),
    }
}
