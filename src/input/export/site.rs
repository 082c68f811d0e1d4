//! The interface that each course site's module implements.

use std::collections::BTreeSet;

use super::Export;
use crate::input::attribution::{Attribution, FileInfo};
use crate::input::student::Student;

pub(super) struct Site {
    pub name: &'static str,
    /// Parses the name of a file or folder, and returns who submitted it if the name fits the site's scheme.
    pub read: fn(PathComponent) -> Option<Attribution>,
    /// Checks all such files of a folder together, and corrects their attributions. Returns false if the folder is not
    /// an export after all.
    pub confirm: fn(&mut Download) -> bool,
    /// Whether the site or the teacher wrote the file that has this path below the export's folder.
    pub is_site_file: fn(&str) -> bool,
}

/// One component of a file's path.
#[derive(Clone, Copy)]
pub(super) struct PathComponent<'a> {
    /// The path before it, with its slash.
    pub folder: &'a str,
    pub name: &'a str,
    /// The path after it, without its slash. It is empty for the file itself.
    pub below: &'a str,
}

/// A folder that may be an export.
pub(super) struct Download<'a> {
    pub folder: &'a str,
    /// What the report calls the export. It is the folder, unless the export is spread over several.
    pub path: &'a str,
    pub files: Vec<StudentFile<'a>>,
    /// Every file in the folder, whether or not its path names a student.
    pub all_files: Vec<&'a FileInfo<'a>>,
    /// The exports that have been recognised so far.
    pub earlier: &'a [Export],
}

impl Download<'_> {
    pub fn student_count(&self) -> usize {
        self.files.iter().map(|file| &file.attribution.student).collect::<BTreeSet<_>>().len()
    }

    /// Whether most of the folder's files have a path that names a student.
    pub fn is_mostly_work(&self) -> bool {
        2 * self.files.len() > self.all_files.len()
    }
}

/// A file whose path names a student.
pub(super) struct StudentFile<'a> {
    /// Its index among all the files that are being grouped.
    pub number: usize,
    pub component: PathComponent<'a>,
    pub text: Option<&'a str>,
    pub attribution: Attribution,
}

pub(super) fn components(path: &str) -> impl Iterator<Item = PathComponent<'_>> {
    let mut start = 0;
    path.split('/').map(move |name| {
        let folder = &path[..start];
        start += name.len() + 1;
        PathComponent { folder, name, below: path.get(start..).unwrap_or_default() }
    })
}

pub(super) fn attribution(name: &str, id: &str) -> Attribution {
    Attribution { student: Student::new(name, id), ..Attribution::default() }
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A folder's path as reports show it.
pub(super) fn display_folder(folder: &str) -> &str {
    if folder.is_empty() { "." } else { folder.trim_end_matches('/') }
}
