//! Whose each file is, when the files are read one batch at a time.

use std::collections::BTreeMap;

use crate::Settings;
use crate::extract::Extracted;
use crate::input::{FileInfo, FoundFile, Owner, Role, export};
use crate::progress::Observer;
use crate::read::{FileListing, Item};

#[derive(Clone, PartialEq)]
pub(crate) enum Ownership {
    /// A course site's own record.
    SiteFile,
    /// With its submission, unless it is one by itself.
    Work(Option<Owner>),
}

fn ownerships(infos: &[FileInfo], settings: &Settings) -> Vec<Ownership> {
    let grouping = super::group::group(infos, settings.by);
    grouping
        .owners
        .into_iter()
        .enumerate()
        .map(|(number, owner)| match owner {
            _ if grouping.site_files.contains(&number) => Ownership::SiteFile,
            owner => Ownership::Work(owner),
        })
        .collect()
}

/// Groups the files by their names before any batch is read, since an export is recognised as a whole.
/// Only the files that are not submissions by themselves are returned.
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

/// An entry of a bundle belongs to the bundle's owner, or else is grouped with the other entries.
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
