//! Fingerprints only the windows that may occur twice, which in most collections few do.
//!
//! A window holds a row of shorter ones, and equal windows have the same least fingerprint among
//! those. Neighbouring windows mostly share it too, so there are a fifth as many of these to deal.
//! A window whose least fingerprint is unique is unique itself.

use rustc_hash::FxHashMap;

use super::partition::{self, Dealer, Entry, Partition};
use super::positions::{PositionSet, Positions};
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span, index};

/// A longer row would save little more, and each false alarm would cost more.
const LONGEST_ROW: usize = 16;

/// How many short windows a window holds.
fn row(windows: &Windows) -> usize {
    (windows.words() / 2 + 1).min(LONGEST_ROW)
}

/// The two rounds, for one document.
pub(crate) struct Winnow<'a> {
    windows: &'a Windows<'a>,
    short: Windows<'a>,
    row: usize,
}

impl<'a> Winnow<'a> {
    pub fn new(windows: &'a Windows<'a>) -> Self {
        let row = row(windows);
        Self { windows, short: windows.with_words(windows.words() + 1 - row), row }
    }

    /// Each window starts at one of these tokens or within a row after it, and equal windows have the same
    /// fingerprint there. The tokens whose fingerprints repeat are the suspects.
    #[inline]
    pub fn for_each_least(&self, tokens: &[Token], mut visit: impl FnMut(u32, u64)) {
        self.short
            .winnow(tokens, self.row, |starts, least| starts.step_by(self.row).for_each(|start| visit(start, least)));
    }

    /// Calls `visit` with the windows in the row of each suspect. The suspects come in order.
    #[inline]
    pub fn for_each_suspected(
        &self,
        tokens: &[Token],
        suspects: impl Iterator<Item = u32>,
        mut visit: impl FnMut(Span, u64),
    ) {
        let mut rows = Ranges::default();
        suspects.for_each(|start| rows.push(start..start + self.row as u32));
        for starts in rows.iter() {
            let stretch = starts.start..self.windows.at(tokens, starts.end - 1).end;
            self.windows.for_each(&tokens[index(&stretch)], |window, fingerprint| {
                if starts.start + window.start < starts.end {
                    visit(starts.start + window.start..starts.start + window.end, fingerprint);
                }
            });
        }
    }
}

/// The first round, which deals each document's least fingerprints.
pub(super) fn first_round<T: Send>(
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
    digest: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let winnow = Winnow::new(windows);
    let of_document = |document: usize, dealer: &mut Dealer| {
        winnow.for_each_least(streams[document], |start, least| dealer.take(start, least))
    };
    partition::deal(positions, 2 * positions.total() / (winnow.row + 1), of_document, digest)
}

/// The second round, which deals the windows in the row of each suspect.
pub(super) fn second_round<T: Send>(
    suspects: Vec<Vec<Entry>>,
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
    digest: impl Fn(Partition) -> T + Sync,
) -> Vec<T> {
    let winnow = Winnow::new(windows);
    let expected = suspects.iter().map(Vec::len).sum::<usize>() * winnow.row.div_ceil(2);
    let suspects = PositionSet::new(positions.total(), suspects.into_iter().flatten().map(|entry| entry as u32));
    let of_document = |document: usize, dealer: &mut Dealer| {
        let own = suspects.within(positions.of(document));
        winnow.for_each_suspected(streams[document], own, |window, fingerprint| dealer.take(window.start, fingerprint));
    };
    partition::deal(positions, expected, of_document, digest)
}

/// Splits entries that share a fingerprint into those whose windows are truly equal.
pub(super) fn verified(
    entries: &[Entry],
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
) -> Vec<Vec<Entry>> {
    let mut classes: FxHashMap<&[Token], Vec<Entry>> = FxHashMap::default();
    for &entry in entries {
        let (document, start) = positions.place(entry as u32);
        let tokens = streams[document as usize];
        classes.entry(&tokens[index(&windows.at(tokens, start))]).or_default().push(entry);
    }
    let mut classes: Vec<_> = classes.into_values().filter(|class| class.len() > 1).collect();
    classes.sort_unstable_by_key(|class| class[0]);
    classes
}

/// One place of a window that occurs more than once.
pub(crate) struct WindowOccurrence {
    /// A number that equal windows share.
    pub window: u32,
    pub document: u32,
    /// Its first token.
    pub start: u32,
}

/// Every occurrence of a window that occurs twice, in one document or several. Equal windows come together,
/// in order.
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
    let suspects = first_round(streams, &positions, windows, Partition::likely_repeated);
    second_round(suspects, streams, &positions, windows, in_partition).into_iter().flatten().collect()
}
