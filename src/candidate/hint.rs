//! Fingerprints that survive editing: a few neighbouring long words, in any order and any form.

use std::collections::VecDeque;

use super::buckets::Fingerprints;
use crate::hash::mix;
use crate::token::{Token, Vocabulary, WORD};

/// The long words in a hint. Two are shared by most texts on a subject, and four by too few copies.
const HINT_WORDS: u32 = 3;

pub(crate) struct Hints<'a>(pub &'a Vocabulary);

impl Fingerprints for Hints<'_> {
    /// Hints are never reported, so a collision among them is harmless.
    fn identity<'t>(&self, _: &'t [Token], _: u32) -> &'t [Token] {
        &[]
    }

    #[inline]
    fn fingerprints(&self, tokens: &[Token], mut visit: impl FnMut(u32, u64)) {
        const BATCH: usize = 256;
        let (mut window, mut width, mut sum) = (VecDeque::new(), 0, 0u64);
        for (batch, first) in tokens.chunks(BATCH).zip((0..).step_by(BATCH)) {
            // Whether a word is long is unpredictable, so short ones are dropped without a branch.
            let (mut long, mut count) = ([(0, 0); BATCH], 0);
            for (position, &token) in (first..).zip(batch) {
                let gist = self.0.gist(token);
                long[count % BATCH] = (position, gist);
                count += usize::from(gist != 0);
            }
            for &(position, gist) in &long[..count] {
                let word = (position, mix(gist.into()), tokens[position as usize].width());
                (sum, width) = (sum.wrapping_add(word.1), width + word.2);
                window.push_back(word);
                while let Some(oldest) = window.pop_front_if(|_| width >= HINT_WORDS * WORD) {
                    visit(oldest.0, sum);
                    (sum, width) = (sum.wrapping_sub(oldest.1), width - oldest.2);
                }
            }
        }
    }
}
