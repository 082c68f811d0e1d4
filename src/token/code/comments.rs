//! A program's comments, as hashes of their phrases.

use std::ops::Range;

use crate::hash::{mix, stable_hash};
use crate::token::{Packed, Sink, packed_length, split_words};
use crate::util::ranges::Span;

#[derive(Default)]
pub(crate) struct Comments {
    /// Every three consecutive words, which may run on from one comment into the next.
    pub phrases: Vec<Phrase>,
    /// The bytes of each comment.
    pub places: Vec<Span>,
    /// The hashes of the last two words, or 0 where there has been none yet.
    last_words: [u64; 2],
    /// The number of words so far in the latest comment.
    words_in_last: usize,
}

pub(crate) struct Phrase {
    pub hash: u64,
    /// The index of the comment that contains it, or `None` if it spans comments.
    pub comment: Option<u32>,
}

impl Comments {
    pub(super) fn add(&mut self, text: &str, bytes: Range<usize>) {
        self.places.push(bytes.start as u32..bytes.end as u32);
        self.words_in_last = 0;
        split_words(&text[bytes], self);
    }

    fn add_word(&mut self, word: u64) {
        let [first, second] = self.last_words;
        self.words_in_last += 1;
        let comment = (self.words_in_last > 2).then(|| self.places.len() as u32 - 1);
        if first != 0 {
            self.phrases.push(Phrase { hash: mix(mix(mix(first) ^ second) ^ word), comment });
        }
        self.last_words = [second, word];
    }
}

impl Sink for Comments {
    fn packed(&mut self, word: Packed, _: u32, _: Range<usize>) {
        self.add_word(stable_hash(&word.to_le_bytes()[..packed_length(word)]));
    }

    fn word(&mut self, word: &str, _: u32, _: Range<usize>) {
        self.add_word(stable_hash(word.as_bytes()));
    }
}
