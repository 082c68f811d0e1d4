//! `hw1-submissions/hw1-alee/`, as `gh classroom clone student-repos` makes it.

use super::site::{PathComponent, Site, attribution};
use crate::input::attribution::Attribution;
use crate::input::file_name;

pub(super) const SITE: Site = Site { name: "GitHub Classroom", read, confirm: |_| true, is_site_file: |_| false };

fn read(component: PathComponent) -> Option<Attribution> {
    let folder = file_name(component.folder.strip_suffix('/')?);
    let assignment = folder.strip_suffix(".zip").unwrap_or(folder).strip_suffix("-submissions")?;
    let login = component.name.strip_prefix(assignment)?.strip_prefix('-')?;
    let is_repository =
        !component.below.is_empty() && !login.is_empty() && component.name != format!("{assignment}-submissions");
    is_repository.then(|| attribution(login, login))
}
