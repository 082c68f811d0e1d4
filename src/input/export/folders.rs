//! Sites that give each student a plainly named folder. They are recognised by the folder that contains those.

use super::site::{PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::file_name;

pub(super) const GITHUB: Site = Site { name: "GitHub Classroom", read: repository, confirm: |_| true, site_file: None };
pub(super) const TEAMS: Site = Site { name: "Microsoft Teams", read: student_work, confirm: |_| true, site_file: None };

/// `gh classroom clone student-repos` makes `hw1-submissions/hw1-alee/`.
fn repository(component: PathComponent) -> Option<Attribution> {
    let folder = file_name(component.folder.strip_suffix('/')?);
    let assignment = folder.strip_suffix(".zip").unwrap_or(folder).strip_suffix("-submissions")?;
    let login = component.name.strip_prefix(assignment)?.strip_prefix('-')?;
    let is_repository =
        !component.below.is_empty() && !login.is_empty() && component.name != format!("{assignment}-submissions");
    is_repository.then(|| attribution(login, login))
}

/// `Student Work/Submitted files/Ann Lee/Essay/Version 1/`. Under `Working files` there are no versions.
fn student_work(component: PathComponent) -> Option<Attribution> {
    let folder = component.folder.strip_suffix('/')?;
    let library = folder.strip_suffix("Submitted files").or_else(|| folder.strip_suffix("Working files"))?;
    let version = component.below.split('/').nth(1).and_then(|step| step.strip_prefix("Version "));
    let is_teams = library.contains("Student Work") || version.is_some_and(is_number);
    let container = if library.is_empty() { "." } else { library.trim_end_matches('/') };
    (is_teams && !component.below.is_empty())
        .then(|| Attribution { container: container.into(), ..attribution(component.name, "") })
}
