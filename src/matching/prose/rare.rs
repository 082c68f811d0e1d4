//! Proposes the pairs that may be rewrites: each text with the few others that share most of its rare terms.
//!
//! A rewrite can lack every [`hint`](super::hint) of its source, but not the names and the terms of its subject.

use rayon::prelude::*;

use crate::collection::{Candidate, Collection};
use crate::hash::BloomFilter;
use crate::matching::exact::Buckets;
use crate::matching::vote::{DenseScores, Scoreboard, VotingRule};
use crate::token::{Token, Vocabulary, content_terms};

/// A term is rare if one document in so many has it, within these bounds. Counting costs the square of its holders.
const RARE_SHARE: usize = 100;
const FEWEST_HOLDERS: usize = 40;
const MOST_HOLDERS: usize = 200;
/// With so many, one new term in a thousand is taken for one that was seen.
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

/// A term's vote, unless it is not rare: its inverse document frequency, as a share of the highest.
pub(crate) fn vote_weight(holders: usize, documents: usize) -> Option<f32> {
    let frequency = |holders: usize| ((documents + 1) as f32 / holders as f32).ln();
    (holders <= (documents / RARE_SHARE).clamp(FEWEST_HOLDERS, MOST_HOLDERS)).then(|| frequency(holders) / frequency(2))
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
    subjects.map_init(|| Scoreboard::dense(VotingRule::rare_terms(), streams.len()), pairs_of).flatten_iter().collect()
}
