//! Exposes the steps of `shingler::distributed`, for Spark to run.

use std::num::NonZeroU64;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict};
use shingler::distributed::{self, Channel, Context, Parcel, Row};

use crate::dedup::keep_named;
use crate::options::Options;
use crate::work;

/// The Python class of the same name, which becomes a [`Context`].
#[derive(FromPyObject)]
pub struct StepContext<'py> {
    settings: Bound<'py, PyDict>,
    base: Vec<(String, String)>,
    shards: NonZeroU64,
    subjects: u64,
    sources: u64,
    represented: u64,
    elected: u64,
    groups: NonZeroU64,
    users: Vec<(u32, Vec<u8>)>,
    /// The threshold and the rule for keeping, if the steps are those of a search for duplicates.
    dedup: Option<(f64, String)>,
}

/// A parcel's channel, address, number of records and bytes.
type ParcelTuple<'py> = (String, u64, u64, Bound<'py, PyBytes>);

#[pyfunction]
pub fn run_step<'py>(
    py: Python<'py>,
    step: String,
    context: StepContext<'py>,
    rows: Vec<(u64, PyBackedBytes, PyBackedBytes)>,
    parcels: Vec<(String, PyBackedBytes)>,
) -> PyResult<Vec<ParcelTuple<'py>>> {
    let StepContext { settings, base, shards, subjects, sources, represented, elected, groups, users, dedup } = context;
    let dedup = dedup.map(|(threshold, keep)| keep_named(&keep).map(|keep| (threshold, keep))).transpose()?;
    let settings = Options::new(&settings)?.settings;
    let context = Context { settings, base, shelves: shards, subjects, sources, represented, elected, groups, users };
    // Spark's strings need not be valid UTF-8.
    let text = |bytes: PyBackedBytes| String::from_utf8_lossy(&bytes).into_owned();
    let rows =
        rows.into_iter().map(|(number, name, content)| Row { number, name: text(name), text: text(content) }).collect();
    let channels = parcels.iter().map(|(name, _)| serde_json::from_value::<Channel>(name.as_str().into()));
    let channels = channels.collect::<Result<Vec<_>, _>>().map_err(|error| PyValueError::new_err(error.to_string()))?;

    // Spark gives each task one core.
    let sent = work::run(py, 1, move |_| {
        let parcels = channels.into_iter().zip(parcels.iter().map(|(_, bytes)| &bytes[..])).collect();
        match dedup {
            Some(criteria) => distributed::run_dedup(&step, &context, criteria, rows, parcels),
            None => distributed::run(&step, &context, rows, parcels),
        }
    })?;
    let for_python = |Parcel { channel, to, records, bytes }| {
        let name = serde_json::json!(channel).as_str().unwrap_or_default().to_owned();
        (name, to, records, PyBytes::new(py, &bytes))
    };
    Ok(sent.into_iter().map(for_python).collect())
}

#[pyfunction]
pub fn min_term_users(subjects: u32) -> u32 {
    Context::fewest_users(subjects)
}
