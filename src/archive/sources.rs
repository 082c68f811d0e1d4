//! Brings archived documents into a scan.

use std::path::Path;

use rayon::prelude::*;

use super::earlier::ScannedFile;
use super::fetch::Fetched;
use super::store::looks_like_archive;
use super::{Archive, record};
use crate::collection::{Document, documents};
use crate::extract::without_stored_markup;
use crate::input::{self, Origin, Role, display_name};
use crate::load::Loader;
use crate::ownership::earlier::SubmissionPath;
use crate::read::{Inputs, Item};
use crate::token::code::Choice;
use crate::token::words_short_of;
use crate::{Error, Input, Unreadable};

/// Takes the archives out of the sources, and opens them.
pub(crate) fn take_archives(inputs: &mut Inputs) -> Result<Vec<Archive>, Error> {
    let mut paths = Vec::new();
    inputs.roots.retain(|root| match root {
        (Role::Source, Input(Origin::Path(path))) if looks_like_archive(path) => {
            paths.push(path.clone());
            false
        }
        _ => true,
    });
    paths.sort();
    paths.dedup();
    paths.iter().map(|path| open_unless_output(path, inputs)).collect()
}

fn open_unless_output(path: &Path, inputs: &Inputs) -> Result<Archive, Error> {
    if input::identify(path).is_ok_and(|(id, _)| inputs.existing_outputs().contains(&id)) {
        return Err(Error::OutputIsInput { path: display_name(path) });
    }
    Archive::open(path)
}

/// Replaces each path that leads into an archive, as `past.db/2025/ann.docx` does, with the document stored there.
pub(crate) fn read_paths_into_archives(inputs: &mut Inputs) -> Result<(), Error> {
    for (role, input) in std::mem::take(&mut inputs.roots) {
        let Some((path, archive)) = leads_into_archive(&input) else {
            inputs.roots.push((role, input));
            continue;
        };
        let inside = path.strip_prefix(archive).map(display_name).unwrap_or_default();
        let missing = || Error::Unreadable { path: display_name(path), cause: Unreadable::no_such_entry() };
        let extracted = open_unless_output(archive, inputs)?.document(&inside)?.ok_or_else(missing)?;
        inputs.extracted.push((role, display_name(path), without_stored_markup(&inside, extracted)));
    }
    Ok(())
}

fn leads_into_archive(input: &Input) -> Option<(&Path, &Path)> {
    let Input(Origin::Path(path)) = input else { return None };
    let file = path.ancestors().find(|ancestor| ancestor.exists())?;
    (file != path && looks_like_archive(file)).then_some((path, file))
}

/// Loads the archived documents that the loaded subjects may match.
pub(crate) fn add_matching(archives: &[Archive], loader: &mut Loader) -> Result<(), Error> {
    if archives.is_empty() {
        return Ok(());
    }
    let (settings, choice, interner, budget) = (loader.settings, loader.choice, &loader.interner, &loader.budget);
    let read = loader.items.par_iter().filter(|item| item.role == Role::Subject);
    let (subjects, files): (Vec<&Document>, Vec<ScannedFile>) = read
        .filter_map(|item| item.content.as_ref().ok().map(|document| (document, scanned_file(item, document))))
        .unzip();
    let items_of = |Fetched { path, owner, current_path, choice: as_stored, extracted }| {
        let choice = if matches!(choice, Choice::Guess) { as_stored } else { choice };
        let mut parts = documents(&path, choice, without_stored_markup(&path, extracted), interner);
        // A document that is too short is not reported as skipped, since it was not handed in for this scan.
        parts.retain(|part| words_short_of(settings.min_match, &part.tokens.ids).is_none() && budget.spend(part));
        parts.iter_mut().for_each(|part| part.current_path.clone_from(&current_path));
        parts
            .into_iter()
            .map(move |part| Item { owner: owner.clone(), ..Item::new(Role::Source, path.clone(), Ok(part)) })
    };
    let (mut found, mut unread) = (Vec::new(), 0);
    for archive in archives {
        let (fetched, others) = archive.fetch(&subjects, &files, &interner.vocabulary(), settings)?;
        unread += others;
        let within_budget = fetched.into_par_iter().take_any_while(|_| budget.check().is_ok());
        found.par_extend(within_budget.flat_map_iter(items_of));
        budget.check()?;
    }
    found.sort_by(|a, b| a.path.cmp(&b.path));
    loader.items.extend(found);
    loader.unread_archived += unread;
    Ok(())
}

fn scanned_file<'a>(item: &'a Item<Document>, document: &Document) -> ScannedFile<'a> {
    let place = SubmissionPath::new(&item.path, item.owner.as_ref());
    ScannedFile { place, origin: record::origin(&item.path), digest: record::digest(&document.text) }
}
