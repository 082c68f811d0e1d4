//! Proposes the pairs that may be rewrites: each text with the few others that share most of its rare terms.
//!
//! A rewrite may share no [`hint`](super::hint) with its source, but it keeps the names and technical terms of its
//! topic.

use rayon::prelude::*;

use crate::collection::{Candidate, Collection};
use crate::hash::BloomFilter;
use crate::matching::exact::Buckets;
use crate::matching::vote::{DenseScores, Scoreboard, VotingRule};
use crate::token::{Token, Vocabulary, content_terms};

/// A term is rare if at most one in this many documents contains it. The resulting limit is clamped to the two bounds
/// below, because the cost of counting a term grows with the square of its holders.
const DOCUMENTS_PER_HOLDER: usize = 100;
const MIN_HOLDER_LIMIT: usize = 40;
const MAX_HOLDER_LIMIT: usize = 100;
/// With this many bits for each term, the Bloom filter mistakes one new term in a thousand for one that it has seen.
const FILTER_BITS_PER_TERM: usize = 64;

/// Calls `visit` with the first token and the fingerprint of each content term, where it is first used.
pub(crate) fn for_each(tokens: &[Token], vocabulary: &Vocabulary, mut visit: impl FnMut(u32, u64)) {
    let terms = content_terms(tokens, vocabulary);
    let mut seen = BloomFilter::with_bits(FILTER_BITS_PER_TERM * terms.len());
    for (at, term) in terms {
        if !seen.insert(term.fingerprint()) {
            visit(at, term.fingerprint());
        }
    }
}

/// The weight of a term's vote, or `None` if the term is not rare. It is the inverse document frequency, scaled so that
/// a term of two documents weighs 1.
pub(crate) fn vote_weight(holders: usize, documents: usize) -> Option<f32> {
    let max_holders = (documents / DOCUMENTS_PER_HOLDER).clamp(MIN_HOLDER_LIMIT, MAX_HOLDER_LIMIT);
    let inverse_frequency = |holders: usize| ((documents + 1) as f32 / holders as f32).ln();
    (holders <= max_holders).then(|| inverse_frequency(holders) / inverse_frequency(2))
}

pub(super) fn candidates(collection: &Collection, streams: &[&[Token]]) -> Vec<Candidate> {
    let documents = streams.len() + collection.unread_archived;
    let weights_by_holders: Vec<f32> =
        (0..).map_while(|holders: usize| vote_weight(holders.max(2), documents)).collect();
    let expected = streams.iter().map(|stream| stream.len()).sum::<usize>() / 4;
    let buckets = Buckets::of_fingerprints(streams, expected, weights_by_holders.len() - 1, |document, partitioner| {
        for_each(streams[document], &collection.vocabulary, |start, fingerprint| partitioner.push(start, fingerprint))
    });
    let pairs_of = |board: &mut Scoreboard<DenseScores>, document: usize| {
        for (position, bucket) in buckets.shared_in(document) {
            let holders = buckets.holders(bucket);
            board.add(position, weights_by_holders[holders.len()], holders.iter().copied());
        }
        let winners = board.take_winners(|other| collection.are_comparable(document, other as usize));
        winners.into_iter().map(move |other| [document.min(other as usize), document.max(other as usize)])
    };
    let subjects = (0..streams.len()).into_par_iter().filter(|&document| collection.is_subject(document));
    subjects
        .map_init(|| Scoreboard::dense(VotingRule::rare_terms(documents), streams.len()), pairs_of)
        .flatten_iter()
        .collect()
}
