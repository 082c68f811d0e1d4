//! The inputs and outputs of grouping files into submissions.

use super::Role;
use super::student::Student;

/// What grouping needs to know about a file, which may not have been read.
pub(crate) struct FileInfo<'a> {
    pub role: Role,
    pub path: &'a str,
    /// The length of the prefix of `path` that is the input argument, including the slash after it.
    pub root: usize,
    /// The file's text, if it has been read.
    pub text: Option<&'a str>,
    /// Who submitted it, if that is known without looking at its path, as for a cell of a table.
    pub attribution: Option<&'a Attribution>,
    /// Whether this file or folder was passed over. It then only shows that someone submitted something, and does not
    /// affect how other files are grouped.
    pub is_passed_over: bool,
}

/// Who submitted a piece of work and when, according to a course site's download or a table.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Attribution {
    pub student: Student,
    /// Whether the name is only a record's number or key, which another table may use for someone else.
    pub is_key: bool,
    /// The path of the download or table that the work came in.
    pub container: String,
    /// The path of its table row. This distinguishes students who have the same name and no id.
    pub row_path: Option<String>,
    pub time: Option<String>,
}

/// The submission that a file belongs to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner {
    pub name: String,
    pub student: Option<Student>,
    /// The name of the student's folder, if this is one of several exercises in it.
    pub author: Option<String>,
    /// The download, table or folder that it came in. If there is an `author`, this is the name of the exercise.
    pub container: String,
}

impl Owner {
    /// A submission that is named after its path.
    pub fn at(path: &str) -> Self {
        Self { name: path.into(), student: None, author: None, container: super::parent(path).into() }
    }
}
