//! What counts as a duplicate, and the result of a search for them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::report::{PassedOver, Skipped, Table};
use crate::{Error, Settings};

/// Below this, most of a dropped document could be lost.
const MIN_THRESHOLD: f64 = 0.5;

/// The rules by which documents were dropped.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Criteria {
    /// The least share of a dropped document that is in the kept one.
    pub threshold: f64,
    /// Which of several duplicates is kept.
    pub keep: Keep,
    /// A text of fewer words is dropped only for an identical one.
    pub min_match: usize,
}

impl Default for Criteria {
    fn default() -> Self {
        Self { threshold: 0.8, keep: Keep::Longest, min_match: Settings::default().min_match }
    }
}

impl Criteria {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        match (MIN_THRESHOLD..=1.0).contains(&self.threshold) {
            true => Ok(()),
            false => Err(Error::setting("threshold", format!("it must be from {MIN_THRESHOLD} to 1"))),
        }
    }
}

/// Which of several duplicates is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Keep {
    /// The one with the most words, or the first of those.
    Longest,
    /// The file that was modified last. Among rows, and files of one age, the last in the input.
    Newest,
    /// The first in the input.
    First,
}

impl Keep {
    /// A key that sorts documents in the order in which they are preferred. Sources come first.
    pub(crate) fn rank(self, is_source: bool, tokens: u64, modified: u64, position: u64) -> (bool, u64, u64) {
        match self {
            Self::Longest => (!is_source, u64::MAX - tokens, position),
            Self::Newest => (!is_source, u64::MAX - modified, u64::MAX - position),
            Self::First => (!is_source, 0, position),
        }
    }
}

/// How a dropped document relates to the one that is kept in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Relation {
    /// They have the same words. Spacing may differ and, in prose, so may case and punctuation.
    Identical,
    /// Each has at least the threshold of the other.
    Near,
    /// At least the threshold of it is in the kept one, but less than that share of the kept one is in it.
    Contained,
}

/// What a [`Dedup`](super::Dedup) found. It serializes to the JSON report, field for field.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Duplicates {
    /// The version of the report's format.
    pub version: u32,
    /// The program that wrote it, and its version.
    pub generator: String,
    /// The rules that were used.
    #[serde(rename = "settings")]
    pub criteria: Criteria,
    /// The tables whose rows were compared.
    pub tables: Vec<Table>,
    /// Every document in the order of the input, and then the sources.
    pub documents: Vec<Entry>,
    /// Why duplicates may have been missed, such as a source that could not be read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cautions: Vec<String>,
    /// The documents that could not be compared. They are kept.
    pub skipped: Vec<Skipped>,
    /// Files and folders that were not wanted.
    pub passed_over: Vec<PassedOver>,
    /// One for each of `tables`.
    #[serde(skip)]
    pub(super) table_files: Vec<TableFile>,
}

/// One document, and whether to keep it.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// Its path. A row's is that of its table, followed by `/row` and its number.
    pub name: String,
    /// For a row, what its name columns hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Whether it is a source.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub against: bool,
    /// False if it is a duplicate that can be dropped.
    pub keep: bool,
    /// How it relates to `of`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relation: Option<Relation>,
    /// The name of the document that is kept in its place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub of: Option<String>,
    /// The share of its words that `of` has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<f64>,
    /// Whether `of` is a source.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub in_source: bool,
    /// What could not be read of it. Such a document is dropped only for a file with the same bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partly_read: Option<String>,
    /// The index of `of` among the documents.
    #[serde(skip)]
    pub(super) of_number: Option<usize>,
    /// Empty unless it is dropped, or kept in another's place.
    #[serde(skip)]
    pub(super) text: String,
    #[serde(skip)]
    pub(super) row: Option<RowPlace>,
}

/// Where a row is in its file.
#[derive(Clone, Debug)]
pub(super) struct RowPlace {
    /// An index into [`Duplicates::tables`].
    pub table: u32,
    /// Its lines or, in a JSON array, its element, counting from 0.
    pub lines: Range<u32>,
}

/// A table as it was stored, so that its rows can be written out unchanged.
#[derive(Clone, Debug)]
pub(super) enum TableFile {
    Lines(Vec<u8>),
    JsonArray(Vec<u8>),
    Spreadsheet,
}

impl Duplicates {
    /// The documents that are not sources.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.documents.iter().take_while(|entry| !entry.against)
    }
}
