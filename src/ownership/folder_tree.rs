//! The files of a scan as folders and their entries, and what the names of those suggest.

use super::student_folders::{names_a_class, names_an_exercise};
use crate::input::bundle::has_bundle_name;
use crate::input::student::is_generic;
use crate::input::{file_name, stem};

const PROJECT_FOLDERS: &[&str] =
    &["src", "source", "lib", "app", "include", "test", "tests", "doc", "docs", "code", "report", "main", "scripts"];
/// Other folders that are part of one piece of work. Unlike the [`PROJECT_FOLDERS`], a folder of submissions may have
/// one of them beside the students' folders.
const PART_FOLDERS: &[&str] = &[
    "api", "assets", "backend", "bin", "client", "components", "config", "css", "database", "figures", "frontend",
    "images", "img", "js", "models", "public", "resources", "server", "static", "templates", "views", "web",
];

/// A file, or a folder or bundle with the files in it.
#[derive(Clone, Copy)]
pub(super) struct Entry<'p, 'a> {
    /// A folder's path ends in a slash, unless it is empty.
    pub path: &'a str,
    /// The paths of its files, in order. There is at least one.
    pub files: &'p [&'a str],
}

impl<'p, 'a> Entry<'p, 'a> {
    pub fn is_folder(&self) -> bool {
        self.files != [self.path]
    }

    /// Its own name, without the extension of a file or bundle.
    pub fn name(&self) -> &'a str {
        let name = file_name(self.path.trim_end_matches('/'));
        if self.is_folder() && !has_bundle_name(name) { name } else { stem(name) }
    }

    /// The files and folders directly in it.
    pub fn entries(&self) -> Vec<Self> {
        let entry_path = |file: &'a str| {
            let slash = file.get(self.path.len()..).and_then(|below| below.find('/'));
            slash.map_or(file, |slash| &file[..=self.path.len() + slash])
        };
        let files = if self.is_folder() { self.files } else { &[] };
        let by_entry = files.chunk_by(|a, b| entry_path(a) == entry_path(b));
        by_entry.map(|files| Self { path: entry_path(files[0]), files }).collect()
    }

    /// The innermost folder that has all its files. A zip often wraps everything in a single folder.
    pub fn unwrapped(self) -> Self {
        match self.entries()[..] {
            [only] if only.is_folder() => only.unwrapped(),
            _ => self,
        }
    }

    pub fn is_project_folder(&self) -> bool {
        self.is_folder() && PROJECT_FOLDERS.contains(&&*self.name().to_lowercase())
    }

    /// Whether its name could be a student's name, login or number.
    pub fn may_be_a_persons(&self) -> bool {
        let name = self.name();
        let is_part = self.is_project_folder() || PART_FOLDERS.contains(&&*name.to_lowercase());
        let is_number_or_letter = name.len() == 1 || name.chars().all(|c| c.is_ascii_digit());
        !is_part && !names_a_class(name) && (is_number_or_letter || !is_generic(name) && !names_an_exercise(name))
    }
}
