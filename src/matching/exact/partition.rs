//! Finds the fingerprints that occur more than once.
//!
//! One large hash map would miss the cache on every fingerprint. Instead they are dealt into
//! partitions small enough to stay in cache, and each partition is searched by itself. A large collection is
//! read several times, each time for some of the partitions, so that few fingerprints are in memory at once.

use std::ops::Range;

use rayon::prelude::*;

use super::positions::Positions;
use crate::hash::BloomFilter;
use crate::util::compact::compact;

/// The entries in a partition: with its filters it fills about half of an L2 cache.
const PARTITION_ENTRIES: usize = 1 << 15;
/// Dealing to more partitions than this at once would itself miss the cache.
const MOST_PARTITIONS: usize = 1 << 11;
/// A partition grows by blocks of this many entries, so it never moves and has little room to spare.
const BLOCK_ENTRIES: usize = 512;
/// One pass holds up to this many entries, or one for so many tokens if that is more.
const PASS_ENTRIES: usize = 1 << 22;
const TOKENS_PER_PASS_ENTRY: usize = 4;
const MOST_PASSES: usize = 8;

/// 32 bits of a fingerprint, above the position of its window.
pub(super) type Entry = u64;

/// Blocks of entries, in the order of their positions.
#[derive(Clone, Default)]
pub(super) struct Partition(Vec<Vec<Entry>>);

/// Deals one thread's share of the documents.
pub(crate) struct Dealer {
    /// The position of the current document's first token.
    first: u32,
    /// The bits of a fingerprint that number its partition.
    mask: usize,
    /// How many partitions earlier passes have taken.
    passed: usize,
    open: Vec<Vec<Entry>>,
    full: Vec<Partition>,
}

impl Dealer {
    /// Takes the fingerprint of the window that starts at a token of the current document.
    #[inline(always)]
    pub fn take(&mut self, start: u32, fingerprint: u64) {
        let partition = (fingerprint as usize & self.mask).wrapping_sub(self.passed);
        let Some(open) = self.open.get(partition) else { return };
        if open.len() == open.capacity() {
            self.start_block(partition);
        }
        self.open[partition].push(fingerprint & !u64::from(u32::MAX) | u64::from(self.first + start));
    }

    #[cold]
    fn start_block(&mut self, partition: usize) {
        let full = std::mem::replace(&mut self.open[partition], Vec::with_capacity(BLOCK_ENTRIES));
        self.full[partition].0.push(full);
    }
}

/// Deals about `expected` fingerprints, which `of_document` gives for one document at a time. Returns what `digest`
/// makes of each partition.
pub(super) fn deal<T: Send>(
    positions: &Positions,
    expected: usize,
    of_document: impl Fn(usize, &mut Dealer) + Sync,
    digest: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let count = (expected / PARTITION_ENTRIES).next_power_of_two().min(MOST_PARTITIONS);
    let passes = expected.div_ceil(PASS_ENTRIES.max(positions.total() / TOKENS_PER_PASS_ENTRY)).clamp(1, MOST_PASSES);
    let mut digests = Vec::with_capacity(count);
    for pass in 0..passes {
        let partitions = deal_pass(positions, count, count * pass / passes..count * (pass + 1) / passes, &of_document);
        digests.par_extend(partitions.into_par_iter().map(&digest));
    }
    digests
}

/// Fills the `wanted` ones of `all` partitions.
fn deal_pass(
    positions: &Positions,
    all: usize,
    wanted: Range<usize>,
    of_document: &(dyn Fn(usize, &mut Dealer) + Sync),
) -> Vec<Partition> {
    let (mask, passed, count) = (all - 1, wanted.start, wanted.len());
    let (shares, starts) = (rayon::current_num_threads(), &positions.starts[..positions.starts.len() - 1]);
    let boundary =
        |share: usize| starts.partition_point(|&start| (start as usize) < positions.total() * share / shares);
    let deal_share = |share: usize| {
        let mut dealer =
            Dealer { first: 0, mask, passed, open: vec![Vec::new(); count], full: vec![Partition::default(); count] };
        for (document, &first) in starts.iter().enumerate().take(boundary(share + 1)).skip(boundary(share)) {
            dealer.first = first;
            of_document(document, &mut dealer);
        }
        dealer
    };
    let mut partitions = vec![Partition::default(); count];
    for Dealer { full, open, .. } in (0..shares).into_par_iter().map(deal_share).collect::<Vec<_>>() {
        for ((partition, full), open) in partitions.iter_mut().zip(full).zip(open) {
            partition.0.extend(full.0.into_iter().chain([open]));
        }
    }
    partitions
}

impl Partition {
    /// The entries whose fingerprint occurs more than once, and a few others.
    pub fn likely_repeated(self) -> Vec<Entry> {
        let count: usize = self.0.iter().map(Vec::len).sum();
        let (mut once, mut twice) = (BloomFilter::with_bits(count * 16), BloomFilter::with_bits(count * 16));
        self.0.iter().flatten().for_each(|&entry| _ = twice.insert_if(entry, once.insert(entry)));
        let mut kept = Vec::new();
        for mut block in self.0 {
            let length = compact(&mut block, |_, &entry| twice.may_contain(entry));
            kept.extend_from_slice(&block[..length]);
        }
        kept
    }

    /// As [`Self::likely_repeated`], in the order that [`sets`] needs.
    pub fn repeats(self) -> Vec<Entry> {
        let mut entries = self.likely_repeated();
        radsort::sort_by_key(&mut entries, |entry| (entry >> 32) as u32);
        entries
    }

    /// Calls `visit` with each set of two or more entries that share a fingerprint, in order.
    pub fn for_each_repeat(self, visit: impl FnMut(&[Entry])) {
        sets(&self.repeats()).filter(|set| set.len() > 1).for_each(visit);
    }
}

/// Splits sorted entries into those that share a fingerprint.
pub(super) fn sets(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|a, b| a >> 32 == b >> 32)
}
