//! Finds the files and pictures that several submissions have, and puts the telling ones first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::holders::{HeldFile, HeldFiles, count_people};
use crate::input::{Digest, Role};
use crate::report::{Report, SameFile};
use crate::thresholds::MIN_MAJORITY;

/// Smaller files, such as a line of test input, are often the same by chance.
const MIN_FILE_BYTES: u64 = 100;

/// Returns the identical files, with those of one set of submissions together, and the number of files that were left
/// out because much of the class has them.
pub(super) fn find(held: &HeldFiles, report: &Report) -> (Vec<SameFile>, usize) {
    let copies = held.by_shared_value(|file| [file.digest].into_iter().chain(file.metadata.pictures.iter().copied()));
    let (mut sets, mut left_out) = (BTreeMap::<BTreeSet<&str>, Vec<SameFile>>::new(), 0);
    for (digest, files) in copies {
        // The pictures in copies of one document add nothing to the entry for that document.
        let is_in_one_document = files.iter().all(|held| held.file.digest == files[0].file.digest);
        if digest.size < MIN_FILE_BYTES || is_in_one_document && files[0].file.digest != digest {
            continue;
        }
        if is_supplied(count_people(files.iter().filter(|held| held.file.role == Role::Subject)), held.class_size) {
            left_out += 1;
        } else {
            let submissions = files.iter().map(|held| &*held.file.submission).collect();
            sets.entry(submissions).or_default().push(describe(digest, &files));
        }
    }

    // Identical text already shows in the pairs, but nothing else in the report tells of a picture or a binary file.
    let compared: FxHashSet<&str> = report.documents.iter().map(|document| &*document.path).collect();
    let is_text = |same: &SameFile| same.inside.is_empty() && compared.contains(&*same.paths[0]);
    let mut sets: Vec<_> = sets.into_iter().collect();
    for (_, files) in &mut sets {
        files.sort_by_cached_key(|same| (is_text(same), Reverse(same.bytes), same.paths.clone()));
    }
    sets.sort_by_key(|(submissions, files)| (is_text(&files[0]), submissions.len(), Reverse(files[0].bytes)));
    (sets.into_iter().flat_map(|(_, files)| files).collect(), left_out)
}

/// Whether so many have a file that it must have come with the assignment or with a tool: all of the class, or more
/// than four and more than a third.
fn is_supplied(holders: usize, class_size: usize) -> bool {
    holders > MIN_MAJORITY.max(class_size / 3) || holders >= MIN_MAJORITY.max(class_size)
}

fn describe(digest: Digest, files: &[HeldFile]) -> SameFile {
    let path = |held: &HeldFile| held.file.path.clone();
    SameFile {
        paths: files.iter().map(path).collect(),
        submissions: files.iter().map(|held| held.file.submission.clone()).collect(),
        inside: files.iter().filter(|held| held.file.digest != digest).map(path).collect(),
        bytes: digest.size,
    }
}
