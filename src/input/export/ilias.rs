//! `Submissions/Lee_Ann_alee_4711/`: the family name, the given name, the login and the user's number. In an
//! assignment for teams, the members' folders lie in one such as `Team 12/`.

use std::collections::{BTreeMap, BTreeSet};

use super::site::{Download, PathComponent, Site, attribution, is_number};
use crate::input::attribution::Attribution;
use crate::input::student::Student;

pub(super) const SITE: Site = Site { name: "ILIAS", read, confirm, is_site_file: |_| false };

/// Any other word before a number may name the assignment, as in `Blatt 1`, and would make the class one team.
const TEAM_WORDS: [&str; 4] = ["Team", "Équipe", "Equipe", "Equipo"];
/// What ILIAS puts before the name of a late file, in English and in German.
const LATE_PREFIXES: [&str; 2] = ["late submission - ", "verspaetete abgabe - "];

fn read(component: PathComponent) -> Option<Attribution> {
    let is_team = component.name.split_once(' ').is_some_and(|(word, id)| TEAM_WORDS.contains(&word) && is_number(id));
    let (folder, file) = if is_team { component.below.split_once('/')? } else { (component.name, component.below) };
    let (family, rest) = folder.split_once('_').filter(|_| !file.is_empty())?;
    let (given, rest) = rest.split_once('_')?;
    let (login, _) = rest.rsplit_once('_').filter(|(_, number)| is_number(number))?;
    // Letters outside the Latin script become underscores, so a name may be empty.
    let is_name = |name: &str| name.is_empty() || name.contains(char::is_uppercase) && !name.contains(char::is_numeric);
    let login = login.trim_matches('_');
    if !is_name(family) || !is_name(given) || login.is_empty() {
        return None;
    }
    let name = format!("{given} {family}");
    let is_late = LATE_PREFIXES.iter().any(|prefix| file.to_lowercase().starts_with(prefix));
    Some(Attribution {
        time: is_late.then(|| "late".into()),
        ..attribution(if name.trim().is_empty() { login } else { name.trim() }, login)
    })
}

/// Folders such as `Lab_Report_ann_1` and `Lab_Report_ben_1` fit the form too, but they all give one name.
fn confirm(download: &mut Download) -> bool {
    let names: BTreeSet<&str> = download.files.iter().map(|file| &*file.attribution.student.name).collect();
    let logins: BTreeSet<&str> = download.files.iter().map(|file| &*file.attribution.student.id).collect();
    let folders: BTreeSet<&str> = download.files.iter().map(|file| file.component.name).collect();
    let is_export = names.len() >= 2 && 2 * names.len() > folders.len() && logins.len() >= folders.len();
    if !is_export || !download.is_mostly_work() {
        return false;
    }
    let mut members: BTreeMap<&str, BTreeSet<Student>> = BTreeMap::new();
    for file in &download.files {
        members.entry(file.component.name).or_default().insert(file.attribution.student.clone());
    }
    for file in &mut download.files {
        file.attribution.student = Student::together(members[file.component.name].iter());
    }
    true
}
