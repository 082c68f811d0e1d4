//! Patterns of similar length, which share one pass over the text.
//!
//! The sliding hash covers as many bytes as the band's shortest pattern has. Where it agrees with the
//! start of a pattern, a second hash of the pattern's whole length is checked, and then the bytes.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Stats;
use super::alike::Alike;
use super::patterns::{Hit, Patterns};
use super::slide::Slider;
use crate::hash::{BloomFilter, RollingHash};

/// A filter with fewer bits a pattern passes too much, and one with more leaves the cache.
const FILTER_BITS: usize = 32;
/// The filter is never smaller than this, which any L1 cache holds.
const LEAST_FILTER_BITS: usize = 1 << 17;

pub(super) struct Band {
    slider: Slider,
    checking: RollingHash,
    filter: BloomFilter,
    entries: Vec<Entry>,
    /// The first entry for each value of a fingerprint's top bits, then the number of entries.
    directory: Vec<u32>,
    shift: u32,
    alike: Alike,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    fingerprint: u64,
    length: u32,
    check: u64,
    pattern: u32,
    /// The checking hash's base to the power of the length.
    power: u64,
}

impl Band {
    /// `members` are patterns at least `window` long.
    pub fn new(
        patterns: &Patterns,
        members: &[u32],
        window: usize,
        sliding: RollingHash,
        checking: RollingHash,
    ) -> Self {
        let slider = Slider::new(sliding, window);
        let entry = |powers: &mut FxHashMap<usize, u64>, &pattern: &u32| {
            let bytes = patterns.get(pattern);
            let power = *powers.entry(bytes.len()).or_insert_with(|| checking.power(bytes.len()));
            Entry {
                fingerprint: slider.fingerprint(&bytes[..window]),
                length: bytes.len() as u32,
                check: checking.of(bytes),
                pattern,
                power,
            }
        };
        let mut entries: Vec<Entry> = members.par_iter().map_init(FxHashMap::default, entry).collect();
        let key = |entry: &Entry| (entry.fingerprint, entry.length, entry.check);
        let bytes = |entry: &Entry| patterns.get(entry.pattern);
        entries.par_sort_unstable_by(|x, y| {
            key(x).cmp(&key(y)).then_with(|| (bytes(x), x.pattern).cmp(&(bytes(y), y.pattern)))
        });
        entries.dedup_by(|x, y| key(x) == key(y) && bytes(x) == bytes(y));

        let mut filter = BloomFilter::with_bits((entries.len() * FILTER_BITS).max(LEAST_FILTER_BITS));
        let bits = entries.len().max(2).ilog2();
        let mut directory = Vec::new();
        for (number, entry) in (0..).zip(&entries) {
            filter.insert(entry.fingerprint);
            directory.resize((entry.fingerprint >> (64 - bits)) as usize + 1, number);
        }
        directory.resize((1 << bits) + 1, entries.len() as u32);

        let mut alike = Alike::default();
        for group in entries.chunk_by(|x, y| x.fingerprint == y.fingerprint) {
            let lengths = group.chunk_by(|x, y| x.length == y.length).count();
            alike.add(group[0].fingerprint, lengths, group.iter().map(|entry| entry.pattern));
        }
        Self { slider, checking, filter, entries, directory, shift: 64 - bits, alike }
    }

    /// Adds the matches that start in the first `starts` bytes of `text`.
    pub fn search(&self, patterns: &Patterns, text: &[u8], starts: usize, hits: &mut Vec<Hit>, stats: &mut Stats) {
        let windows = &text[..text.len().min(starts + self.slider.window - 1)];
        stats.windows += (windows.len() + 1).saturating_sub(self.slider.window) as u64;
        let mut prefixes = PrefixHashes { hash: self.checking, text, origin: 0, values: Vec::new() };
        let mut verifier = Verifier::default();
        let mut candidates = self.slider.candidates(windows, &self.filter);
        if let Some(found) = self.alike.take_over(&mut candidates, patterns, text, starts) {
            stats.hash_hits += found.len() as u64;
            hits.extend(found);
        }
        for (start, fingerprint) in candidates {
            let slot = (fingerprint >> self.shift) as usize;
            let mut entries = &self.entries[self.directory[slot] as usize..self.directory[slot + 1] as usize];
            entries = &entries[entries.partition_point(|entry| entry.fingerprint < fingerprint)..];
            while let Some(first) = entries
                .first()
                .filter(|first| first.fingerprint == fingerprint && start + first.length as usize <= text.len())
            {
                let as_long;
                (as_long, entries) = entries.split_at(
                    entries.partition_point(|entry| (entry.fingerprint, entry.length) == (fingerprint, first.length)),
                );
                let check = prefixes.of(start, first.length as usize, first.power);
                for entry in as_long[as_long.partition_point(|entry| entry.check < check)..]
                    .iter()
                    .take_while(|entry| entry.check == check)
                {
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

/// Hashes of stretches whose starts only move forward. No byte is hashed twice.
struct PrefixHashes<'a> {
    hash: RollingHash,
    text: &'a [u8],
    origin: usize,
    /// The hashes of the text from `origin`, of length 0, 1, 2 and so on.
    values: Vec<u64>,
}

impl PrefixHashes<'_> {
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

/// Compares bytes, but not again those that a pattern's last match has settled. Without this, a long
/// run of one letter would cost the pattern's length at every position.
#[derive(Default)]
struct Verifier {
    /// For a long pattern: the start of its last match, and a shift by which it overlaps itself.
    history: FxHashMap<u32, (usize, usize)>,
}

impl Verifier {
    /// Up to this length, comparing is quicker than remembering.
    const SHORT: usize = 128;

    #[inline]
    fn is_match(&mut self, number: u32, pattern: &[u8], text: &[u8], start: usize) -> bool {
        let window = &text[start..start + pattern.len()];
        if pattern.len() <= Self::SHORT {
            return window == pattern;
        }
        let Some((last, period)) = self.history.get_mut(&number) else {
            return window == pattern && self.history.insert(number, (start, 0)).is_none();
        };
        let shift = start - *last;
        let settled = if shift == *period { pattern.len().saturating_sub(shift) } else { 0 };
        let is_match = window[settled..] == pattern[settled..];
        if is_match {
            // Two overlapping matches prove that their distance is a period of the pattern.
            (*last, *period) = (start, if shift < pattern.len() { shift } else { *period });
        }
        is_match
    }
}
