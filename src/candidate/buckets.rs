//! Gathers the windows that more than one document holds, in one pass over all documents.
//!
//! One large hash map would miss the cache on every window. Instead the fingerprints are dealt
//! into partitions small enough to stay in cache, and each partition is searched by itself.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::MOST_HOLDERS;
use crate::hash::Filter;
use crate::ranges::index;
use crate::token::{Token, Windows};

/// The windows in a partition: with its filters it fills about half of an L2 cache.
const PARTITION_WINDOWS: usize = 1 << 15;
/// Dealing to more partitions than this at once would itself miss the cache.
const MOST_PARTITIONS: usize = 1 << 11;

/// A way to cut a token stream into windows.
pub(crate) trait Fingerprints: Sync {
    /// Calls `visit` with the first token and the fingerprint of each window.
    fn fingerprints(&self, tokens: &[Token], visit: impl FnMut(u32, u64));

    /// The tokens that another window must have to be equal to the one at `start`.
    fn identity<'t>(&self, tokens: &'t [Token], start: u32) -> &'t [Token];
}

impl Fingerprints for Windows<'_> {
    #[inline]
    fn fingerprints(&self, tokens: &[Token], mut visit: impl FnMut(u32, u64)) {
        self.for_each(
            tokens,
            #[inline(always)]
            |window, fingerprint| visit(window.start, fingerprint),
        );
    }

    fn identity<'t>(&self, tokens: &'t [Token], start: u32) -> &'t [Token] {
        &tokens[index(&self.at(tokens, start))]
    }
}

/// Windows that share a fingerprint, and the documents that hold them.
///
/// A bucket of more than [`MOST_HOLDERS`] documents is verified to hold equal windows. A smaller one
/// may mix windows whose fingerprints collide, which at worst proposes a pair in vain.
pub(super) struct Buckets {
    positions: Positions,
    /// For the window at each position: its bucket plus one, or zero if no other document has it.
    bucket_at: Vec<u32>,
    /// The documents of bucket `n` are `holders[bounds[n]..bounds[n + 1]]`, in order.
    bounds: Vec<u32>,
    holders: Vec<u32>,
}

/// Numbers the tokens of all documents in one sequence.
struct Positions {
    /// The position of each document's first token, then the total.
    starts: Vec<u32>,
    /// The document at every `STRIDE`th position.
    landmarks: Vec<u32>,
}

/// The buckets of one partition.
#[derive(Default)]
struct Part {
    holders: Vec<u32>,
    positions: Vec<u32>,
    /// Where each bucket ends in `holders` and in `positions`.
    ends: Vec<(u32, u32)>,
}

impl Buckets {
    pub fn build(streams: &[&[Token]], windows: &impl Fingerprints) -> Self {
        let positions = Positions::new(streams);
        let total = positions.total();
        let parts: Vec<Part> = deal(streams, &positions, windows)
            .into_par_iter()
            .map(|pieces| Part::gather(&repeated(pieces), streams, &positions, windows))
            .collect();

        let (mut bounds, mut holders, mut firsts) = (vec![0], Vec::new(), Vec::new());
        for part in &parts {
            firsts.push(bounds.len() as u32);
            bounds.extend(part.ends.iter().map(|&(end, _)| holders.len() as u32 + end));
            holders.extend_from_slice(&part.holders);
        }
        let bucket_at: Vec<AtomicU32> = (0..total).into_par_iter().map(|_| AtomicU32::new(0)).collect();
        parts.into_par_iter().zip(firsts).for_each(|(part, first)| {
            let mut start = 0;
            for (bucket, &(_, end)) in (first..).zip(&part.ends) {
                for &position in &part.positions[index(&(start..end))] {
                    bucket_at[position as usize].store(bucket, Ordering::Relaxed);
                }
                start = end;
            }
        });
        Self { positions, bucket_at: bucket_at.into_iter().map(AtomicU32::into_inner).collect(), bounds, holders }
    }

    /// The first token and the bucket of each window that a document shares with another.
    pub fn shared_in(&self, document: usize) -> impl Iterator<Item = (u32, usize)> + '_ {
        let span = self.positions.starts[document]..self.positions.starts[document + 1];
        (0..)
            .zip(&self.bucket_at[index(&span)])
            .filter(|&(_, &bucket)| bucket != 0)
            .map(|(start, &bucket)| (start, bucket as usize - 1))
    }

    pub fn holders(&self, bucket: usize) -> &[u32] {
        &self.holders[index(&(self.bounds[bucket]..self.bounds[bucket + 1]))]
    }

    pub fn is_common(&self, bucket: usize) -> bool {
        self.holders(bucket).len() > MOST_HOLDERS
    }

    pub fn common(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.bounds.len() - 1).filter(|&bucket| self.is_common(bucket))
    }
}

