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
    /// A name stands for nothing, or may stand for more than is sure: for namesakes, for a team's work, or for a
    /// file that only has the name in its own. The message lists the candidates.
    pub fn paths_named(&self, names: &[String], label: Option<&str>) -> Result<BTreeSet<String>, Error> {
        let mut entries = self.list()?;
        entries.retain(|entry| label.is_none_or(|label| label == entry.label));
        let names: Vec<&str> = names.iter().map(|name| name.trim_start_matches("./").trim_matches('/')).collect();
        let sure: Vec<Vec<&Entry>> = names.iter().map(|name| surely_named(&entries, name)).collect();
        let paths: BTreeSet<String> = sure.iter().flatten().map(|entry| entry.path.clone()).collect();
        for (name, sure) in names.into_iter().zip(sure) {
            // A path or a folder means what it says.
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
        "it is not sure which of these are by {name}, so nothing was removed; give their paths or submissions:{candidates}"
    )
}

/// A student's name stands for their work in every download, unless one download has two of that name.
fn surely_named<'a>(entries: &'a [Entry], name: &str) -> Vec<&'a Entry> {
    let is_bearer =
        |entry: &&Entry| entry.student.as_ref().is_some_and(|student| names_agree(&student.name, entry.bare(name)));
    let mut bearers: BTreeMap<String, BTreeSet<&Student>> = BTreeMap::new();
    for entry in entries.iter().filter(is_bearer) {
        bearers.entry(record::container(&entry.path)).or_default().extend(&entry.student);
    }
    let has_namesakes = bearers.values().any(|students| students.len() > 1);
    let is_named = |entry: &&Entry| match is_bearer(entry) {
        true => !has_namesakes,
        false => entry.is_at(name) || entry.is_submission(name),
    };
    entries.iter().filter(is_named).collect()
}

fn leads_to(outer: &str, inner: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Entry {
    /// A name or path without this entry's label, after which a changed file's path has a number.
    fn bare<'a>(&self, path: &'a str) -> &'a str {
        let steps = path.strip_prefix(&self.label).and_then(|rest| rest.split_once('/'));
        steps.filter(|(number, _)| number.is_empty() || number.starts_with('(')).map_or(path, |(_, bare)| bare)
    }

    fn is_at(&self, place: &str) -> bool {
        leads_to(place, &self.path) || leads_to(place, self.bare(&self.path))
    }

    fn is_submission(&self, name: &str) -> bool {
        let has_name = |submission: &String| leads_to(name, submission) || leads_to(name, self.bare(submission));
        self.submission.as_ref().is_some_and(has_name)
            || self.student.as_ref().is_some_and(|student| student.identity() == self.bare(name))
    }

    fn may_be(&self, name: &str) -> bool {
        let name = self.bare(name);
        match &self.student {
            Some(student) => student.has_name(name),
            None => self.path.split('/').any(|step| mentions(step, name)),
        }
    }
}
