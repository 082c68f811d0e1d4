//! What the text and HTML reports call submissions and their files.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Report;
use crate::input::bundle::has_bundle_name;
use crate::input::file_name;

pub(super) struct DisplayNames<'a> {
    /// The path into a zip that all submissions share, such as `download.zip/essays/`. It is left out of their names.
    shared_prefix: &'a str,
    /// Maps a file's path to its student's name, if a course site gave that name.
    students: FxHashMap<&'a str, &'a str>,
}

impl<'a> DisplayNames<'a> {
    pub fn new(report: &'a Report) -> Self {
        let mut students = FxHashMap::default();
        for submission in &report.submissions {
            let files = submission.files.iter().chain(&submission.skipped);
            students.extend(
                files.filter(|path| !path.starts_with(&submission.name)).map(|path| (&**path, &*submission.name)),
            );
        }
        let work: Vec<&str> =
            report.documents.iter().filter(|document| !document.against).map(|document| document.owner()).collect();
        let first = work.first().copied().unwrap_or_default();
        let mut folders = first.rmatch_indices('/').map(|(slash, _)| &first[..=slash]);
        let shared = folders.find(|folder| work.iter().all(|name| name.starts_with(folder))).unwrap_or_default();
        // With one submission, as in a comparison, the shared folder may be its name.
        let is_in_bundle = work.iter().any(|name| *name != first) && shared.split('/').any(has_bundle_name);
        Self { shared_prefix: if is_in_bundle { shared } else { "" }, students }
    }

    pub fn submission<'n>(&self, name: &'n str) -> &'n str {
        name.strip_prefix(self.shared_prefix).unwrap_or(name)
    }

    pub fn file(&self, path: &str) -> String {
        match self.students.get(path) {
            Some(student) => format!("{student}, {}", file_name(path)),
            None => self.submission(path).into(),
        }
    }

    /// One line for each path, except that paths with the same file name share a line: "notes.txt, in 3 places".
    pub fn by_file_name<'p>(&self, paths: impl Iterator<Item = &'p String>) -> Vec<String> {
        let mut places: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        paths.for_each(|path| places.entry(file_name(path)).or_default().push(path));
        let line = |(name, paths): (&str, Vec<&str>)| match paths[..] {
            [only] => self.file(only),
            _ => format!("{name}, in {} places", paths.len()),
        };
        places.into_iter().map(line).collect()
    }

    /// The path and the label of each file that is shown under its student's name.
    pub fn student_file_labels(&self) -> impl Iterator<Item = (&'a str, String)> + '_ {
        self.students.keys().map(|&path| (path, self.file(path)))
    }
}
