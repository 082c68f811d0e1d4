//! Assigns each file of a scan to its submission.

use std::collections::{BTreeMap, BTreeSet};

use super::earlier::{PathIndex, SubmissionPath};
use super::group::FileGrouping;
use super::teams;
use crate::collection::{Document, FolderLayout, TeamSummary};
use crate::input::export::Export;
use crate::input::{FileInfo, Omissions, Owner, PassReason, Role};
use crate::read::Item;
use crate::{Error, Settings, Unreadable};

/// Sets the owner of each item to the one that `group` finds for it. Returns the exports that were recognised, and the
/// layout of the other files.
pub(crate) fn to_submissions(
    items: &mut Vec<Item<Document>>,
    omissions: &Omissions,
    group: impl FnOnce(&[FileInfo]) -> FileGrouping,
) -> (Vec<Export>, FolderLayout) {
    let mut files: Vec<FileInfo> = items.iter().map(|item| item.info(|document| &document.text)).collect();
    files.extend(passed_over(items, omissions));
    let mut grouping = group(&files);
    for (number, (item, owner)) in items.iter_mut().zip(grouping.owners).enumerate() {
        item.owner = owner;
        item.passed_over = grouping.site_files.contains(&number).then_some(PassReason::CourseSite).or(item.passed_over);
        if let Ok(document) = &mut item.content {
            document.handed_in = grouping.times.remove(&number).map(String::into_boxed_str);
            document.cell = item.cell.as_ref().map(|cell| Box::new((cell.row, cell.column.clone())));
        }
    }
    // A submission whose files were all passed over gets one unreadable item, so that the report still lists it.
    let placeholder =
        |((role, owner), path)| Item { owner: Some(owner), ..Item::new(role, path, Err(Unreadable::AllPassedOver)) };
    items.extend(grouping.absent.into_iter().map(placeholder));
    (grouping.exports, grouping.folder_layout)
}

/// The passed-over paths that may be someone's work. Each is matched to the argument that it lies under, and is left
/// out unless that argument is a subject.
fn passed_over<'a>(items: &[Item<Document>], omissions: &'a Omissions) -> Vec<FileInfo<'a>> {
    let roots: BTreeMap<&str, Role> =
        items.iter().filter_map(|item| Some((item.path.get(..item.root)?, item.role))).collect();
    let file = |path: &'a str| {
        let mut folders = path.rmatch_indices('/').map(|(slash, _)| slash + 1).chain([0]);
        let (root, &role) = folders.find_map(|root| Some((root, roots.get(&path[..root])?)))?;
        (role == Role::Subject).then_some(FileInfo {
            role,
            path,
            root,
            text: None,
            attribution: None,
            is_passed_over: true,
        })
    };
    omissions.possible_work().filter_map(file).collect()
}

/// Gives the subjects of each team in the settings one shared owner.
pub(crate) fn merge_teams(items: &mut [Item<Document>], settings: &Settings) -> Result<TeamSummary, Error> {
    if settings.teams.is_empty() {
        return Ok(TeamSummary::default());
    }
    let owner_of = |item: &Item<Document>| item.owner.clone().unwrap_or_else(|| Owner::at(&item.path));
    let subjects: BTreeSet<Owner> = items.iter().filter(|item| item.role == Role::Subject).map(owner_of).collect();
    let (merged, summary) = teams::merge(&settings.teams, &subjects)?;
    for item in items.iter_mut().filter(|item| item.role == Role::Subject) {
        if let Some(team) = merged.get(&owner_of(item)) {
            item.owner = Some(team.clone());
        }
    }
    Ok(summary)
}

/// Marks each source that is an earlier version of a subject, as `drafts/ann.docx` is of `final/ann.docx`.
pub(crate) fn link_earlier_files(items: &mut [Item<Document>], judged: &[Role]) {
    let (subjects, sources): (Vec<_>, Vec<_>) = items.iter_mut().partition(|item| judged.contains(&item.role));
    if sources.is_empty() {
        return;
    }
    let [later, earlier] =
        [&subjects, &sources].map(|items| items.iter().map(|item| submission_path(item)).collect::<PathIndex>());
    let successors: Vec<_> =
        sources.iter().map(|source| later.successor(&submission_path(source), &earlier, |_| false)).collect();
    for (source, successor) in sources.into_iter().zip(successors) {
        if let Ok(document) = &mut source.content {
            document.current_path = successor.map(|number| subjects[number].path.as_str().into());
        }
    }
}

fn submission_path(item: &Item<Document>) -> SubmissionPath<'_> {
    SubmissionPath::new(&item.path, item.owner.as_ref())
}
