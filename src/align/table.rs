//! One document's windows, for looking up another's. Every hit is verified on the tokens.

use super::Spans;
use crate::hash::Filter;
use crate::ranges::{Span, index};
use crate::token::{Token, Windows};

const NONE: u32 = u32::MAX;
const BATCH: usize = 64;

/// Windows are chained by fingerprint and compared only when they are looked up, which most never are.
pub(super) struct WindowTable<'a> {
    pub tokens: &'a [Token],
    windows: &'a Windows<'a>,
    present: Filter,
    repeated: Filter,
    /// The start of the last window in each chain.
    heads: Vec<u32>,
    /// For each window, the start of the one before it in its chain.
    previous: Vec<u32>,
}

/// A window of another document that the table may have.
#[derive(Clone, Default)]
pub(super) struct Probe {
    pub window: Span,
    fingerprint: u64,
}

impl<'a> WindowTable<'a> {
    pub fn new(tokens: &'a [Token], windows: &'a Windows<'a>) -> Self {
        let (mut present, mut repeated) = (Filter::with_bits(tokens.len() * 32), Filter::with_bits(tokens.len() * 4));
        let (mut heads, mut previous) = (vec![NONE; (tokens.len() * 2).next_power_of_two()], vec![NONE; tokens.len()]);
        let mask = heads.len() - 1;
        windows.for_each(
            tokens,
            #[inline(always)]
            |window, fingerprint| {
                repeated.insert_if(fingerprint, present.insert(fingerprint));
                previous[window.start as usize] =
                    std::mem::replace(&mut heads[fingerprint as usize & mask], window.start);
            },
        );
        Self { tokens, windows, present, repeated, heads, previous }
    }

    /// Calls `visit`, from left to right, with each window in a stretch of `other` that may be here.
    #[inline]
    pub fn probe(&self, other: &[Token], stretch: &Span, mut visit: impl FnMut(&Probe)) {
        // Which windows pass the filter is unpredictable, so they are gathered without a branch.
        let (mut passed, mut count): ([Probe; BATCH], _) = (std::array::from_fn(|_| Probe::default()), 0);
        self.windows.for_each(
            &other[index(stretch)],
            #[inline(always)]
            |window, fingerprint| {
                passed[count % BATCH] =
                    Probe { window: stretch.start + window.start..stretch.start + window.end, fingerprint };
                count += usize::from(self.present.may_contain(fingerprint));
                if count == BATCH {
                    visit_all(&passed, &mut visit);
                    count = 0;
                }
            },
        );
        visit_all(&passed[..count], &mut visit);
    }

    /// False if the table surely has this window once at most.
    #[inline]
    pub fn may_repeat(&self, probe: &Probe) -> bool {
        self.repeated.may_contain(probe.fingerprint)
    }

    /// The start of each window here that equals one of `other`, from right to left.
    #[inline]
    pub fn occurrences<'s>(&'s self, other: &'s [Token], probe: &Probe) -> impl Iterator<Item = u32> + use<'s> {
        let (wanted, may_repeat) = (&other[index(&probe.window)], self.may_repeat(probe));
        let mut next = self.heads[probe.fingerprint as usize & (self.heads.len() - 1)];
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

/// Out of line, so that the loop over all windows keeps its values in registers.
#[inline(never)]
fn visit_all(probes: &[Probe], visit: &mut impl FnMut(&Probe)) {
    probes.iter().for_each(visit);
}
