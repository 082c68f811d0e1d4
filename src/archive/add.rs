//! Adding documents, one batch and one commit at a time.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rusqlite::{Connection, params};

use super::store::{self, StoreError};
use super::{Archive, index, record};
use crate::collection::{self, Document};
use crate::extract::Extracted;
use crate::input::{Owner, Role};
use crate::ownership::batches::{self, Ownership};
use crate::progress::Observer;
use crate::read::{Inputs, Item, Rules};
use crate::token::Interner;
use crate::token::code::Choice;
use crate::unreadable::Skipped;
use crate::{Error, Input, Progress, Settings};

/// Larger batches make lookups faster, and adding take more memory.
const BATCH_BYTES: u64 = 16 << 20;
/// Added to each file's size, so that a batch of tiny files has no more documents than a segment has slots.
const FILE_OVERHEAD_BYTES: u64 = 1 << 10;

/// What [`Archive::add`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Added {
    /// How many documents were stored.
    pub stored: usize,
    /// How many were there already.
    pub unchanged: usize,
    /// The files that gave no text.
    pub skipped: Vec<Skipped>,
}

/// The identity of a document that is about to be stored.
struct NewDocument {
    path: String,
    owner: Option<Owner>,
    origin: String,
    digest: [u8; 32],
}

/// What is stored of a document's text: its compressed record, and what the index needs.
struct PreparedText {
    record: Vec<u8>,
    language: &'static str,
    tokens: u32,
    fingerprints: Vec<u64>,
}

impl Archive {
    /// Stores the documents under some paths, with a label that may be empty. The settings for reading
    /// apply. If this fails or is killed, calling it again finishes the job.
    ///
    /// # Errors
    ///
    /// A path is missing, nothing is readable, or the archive is damaged or cannot be written.
    pub fn add(
        &mut self,
        paths: &[PathBuf],
        label: &str,
        settings: &Settings,
        on_progress: impl Fn(Progress) + Sync,
    ) -> Result<Added, Error> {
        settings.validate_columns()?;
        let choice = Choice::new(settings.language.as_deref())?;
        let inputs = Inputs {
            roots: paths.iter().map(|path| (Role::Subject, Input::path(path))).collect(),
            ..Inputs::default()
        };
        let (place, mut listing) = (inputs.describe(Role::Subject), inputs.list(&Rules::PLAIN, settings)?);
        self.attempt(|| store::check_pages(&self.connection).and_then(|()| self.rebuild_outdated()))?;

        // The archive may lie in a folder that is being added. Comparing file names first saves resolving every path.
        let archive_origin = record::origin(&self.name);
        let mut files = std::mem::take(&mut listing.files);
        files.retain(|(_, found)| {
            found.path().and_then(|path| path.file_name()) != Path::new(&archive_origin).file_name()
                || record::origin(&found.name) != archive_origin
        });
        let ownerships = batches::on_disk(&mut listing, &files, settings);
        let observer = Observer::new(&on_progress);
        // Drop the progress of reading, whose count would restart with each batch. Pictures are counted across batches.
        let ocr_observer = Observer::new(|progress: Progress| {
            if progress.stage != "reading" {
                on_progress(progress)
            }
        });
        let (tick, mut added) = (observer.stage("adding", files.len()), Added::default());
        for batch in into_batches(files, |(_, found)| found.size.unwrap_or(0)) {
            listing.files = batch;
            let count = listing.files.len();
            let items = listing.read(&ocr_observer, |_, path, extracted| {
                Ok((record::origin(path), record::digest(&extracted.text), extracted))
            });
            let mut documents = Vec::new();
            for (ownership, Item { path, content, .. }) in
                batches::of_items(&items, &ownerships, settings).into_iter().zip(items)
            {
                match (ownership, content) {
                    (Ownership::SiteFile, _) => {}
                    (Ownership::Work(owner), Ok((origin, digest, extracted))) => {
                        documents.push((NewDocument { path, owner, origin, digest }, extracted))
                    }
                    (_, Err(cause)) => listing.omissions.skip(path, &cause),
                }
            }
            // One zip can hold many batches of text.
            for batch in into_batches(documents, |(_, extracted)| extracted.text.len() as u64) {
                let (total, stored) = (batch.len(), self.attempt(|| self.store(batch, label, choice))?);
                added.stored += stored;
                added.unchanged += total - stored;
            }
            (0..count).for_each(|_| tick());
        }
        added.skipped = listing.omissions.skipped();
        if added.stored + added.unchanged == 0 {
            Err(Error::NothingReadable { place, skipped: added.skipped })
        } else {
            Ok(added)
        }
    }

