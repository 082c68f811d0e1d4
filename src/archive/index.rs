//! An inverted index from fingerprints to the documents that have them.
//!
//! Each commit writes one *segment*, which is sorted in memory and never merged with another, so adding costs the same
//! however large the archive is. A document's number within its segment is its *slot*.
//!
//! A segment is divided into blocks by the top bits of the fingerprints. A block is a sorted list of entries followed
//! by a checksum. An entry is the low 32 bits of a fingerprint and a 16-bit slot, both big-endian.

use rayon::prelude::*;
use rusqlite::{Connection, OptionalExtension, params};

use super::store::StoreError;
use crate::RollingHash;
use crate::collection::{Document, Kind};
use crate::hash::stable_hash;
use crate::matching::prose::{hint, rare};
use crate::token::{Token, Vocabulary, Windows};

/// Raise this with any change to tokens or fingerprints. Segments of another version are read whole until the next
/// `add` rebuilds them.
const VERSION: u32 = 2;
/// The index is guaranteed to find every shared run of at least this many words.
pub(super) const GUARANTEED_MATCH: usize = 16;
/// Winnowing keeps the smallest fingerprint of every this many consecutive windows. A window has 12 words, so any run
/// of 16 words contains five windows, and the index has at least one of them.
const WINNOWING_WINDOWS: usize = 5;
/// The length of the windows of masked tokens by which renamed code is found.
const SHAPE_TOKENS: usize = 24;
const ENTRY_BYTES: usize = 6;
/// The target size of a block, which is about one SQLite page.
const BLOCK_ENTRIES: usize = 600;
/// A block's id is its segment's id, followed by this many bits for its number within the segment.
const MAX_BLOCK_BITS: u32 = 16;

/// What a fingerprint was made from, and so what sharing it suggests.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FingerprintKind {
    /// A window of tokens, which suggests verbatim text.
    Run,
    /// A few word stems, or a window of masked code, which suggest edited text.
    Hint,
    /// A single term, which suggests a rewrite if it is rare.
    Term,
}

/// Calls `visit` with the kind, the token position and the value of each fingerprint of a document.
pub(super) fn for_each(document: &Document, vocabulary: &Vocabulary, mut visit: impl FnMut(FingerprintKind, u32, u64)) {
    let mut winnow = |kind, tokens: &[Token], words| {
        Windows::new(Some(vocabulary), RollingHash::default(), words).winnow(
            tokens,
            WINNOWING_WINDOWS,
            |starts, minimum| visit(kind, starts.start, minimum),
        )
    };
    winnow(FingerprintKind::Run, &document.tokens.ids, GUARANTEED_MATCH + 1 - WINNOWING_WINDOWS);
    match document.kind() {
        Kind::Code => winnow(FingerprintKind::Hint, &document.tokens.shapes, SHAPE_TOKENS),
        Kind::Prose => {
            hint::for_each(&document.tokens.ids, vocabulary, |start, fingerprint| {
                visit(FingerprintKind::Hint, start, fingerprint)
            });
            rare::for_each(&document.tokens.ids, vocabulary, |start, fingerprint| {
                visit(FingerprintKind::Term, start, fingerprint)
            });
        }
    }
}

pub(super) fn of_parts(parts: &[Document], vocabulary: &Vocabulary) -> Vec<u64> {
    let mut all = Vec::new();
    parts.iter().for_each(|part| for_each(part, vocabulary, |_, _, fingerprint| all.push(fingerprint)));
    all
}

pub(super) struct Segment {
    pub id: i64,
    /// The [`VERSION`] that wrote it.
    pub version: u32,
    /// How many of a fingerprint's top bits select its block.
    bits: u32,
}

impl Segment {
    pub fn is_current(&self) -> bool {
        self.version == VERSION
    }

    fn block_id(&self, fingerprint: u64) -> i64 {
        // Two shifts, because `bits` may be 0 and a single shift by 64 would overflow.
        let number = fingerprint >> (64 - MAX_BLOCK_BITS) >> MAX_BLOCK_BITS.saturating_sub(self.bits);
        self.id << MAX_BLOCK_BITS | number as i64
    }

    /// The blocks that are not empty, in order.
    fn blocks(&self, documents: &[(u16, Vec<u64>)]) -> Vec<(i64, Vec<u8>)> {
        // The block's number goes in the top 16 bits, above the stored entry, so that one sort orders both.
        let entry = |slot: u16, fingerprint: u64| {
            (self.block_id(fingerprint) as u64) << 48 | u64::from(fingerprint as u32) << 16 | u64::from(slot)
        };
        let mut entries: Vec<u64> = documents
            .iter()
            .flat_map(|(slot, all)| all.iter().map(move |&fingerprint| entry(*slot, fingerprint)))
            .collect();
        entries.par_sort_unstable();
        entries.dedup();
        let block = |entries: &[u64]| {
            let bytes = entries.iter().flat_map(|entry| entry.to_be_bytes().into_iter().skip(8 - ENTRY_BYTES));
            (self.id << MAX_BLOCK_BITS | (entries[0] >> 48) as i64, with_checksum(bytes.collect()))
        };
        entries.par_chunk_by(|x, y| x >> 48 == y >> 48).map(block).collect()
    }

