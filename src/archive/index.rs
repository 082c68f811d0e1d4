//! From fingerprints to the documents that have them.
//!
//! Each commit writes one *segment*, sorted in memory and never merged, so adding costs the same
//! however large the archive is. A fingerprint's top bits choose a block of a segment. A block is a
//! sorted list of entries, each 32 more bits and a document's slot, and then a checksum.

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
/// The shortest run that the index is sure to find.
pub(super) const GUARANTEED_MATCH: usize = 16;
/// Of so many windows in a row, the one with the least fingerprint is kept.
const WINNOW: usize = 5;
/// The windows of shapes that propose renamed code.
const SHAPE_TOKENS: usize = 24;
const ENTRY_BYTES: usize = 6;
/// About a page.
const BLOCK_ENTRIES: usize = 600;
const BUCKET_BITS: u32 = 16;

/// What a shared fingerprint shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FingerprintKind {
    Run,
    Hint,
    Term,
}

pub(super) fn for_each(document: &Document, vocabulary: &Vocabulary, mut visit: impl FnMut(FingerprintKind, u32, u64)) {
    let mut winnow = |sign, tokens: &[Token], words| {
        Windows::new(Some(vocabulary), RollingHash::default(), words)
            .winnow(tokens, WINNOW, |starts, least| visit(sign, starts.start, least))
    };
    winnow(FingerprintKind::Run, &document.tokens.ids, GUARANTEED_MATCH + 1 - WINNOW);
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
    /// How many top bits choose a block.
    bits: u32,
}

impl Segment {
    pub fn is_current(&self) -> bool {
        self.version == VERSION
    }

    fn block_id(&self, fingerprint: u64) -> i64 {
        self.id << BUCKET_BITS | (fingerprint >> (64 - BUCKET_BITS) >> BUCKET_BITS.saturating_sub(self.bits)) as i64
    }

    /// The blocks that are not empty, in order.
    fn blocks(&self, documents: &[(u16, Vec<u64>)]) -> Vec<(i64, Vec<u8>)> {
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
            (self.id << BUCKET_BITS | (entries[0] >> 48) as i64, sealed(bytes.collect()))
        };
        entries.par_chunk_by(|x, y| x >> 48 == y >> 48).map(block).collect()
    }

    fn stored_blocks(&self, connection: &Connection) -> rusqlite::Result<Vec<(i64, Vec<u8>)>> {
        let mut query = connection
            .prepare("SELECT id, entries FROM blocks WHERE id >= ?1 << ?2 AND id < (?1 + 1) << ?2 ORDER BY id")?;
        query.query_map(params![self.id, BUCKET_BITS], |row| row.try_into())?.collect()
    }

    /// Fails if a block does not match its checksum.
    pub fn check_blocks(&self, connection: &Connection) -> Result<(), StoreError> {
        self.stored_blocks(connection)?.iter().try_for_each(|(_, block)| unsealed(block).map(drop))
    }

    /// Calls `visit` with the number of a fingerprint and each slot that has it. `sorted` is in order.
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
                let entries = unsealed(&block)?;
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

fn sealed(mut entries: Vec<u8>) -> Vec<u8> {
    entries.extend(stable_hash(&entries).to_le_bytes());
    entries
}

fn unsealed(block: &[u8]) -> Result<&[[u8; ENTRY_BYTES]], StoreError> {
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
    let segment = Segment { id, version: VERSION, bits: (entries / BLOCK_ENTRIES).max(1).ilog2().min(BUCKET_BITS) };
    connection
        .execute("INSERT OR REPLACE INTO segments VALUES (?, ?, ?)", params![id, segment.version, segment.bits])?;
    replace_blocks(connection, id, segment.blocks(documents))
}

fn replace_blocks(connection: &Connection, segment: i64, blocks: Vec<(i64, Vec<u8>)>) -> Result<(), StoreError> {
    connection
        .execute("DELETE FROM blocks WHERE id >= ?1 << ?2 AND id < (?1 + 1) << ?2", params![segment, BUCKET_BITS])?;
    let mut insertion = connection.prepare("INSERT INTO blocks VALUES (?, ?)")?;
    Ok(blocks.into_iter().try_for_each(|block| insertion.execute(block).map(drop))?)
}

/// Takes some documents' entries out of a segment.
pub(super) fn erase(connection: &Connection, id: i64, slots: &[u16]) -> Result<(), StoreError> {
    let slots: rustc_hash::FxHashSet<_> = slots.iter().copied().collect();
    let mut blocks = Vec::new();
    for segment in segments(connection)?.iter().filter(|segment| segment.id == id) {
        for (id, block) in segment.stored_blocks(connection)? {
            let kept: Vec<u8> =
                unsealed(&block)?.iter().filter(|entry| !slots.contains(&slot_of(entry))).flatten().copied().collect();
            blocks.extend((!kept.is_empty()).then(|| (id, sealed(kept))));
        }
    }
    replace_blocks(connection, id, blocks)
}

pub(super) fn agrees(
    connection: &Connection,
    segment: &Segment,
    documents: &[(u16, Vec<u64>)],
) -> Result<bool, StoreError> {
    Ok(segment.stored_blocks(connection)? == segment.blocks(documents))
}
