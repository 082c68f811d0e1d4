//! Where a rewrite may be: a band of diagonals in which two texts have many content words in common.
//!
//! A rewrite keeps about the same distance from its source as both go on. So each shared word votes for its
//! diagonal, as in the FASTA search of biology. That takes one pass, and rules out nearly every pair.

use super::weights::Rewrites;
use crate::collection::Spans;
use crate::token::{Term, Token, Vocabulary, content_terms};
use crate::util::ranges::{Span, index};

/// A band is twice this many diagonals, and overlaps each neighbour by half.
const BAND_STEP: u32 = 32;
/// A term that a document has more often than this is passed over, which keeps two books from being quadratic.
const MOST_USES: usize = 48;
/// A term that is used once in so many tokens has a full vote.
const RARE_SPACING: f32 = 500.0;
/// A longer stretch is reported in pieces, since chaining costs more than its length.
const LONGEST_STRETCH: u32 = 400;

/// Where one document has each content term.
pub(super) struct TermTable {
    /// In order.
    uses: Vec<(Term, u32)>,
    /// An open-addressed table of the terms, with each one's place in `uses`.
    slots: Vec<Slot>,
    tokens: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    first: u32,
    /// Zero in a free slot.
    count: u32,
}

/// The votes for one band, since they last faded to nothing.
#[derive(Clone, Copy, Default)]
struct Band {
    votes: f32,
    last: u32,
    start: u32,
    peak: f32,
    peak_at: u32,
}

impl TermTable {
    pub fn new(tokens: &[Token], vocabulary: &Vocabulary) -> Self {
        let mut uses: Vec<_> = content_terms(tokens, vocabulary).into_iter().map(|(at, term)| (term, at)).collect();
        radsort::sort_by_key(&mut uses, |(term, _)| term.bits());
        let mut slots = vec![Slot::default(); (4 * uses.len()).next_power_of_two()];
        let (mask, mut first) = (slots.len() - 1, 0);
        for same in uses.chunk_by(|(x, _), (y, _)| x == y) {
            if same.len() <= MOST_USES {
                let mut slot = same[0].0.home(mask);
                while slots[slot].count != 0 {
                    slot = (slot + 1) & mask;
                }
                slots[slot] = Slot { first, count: same.len() as u32 };
            }
            first += same.len() as u32;
        }
        Self { uses, slots, tokens: tokens.len() as u32 }
    }

    #[inline]
    fn uses_of(&self, term: Term) -> &[(Term, u32)] {
        let mask = self.slots.len() - 1;
        let mut slot = term.home(mask);
        loop {
            let Slot { first, count } = self.slots[slot];
            if count == 0 || self.uses[first as usize].0 == term {
                return &self.uses[index(&(first..first + count))];
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The regions of this document, as side 0, and of some `stretches` of another that are worth chaining. The
    /// most promising come first.
    pub fn regions(
        &self,
        other: &[Token],
        stretches: &[Span],
        vocabulary: &Vocabulary,
        weights: &Rewrites,
    ) -> Vec<Spans> {
        let mut bands = vec![Band::default(); ((self.tokens + other.len() as u32) / BAND_STEP) as usize + 2];
        let full_vote_uses = (self.tokens as f32 / RARE_SPACING).max(1.0);
        let mut peaks = Vec::new();
        for stretch in stretches {
            for (offset, term) in content_terms(&other[index(stretch)], vocabulary) {
                let (at, uses) = (stretch.start + offset, self.uses_of(term));
                if uses.is_empty() {
                    continue;
                }
                let words = other[at as usize].words();
                let (vote, fade) =
                    (words * (full_vote_uses / uses.len() as f32).min(1.0).sqrt(), words * weights.band_fade);
                for &(_, here) in uses {
                    let first = ((here + other.len() as u32 - at) / BAND_STEP) as usize;
                    for (number, band) in (first..).zip(&mut bands[first..first + 2]) {
                        if let Some(ended) =
                            band.add(at, vote, fade).filter(|ended| ended.peak >= weights.least_band_votes)
                        {
                            peaks.push((number, ended));
                        }
                    }
                }
            }
        }
        peaks.extend(bands.into_iter().enumerate().filter(|(_, band)| band.peak >= weights.least_band_votes));
        peaks.sort_by(|(_, x), (_, y)| y.peak.total_cmp(&x.peak));
        peaks.into_iter().map(|(number, band)| self.region(number, band, other.len() as u32)).collect()
    }

    fn region(&self, number: usize, band: Band, other_tokens: u32) -> Spans {
        let middle = number as u32 * BAND_STEP;
        let here = |there: u32| (there + middle).saturating_sub(other_tokens).min(self.tokens);
        [here(band.start)..here(band.peak_at + 1), band.start..band.peak_at + 1]
    }
}

impl Band {
    /// Adds a vote. If that starts a new stretch, returns the one that ended.
    #[inline]
    fn add(&mut self, at: u32, vote: f32, fade: f32) -> Option<Self> {
        let left = self.votes - fade * (at - self.last) as f32;
        if left <= 0.0 || at - self.start > LONGEST_STRETCH {
            return Some(std::mem::replace(self, Self { votes: vote, last: at, start: at, peak: vote, peak_at: at }));
        }
        (self.votes, self.last) = (left + vote, at);
        if self.votes > self.peak {
            (self.peak, self.peak_at) = (self.votes, at);
        }
        None
    }
}
