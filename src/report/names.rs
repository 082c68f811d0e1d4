//! What the text and HTML reports call submissions and their files.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Report;
use crate::input::bundle::has_bundle_name;
use crate::input::file_name;

pub(super) struct DisplayNames<'a> {
    /// The way into a zip that all the work lies in, which says nothing of whose it is.
    way_in: &'a str,
    /// The student whose each file is, if a course site named them.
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
        let is_way_in = work.iter().any(|name| *name != first) && shared.split('/').any(has_bundle_name);
        Self { way_in: if is_way_in { shared } else { "" }, students }
    }

    pub fn submission<'n>(&self, name: &'n str) -> &'n str {
        name.strip_prefix(self.way_in).unwrap_or(name)
    }

    pub fn file(&self, path: &str) -> String {
        match self.students.get(path) {
            Some(student) => format!("{student}, {}", file_name(path)),
            None => self.submission(path).into(),
        }
    }

    /// A line for each path, except that a name which is found in several places has just one.
    pub fn by_file_name<'p>(&self, paths: impl Iterator<Item = &'p String>) -> Vec<String> {
        let mut places: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        paths.for_each(|path| places.entry(file_name(path)).or_default().push(path));
        let line = |(name, paths): (&str, Vec<&str>)| match paths[..] {
            [only] => self.file(only),
            _ => format!("{name}, in {} places", paths.len()),
        };
        places.into_iter().map(line).collect()
    }

    /// The files that go by a student's name.
    pub fn student_file_labels(&self) -> impl Iterator<Item = (&'a str, String)> + '_ {
        self.students.keys().map(|&path| (path, self.file(path)))
    }
}
