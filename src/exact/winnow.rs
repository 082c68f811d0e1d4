//! Fingerprints only the windows that may occur twice, which in most collections few do.
//!
//! A window holds a row of shorter ones, and equal windows have the same least fingerprint among
//! those. Neighbouring windows mostly share it too, so there are a fifth as many of these to deal.
//! A window whose least fingerprint is unique is unique itself.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::partition::{self, Entry, Partition};
use super::positions::{PositionSet, Positions};
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, index};

/// A longer row would save little more, and each false alarm would cost more.
const LONGEST_ROW: usize = 16;

/// How many short windows a window holds.
fn row(windows: &Windows) -> usize {
    (windows.words() / 2 + 1).min(LONGEST_ROW)
}

/// The first round. Each window starts at one of these entries or within a row after it, and equal windows
/// have entries of one fingerprint. The entries that repeat are the suspects.
pub(super) fn first_round(streams: &[&[Token]], positions: &Positions, windows: &Windows) -> Vec<Partition> {
    let row = row(windows);
    let short = windows.with_words(windows.words() + 1 - row);
    partition::deal(positions, 2 * positions.total() / (row + 1), |document, dealer| {
        short.winnow(streams[document], row, |starts, least| {
            starts.step_by(row).for_each(|start| dealer.take(start, least))
        })
    })
}

/// The second round, which deals the windows in the row of each suspect.
pub(super) fn second_round(
    suspects: Vec<Vec<Entry>>,
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
) -> Vec<Partition> {
    let row = row(windows);
    let expected = suspects.iter().map(Vec::len).sum::<usize>() * row.div_ceil(2);
    let suspects = PositionSet::new(positions.total(), suspects.into_iter().flatten().map(|entry| entry as u32));

    partition::deal(positions, expected, |document, dealer| {
        let (tokens, mut rows) = (streams[document], Ranges::default());
        suspects.within(positions.of(document)).for_each(|start| rows.push(start..start + row as u32));
        for starts in rows.iter() {
            let stretch = starts.start..windows.at(tokens, starts.end - 1).end;
            windows.for_each(&tokens[index(&stretch)], |window, fingerprint| {
                if starts.start + window.start < starts.end {
                    dealer.take(starts.start + window.start, fingerprint);
                }
            });
        }
    })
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
pub(crate) struct Occurrence {
    /// A number that equal windows share.
    pub window: u32,
    pub document: u32,
    /// Its first token.
    pub start: u32,
}

/// Every occurrence of a window that occurs twice, in one document or several. Equal windows come together,
/// in order.
pub(crate) fn repeated_windows(streams: &[&[Token]], windows: &Windows) -> Vec<Occurrence> {
    let positions = Positions::new(streams);
    let in_partition = |partition: Partition| {
        let mut occurrences = Vec::new();
        partition.for_each_repeat(|entries| {
            for equal in verified(entries, streams, &positions, windows) {
                let window = equal[0] as u32;
                let places = equal.iter().map(|&entry| positions.place(entry as u32));
                occurrences.extend(places.map(|(document, start)| Occurrence { window, document, start }));
            }
        });
        occurrences
    };
    let suspects = first_round(streams, &positions, windows).into_par_iter().map(Partition::likely_repeated).collect();
    second_round(suspects, streams, &positions, windows).into_par_iter().flat_map_iter(in_partition).collect()
}
