//! `Student Work/Submitted files/Ann Lee/Essay/Version 1/`, and `Working files/Ann Lee/Essay/` beside it.
//!
//! SharePoint lets a teacher download any of these folders, so the outer ones may be missing. Each assignment is a
//! container of its own.

use std::collections::{BTreeMap, BTreeSet};

use super::site::{Download, PathComponent, Site, attribution, display_folder, is_number};
use crate::input::attribution::Attribution;

pub(super) const SITE: Site = Site { name: NAME, read, confirm, is_site_file: |_| false };

const NAME: &str = "Microsoft Teams";
const WORK_FOLDERS: [&str; 2] = ["Submitted files/", "Working files/"];

fn read(component: PathComponent) -> Option<Attribution> {
    let is_students = library(component.folder).is_some() || has_version(component);
    if !is_students || component.below.is_empty() {
        return None;
    }
    let library = library(component.folder).unwrap_or(component.folder);
    let container = assignment(component).map_or(display_folder(library).into(), |name| format!("{library}{name}"));
    Some(Attribution { container, ..attribution(component.name, "") })
}

/// Offices have folders called "Working files" and "Version 1" too, so one of those is not enough.
fn confirm(download: &mut Download) -> bool {
    let library = library(download.folder);
    download.path = display_folder(library.unwrap_or(download.folder));
    let has_versions = download.files.iter().any(|file| has_version(file.component));
    match library {
        Some(library) => {
            let is_beside_submitted = download.earlier.iter().any(|e| e.site == NAME && e.path == download.path);
            library.contains("Student Work") || has_versions || is_beside_submitted || has_shared_assignment(download)
        }
        None => download.is_mostly_work() && has_shared_assignment(download),
    }
}

/// The folder around one of the [`WORK_FOLDERS`], with its slash.
fn library(folder: &str) -> Option<&str> {
    WORK_FOLDERS.iter().find_map(|name| folder.strip_suffix(name))
}

fn assignment<'a>(student: PathComponent<'a>) -> Option<&'a str> {
    Some(student.below.split_once('/')?.0)
}

fn has_version(student: PathComponent) -> bool {
    student.below.split('/').nth(1).and_then(|folder| folder.strip_prefix("Version ")).is_some_and(is_number)
}

/// Whether most students, and at least two, have a folder for the same assignment.
fn has_shared_assignment(download: &Download) -> bool {
    let mut students: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for file in &download.files {
        if let Some(assignment) = assignment(file.component) {
            students.entry(assignment).or_default().insert(file.component.name);
        }
    }
    let most = students.values().map(BTreeSet::len).max().unwrap_or(0);
    most >= 2 && 2 * most > download.student_count()
}