/// Deals every window into a partition, as 32 bits of fingerprint above its position. A partition
/// comes in one piece from each share of the documents.
fn deal(streams: &[&[Token]], positions: &Positions, windows: &impl Fingerprints) -> Vec<Vec<Vec<u64>>> {
    let total = positions.total();
    let partitions = (total / PARTITION_WINDOWS).next_power_of_two().min(MOST_PARTITIONS);
    let shares = rayon::current_num_threads();
    let boundary = |share: usize| {
        positions.starts[..streams.len()].partition_point(|&start| (start as usize) < total * share / shares)
    };
    let dealt: Vec<Vec<Vec<u64>>> = (0..shares)
        .into_par_iter()
        .map(|share| {
            let documents = boundary(share)..boundary(share + 1);
            let expected = (positions.starts[documents.end] - positions.starts[documents.start]) as usize / partitions;
            let mut pieces: Vec<Vec<u64>> =
                (0..partitions).map(|_| Vec::with_capacity(expected + expected / 8)).collect();
            for document in documents {
                let first = positions.starts[document];
                windows.fingerprints(
                    streams[document],
                    #[inline(always)]
                    |start, fingerprint| {
                        let entry = fingerprint & !u64::from(u32::MAX) | u64::from(first + start);
                        pieces[fingerprint as usize & (partitions - 1)].push(entry);
                    },
                );
            }
            pieces
        })
        .collect();
    let mut by_partition: Vec<Vec<Vec<u64>>> = vec![Vec::new(); partitions];
    for pieces in dealt {
        by_partition.iter_mut().zip(pieces).for_each(|(partition, piece)| partition.push(piece));
    }
    by_partition
}

/// A partition's entries, sorted, less most of those whose fingerprint occurs once.
fn repeated(pieces: Vec<Vec<u64>>) -> Vec<u64> {
    let count: usize = pieces.iter().map(Vec::len).sum();
    let (mut once, mut twice) = (Filter::with_bits(count * 16), Filter::with_bits(count * 16));
    for &entry in pieces.iter().flatten() {
        twice.insert_if(entry, once.insert(entry));
    }
    let (mut kept, mut length) = (vec![0; count + 1], 0);
    for &entry in pieces.iter().flatten() {
        kept[length] = entry;
        length += usize::from(twice.may_contain(entry));
    }
    kept.truncate(length);
    kept.sort_unstable();
    kept
}

/// Splits a bucket's entries into those whose windows are truly equal.
fn verified(bucket: &[u64], streams: &[&[Token]], positions: &Positions, windows: &impl Fingerprints) -> Vec<Vec<u64>> {
    let mut classes: FxHashMap<&[Token], Vec<u64>> = FxHashMap::default();
    for &entry in bucket {
        let (document, start) = positions.place(entry as u32);
        classes.entry(windows.identity(streams[document as usize], start)).or_default().push(entry);
    }
    let mut classes: Vec<_> = classes.into_values().collect();
    classes.sort_unstable_by_key(|class| class[0]);
    classes
}

/// Every occurrence of a window that occurs twice, in one document or several: a number that equal
/// windows share, the document and the first token. Equal windows come together, in order.
pub(crate) fn repeated_windows(streams: &[&[Token]], windows: &Windows) -> Vec<(u32, u32, u32)> {
    let positions = Positions::new(streams);
    let in_partition = |pieces| {
        let mut occurrences = Vec::new();
        for bucket in repeated(pieces).chunk_by(|a, b| a >> 32 == b >> 32).filter(|bucket| bucket.len() > 1) {
            for class in verified(bucket, streams, &positions, windows).iter().filter(|class| class.len() > 1) {
                occurrences.extend(
                    class
                        .iter()
                        .map(|&entry| positions.place(entry as u32))
                        .map(|(document, start)| (class[0] as u32, document, start)),
                );
            }
        }
        occurrences
    };
    deal(streams, &positions, windows).into_par_iter().flat_map_iter(in_partition).collect()
}

impl Part {
    fn gather(entries: &[u64], streams: &[&[Token]], positions: &Positions, windows: &impl Fingerprints) -> Self {
        let mut part = Self::default();
        for bucket in entries.chunk_by(|a, b| a >> 32 == b >> 32).filter(|bucket| bucket.len() > 1) {
            if bucket.len() <= MOST_HOLDERS {
                part.add(bucket, positions);
                continue;
            }
            verified(bucket, streams, positions, windows).iter().for_each(|class| part.add(class, positions));
        }
        part
    }

    fn add(&mut self, bucket: &[u64], positions: &Positions) {
        let start = self.holders.len();
        for &entry in bucket {
            let document = positions.document(entry as u32);
            if self.holders[start..].last() != Some(&document) {
                self.holders.push(document);
            }
        }
        if self.holders.len() - start < 2 {
            self.holders.truncate(start);
            return;
        }
        self.positions.extend(bucket.iter().map(|&entry| entry as u32));
        self.ends.push((self.holders.len() as u32, self.positions.len() as u32));
    }
}

impl Positions {
    const STRIDE: u32 = 256;

    fn new(streams: &[&[Token]]) -> Self {
        let (mut starts, mut landmarks, mut end) = (vec![0], Vec::new(), 0);
        for (document, stream) in (0..).zip(streams) {
            end += stream.len() as u32;
            starts.push(end);
            landmarks.resize(end.div_ceil(Self::STRIDE) as usize, document);
        }
        Self { starts, landmarks }
    }

    fn total(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    fn place(&self, position: u32) -> (u32, u32) {
        let document = self.document(position);
        (document, position - self.starts[document as usize])
    }

    #[inline]
    fn document(&self, position: u32) -> u32 {
        let mut document = self.landmarks[(position / Self::STRIDE) as usize];
        while self.starts[document as usize + 1] <= position {
            document += 1;
        }
        document
    }
}
