//! The findings of a check that a repository has accepted.

mod compare;
mod entry;
mod fingerprint;
mod sketch;
mod source_text;

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

pub(crate) use compare::Comparison;
pub use entry::BaselineEntry;
pub(crate) use entry::{Sketch, SketchedFinding};
pub(crate) use fingerprint::fingerprint;
pub(crate) use sketch::sketch_finding;

use crate::{Error, report};

/// The version of the format that is written. `compat` has the rules of the earlier ones.
pub(crate) const FORMAT: u32 = 3;

/// The accepted findings of a repository.
#[derive(Clone, Debug)]
pub struct Baseline(BaselineFile);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct BaselineFile {
    /// The version of the format.
    shingler_baseline: u32,
    accepted: Vec<BaselineEntry>,
}

impl Baseline {
    pub(crate) fn from_entries(mut accepted: Vec<BaselineEntry>) -> Self {
        accepted.sort_by(|a, b| a.fingerprint.cmp(&b.fingerprint));
        Self(BaselineFile { shingler_baseline: FORMAT, accepted })
    }

    pub(crate) fn format(&self) -> u32 {
        self.0.shingler_baseline
    }

    pub(crate) fn entries(&self) -> &[BaselineEntry] {
        &self.0.accepted
    }

    /// Reads a baseline's file.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] if it is not a baseline, or is from a later release.
    pub fn parse(json: &str) -> Result<Self, Error> {
        let value: serde_json::Value = serde_json::from_str(json).map_err(|error| Error::setting("baseline", error))?;
        match value["shingler_baseline"].as_u64() {
            Some(version) if version > FORMAT.into() => {
                Err(Error::setting("baseline", format!("its format, {version}, needs a newer shingler")))
            }
            _ => serde_json::from_value(value).map(Self).map_err(|error| Error::setting("baseline", error)),
        }
    }

    /// Writes the baseline, with one line for each entry.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        report::write_json(&self.0, &mut writer)
    }
}
