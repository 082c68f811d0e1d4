//! Proposes the pairs that may be rewrites: each text with the few others that share most of its rare terms.
//!
//! A rewrite can lack every [`hint`](super::hint) of its source, but not the names and the terms of its subject.

use rayon::prelude::*;

use crate::collection::{Candidate, Collection};
use crate::hash::BloomFilter;
use crate::matching::exact::{Buckets, Tally};
use crate::token::{Token, Vocabulary, content_terms};

/// How many partners each text proposes.
const PARTNERS: usize = 2;
/// A vote is spent after about 70 words, so the rare terms must lie close together. That finds one paragraph.
pub(crate) const FADE: f32 = 0.015;
/// The fewest votes, where a term that two documents alone have gives one.
const LEAST_VOTES: f32 = 3.0;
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
pub(crate) fn vote(holders: usize, documents: usize) -> Option<f32> {
    let frequency = |holders: usize| ((documents + 1) as f32 / holders as f32).ln();
    (holders <= (documents / RARE_SHARE).clamp(FEWEST_HOLDERS, MOST_HOLDERS)).then(|| frequency(holders) / frequency(2))
}

/// The best few of some partners, each given with the most votes that it had at once.
pub(crate) fn best<T: Ord + Copy>(peaks: impl Iterator<Item = (T, f32)>) -> impl Iterator<Item = T> {
    let mut peaks: Vec<_> = peaks.filter(|&(_, votes)| votes >= LEAST_VOTES).collect();
    peaks.sort_by(|(x, x_votes), (y, y_votes)| y_votes.total_cmp(x_votes).then(x.cmp(y)));
    peaks.into_iter().take(PARTNERS).map(|(partner, _)| partner)
}

pub(super) fn candidates(collection: &Collection, streams: &[&[Token]]) -> Vec<Candidate> {
    let documents = streams.len() + collection.unread_archived;
    let votes: Vec<f32> = (0..).map_while(|holders: usize| vote(holders.max(2), documents)).collect();
    let expected = streams.iter().map(|stream| stream.len()).sum::<usize>() / 4;
    let buckets = Buckets::of_fingerprints(streams, expected, votes.len() - 1, |document, dealer| {
        for_each(streams[document], &collection.vocabulary, |start, fingerprint| dealer.take(start, fingerprint))
    });
    // Each other document's tally. All are blank between documents.
    let partners_of = |tallies: &mut Vec<Tally>, document: usize| {
        let mut met = Vec::new();
        for (at, bucket) in buckets.shared_in(document) {
            let holders = buckets.holders(bucket);
            let vote = votes[holders.len()];
            for &other in holders {
                let tally = &mut tallies[other as usize];
                if tally.peak() == 0.0 {
                    met.push(other as usize);
                }
                tally.add(at, vote, FADE);
            }
        }
        let peaks = met.into_iter().map(|other| (other, std::mem::take(&mut tallies[other]).peak()));
        let comparable =
            peaks.filter(|&(other, peak)| peak >= LEAST_VOTES && collection.are_comparable(document, other));
        best(comparable).map(|other| [document.min(other), document.max(other)]).collect::<Vec<_>>()
    };
    let subjects = (0..streams.len()).into_par_iter().filter(|&document| collection.is_subject(document));
    subjects.map_init(|| vec![Tally::default(); streams.len()], partners_of).flatten_iter().collect()
}
