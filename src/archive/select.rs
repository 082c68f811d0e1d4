//! Which stored documents a name stands for, when they are to be erased.

use std::collections::{BTreeMap, BTreeSet};

use super::{Archive, Entry, record};
use crate::Error;
use crate::input::student::{Student, mentions, names_agree};

impl Archive {
    /// The paths of the documents that some names stand for, under one label or all. A name is a student's, a
    /// submission's, a path or a folder, with or without the label in front.
    ///
    /// # Errors
    ///
    /// A name matches nothing, or is ambiguous: two students have it, it is on a team's work, or it only occurs inside
    /// a file's name. The message lists the candidates.
    pub fn paths_named(&self, names: &[String], label: Option<&str>) -> Result<BTreeSet<String>, Error> {
        let mut entries = self.list()?;
        entries.retain(|entry| label.is_none_or(|label| label == entry.label));
        let names: Vec<&str> = names.iter().map(|name| name.trim_start_matches("./").trim_matches('/')).collect();
        let sure: Vec<Vec<&Entry>> = names.iter().map(|name| surely_named(&entries, name)).collect();
        let paths: BTreeSet<String> = sure.iter().flatten().map(|entry| entry.path.clone()).collect();
        for (name, sure) in names.into_iter().zip(sure) {
            // A path or a folder is never ambiguous.
            let is_place = !sure.is_empty() && sure.iter().all(|entry| entry.is_at(name));
            let is_doubtful = |entry: &&Entry| !is_place && !paths.contains(&entry.path) && entry.may_be(name);
            let doubtful: Vec<&Entry> = entries.iter().filter(is_doubtful).collect();
            if sure.is_empty() || !doubtful.is_empty() {
                return Err(Error::Archive { path: self.name.clone(), problem: refusal(name, &sure, &doubtful) });
            }
        }
        Ok(paths)
    }
}

fn refusal(name: &str, sure: &[&Entry], doubtful: &[&Entry]) -> String {
    if doubtful.is_empty() {
        return format!(
            "nothing in the archive is called {name}, so nothing was removed; `archive list` shows the names"
        );
    }
    let line = |entry: &&Entry| match &entry.submission {
        Some(submission) => format!("\n  {}, in {submission}", entry.path),
        None => format!("\n  {}", entry.path),
    };
    let candidates: String = sure.iter().chain(doubtful).map(line).collect();
    format!(
        "shingler cannot tell which of these are by {name}, so nothing was removed; give their paths or submissions:{candidates}"
    )
}

/// The entries that a name certainly means. A student's name means their work in every download, unless one download
/// has two students of that name.
fn surely_named<'a>(entries: &'a [Entry], name: &str) -> Vec<&'a Entry> {
    let student_has_name = |entry: &&Entry| {
        entry.student.as_ref().is_some_and(|student| names_agree(&student.name, entry.without_label(name)))
    };
    let mut students_by_download: BTreeMap<String, BTreeSet<&Student>> = BTreeMap::new();
    for entry in entries.iter().filter(student_has_name) {
        students_by_download.entry(record::container(&entry.path)).or_default().extend(&entry.student);
    }
    let has_namesakes = students_by_download.values().any(|students| students.len() > 1);
    let is_named = |entry: &&Entry| match student_has_name(entry) {
        true => !has_namesakes,
        false => entry.is_at(name) || entry.is_submission(name),
    };
    entries.iter().filter(is_named).collect()
}

fn is_path_prefix(outer: &str, inner: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Entry {
    /// Strips this entry's label from a name or path. The label may have a number, as in `2025(2)/ann.txt`, which the
    /// changed version of a file gets.
    fn without_label<'a>(&self, path: &'a str) -> &'a str {
        let steps = path.strip_prefix(&self.label).and_then(|rest| rest.split_once('/'));
        steps.filter(|(number, _)| number.is_empty() || number.starts_with('(')).map_or(path, |(_, rest)| rest)
    }

    fn is_at(&self, place: &str) -> bool {
        is_path_prefix(place, &self.path) || is_path_prefix(place, self.without_label(&self.path))
    }

    fn is_submission(&self, name: &str) -> bool {
        let has_name = |submission: &String| {
            is_path_prefix(name, submission) || is_path_prefix(name, self.without_label(submission))
        };
        self.submission.as_ref().is_some_and(has_name)
            || self.student.as_ref().is_some_and(|student| student.identity() == self.without_label(name))
    }

    fn may_be(&self, name: &str) -> bool {
        let name = self.without_label(name);
        match &self.student {
            Some(student) => student.has_name(name),
            None => self.path.split('/').any(|step| mentions(step, name)),
        }
    }
}
