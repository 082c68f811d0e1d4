//! A per-thread cache from short words to tokens, which avoids most locking of the shared vocabulary.

use prefetch_index::prefetch_index;

use super::{Packed, Token};
use crate::hash::mix;

const INITIAL_SLOTS: usize = 1 << 11;
/// A table of this size is cleared when it fills up. A larger one would miss the CPU's cache too often.
const MAX_SLOTS: usize = 1 << 17;

/// A word of up to 12 bytes. With its token it takes 16, so four slots fit in a cache line.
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

/// A hash table with linear probing, at most three quarters full. A free slot holds the empty word and
/// [`Self::UNKNOWN`].
pub(super) struct RecentWords {
    slots: Vec<(ShortWord, Token)>,
    count: usize,
}

impl Default for RecentWords {
    fn default() -> Self {
        Self::with_slots(INITIAL_SLOTS)
    }
}

impl RecentWords {
    /// This cannot be a real token, because no token has a width of zero.
    pub const UNKNOWN: Token = Token(0);

    fn with_slots(slots: usize) -> Self {
        Self { slots: vec![(ShortWord::default(), Self::UNKNOWN); slots], count: 0 }
    }

    /// Starts fetching a word's first slot into the processor's cache.
    #[inline]
    pub fn prefetch(&self, word: ShortWord) {
        prefetch_index(&self.slots, word.hash() & (self.slots.len() - 1));
    }

    /// Returns the word's token if it is in the first slot probed, as common words are, and otherwise
    /// [`Self::UNKNOWN`]. It does not branch, because hits and misses are unpredictable.
    #[inline]
    pub fn peek(&self, word: ShortWord) -> Token {
        let (held, token) = self.slots[word.hash() & (self.slots.len() - 1)];
        std::hint::select_unpredictable((held.0 ^ word.0) | u64::from(held.1 ^ word.1) == 0, token, Self::UNKNOWN)
    }

    pub fn get_or_insert_with(&mut self, word: ShortWord, number: impl FnOnce() -> Token) -> Token {
        if 4 * self.count >= 3 * self.slots.len() {
            self.grow_or_clear();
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

    fn grow_or_clear(&mut self) {
        let old = std::mem::replace(self, Self::with_slots(MAX_SLOTS.min(4 * self.slots.len())));
        if old.slots.len() < MAX_SLOTS {
            let mut held: Vec<_> = old.slots.into_iter().filter(|&(_, token)| token != Self::UNKNOWN).collect();
            // Common words tend to have low indexes. Inserting them first puts them where `peek` looks.
            held.sort_unstable_by_key(|(_, token)| token.index());
            for (word, token) in held {
                let slot = self.slot(word);
                self.slots[slot] = (word, token);
            }
            self.count = old.count;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::token::WORD;

    #[test]
    fn a_short_word_holds_up_to_twelve_bytes() {
        for length in 1..=16 {
            let word = Packed::MAX >> (128 - 8 * length);
            assert_eq!(ShortWord::new(word).map(ShortWord::packed), (length <= 12).then_some(word));
        }
    }

    #[test]
    fn agrees_with_a_hash_map_as_it_grows_and_is_cleared() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut table, mut naive) = (RecentWords::default(), HashMap::new());
        let (mut clears, mut peek_hits) = (0, 0);
        for index in 0..2 * MAX_SLOTS as u32 {
            // Some words differ only in their last four bytes.
            let word = ShortWord(rng.u64(1..MAX_SLOTS as u64), rng.u32(..2));
            let peeked = table.peek(word);
            if peeked != RecentWords::UNKNOWN {
                assert_eq!(Some(&peeked), naive.get(&word));
                peek_hits += 1;
            }
            if naive.len() == MAX_SLOTS / 4 * 3 {
                naive.clear();
                clears += 1;
            }
            let token = Token::new(index, WORD);
            assert_eq!(table.get_or_insert_with(word, || token), *naive.entry(word).or_insert(token));
        }
        assert!(clears > 0 && peek_hits > 0);
    }
}
