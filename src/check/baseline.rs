//! Findings that are accepted.
//!
//! An entry holds a *sketch* of its passage: the hashes of about a quarter of its windows. So it still
//! applies when an edit nearby makes the passage a little longer, shorter or splits it in two.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Finding, Findings};
use crate::hash::{RollingHash, mix};
use crate::token::{Edition, Token, Vocabulary};
use crate::{Error, report};

const WINDOW_TOKENS: usize = 8;
const SAMPLING: u64 = 4;
/// A finding may have this many sampled windows that no entry has, or about a line or two.
const MOST_UNKNOWN: usize = 5;

/// The accepted findings of a repository.
#[derive(Clone, Debug)]
pub struct Baseline(Stored);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Stored {
    /// The version of the format, which is the [`Edition`] of the tokens that were hashed.
    shingler_baseline: u32,
    accepted: Vec<BaselineEntry>,
}

/// One accepted finding.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BaselineEntry {
    /// The finding's fingerprint.
    pub fingerprint: String,
    /// How many times the passage may occur.
    pub copies: usize,
    /// Its first words.
    pub excerpt: String,
    /// Eight hexadecimal digits for each hash.
    sketch: String,
}

/// A passage's fingerprint and sketch. These are stored, so they must never change for the same tokens.
pub(super) fn identify(tokens: &[Token], vocabulary: &Vocabulary, is_taken: bool) -> (String, Vec<u32>) {
    let hashes: Vec<u64> = tokens.iter().map(|&token| vocabulary.hash(token) ^ u64::from(is_taken)).collect();
    let windows = RollingHash::default().windows(&hashes, WINDOW_TOKENS).map(mix);
    let mut sketch: Vec<u32> =
        windows.filter(|window| window % SAMPLING == 0).map(|window| (window >> 32) as u32).collect();
    sketch.sort_unstable();
    sketch.dedup();
    (format!("{:016x}", hashes.iter().fold(0, |whole, &hash| mix(whole ^ hash))), sketch)
}

/// The most copies there are of each passage, and of each sampled window.
#[derive(Default)]
struct Copies<'a> {
    passages: FxHashMap<&'a str, usize>,
    windows: FxHashMap<u32, usize>,
}

impl<'a> Copies<'a> {
    fn of(entries: &'a [BaselineEntry]) -> Self {
        let mut copies = Self::default();
        for entry in entries {
            let raise = |count: &mut usize| *count = entry.copies.max(*count);
            raise(copies.passages.entry(&entry.fingerprint).or_default());
            entry.sketch().for_each(|window| raise(copies.windows.entry(window).or_default()));
        }
        copies
    }

    fn allow(&self, entry: &BaselineEntry) -> bool {
        let unknown = entry
            .sketch()
            .filter(|window| self.windows.get(window).is_none_or(|&copies| copies < entry.copies))
            .count();
        self.passages.get(&*entry.fingerprint).is_some_and(|&copies| copies >= entry.copies)
            || unknown <= MOST_UNKNOWN && 2 * unknown < entry.sketch().count()
    }
}

impl BaselineEntry {
    fn sketch(&self) -> impl Iterator<Item = u32> {
        self.sketch.as_bytes().chunks(8).filter_map(|digits| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok())
    }

    fn of(finding: &Finding) -> Self {
        let sketch = finding.sketch.iter().map(|window| format!("{window:08x}")).collect();
        Self {
            fingerprint: finding.fingerprint.clone(),
            copies: finding.locations.len(),
            excerpt: finding.excerpt.clone(),
            sketch,
        }
    }
}

impl Baseline {
    /// A baseline that accepts all these findings.
    pub fn of(findings: &Findings) -> Self {
        let mut accepted: Vec<BaselineEntry> = findings.findings.iter().map(BaselineEntry::of).collect();
        accepted.sort_by(|a, b| a.fingerprint.cmp(&b.fingerprint));
        Self(Stored { shingler_baseline: findings.edition.0, accepted })
    }

    pub(super) fn edition(&self) -> Edition {
        Edition(self.0.shingler_baseline)
    }

    /// Reads a baseline's file.
    ///
    /// # Errors
    ///
    /// [`Error::Setting`] if it is not a baseline, or is from a later release.
    pub fn parse(json: &str) -> Result<Self, Error> {
        let value: serde_json::Value = serde_json::from_str(json).map_err(|error| Error::setting("baseline", error))?;
        match value["shingler_baseline"].as_u64() {
            Some(version) if version > Edition::CURRENT.0.into() => {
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

impl Findings {
    /// Takes out the findings that a baseline accepts, and notes its stale entries.
    pub fn accept(&mut self, baseline: &Baseline) {
        let present: Vec<BaselineEntry> = self.findings.iter().map(BaselineEntry::of).collect();
        let (allowed, found) = (Copies::of(&baseline.0.accepted), Copies::of(&present));
        self.stale = baseline.0.accepted.iter().filter(|entry| !found.allow(entry)).cloned().collect();
        let mut entries = present.iter();
        self.findings.retain(|_| entries.next().is_some_and(|entry| !allowed.allow(entry)));
        self.accepted += present.len() - self.findings.len();
    }
}
