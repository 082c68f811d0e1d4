//! Turns buckets into pairs of documents by a [vote](crate::matching::vote), without listing all possible pairs.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::buckets::Buckets;
use crate::collection::{Candidate, Collection, Kind};
use crate::matching::vote::{DenseScores, Scoreboard, VotingRule};
use crate::matching::workload::MAX_RARE_HOLDERS;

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

/// The pairs of prose to put on the [shortlist](crate::matching::workload): those that share a rare window. For a widely
/// held window, each holder also gets one partner that has it, so that the text is still reported in every document.
pub(super) fn shortlist(collection: &Collection, buckets: &Buckets) -> FxHashSet<Candidate> {
    let pairs_of = |document: usize| {
        let others = |bucket: usize| {
            let holders = buckets.holders(bucket).iter().map(|&holder| holder as usize);
            holders.filter(move |&other| other != document && collection.are_comparable(document, other))
        };
        let mut shared: Vec<usize> = buckets.shared_in(document).map(|(_, bucket)| bucket).collect();
        // The windows of one passage mostly have the same holders.
        shared.dedup_by_key(|bucket| buckets.holders(*bucket));
        shared.retain(|&bucket| !buckets.is_common(bucket));
        let (rare, widely_held): (Vec<_>, Vec<_>) =
            shared.into_iter().partition(|&bucket| buckets.holders(bucket).len() <= MAX_RARE_HOLDERS);
        let mut partners: FxHashSet<usize> = rare.into_iter().flat_map(others).collect();
        for bucket in widely_held {
            if !buckets.holders(bucket).iter().any(|&holder| partners.contains(&(holder as usize))) {
                partners.extend(others(bucket).next());
            }
        }
        partners.into_iter().map(move |other| [document.min(other), document.max(other)])
    };
    let is_prose = |&document: &usize| collection.documents[document].kind() == Kind::Prose;
    (0..collection.documents.len()).into_par_iter().filter(is_prose).flat_map_iter(pairs_of).collect()
}
