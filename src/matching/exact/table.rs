//! A hash table of one document's windows, in which another document's windows are looked up. Every hit is verified on
//! the tokens.

use crate::collection::Spans;
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index};

const NONE: u32 = u32::MAX;
/// With this many cells for each window, few cells are filled, so hitting a filled one usually means a match.
const CELLS_PER_WINDOW: usize = 48;
/// A table with more windows than this does not fit in the cache anyway, so it gets a third as many cells.
const MANY_WINDOWS: usize = 1 << 20;
const CELLS_PER_GROUP: usize = u32::BITS as usize;

/// The top bits of a fingerprint select a *cell*, which is one bit of a bitmap. Most lookups end there, at an empty
/// cell.
///
/// Each *group* of 32 cells has a linked list of its windows. Their tokens are compared only during a lookup, which
/// most windows never get.
pub(crate) struct WindowTable<'a> {
    tokens: &'a [Token],
    windows: &'a Windows<'a>,
    /// `fingerprint >> shift` is the index of a cell.
    shift: u32,
    /// For each group, a bit for each cell that has at least one window.
    filled: Vec<u32>,
    /// For each group, a bit for each cell that has at least two.
    repeated: Vec<u32>,
    /// For each group, the start of its last window, or [`NONE`].
    heads: Vec<u32>,
    /// For each window, the start of the previous window in its group, or [`NONE`].
    previous: Vec<u32>,
}

/// A window of another document whose cell is filled, so that the table may contain it.
#[derive(Clone)]
pub(crate) struct Probe {
    pub window: Span,
    cell: usize,
}

impl<'a> WindowTable<'a> {
    pub fn new(tokens: &'a [Token], windows: &'a Windows<'a>) -> Self {
        let cells_per_window = if tokens.len() > MANY_WINDOWS { CELLS_PER_WINDOW / 3 } else { CELLS_PER_WINDOW };
        let groups = (tokens.len() * cells_per_window / CELLS_PER_GROUP).next_power_of_two();
        let shift = u64::BITS - (groups * CELLS_PER_GROUP).ilog2();
        let (mut filled, mut repeated) = (vec![0u32; groups], vec![0u32; groups]);
        let (mut heads, mut previous) = (vec![NONE; groups], Vec::with_capacity(tokens.len()));
        windows.for_each_batch(tokens, |batch| {
            let (filled, repeated, heads, shift) =
                (&mut filled[..groups], &mut repeated[..groups], &mut heads[..groups], shift);
            previous.extend(batch.fingerprints().iter().enumerate().map(move |(place, fingerprint)| {
                let (group, bit) = locate((fingerprint >> shift) as usize);
                repeated[group] |= filled[group] & bit;
                filled[group] |= bit;
                std::mem::replace(&mut heads[group], batch.first + place as u32)
            }));
        });
        Self { tokens, windows, shift, filled, repeated, heads, previous }
    }

    /// Calls `visit`, from left to right, with each window in a stretch of `other` that the table may contain.
    #[inline]
    pub fn probe(&self, other: &[Token], stretch: &Span, mut visit: impl FnMut(&Probe)) {
        self.windows.for_each_batch(&other[index(stretch)], |batch| {
            let mut mask = self.filled_mask(batch.fingerprints());
            while mask != 0 {
                let place = mask.trailing_zeros() as usize;
                let (window, cell) = (batch.window(place), (batch.fingerprints()[place] >> self.shift) as usize);
                visit(&Probe { window: stretch.start + window.start..stretch.start + window.end, cell });
                mask &= mask - 1;
            }
        });
    }

    /// Bit `n` is set if the cell of fingerprint `n` is filled. That is unpredictable, so it is computed without a
    /// branch.
    #[inline(never)]
    fn filled_mask(&self, fingerprints: &[u64]) -> u64 {
        fingerprints.iter().rev().fold(0, |mask, fingerprint| {
            let (group, bit) = locate((fingerprint >> self.shift) as usize);
            2 * mask + u64::from(self.filled[group] & bit != 0)
        })
    }

    /// If this is false, the table contains the window at most once.
    #[inline]
    pub fn may_repeat(&self, probe: &Probe) -> bool {
        let (group, bit) = locate(probe.cell);
        self.repeated[group] & bit != 0
    }

    /// The start of each window in the table's document that equals the probed window of `other`, from right to left.
    #[inline]
    pub fn occurrences<'s>(&'s self, other: &'s [Token], probe: &Probe) -> impl Iterator<Item = u32> + use<'s> {
        let (wanted, may_repeat) = (&other[index(&probe.window)], self.may_repeat(probe));
        let mut next = self.heads[locate(probe.cell).0];
        std::iter::from_fn(move || {
            while next != NONE {
                let start = next as usize;
                next = self.previous[start];
                if self.tokens.get(start..start + wanted.len()).is_some_and(|tokens| tokens.iter().eq(wanted)) {
                    next = if may_repeat { next } else { NONE };
                    return Some(start as u32);
                }
            }
            None
        })
    }

    /// Extends a match in both directions to a maximal equal run. `at` is a token of the table's document, which is
    /// side 0, and one of `other`.
    pub fn grow(&self, other: &[Token], at: [u32; 2]) -> Spans {
        let (a_before, a_after) = self.tokens.split_at(at[0] as usize);
        let (b_before, b_after) = other.split_at(at[1] as usize);
        let back = a_before.iter().rev().zip(b_before.iter().rev()).take_while(|(x, y)| x == y).count() as u32;
        let forward = a_after.iter().zip(b_after).take_while(|(x, y)| x == y).count() as u32;
        at.map(|position| position - back..position + forward)
    }
}

/// A cell's group, and its bit there.
#[inline]
fn locate(cell: usize) -> (usize, u32) {
    (cell / CELLS_PER_GROUP, 1 << (cell % CELLS_PER_GROUP))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::RollingHash;
    use crate::matching::testing::random_tokens;

    #[test]
    fn lookups_agree_with_a_naive_search_even_if_hashes_collide() {
        let mut rng = fastrand::Rng::with_seed(1);
        for hash in [RollingHash::default(), RollingHash::new(3, 7).unwrap()] {
            for _ in 0..100 {
                let (tokens, other, length) = (random_tokens(&mut rng), random_tokens(&mut rng), rng.usize(1..7));
                let mut expected = Vec::new();
                for (there, wanted) in other.windows(length).enumerate() {
                    let equal = tokens.windows(length).enumerate().rev().filter(|&(_, window)| window == wanted);
                    expected.extend(equal.map(|(here, _)| [here as u32, there as u32]));
                }

                let windows = Windows::new(None, hash, length);
                let (table, mut found) = (WindowTable::new(&tokens, &windows), Vec::new());
                table.probe(&other, &(0..other.len() as u32), |probe| {
                    found.extend(table.occurrences(&other, probe).map(|here| [here, probe.window.start]))
                });
                assert_eq!(found, expected);
            }
        }
    }
}
