//! One thread's table of the short words it has met, which spares it the shared vocabulary's locks.

use prefetch_index::prefetch_index;

use super::{Packed, Token};
use crate::hash::mix;

const FIRST_SLOTS: usize = 1 << 11;
/// A table of this size starts afresh when it is full. A larger one would miss the cache too often.
const MOST_SLOTS: usize = 1 << 17;

/// A word of up to 12 bytes, which with its token fills a quarter of a cache line.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub(super) struct ShortWord(u64, u32);

impl ShortWord {
    #[inline]
    pub fn new(word: Packed) -> Option<Self> {
        Some(Self(word as u64, u32::try_from(word >> 64).ok()?))
    }

    pub fn packed(self) -> Packed {
        Packed::from(self.1) << 64 | Packed::from(self.0)
    }

    #[inline]
    pub fn hash(self) -> usize {
        mix(self.0 ^ u64::from(self.1) << 29) as usize
    }
}

/// Open addressing, at most three quarters full. No word is empty, so the empty word marks a free slot.
pub(super) struct Recent {
    slots: Vec<(ShortWord, Token)>,
    count: usize,
}

impl Default for Recent {
    fn default() -> Self {
        Self::with_slots(FIRST_SLOTS)
    }
}

impl Recent {
    /// No token has a width of zero.
    pub const UNKNOWN: Token = Token(0);

    fn with_slots(slots: usize) -> Self {
        Self { slots: vec![(ShortWord::default(), Self::UNKNOWN); slots], count: 0 }
    }

    /// Starts fetching a word's first slot into the processor's cache.
    #[inline]
    pub fn expect(&self, word: ShortWord) {
        prefetch_index(&self.slots, word.hash() & (self.slots.len() - 1));
    }

    /// The word's token if it is in its first slot, as common words are, and otherwise [`Self::UNKNOWN`].
    #[inline]
    pub fn peek(&self, word: ShortWord) -> Token {
        let (held, token) = self.slots[word.hash() & (self.slots.len() - 1)];
        std::hint::select_unpredictable((held.0 ^ word.0) | u64::from(held.1 ^ word.1) == 0, token, Self::UNKNOWN)
    }

    pub fn get_or_insert_with(&mut self, word: ShortWord, number: impl FnOnce() -> Token) -> Token {
        if 4 * self.count >= 3 * self.slots.len() {
            self.make_room();
        }
        let slot = self.slot(word);
        if self.slots[slot].1 == Self::UNKNOWN {
            (self.slots[slot], self.count) = ((word, number()), self.count + 1);
        }
        self.slots[slot].1
    }

    /// The slot that holds a word, or the free one where it belongs.
    fn slot(&self, word: ShortWord) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = word.hash() & mask;
        while self.slots[slot].0 != word && self.slots[slot].1 != Self::UNKNOWN {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn make_room(&mut self) {
        let old = std::mem::replace(self, Self::with_slots(MOST_SLOTS.min(4 * self.slots.len())));
        if old.slots.len() < MOST_SLOTS {
            let mut held: Vec<_> = old.slots.into_iter().filter(|&(_, token)| token != Self::UNKNOWN).collect();
            // Common words were numbered early, and get the first pick of slots.
            held.sort_unstable_by_key(|(_, token)| token.index());
            for (word, token) in held {
                let slot = self.slot(word);
                self.slots[slot] = (word, token);
            }
            self.count = old.count;
        }
    }
}
