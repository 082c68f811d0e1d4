//! Where a rewrite may be: a band of diagonals in which two texts have many content words in common.
//!
//! A rewrite keeps about the same distance from its source as both go on. So each shared word votes for its
//! diagonal, as in the FASTA search of biology. That takes one pass, and rules out nearly every pair.

use rustc_hash::FxHashMap;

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
    /// The places of one term after those of another.
    uses: Vec<u32>,
    /// Which of them are each term's.
    spans: FxHashMap<Term, Span>,
    tokens: u32,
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
        let terms = content_terms(tokens, vocabulary);
        let mut spans = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
        terms.iter().for_each(|&(_, term)| spans.entry(term).or_insert(0..0).end += 1);
        // Each span is given room for its count, and grows into it.
        let mut total = 0;
        for span in spans.values_mut() {
            total += std::mem::replace(span, total..total).end;
        }
        let mut uses = vec![0; terms.len()];
        for (at, term) in terms {
            spans.entry(term).and_modify(|span| {
                uses[span.end as usize] = at;
                span.end += 1;
            });
        }
        Self { uses, spans, tokens: tokens.len() as u32 }
    }

    #[inline]
    fn uses_of(&self, term: Term) -> &[u32] {
        self.spans.get(&term).filter(|span| span.len() <= MOST_USES).map_or(&[], |span| &self.uses[index(span)])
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
                for &here in uses {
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
