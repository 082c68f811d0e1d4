//! A stored document.

use std::io::Read;
use std::path::Path;

use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use rayon::prelude::*;
use rusqlite::{Connection, Params};
use sha2::{Digest, Sha256};

use super::index;
use super::store::StoreError;
use crate::collection::{self, Document};
use crate::compat;
use crate::extract::Extracted;
use crate::input::student::Student;
use crate::input::{MAX_FILE_BYTES, Owner, display_name, export, parent};
use crate::token::Interner;
use crate::token::code::Choice;

/// In the `language` column, this says that the language was not given.
const GUESSED_LANGUAGE: &str = "auto";

pub(super) struct StoredDocument {
    pub slot: u16,
    pub label: String,
    pub path: String,
    pub submission: Option<String>,
    /// Its student, as [`Student::identity`] encodes one.
    pub identity: Option<String>,
    /// Where the file was when it was added. See [`origin`].
    pub origin: String,
    /// The SHA-256 of its text.
    pub digest: [u8; 32],
    language: String,
    /// The version of the index that it was stored with.
    index_version: u32,
    pub extracted: Extracted,
}

pub(super) fn digest(text: &str) -> [u8; 32] {
    Sha256::digest(text).into()
}

/// The canonical absolute form of a path. The path may lead into a zip, so only the part that exists is resolved.
pub(super) fn origin(path: &str) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let resolve = |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
    display_name(&path.ancestors().find_map(resolve).unwrap_or_else(|| path.clone())).trim_end_matches('/').into()
}

pub(super) fn compress(extracted: &Extracted) -> std::io::Result<Vec<u8>> {
    let mut compressed = Vec::new();
    ZlibEncoder::new(&serde_json::to_vec(extracted)?[..], Compression::new(4)).read_to_end(&mut compressed)?;
    Ok(compressed)
}

/// A row whose record is still compressed.
pub(super) struct CompressedRow(StoredDocument, Vec<u8>);

/// The documents for which an SQL `condition` holds.
pub(super) fn rows(
    connection: &Connection,
    condition: &str,
    values: impl Params,
) -> Result<Vec<CompressedRow>, StoreError> {
    let columns = "slot, label, path, submission, identity, origin, digest, language, record";
    let index_version = "coalesce((SELECT tokenizer FROM segments WHERE segments.id = segment), 0)";
    let mut query = connection.prepare_cached(&format!(
        "SELECT {columns}, {index_version} FROM documents JOIN records USING (id) WHERE {condition}"
    ))?;
    let rows = query.query_map(values, |row| {
        let (slot, label, path, submission, identity, origin, digest, language, record, index_version) =
            row.try_into()?;
        Ok(CompressedRow(
            StoredDocument {
                slot,
                label,
                path,
                submission,
                identity,
                origin,
                digest,
                language,
                index_version,
                extracted: Extracted::default(),
            },
            record,
        ))
    })?;
    Ok(rows.collect::<Result<_, _>>()?)
}

pub(super) fn expand(rows: Vec<CompressedRow>) -> Result<Vec<StoredDocument>, StoreError> {
    let expand = |CompressedRow(stored, record): CompressedRow| {
        let mut json = Vec::new();
        // The limit stops a decompression bomb. It allows for JSON escapes, which can turn one byte into six.
        let extracted = ZlibDecoder::new(&record[..])
            .take(8 * MAX_FILE_BYTES)
            .read_to_end(&mut json)
            .ok()
            .and_then(|_| serde_json::from_slice::<Extracted>(&json).ok());
        match extracted.filter(|extracted| digest(&extracted.text) == stored.digest && extracted.is_consistent()) {
            Some(extracted) => Ok(StoredDocument { extracted, ..stored }),
            None => Err(StoreError::damaged(&format!("the text of {} is not what was stored", stored.path))),
        }
    };
    rows.into_par_iter().map(expand).collect()
}

pub(super) fn load(
    connection: &Connection,
    condition: &str,
    values: impl Params,
) -> Result<Vec<StoredDocument>, StoreError> {
    expand(rows(connection, condition, values)?)
}

impl StoredDocument {
    /// Its submission within the archive, unless it is one by itself.
    pub fn owner(&self) -> Option<Owner> {
        let student = self.identity.as_deref().map(Student::from_identity);
        Some(Owner { name: self.submission.clone()?, student, author: None, container: container(&self.path) })
    }

    /// The language to read it in. A language that was only guessed is guessed again, since this release may know more.
    pub fn choice(&self) -> Choice {
        let was_guessed = self.language == GUESSED_LANGUAGE
            || compat::archive::was_guessed(&self.language, &self.path, &self.extracted, self.index_version);
        if was_guessed { Choice::Guess } else { Choice::new(Some(&self.language)).unwrap_or(Choice::Guess) }
    }
}

/// What the `language` column holds for a file that was read with this choice.
pub(super) fn language_column(choice: Choice) -> &'static str {
    match choice {
        Choice::Guess => GUESSED_LANGUAGE,
        Choice::Prose => Choice::PROSE_NAME,
        Choice::Code(language) => language.name(),
    }
}

pub(super) fn count_tokens(parts: &[Document]) -> u32 {
    parts.iter().map(|part| part.tokens.len() as u32).sum()
}

/// Stored documents that have been tokenized again, each with its slot.
pub(super) struct Reindexed {
    pub documents: Vec<(u16, Choice, Vec<Document>)>,
    pub fingerprints: Vec<(u16, Vec<u64>)>,
}

pub(super) fn index(stored: Vec<StoredDocument>) -> Reindexed {
    let interner = Interner::new();
    let tokenize = |stored: StoredDocument| {
        let choice = stored.choice();
        (stored.slot, choice, collection::documents(&stored.path, choice, stored.extracted, &interner))
    };
    let documents: Vec<_> = stored.into_par_iter().map(tokenize).collect();
    let vocabulary = interner.vocabulary();
    let fingerprints =
        documents.par_iter().map(|(slot, _, parts)| (*slot, index::of_parts(parts, &vocabulary))).collect();
    Reindexed { documents, fingerprints }
}

/// The download or table that a student's stored file came in.
pub(super) fn container(path: &str) -> String {
    export::guess(path).map_or_else(|| parent(path).into(), |attribution| attribution.container)
}
