//! Fingerprints that survive editing: a few neighbouring long words, in any order and any form.

use crate::hash::mix;
use crate::token::{Token, Vocabulary, WORD};

/// The long words in a hint. Two are shared by most texts on a subject, and four by too few copies.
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

/// The vote of a hint: 1 if two documents alone hold it, and slowly less for more.
pub(crate) fn vote_weight(holders: usize) -> f32 {
    (2.0 / holders as f32).sqrt().sqrt()
}
