//! One document's windows, for looking up another's. Every hit is verified on the tokens.

use super::Spans;
use crate::hash::Filter;
use crate::ranges::{Span, index};
use crate::token::{Token, Windows};

const NONE: u32 = u32::MAX;

pub(super) struct WindowTable<'a> {
    pub tokens: &'a [Token],
    pub windows: &'a Windows<'a>,
    filter: Filter,
    /// Open addressing: part of a fingerprint, and the start of the last window that has it.
    slots: Vec<(u32, u32)>,
    /// For each window, the start of the one before it with the same tokens.
    previous: Vec<u32>,
    /// For each window, whether another has the same tokens.
    repeated: Vec<bool>,
}

impl<'a> WindowTable<'a> {
    pub fn new(tokens: &'a [Token], windows: &'a Windows<'a>) -> Self {
        let mut table = Self {
            tokens,
            windows,
            filter: Filter::with_bits(tokens.len() * 32),
            slots: vec![(0, NONE); (tokens.len() * 3).next_power_of_two()],
            previous: vec![NONE; tokens.len()],
            repeated: vec![false; tokens.len()],
        };
        windows.for_each(
            tokens,
            #[inline(always)]
            |window, fingerprint| {
                let slot = table.slot(fingerprint, &tokens[index(&window)]);
                let (_, previous) = std::mem::replace(&mut table.slots[slot], (fingerprint as u32, window.start));
                table.filter.insert(fingerprint);
                if previous != NONE {
                    table.previous[window.start as usize] = previous;
                    (table.repeated[previous as usize], table.repeated[window.start as usize]) = (true, true);
                }
            },
        );
        table
    }

    /// The slot that holds these tokens, or the empty one where they belong.
    #[inline]
    fn slot(&self, fingerprint: u64, window: &[Token]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = (fingerprint >> 24) as usize & mask;
        loop {
            let (key, start) = self.slots[slot];
            if start == NONE || key == fingerprint as u32 && self.tokens[start as usize..].starts_with(window) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The start of the last window here that equals a window of `other`.
    #[inline(always)]
    pub fn find(&self, other: &[Token], window: &Span, fingerprint: u64) -> Option<u32> {
        if !self.filter.may_contain(fingerprint) {
            return None;
        }
        Some(self.slots[self.slot(fingerprint, &other[index(window)])].1).filter(|&start| start != NONE)
    }

    /// A window's start, then those of the equal windows before it.
    pub fn occurrences(&self, last: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(last), |&start| Some(self.previous[start as usize]).filter(|&start| start != NONE))
    }

    #[inline]
    pub fn is_repeated(&self, start: u32) -> bool {
        self.repeated[start as usize]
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
