//! The first half of every job: from inputs to a collection in memory.
//!
//! The steps are the methods of [`Loader`] and then of [`LoadedFiles`]. A scan, a comparison and a check each call the ones
//! that they need.

pub(crate) mod assemble;
mod file_records;
mod unchanged;

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::collection::{Collection, Document, FileRecord, Intake, Table};
use crate::extract::Extracted;
use crate::input::export::Export;
use crate::input::{FileInfo, Omissions, PassReason, Role};
use crate::judge::aside;
use crate::ownership::{FileGrouping, assign};
use crate::progress::Observer;
use crate::read::{self, Budget, FileListing, InputNames, Inputs, Item, Rules};
use crate::token::code::Choice;
use crate::token::{Interner, Vocabulary};
use crate::{Error, Settings, Unreadable};

/// Files that have been read and tokenized. More can still be added, since the interner is open.
pub(crate) struct Loader<'a> {
    pub settings: &'a Settings,
    pub choice: Choice,
    pub interner: Interner,
    pub budget: Budget,
    /// The subjects and then the sources.
    pub items: Vec<Item<Document>>,
    /// How many archived documents were not read, because their index ruled them out.
    pub unread_archived: usize,
    bases: Vec<Document>,
    /// The path of each base file that gave no text, and the reason.
    unread_bases: Vec<(String, Unreadable)>,
    base_files: Vec<FileRecord>,
    omissions: Omissions,
    exports: Vec<Export>,
    intake: Intake,
}

/// Files whose tokens are final.
pub(crate) struct LoadedFiles {
    pub items: Vec<Item<Document>>,
    vocabulary: Vocabulary,
    omissions: Omissions,
    exports: Vec<Export>,
    intake: Intake,
    unchanged: Vec<String>,
    base_files: Vec<FileRecord>,
    judged: &'static [Role],
    unread_archived: usize,
    spare_bytes: u64,
}

impl<'a> Loader<'a> {
    /// Lists and reads the inputs. `make_documents` tokenizes one file, and returns no documents for a generated file.
    pub fn read(
        inputs: Inputs,
        rules: &Rules,
        settings: &'a Settings,
        observer: &Observer,
        make_documents: impl Fn(Role, &str, Choice, Extracted, &Interner) -> Vec<Document> + Sync,
    ) -> Result<Self, Error> {
        let arguments = inputs.arguments();
        let choice = Choice::new(settings.language.as_deref())?;
        let interner = Interner::new();
        let mut listing = inputs.list(rules, settings)?;
        let (mut items, budget) = read::read_documents(&mut listing, rules, settings, observer, |role, path, text| {
            make_documents(role, path, choice, text, &interner)
        })?;
        let intake = require_readable(&items, &arguments, &mut listing, settings)?;
        let mut omissions = listing.omissions;
        let base_files = file_records::of_bases(&mut items);
        let (bases, unread_bases) = take_bases(&mut items);
        unread_bases.iter().for_each(|(path, cause)| omissions.skip(path.clone(), cause));
        let exports = Vec::new();
        Ok(Self {
            settings,
            choice,
            interner,
            budget,
            items,
            unread_archived: 0,
            bases,
            unread_bases,
            base_files,
            omissions,
            exports,
            intake,
        })
    }

    /// Reads `.txt` files and answers in tables again as code if they look like it, unless the settings name a language.
    pub fn reread_code_saved_as_text(&mut self) {
        if self.settings.language.is_none() {
            read::reread_code_in_tables(&mut self.items, &self.interner);
            read::reread_code_saved_as_text(all_documents(&mut self.items, &mut self.bases), &self.interner);
        }
    }

    /// Gives each file to the submission that `group` names for it, and merges the submissions of each team.
    pub fn assign_owners(&mut self, group: impl FnOnce(&[FileInfo]) -> FileGrouping) -> Result<(), Error> {
        (self.exports, self.intake.folder_layout) = assign::to_submissions(&mut self.items, &self.omissions, group);
        self.intake.teams = assign::merge_teams(&mut self.items, self.settings)?;
        Ok(())
    }

    /// Sets aside the XML tags and JSON keys in each document.
    pub fn remove_markup(&mut self) {
        all_documents(&mut self.items, &mut self.bases).into_par_iter().for_each(aside::remove_markup);
    }

