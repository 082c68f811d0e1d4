//! Patterns of similar length, which share one pass over the text.
//!
//! The window of the sliding hash is as long as the band's shortest pattern. Where a window has the fingerprint of a
//! pattern's prefix, a second hash is compared over the pattern's whole length, and only then the bytes.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Stats;
use super::patterns::{Hit, Patterns};
use super::shared_prefix::SharedPrefixes;
use super::window_hasher::WindowHasher;
use crate::hash::{BloomFilter, RollingHash};

/// With fewer bits the filter gives too many false positives, and with more it no longer fits in the cache.
const FILTER_BITS_PER_PATTERN: usize = 32;
/// The filter is never smaller than this, which any L1 cache holds.
const MIN_FILTER_BITS: usize = 1 << 17;

pub(super) struct LengthBand {
    hasher: WindowHasher,
    checking: RollingHash,
    filter: BloomFilter,
    /// One entry for each distinct pattern, sorted by fingerprint, length and checksum.
    entries: Vec<PatternEntry>,
    /// An index into `entries`: those with `fingerprint >> shift == slot` are at `directory[slot]..directory[slot +
    /// 1]`.
    directory: Vec<u32>,
    shift: u32,
    shared_prefixes: SharedPrefixes,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PatternEntry {
    /// The sliding hash's fingerprint of the pattern's first window.
    fingerprint: u64,
    length: u32,
    /// The checking hash of the whole pattern.
    checksum: u64,
    pattern: u32,
    /// The checking hash's base to the power of the length.
    power: u64,
}

impl LengthBand {
    /// `members` are the ids of the band's patterns, each at least `window` bytes long.
    pub fn new(
        patterns: &Patterns,
        members: &[u32],
        window: usize,
        sliding: RollingHash,
        checking: RollingHash,
    ) -> Self {
        let hasher = WindowHasher::new(sliding, window);
        let entry = |powers: &mut FxHashMap<usize, u64>, &pattern: &u32| {
            let bytes = patterns.get(pattern);
            let power = *powers.entry(bytes.len()).or_insert_with(|| checking.power(bytes.len()));
            PatternEntry {
                fingerprint: hasher.fingerprint(&bytes[..window]),
                length: bytes.len() as u32,
                checksum: checking.of(bytes),
                pattern,
                power,
            }
        };
        let mut entries: Vec<PatternEntry> = members.par_iter().map_init(FxHashMap::default, entry).collect();
        let key = |entry: &PatternEntry| (entry.fingerprint, entry.length, entry.checksum);
        let bytes = |entry: &PatternEntry| patterns.get(entry.pattern);
        entries.par_sort_unstable_by(|x, y| {
            key(x).cmp(&key(y)).then_with(|| (bytes(x), x.pattern).cmp(&(bytes(y), y.pattern)))
        });
        // Of several equal patterns, keep the one that was given first.
        entries.dedup_by(|x, y| key(x) == key(y) && bytes(x) == bytes(y));

        let mut filter = BloomFilter::with_bits((entries.len() * FILTER_BITS_PER_PATTERN).max(MIN_FILTER_BITS));
        let bits = entries.len().max(2).ilog2();
        let mut directory = Vec::new();
        for (number, entry) in (0..).zip(&entries) {
            filter.insert(entry.fingerprint);
            directory.resize((entry.fingerprint >> (64 - bits)) as usize + 1, number);
        }
        directory.resize((1 << bits) + 1, entries.len() as u32);

        let mut shared_prefixes = SharedPrefixes::default();
        for group in entries.chunk_by(|x, y| x.fingerprint == y.fingerprint) {
            let lengths = group.chunk_by(|x, y| x.length == y.length).count();
            shared_prefixes.add(group[0].fingerprint, lengths, group.iter().map(|entry| entry.pattern));
        }
        Self { hasher, checking, filter, entries, directory, shift: 64 - bits, shared_prefixes }
    }

