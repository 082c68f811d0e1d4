//! Whose each file is, when the files are read one batch at a time.

use std::collections::BTreeMap;

use crate::Settings;
use crate::extract::Extracted;
use crate::input::{FoundFile, Member, Owner, Role, export};
use crate::progress::Observer;
use crate::read::{Item, Listing};

#[derive(Clone, PartialEq)]
pub(crate) enum Claim {
    /// A course site's own record.
    Paperwork,
    /// With its submission, unless it is one by itself.
    Work(Option<Owner>),
}

fn claims(members: &[Member], settings: &Settings) -> Vec<Claim> {
    let grouping = super::group::group(members, settings.by);
    grouping
        .owners
        .into_iter()
        .enumerate()
        .map(|(number, owner)| match owner {
            _ if grouping.paperwork.contains(&number) => Claim::Paperwork,
            owner => Claim::Work(owner),
        })
        .collect()
}

/// Groups the files by their names before any batch is read, since an export is recognised as a whole.
/// Only the files that are not submissions by themselves are returned.
pub(crate) fn on_disk(
    listing: &mut Listing,
    files: &[(Role, FoundFile)],
    settings: &Settings,
) -> BTreeMap<String, Claim> {
    listing.files = files.iter().filter(|(_, found)| export::is_record(&found.name)).cloned().collect();
    let records = listing.read(&Observer::default(), |_, _, extracted| Ok(extracted.text));
    let records: BTreeMap<_, _> =
        records.iter().filter_map(|item| Some((&item.path, item.content.as_deref().ok()?))).collect();
    let members: Vec<_> = (files.iter())
        .map(|(role, found)| Member {
            role: *role,
            path: &found.name,
            root: found.root(),
            text: records.get(&found.name).copied(),
            hand_in: None,
            is_passed_over: false,
        })
        .collect();
    let all = members.iter().zip(claims(&members, settings));
    all.filter(|(_, owner)| *owner != Claim::Work(None)).map(|(member, owner)| (member.path.into(), owner)).collect()
}

/// An entry of a bundle belongs to the bundle's owner, or else is grouped with the other entries.
pub(crate) fn of_items<A, B>(
    items: &[Item<(A, B, Extracted)>],
    on_disk: &BTreeMap<String, Claim>,
    settings: &Settings,
) -> Vec<Claim> {
    let inherited = |path: &str| {
        path.match_indices('/').map(|(end, _)| &path[..end]).chain([path]).find_map(|file| on_disk.get(file))
    };
    let entries: Vec<_> =
        items.iter().filter(|item| item.is_in_bundle).map(|item| item.member(|content| &content.2.text)).collect();
    let mut in_bundles = claims(&entries, settings).into_iter();
    let owner = |item: &Item<_>| {
        let own = item.is_in_bundle.then(|| in_bundles.next()).flatten().unwrap_or(Claim::Work(None));
        inherited(&item.path).filter(|_| item.cell.is_none()).cloned().unwrap_or(own)
    };
    items.iter().map(owner).collect()
}
