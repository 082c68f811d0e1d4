//! Earlier work, kept in one file to compare against. Give its path to
//! [`Scan::against`](crate::Scan::against).

mod add;
mod earlier;
mod fetch;
mod index;
mod record;
mod select;
pub(crate) mod sources;
mod store;

use std::collections::BTreeMap;
use std::path::Path;

use rusqlite::{Connection, TransactionBehavior, params};
use serde::Serialize;

pub use add::Added;

use crate::Error;
use crate::input::student::Student;
use store::StoreError;

/// An open archive.
#[derive(Debug)]
pub struct Archive {
    connection: Connection,
    /// Its path, as reports show it.
    name: String,
}

/// A stored document.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// The label it was added with; empty if it had none.
    pub label: String,
    /// Its path in the archive, which starts with the label.
    pub path: String,
    /// The name of its student or folder, with the label, unless it is a submission by itself.
    pub submission: Option<String>,
    /// Its length in tokens.
    pub tokens: usize,
    #[serde(skip)]
    student: Option<Student>,
}

impl Archive {
    /// Opens an archive that exists.
    ///
    /// # Errors
    ///
    /// The file is missing, damaged, not an archive, or from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        store::open(path.as_ref(), false)
    }

    /// Opens an archive, which is created if it does not exist.
    ///
    /// # Errors
    ///
    /// As [`Self::open`], or it cannot be created.
    pub fn open_or_create(path: impl AsRef<Path>) -> Result<Self, Error> {
        store::open(path.as_ref(), true)
    }

    /// The stored documents, in the order of their paths.
    ///
    /// # Errors
    ///
    /// The archive cannot be read.
    pub fn list(&self) -> Result<Vec<Entry>, Error> {
        self.attempt(|| {
            let mut query = self
                .connection
                .prepare("SELECT label, path, submission, tokens, identity FROM documents ORDER BY path")?;
            let rows = query.query_map([], |row| {
                let tokens = row.get::<_, u32>(3)? as usize;
                let student = row.get::<_, Option<String>>(4)?.as_deref().map(Student::from_identity);
                Ok(Entry { label: row.get(0)?, path: row.get(1)?, submission: row.get(2)?, tokens, student })
            })?;
            Ok(rows.collect::<Result<_, _>>()?)
        })
    }

    /// Erases the documents that `is_unwanted` picks, with their fingerprints, and returns their paths.
    ///
    /// # Errors
    ///
    /// The archive is damaged or cannot be written.
    pub fn remove(&mut self, is_unwanted: impl Fn(&Entry) -> bool) -> Result<Vec<String>, Error> {
        let paths: Vec<String> = self.list()?.into_iter().filter(is_unwanted).map(|entry| entry.path).collect();
        self.attempt(|| {
            store::check_pages(&self.connection)?;
            let transaction = self.write()?;
            let mut slots: BTreeMap<i64, Vec<u16>> = BTreeMap::new();
            for path in &paths {
                transaction
                    .execute("DELETE FROM records WHERE id IN (SELECT id FROM documents WHERE path = ?)", [path])?;
                let mut deletion =
                    transaction.prepare_cached("DELETE FROM documents WHERE path = ? RETURNING segment, slot")?;
                for row in deletion.query_map([path], |row| Ok((row.get(0)?, row.get(1)?)))? {
                    let (segment, slot) = row?;
                    slots.entry(segment).or_default().push(slot);
                }
            }
            slots.iter().try_for_each(|(&segment, slots)| index::erase(&transaction, segment, slots))?;
            Ok(transaction.commit()?)
        })?;
        Ok(paths)
    }

    /// Checks every page, text and index entry, and returns the number of documents.
    ///
    /// # Errors
    ///
    /// The first damage found.
    pub fn verify(&self) -> Result<usize, Error> {
        self.attempt(|| {
            let snapshot = self.connection.unchecked_transaction()?;
            store::check_pages(&snapshot)?;
            let mut count = 0;
            for segment in index::segments(&snapshot)? {
                let stored = record::load(&snapshot, "segment = ?", params![segment.id])?;
                count += stored.len();
                if !segment.is_current() {
                    // Its fingerprints came from another tokenizer, so they cannot be recomputed and compared.
                    segment.check_blocks(&snapshot)?;
                } else if !index::agrees(&snapshot, &segment, &record::index(stored).fingerprints)? {
                    return Err(StoreError::damaged("its index does not agree with its texts"));
                }
            }
            let expected: i64 = snapshot.query_row("SELECT count(*) FROM documents", [], |row| row.get(0))?;
            if count as i64 == expected {
                Ok(count)
            } else {
                Err(StoreError::damaged("a document has lost its text or its index"))
            }
        })
    }

    /// Begins a transaction that holds the write lock, waiting for any other writer.
    fn write(&self) -> rusqlite::Result<rusqlite::Transaction<'_>> {
        rusqlite::Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)
    }

    /// Runs `work`, and adds the archive's name to its error.
    fn attempt<T>(&self, work: impl FnOnce() -> Result<T, StoreError>) -> Result<T, Error> {
        work().map_err(|error| error.in_archive(&self.name))
    }
}