    /// Adds the matches that start in the first `starts` bytes of `text`.
    pub fn search(&self, patterns: &Patterns, text: &[u8], starts: usize, hits: &mut Vec<Hit>, stats: &mut Stats) {
        let windows = &text[..text.len().min(starts + self.hasher.window - 1)];
        stats.windows += (windows.len() + 1).saturating_sub(self.hasher.window) as u64;
        let mut prefixes = PrefixHashes { hash: self.checking, text, origin: 0, values: Vec::new() };
        let mut verifier = Verifier::default();
        let mut candidates = self.hasher.candidates(windows, &self.filter);
        if let Some(found) = self.shared_prefixes.take_over(&mut candidates, patterns, text, starts) {
            stats.hash_hits += found.len() as u64;
            hits.extend(found);
        }
        for (start, fingerprint) in candidates {
            let slot = (fingerprint >> self.shift) as usize;
            let mut entries = &self.entries[self.directory[slot] as usize..self.directory[slot + 1] as usize];
            entries = &entries[entries.partition_point(|entry| entry.fingerprint < fingerprint)..];
            // Take the patterns with this prefix one length at a time, shortest first.
            while let Some(first) = entries.first()
                && first.fingerprint == fingerprint
                && start + first.length as usize <= text.len()
            {
                let count =
                    entries.partition_point(|entry| (entry.fingerprint, entry.length) == (fingerprint, first.length));
                let (same_length, rest) = entries.split_at(count);
                entries = rest;
                let checksum = prefixes.of(start, first.length as usize, first.power);
                let from = same_length.partition_point(|entry| entry.checksum < checksum);
                for entry in same_length[from..].iter().take_while(|entry| entry.checksum == checksum) {
                    stats.hash_hits += 1;
                    if verifier.is_match(entry.pattern, patterns.get(entry.pattern), text, start) {
                        hits.push(Hit { start, length: entry.length, pattern: entry.pattern });
                    } else {
                        stats.spurious_hits += 1;
                    }
                }
            }
        }
    }
}

/// Hashes any substring as the difference of two prefix hashes, so that no byte is hashed twice. The starts of
/// successive substrings must not decrease.
struct PrefixHashes<'a> {
    hash: RollingHash,
    text: &'a [u8],
    origin: usize,
    /// `values[n]` is the hash of the `n` bytes that start at `origin`.
    values: Vec<u64>,
}

impl PrefixHashes<'_> {
    /// The hash of the `length` bytes at `start`. `power` is the hash's base to the power of `length`.
    #[inline]
    fn of(&mut self, start: usize, length: usize, power: u64) -> u64 {
        if start >= self.origin + self.values.len() {
            self.origin = start;
            self.values.clear();
            self.values.push(0);
        }
        let (first, last) = (start - self.origin, start - self.origin + length);
        for known in self.values.len() - 1..last {
            self.values.push(self.hash.push(self.values[known], self.text[self.origin + known].into()));
        }
        self.hash.pop(self.values[last], self.values[first], power)
    }
}

/// Compares a pattern with the text, skipping the bytes that its previous match has already verified (Galil's rule).
/// Without this, a long run of one letter would cost the pattern's length at every position.
#[derive(Default)]
struct Verifier {
    /// Maps the id of a long pattern to the start of its last match and a period of the pattern, or 0 if none is known
    /// yet.
    history: FxHashMap<u32, (usize, usize)>,
}

impl Verifier {
    /// Up to this length, comparing the whole pattern is quicker than looking up its history.
    const MAX_SHORT_BYTES: usize = 128;

