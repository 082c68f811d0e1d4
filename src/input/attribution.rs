//! What goes into the grouping of files, and what comes out.

use super::Role;
use super::student::Student;

/// A file, read or not.
pub(crate) struct FileInfo<'a> {
    pub role: Role,
    pub path: &'a str,
    /// How much of `path` is the argument that led to it, with the slash after it.
    pub root: usize,
    /// Its text, where that is at hand.
    pub text: Option<&'a str>,
    /// Whose it is, if that is known without its path, as for a cell of a table.
    pub attribution: Option<&'a Attribution>,
    /// Such a file or folder decides nothing. It only shows that someone handed it in.
    pub is_passed_over: bool,
}

/// What a download or a table says of a piece of work.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Attribution {
    pub student: Student,
    /// Set if the name is only a record's number or key, which another table may use for something else.
    pub is_key: bool,
    /// The download or table.
    pub container: String,
    /// What tells it from a namesake in the same container, if there is no id.
    pub place: Option<String>,
    pub time: Option<String>,
}

/// The submission that a file belongs to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner {
    pub name: String,
    pub student: Option<Student>,
    /// The download, table or folder that it came in.
    pub container: String,
}

impl Owner {
    /// A submission that goes by its path.
    pub fn at(path: &str) -> Self {
        Self { name: path.into(), student: None, container: super::parent(path).into() }
    }
}
