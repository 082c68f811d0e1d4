//! Says whether the files of a scan look like a folder for each student.
//!
//! Wrongly taking `monday/` for one student hides every copy in it, while the opposite mistake only makes a student's
//! files match each other. So the layout counts as clear only if a mistake is unlikely.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::by_folder::{Division, paths_by_argument};
use super::folder_tree::Entry;
use crate::collection::FolderLayout;
use crate::input::student::{is_generic, mentions};
use crate::input::{FileInfo, Owner, Role, file_name};

/// Two folders are as likely to be two sections, or drafts and final versions.
const MIN_CLEAR_FOLDERS: usize = 3;

/// Judges the subjects that have no owner.
pub(super) fn of_unassigned(files: &[FileInfo], owners: &[Option<Owner>]) -> FolderLayout {
    let subjects = || files.iter().zip(owners).filter(|(file, _)| file.role == Role::Subject && !file.is_passed_over);
    if 2 * subjects().filter(|(_, owner)| owner.is_some()).count() > subjects().count() {
        return FolderLayout::Absent;
    }
    let arguments = paths_by_argument(subjects().filter(|(_, owner)| owner.is_none()).map(|(file, _)| file));
    let all = Division::new(&arguments, Role::Subject).submissions;
    let folders: Vec<&Entry> = all.iter().filter(|entry| entry.is_folder()).collect();
    let is_true_of_most =
        |test: &dyn Fn(&Entry) -> bool| 4 * folders.iter().filter(|folder| test(folder)).count() >= 3 * folders.len();
    // A class has many more students than a student has files, unless those are a project's.
    let is_small = |folder: &Entry| 2 * folder.unwrapped().entries().len() <= folders.len();
    let starter = LazyCell::new(|| starter_files(files));
    let is_mostly_starter =
        |folder: &Entry| 2 * folder.files.iter().filter(|path| starter.contains(**path)).count() > folder.files.len();
    let is_clear = folders.len() >= MIN_CLEAR_FOLDERS
        && 2 * folders.len() > all.len()
        && is_true_of_most(&|folder| folder.may_be_a_persons())
        && is_true_of_most(&|folder| is_small(folder) || is_one_piece_of_work(folder) || is_mostly_starter(folder));
    match (is_clear, folders.iter().any(|folder| folder.files.len() > 1)) {
        (true, true) => FolderLayout::Clear,
        (true, false) => FolderLayout::OneFileEach,
        (false, true) if all.len() > 1 => FolderLayout::Possible,
        _ => FolderLayout::Absent,
    }
}

/// The paths of the files that are in several folders, with the same name and text. Names alone would not show a starter,
/// since the folders of two exercises have the same students' names.
fn starter_files<'a>(files: &[FileInfo<'a>]) -> FxHashSet<&'a str> {
    let mut copies: FxHashMap<(&str, &str), FxHashSet<&str>> = FxHashMap::default();
    for file in files.iter().filter(|file| file.role == Role::Subject) {
        if let Some(text) = file.text {
            copies.entry((file_name(file.path), text)).or_default().insert(file.path);
        }
    }
    copies.into_values().filter(|paths| paths.len() >= MIN_CLEAR_FOLDERS).flatten().collect()
}

/// Whether a folder is a project, or most names in it name nobody but the folder's owner.
fn is_one_piece_of_work(folder: &Entry) -> bool {
    let entries = folder.unwrapped().entries();
    let is_own = |entry: &&Entry| is_generic(entry.name()) || mentions(entry.name(), folder.name());
    entries.iter().any(Entry::is_project_folder) || 2 * entries.iter().filter(is_own).count() > entries.len()
}
