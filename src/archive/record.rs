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
use crate::input::{MAX_FILE_BYTES, display_name};
use crate::token::Interner;
use crate::token::code::Choice;

pub(super) struct Stored {
    pub slot: u16,
    pub path: String,
    pub submission: Option<String>,
    pub identity: Option<String>,
    pub origin: String,
    pub digest: [u8; 32],
    pub language: String,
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
    let columns = "slot, path, submission, identity, origin, digest, language, record";
    let mut query = connection
        .prepare_cached(&format!("SELECT {columns} FROM documents JOIN records USING (id) WHERE {condition}"))?;
    let rows = query.query_map(values, |row| {
        let (slot, path, submission, identity, origin, digest, language, record) = row.try_into()?;
        Ok(Row(
            Stored { slot, path, submission, identity, origin, digest, language, extracted: Extracted::default() },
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
    /// How it was read when it was added.
    pub fn choice(&self) -> Choice {
        Choice::new(Some(&self.language)).unwrap_or(Choice::Guess)
    }
}

/// The slot and the fingerprints of each document.
pub(super) fn fingerprints(stored: Vec<Stored>) -> Vec<(u16, Vec<u64>)> {
    let interner = Interner::default();
    let tokenize = |stored: Stored| {
        (stored.slot, collection::documents(&stored.path, stored.choice(), stored.extracted, &interner))
    };
    let documents: Vec<(u16, Vec<Document>)> = stored.into_par_iter().map(tokenize).collect();
    let vocabulary = interner.vocabulary();
    documents.par_iter().map(|(slot, parts)| (*slot, index::of_parts(parts, &vocabulary))).collect()
}