    /// Stores a batch as one segment, and says how many of its documents were new.
    fn store(&self, batch: Vec<(NewDocument, Extracted)>, label: &str, choice: Choice) -> Result<usize, StoreError> {
        let mut fresh = Vec::new();
        for (document, extracted) in batch {
            if !document.is_stored(&self.connection, label)? {
                fresh.push((document, extracted));
            }
        }
        if fresh.is_empty() {
            return Ok(0);
        }
        let prepared = prepare(fresh, choice).map_err(|error| StoreError::damaged(&error.to_string()))?;
        let transaction = self.write()?;
        let segment: i64 =
            transaction.query_row("SELECT coalesce(max(id), 0) + 1 FROM segments", [], |row| row.get(0))?;
        let mut indexed = Vec::new();
        for (slot, (document, PreparedText { record, language, tokens, fingerprints })) in
            (0u16..u16::MAX).zip(prepared)
        {
            // Another writer may have stored it meanwhile.
            if document.is_stored(&transaction, label)? {
                continue;
            }
            let NewDocument { path, owner, origin, digest } = document;
            let (submission, identity) = owner.map_or((None, None), |owner| {
                (Some(labelled(label, &owner.name)), owner.student.map(|student| student.identity()))
            });
            let values = params![
                unused_path(&transaction, label, &path)?,
                label,
                submission,
                identity,
                origin,
                digest,
                language,
                tokens,
                segment,
                slot
            ];
            transaction
                .prepare_cached("INSERT INTO documents VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?
                .execute(values)?;
            transaction.prepare_cached("INSERT INTO records VALUES (last_insert_rowid(), ?)")?.execute([record])?;
            indexed.push((slot, fingerprints));
        }
        index::write(&transaction, segment, &indexed)?;
        transaction.commit()?;
        Ok(indexed.len())
    }

    /// Rebuilds the segments that were written by another version of the index.
    fn rebuild_outdated(&self) -> Result<(), StoreError> {
        for segment in index::segments(&self.connection)?.iter().filter(|segment| !segment.is_current()) {
            let transaction = self.write()?;
            let indexed = record::index(record::load(&transaction, "segment = ?", [segment.id])?);
            for (slot, choice, parts) in &indexed.documents {
                let (language, tokens) = (record::language_column(*choice), record::count_tokens(parts));
                transaction
                    .prepare_cached("UPDATE documents SET language = ?, tokens = ? WHERE segment = ? AND slot = ?")?
                    .execute(params![language, tokens, segment.id, slot])?;
            }
            index::write(&transaction, segment.id, &indexed.fingerprints)?;
            transaction.commit()?;
        }
        Ok(())
    }
}

impl NewDocument {
    fn is_stored(&self, connection: &Connection, label: &str) -> rusqlite::Result<bool> {
        connection
            .prepare_cached("SELECT 1 FROM documents WHERE origin = ? AND digest = ? AND label = ?")?
            .exists(params![self.origin, self.digest, label])
    }
}

/// Splits a list into batches. Each ends as soon as its total size reaches [`BATCH_BYTES`].
fn into_batches<T>(items: Vec<T>, size_of: impl Fn(&T) -> u64) -> impl Iterator<Item = Vec<T>> {
    let mut items = items.into_iter();
    std::iter::from_fn(move || {
        let (mut batch, mut size) = (Vec::new(), 0);
        while size < BATCH_BYTES
            && let Some(item) = items.next()
        {
            size += FILE_OVERHEAD_BYTES + size_of(&item);
            batch.push(item);
        }
        (!batch.is_empty()).then_some(batch)
    })
}

fn prepare(batch: Vec<(NewDocument, Extracted)>, choice: Choice) -> std::io::Result<Vec<(NewDocument, PreparedText)>> {
    let interner = Interner::new();
    let tokenize = |(document, extracted): (NewDocument, Extracted)| {
        Ok((
            record::compress(&extracted)?,
            collection::documents(&document.path, choice, extracted, &interner),
            document,
        ))
    };
    let tokenized = batch.into_par_iter().map(tokenize).collect::<std::io::Result<Vec<_>>>()?;
    let vocabulary = interner.vocabulary();
    let finish = |(record, parts, document): (_, Vec<Document>, _)| {
        let (language, tokens) = (record::language_column(choice), record::count_tokens(&parts));
        (document, PreparedText { record, language, tokens, fingerprints: index::of_parts(&parts, &vocabulary) })
    };
    Ok(tokenized.into_par_iter().map(finish).collect())
}

fn labelled(label: &str, path: &str) -> String {
    let steps = [label].into_iter().chain(path.split('/')).filter(|step| !matches!(*step, "" | "." | ".."));
    steps.collect::<Vec<_>>().join("/")
}

/// The path under its label. If that is taken, the label gets a number: `2025/ann.txt`, then `2025(2)/ann.txt`.
fn unused_path(connection: &Connection, label: &str, path: &str) -> rusqlite::Result<String> {
    let mut query = connection.prepare_cached("SELECT 1 FROM documents WHERE path = ?")?;
    let (mut free, mut number) = (labelled(label, path), 1);
    while query.exists([&free])? {
        number += 1;
        free = labelled(&format!("{label}({number})"), path);
    }
    Ok(free)
}
