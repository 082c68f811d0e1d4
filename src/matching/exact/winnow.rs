//! Uses winnowing to fingerprint only the windows that may occur twice. In most collections these are few.
//!
//! A window contains several overlapping shorter windows, its *k-grams*. Its *minimizer* is the smallest of their
//! fingerprints. Equal windows have the same minimizer, so a window whose minimizer is unique is unique itself.
//! Neighbouring windows mostly share a minimizer, so there are only about a fifth as many minimizers as windows.
//!
//! The first round finds the minimizers that repeat, and the second fingerprints only their windows.

use rustc_hash::FxHashMap;

use super::partition::{self, Partition, Partitioner, WindowEntry};
use super::positions::{PositionSet, Positions};
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span, index};

/// More k-grams in a window would save little more, and each false positive would cost more.
const MAX_KGRAMS_PER_WINDOW: usize = 16;

/// The part of each round that reads one document.
pub(crate) struct Winnow<'a> {
    windows: &'a Windows<'a>,
    kgrams: Windows<'a>,
    kgrams_per_window: usize,
}

impl<'a> Winnow<'a> {
    pub fn new(windows: &'a Windows<'a>) -> Self {
        let kgrams_per_window = (windows.words() / 2 + 1).min(MAX_KGRAMS_PER_WINDOW);
        Self { windows, kgrams: windows.with_words(windows.words() + 1 - kgrams_per_window), kgrams_per_window }
    }

    /// Calls `visit` with the first token and the minimizer of each series of consecutive windows that share a
    /// minimizer. A series of more than `kgrams_per_window` windows is split into several.
    #[inline]
    pub fn for_each_minimizer(&self, tokens: &[Token], mut visit: impl FnMut(u32, u64)) {
        self.kgrams.winnow(tokens, self.kgrams_per_window, |starts, minimizer| {
            starts.step_by(self.kgrams_per_window).for_each(|start| visit(start, minimizer))
        });
    }

    /// Calls `visit` with the span and the fingerprint of the `kgrams_per_window` windows from each of the given tokens
    /// on. The tokens come from [`Self::for_each_minimizer`], and must be in ascending order.
    #[inline]
    pub fn for_each_window_at(
        &self,
        tokens: &[Token],
        repeated_minimizers: impl Iterator<Item = u32>,
        mut visit: impl FnMut(Span, u64),
    ) {
        let mut window_starts = Ranges::default();
        repeated_minimizers.for_each(|start| window_starts.push(start..start + self.kgrams_per_window as u32));
        for starts in window_starts.iter() {
            let stretch = starts.start..self.windows.at(tokens, starts.end - 1).end;
            self.windows.for_each(&tokens[index(&stretch)], |window, fingerprint| {
                if starts.start + window.start < starts.end {
                    visit(starts.start + window.start..starts.start + window.end, fingerprint);
                }
            });
        }
    }
}

/// Partitions the minimizers of all documents.
pub(super) fn first_round<T: Send>(
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
    process: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let winnow = Winnow::new(windows);
    let of_document = |document: usize, partitioner: &mut Partitioner| {
        winnow.for_each_minimizer(streams[document], |start, minimizer| partitioner.push(start, minimizer))
    };
    let expected = 2 * positions.total() / (winnow.kgrams_per_window + 1);
    partition::partition_fingerprints(positions, expected, of_document, process)
}

/// Partitions the fingerprints of the windows whose minimizers repeat.
pub(super) fn second_round<T: Send>(
    repeated_minimizers: Vec<Vec<WindowEntry>>,
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
    process: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let winnow = Winnow::new(windows);
    let expected = repeated_minimizers.iter().map(Vec::len).sum::<usize>() * winnow.kgrams_per_window.div_ceil(2);
    let repeated_minimizers =
        PositionSet::new(positions.total(), repeated_minimizers.into_iter().flatten().map(|entry| entry as u32));
    let of_document = |document: usize, partitioner: &mut Partitioner| {
        let own = repeated_minimizers.within(positions.of(document));
        winnow.for_each_window_at(streams[document], own, |window, fingerprint| {
            partitioner.push(window.start, fingerprint)
        });
    };
    partition::partition_fingerprints(positions, expected, of_document, process)
}

