//! Gives each token of a collection a *position*: its index if all documents were concatenated.

use crate::token::Token;
use crate::util::ranges::Span;

const STRIDE: u32 = 256;
const WORD_BITS: u32 = u64::BITS;

pub(super) struct Positions {
    /// The position of each document's first token, then the total.
    pub starts: Vec<u32>,
    /// The document at every `STRIDE`th position, from which [`Self::document`] searches forward.
    document_at_stride: Vec<u32>,
}

impl Positions {
    pub fn new(streams: &[&[Token]]) -> Self {
        let (mut starts, mut document_at_stride, mut end) = (vec![0], Vec::new(), 0);
        for (document, stream) in (0..).zip(streams) {
            end += stream.len() as u32;
            starts.push(end);
            document_at_stride.resize(end.div_ceil(STRIDE) as usize, document);
        }
        Self { starts, document_at_stride }
    }

    pub fn total(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    pub fn of(&self, document: usize) -> Span {
        self.starts[document]..self.starts[document + 1]
    }

    /// The document that contains a position, and the index of the token within that document.
    pub fn place(&self, position: u32) -> (u32, u32) {
        let document = self.document(position);
        (document, position - self.starts[document as usize])
    }

    #[inline]
    pub fn document(&self, position: u32) -> u32 {
        let mut document = self.document_at_stride[(position / STRIDE) as usize];
        while self.starts[document as usize + 1] <= position {
            document += 1;
        }
        document
    }
}

/// A set of positions, as a bit vector that supports rank queries. It takes 1.5 bits for each possible position.
pub(super) struct PositionSet {
    words: Vec<u64>,
    /// How many members come before each word.
    ranks: Vec<u32>,
}

impl PositionSet {
    pub fn new(total: usize, members: impl Iterator<Item = u32>) -> Self {
        let mut words = vec![0u64; total / WORD_BITS as usize + 1];
        members.for_each(|position| words[(position / WORD_BITS) as usize] |= 1 << (position % WORD_BITS));
        let (mut ranks, mut count) = (Vec::with_capacity(words.len()), 0);
        for word in &words {
            ranks.push(count);
            count += word.count_ones();
        }
        Self { words, ranks }
    }

    /// How many members come before a position.
    #[inline]
    pub fn rank(&self, position: u32) -> usize {
        let word = (position / WORD_BITS) as usize;
        (self.ranks[word] + (self.words[word] & !(u64::MAX << (position % WORD_BITS))).count_ones()) as usize
    }

    /// The members within a span, in ascending order, as offsets from the span's start.
    pub fn within(&self, span: Span) -> impl ExactSizeIterator<Item = u32> + '_ {
        let mut word = span.start / WORD_BITS;
        let mut bits = self.words[word as usize] & u64::MAX << (span.start % WORD_BITS);
        (self.rank(span.start)..self.rank(span.end)).map(move |_| {
            while bits == 0 {
                word += 1;
                bits = self.words[word as usize];
            }
            let position = word * WORD_BITS + bits.trailing_zeros();
            bits &= bits - 1;
            position - span.start
        })
    }
}
