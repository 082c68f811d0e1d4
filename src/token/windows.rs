//! Fingerprints every window of a token stream.

use super::{Token, Vocabulary, WORD};
use crate::hash::{RollingHash, mix};
use crate::ranges::Span;

/// Windows of a fixed number of words. One starts at each token, and takes more tokens where
/// they are narrower than words.
pub(crate) struct Windows<'a> {
    /// Without it, tokens are hashed by their numbers: faster, but different in each run.
    vocabulary: Option<&'a Vocabulary>,
    hash: RollingHash,
    width: u32,
    /// The powers of the hash's base, for every length that a window can have.
    powers: Vec<u64>,
}

impl<'a> Windows<'a> {
    pub fn new(vocabulary: Option<&'a Vocabulary>, hash: RollingHash, words: usize) -> Self {
        let width = words as u32 * WORD;
        Self { vocabulary, hash, width, powers: (0..width as usize).map(|exponent| hash.power(exponent)).collect() }
    }

    /// Windows of another length, hashed in the same way.
    pub fn with_words(&self, words: usize) -> Self {
        Self::new(self.vocabulary, self.hash, words)
    }

    pub fn words(&self) -> usize {
        (self.width / WORD) as usize
    }

    /// Calls `visit` with each window and its fingerprint, from left to right.
    #[inline]
    pub fn for_each(&self, tokens: &[Token], visit: impl FnMut(Span, u64)) {
        match self.vocabulary {
            Some(vocabulary) => self.roll(tokens, |token| vocabulary.hash(token), visit),
            None => self.roll(tokens, |token| token.0.into(), visit),
        }
    }

    #[inline]
    fn roll(&self, tokens: &[Token], symbol: impl Fn(Token) -> u64, mut visit: impl FnMut(Span, u64)) {
        // Most text has no narrow tokens, so its windows are all of one length.
        if self.hash.wraps()
            && tokens.len() >= self.words()
            && tokens.iter().fold(WORD, |least, token| least & token.width()) == WORD
        {
            let (length, base, oldest) = (self.words(), self.hash.power(1), self.powers[self.words() - 1]);
            let mut hash = tokens[..length - 1].iter().fold(0, |hash, &token| self.hash.push(hash, symbol(token)));
            for ((start, &entering), &leaving) in (0..).zip(&tokens[length - 1..]).zip(tokens) {
                hash = hash.wrapping_mul(base).wrapping_add(symbol(entering));
                visit(start..start + length as u32, mix(hash));
                hash = hash.wrapping_sub(symbol(leaving).wrapping_mul(oldest));
            }
            return;
        }
        let (mut start, mut width, mut hash) = (0, 0, 0);
        for (last, &token) in tokens.iter().enumerate() {
            hash = self.hash.push(hash, symbol(token));
            width += token.width();
            while width >= self.width {
                visit(start as u32..last as u32 + 1, mix(hash));
                hash = self.hash.pop(hash, symbol(tokens[start]), self.powers[last - start]);
                width -= tokens[start].width();
                start += 1;
            }
        }
    }

    /// Takes the least fingerprint of each `row` windows in a row. Calls `visit` with each span of
    /// starts whose rows have the same one, and that fingerprint.
    #[inline]
    pub fn winnow(&self, tokens: &[Token], row: usize, mut visit: impl FnMut(Span, u64)) {
        let (mut least, mut count) = (vec![0; tokens.len()], 0);
        self.for_each(tokens, |window, fingerprint| {
            least[window.start as usize] = fingerprint;
            count = window.start as usize + 1;
        });
        least.truncate(count);
        // Each pass up to doubles the windows that an entry is the least of.
        let mut covered = 1;
        while covered < row {
            let step = covered.min(row - covered);
            let count = least.len().saturating_sub(step);
            (0..count).for_each(|start| least[start] = least[start].min(least[start + step]));
            least.truncate(count);
            covered += step;
        }
        // Where it changes is unpredictable, so those places are gathered without a branch.
        let (mut starts, mut count) = (vec![0; least.len() + 1], usize::from(!least.is_empty()));
        for (start, neighbours) in (1..).zip(least.windows(2)) {
            starts[count] = start;
            count += usize::from(neighbours[0] != neighbours[1]);
        }
        starts[count] = least.len() as u32;
        for span in starts[..=count].windows(2) {
            // The least fingerprints have low top bits, which would crowd one end of a table.
            visit(span[0]..span[1], mix(least[span[0] as usize]));
        }
    }

    /// The window that starts at `start`.
    pub fn at(&self, tokens: &[Token], start: u32) -> Span {
        let mut width = 0;
        let length = tokens[start as usize..].iter().take_while(|token| {
            width += token.width();
            width - token.width() < self.width
        });
        start..start + length.count() as u32
    }
}
