//! One line of a baseline.

use serde::{Deserialize, Serialize};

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
    /// A sample of the hashes of its windows. For code whose copies differ, only of those that two copies share.
    pub(crate) sketch: Sketch,
    /// The same with its names and literals masked. Empty for prose.
    #[serde(default, skip_serializing_if = "Sketch::is_empty")]
    pub(crate) shapes: Sketch,
}

/// A sorted set of hashes. It is stored as one string, with eight hexadecimal digits for each.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) struct Sketch(Vec<u32>);

impl Sketch {
    pub fn hashes(&self) -> &[u32] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many of its hashes another lacks.
    pub fn missing_from(&self, other: &Self) -> usize {
        self.0.iter().filter(|hash| other.0.binary_search(hash).is_err()).count()
    }

    pub fn is_part_of(&self, other: &Self) -> bool {
        self.0.iter().all(|hash| other.0.binary_search(hash).is_ok())
    }

    /// The share of its hashes that another has too, or 0 if it is empty.
    pub fn share_in(&self, other: &Self) -> f64 {
        let shared = self.0.len() - self.missing_from(other);
        shared as f64 / self.0.len().max(1) as f64
    }
}

impl FromIterator<u32> for Sketch {
    fn from_iter<I: IntoIterator<Item = u32>>(hashes: I) -> Self {
        let mut hashes: Vec<u32> = hashes.into_iter().collect();
        hashes.sort_unstable();
        hashes.dedup();
        Self(hashes)
    }
}

impl From<String> for Sketch {
    fn from(digits: String) -> Self {
        let parse = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
        digits.as_bytes().chunks(8).filter_map(parse).collect()
    }
}

impl From<Sketch> for String {
    fn from(sketch: Sketch) -> Self {
        sketch.0.iter().map(|hash| format!("{hash:08x}")).collect()
    }
}

/// A finding in the terms of a baseline.
pub(crate) struct SketchedFinding {
    /// The entry that would accept it.
    pub entry: BaselineEntry,
    /// It is accepted if the baseline has nearly all of any one of these.
    pub required: Vec<Sketch>,
}
