//! Fingerprints to the pairs of documents worth aligning.

mod buckets;
mod common;
mod hint;
mod identical;
mod vote;

pub(crate) use common::Common;
pub(crate) use identical::Crowd;

use buckets::Buckets;

use crate::collection::Collection;
use crate::token::Windows;
use crate::{RollingHash, Settings};

/// Text that more documents than this hold is listed once instead of pair by pair. It is larger than
/// a class, so that a paragraph which a whole class shares is still reported for each pair.
pub(crate) const MOST_HOLDERS: usize = 100;

/// Two documents to align, the earlier one first.
pub(crate) type Candidate = [usize; 2];

pub(crate) struct Candidates {
    /// The pairs that must be reported if they have a passage, in order.
    pub sure: Vec<Candidate>,
    /// The other pairs that may share edited text.
    pub likely: Vec<Candidate>,
    pub common: Common,
    pub crowds: Vec<Crowd>,
}

/// A hint's vote is spent after 200 words, so that chance agreements far apart do not add up.
const HINT_FADE: f32 = 0.005;

/// The vote of a hint: 1 if two documents alone hold it, and slowly less for more.
fn hint_vote(holders: usize) -> f32 {
    (2.0 / holders as f32).sqrt().sqrt()
}

/// The votes that a pair needs. In a class any one hint is enough. In a larger collection chance
/// agreements would swamp the aligner: 5,000 documents need two hints, and 100,000 need three.
fn hints_needed(documents: usize) -> f32 {
    0.25 * (documents / 64).max(2).ilog2() as f32
}

/// Finds the pairs that share a window of `min_match` words outside common text and, unless only
/// exact runs are wanted, those that share several hints close together.
pub(crate) fn find(collection: &Collection, hash: RollingHash, settings: &Settings) -> Candidates {
    let (crowds, mut sure) = identical::find(collection);
    let mut streams: Vec<_> = collection.documents.iter().map(|document| &document.tokens.ids[..]).collect();
    for &silent in crowds.iter().flat_map(|crowd| &crowd.silent) {
        streams[collection.submissions[silent].documents.clone()].fill(&[]);
    }

    let windows = Windows::new(Some(&collection.vocabulary), hash, settings.min_match);
    let buckets = Buckets::build(&streams, &windows);
    let (common, fringe) = common::find(&streams, &buckets, &windows);
    // A header followed by one word that two files have in common is no reason to pair them.
    let needed = settings.min_match as f32;
    sure.extend(vote::elect(
        collection,
        &buckets,
        needed,
        0.0,
        |_, _, bucket| if fringe.contains(&bucket) { 1.0 } else { needed },
    ));
    sure.sort_unstable();
    sure.dedup();
    drop(buckets);

    let mut likely = Vec::new();
    if !settings.verbatim {
        let buckets = Buckets::build(&streams, &hint::Hints(&collection.vocabulary));
        let votes: Vec<f32> = (0..=MOST_HOLDERS).map(hint_vote).collect();
        likely =
            vote::elect(collection, &buckets, hints_needed(streams.len()), HINT_FADE, |document, start, bucket| {
                if common.tokens[document].touches(&(start..start + 1)) {
                    0.0
                } else {
                    votes[buckets.holders(bucket).len()]
                }
            });
        likely.retain(|pair| sure.binary_search(pair).is_err());
    }
    Candidates { sure, likely, common, crowds }
}
