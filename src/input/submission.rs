//! Which files make up one submission.

use std::collections::{BTreeMap, BTreeSet};

use super::Role;
use super::bundle::has_bundle_name;
use super::export::{self, Export, Site, Student};
use crate::settings::Unit;

const PROJECT_FOLDERS: &[&str] =
    &["src", "source", "lib", "app", "include", "test", "tests", "doc", "docs", "code", "report", "main", "scripts"];

/// A file, read or not.
pub(crate) struct Member<'a> {
    pub role: Role,
    pub path: &'a str,
    /// How much of `path` is the argument that led to it, with the slash after it.
    pub root: usize,
    /// Its text, if it is a site's record.
    pub record: Option<&'a str>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner {
    pub name: String,
    /// What identifies a student from one export to another.
    pub identity: Option<String>,
}

#[derive(Default)]
pub(crate) struct Grouping {
    /// For each member, its submission, unless it is one by itself.
    pub owners: Vec<Option<Owner>>,
    /// The members that belong to a site and not to a student.
    pub paperwork: BTreeSet<usize>,
    pub exports: Vec<Export>,
}

pub(crate) fn group(members: &[Member], unit: Option<Unit>) -> Grouping {
    let mut grouping = Grouping { owners: vec![None; members.len()], ..Grouping::default() };
    if unit != Some(Unit::File) {
        Site::ALL.into_iter().for_each(|site| by_site(site, members, &mut grouping));
        tell_namesakes_apart(&mut grouping.owners);
    }
    if unit == Some(Unit::Folder) {
        by_folder(members, &mut grouping.owners);
    }
    let is_bare_record = |member: &Member| member.record.is_some_and(|record| export::receipt_answer(record).is_none());
    grouping.paperwork.extend((0..members.len()).filter(|&member| is_bare_record(&members[member])));
    grouping
}

/// Each folder on a path, with its slash, and the entry in it.
fn steps(path: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut start = 0;
    path.split('/').map(move |entry| {
        let folder = &path[..start];
        start += entry.len() + 1;
        (folder, entry)
    })
}

/// The folder on a path that a site has named after a student.
pub(crate) fn student_folder(path: &str) -> Option<&str> {
    let is_student = |entry| [Site::Moodle, Site::Gradescope].iter().any(|site| site.student(entry).is_some());
    steps(path)
        .find(|(_, entry)| is_student(entry))
        .map(|(folder, entry)| &path[..folder.len() + entry.len()])
        .filter(|folder| *folder != path)
}

fn by_site(site: Site, members: &[Member], grouping: &mut Grouping) {
    let mut folders: BTreeMap<&str, Vec<(usize, &str, Student)>> = BTreeMap::new();
    for (number, member) in members.iter().enumerate().filter(|(number, _)| grouping.owners[*number].is_none()) {
        // The argument itself may be a student's entry, as in `scan download/*`, but not a folder above it.
        let mut steps = steps(member.path).filter(|(folder, entry)| folder.len() + entry.len() + 1 >= member.root);
        if let Some((folder, entry, student)) =
            steps.find_map(|(folder, entry)| Some((folder, entry, site.student(entry)?)))
        {
            folders.entry(folder).or_default().push((number, entry, student));
        }
    }
    for (folder, mut files) in folders {
        let inside = || {
            members
                .iter()
                .enumerate()
                .filter_map(move |(number, member)| Some((number, member, member.path.strip_prefix(folder)?)))
        };
        if site == Site::Canvas && !is_canvas(&files, inside().map(|(.., rest)| rest)) {
            continue;
        }
        let records = inside()
            .filter(|(.., rest)| !rest.contains('/'))
            .filter_map(|(number, member, _)| Some((number, member.record?)));
        if !name_from_records(site, &mut files, &records.collect()) {
            continue;
        }
        if site == Site::Brightspace {
            grouping.paperwork.extend(inside().filter(|(.., rest)| *rest == "index.html").map(|(number, ..)| number));
        }
        let students = files.iter().map(|(.., student)| student).collect::<BTreeSet<_>>().len();
        let path = Some(folder.trim_end_matches('/')).filter(|path| !path.is_empty()).unwrap_or(".");
        grouping.exports.push(Export { site: format!("{site:?}"), path: path.into(), students });
        for (number, _, Student { name, id }) in files {
            grouping.owners[number] = Some(Owner { name, identity: Some(id) });
        }
    }
}

/// Ordinary files can be named like Canvas's by chance. In an export nearly all are, they bear
/// several names, no two students share a number, and the numbers are not dates.
fn is_canvas<'a>(files: &[(usize, &str, Student)], paths: impl Iterator<Item = &'a str>) -> bool {
    let entries: BTreeSet<_> = paths.filter_map(|path| path.split('/').next()).collect();
    let matching: BTreeSet<_> = files.iter().map(|(_, entry, _)| entry).collect();
    let students: BTreeSet<_> = files.iter().map(|(.., student)| student).collect();
    let names: BTreeSet<_> = students.iter().map(|student| &student.name).collect();
    let ids: BTreeSet<_> = students.iter().map(|student| &student.id).collect();
    2 * matching.len() > entries.len()
        && names.len() > 1
        && ids.len() == students.len()
        && !ids.iter().all(|id| is_date(id))
}

