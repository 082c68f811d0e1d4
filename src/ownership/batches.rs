//! Finds the owners of files that are read one batch at a time, as when they are added to an archive.

use std::collections::BTreeMap;

use crate::Settings;
use crate::extract::Extracted;
use crate::input::{FileInfo, FoundFile, Owner, Role, export};
use crate::progress::Observer;
use crate::read::{FileListing, Item};

#[derive(Clone, PartialEq)]
pub(crate) enum Ownership {
    /// The file is a course site's own record, such as a receipt, and not anyone's work.
    SiteFile,
    /// The file is work that belongs to this submission. `None` means that it is a submission by itself.
    Work(Option<Owner>),
}

fn ownerships(infos: &[FileInfo], settings: &Settings) -> Vec<Ownership> {
    let grouping = super::group::group(infos, settings.by);
    let ownership = |(number, owner)| {
        if grouping.site_files.contains(&number) { Ownership::SiteFile } else { Ownership::Work(owner) }
    };
    grouping.owners.into_iter().enumerate().map(ownership).collect()
}

/// Groups the files by their paths before any batch is read, because an export can only be recognised as a whole. Files
/// that are submissions by themselves are left out of the result.
pub(crate) fn on_disk(
    listing: &mut FileListing,
    files: &[(Role, FoundFile)],
    settings: &Settings,
) -> BTreeMap<String, Ownership> {
    listing.files = files.iter().filter(|(_, found)| export::may_be_site_file(&found.name)).cloned().collect();
    let records = listing.read(&Observer::default(), |_, _, extracted| Ok(extracted.text));
    let records: BTreeMap<_, _> =
        records.iter().filter_map(|item| Some((&item.path, item.content.as_deref().ok()?))).collect();
    let infos: Vec<_> = (files.iter())
        .map(|(role, found)| FileInfo {
            role: *role,
            path: &found.name,
            root: found.root(),
            text: records.get(&found.name).copied(),
            attribution: None,
            is_passed_over: false,
        })
        .collect();
    let all = infos.iter().zip(ownerships(&infos, settings));
    all.filter(|(_, owner)| *owner != Ownership::Work(None)).map(|(info, owner)| (info.path.into(), owner)).collect()
}

/// The ownership of each item in a batch. An item takes what [`on_disk`] found for it or for the bundle that it is in.
/// Failing that, the entries of bundles are grouped among themselves.
pub(crate) fn of_items<A, B>(
    items: &[Item<(A, B, Extracted)>],
    on_disk: &BTreeMap<String, Ownership>,
    settings: &Settings,
) -> Vec<Ownership> {
    let inherited = |path: &str| {
        path.match_indices('/').map(|(end, _)| &path[..end]).chain([path]).find_map(|file| on_disk.get(file))
    };
    let entries: Vec<_> =
        items.iter().filter(|item| item.is_in_bundle).map(|item| item.info(|content| &content.2.text)).collect();
    let mut in_bundles = ownerships(&entries, settings).into_iter();
    let owner = |item: &Item<_>| {
        let own = item.is_in_bundle.then(|| in_bundles.next()).flatten().unwrap_or(Ownership::Work(None));
        inherited(&item.path).filter(|_| item.cell.is_none()).cloned().unwrap_or(own)
    };
    items.iter().map(owner).collect()
}
