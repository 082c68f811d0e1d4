//! Groups the skipped files by cause, so that thousands of pictures cannot bury one unread essay.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::Skipped;
use crate::input::extension;
use crate::unreadable::SkipKind;

/// The files that were skipped for one cause.
#[derive(Serialize)]
pub(super) struct SkippedGroup {
    pub kind: SkipKind,
    /// The words for the cause, if the files' reasons differ in their details. Otherwise all have one reason.
    pub cause: Option<&'static str>,
    /// Indices into the report's skipped files. The rarest extension comes first, since the one `.docx` among a
    /// thousand `.test` files is the one to look at.
    pub files: Vec<usize>,
    /// How many files have each extension, the commonest first. Files without one are counted under "".
    pub extensions: Vec<(String, usize)>,
}

/// The groups that are most likely to hold someone's work come first: by kind, and then the smallest.
pub(super) fn by_cause(skipped: &[Skipped]) -> Vec<SkippedGroup> {
    let mut members: BTreeMap<(SkipKind, &str), Vec<usize>> = BTreeMap::new();
    for (number, file) in skipped.iter().enumerate() {
        members.entry((file.kind, file.general_cause.unwrap_or(&file.reason))).or_default().push(number);
    }
    let mut groups: Vec<_> = members.into_values().map(|files| SkippedGroup::new(skipped, files)).collect();
    groups.sort_by_key(|group| (group.kind, group.files.len()));
    groups
}

impl SkippedGroup {
    /// `files` is not empty.
    fn new(skipped: &[Skipped], files: Vec<usize>) -> Self {
        let first = &skipped[files[0]];
        let has_one_reason = files.iter().all(|&file| skipped[file].reason == first.reason);
        let mut by_extension: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for file in files {
            by_extension.entry(extension(&skipped[file].path)).or_default().push(file);
        }
        let mut by_extension: Vec<_> = by_extension.into_iter().collect();
        by_extension.sort_by_key(|(_, files)| files.len());
        let files = by_extension.iter().flat_map(|(_, files)| files).copied().collect();
        by_extension.sort_by_key(|(_, files)| Reverse(files.len()));
        Self {
            kind: first.kind,
            cause: first.general_cause.filter(|_| !has_one_reason),
            files,
            extensions: by_extension.into_iter().map(|(extension, files)| (extension, files.len())).collect(),
        }
    }
}
