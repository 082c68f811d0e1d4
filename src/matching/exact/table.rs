//! One document's windows, for looking up another's. Every hit is verified on the tokens.

use crate::collection::Spans;
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index};

const NONE: u32 = u32::MAX;
/// With so many cells for each window, a filled one is a good sign of a match.
const CELLS_PER_WINDOW: usize = 48;
/// A table of more windows than this misses the cache anyway, and makes do with a third of the cells.
const MANY_WINDOWS: usize = 1 << 20;
const CELLS_PER_GROUP: usize = u32::BITS as usize;

/// Windows are chained by fingerprint and compared only when they are looked up, which most never are.
pub(crate) struct WindowTable<'a> {
    tokens: &'a [Token],
    windows: &'a Windows<'a>,
    /// How far to shift a fingerprint for the number of its cell.
    shift: u32,
    /// A bit for each cell that a window falls in, for [`CELLS_PER_GROUP`] cells at a time.
    filled: Vec<u32>,
    /// The same for the cells that two or more fall in.
    repeated: Vec<u32>,
    /// The start of the last window in each group of cells.
    heads: Vec<u32>,
    /// For each window, the start of the one before it in its group.
    previous: Vec<u32>,
}

/// A window of another document that the table may have.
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

    /// Calls `visit`, from left to right, with each window in a stretch of `other` that may be here.
    #[inline]
    pub fn probe(&self, other: &[Token], stretch: &Span, mut visit: impl FnMut(&Probe)) {
        self.windows.for_each_batch(&other[index(stretch)], |batch| {
            let mut marks = self.mark(batch.fingerprints());
            while marks != 0 {
                let place = marks.trailing_zeros() as usize;
                let (window, cell) = (batch.window(place), (batch.fingerprints()[place] >> self.shift) as usize);
                visit(&Probe { window: stretch.start + window.start..stretch.start + window.end, cell });
                marks &= marks - 1;
            }
        });
    }

    /// A bit for each fingerprint whose cell is filled. Which are is unpredictable, so no branch asks.
    #[inline(never)]
    fn mark(&self, fingerprints: &[u64]) -> u64 {
        fingerprints.iter().rev().fold(0, |marks, fingerprint| {
            let (group, bit) = locate((fingerprint >> self.shift) as usize);
            2 * marks + u64::from(self.filled[group] & bit != 0)
        })
    }

    /// False if the table surely has this window once at most.
    #[inline]
    pub fn may_repeat(&self, probe: &Probe) -> bool {
        let (group, bit) = locate(probe.cell);
        self.repeated[group] & bit != 0
    }

    /// The start of each window here that equals one of `other`, from right to left.
    #[inline]
    pub fn occurrences<'s>(&'s self, other: &'s [Token], probe: &Probe) -> impl Iterator<Item = u32> + use<'s> {
        let (wanted, may_repeat) = (&other[index(&probe.window)], self.may_repeat(probe));
        let mut next = self.heads[locate(probe.cell).0];
        std::iter::from_fn(move || {
            while next != NONE {
                let start = next as usize;
                next = self.previous[start];
                if self.tokens.get(start..start + wanted.len()).is_some_and(|held| held.iter().eq(wanted)) {
                    next = if may_repeat { next } else { NONE };
                    return Some(start as u32);
                }
            }
            None
        })
    }

    /// The maximal equal run through a position here, as side 0, and one in `other`.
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
