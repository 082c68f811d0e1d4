//! The pairs that are not worth listing: they share only usual words in the same order.
//!
//! This asks nothing of other pairs, so that it can be decided wherever a pair is aligned. And it is stricter than
//! both ways of standing out, so it hides none that would.

use super::citations::Citations;
use super::rare_terms::{TermWeigher, Usage};
use crate::judge::score::ScoredPair;
use crate::matching::exact::Common;
use crate::thresholds::{MIN_LISTED_TERM_WEIGHT, MIN_RARE_WORDS, WINDOW};
use crate::token::words_in;
use crate::util::ranges::{Ranges, Span, index};

pub(crate) fn is_faint(pair: &ScoredPair, usage: &Usage, citations: &Citations, common: &Common) -> bool {
    let collection = citations.collection;
    let words_in_phrases = |matched: &[(usize, Ranges)]| -> f32 {
        let runs = matched.iter().flat_map(|(document, tokens)| tokens.iter().map(move |run| (*document, run)));
        let lengths = runs.map(|(document, run)| words_in(&collection.documents[document].tokens.ids[index(&run)]));
        lengths.filter(|&words| words >= WINDOW.prose as f32).sum()
    };
    let explained = |document: usize, run: &Span| {
        citations.of(document).within(run).chain(common.tokens[document].within(run)).collect()
    };
    let weigher = TermWeigher { collection, usage, pair, explained: &explained, caps_runs: false };
    pair.has_only_rewrites()
        && pair.matched.iter().any(|matched| words_in_phrases(matched) < MIN_RARE_WORDS)
        && (0..2).any(|side| weigher.on_side(side).weight < MIN_LISTED_TERM_WEIGHT)
}
