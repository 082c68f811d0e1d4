//! Makes each top-level entry of an argument one submission.
//!
//! The files of one submission are never compared with each other. So a folder that holds a whole class is opened,
//! whatever lies beside it: taking it for one student's work would hide every copy in it.

use std::collections::{BTreeMap, BTreeSet};

use super::folder_tree::Entry;
use super::student_folders::names_a_class;
use crate::input::bundle::has_bundle_name;
use crate::input::{FileInfo, Owner, Role, export};

/// A lone folder of plain files is a class only if it has more than this many for each file beside it. With fewer, it
/// is more likely the one student who handed in several files.
const MIN_FILES_PER_STRAY: usize = 4;

/// Assigns an owner by folder to each file that has none yet.
pub(super) fn assign(files: &[FileInfo], owners: &mut [Option<Owner>]) {
    for role in [Role::Subject, Role::Source, Role::Base] {
        let is_unassigned = |&number: &usize| {
            files[number].role == role && owners[number].is_none() && !export::is_site_file(&files[number])
        };
        let numbers: Vec<usize> = (0..files.len()).filter(is_unassigned).collect();
        let arguments = paths_by_argument(numbers.iter().map(|&number| &files[number]));
        let division = Division::new(&arguments, role);
        let folders: BTreeSet<&str> =
            division.submissions.iter().filter(|entry| entry.is_folder()).map(|entry| entry.path).collect();
        for number in numbers.into_iter().filter(|&number| arguments.contains_key(root(&files[number]))) {
            let FileInfo { path, is_passed_over, .. } = files[number];
            // A folder with only passed-over files is in neither set. It is a submission if the one around it was opened.
            let around = path.match_indices('/').map(|(slash, _)| &path[..=slash]);
            let mut around = around.filter(|folder| folder.len() >= root(&files[number]).len());
            let folder = around.find(|folder| folders.contains(folder) || !division.opened.contains(folder));
            // A jar is passed over as build output, but it may be all that someone submitted.
            let lone_program = (is_passed_over && path.ends_with(".jar")).then_some(path);
            owners[number] = folder.map(|folder| folder.trim_end_matches('/')).or(lone_program).map(Owner::at);
        }
    }
}

fn root<'a>(file: &FileInfo<'a>) -> &'a str {
    &file.path[..file.root.min(file.path.len())]
}

/// The sorted paths of the files that were read, by the argument that led to them.
pub(super) fn paths_by_argument<'f, 'a: 'f>(
    files: impl Iterator<Item = &'f FileInfo<'a>>,
) -> BTreeMap<&'a str, Vec<&'a str>> {
    let mut arguments: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for file in files.filter(|file| !file.is_passed_over) {
        arguments.entry(root(file)).or_default().push(file.path);
    }
    for paths in arguments.values_mut() {
        paths.sort_unstable();
        paths.dedup();
    }
    arguments
}

/// How the arguments of one role are divided.
#[derive(Default)]
pub(super) struct Division<'p, 'a> {
    pub submissions: Vec<Entry<'p, 'a>>,
    /// The folders around the submissions.
    opened: BTreeSet<&'a str>,
}

impl<'p, 'a> Division<'p, 'a> {
    pub fn new(arguments: &'p BTreeMap<&'a str, Vec<&'a str>>, role: Role) -> Self {
        let mut division = Self::default();
        for (&path, files) in arguments {
            let argument = Entry { path, files };
            match (role, arguments.len()) {
                _ if !argument.is_folder() => division.submissions.push(argument),
                (Role::Subject, 1) => division.open(argument.unwrapped()),
                (Role::Subject, _) if is_own_work(argument) => division.submissions.push(argument),
                _ => division.open(argument),
            }
        }
        division.open_classes();
        division
    }

    fn open(&mut self, folder: Entry<'p, 'a>) {
        self.opened.extend(folder.path.match_indices('/').map(|(slash, _)| &folder.path[..=slash]));
        self.submissions.extend(folder.entries());
    }

    fn open_classes(&mut self) {
        let candidates = std::mem::take(&mut self.submissions);
        let folders = candidates.iter().filter(|entry| entry.is_folder()).count();
        let mut name_counts: BTreeMap<&str, usize> = BTreeMap::new();
        for entry in candidates.iter().flat_map(|candidate| candidate.unwrapped().entries()) {
            *name_counts.entry(entry.name()).or_default() += 1;
        }
        let siblings = Siblings { folders: folders.saturating_sub(1), files: candidates.len() - folders, name_counts };
        for candidate in candidates {
            if candidate.is_folder() && holds_class(candidate, &siblings) {
                self.open(candidate.unwrapped());
            } else {
                self.submissions.push(candidate);
            }
        }
    }
}

/// What lies beside a folder that may be a submission.
struct Siblings<'a> {
    folders: usize,
    files: usize,
    /// How many of all these folders have an entry of each name.
    name_counts: BTreeMap<&'a str, usize>,
}

/// Whether most entries of a folder are named like people, and outnumber what lies beside it. A class has more
/// students than sections, and more than a student has folders.
fn holds_class(folder: Entry, siblings: &Siblings) -> bool {
    let inner = folder.unwrapped();
    let entries = inner.entries();
    // Students who began with one starter have the same folders. Two exercises have the same students.
    let may_share_names = names_a_class(folder.name()) || names_a_class(inner.name());
    let is_person =
        |entry: &&Entry| entry.may_be_a_persons() && (may_share_names || siblings.name_counts[entry.name()] == 1);
    let people: Vec<&Entry> = entries.iter().filter(is_person).collect();
    let with_folders = people.iter().filter(|entry| entry.is_folder()).count();
    if entries.iter().any(Entry::is_project_folder) || 2 * people.len() <= entries.len() {
        return false;
    }
    let outnumbers_folders = with_folders > 2 * siblings.folders || may_share_names && people.len() > siblings.folders;
    let is_alone = siblings.folders == 0 && siblings.files > 0;
    outnumbers_folders && people.len() > siblings.files.max(1)
        || is_alone && people.len() > MIN_FILES_PER_STRAY * siblings.files
}

/// Whether one of several arguments is itself one person's work, and not a folder of submissions. That is so if it
/// directly contains a file other than a bundle, or a project folder such as `src`.
fn is_own_work(argument: Entry) -> bool {
    let is_plain_file = |entry: &Entry| !entry.is_folder() && !has_bundle_name(entry.path);
    argument.entries().iter().any(|entry| is_plain_file(entry) || entry.is_project_folder())
}
