//! What is known of a file apart from its text.

use crate::extract::Metadata;
use crate::input::{Digest, Role};

/// A file that has metadata, or that has the same bytes as another file or as a picture inside one. It may have been
/// skipped.
pub(crate) struct FileRecord {
    pub role: Role,
    pub path: String,
    /// The name of its submission.
    pub submission: String,
    pub digest: Digest,
    pub metadata: Metadata,
}
