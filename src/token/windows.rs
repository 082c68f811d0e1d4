//! Fingerprints every window of a token stream.

use std::cell::Cell;

use super::{Token, Vocabulary, WORD};
use crate::hash::{GOLDEN_RATIO, RollingHash, mix};
use crate::util::ranges::Span;

/// Windows of a fixed number of words. One starts at each token, and takes more tokens where
/// they are narrower than words.
pub(crate) struct Windows<'a> {
    /// Without it, tokens are hashed by their numbers: faster, but different in each run, and only
    /// a fingerprint's top half is well spread.
    vocabulary: Option<&'a Vocabulary>,
    hash: RollingHash,
    width: u32,
    /// The powers of the hash's base, for every length that a window can have.
    powers: Vec<u64>,
}

/// Windows that start one after another.
pub(crate) struct Batch {
    /// The token at which the first starts.
    pub first: u32,
    count: usize,
    fingerprints: [u64; Self::WINDOWS],
    lengths: [u16; Self::WINDOWS],
}

impl Batch {
    /// The most that a batch has: one for each bit of a mask.
    pub const WINDOWS: usize = u64::BITS as usize;

    fn new(length: usize) -> Self {
        Self { first: 0, count: 0, fingerprints: [0; Self::WINDOWS], lengths: [length as u16; Self::WINDOWS] }
    }

    #[inline]
    pub fn fingerprints(&self) -> &[u64] {
        &self.fingerprints[..self.count]
    }

    #[inline]
    pub fn window(&self, place: usize) -> Span {
        let start = self.first + place as u32;
        start..start + u32::from(self.lengths[place])
    }

    #[inline]
    fn pass_to(&mut self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        self.first += std::mem::take(&mut self.count) as u32;
    }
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
    pub fn for_each(&self, tokens: &[Token], mut visit: impl FnMut(Span, u64)) {
        self.for_each_batch(tokens, |batch| {
            batch
                .fingerprints()
                .iter()
                .enumerate()
                .for_each(|(place, &fingerprint)| visit(batch.window(place), fingerprint))
        });
    }

    /// As [`Self::for_each`], many at a time. Short loops, one after another, keep their values in registers.
    pub fn for_each_batch(&self, tokens: &[Token], mut visit: impl FnMut(&Batch)) {
        // Most text has no narrow tokens, so its windows are all of one length.
        let is_even = self.hash.wraps() && tokens.iter().fold(WORD, |least, token| least & token.width()) == WORD;
        let (number, scatter) = (|token: Token| u64::from(token.0), |hash: u64| hash.wrapping_mul(GOLDEN_RATIO));
        match (self.vocabulary, is_even) {
            (Some(vocabulary), true) => self.roll_even(tokens, |token| vocabulary.hash(token), mix, &mut visit),
            (Some(vocabulary), false) => self.roll(tokens, |token| vocabulary.hash(token), mix, &mut visit),
            (None, true) => self.roll_even(tokens, number, scatter, &mut visit),
            (None, false) => self.roll(tokens, number, scatter, &mut visit),
        }
    }

    #[inline(never)]
    fn roll_even(
        &self,
        tokens: &[Token],
        symbol: impl Fn(Token) -> u64,
        finish: impl Fn(u64) -> u64,
        visit: &mut dyn FnMut(&Batch),
    ) {
        let Some((head, entering)) = tokens.split_at_checked(self.words() - 1) else { return };
        let (base, oldest) = (self.hash.power(1), self.powers[head.len()]);
        let mut hash = head.iter().fold(0, |hash, &token| self.hash.push(hash, symbol(token)));
        let mut batch = Batch::new(self.words());
        for (entering, leaving) in entering.chunks(Batch::WINDOWS).zip(tokens.chunks(Batch::WINDOWS)) {
            for ((fingerprint, &entering), &leaving) in batch.fingerprints.iter_mut().zip(entering).zip(leaving) {
                hash = hash.wrapping_mul(base).wrapping_add(symbol(entering));
                *fingerprint = finish(hash);
                hash = hash.wrapping_sub(symbol(leaving).wrapping_mul(oldest));
            }
            batch.count = entering.len();
            batch.pass_to(visit);
        }
    }

    #[inline(never)]
    fn roll(
        &self,
        tokens: &[Token],
        symbol: impl Fn(Token) -> u64,
        finish: impl Fn(u64) -> u64,
        visit: &mut dyn FnMut(&Batch),
    ) {
        let (mut start, mut width, mut hash, mut batch) = (0, 0, 0, Batch::new(0));
        for (last, &token) in tokens.iter().enumerate() {
            hash = self.hash.push(hash, symbol(token));
            width += token.width();
            while width >= self.width {
                (batch.fingerprints[batch.count], batch.lengths[batch.count]) =
                    (finish(hash), (last + 1 - start) as u16);
                batch.count += 1;
                if batch.count == Batch::WINDOWS {
                    batch.pass_to(visit);
                }
                hash = self.hash.pop(hash, symbol(tokens[start]), self.powers[last - start]);
                width -= tokens[start].width();
                start += 1;
            }
        }
        batch.pass_to(visit);
    }

    /// Takes the least fingerprint of each `row` windows in a row. Calls `visit` with each span of
    /// starts whose rows have the same one, and that fingerprint.
    #[inline]
    pub fn winnow(&self, tokens: &[Token], row: usize, mut visit: impl FnMut(Span, u64)) {
        let mut least = Vec::with_capacity(tokens.len());
        self.for_each_batch(tokens, |batch| least.extend_from_slice(batch.fingerprints()));
        // Each pass up to doubles the windows that an entry is the least of.
        let mut covered = 1;
        while covered < row {
            let step = covered.min(row - covered);
            let count = least.len().saturating_sub(step);
            let cells = Cell::from_mut(&mut least[..]).as_slice_of_cells();
            cells.iter().zip(cells.iter().skip(step)).for_each(|(this, later)| this.set(this.get().min(later.get())));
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
