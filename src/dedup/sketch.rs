//! The fingerprints that propose which documents to compare.
//!
//! A document's *sketch* is its winnowed shingles. Unlike a MinHash signature, it grows with the text, so that a short
//! text shares most of its sketch with a long one that contains it.

use super::model::Criteria;
use super::text::Text;
use crate::hash::{RollingHash, mix};
use crate::token::{Vocabulary, Windows, words_short_of};

const SHINGLE_WORDS: usize = 4;
/// The least of every so many shingles is in the sketch, which makes that about half of them.
const WINNOWING_GROUP: usize = 3;
/// Fingerprints are cut to this length, so that one fits in a `u64` with a document's rank.
pub(crate) const FINGERPRINT_BITS: u32 = 36;

/// With scattered edits, the share of shingles that survive is the threshold to the power of their length. A candidate
/// needs this part of that share, which leaves room for chance and for the minimums that edits displace.
const SHARE_MARGIN: f64 = 0.35;
/// One stock phrase gives fewer votes than this.
const MIN_VOTES: usize = 3;
/// A fingerprint votes for this many of its first holders, and as many of those directly before a document.
const VOTED_FROM_EACH_END: usize = 2;

pub(crate) struct Sketcher<'a> {
    vocabulary: &'a Vocabulary,
    shingles: Windows<'a>,
    pub criteria: &'a Criteria,
}

impl<'a> Sketcher<'a> {
    pub fn new(vocabulary: &'a Vocabulary, criteria: &'a Criteria) -> Self {
        Self { vocabulary, shingles: Windows::new(Some(vocabulary), RollingHash::default(), SHINGLE_WORDS), criteria }
    }

    /// The distinct fingerprints of a text. One that is too short to be a near copy has none: "the capital of France"
    /// and "the capital of Spain" differ in just one word.
    pub fn sketch(&self, text: &Text) -> Vec<u64> {
        let mut sketch = Vec::new();
        if words_short_of(self.criteria.min_match, &text.tokens).is_none() {
            self.shingles.winnow(&text.tokens, WINNOWING_GROUP, |_, hash| sketch.push(fingerprint(hash, false)));
            sketch.sort_unstable();
            sketch.dedup();
        }
        sketch
    }

    /// A fingerprint that identical texts share.
    pub fn whole(&self, text: &Text) -> u64 {
        let of_tokens = || text.tokens.iter().fold(0, |hash, &token| mix(hash ^ self.vocabulary.hash(token)));
        fingerprint(text.exact_form.map_or_else(of_tokens, |digest| digest.first_bits()), true)
    }

    /// How many fingerprints of a sketch another document must have, to be worth comparing.
    pub fn votes_needed(&self, sketch_length: usize) -> usize {
        let share = SHARE_MARGIN * self.criteria.threshold.powi(SHINGLE_WORDS as i32);
        ((share * sketch_length as f64).ceil() as usize).max(MIN_VOTES.min(sketch_length.div_ceil(2)))
    }
}

fn fingerprint(hash: u64, is_whole: bool) -> u64 {
    (hash >> (u64::BITS - FINGERPRINT_BITS)) & !1 | u64::from(is_whole)
}

/// Whether a fingerprint is that of a whole text, and so links its holders without a vote.
pub(crate) fn is_whole(fingerprint: u64) -> bool {
    fingerprint & 1 == 1
}

/// The holders of a fingerprint that it votes for on behalf of the one at `position`, in the order of their ranks.
///
/// Voting for all would be quadratic. The first holders link a family of near copies to the text that will be kept, and
/// the previous ones link a long chain of versions.
pub(crate) fn voted_for(position: usize) -> impl Iterator<Item = usize> {
    let first = position.min(VOTED_FROM_EACH_END);
    (0..first).chain(position.saturating_sub(VOTED_FROM_EACH_END).max(first)..position)
}
