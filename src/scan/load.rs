//! The first half of the pipeline: from inputs to a collection in memory.

use rayon::prelude::*;

use super::plan::{Arguments, Plan};
use super::{assemble, exercises, owners};
use crate::archive::sources;
use crate::collection::{Collection, Document};
use crate::input::{Omissions, Role};
use crate::judge::aside;
use crate::progress::Observer;
use crate::read::{self, Inputs, Item, Listing};
use crate::token::Interner;
use crate::token::code::Choice;
use crate::{Error, Settings};

pub(crate) fn load(
    mut inputs: Inputs,
    plan: &Plan,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    let archives = (plan.take_archives)(&mut inputs)?;
    let arguments = [Role::Subject, Role::Source, Role::Base].map(|role| (role, inputs.describe(role)));
    let choice = Choice::new(settings.language.as_deref(), plan.reading.edition)?;
    let interner = Interner::new(plan.reading.edition);

    let mut listing = sources::list(inputs, &plan.reading, settings)?;
    let (mut items, budget) = read::read_documents(&mut listing, &plan.reading, choice, settings, &interner, observer)?;
    if settings.language.is_none() {
        (plan.revise_languages)(&mut items, &interner);
    }
    require_readable(&items, &arguments, &mut listing)?;
    let mut omissions = listing.omissions;

    let mut bases = take_bases(&mut items, &mut omissions);
    let exports = owners::assign(&mut items, &omissions, plan, settings, &arguments);
    owners::merge_teams(&mut items, settings)?;
    owners::link_earlier_files(&mut items, plan.judged);
    let unread_archived = sources::add_matching(&archives, &mut items, &interner, choice, settings, &budget)?;

    let vocabulary = interner.vocabulary();
    drop(interner);
    let documents = items.par_iter_mut().filter_map(|item| item.content.as_mut().ok());
    documents.chain(&mut bases).for_each(plan.remove_markup);
    aside::set_aside(&mut items, &bases, &vocabulary, settings, plan.judged);
    (plan.select)(&mut items);

    let tables = owners::tables(&mut items);

    let mut collection = assemble::collection(items, vocabulary, &mut omissions);
    require_countable(&collection)?;
    exercises::recognise(&mut collection);
    let spare_bytes = budget.spare_bytes();
    Ok((Collection { exports, tables, unread_archived, spare_bytes, judged: plan.judged, ..collection }, omissions))
}

/// Fails if the inputs of some role gave no document.
fn require_readable(items: &[Item<Document>], arguments: &Arguments, listing: &mut Listing) -> Result<(), Error> {
    for (role, place) in arguments {
        let is_needed = match role {
            Role::Subject => true,
            Role::Source => !place.is_empty() && !listing.sources_overlap,
            Role::Base => !place.is_empty(),
        };
        if is_needed && !items.iter().any(|item| item.role == *role && item.content.is_ok()) {
            for item in items {
                if let Err(cause) = &item.content {
                    listing.omissions.skip(item.path.clone(), cause);
                }
            }
            return Err(Error::NothingReadable { place: place.clone(), skipped: listing.omissions.skipped() });
        }
    }
    Ok(())
}

fn take_bases(items: &mut Vec<Item<Document>>, omissions: &mut Omissions) -> Vec<Document> {
    let mut bases = Vec::new();
    for item in items.drain(items.partition_point(|item| item.role != Role::Base)..) {
        match item.content {
            Ok(document) => bases.push(document),
            Err(cause) => omissions.skip(item.path, &cause),
        }
    }
    bases
}

/// The tokens of all documents are numbered in 32 bits.
fn require_countable(collection: &Collection) -> Result<(), Error> {
    let tokens: usize = collection.documents.iter().map(|document| document.tokens.len()).sum();
    u32::try_from(tokens).map(drop).map_err(|_| Error::too_large(format!("the limit is {} tokens", u32::MAX)))
}
