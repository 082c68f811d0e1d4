//! Decides when a collection has too many candidate pairs of prose to align them all.
//!
//! That happens when many documents have the same licence or form, or when they are so long that any two share a few
//! phrases. Aligning every pair then takes quadratic time, and nearly all of it goes on pairs that cannot stand out. So
//! only a *shortlist* is aligned: the pairs that share something rare, or most of their text.

use crate::collection::{Candidate, Collection, Kind};

/// A fingerprint that more documents than this contain is widely held. Wording counts as evidence with up to five
/// holders, and this leaves room for a few more that have a phrase of it by chance.
pub(super) const MAX_RARE_HOLDERS: usize = 8;
/// Aligning this many tokens takes a few seconds. That is every pair of 300 essays of 2,000 words.
const ALWAYS_AFFORDABLE_TOKENS: u64 = 100_000_000;
/// A large collection can afford to align each of its tokens this many times.
const ALIGNMENTS_PER_TOKEN: u64 = 5;

pub(super) fn is_too_large(collection: &Collection, pairs: &[Candidate]) -> bool {
    let prose_tokens = |document: usize| {
        let document = &collection.documents[document];
        if document.kind() == Kind::Prose { document.tokens.len() } else { 0 }
    };
    // The longer document of a pair is indexed once, and only the shorter is read for each pair.
    let to_align: u64 = pairs.iter().map(|&[a, b]| prose_tokens(a).min(prose_tokens(b)) as u64).sum();
    let total: u64 = (0..collection.documents.len()).map(|document| prose_tokens(document) as u64).sum();
    to_align > ALWAYS_AFFORDABLE_TOKENS.max(ALIGNMENTS_PER_TOKEN * total)
}
