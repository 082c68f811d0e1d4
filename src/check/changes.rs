//! The lines that a change touches, and the findings on them.
//!
//! This serves library users who have only a diff. The command has the earlier files too, and asks the narrower question
//! of what the change [added](super::added).

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::diff::{self, Change};
use super::findings::Findings;
use super::scope::Scope;
use crate::input::display_name;
use crate::report::Location;

/// A finding may start or end with a fragment of a line that is about something else, such as the `):` of a signature.
/// If the fragment is no longer than this, a change to that line does not count as touching the finding.
const MAX_FRAGMENT_BYTES: usize = 12;

/// Changed lines, by the path of their file.
#[derive(Clone, Debug, Default)]
pub struct Changes(BTreeMap<String, Vec<Change>>);

impl Changes {
    /// Reads the output of `git diff --unified=0 --no-prefix --text`. Anything that it cannot parse is ignored.
    pub fn from_diff(diff: &[u8]) -> Self {
        let mut changes = Self::default();
        diff::for_each_change(diff, |path, change| changes.add(path, change));
        changes
    }

    /// Counts all of a file as changed.
    pub fn add_file(&mut self, path: &Path) {
        self.add(&display_name(path), Change::Whole);
    }

    /// Forgets the changes to all files but these.
    pub fn keep_files<'a>(&mut self, paths: impl IntoIterator<Item = &'a Path>) {
        let kept = paths.into_iter().filter_map(|path| self.0.remove_entry(&key(&display_name(path))));
        self.0 = kept.collect();
    }

    fn add(&mut self, path: &str, change: Change) {
        let changes = self.0.entry(key(path)).or_default();
        if !matches!(changes.last(), Some(Change::Whole)) {
            changes.push(change);
        }
    }

    fn touches_lines(&self, path: &str, lines: RangeInclusive<usize>, scope: &Scope) -> bool {
        let touches = |change: &Change| match change {
            Change::Written(written) => written.start() <= lines.end() && lines.start() <= written.end(),
            Change::Deleted(after) => lines.start() <= after && after < lines.end(),
            Change::MovedFrom(old_path) => !scope.contains(old_path),
            Change::Whole => true,
        };
        self.0.get(&key(path)).is_some_and(|changes| changes.iter().any(touches))
    }
}

impl Findings {
    /// Like [`Self::keep_changed`]. A finding is kept if the change wrote or deleted lines in it, or moved its file
    /// from a path that is not checked.
    pub fn keep_touched_by(&mut self, changes: &Changes) {
        let (texts, run) = (self.texts.clone(), self.run.clone());
        self.keep_changed(|location| {
            changes.touches_lines(&location.path, significant_lines(location, texts.around(location)), &run.scope)
        });
    }
}

/// A location's lines, without the first or the last if it covers only a short fragment of that line.
fn significant_lines(location: &Location, [before, inside, after]: [&str; 3]) -> RangeInclusive<usize> {
    let ends = ['\n', '\r'];
    let is_fragment = |part: Option<&str>, rest_of_line: Option<&str>| {
        let is_short = part.is_some_and(|part| part.trim().len() <= MAX_FRAGMENT_BYTES);
        usize::from(is_short && rest_of_line.is_some_and(|rest| rest.contains(char::is_alphanumeric)))
    };
    let first = location.line + is_fragment(inside.split(ends).next(), before.rsplit(ends).next());
    let last = location.end_line.saturating_sub(is_fragment(inside.rsplit(ends).next(), after.split(ends).next()));
    if first <= last { first..=last } else { location.line..=location.end_line }
}

/// Normalizes a path to NFC, since macOS can give accents decomposed where git gives them composed.
pub(super) fn key(path: &str) -> String {
    path.nfc().collect()
}
