//! Keeps the digests and metadata of the files that the report may have something to say about.

use rustc_hash::FxHashMap;

use crate::collection::{Document, FileRecord};
use crate::input::{Digest, PassReason, Role};
use crate::read::Item;

/// Takes the records of the base files out of their items.
pub(super) fn of_bases(items: &mut [Item<Document>]) -> Vec<FileRecord> {
    items.iter_mut().filter(|item| item.role == Role::Base).filter_map(take_record).collect()
}

/// Adds the records of the other files, once they have owners. Most files of a large collection are plain text that no
/// other file equals, and get no record.
pub(super) fn of_all(items: &mut [Item<Document>], mut records: Vec<FileRecord>) -> Vec<FileRecord> {
    let mut copies: FxHashMap<Digest, usize> = FxHashMap::default();
    for item in items.iter() {
        let pictures = item.metadata.iter().flat_map(|metadata| &metadata.pictures);
        item.digest.iter().chain(pictures).for_each(|&digest| *copies.entry(digest).or_default() += 1);
    }
    let is_wanted = |item: &&mut Item<Document>| {
        // A file that is passed over as all base text is kept, since it may have a student's picture in it.
        let is_work = item.passed_over != Some(PassReason::CourseSite);
        is_work && (item.metadata.is_some() || item.digest.is_some_and(|digest| copies[&digest] > 1))
    };
    records.extend(items.iter_mut().filter(is_wanted).filter_map(take_record));
    records
}

fn take_record(item: &mut Item<Document>) -> Option<FileRecord> {
    Some(FileRecord {
        digest: item.digest?,
        role: item.role,
        path: item.path.clone(),
        submission: item.owner.as_ref().map_or(&item.path, |owner| &owner.name).clone(),
        metadata: item.metadata.take().map(|metadata| *metadata).unwrap_or_default(),
    })
}
