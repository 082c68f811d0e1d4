use std::ops::Range;

use crate::input::Role;
use crate::input::student::Student;

/// The documents that are scored as one, and never compared with each other.
#[derive(Clone)]
pub(crate) struct Submission {
    pub name: String,
    /// Who submitted it, if a course site or a table says so. No one is compared with themselves.
    pub student: Option<Student>,
    /// The download, table or folder that it came in.
    pub container: String,
    /// An index into [`Collection::exercises`](super::Collection::exercises), or 0 if there are no exercises.
    pub exercise: usize,
    /// If there are several exercises, the name that identifies its author across them.
    pub author: Option<String>,
    /// Whether it holds a student's or a folder's files, as opposed to being a single ungrouped file.
    pub is_grouped: bool,
    /// The paths of its files that were skipped.
    pub unread: Vec<String>,
    pub role: Role,
    /// A range of indexes into [`Collection::documents`](super::Collection::documents).
    pub documents: Range<usize>,
}
