//! The pairs of submissions that share enough rare code or comments to stand out, whatever they score.
//!
//! One copied file hardly raises the score of two large projects, so the ranking alone would not list them.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::views::{masked_windows, unmasked_windows};
use crate::collection::{Collection, Document};
use crate::input::Role;
use crate::thresholds::{
    MAX_COMMENT_HOLDERS, MIN_COMMENT_PHRASES, MIN_COMMENTS, code_weight, max_rare_holders, min_stretch_weight,
};
use crate::util::compact::concatenated;

/// `members` are the submissions that have code, in ascending order.
pub(super) fn find(collection: &Collection, members: &[usize]) -> FxHashSet<[usize; 2]> {
    let classes = collection.class_sizes(members.iter().copied().filter(|&member| collection.is_student(member)));
    let smallest_class = classes.iter().copied().min().unwrap_or_default();
    let max_holders = max_rare_holders(classes.iter().sum());
    let phrases = |document: &Document| document.comments.phrases.iter().map(|phrase| phrase.hash).collect();

    let by_code = [masked_windows, unmasked_windows].into_iter().flat_map(|windows| {
        shared_weights(collection, members, max_holders, |document| windows(document, &collection.vocabulary))
    });
    let by_comments = shared_weights(collection, members, MAX_COMMENT_HOLDERS, phrases).into_iter();
    let by_code = by_code.filter(|&(_, weight)| weight >= min_stretch_weight(smallest_class));
    let by_comments = by_comments.filter(|&(_, weight)| weight >= MIN_COMMENT_PHRASES as f32 * MIN_COMMENTS);
    by_code.chain(by_comments).map(|(pair, _)| pair).collect()
}

/// For each pair, the weight of the features that both have and that have at most `max_holders`.
fn shared_weights(
    collection: &Collection,
    members: &[usize],
    max_holders: usize,
    features: impl Fn(&Document) -> Vec<u64> + Sync,
) -> FxHashMap<[usize; 2], f32> {
    let postings_of = |&member: &usize| {
        let programs = collection.documents_of(member).iter().filter(|document| document.language.is_some());
        let features = concatenated(programs.map(&features).collect());
        features.into_iter().map(|feature| (feature, member as u32)).collect()
    };
    let mut postings: Vec<(u64, u32)> = concatenated(members.par_iter().map(postings_of).collect());
    postings.par_sort_unstable();
    postings.dedup();

    let mut weights = FxHashMap::default();
    for holders in postings.chunk_by(|x, y| x.0 == y.0).filter(|holders| (2..=max_holders).contains(&holders.len())) {
        let weight = code_weight(holders.len());
        for (position, &(_, a)) in holders.iter().enumerate() {
            // Subjects come first, and sources are not compared with each other.
            if collection.submissions[a as usize].role == Role::Subject {
                for &(_, b) in &holders[position + 1..] {
                    *weights.entry([a as usize, b as usize]).or_default() += weight;
                }
            }
        }
    }
    weights
}