    fn stored_blocks(&self, connection: &Connection) -> rusqlite::Result<Vec<(i64, Vec<u8>)>> {
        let mut query = connection
            .prepare("SELECT id, entries FROM blocks WHERE id >= ?1 << ?2 AND id < (?1 + 1) << ?2 ORDER BY id")?;
        query.query_map(params![self.id, MAX_BLOCK_BITS], |row| row.try_into())?.collect()
    }

    /// Fails if a block does not match its checksum.
    pub fn check_blocks(&self, connection: &Connection) -> Result<(), StoreError> {
        self.stored_blocks(connection)?.iter().try_for_each(|(_, block)| verified_entries(block).map(drop))
    }

    /// Calls `visit` with the index of each fingerprint in `sorted`, which is ascending, and each slot that has it.
    pub fn look_up(
        &self,
        connection: &Connection,
        sorted: &[u64],
        mut visit: impl FnMut(usize, u16),
    ) -> Result<(), StoreError> {
        let (mut query, mut first) = (connection.prepare_cached("SELECT entries FROM blocks WHERE id = ?")?, 0);
        for wanted in sorted.chunk_by(|&x, &y| self.block_id(x) == self.block_id(y)) {
            if let Some(block) =
                query.query_row([self.block_id(wanted[0])], |row| row.get::<_, Vec<u8>>(0)).optional()?
            {
                let entries = verified_entries(&block)?;
                let key = |entry: &[u8; ENTRY_BYTES]| u32::from_be_bytes([entry[0], entry[1], entry[2], entry[3]]);
                for (number, &fingerprint) in (first..).zip(wanted) {
                    let from = entries.partition_point(|entry| key(entry) < fingerprint as u32);
                    entries[from..]
                        .iter()
                        .take_while(|entry| key(entry) == fingerprint as u32)
                        .for_each(|entry| visit(number, slot_of(entry)));
                }
            }
            first += wanted.len();
        }
        Ok(())
    }
}

fn slot_of(entry: &[u8; ENTRY_BYTES]) -> u16 {
    u16::from_be_bytes([entry[4], entry[5]])
}

fn with_checksum(mut entries: Vec<u8>) -> Vec<u8> {
    entries.extend(stable_hash(&entries).to_le_bytes());
    entries
}

fn verified_entries(block: &[u8]) -> Result<&[[u8; ENTRY_BYTES]], StoreError> {
    let intact = block.split_last_chunk().filter(|(entries, sum)| stable_hash(entries).to_le_bytes() == **sum);
    Ok(intact.ok_or_else(|| StoreError::damaged("a block of its index fails its checksum"))?.0.as_chunks().0)
}

pub(super) fn segments(connection: &Connection) -> rusqlite::Result<Vec<Segment>> {
    let mut query = connection.prepare("SELECT id, tokenizer, bits FROM segments ORDER BY id")?;
    query.query_map([], |row| Ok(Segment { id: row.get(0)?, version: row.get(1)?, bits: row.get(2)? }))?.collect()
}

/// Writes a segment, in place of any with that id.
pub(super) fn write(connection: &Connection, id: i64, documents: &[(u16, Vec<u64>)]) -> Result<(), StoreError> {
    let entries: usize = documents.iter().map(|(_, all)| all.len()).sum();
    let segment = Segment { id, version: VERSION, bits: (entries / BLOCK_ENTRIES).max(1).ilog2().min(MAX_BLOCK_BITS) };
    connection
        .execute("INSERT OR REPLACE INTO segments VALUES (?, ?, ?)", params![id, segment.version, segment.bits])?;
    replace_blocks(connection, id, segment.blocks(documents))
}

fn replace_blocks(connection: &Connection, segment: i64, blocks: Vec<(i64, Vec<u8>)>) -> Result<(), StoreError> {
    connection
        .execute("DELETE FROM blocks WHERE id >= ?1 << ?2 AND id < (?1 + 1) << ?2", params![segment, MAX_BLOCK_BITS])?;
    let mut insertion = connection.prepare("INSERT INTO blocks VALUES (?, ?)")?;
    Ok(blocks.into_iter().try_for_each(|block| insertion.execute(block).map(drop))?)
}

/// Takes some documents' entries out of a segment.
pub(super) fn erase(connection: &Connection, id: i64, slots: &[u16]) -> Result<(), StoreError> {
    let slots: rustc_hash::FxHashSet<_> = slots.iter().copied().collect();
    let mut blocks = Vec::new();
    for segment in segments(connection)?.iter().filter(|segment| segment.id == id) {
        for (id, block) in segment.stored_blocks(connection)? {
            let kept: Vec<u8> = verified_entries(&block)?
                .iter()
                .filter(|entry| !slots.contains(&slot_of(entry)))
                .flatten()
                .copied()
                .collect();
            if !kept.is_empty() {
                blocks.push((id, with_checksum(kept)));
            }
        }
    }
    replace_blocks(connection, id, blocks)
}

/// Whether the stored blocks of a segment are exactly those that these fingerprints give.
pub(super) fn agrees(
    connection: &Connection,
    segment: &Segment,
    documents: &[(u16, Vec<u64>)],
) -> Result<bool, StoreError> {
    Ok(segment.stored_blocks(connection)? == segment.blocks(documents))
}
