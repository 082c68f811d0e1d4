//! A stored document.

use std::io::Read;
use std::path::Path;

use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use rayon::prelude::*;
use rusqlite::{Connection, Params};
use sha2::{Digest, Sha256};

use super::index;
use super::store::Fault;
use crate::collection::{self, Document};
use crate::extract::Extracted;
use crate::input::student::Student;
use crate::input::{MAX_FILE_BYTES, Owner, display_name, export, parent};
use crate::token::code::{Choice, Language};
use crate::token::{Edition, Interner};

pub(super) struct Stored {
    pub slot: u16,
    pub label: String,
    pub path: String,
    pub submission: Option<String>,
    pub identity: Option<String>,
    pub origin: String,
    pub digest: [u8; 32],
    language: String,
    /// The edition that chose that language.
    edition: Edition,
    pub extracted: Extracted,
}

pub(super) fn digest(text: &str) -> [u8; 32] {
    Sha256::digest(text).into()
}

/// Where a file is, however the path to it was written. The path may lead into a zip.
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
pub(super) struct Row(Stored, Vec<u8>);

/// The documents for which an SQL `condition` holds.
pub(super) fn rows(connection: &Connection, condition: &str, values: impl Params) -> Result<Vec<Row>, Fault> {
    let columns = "slot, label, path, submission, identity, origin, digest, language, record";
    let edition = "coalesce((SELECT tokenizer FROM segments WHERE segments.id = segment), 0)";
    let mut query = connection.prepare_cached(&format!(
        "SELECT {columns}, {edition} FROM documents JOIN records USING (id) WHERE {condition}"
    ))?;
    let rows = query.query_map(values, |row| {
        let (slot, label, path, submission, identity, origin, digest, language, record, edition) = row.try_into()?;
        let edition = Edition(edition);
        Ok(Row(
            Stored {
                slot,
                label,
                path,
                submission,
                identity,
                origin,
                digest,
                language,
                edition,
                extracted: Extracted::default(),
            },
            record,
        ))
    })?;
    Ok(rows.collect::<Result<_, _>>()?)
}

pub(super) fn expand(rows: Vec<Row>) -> Result<Vec<Stored>, Fault> {
    let expand = |Row(stored, record): Row| {
        let mut json = Vec::new();
        // JSON can spell a byte with six.
        let extracted = ZlibDecoder::new(&record[..])
            .take(8 * MAX_FILE_BYTES)
            .read_to_end(&mut json)
            .ok()
            .and_then(|_| serde_json::from_slice::<Extracted>(&json).ok());
        match extracted.filter(|extracted| digest(&extracted.text) == stored.digest && extracted.is_consistent()) {
            Some(extracted) => Ok(Stored { extracted, ..stored }),
            None => Err(Fault::damaged(&format!("the text of {} is not what was stored", stored.path))),
        }
    };
    rows.into_par_iter().map(expand).collect()
}

pub(super) fn load(connection: &Connection, condition: &str, values: impl Params) -> Result<Vec<Stored>, Fault> {
    expand(rows(connection, condition, values)?)
}

impl Stored {
    /// Its submission within the archive, unless it is one by itself.
    pub fn owner(&self) -> Option<Owner> {
        let student = self.identity.as_deref().map(Student::from_identity);
        Some(Owner { name: self.submission.clone()?, student, lot: lot(&self.path) })
    }

    /// How `edition` reads it. A language that was only guessed is guessed again, since that edition may know more.
    pub fn choice(&self, edition: Edition) -> Choice {
        let guessed = collection::guessed_language(&self.path, self.edition, &self.extracted);
        let chosen = (self.language != language_name(guessed)).then_some(&*self.language);
        Choice::new(chosen, edition).unwrap_or(Choice::Guess(edition))
    }
}

fn language_name(language: Option<&Language>) -> &'static str {
    language.map_or(Choice::PROSE_NAME, Language::name)
}

/// The language and the length in tokens that a file's row holds.
pub(super) fn describe(parts: &[Document]) -> (&'static str, u32) {
    let language = language_name(parts.iter().find_map(|part| part.language));
    (language, parts.iter().map(|part| part.tokens.len() as u32).sum())
}

/// What an edition makes of some stored documents, each with its slot.
pub(super) struct Indexed {
    pub documents: Vec<(u16, Vec<Document>)>,
    pub fingerprints: Vec<(u16, Vec<u64>)>,
}

/// `edition` says how to read the texts, and which kinds of fingerprint to make.
pub(super) fn index(stored: Vec<Stored>, edition: Edition) -> Indexed {
    let interner = Interner::new(edition);
    let tokenize = |stored: Stored| {
        (stored.slot, collection::documents(&stored.path, stored.choice(edition), stored.extracted, &interner))
    };
    let documents: Vec<(u16, Vec<Document>)> = stored.into_par_iter().map(tokenize).collect();
    let vocabulary = interner.vocabulary();
    let fingerprints =
        documents.par_iter().map(|(slot, parts)| (*slot, index::of_parts(parts, &vocabulary, edition))).collect();
    Indexed { documents, fingerprints }
}

/// The download or table that a student's stored file came in.
pub(super) fn lot(path: &str) -> String {
    export::guess(path).map_or_else(|| parent(path).into(), |hand_in| hand_in.lot)
}
