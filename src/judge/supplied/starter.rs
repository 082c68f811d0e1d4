//! The files of a starter or a generated scaffold that students do not edit, in whichever version each of them has.
//!
//! What is particular to one version may be in only two or three submissions, and so look like rare code.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::{Document, Kind};
use crate::input::{extension, file_name};
use crate::judge::window_index::WindowIndex;
use crate::thresholds::{MIN_UNEDITED_SHARE, WIDESPREAD_STUDENTS};
use crate::util::ranges::Ranges;

/// A file is unedited if no more of its tokens than this are its student's alone. A port to a newer version of the
/// language changes that much.
const MAX_OWN_SHARE: f32 = 0.02;

pub(in crate::judge) fn starter_files(index: &WindowIndex) -> FxHashSet<usize> {
    let mut files = unedited_by_most(index);
    let all = index.students.iter().flat_map(|&student| index.documents_of(student));
    files.extend(all.filter(|&document| is_scaffold(index, document)));
    files
}

/// Whether a file is one that a generator writes around a program, and is as it was written: a README, a style sheet or
/// a tool's settings, of which all is shared and much is in three submissions or more. A report would at least have its
/// student's name in it.
fn is_scaffold(index: &WindowIndex, number: usize) -> bool {
    let document = &index.collection.documents[number];
    let name = file_name(&document.path).to_lowercase();
    let is_auxiliary = name.starts_with("readme") || name.contains("config.") || extension(&name) == "css";
    let is_other_program = |other: &Document| other.kind() == Kind::Code && other.path != document.path;
    if !is_auxiliary || !index.collection.documents_of(document.submission).iter().any(is_other_program) {
        return false;
    }
    let covered_by = |students: u32| index.tokens_where(number, |frequency| frequency.students >= students).count();
    covered_by(2) == document.tokens.len() && 3 * covered_by(3) >= document.tokens.len()
}

/// The versions of one file, under a name whose files nearly no one has added to.
fn unedited_by_most(index: &WindowIndex) -> FxHashSet<usize> {
    let documents = &index.collection.documents;
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for &student in &index.students {
        // A file that is all that someone handed in is their work.
        if index.collection.documents_of(student).len() > 1 {
            for document in index.documents_of(student) {
                by_name.entry(file_name(&documents[document].path)).or_default().push(document);
            }
        }
    }
    let length = |document: usize| documents[document].tokens.len() as f32;
    let is_unedited = |&document: &usize| {
        index.tokens_where(document, |_| true).count() as f32 >= (1.0 - MAX_OWN_SHARE) * length(document)
    };

    let mut starter_files = FxHashSet::default();
    for files in by_name.into_values().filter(|files| files.len() >= WIDESPREAD_STUDENTS) {
        if files.iter().copied().filter(is_unedited).count() as f32 >= MIN_UNEDITED_SHARE * files.len() as f32 {
            starter_files.extend(versions_of_one_file(index, &files));
        }
    }
    starter_files
}

/// Those of some files with one name of which half or more is in several of the others.
fn versions_of_one_file(index: &WindowIndex, files: &[usize]) -> Vec<usize> {
    // For each window, how many of the files have it, and the last that did.
    let mut counts: FxHashMap<u32, (usize, usize)> = FxHashMap::default();
    for &file in files {
        for window in index.all_in(file) {
            let (count, last) = counts.entry(window.id).or_insert((1, file));
            *count += usize::from(std::mem::replace(last, file) != file);
        }
    }
    let is_version = |&file: &usize| {
        let in_several = index.all_in(file).filter(|window| counts[&window.id].0 >= WIDESPREAD_STUDENTS);
        let covered: Ranges = in_several.map(|window| window.tokens).collect();
        2 * covered.count() >= index.collection.documents[file].tokens.len()
    };
    files.iter().copied().filter(is_version).collect()
}
