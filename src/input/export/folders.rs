//! Sites that give each student a plain folder, which is known by the folder around it.

use super::site::{Entry, Site, hand_in, is_number};
use crate::input::file_name;
use crate::input::member::HandIn;

pub(super) const GITHUB: Site = Site { name: "GitHub Classroom", read: repository, confirm: |_| true, own_file: None };
pub(super) const TEAMS: Site = Site { name: "Microsoft Teams", read: student_work, confirm: |_| true, own_file: None };

/// `gh classroom clone student-repos` makes `hw1-submissions/hw1-alee/`.
fn repository(entry: Entry) -> Option<HandIn> {
    let folder = file_name(entry.folder.strip_suffix('/')?);
    let assignment = folder.strip_suffix(".zip").unwrap_or(folder).strip_suffix("-submissions")?;
    let login = entry.name.strip_prefix(assignment)?.strip_prefix('-')?;
    let is_repository =
        !entry.below.is_empty() && !login.is_empty() && entry.name != format!("{assignment}-submissions");
    is_repository.then(|| hand_in(login, login))
}

/// `Student Work/Submitted files/Ann Lee/Essay/Version 1/`. Under `Working files` there are no versions.
fn student_work(entry: Entry) -> Option<HandIn> {
    let folder = entry.folder.strip_suffix('/')?;
    let library = folder.strip_suffix("Submitted files").or_else(|| folder.strip_suffix("Working files"))?;
    let version = entry.below.split('/').nth(1).and_then(|step| step.strip_prefix("Version "));
    let is_teams = library.contains("Student Work") || version.is_some_and(is_number);
    let lot = if library.is_empty() { "." } else { library.trim_end_matches('/') };
    (is_teams && !entry.below.is_empty()).then(|| HandIn { lot: lot.into(), ..hand_in(entry.name, "") })
}
