//! Finds the fingerprints that occur more than once, by hash partitioning.
//!
//! One large hash map would miss the cache on every fingerprint. Instead, the fingerprints are split into partitions
//! that fit in the cache, and each partition is searched separately. A large collection is read in several passes, each
//! of which fills only some of the partitions, so that few fingerprints are in memory at once.

use std::ops::Range;

use rayon::prelude::*;

use super::positions::Positions;
use crate::hash::BloomFilter;
use crate::util::compact::compact;

/// The target size of a partition. Together with its Bloom filters it fills about half of an L2 cache.
const PARTITION_ENTRIES: usize = 1 << 15;
/// Writing to more partitions than this at once would itself miss the cache.
const MAX_PARTITIONS: usize = 1 << 11;
/// A partition grows in blocks of this many entries, so it is never reallocated and wastes little capacity.
const BLOCK_ENTRIES: usize = 512;
/// One pass holds up to this many entries, or one for every [`TOKENS_PER_PASS_ENTRY`] tokens if that is more.
const PASS_ENTRIES: usize = 1 << 22;
const TOKENS_PER_PASS_ENTRY: usize = 4;
const MAX_PASSES: usize = 8;

/// The high 32 bits are those of a fingerprint, and the low 32 bits are the position of its window.
pub(super) type WindowEntry = u64;

/// Blocks of entries, in the order of their positions.
#[derive(Clone, Default)]
pub(super) struct Partition(Vec<Vec<WindowEntry>>);

/// Distributes the fingerprints of one thread among the partitions.
pub(crate) struct Partitioner {
    /// The position of the current document's first token.
    first: u32,
    /// Selects the low bits of a fingerprint, which are the index of its partition.
    mask: usize,
    /// The first partition that this pass fills. `open` and `full` are indexed from there.
    first_partition: usize,
    /// For each partition, the block that is being filled.
    open: Vec<Vec<WindowEntry>>,
    /// For each partition, the blocks before the open one.
    full: Vec<Partition>,
}

impl Partitioner {
    /// Adds the fingerprint of the window at token `start` of the current document, unless it belongs to another pass.
    #[inline(always)]
    pub fn push(&mut self, start: u32, fingerprint: u64) {
        let partition = (fingerprint as usize & self.mask).wrapping_sub(self.first_partition);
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

/// Partitions the fingerprints of all documents, and returns the result of `process` for each partition. `of_document`
/// supplies the fingerprints of one document, and `expected` estimates their total number.
pub(super) fn partition_fingerprints<T: Send>(
    positions: &Positions,
    expected: usize,
    of_document: impl Fn(usize, &mut Partitioner) + Sync,
    process: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let count = (expected / PARTITION_ENTRIES).next_power_of_two().min(MAX_PARTITIONS);
    let passes = expected.div_ceil(PASS_ENTRIES.max(positions.total() / TOKENS_PER_PASS_ENTRY)).clamp(1, MAX_PASSES);
    let mut results = Vec::with_capacity(count);
    for pass in 0..passes {
        let partitions =
            fill_partitions(positions, count, count * pass / passes..count * (pass + 1) / passes, &of_document);
        results.par_extend(partitions.into_par_iter().map(&process));
    }
    results
}

/// Runs one pass, which fills the `wanted` partitions out of `all`.
fn fill_partitions(
    positions: &Positions,
    all: usize,
    wanted: Range<usize>,
    of_document: &(dyn Fn(usize, &mut Partitioner) + Sync),
) -> Vec<Partition> {
    let (mask, first_partition, count) = (all - 1, wanted.start, wanted.len());
    let (threads, starts) = (rayon::current_num_threads(), &positions.starts[..positions.starts.len() - 1]);
    // The first document of a thread. Each thread gets about the same number of tokens.
    let boundary =
        |thread: usize| starts.partition_point(|&start| (start as usize) < positions.total() * thread / threads);
    let fill_on_thread = |thread: usize| {
        let mut partitioner = Partitioner {
            first: 0,
            mask,
            first_partition,
            open: vec![Vec::new(); count],
            full: vec![Partition::default(); count],
        };
        for (document, &first) in starts.iter().enumerate().take(boundary(thread + 1)).skip(boundary(thread)) {
            partitioner.first = first;
            of_document(document, &mut partitioner);
        }
        partitioner
    };
    let mut partitions = vec![Partition::default(); count];
    for Partitioner { full, open, .. } in (0..threads).into_par_iter().map(fill_on_thread).collect::<Vec<_>>() {
        for ((partition, full), open) in partitions.iter_mut().zip(full).zip(open) {
            partition.0.extend(full.0.into_iter().chain([open]));
        }
    }
    partitions
}

impl Partition {
    /// The entries whose fingerprint occurs more than once, and a few false positives of the Bloom filters.
    pub fn likely_repeated(self) -> Vec<WindowEntry> {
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

    /// As [`Self::likely_repeated`], but sorted by fingerprint and then by position, as [`groups`] requires.
    pub fn sorted_repeats(self) -> Vec<WindowEntry> {
        let mut entries = self.likely_repeated();
        radsort::sort_by_key(&mut entries, |entry| (entry >> 32) as u32);
        entries
    }

    /// Calls `visit` with each group of two or more entries that share a fingerprint.
    pub fn for_each_repeat(self, visit: impl FnMut(&[WindowEntry])) {
        groups(&self.sorted_repeats()).filter(|group| group.len() > 1).for_each(visit);
    }
}

/// Splits sorted entries into groups that share a fingerprint.
pub(super) fn groups(entries: &[WindowEntry]) -> impl Iterator<Item = &[WindowEntry]> {
    entries.chunk_by(|a, b| a >> 32 == b >> 32)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::hash::mix;
    use crate::token::Token;

    #[test]
    fn the_repeats_are_those_of_a_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        let fingerprints: Vec<Vec<u64>> =
            (0..20).map(|document| (0..document % 5 * 500).map(|_| mix(rng.u64(..20_000))).collect()).collect();
        let mut by_fingerprint = BTreeMap::<u64, Vec<u32>>::new();
        for (position, &fingerprint) in (0..).zip(fingerprints.iter().flatten()) {
            by_fingerprint.entry(fingerprint).or_default().push(position);
        }
        let mut expected: Vec<_> = by_fingerprint.into_values().filter(|group| group.len() > 1).collect();
        expected.sort_unstable();

        let tokens = [Token::NAME; 2000];
        let positions = Positions::new(&fingerprints.iter().map(|own| &tokens[..own.len()]).collect::<Vec<_>>());
        let of_document = |document: usize, partitioner: &mut Partitioner| {
            (0..).zip(&fingerprints[document]).for_each(|(start, &fingerprint)| partitioner.push(start, fingerprint))
        };
        let groups_in = |partition: Partition| {
            let mut found: Vec<Vec<u32>> = Vec::new();
            partition.for_each_repeat(|group| found.push(group.iter().map(|&entry| entry as u32).collect()));
            found
        };
        // One partition, several partitions, and several passes.
        for estimate in [0, 8 * PARTITION_ENTRIES, 3 * PASS_ENTRIES] {
            let mut found = partition_fingerprints(&positions, estimate, of_document, groups_in).concat();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