    #[inline]
    fn is_match(&mut self, id: u32, pattern: &[u8], text: &[u8], start: usize) -> bool {
        let window = &text[start..start + pattern.len()];
        if pattern.len() <= Self::MAX_SHORT_BYTES {
            return window == pattern;
        }
        let Some((last, period)) = self.history.get_mut(&id) else {
            let is_match = window == pattern;
            if is_match {
                self.history.insert(id, (start, 0));
            }
            return is_match;
        };
        let shift = start - *last;
        let verified = if shift == *period { pattern.len().saturating_sub(shift) } else { 0 };
        let is_match = window[verified..] == pattern[verified..];
        if is_match {
            *last = start;
            if shift < pattern.len() {
                // Two overlapping matches prove that their distance is a period of the pattern.
                *period = shift;
            }
        }
        is_match
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The default hashes, and a pair that is so weak that most hash hits are spurious.
    fn hash_pairs() -> [(RollingHash, RollingHash); 2] {
        let weak = RollingHash::new(1, 2).unwrap();
        [(RollingHash::default(), RollingHash::PRIME), (weak, weak)]
    }

    /// Checks a band against a comparison of every pattern at every start.
    fn assert_finds_all(given: &[Vec<u8>], text: &[u8], starts: usize) {
        let mut expected = Vec::new();
        for (id, pattern) in given.iter().enumerate().filter(|(id, pattern)| !given[..*id].contains(pattern)) {
            let matching = (0..starts).filter(|&start| text[start..].starts_with(pattern));
            expected.extend(matching.map(|start| (start, pattern.len() as u32, id as u32)));
        }
        expected.sort_unstable();

        let patterns = Patterns::new(given).unwrap();
        let members: Vec<u32> = (0..patterns.count()).collect();
        let window = given.iter().map(Vec::len).min().unwrap();
        for (sliding, checking) in hash_pairs() {
            let band = LengthBand::new(&patterns, &members, window, sliding, checking);
            let (mut hits, mut stats) = (Vec::new(), Stats::default());
            band.search(&patterns, text, starts, &mut hits, &mut stats);
            let mut found: Vec<_> = hits.iter().map(|hit| (hit.start, hit.length, hit.pattern)).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
            assert_eq!(stats.hash_hits - stats.spurious_hits, expected.len() as u64);
        }
    }

    #[test]
    fn finds_short_patterns_in_random_text() {
        let mut rng = fastrand::Rng::with_seed(1);
        let letters = |rng: &mut fastrand::Rng, lengths: std::ops::Range<usize>| -> Vec<u8> {
            (0..rng.usize(lengths)).map(|_| rng.u8(b'a'..=b'b')).collect()
        };
        for _ in 0..200 {
            let given: Vec<_> = (0..rng.usize(1..12)).map(|_| letters(&mut rng, 1..8)).collect();
            let text = letters(&mut rng, 0..200);
            assert_finds_all(&given, &text, rng.usize(..=text.len()));
        }
    }

    #[test]
    fn finds_long_patterns_that_overlap_themselves() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..50 {
            let period: Vec<u8> = (0..rng.usize(1..6)).map(|_| rng.u8(b'a'..=b'b')).collect();
            let mut text: Vec<u8> = period.into_iter().cycle().take(800).collect();
            for _ in 0..2 {
                text[rng.usize(..800)] = b'c';
            }
            let excerpt = |_| text[rng.usize(..600)..][..Verifier::MAX_SHORT_BYTES + rng.usize(1..50)].to_vec();
            let given: Vec<_> = (0..3).map(excerpt).collect();
            assert_finds_all(&given, &text, text.len());
        }
    }

    #[test]
    fn finds_patterns_of_many_lengths_that_share_a_prefix() {
        let mut rng = fastrand::Rng::with_seed(3);
        let given: Vec<_> = (4..20).map(|length| [vec![b'a'; length], vec![b'b']].concat()).collect();
        for _ in 0..20 {
            let text: Vec<u8> = (0..400).map(|_| if rng.usize(..20) == 0 { b'b' } else { b'a' }).collect();
            assert_finds_all(&given, &text, rng.usize(..=text.len()));
        }
    }
}
