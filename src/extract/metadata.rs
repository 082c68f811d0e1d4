//! What a file holds besides its text.

use serde::{Deserialize, Serialize};

use crate::input::Digest;

/// What a document says about itself. Anyone can edit these, and a template passes its own on.
///
/// A time is in UTC, as in `2024-03-01T09:30:00Z`. It has no `Z` if the file gives no time zone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Properties {
    /// Who created it. This is usually the name of an account on their computer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub author: Option<String>,
    /// Who saved it last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_saved_by: Option<String>,
    /// When it was created.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub created: Option<String>,
    /// When it was last saved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modified: Option<String>,
    /// The program that wrote it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Metadata {
    pub properties: Properties,
    /// Word gives each editing session a random number, and keeps them all in the document and in its copies.
    pub revision_ids: Vec<u32>,
    /// The pictures in it.
    pub pictures: Vec<Digest>,
}

impl Metadata {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
