//! The names that course sites give to submitted files.

use std::ops::Range;

use serde::Serialize;

use crate::util::lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
    Canvas,
}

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

/// Whose a file or folder is, by its name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub name: String,
    pub id: String,
}

const GRADESCOPE_METADATA: &str = "submission_metadata.yml";

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Site {
    pub const ALL: [Self; 5] = [Self::Moodle, Self::Blackboard, Self::Brightspace, Self::Gradescope, Self::Canvas];

    pub fn student(self, entry: &str) -> Option<Student> {
        // Most names show at a glance that they are none of these.
        if !entry.contains(if self == Self::Brightspace { ' ' } else { '_' }) {
            return None;
        }
        let (name, id) = match self {
            Self::Moodle => {
                entry.split_once("_assignsubmission_")?.0.rsplit_once('_').filter(|(_, id)| is_number(id))?
            }
            // The assignment's name and the user's can both hold underscores, so the id is the two.
            Self::Blackboard => {
                let (owner, _) =
                    entry.split_once("_attempt_").filter(|(_, date)| date.get(..4).is_some_and(is_number))?;
                (owner.rsplit_once('_')?.1, owner)
            }
            Self::Brightspace => {
                let [ids, name, date] = entry.splitn(3, " - ").collect::<Vec<_>>()[..] else { return None };
                let (id, _) = ids.split_once('-').filter(|(user, folder)| is_number(user) && is_number(folder))?;
                (name.trim(), date.contains(|c: char| c.is_ascii_digit()).then_some(id)?)
            }
            Self::Gradescope => (entry, entry.strip_prefix("submission_").filter(|id| is_number(id))?),
            Self::Canvas => {
                let (name, rest) = entry.split_once('_').filter(|(name, _)| !name.contains(char::is_uppercase))?;
                let (id, rest) = rest.strip_prefix("LATE_").unwrap_or(rest).split_once('_')?;
                let attachment =
                    rest.split_once('_').map(|(attachment, _)| attachment).filter(|attachment| is_number(attachment));
                let is_date =
                    id.len() == 4 && ("1990".."2100").contains(&id) && attachment.is_some_and(|month| month.len() == 2);
                (
                    name,
                    (is_number(id) && !is_date && (attachment.is_some() || matches!(rest, "text.html" | "link.html")))
                        .then_some(id)?,
                )
            }
        };
        Some(Student { name: name.into(), id: id.into() })
    }
}

/// Whether a file may be a site's own record of who handed in what.
pub(crate) fn is_record(path: &str) -> bool {
    let name = super::file_name(path);
    let is_date = |date: &str| date.len() >= 10 && date.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    name == GRADESCOPE_METADATA
        || name
            .strip_suffix(".txt")
            .and_then(|name| name.rsplit_once("_attempt_"))
            .is_some_and(|(_, date)| is_date(date))
}

/// The student's name on a Blackboard receipt, whose first line is `Name: Ann Lee (alee)`.
pub(crate) fn receipt_name(receipt: &str) -> Option<&str> {
    let (_, name) = receipt.lines().next()?.split_once(':')?;
    Some(name.rsplit_once('(').map_or(name, |(name, _)| name).trim()).filter(|name| !name.is_empty())
}

/// The bytes of a Blackboard receipt that the student typed as their submission.
pub(crate) fn receipt_answer(receipt: &str) -> Option<Range<usize>> {
    let line_is = |line: &Range<usize>, title: &str| receipt[line.clone()].trim() == title;
    let start = lines::spans(receipt).find(|line| line_is(line, "Submission Field:"))?.end;
    let end = lines::spans(receipt)
        .filter(|line| line.start >= start && line_is(line, "Comments:"))
        .last()
        .map_or(receipt.len(), |line| line.start);
    let answer = receipt[start..end].trim();
    (!answer.is_empty() && !answer.starts_with("There is no student submission text")).then_some(start..end)
}

/// Each submission folder in Gradescope's metadata, and its submitters as one student.
///
/// The file is YAML, but only the `:submitters:` list under each top-level key matters. The id is
/// empty if they have neither a student number nor an address.
pub(crate) fn gradescope_students(metadata: &str) -> Vec<(String, Student)> {
    let (mut students, mut list_indent): (Vec<(String, Student)>, _) = (Vec::new(), None);
    let append = |field: &mut String, value: &str, separator| {
        *field += &format!("{}{value}", if field.is_empty() { "" } else { separator })
    };
    for line in metadata.lines().filter(|line| !line.trim().is_empty()) {
        let (content, indent) =
            (line.trim_start_matches([' ', '-']), line.len() - line.trim_start_matches([' ', '-']).len());
        let Some((key, value)) = content.trim_start_matches(':').split_once(':') else { continue };
        let value = match value.trim() {
            quoted if quoted.starts_with('\'') => quoted.trim_matches('\'').replace("''", "'"),
            plain => serde_json::from_str(plain).unwrap_or_else(|_| plain.trim_matches('"').to_owned()),
        };
        list_indent = list_indent.filter(|&list| indent > list);
        match (key, students.last_mut()) {
            _ if indent == 0 => students.push((key.into(), Student { name: String::new(), id: String::new() })),
            ("submitters", Some((_, student))) if student.name.is_empty() => list_indent = Some(indent),
            ("name", Some((_, student))) if list_indent.is_some() => append(&mut student.name, &value, " & "),
            ("sid" | "email", Some((_, student))) if list_indent.is_some() && !value.is_empty() => {
                append(&mut student.id, &value, " ")
            }
            _ => {}
        }
    }
    students.retain(|(_, student)| !student.name.is_empty());
    students
}
