//! Fingerprints every window of a token stream.

use std::cell::Cell;

use super::{Token, Vocabulary, WORD};
use crate::hash::{GOLDEN_RATIO, RollingHash, mix};
use crate::util::ranges::Span;

/// Windows (shingles) of a fixed number of words. One starts at each token, and it spans more tokens where they are
/// narrower than words.
pub(crate) struct Windows<'a> {
    /// If this is `None`, tokens are hashed by their ids. That is faster, but the fingerprints differ from run to run,
    /// and only their top 32 bits are well distributed.
    vocabulary: Option<&'a Vocabulary>,
    hash: RollingHash,
    width: u32,
    /// The powers of the hash's base, for every length that a window can have.
    powers: Vec<u64>,
}

/// The fingerprints of up to 64 consecutive windows.
pub(crate) struct Batch {
    /// The position of the token at which the first window starts.
    pub first: u32,
    count: usize,
    fingerprints: [u64; Self::WINDOWS],
    lengths: [u16; Self::WINDOWS],
}

impl Batch {
    /// The capacity of a batch, chosen so that a `u64` mask has one bit for each window.
    pub const WINDOWS: usize = u64::BITS as usize;

    fn new(length: usize) -> Self {
        Self { first: 0, count: 0, fingerprints: [0; Self::WINDOWS], lengths: [length as u16; Self::WINDOWS] }
    }

    #[inline]
    pub fn fingerprints(&self) -> &[u64] {
        &self.fingerprints[..self.count]
    }

    #[inline]
    pub fn window(&self, offset: usize) -> Span {
        let start = self.first + offset as u32;
        start..start + u32::from(self.lengths[offset])
    }

