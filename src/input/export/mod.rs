//! Recognises course sites' downloads by the names that they give to submitted files. Each site has a module.

mod blackboard;
mod brightspace;
mod canvas;
mod github;
mod gradescope;
mod ilias;
mod microsoft_teams;
mod moodle;
mod sakai;
mod site;

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

pub(crate) use blackboard::Receipt;
use site::{Download, PathComponent, Site, StudentFile, components, display_folder};

use super::attribution::{Attribution, FileInfo};
use super::student::Student;

/// The sites with the most distinctive names come first, because a file goes to the first site that accepts it.
const SITES: [Site; 9] = [
    moodle::SITE,
    blackboard::SITE,
    brightspace::SITE,
    gradescope::SITE,
    github::SITE,
    sakai::SITE,
    microsoft_teams::SITE,
    ilias::SITE,
    canvas::SITE,
];

/// A course site's download.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Export {
    /// The site's name, such as "Moodle".
    pub site: String,
    /// The folder or zip.
    pub path: String,
    /// How many students it holds.
    pub students: usize,
}

/// The exports that were recognised among some files.
pub(crate) struct Recognised {
    pub exports: Vec<Export>,
    /// Who submitted each file, where that is known.
    pub attributions: Vec<Option<Attribution>>,
    /// The indexes of the files that a site wrote and not a student.
    pub site_files: BTreeSet<usize>,
}

/// Whether a file's name suggests that it is a site's own record of who submitted what.
pub(crate) fn may_be_site_file(path: &str) -> bool {
    super::file_name(path) == gradescope::METADATA || blackboard::has_receipt_name(path)
}

/// Whether a site may have named a file or folder after a student.
pub(crate) fn names_a_student(name: &str) -> bool {
    let component = PathComponent { folder: "", name, below: "" };
    [moodle::SITE, blackboard::SITE].iter().any(|site| (site.read)(component).is_some())
}

/// Guesses who submitted a file from its path alone. Without the rest of its folder to confirm it, the match may be a
/// coincidence.
pub(crate) fn guess(path: &str) -> Option<Attribution> {
    SITES.iter().find_map(|site| first_student(site, components(path))).map(|(_, attribution)| attribution)
}

/// The first of the components that the site would have named after a student.
fn first_student<'a>(
    site: &Site,
    mut candidates: impl Iterator<Item = PathComponent<'a>>,
) -> Option<(PathComponent<'a>, Attribution)> {
    let (component, mut attribution) = candidates.find_map(|component| Some((component, (site.read)(component)?)))?;
    if attribution.container.is_empty() {
        attribution.container = display_folder(component.folder).into();
    }
    Some((component, attribution))
}

pub(crate) fn recognise(all_files: &[FileInfo]) -> Recognised {
    let attributions = all_files.iter().map(|file| file.attribution.cloned()).collect();
    let mut recognised = Recognised { exports: Vec::new(), attributions, site_files: BTreeSet::new() };
    let mut by_path: Vec<usize> = (0..all_files.len()).collect();
    by_path.sort_by_key(|&number| all_files[number].path);
    for site in &SITES {
        let mut students: BTreeMap<String, BTreeSet<Student>> = BTreeMap::new();
        for (folder, files) in candidate_exports(site, all_files, &recognised.attributions) {
            let from_folder = &by_path[by_path.partition_point(|&number| all_files[number].path < folder)..];
            let inside =
                &from_folder[..from_folder.partition_point(|&number| all_files[number].path.starts_with(folder))];
            let mut download = Download {
                folder,
                path: display_folder(folder),
                files,
                all_files: inside.iter().map(|&number| &all_files[number]).collect(),
                earlier: &recognised.exports,
            };
            if !(site.confirm)(&mut download) {
                continue;
            }
            let is_from_site = |number: &&usize| (site.is_site_file)(&all_files[**number].path[folder.len()..]);
            recognised.site_files.extend(inside.iter().filter(is_from_site));
            let path = download.path.to_owned();
            let students = students.entry(path.clone()).or_default();
            for StudentFile { number, mut attribution, .. } in download.files {
                if attribution.container.is_empty() {
                    attribution.container = path.clone();
                }
                students.insert(attribution.student.clone());
                recognised.attributions[number] = Some(attribution);
            }
            recognised.exports.retain(|export| export.site != site.name || export.path != path);
            recognised.exports.push(Export { site: site.name.into(), path, students: students.len() });
        }
    }
    recognised
}

/// Finds the files that have no attribution yet and whose paths fit a site's naming scheme. They are grouped by the
/// folder that would be the export.
fn candidate_exports<'a>(
    site: &Site,
    all_files: &[FileInfo<'a>],
    known: &[Option<Attribution>],
) -> BTreeMap<&'a str, Vec<StudentFile<'a>>> {
    let mut folders: BTreeMap<&str, Vec<StudentFile>> = BTreeMap::new();
    for (number, file) in all_files.iter().enumerate().filter(|(number, _)| known[*number].is_none()) {
        // The argument itself may be named after a student, as in `scan download/*`, but the folders above it do not
        // count.
        let candidates =
            components(file.path).filter(|component| component.folder.len() + component.name.len() + 1 >= file.root);
        if let Some((component, attribution)) = first_student(site, candidates) {
            folders.entry(component.folder).or_default().push(StudentFile {
                number,
                component,
                text: file.text,
                attribution,
            });
        }
    }
    folders
}

/// Whether a file is a site's record, with nothing in it that a student wrote.
pub(crate) fn is_site_file(file: &FileInfo) -> bool {
    let is_bare_receipt = |text| Receipt::parse(file.path, text).is_some_and(|receipt| receipt.answer.is_none());
    super::file_name(file.path) == gradescope::METADATA || file.text.is_some_and(is_bare_receipt)
}
