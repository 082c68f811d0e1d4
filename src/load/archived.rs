//! Brings archived documents into a scan, as sources.

use rayon::prelude::*;

use crate::archive::{Archive, Fetched, looks_like_archive};
use crate::collection::{Document, documents};
use crate::input::submission::Owner;
use crate::input::{Origin, Role};
use crate::read::{Inputs, Item};
use crate::token::Interner;
use crate::token::code::Choice;
use crate::{Error, Input, Settings};

type Owned = (Item<Document>, Option<Owner>);

/// Takes the archives out of the sources, and opens them.
pub(super) fn open(inputs: &mut Inputs) -> Result<Vec<Archive>, Error> {
    let mut paths = Vec::new();
    inputs.roots.retain(|root| match root {
        (Role::Source, Input(Origin::Path(path))) if !inputs.is_pair && looks_like_archive(path) => {
            paths.push(path.clone());
            false
        }
        _ => true,
    });
    paths.sort();
    paths.dedup();
    paths.iter().map(Archive::open).collect()
}

/// The archived documents that the subjects among `items` may match, and how many are left unread.
pub(super) fn fetch(
    archives: &[Archive],
    items: &[Item<Document>],
    interner: &Interner,
    choice: Choice,
    settings: &Settings,
) -> Result<(Vec<Owned>, usize), Error> {
    let subjects: Vec<_> =
        items.iter().filter(|item| item.role == Role::Subject).filter_map(|item| item.content.as_ref().ok()).collect();
    let (mut found, mut unread) = (Vec::new(), 0);
    for archive in archives {
        let (fetched, others) = archive.fetch(&subjects, &interner.vocabulary(), settings)?;
        unread += others;
        found.par_extend(fetched.into_par_iter().flat_map_iter(
            |Fetched { path, owner, choice: stored, extracted }| {
                let parts = documents(
                    &path,
                    if matches!(choice, Choice::Guess) { stored } else { choice },
                    extracted,
                    interner,
                );
                // One that is too short was never handed in to this scan, so it is no gap in it.
                let parts =
                    parts.into_iter().filter(|part| crate::token::words(&part.tokens.ids) >= settings.min_match);
                parts.map(move |part| (Item::new(Role::Source, path.clone(), Ok(part)), owner.clone()))
            },
        ));
    }
    found.sort_by(|a, b| a.0.path.cmp(&b.0.path));
    Ok((found, unread))
}
