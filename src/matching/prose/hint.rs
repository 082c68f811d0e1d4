//! Finds *hints*: fingerprints that survive editing. A hint is an unordered shingle of the stems of three consecutive
//! long words, so it ignores short words, inflection and the order of the three.

use crate::hash::mix;
use crate::token::{Token, Vocabulary, WORD};

/// The number of long words in a hint. Most texts on one subject share hints of two words, and too few copies keep
/// hints of four.
const HINT_WORDS: u32 = 3;

/// Calls `visit` with the first token and the fingerprint of each hint.
#[inline]
pub(crate) fn for_each(tokens: &[Token], vocabulary: &Vocabulary, mut visit: impl FnMut(u32, u64)) {
    // Whether a word is long is unpredictable, so short ones are dropped without a branch.
    let (mut long, mut count) = (vec![(0, 0); tokens.len()], 0);
    for (position, &token) in (0u32..).zip(tokens) {
        let content_stem = vocabulary.content_stem(token);
        long[count] = (position, content_stem);
        count += usize::from(content_stem != 0);
    }
    // The fingerprint is a sum of hashes, which does not depend on their order.
    let (mut oldest, mut width, mut sum) = (0, 0, 0u64);
    for &(position, content_stem) in &long[..count] {
        (sum, width) = (sum.wrapping_add(mix(content_stem.into())), width + tokens[position as usize].width());
        while width >= HINT_WORDS * WORD {
            let (position, content_stem) = long[oldest];
            visit(position, sum);
            (sum, width) = (sum.wrapping_sub(mix(content_stem.into())), width - tokens[position as usize].width());
            oldest += 1;
        }
    }
}

/// The weight of a hint's vote. It is 1 if only two documents contain the hint, and falls slowly as more do.
pub(crate) fn vote_weight(holders: usize) -> f32 {
    (2.0 / holders as f32).sqrt().sqrt()
}