/// Splits entries that share a fingerprint into groups whose tokens are equal too. Groups of one are dropped.
pub(super) fn verified(
    entries: &[WindowEntry],
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
) -> Vec<Vec<WindowEntry>> {
    let mut classes: FxHashMap<&[Token], Vec<WindowEntry>> = FxHashMap::default();
    for &entry in entries {
        let (document, start) = positions.place(entry as u32);
        let tokens = streams[document as usize];
        classes.entry(&tokens[index(&windows.at(tokens, start))]).or_default().push(entry);
    }
    let mut classes: Vec<_> = classes.into_values().filter(|class| class.len() > 1).collect();
    classes.sort_unstable_by_key(|class| class[0]);
    classes
}

/// One occurrence of a window that occurs more than once.
pub(crate) struct WindowOccurrence {
    /// An id that equal windows share.
    pub window: u32,
    pub document: u32,
    /// Its first token.
    pub start: u32,
}

/// Every occurrence of each window that occurs more than once, whether in one document or in several. The occurrences
/// of one window are adjacent, and sorted by position.
pub(crate) fn repeated_windows(streams: &[&[Token]], windows: &Windows) -> Vec<WindowOccurrence> {
    let positions = Positions::new(streams);
    let in_partition = |partition: Partition| {
        let mut occurrences = Vec::new();
        partition.for_each_repeat(|entries| {
            for equal in verified(entries, streams, &positions, windows) {
                let window = equal[0] as u32;
                let places = equal.iter().map(|&entry| positions.place(entry as u32));
                occurrences.extend(places.map(|(document, start)| WindowOccurrence { window, document, start }));
            }
        });
        occurrences
    };
    let repeated_minimizers = first_round(streams, &positions, windows, Partition::likely_repeated);
    second_round(repeated_minimizers, streams, &positions, windows, in_partition).into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::RollingHash;
    use crate::matching::testing::random_tokens;

    /// The documents and starts of each window that occurs more than once.
    fn naive_repeats(streams: &[&[Token]], length: usize) -> Vec<Vec<(u32, u32)>> {
        let mut by_tokens = FxHashMap::<&[Token], Vec<_>>::default();
        for (document, stream) in (0..).zip(streams) {
            for (start, window) in (0..).zip(stream.windows(length)) {
                by_tokens.entry(window).or_default().push((document, start));
            }
        }
        let mut repeats: Vec<_> = by_tokens.into_values().filter(|places| places.len() > 1).collect();
        repeats.sort_unstable();
        repeats
    }

    #[test]
    fn winnowing_loses_no_repeated_window_even_if_hashes_collide() {
        let mut rng = fastrand::Rng::with_seed(1);
        for hash in [RollingHash::default(), RollingHash::new(3, 7).unwrap()] {
            for length in 1..40 {
                let mut documents: Vec<_> = (0..6).map(|_| random_tokens(&mut rng)).collect();
                // Long windows do not repeat by chance, so one document copies from two others.
                documents.push([&documents[0][documents[0].len() / 2..], &documents[1][..]].concat());
                let streams: Vec<&[Token]> = documents.iter().map(Vec::as_slice).collect();

                let occurrences = repeated_windows(&streams, &Windows::new(None, hash, length));
                let mut found: Vec<Vec<_>> = occurrences
                    .chunk_by(|x, y| x.window == y.window)
                    .map(|equal| equal.iter().map(|place| (place.document, place.start)).collect())
                    .collect();
                found.sort_unstable();
                assert_eq!(found, naive_repeats(&streams, length));
            }
        }
    }
}
