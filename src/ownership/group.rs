//! Decides which files make up each submission.

use std::collections::{BTreeMap, BTreeSet};

use super::{by_folder, layout, student_folders};
use crate::collection::FolderLayout;
use crate::input::export::{self, Export, Recognised};
use crate::input::{Attribution, FileInfo, Owner, Role};
use crate::read::InputNames;
use crate::settings::Unit;

#[derive(Default)]
pub(crate) struct FileGrouping {
    /// The submission of each file, or `None` for a file that is a submission by itself.
    pub owners: Vec<Option<Owner>>,
    /// The submission times that are known, by the index of the file.
    pub times: BTreeMap<usize, String>,
    /// The indexes of the files that a course site wrote, such as receipts.
    pub site_files: BTreeSet<usize>,
    pub exports: Vec<Export>,
    /// The submissions whose files were all passed over, each with the first of those paths.
    pub absent: BTreeMap<(Role, Owner), String>,
    /// Whether the files that are submissions by themselves lie in what look like students' folders.
    pub folder_layout: FolderLayout,
}

/// Groups files by the student that a course site or a table names, and then by folder if `unit` asks for that.
pub(crate) fn group(files: &[FileInfo], unit: Option<Unit>) -> FileGrouping {
    let mut grouping = FileGrouping { owners: vec![None; files.len()], ..FileGrouping::default() };
    if unit != Some(Unit::File) {
        let Recognised { exports, attributions, site_files } = export::recognise(files);
        let times = attributions
            .iter()
            .enumerate()
            .filter_map(|(number, attribution)| Some((number, attribution.as_ref()?.time.clone()?)));
        grouping = FileGrouping {
            owners: name_owners(&attributions),
            times: times.collect(),
            site_files,
            exports,
            ..grouping
        };
    }
    if unit == Some(Unit::Folder) {
        by_folder::assign(files, &mut grouping.owners);
    }
    grouping.site_files.extend((0..files.len()).filter(|&file| export::is_site_file(&files[file])));
    grouping.absent = absent(files, &grouping.owners);
    grouping
}

/// Like [`group`], but if no `unit` is given, it also recognises students' folders with a folder for each exercise. If
/// it `trusts_layout`, it recognises any folder for each student that leaves little doubt.
pub(crate) fn group_class(files: &[FileInfo], unit: Option<Unit>, trusts_layout: bool) -> FileGrouping {
    let mut grouping = group(files, unit);
    if unit.is_some() {
        return grouping;
    }
    student_folders::assign(files, &mut grouping.owners);
    grouping.folder_layout = layout::of_unassigned(files, &grouping.owners);
    if trusts_layout && matches!(grouping.folder_layout, FolderLayout::Clear | FolderLayout::OneFileEach) {
        by_folder::assign(files, &mut grouping.owners);
        grouping.folder_layout = FolderLayout::Absent;
    }
    grouping.absent = absent(files, &grouping.owners);
    grouping
}

/// Makes each role's argument one submission, as in a comparison of two folders.
pub(crate) fn group_by_argument(files: &[FileInfo], unit: Option<Unit>, arguments: &InputNames) -> FileGrouping {
    let owner = |file: &FileInfo| {
        let (_, name) = arguments.iter().find(|(role, name)| *role == file.role && *name != file.path)?;
        Some(Owner::at(name))
    };
    let FileGrouping { site_files, times, .. } = group(files, unit);
    FileGrouping { owners: files.iter().map(owner).collect(), site_files, times, ..FileGrouping::default() }
}

/// Names each submission after its student. If several students have that name, a [`disambiguator`] follows it.
fn name_owners(attributions: &[Option<Attribution>]) -> Vec<Option<Owner>> {
    let mut namesakes: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for attribution in attributions.iter().flatten() {
        namesakes.entry(&attribution.student.name).or_default().insert(disambiguator(attribution));
    }
    let owner = |attribution: &Attribution| {
        let name = &attribution.student.name;
        Owner {
            name: if namesakes[&**name].len() > 1 {
                format!("{name} ({})", disambiguator(attribution))
            } else {
                name.clone()
            },
            student: (!attribution.is_key).then(|| attribution.student.clone()),
            author: None,
            container: attribution.container.clone(),
        }
    };
    attributions.iter().map(|attribution| attribution.as_ref().map(owner)).collect()
}

/// What distinguishes students of the same name: their id or, failing that, their table row or container.
fn disambiguator(attribution: &Attribution) -> &str {
    match &*attribution.student.id {
        "" => attribution.row_path.as_ref().unwrap_or(&attribution.container),
        id => id,
    }
}

fn absent(files: &[FileInfo], owners: &[Option<Owner>]) -> BTreeMap<(Role, Owner), String> {
    let owned = || files.iter().zip(owners).filter_map(|(file, owner)| Some((file, owner.as_ref()?)));
    let present: BTreeSet<_> =
        owned().filter(|(file, _)| !file.is_passed_over).map(|(file, owner)| (file.role, &owner.name)).collect();
    let missing = owned().rev().filter(|(file, owner)| !present.contains(&(file.role, &owner.name)));
    missing.map(|(file, owner)| ((file.role, owner.clone()), file.path.to_owned())).collect()
}
