//! Recognises a scanned file as an archived one that has since been moved or edited.

use std::path::Path;

use rusqlite::Connection;
use rustc_hash::FxHashMap;

use super::record::StoredDocument;
use super::store::StoreError;
use crate::ownership::earlier::{PathIndex, SubmissionPath};

/// A file that is being scanned.
pub(super) struct ScannedFile<'a> {
    pub place: SubmissionPath<'a>,
    pub origin: String,
    pub digest: [u8; 32],
}

/// For each stored file, the path of the scanned file that is its later version, if there is one.
pub(super) fn successors<'a>(
    connection: &Connection,
    stored: &[StoredDocument],
    subjects: &[ScannedFile<'a>],
) -> Result<Vec<Option<&'a str>>, StoreError> {
    let later: PathIndex =
        subjects.iter().map(|subject| SubmissionPath { path: &subject.origin, ..subject.place }).collect();
    if !stored.iter().any(|file| later.has_name_of(&file.origin)) {
        return Ok(vec![None; stored.len()]);
    }
    // A path must also be unambiguous among the other files of its label. The index may have ruled those out, so they
    // are queried here and not taken from `stored`.
    let mut origins: FxHashMap<String, Vec<String>> = FxHashMap::default();
    for row in connection.prepare("SELECT label, origin FROM documents")?.query_map([], |row| row.try_into())? {
        let (label, origin): (String, String) = row?;
        let of_label = origins.entry(label).or_default();
        if later.has_name_of(&origin) {
            of_label.push(origin);
        }
    }
    let around: FxHashMap<&String, PathIndex> = origins
        .iter()
        .map(|(label, paths)| (label, paths.iter().map(|path| SubmissionPath::new(path, None)).collect()))
        .collect();
    let successor = |file: &StoredDocument| {
        let place = SubmissionPath { path: &file.origin, ..SubmissionPath::new(&file.path, file.owner().as_ref()) };
        let has_moved = |number: usize| subjects[number].digest == file.digest && !Path::new(&file.origin).exists();
        Some(subjects[later.successor(&place, around.get(&file.label)?, has_moved)?].place.path)
    };
    Ok(stored.iter().map(successor).collect())
}
