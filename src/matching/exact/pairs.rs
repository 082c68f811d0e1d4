//! Turns buckets into pairs of documents by a [vote](crate::matching::vote), without listing all possible pairs.

use rayon::prelude::*;

use super::buckets::Buckets;
use crate::collection::{Candidate, Collection};
use crate::matching::vote::{DenseScores, Scoreboard, VotingRule};

/// The pairs that win under `rule`, where each subject votes for the documents after it. Common text does not vote.
///
/// `weight_of` gives the weight of a window's vote from its document, its first token and its bucket.
pub(crate) fn vote_for_pairs(
    collection: &Collection,
    buckets: &Buckets,
    rule: VotingRule,
    weight_of: impl Fn(usize, u32, usize) -> f32 + Sync,
) -> Vec<Candidate> {
    let count = collection.documents.len();
    let subjects = (0..count).take_while(|&document| collection.is_subject(document)).count();
    let pairs_of = |board: &mut Scoreboard<DenseScores>, document: usize| {
        let voter = document as u32;
        // Reading a bucket misses the cache. In a loop that does nothing else, the misses overlap.
        let shared: Vec<_> = buckets.shared_in(document).collect();
        let last_holders: Vec<_> = shared.iter().map(|&(_, bucket)| buckets.holders(bucket).last().copied()).collect();
        for ((position, bucket), last) in shared.into_iter().zip(last_holders) {
            if last == Some(voter) || buckets.is_common(bucket) {
                continue;
            }
            let later = buckets.holders(bucket).iter().rev().copied().take_while(|&other| other > voter);
            board.add(position, weight_of(document, position, bucket), later);
        }
        let winners = board.take_winners(|other| collection.are_comparable(document, other as usize));
        winners.into_iter().map(move |other| [document, other as usize])
    };
    (0..subjects).into_par_iter().map_init(|| Scoreboard::dense(rule, count), pairs_of).flatten_iter().collect()
}
