use std::ops::Range;

use crate::input::Role;
use crate::input::student::Student;

/// The documents that are scored as one, and never compared with each other.
#[derive(Clone)]
pub(crate) struct Submission {
    pub name: String,
    /// Who handed it in, if a course site or a table says so. No one is compared with themselves.
    pub student: Option<Student>,
    /// The download, table or folder that it came in.
    pub container: String,
    /// Its place in [`Collection::exercises`](super::Collection::exercises), or 0 if there are none.
    pub exercise: usize,
    /// What its writer goes by in every exercise, if there are several.
    pub author: Option<String>,
    /// Whether it is a student or a folder, and not just a file.
    pub is_grouped: bool,
    /// The paths of its files that were skipped.
    pub unread: Vec<String>,
    pub role: Role,
    /// Its places in [`Collection::documents`](super::Collection::documents).
    pub documents: Range<usize>,
}
