//! `Ann Lee_501_assignsubmission_file`. The number identifies the student only within one assignment.

use std::collections::{BTreeMap, BTreeSet};

use super::site::{Download, PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::student::Student;

pub(super) const SITE: Site = Site { name: "Moodle", read, confirm, is_site_file: |_| false };

/// The number is optional, because the default group, for students who are in no other, has none.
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

/// Maps each student to their group. Older versions of Moodle give each member a copy of the group's work, under a name
/// like `Group A-Ann Lee`. Returns `None` unless all names have that form and the members of each group have the same
/// texts.
fn groups(download: &Download) -> Option<BTreeMap<Student, Student>> {
    let mut work: BTreeMap<&Student, BTreeSet<&str>> = BTreeMap::new();
    for file in &download.files {
        work.entry(&file.attribution.student).or_default().extend(file.text);
    }
    // Both names can contain hyphens, so the group is the shortest prefix whose members all have the same texts.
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
