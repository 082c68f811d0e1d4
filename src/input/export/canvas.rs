//! `leeann_LATE_101_9001_essay.docx`: the student's name, the user id, the attachment id and the original file name.

use std::collections::BTreeSet;

use super::site::{Download, PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::student::Student;

pub(super) const SITE: Site = Site { name: "Canvas", read, confirm, is_site_file: |_| false };

const LATE: &str = "LATE";
const ANONYMOUS_ID_LETTERS: usize = 5;
/// A number with more digits than this is a user id, and not part of a group's name.
const MAX_GROUP_DIGITS: usize = 3;

fn read(component: PathComponent) -> Option<Attribution> {
    // Rule out most other names before allocating.
    component.name.find('_')?;
    let parts: Vec<&str> = component.name.split('_').collect();
    unmistakable(&parts).or_else(|| by_name(&parts, id_at(&parts, 1)?))
}

/// Parses the forms of name that no ordinary file has by chance.
fn unmistakable(parts: &[&str]) -> Option<Attribution> {
    anonymous(parts).or_else(|| quiz(parts)).or_else(|| late(parts))
}

/// Whether the parts after a user's number are an attachment, a typed text or a link.
fn is_work(parts: &[&str]) -> bool {
    matches!(parts, ["text.html" | "link.html"]) || matches!(parts, [attachment, _, ..] if is_number(attachment))
}

/// `[LATE_]anon_aB3xZ_9001_essay.docx`.
fn anonymous(parts: &[&str]) -> Option<Attribution> {
    let on_time = parts.strip_prefix(&[LATE]).unwrap_or(parts);
    let ["anon", id, work @ ..] = on_time else { return None };
    let is_id = id.len() == ANONYMOUS_ID_LETTERS && id.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let time = (on_time.len() < parts.len()).then(|| "late".into());
    (is_id && is_work(work)).then(|| Attribution { time, ..attribution(&format!("anon_{id}"), id) })
}

/// `lee_ann101_question_55_9001_essay.docx`. Canvas drops letters outside ASCII, so the name may be empty.
fn quiz(parts: &[&str]) -> Option<Attribution> {
    let is_marker = |at: &usize| match &parts[*at..] {
        ["question", question, attachment, _, ..] => is_number(question) && is_number(attachment),
        _ => false,
    };
    let user = parts[..(1..parts.len()).find(is_marker)?].concat().replace('-', "");
    let name = user.trim_end_matches(|c: char| c.is_ascii_digit());
    let id = &user[name.len()..];
    (!id.is_empty() && !name.contains(char::is_uppercase))
        .then(|| attribution(if name.is_empty() { id } else { name }, id))
}

fn late(parts: &[&str]) -> Option<Attribution> {
    let marker = parts.iter().position(|part| *part == LATE)?;
    let at = id_at(parts, marker + 1).filter(|&at| at == marker + 1)?;
    Some(Attribution {
        time: Some("late".into()),
        ..attribution(lower_case_name(&parts[..marker])?.as_str(), parts[at])
    })
}

/// The first part from `start` on that can be a user's number.
fn id_at(parts: &[&str], start: usize) -> Option<usize> {
    (start..parts.len()).find(|&at| is_number(parts[at]) && is_work(&parts[at + 1..]))
}

fn lower_case_name(parts: &[&str]) -> Option<String> {
    let name = parts.join("_");
    (!name.is_empty() && !name.contains(|c: char| c.is_uppercase() || c == '.' || c == ' ')).then_some(name)
}

fn by_name(parts: &[&str], id: usize) -> Option<Attribution> {
    let is_year_and_month = is_year(parts[id]) && parts[id + 1].len() == 2;
    lower_case_name(&parts[..id]).filter(|_| !is_year_and_month).map(|name| attribution(&name, parts[id]))
}

/// Ordinary files can fit Canvas's scheme by chance. So a folder is an export only if most of its entries fit, they
/// have several student names, no two students share an id, and the ids are not all dates.
fn confirm(download: &mut Download) -> bool {
    let is_unmistakable = |name: &str| unmistakable(&name.split('_').collect::<Vec<_>>()).is_some();
    if download.files.iter().all(|file| is_unmistakable(file.component.name)) {
        return true;
    }
    fix_numbered_groups(download);
    let present = download.all_files.iter().filter(|file| !file.is_passed_over);
    let entries: BTreeSet<_> =
        present.filter_map(|file| file.path[download.folder.len()..].split('/').next()).collect();
    let matching: BTreeSet<_> = download.files.iter().map(|file| file.component.name).collect();
    let students = students(download);
    let names: BTreeSet<_> = students.iter().map(|student| &student.name).collect();
    let ids: BTreeSet<_> = students.iter().map(|student| &student.id).collect();
    2 * matching.len() > entries.len()
        && names.len() > 1
        && ids.len() == students.len()
        && !ids.iter().all(|id| is_date(id))
}

fn students(download: &Download) -> BTreeSet<Student> {
    download.files.iter().map(|file| file.attribution.student.clone()).collect()
}

/// Corrects the groups whose names end in a number. `team_1_101_9001_a.txt` is from `team_1`, but
/// `leeann_101_9001_2024_a.txt` is from `leeann`. The number is part of the name if reading it as the user id would
/// give one name several ids, or one id several names.
fn fix_numbered_groups(download: &mut Download) {
    let students = students(download);
    for file in &mut download.files {
        let Student { name, id } = &file.attribution.student;
        let clashes = |other: &Student| {
            let is_same_group =
                other.name.strip_prefix(name).and_then(|rest| rest.strip_prefix('_')).is_some_and(is_number);
            is_same_group || (other.name == *name) != (other.id == *id)
        };
        let parts: Vec<&str> = file.component.name.split('_').collect();
        let next = name.split('_').count() + 1;
        if id.len() <= MAX_GROUP_DIGITS
            && id_at(&parts, next) == Some(next)
            && students.iter().any(clashes)
            && let Some(numbered) = by_name(&parts, next)
        {
            file.attribution.student = numbered.student;
        }
    }
}

fn is_year(digits: &str) -> bool {
    digits.len() == 4 && ("1990".."2100").contains(&digits)
}

/// Whether eight digits could be a year, a month and a day, in any usual order.
fn is_date(digits: &str) -> bool {
    let is_day = |month: &str, day: &str| ("01"..="12").contains(&month) && ("01"..="31").contains(&day);
    let Some((front, back)) = digits.split_at_checked(4).filter(|_| digits.len() == 8 && is_number(digits)) else {
        return false;
    };
    is_year(front) && is_day(&back[..2], &back[2..])
        || is_year(back) && (is_day(&front[..2], &front[2..]) || is_day(&front[2..], &front[..2]))
}
