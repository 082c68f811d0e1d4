//! `Essay 1/Lee, Ann(alee)/Submission attachment(s)/essay.docx`. If the teacher asks for no folders, an underscore
//! stands for each slash after the student's name.
//!
//! A group's folder has its title and a UUID, as in `Team 1 (9c1e…)`. Under anonymous grading there is only a UUID.

use super::site::{Download, PathComponent, Site, attribution};
use crate::input::attribution::Attribution;
use crate::input::student::Student;

pub(super) const SITE: Site = Site { name: "Sakai", read, confirm, is_site_file };

/// The files that Sakai writes for each student. `feedbackText.html` is the student's typed text with the teacher's
/// remarks in it.
const RECORDS: [&str; 4] = ["timestamp.txt", "comments.txt", "feedbackText.html", "members.txt"];
const GRADE_FILES: [&str; 3] = ["grades.csv", "grades.xls", "grades.xlsx"];
const TYPED_TEXT: &str = "_submissionText.html";
/// These two folders are named in the teacher's language, and only the English names are known.
const ATTACHMENTS: &str = "Submission attachment(s)";
const FEEDBACK: &str = "Feedback Attachment(s)";

fn read(component: PathComponent) -> Option<Attribution> {
    let (owner, rest) = split_name(component.name);
    if rest.is_empty() && component.below.is_empty() {
        return None;
    }
    if is_uuid(owner) {
        return Some(attribution(owner, ""));
    }
    let (title, id) = owner.strip_suffix(')')?.rsplit_once('(')?;
    if is_uuid(id) || is_uuid(title.trim_end()) {
        return Some(attribution(title.trim_end(), if is_uuid(id) { id } else { "" }));
    }
    let students: Vec<Student> = owner.split("; ").map(student).collect::<Option<_>>()?;
    Some(Attribution { student: Student::together(students.iter()), ..Attribution::default() })
}

/// Parses `Lee, Ann(alee)`. Someone with one name has a comma after it too.
fn student(text: &str) -> Option<Student> {
    let (name, id) = text.strip_suffix(')')?.rsplit_once('(')?;
    let (family, given) = name.split_once(',')?;
    Some(Student::new(format!("{given} {family}").trim(), id))
}

/// Splits the first component below the export into the student's part, and what a download without folders adds.
fn split_name(name: &str) -> (&str, &str) {
    name.find(")_").map_or((name, ""), |bracket| (&name[..=bracket], &name[bracket + 2..]))
}

/// What follows the student's part in a path below the export.
fn below_student(path: &str) -> &str {
    let (first, below) = path.split_once('/').unwrap_or((path, ""));
    let (_, rest) = split_name(first);
    if rest.is_empty() { below } else { rest }
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit())
}

fn confirm(download: &mut Download) -> bool {
    download.files.iter().any(|file| {
        let path = format!("{}/{}", file.component.name, file.component.below);
        let own = below_student(&path);
        own == RECORDS[0] || own.ends_with(TYPED_TEXT) || own.starts_with(ATTACHMENTS)
    })
}

fn is_site_file(path: &str) -> bool {
    let own = below_student(path);
    GRADE_FILES.contains(&path) || RECORDS.contains(&own) || own.starts_with(FEEDBACK)
}
