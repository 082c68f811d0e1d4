//! Finds where a rewrite may be: a band of diagonals in which two texts share many content words.
//!
//! A word at token `i` of one text and token `j` of the other lies on diagonal `i - j`. A rewrite advances at about the
//! same pace as its source, so their shared words lie on neighbouring diagonals. Each shared word votes for its
//! diagonal, as in the FASTA algorithm for biological sequences. That takes one pass, and rules out nearly every pair.

use std::hint::select_unpredictable;

use rustc_hash::FxHashMap;

use super::weights::RewriteWeights;
use crate::collection::Spans;
use crate::token::{Term, Token, Vocabulary, content_terms};
use crate::util::ranges::{Span, index};

/// A new band starts at every this many diagonals. Each is twice as wide, so it overlaps each neighbour by half.
const BAND_STEP: u32 = 32;
/// A term that occurs more often than this in the indexed document is ignored. Otherwise comparing two books would take
/// quadratic time.
const MAX_OCCURRENCES: usize = 48;
/// A term has a full vote if it occurs at most once per this many tokens.
const RARE_SPACING: f32 = 500.0;
/// A longer stretch is split into pieces, because the cost of chaining grows faster than its length.
const MAX_STRETCH: u32 = 400;

/// Where one document has each content term.
pub(super) struct TermTable {
    /// The positions of all terms, grouped by term.
    positions: Vec<u32>,
    /// The range of `positions` that belongs to each term.
    spans: FxHashMap<Term, Span>,
    /// The length of the document.
    tokens: u32,
}

/// The votes for one band since its score last decayed to zero. Positions are tokens of side 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct BandScore {
    votes: f32,
    /// The position of the latest vote.
    last: u32,
    /// The position of the first vote.
    start: u32,
    peak: f32,
    peak_at: u32,
}

impl TermTable {
    pub fn new(tokens: &[Token], vocabulary: &Vocabulary) -> Self {
        let terms = content_terms(tokens, vocabulary);
        let mut spans = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
        terms.iter().for_each(|&(_, term)| spans.entry(term).or_insert(0..0).end += 1);
        // This is a counting sort. Each span becomes an empty one at its final start, and grows as it is filled.
        let mut total = 0;
        for span in spans.values_mut() {
            let count = span.end;
            *span = total..total;
            total += count;
        }
        let mut positions = vec![0; terms.len()];
        for (at, term) in terms {
            spans.entry(term).and_modify(|span| {
                positions[span.end as usize] = at;
                span.end += 1;
            });
        }
        Self { positions, spans, tokens: tokens.len() as u32 }
    }

    #[inline]
    fn positions_of(&self, term: Term) -> &[u32] {
        self.spans
            .get(&term)
            .filter(|span| span.len() <= MAX_OCCURRENCES)
            .map_or(&[], |span| &self.positions[index(span)])
    }

    /// The regions that are worth chaining, the most promising first. Side 0 is this document, and side 1 lies in the
    /// given `stretches` of `other`.
    pub fn regions(
        &self,
        other: &[Token],
        stretches: &[Span],
        vocabulary: &Vocabulary,
        weights: &RewriteWeights,
    ) -> Vec<Spans> {
        let mut bands = vec![BandScore::default(); ((self.tokens + other.len() as u32) / BAND_STEP) as usize + 2];
        let full_vote_occurrences = (self.tokens as f32 / RARE_SPACING).max(1.0);
        let mut peaks = Vec::new();
        for stretch in stretches {
            for (offset, term) in content_terms(&other[index(stretch)], vocabulary) {
                let (at, positions) = (stretch.start + offset, self.positions_of(term));
                if positions.is_empty() {
                    continue;
                }
                let words = other[at as usize].words();
                let (vote, decay) = (
                    words * (full_vote_occurrences / positions.len() as f32).min(1.0).sqrt(),
                    words * weights.band_fade,
                );
                for &here in positions {
                    let first = ((here + other.len() as u32 - at) / BAND_STEP) as usize;
                    for (number, band) in (first..).zip(&mut bands[first..first + 2]) {
                        if let Some(ended) = band.add(at, vote, decay, weights.least_band_votes) {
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

    fn region(&self, number: usize, band: BandScore, other_tokens: u32) -> Spans {
        let middle = number as u32 * BAND_STEP;
        let here = |there: u32| (there + middle).saturating_sub(other_tokens).min(self.tokens);
        [here(band.start)..here(band.peak_at + 1), band.start..band.peak_at + 1]
    }
}

impl BandScore {
    /// Adds a vote, which may start a new stretch. If the stretch that ends had a peak of `min_peak`, returns it.
    ///
    /// Whether a stretch ends is unpredictable, so only the rare strong one takes a branch.
    #[inline]
    fn add(&mut self, at: u32, vote: f32, decay: f32, min_peak: f32) -> Option<Self> {
        let before = *self;
        let remaining = before.votes - decay * (at - before.last) as f32;
        let has_ended = (remaining <= 0.0) | (at - before.start > MAX_STRETCH);
        // The scores are never negative, so their bits compare as they do.
        let kept = |score: f32| select_unpredictable(has_ended, 0, score.to_bits());
        let votes = f32::from_bits(kept(remaining)) + vote;
        *self = Self {
            votes,
            last: at,
            start: select_unpredictable(has_ended, at, before.start),
            peak: f32::from_bits(kept(before.peak).max(votes.to_bits())),
            peak_at: select_unpredictable(votes.to_bits() > kept(before.peak), at, before.peak_at),
        };
        (before.peak >= min_peak && has_ended).then_some(before)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add_with_branches(band: &mut BandScore, at: u32, vote: f32, decay: f32) -> Option<BandScore> {
        let remaining = band.votes - decay * (at - band.last) as f32;
        if remaining <= 0.0 || at - band.start > MAX_STRETCH {
            let fresh = BandScore { votes: vote, last: at, start: at, peak: vote, peak_at: at };
            return Some(std::mem::replace(band, fresh));
        }
        (band.votes, band.last) = (remaining + vote, at);
        if band.votes > band.peak {
            (band.peak, band.peak_at) = (band.votes, at);
        }
        None
    }

    #[test]
    fn a_band_scores_as_with_branches() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut band, mut plain, mut at, mut strong) = (BandScore::default(), BandScore::default(), 0, 0);
        for _ in 0..20_000 {
            at += rng.u32(..14);
            let vote = 0.1 + rng.f32();
            let expected = add_with_branches(&mut plain, at, vote, 0.09).filter(|ended| ended.peak >= 3.0);
            assert_eq!((band.add(at, vote, 0.09, 3.0), band), (expected, plain));
            strong += usize::from(expected.is_some());
        }
        assert!(strong > 50);
    }
}