/// Whether eight digits could be a year, a month and a day, in any usual order.
fn is_date(digits: &str) -> bool {
    let is_year = |year: &str| ("1990".."2100").contains(&year);
    let is_day = |month: &str, day: &str| ("01"..="12").contains(&month) && ("01"..="31").contains(&day);
    let Some((front, back)) = digits.split_at_checked(4).filter(|_| digits.len() == 8) else { return false };
    is_year(front) && is_day(&back[..2], &back[2..])
        || is_year(back) && (is_day(&front[..2], &front[2..]) || is_day(&front[2..], &front[..2]))
}

/// Takes students' names from the site's records. False if this is no export after all.
fn name_from_records(site: Site, files: &mut [(usize, &str, Student)], records: &BTreeMap<usize, &str>) -> bool {
    match site {
        Site::Gradescope => {
            let known: BTreeMap<_, _> =
                records.values().flat_map(|record| export::gradescope_students(record)).collect();
            for (_, entry, student) in files {
                if let Some(Student { name, id }) = known.get(*entry) {
                    *student = Student { name: name.clone(), id: if id.is_empty() { &student.id } else { id }.clone() };
                }
            }
            !known.is_empty()
        }
        Site::Blackboard => {
            let first = files[0].2.id.clone();
            let is_shared = |end: &usize| files.iter().all(|(.., student)| student.id.starts_with(&first[..=*end]));
            let assignment = first.rmatch_indices('_').map(|(end, _)| end).find(is_shared).map_or(0, |end| end + 1);
            let name_of = |(number, _, student): &(usize, &str, Student)| {
                Some((student.id.clone(), export::receipt_name(records.get(number)?)?))
            };
            let names: BTreeMap<_, _> = files.iter().filter_map(name_of).collect();
            for (.., student) in files {
                let user = if assignment > 0 { &student.id[assignment..] } else { &student.name };
                *student = Student { name: names.get(&student.id).map_or(user, |name| name).into(), id: user.into() };
            }
            true
        }
        _ => true,
    }
}

fn tell_namesakes_apart(owners: &mut [Option<Owner>]) {
    let mut identities: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for owner in owners.iter().flatten() {
        identities.entry(owner.name.clone()).or_default().extend(owner.identity.clone());
    }
    for Owner { name, identity } in owners.iter_mut().flatten() {
        let id = identity.take().unwrap_or_default();
        *identity = Some(format!("{name} ({id})"));
        if identities[name.as_str()].len() > 1 {
            *name = format!("{name} ({id})");
        }
    }
}

/// The name in an [`Owner::identity`].
pub(crate) fn student_name(identity: &str) -> &str {
    identity.rsplit_once(" (").map_or(identity, |(name, _)| name)
}

/// Makes each top-level entry of an argument one submission.
fn by_folder(members: &[Member], owners: &mut [Option<Owner>]) {
    let mut roots: BTreeMap<(Role, &str), Vec<usize>> = BTreeMap::new();
    for (number, member) in
        members.iter().enumerate().filter(|(number, member)| owners[*number].is_none() && member.record.is_none())
    {
        roots.entry((member.role, &member.path[..member.root.min(member.path.len())])).or_default().push(number);
    }
    let is_only_argument = roots.len() == 1;
    let has_several_subjects = roots.keys().filter(|(role, _)| *role == Role::Subject).count() > 1;
    for ((role, root), numbers) in roots {
        let entry_end = |number: usize, start: usize| {
            members[number].path.get(start..).and_then(|rest| rest.find('/')).map(|slash| start + slash)
        };
        let is_loose_file =
            |&number: &usize| entry_end(number, root.len()).is_none() && !has_bundle_name(members[number].path);
        let is_project_part = |&number: &usize| {
            let entry = entry_end(number, root.len()).map_or("", |end| &members[number].path[root.len()..end]);
            PROJECT_FOLDERS.iter().any(|folder| folder.eq_ignore_ascii_case(entry))
        };
        // Among several arguments, one that holds files of its own, or a project's folders, is itself someone's work.
        let is_submission = has_several_subjects
            && role == Role::Subject
            && numbers.iter().any(|number| is_loose_file(number) || is_project_part(number));
        // A zip often wraps everything in one folder.
        let mut start = root.len();
        while let Some(end) = entry_end(numbers[0], start).filter(|_| is_only_argument) {
            if !numbers.iter().all(|&number| members[number].path.starts_with(&members[numbers[0]].path[..=end])) {
                break;
            }
            start = end + 1;
        }
        for &number in &numbers {
            let end = if is_submission { Some(root.trim_end_matches('/').len()) } else { entry_end(number, start) };
            let name = end.map(|end| &members[number].path[..end]).filter(|name| *name != members[number].path);
            owners[number] = name.map(|name| Owner { name: name.into(), identity: None });
        }
    }
}
