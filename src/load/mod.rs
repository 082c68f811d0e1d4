//! Runs the inputs through reading, tokenizing and setting aside, into a collection.

mod archived;
mod assemble;
mod budget;
mod counted;
mod items;
mod text;

pub use text::read_text;

use crate::collection::{Collection, Document};
use crate::input::submission::{self, Grouping, Owner};
use crate::input::{Omissions, Role};
use crate::progress::Observer;
use crate::read::{Inputs, Item};
use crate::token::Interner;
use crate::token::code::Choice;
use crate::{Error, Settings, Unreadable};

/// The inputs of each role, as messages name them.
type Places = [(Role, String); 3];

pub(crate) fn collection(
    mut inputs: Inputs,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    let archives = archived::open(&mut inputs)?;
    let places = [Role::Subject, Role::Source, Role::Base].map(|role| (role, inputs.describe(role)));
    let Inputs { is_pair, is_repository, .. } = inputs;
    let (choice, interner) = (Choice::new(settings.language.as_deref())?, Interner::default());
    let mut listing = archived::list(inputs, settings)?;
    let budget = budget::Budget::new(&listing.files, settings)?;
    let mut items = items::read(&mut listing, choice, is_repository, &interner, &budget, observer);
    budget.check()?;
    let mut omissions = listing.omissions;
    require_readable(&items, &places, listing.sources_overlap, &mut omissions)?;

    let bases = take_bases(&mut items, &mut omissions);
    let mut grouping = group(&items, settings, is_pair.then_some(&places));
    let (fetched, unread_archived) = archived::fetch(&archives, &items, &interner, choice, settings)?;
    for (item, owner) in fetched {
        items.push(item);
        grouping.owners.push(owner);
    }
    let vocabulary = interner.vocabulary();
    drop(interner);
    counted::set_aside(&mut items, &bases, &vocabulary, settings, is_pair);
    if is_repository {
        grouping.paperwork.clear();
        (items, grouping.owners) =
            items.into_iter().zip(grouping.owners).filter(|(item, _)| !is_harmless(item)).unzip();
    }
    let collection =
        Collection { unread_archived, ..assemble::collection(items, grouping, vocabulary, &mut omissions) };
    if u32::try_from(collection.documents.iter().map(|document| document.tokens.len()).sum::<usize>()).is_err() {
        return Err(Error::too_large(format!("the limit is {} tokens", u32::MAX)));
    }
    Ok((collection, omissions))
}

/// Fails if the inputs of some role gave no document.
fn require_readable(
    items: &[Item<Document>],
    places: &Places,
    sources_overlap: bool,
    omissions: &mut Omissions,
) -> Result<(), Error> {
    for (role, place) in places {
        let is_needed = *role == Role::Subject || !(place.is_empty() || *role == Role::Source && sources_overlap);
        if is_needed && !items.iter().any(|item| item.role == *role && item.content.is_ok()) {
            let unread = items.iter().filter_map(|item| Some((item, item.content.as_ref().err()?)));
            unread.for_each(|(item, cause)| omissions.skip(item.path.clone(), cause));
            return Err(Error::NothingReadable { place: place.clone(), skipped: omissions.skipped() });
        }
    }
    Ok(())
}

fn take_bases(items: &mut Vec<Item<Document>>, omissions: &mut Omissions) -> Vec<Document> {
    let bases = items.drain(items.partition_point(|item| item.role != Role::Base)..);
    bases.filter_map(|item| item.content.map_err(|cause| omissions.skip(item.path, &cause)).ok()).collect()
}

/// With the places of a `pair`, each of those is one submission.
fn group(items: &[Item<Document>], settings: &Settings, pair: Option<&Places>) -> Grouping {
    let members: Vec<_> = items.iter().map(|item| item.member(|document| &document.text)).collect();
    let grouping = submission::group(&members, settings.by);
    let Some(places) = pair else { return grouping };
    let whole = |item: &Item<_>| {
        let (_, name) = places.iter().find(|(role, name)| *role == item.role && *name != item.path)?;
        Some(Owner { name: name.clone(), identity: None })
    };
    Grouping { owners: items.iter().map(whole).collect(), exports: Vec::new(), ..grouping }
}

/// Pictures, and files too short to repeat anything, are no gap in a check.
fn is_harmless(item: &Item<Document>) -> bool {
    matches!(item.content, Err(Unreadable::Binary | Unreadable::Empty | Unreadable::TooShort { .. }))
}
