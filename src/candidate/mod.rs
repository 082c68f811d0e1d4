//! Fingerprints to the pairs of documents worth aligning.

mod buckets;
mod common;
mod identical;
mod vote;

pub(crate) use common::Common;
pub(crate) use identical::Crowd;

use buckets::Buckets;

use crate::collection::Collection;
use crate::token::Windows;

/// Text that more documents than this hold is listed once instead of pair by pair. It is larger than
/// a class, so that a paragraph which a whole class shares is still reported for each pair.
pub(crate) const MOST_HOLDERS: usize = 100;

/// Two documents to align, the earlier one first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    pub a: u32,
    pub b: u32,
}

pub(crate) struct Candidates {
    pub pairs: Vec<Candidate>,
    pub common: Common,
    pub crowds: Vec<Crowd>,
}

/// Finds the pairs that share a window of `sure` length, outside common text.
pub(crate) fn find(collection: &Collection, sure: &Windows, min_match: usize) -> Candidates {
    let (crowds, mut pairs) = identical::find(collection);
    let mut streams: Vec<_> = collection.documents.iter().map(|document| &document.tokens.ids[..]).collect();
    for &silent in crowds.iter().flat_map(|crowd| &crowd.silent) {
        streams[collection.submissions[silent].documents.clone()].fill(&[]);
    }

    let buckets = Buckets::build(&streams, sure);
    let (common, fringe) = common::find(&streams, &buckets, sure);
    // A header followed by one word that two files have in common is no reason to pair them.
    let needed = min_match as f32;
    let weight = |bucket: usize| if fringe.contains(&bucket) { 1.0 } else { needed };
    pairs.extend(vote::elect(collection, &buckets, needed, 0.0, |_, _, bucket| weight(bucket)));
    pairs.sort_unstable();
    pairs.dedup();
    Candidates { pairs, common, crowds }
}