    #[inline]
    fn flush(&mut self, visit: &mut dyn FnMut(&Self)) {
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
                .for_each(|(offset, &fingerprint)| visit(batch.window(offset), fingerprint))
        });
    }

    /// Like [`Self::for_each`], but in batches. Hashing and visiting then run as separate short loops, which keep their
    /// values in registers.
    pub fn for_each_batch(&self, tokens: &[Token], mut visit: impl FnMut(&Batch)) {
        // Most text has no narrow tokens, so its windows are all of one length.
        let is_fixed_length =
            self.hash.wraps() && tokens.iter().fold(WORD, |common, token| common & token.width()) == WORD;
        let (number, scatter) = (|token: Token| u64::from(token.0), |hash: u64| hash.wrapping_mul(GOLDEN_RATIO));
        match (self.vocabulary, is_fixed_length) {
            (Some(vocabulary), true) => self.roll_fixed_length(tokens, |token| vocabulary.hash(token), mix, &mut visit),
            (Some(vocabulary), false) => {
                self.roll_variable_length(tokens, |token| vocabulary.hash(token), mix, &mut visit)
            }
            (None, true) => self.roll_fixed_length(tokens, number, scatter, &mut visit),
            (None, false) => self.roll_variable_length(tokens, number, scatter, &mut visit),
        }
    }

    #[inline(never)]
    fn roll_fixed_length(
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
            batch.flush(visit);
        }
    }

    #[inline(never)]
    fn roll_variable_length(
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
                    batch.flush(visit);
                }
                hash = self.hash.pop(hash, symbol(tokens[start]), self.powers[last - start]);
                width -= tokens[start].width();
                start += 1;
            }
        }
        batch.flush(visit);
    }

    /// Winnowing: selects the minimum fingerprint of every `group_size` consecutive windows.
    ///
    /// Neighbouring groups often have the same minimum. `visit` is called once for each such run of groups, with the
    /// range of their start positions and a hash of the minimum.
    #[inline]
    pub fn winnow(&self, tokens: &[Token], group_size: usize, mut visit: impl FnMut(Span, u64)) {
        let mut minimums = Vec::with_capacity(tokens.len());
        self.for_each_batch(tokens, |batch| minimums.extend_from_slice(batch.fingerprints()));
        // A sliding minimum by doubling: `minimums[i]` is the minimum of `covered` windows from `i` on.
        let mut covered = 1;
        while covered < group_size {
            let step = covered.min(group_size - covered);
            let count = minimums.len().saturating_sub(step);
            let cells = Cell::from_mut(&mut minimums[..]).as_slice_of_cells();
            cells.iter().zip(cells.iter().skip(step)).for_each(|(this, later)| this.set(this.get().min(later.get())));
            minimums.truncate(count);
            covered += step;
        }
        // Collect the positions where the minimum changes. They are unpredictable, so each position is written and the
        // count advances only on a change, which avoids a branch.
        let (mut starts, mut count) = (vec![0; minimums.len() + 1], usize::from(!minimums.is_empty()));
        for (start, neighbours) in (1..).zip(minimums.windows(2)) {
            starts[count] = start;
            count += usize::from(neighbours[0] != neighbours[1]);
        }
        starts[count] = minimums.len() as u32;
        for span in starts[..=count].windows(2) {
            // Minimums have small top bits and would cluster at one end of a hash table, so they are mixed again.
            visit(span[0]..span[1], mix(minimums[span[0] as usize]));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::{Interner, Sink};

    /// Streams of many lengths over a few distinct words. About half of the streams have narrow tokens too.
    fn random_streams() -> (Vec<Vec<Token>>, Vocabulary) {
        const WORDS: [(&str, u32); 5] = [("a", WORD), ("b", WORD), ("c", WORD), ("d", 4), ("e", 2)];
        let mut rng = fastrand::Rng::with_seed(1);
        let interner = Interner::new();
        let stream = |length| {
            let choices = if rng.bool() { 3 } else { WORDS.len() };
            let mut session = interner.session();
            for at in 0..length {
                let (word, width) = WORDS[rng.usize(..choices)];
                session.word(word, width, at..at + 1);
            }
            session.finish().ids
        };
        ((0..3 * Batch::WINDOWS).map(stream).collect(), interner.vocabulary())
    }

    /// Finds and hashes each window from scratch.
    fn naive_windows(windows: &Windows, tokens: &[Token]) -> Vec<(Span, u64)> {
        let window = |start: usize| {
            let width_to = |end: usize| tokens[start..end].iter().map(|token| token.width()).sum::<u32>();
            let end = (start..=tokens.len()).find(|&end| width_to(end) >= windows.width)?;
            let symbol = |token: Token| windows.vocabulary.map_or(token.0.into(), |vocabulary| vocabulary.hash(token));
            let hash = tokens[start..end].iter().fold(0, |hash, &token| windows.hash.push(hash, symbol(token)));
            let fingerprint = if windows.vocabulary.is_some() { mix(hash) } else { hash.wrapping_mul(GOLDEN_RATIO) };
            Some((start as u32..end as u32, fingerprint))
        };
        (0..tokens.len()).filter_map(window).collect()
    }

    #[test]
    fn rolling_agrees_with_hashing_each_window() {
        let (streams, vocabulary) = random_streams();
        for hash in [RollingHash::default(), RollingHash::PRIME] {
            for (vocabulary, words) in [(None, 1), (None, 4), (Some(&vocabulary), 2), (Some(&vocabulary), 16)] {
                let windows = Windows::new(vocabulary, hash, words);
                for tokens in &streams {
                    let mut found = Vec::new();
                    windows.for_each(tokens, |span, fingerprint| found.push((span, fingerprint)));
                    assert_eq!(found, naive_windows(&windows, tokens));
                    assert!(found.iter().all(|(span, _)| windows.at(tokens, span.start) == *span));
                }
            }
        }
    }

    #[test]
    fn winnowing_agrees_with_the_minimum_of_each_group() {
        let (streams, vocabulary) = random_streams();
        let windows = Windows::new(Some(&vocabulary), RollingHash::default(), 3);
        for tokens in &streams {
            let all = naive_windows(&windows, tokens);
            for group_size in [1, 2, 3, 7, 8, 13] {
                let mut expected: Vec<(Span, u64)> = Vec::new();
                for (start, group) in (0..).zip(all.windows(group_size)) {
                    let minimum = mix(group.iter().map(|&(_, fingerprint)| fingerprint).min().unwrap());
                    match expected.last_mut() {
                        Some((starts, previous)) if *previous == minimum => starts.end += 1,
                        _ => expected.push((start..start + 1, minimum)),
                    }
                }
                let mut found = Vec::new();
                windows.winnow(tokens, group_size, |starts, minimum| found.push((starts, minimum)));
                assert_eq!(found, expected);
            }
        }
    }
}
