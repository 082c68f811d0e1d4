//! Knows an archived file again after it has been moved or edited.

use std::path::Path;

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use super::record::Stored;
use super::store::StoreError;
use crate::ownership::earlier::{PathIndex, SubmissionPath};

/// A file that is being scanned.
pub(super) struct ScannedFile<'a> {
    pub place: SubmissionPath<'a>,
    pub origin: String,
    pub digest: [u8; 32],
}

/// For each stored file, the path of the subject that it has become, if there is one.
pub(super) fn successors<'a>(
    connection: &Connection,
    stored: &[Stored],
    subjects: &[ScannedFile<'a>],
) -> Result<Vec<Option<&'a str>>, StoreError> {
    let later: PathIndex =
        subjects.iter().map(|subject| SubmissionPath { path: &subject.origin, ..subject.place }).collect();
    if !stored.iter().any(|file| later.has_name_of(&file.origin)) {
        return Ok(vec![None; stored.len()]);
    }
    // The files around a stored one may have been ruled out, and not be among those that were read.
    let mut origins: FxHashMap<String, Vec<String>> = FxHashMap::default();
    for row in connection.prepare("SELECT label, origin FROM documents")?.query_map([], |row| row.try_into())? {
        let (label, origin): (String, String) = row?;
        origins.entry(label).or_default().extend(later.has_name_of(&origin).then_some(origin));
    }
    let around: FxHashMap<&String, PathIndex> = origins
        .iter()
        .map(|(label, paths)| (label, paths.iter().map(|path| SubmissionPath::new(path, None)).collect()))
        .collect();
    let successor = |file: &Stored| {
        let place = SubmissionPath { path: &file.origin, ..SubmissionPath::new(&file.path, file.owner().as_ref()) };
        let has_moved = |number: usize| subjects[number].digest == file.digest && !Path::new(&file.origin).exists();
        Some(subjects[later.successor(&place, around.get(&file.label)?, has_moved)?].place.path)
    };
    Ok(stored.iter().map(successor).collect())
}
