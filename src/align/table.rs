//! The windows that two documents share, verified on their tokens.

use crate::hash::Filter;
use crate::ranges::{Span, index};
use crate::token::{Token, Windows};

const NONE: u32 = u32::MAX;

/// One document's windows, with equal ones chained together.
pub(super) struct WindowTable<'a> {
    tokens: &'a [Token],
    windows: &'a Windows<'a>,
    filter: Filter,
    /// Open addressing: part of a fingerprint, and the start of the last window that has it.
    slots: Vec<(u32, u32)>,
    /// For each window, the start of the one before it with the same tokens.
    previous: Vec<u32>,
}

/// The windows that two streams share. Side 0 is the table's document.
pub(super) struct Shared<'a> {
    pub tokens: [&'a [Token]; 2],
    pub classes: Vec<Class>,
    starts: [Vec<u32>; 2],
}

/// One sequence of tokens, and where it occurs on each side.
pub(super) struct Class {
    pub length: u32,
    occurrences: [Span; 2],
}

impl Shared<'_> {
    /// Where a class starts on one side, in order.
    pub fn starts(&self, class: &Class, side: usize) -> &[u32] {
        &self.starts[side][index(&class.occurrences[side])]
    }
}

impl<'a> WindowTable<'a> {
    pub fn new(tokens: &'a [Token], windows: &'a Windows<'a>) -> Self {
        let mut table = Self {
            tokens,
            windows,
            filter: Filter::with_bits(tokens.len() * 32),
            slots: vec![(0, NONE); (tokens.len() * 3).next_power_of_two()],
            previous: vec![NONE; tokens.len()],
        };
        windows.for_each(tokens, |window, fingerprint| {
            let slot = table.find(fingerprint, &tokens[index(&window)]);
            table.filter.insert(fingerprint);
            table.previous[window.start as usize] = table.slots[slot].1;
            table.slots[slot] = (fingerprint as u32, window.start);
        });
        table
    }

    /// The slot that holds these tokens, or the empty one where they belong.
    #[inline]
    fn find(&self, fingerprint: u64, window: &[Token]) -> usize {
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

    pub fn shared_with<'b>(&'b self, other: &'b [Token]) -> Shared<'b> {
        let mut hits: Vec<(u32, u32, u32)> = Vec::new();
        self.windows.for_each(other, |window, fingerprint| {
            if self.filter.may_contain(fingerprint) {
                let last = self.slots[self.find(fingerprint, &other[index(&window)])].1;
                if last != NONE {
                    hits.push((last, window.start, window.end - window.start));
                }
            }
        });
        hits.sort_unstable();

        let (mut here, mut there, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        for class in hits.chunk_by(|x, y| x.0 == y.0) {
            let (last, _, length) = class[0];
            let firsts = [here.len(), there.len()];
            here.extend(std::iter::successors(Some(last), |&start| {
                Some(self.previous[start as usize]).filter(|&start| start != NONE)
            }));
            here[firsts[0]..].reverse();
            there.extend(class.iter().map(|hit| hit.1));
            let occurrences = [firsts[0] as u32..here.len() as u32, firsts[1] as u32..there.len() as u32];
            classes.push(Class { length, occurrences });
        }
        Shared { tokens: [self.tokens, other], classes, starts: [here, there] }
    }
}
