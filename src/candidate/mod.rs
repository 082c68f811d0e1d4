//! Fingerprints to the pairs of documents worth aligning.

mod buckets;
mod common;
mod hint;
mod identical;
mod programs;
mod vote;

pub(crate) use buckets::{Fingerprints, repeated_windows};
pub(crate) use common::Common;
pub(crate) use hint::Hints;
pub(crate) use identical::Crowd;

use buckets::Buckets;
use rayon::prelude::*;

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
    pub programs: programs::Programs,
}

/// A hint's vote is spent after 200 words, so that chance agreements far apart do not add up.
pub(crate) const HINT_FADE: f32 = 0.005;

/// The vote of a hint: 1 if two documents alone hold it, and slowly less for more.
pub(crate) fn hint_vote(holders: usize) -> f32 {
    (2.0 / holders as f32).sqrt().sqrt()
}

/// The votes that a pair needs. In a class any one hint is enough. In a larger collection chance
/// agreements would swamp the aligner: 5,000 documents need two hints, and 100,000 need three.
pub(crate) fn hints_needed(documents: usize) -> f32 {
    0.25 * (documents / 64).max(2).ilog2() as f32
}

/// Finds the pairs that share a window of `min_match` words outside common text and, unless only
/// exact runs are wanted, those that share several hints close together.
pub(crate) fn find(collection: &Collection, hash: RollingHash, settings: &Settings) -> Candidates {
    let (crowds, identical) = identical::find(collection);
    let (mut sure, mut is_silent) = (identical.clone(), vec![false; collection.submissions.len()]);
    let mut streams: Vec<_> = collection.documents.iter().map(|document| &document.tokens.ids[..]).collect();
    for &silent in crowds.iter().flat_map(|crowd| &crowd.silent) {
        streams[collection.submissions[silent].documents.clone()].fill(&[]);
        is_silent[silent] = true;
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

    let (mut likely, mut programs) = (Vec::new(), programs::Programs::default());
    if !settings.verbatim {
        streams
            .iter_mut()
            .zip(&collection.documents)
            .filter(|(_, document)| document.is_code())
            .for_each(|(stream, _)| *stream = &[]);
        let buckets = Buckets::build(&streams, &Hints(&collection.vocabulary));
        let votes: Vec<f32> = (0..=MOST_HOLDERS).map(hint_vote).collect();
        likely = vote::elect(
            collection,
            &buckets,
            hints_needed(streams.len() + collection.unread_archived),
            HINT_FADE,
            |document, start, bucket| {
                if common.tokens[document].touches(&(start..start + 1)) {
                    0.0
                } else {
                    votes[buckets.holders(bucket).len()]
                }
            },
        );
        let is_code = |pair: &Candidate| collection.documents[pair[0]].is_code();
        if let [a, b] = &collection.documents[..]
            && !a.is_code()
            && !b.is_code()
            && collection.are_rivals(0, 1)
        {
            // With one possible pair there is no work for the hints to save.
            likely = vec![[0, 1]];
        }
        let owners = |pair: &Candidate| pair.map(|document| collection.documents[document].submission);
        programs = programs::rank(collection, &is_silent, settings.min_score);
        programs.scores.extend(identical.iter().filter(|pair| is_code(pair)).map(|pair| (owners(pair), 1.0)));
        sure.retain(|pair| !is_code(pair) || programs.scores.contains_key(&owners(pair)));
        likely
            .par_extend(programs.scores.par_iter().flat_map_iter(|(&pair, _)| programs::file_pairs(collection, pair)));
        likely.retain(|pair| sure.binary_search(pair).is_err());
    }
    Candidates { sure, likely, common, crowds, programs }
}
