//! What a check found, and whether that fails it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use super::run::CheckRun;
use crate::baseline::BaselineEntry;
use crate::collection::Copies;
use crate::report::{Location, PassedOver, Skipped};

/// What a check found. It serializes to the JSON output.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The version of the output's format.
    pub version: u32,
    /// The program that wrote it, its version and the word "check".
    pub generator: String,
    /// How many files were checked.
    pub files: usize,
    /// How many tokens they have.
    pub tokens: usize,
    /// The share of those tokens, from 0 to 1, that repeat others or come from a source. It includes the findings that
    /// are accepted or unchanged.
    pub repeated_share: f64,
    /// The share up to which repeats do not fail the check, if one was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_repeated: Option<f64>,
    /// The findings: those from sources first, those in tests last, and otherwise the largest saving first.
    pub findings: Vec<Finding>,
    /// The passages that would be findings, if they were not licence notices.
    pub licences: Vec<Finding>,
    /// How many more findings a baseline accepts.
    pub accepted: usize,
    /// How many of those an old baseline accepts only because its release could not have found them.
    #[serde(skip)]
    pub(crate) beyond_baseline: usize,
    /// How many more were there before a change.
    pub unchanged: usize,
    /// How many more were ignored, for being in tests or examples.
    pub ignored_in_tests: usize,
    /// The baseline's entries that accept more than is now there.
    pub stale: Vec<BaselineEntry>,
    /// Files that were wanted but not checked.
    pub skipped: Vec<Skipped>,
    /// Files and folders that were not wanted.
    pub passed_over: Vec<PassedOver>,
    /// How many findings there were before any was taken out.
    #[serde(skip)]
    pub(super) found: usize,
    #[serde(skip)]
    pub(super) texts: Arc<FileTexts>,
    #[serde(skip)]
    pub(super) run: Arc<CheckRun>,
}

/// One passage, and everywhere that it occurs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// A hash of its tokens, which moving or re-wrapping it does not change.
    pub fingerprint: String,
    /// Its length in tokens.
    pub tokens: usize,
    /// How many tokens would be saved by keeping only one copy, or none if it comes from a source.
    pub saving: usize,
    /// Whether its copies differ from each other, in names, literals or lines.
    pub edited: bool,
    /// Whether it would be no finding without the tests and examples.
    pub in_tests: bool,
    /// Its first words.
    pub excerpt: String,
    /// Where the checked files have it.
    pub locations: Vec<Location>,
    /// Where the sources have it; empty if it is only repeated.
    pub sources: Vec<Location>,
    #[serde(skip)]
    pub(super) copies: Copies,
    /// The run whose documents `copies` refers to. Each finding has its own, since a caller may move it into the
    /// findings of another run.
    #[serde(skip)]
    pub(super) run: Arc<CheckRun>,
}

impl Findings {
    /// Keeps the findings that touch a changed line, as `is_changed` says of each location, and puts
    /// such a location first.
    pub fn keep_changed(&mut self, is_changed: impl Fn(&Location) -> bool) {
        let before = self.findings.len();
        self.findings.retain_mut(|finding| {
            finding.locations.sort_by_key(|location| !is_changed(location));
            is_changed(&finding.locations[0])
        });
        self.unchanged += before - self.findings.len();
    }

    /// Whether the check fails.
    pub fn fails(&self) -> bool {
        self.findings.iter().any(|finding| self.is_failure(finding))
    }

    pub(super) fn is_over_limit(&self) -> bool {
        self.max_repeated.is_some_and(|limit| self.repeated_share > limit)
    }

    /// Whether a finding is a reason to fail, and not only a remark.
    pub(super) fn is_failure(&self, finding: &Finding) -> bool {
        self.max_repeated.is_none() || self.is_over_limit() || !finding.sources.is_empty()
    }
}

/// The text of each file that has a finding, keyed by `Location::document`.
#[derive(Debug)]
pub(super) struct FileTexts(pub BTreeMap<usize, String>);

impl FileTexts {
    /// The text before a location, at it and after it.
    pub fn around(&self, location: &Location) -> [&str; 3] {
        let parts = || {
            let (before, rest) = self.0.get(&location.document)?.split_at_checked(location.bytes.start as usize)?;
            let (inside, after) = rest.split_at_checked(location.bytes.len())?;
            Some([before, inside, after])
        };
        parts().unwrap_or_default()
    }
}