    /// Sets aside the base text everywhere, and quotations and references in the work of the `judged` roles.
    pub fn set_aside(self, judged: &'static [Role]) -> LoadedFiles {
        let unchanged = unchanged::find(&self.items, &self.bases, &self.unread_bases);
        let Self {
            settings,
            interner,
            budget,
            mut items,
            unread_archived,
            bases,
            base_files,
            omissions,
            exports,
            intake,
            ..
        } = self;
        let vocabulary = interner.vocabulary();
        drop(interner);
        aside::set_aside(&mut items, &bases, &vocabulary, settings, judged);
        LoadedFiles {
            items,
            vocabulary,
            omissions,
            exports,
            intake,
            unchanged,
            base_files,
            judged,
            unread_archived,
            spare_bytes: budget.spare_bytes(),
        }
    }
}

impl LoadedFiles {
    /// Gathers the documents into their submissions. Also returns the files that were left out.
    pub fn into_collection(self) -> Result<(Collection, Omissions), Error> {
        let Self {
            mut items,
            vocabulary,
            mut omissions,
            exports,
            intake,
            unchanged,
            base_files,
            judged,
            unread_archived,
            spare_bytes,
        } = self;
        let tables = tables(&mut items);
        let files = file_records::of_all(&mut items, base_files);
        let collection = assemble::collection(items, vocabulary, &mut omissions);
        check_token_count(&collection)?;
        Ok((
            Collection {
                files,
                exports,
                tables,
                intake,
                unchanged,
                unread_archived,
                spare_bytes,
                judged,
                ..collection
            },
            omissions,
        ))
    }
}

fn all_documents<'a>(items: &'a mut [Item<Document>], bases: &'a mut [Document]) -> Vec<&'a mut Document> {
    items.iter_mut().filter_map(|item| item.content.as_mut().ok()).chain(bases).collect()
}

/// Fails if the inputs of some role gave no document. The web page goes on without sources or base text, and the result
/// then says which it lacks.
fn require_readable(
    items: &[Item<Document>],
    arguments: &InputNames,
    listing: &mut FileListing,
    settings: &Settings,
) -> Result<Intake, Error> {
    let mut intake = Intake::default();
    for (role, place) in arguments {
        let is_needed = match role {
            Role::Subject => true,
            Role::Source => !place.is_empty() && !listing.sources_overlap,
            Role::Base => !place.is_empty(),
        };
        if !is_needed || items.iter().any(|item| item.role == *role && item.content.is_ok()) {
            continue;
        }
        match role {
            Role::Source if settings.is_interactive => intake.has_unread_sources = true,
            Role::Base if settings.is_interactive => intake.has_unread_base = true,
            _ => {
                for item in items {
                    if let Err(cause) = &item.content {
                        listing.omissions.skip(item.path.clone(), cause);
                    }
                }
                return Err(Error::NothingReadable { place: place.clone(), skipped: listing.omissions.skipped() });
            }
        }
    }
    Ok(intake)
}

/// Removes the base files from the items. Returns those that were read, and the others with the reason.
fn take_bases(items: &mut Vec<Item<Document>>) -> (Vec<Document>, Vec<(String, Unreadable)>) {
    let (mut bases, mut unread) = (Vec::new(), Vec::new());
    for item in items.drain(items.partition_point(|item| item.role != Role::Base)..) {
        match item.content {
            Ok(document) => bases.push(document),
            Err(cause) => unread.push((item.path, cause)),
        }
    }
    (bases, unread)
}

/// Fails if there are too many tokens, since positions across all documents are 32-bit numbers.
fn check_token_count(collection: &Collection) -> Result<(), Error> {
    let tokens: usize = collection.documents.iter().map(|document| document.tokens.len()).sum();
    u32::try_from(tokens).map(drop).map_err(|_| Error::too_large(format!("the limit is {} tokens", u32::MAX)))
}

/// Collects the tables that the items came from, and marks their short answers as passed over. A quiz has hundreds of
/// those, and the report counts them instead of listing each as skipped.
fn tables(items: &mut [Item<Document>]) -> Vec<Table> {
    let mut tables: BTreeMap<String, Table> = BTreeMap::new();
    for item in items {
        let Some(cell) = &item.cell else { continue };
        if !tables.contains_key(&cell.table.path) {
            tables.insert(cell.table.path.clone(), (*cell.table).clone());
        }
        if matches!(item.content, Err(Unreadable::TooShort { .. } | Unreadable::Empty)) {
            item.passed_over = item.passed_over.or(Some(PassReason::TooShort));
        }
    }
    tables.into_values().collect()
}
