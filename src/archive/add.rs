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
/// Counted for each file besides its size, so that a batch of tiny files fits the slots of a segment.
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

/// A document on its way in.
struct Arrival {
    path: String,
    owner: Option<Owner>,
    origin: String,
    digest: [u8; 32],
}

/// What is stored of its text.
struct Prepared {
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

        let itself = record::origin(&self.name);
        let mut files = std::mem::take(&mut listing.files);
        files.retain(|(_, found)| {
            found.path().and_then(|path| path.file_name()) != Path::new(&itself).file_name()
                || record::origin(&found.name) != itself
        });
        let ownerships = batches::on_disk(&mut listing, &files, settings);
        let observer = Observer::new(&on_progress);
        // Each batch would start the count of its files anew, but pictures are counted across all.
        let recognising = Observer::new(|progress: Progress| {
            if progress.stage != "reading" {
                on_progress(progress)
            }
        });
        let (tick, mut added) = (observer.stage("adding", files.len()), Added::default());
        for batch in into_batches(files, |(_, found)| found.size.unwrap_or(0)) {
            listing.files = batch;
            let count = listing.files.len();
            let items = listing.read(&recognising, |_, path, extracted| {
                Ok((record::origin(path), record::digest(&extracted.text), extracted))
            });
            let mut arrivals = Vec::new();
            for (ownership, Item { path, content, .. }) in
                batches::of_items(&items, &ownerships, settings).into_iter().zip(items)
            {
                match (ownership, content) {
                    (Ownership::SiteFile, _) => {}
                    (Ownership::Work(owner), Ok((origin, digest, extracted))) => {
                        arrivals.push((Arrival { path, owner, origin, digest }, extracted))
                    }
                    (_, Err(cause)) => listing.omissions.skip(path, &cause),
                }
            }
            // One zip can hold many batches of text.
            for batch in into_batches(arrivals, |(_, extracted)| extracted.text.len() as u64) {
                let (total, stored) = (batch.len(), self.attempt(|| self.store(batch, label, choice))?);
                (added.stored, added.unchanged) = (added.stored + stored, added.unchanged + total - stored);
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
    fn store(&self, batch: Vec<(Arrival, Extracted)>, label: &str, choice: Choice) -> Result<usize, StoreError> {
        let mut fresh = Vec::new();
        for (arrival, extracted) in batch {
            fresh.extend((!arrival.is_in(&self.connection, label)?).then_some((arrival, extracted)));
        }
        if fresh.is_empty() {
            return Ok(0);
        }
        let prepared = prepare(fresh, choice).map_err(|error| StoreError::damaged(&error.to_string()))?;
        let transaction = self.write()?;
        let segment: i64 =
            transaction.query_row("SELECT coalesce(max(id), 0) + 1 FROM segments", [], |row| row.get(0))?;
        let mut indexed = Vec::new();
        for (slot, (arrival, Prepared { record, language, tokens, fingerprints })) in (0u16..u16::MAX).zip(prepared) {
            // Another writer may have stored it meanwhile.
            if arrival.is_in(&transaction, label)? {
                continue;
            }
            let Arrival { path, owner, origin, digest } = arrival;
            let (submission, identity) = owner.map_or((None, None), |owner| {
                (Some(labelled(label, &owner.name)), owner.student.map(|student| student.identity()))
            });
            let values = params![
                free_path(&transaction, label, &path)?,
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

    /// Indexes again the segments that another version of the index wrote.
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

impl Arrival {
    fn is_in(&self, connection: &Connection, label: &str) -> rusqlite::Result<bool> {
        connection
            .prepare_cached("SELECT 1 FROM documents WHERE origin = ? AND digest = ? AND label = ?")?
            .exists(params![self.origin, self.digest, label])
    }
}

/// Cuts a list wherever its sizes come to [`BATCH_BYTES`].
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

fn prepare(batch: Vec<(Arrival, Extracted)>, choice: Choice) -> std::io::Result<Vec<(Arrival, Prepared)>> {
    let interner = Interner::new();
    let tokenize = |(arrival, extracted): (Arrival, Extracted)| {
        Ok((record::compress(&extracted)?, collection::documents(&arrival.path, choice, extracted, &interner), arrival))
    };
    let tokenized = batch.into_par_iter().map(tokenize).collect::<std::io::Result<Vec<_>>>()?;
    let vocabulary = interner.vocabulary();
    let finish = |(record, parts, arrival): (_, Vec<Document>, _)| {
        let (language, tokens) = (record::language_column(choice), record::count_tokens(&parts));
        (arrival, Prepared { record, language, tokens, fingerprints: index::of_parts(&parts, &vocabulary) })
    };
    Ok(tokenized.into_par_iter().map(finish).collect())
}

fn labelled(label: &str, path: &str) -> String {
    let steps = [label].into_iter().chain(path.split('/')).filter(|step| !matches!(*step, "" | "." | ".."));
    steps.collect::<Vec<_>>().join("/")
}

/// The path under its label, with a number after the label if another document has that path.
fn free_path(connection: &Connection, label: &str, path: &str) -> rusqlite::Result<String> {
    let (mut query, mut free, mut number) =
        (connection.prepare_cached("SELECT 1 FROM documents WHERE path = ?")?, labelled(label, path), 1);
    while query.exists([&free])? {
        number += 1;
        free = labelled(&format!("{label}({number})"), path);
    }
    Ok(free)
}
