//! `Ann Lee_501_assignsubmission_file`. The number belongs to the assignment, and is another in the next one.

use std::collections::{BTreeMap, BTreeSet};

use super::site::{Download, PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::student::Student;

pub(super) const SITE: Site = Site { name: "Moodle", read, confirm, site_file: None };

/// The default group, of those who are in no other, has no number.
fn read(component: PathComponent) -> Option<Attribution> {
    let (owner, _) = component.name.split_once("_assignsubmission_")?;
    let (name, id) = owner.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((owner, ""));
    (!owner.is_empty()).then(|| attribution(name, id))
}

fn confirm(download: &mut Download) -> bool {
    if let Some(groups) = groups(download) {
        for file in &mut download.files {
            file.attribution.student = groups[&file.attribution.student].clone();
        }
    }
    true
}

/// Older versions give each member a copy of the group's work, under `Group A-Ann Lee`. This finds each one's
/// group, if all have such names and the members of every group have the same texts.
fn groups(download: &Download) -> Option<BTreeMap<Student, Student>> {
    let mut work: BTreeMap<&Student, BTreeSet<&str>> = BTreeMap::new();
    for file in &download.files {
        work.entry(&file.attribution.student).or_default().extend(file.text);
    }
    // Both the group's name and the member's can hold a hyphen, so the shortest start that fits is the group's.
    let group_of = |student: &Student| {
        let is_group = |end: &usize| {
            let mut members = work.iter().filter(|(other, _)| other.name.starts_with(&student.name[..=*end]));
            members.all(|(_, texts)| *texts == work[student])
        };
        let end = student.name.match_indices('-').map(|(end, _)| end).find(is_group)?;
        Some(student.name[..end].to_owned())
    };
    let mut members: BTreeMap<String, Vec<&Student>> = BTreeMap::new();
    for &student in work.keys() {
        members.entry(group_of(student)?).or_default().push(student);
    }
    if members.len() < 2 || members.len() == work.len() || work.values().all(BTreeSet::is_empty) {
        return None;
    }
    let mut groups = BTreeMap::new();
    for (group, students) in members {
        let bare = |student: &&Student| Student::new(&student.name[group.len() + 1..], &student.id);
        let team = Student::together(students.iter().map(bare).collect::<Vec<_>>().iter());
        groups.extend(students.into_iter().map(|student| (student.clone(), team.clone())));
    }
    Some(groups)
}
