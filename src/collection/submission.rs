use std::ops::Range;

use crate::input::Role;

/// The documents that are scored as one, and never compared with each other.
pub(crate) struct Submission {
    pub name: String,
    /// Who handed it in, if a course site says so. No one is compared with themselves.
    pub identity: Option<String>,
    /// Whether it is a student or a folder, and not just a file.
    pub is_grouped: bool,
    /// The paths of its files that were skipped.
    pub unread: Vec<String>,
    pub role: Role,
    /// Its places in [`Collection::documents`](super::Collection::documents).
    pub documents: Range<usize>,
}
