//! The report's fields on identical files and shared properties.

use serde::Serialize;

/// A file or picture that several submissions have, byte for byte.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SameFile {
    /// The path of each copy, or of the document that it is in.
    pub paths: Vec<String>,
    /// The name of each path's submission, in the same order.
    pub submissions: Vec<String>,
    /// Those of the paths that are documents with the picture inside them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inside: Vec<String>,
    /// Its size.
    pub bytes: u64,
}

/// Something in the properties of a pair's files that no one else's files have.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SharedProperty {
    /// What they share.
    pub kind: SharedPropertyKind,
    /// The name or the time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// How many revision ids they share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    /// The path of a file that has it in the pair's first submission.
    pub a: String,
    /// The same for the second.
    pub b: String,
}

/// The kinds of [`SharedProperty`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SharedPropertyKind {
    /// A name that each file gives as its author, or as who saved it last.
    Author,
    /// The time of creation.
    Created,
    /// The random numbers that Word gives to editing sessions. A copy of a document keeps them.
    RevisionIds,
}
