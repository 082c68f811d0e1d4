//! Fingerprints to the pairs of documents worth aligning.

mod buckets;
mod common;
mod continued;
mod exact;
pub(crate) mod hint;
mod identical;
mod partition;
mod positions;
mod programs;
mod vote;

pub(crate) use common::Common;
pub(crate) use exact::repeated_windows;
pub(crate) use identical::Crowd;
pub(crate) use vote::Tally;

use buckets::Buckets;
use programs::Programs;
use rayon::prelude::*;

use crate::collection::{Collection, Document};
use crate::hash::RollingHash;
use crate::token::{Token, Windows};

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
    pub programs: Programs,
    identical: Vec<Candidate>,
    /// For each submission, whether an identical one stands for it.
    is_silent: Vec<bool>,
}

impl Candidates {
    /// The pairs that share a window of `min_match` words outside common text.
    pub fn exact(collection: &Collection, hash: RollingHash, min_match: usize) -> Self {
        let (crowds, identical) = identical::find(collection);
        let mut is_silent = vec![false; collection.submissions.len()];
        crowds.iter().flat_map(|crowd| &crowd.silent).for_each(|&silent| is_silent[silent] = true);
        let streams = streams(collection, |document| !is_silent[document.submission]);

        let windows = Windows::new(Some(&collection.vocabulary), hash, min_match);
        let buckets = Buckets::of_windows(&streams, &windows);
        let (common, fringe) = common::find(&streams, &buckets, &windows);
        // A header followed by one word that two files have in common is no reason to pair them.
        let needed = min_match as f32;
        let weigh = |_, _, bucket| if fringe.contains(&bucket) { 1.0 } else { needed };
        let mut sure = vote::elect(collection, &buckets, needed, 0.0, weigh);
        sure.extend(&identical);
        sure.sort_unstable();
        sure.dedup();
        Self { sure, likely: Vec::new(), common, crowds, programs: Programs::default(), identical, is_silent }
    }

    /// Adds the pairs of prose that share several hints close together, and the best pairs of programs.
    pub fn add_edited(&mut self, collection: &Collection, min_score: Option<f64>) {
        self.likely = self.hinted(collection);
        self.programs = programs::rank(collection, &self.is_silent, &self.identical, min_score);
        let files = self.programs.scores.par_iter().flat_map_iter(|(&pair, _)| programs::file_pairs(collection, pair));
        self.likely.par_extend(files);
        self.likely.retain(|pair| self.sure.binary_search(pair).is_err());
    }

    /// Drops the pairs of programs that share a window but score too little to be listed.
    pub fn drop_unlisted_programs(&mut self, collection: &Collection) {
        let is_listed = |pair: &Candidate| self.programs.scores.contains_key(&collection.owners(*pair));
        self.sure.retain(|pair| !collection.documents[pair[0]].is_code() || is_listed(pair));
    }

    /// Every pair to align.
    pub fn pairs(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.sure.iter().chain(&self.likely).copied()
    }

    fn hinted(&self, collection: &Collection) -> Vec<Candidate> {
        // With one possible pair there is no work for the hints to save.
        if let [a, b] = &collection.documents[..] {
            return Vec::from_iter((!a.is_code() && !b.is_code() && collection.are_rivals(0, 1)).then_some([0, 1]));
        }
        let streams = streams(collection, |document| !self.is_silent[document.submission] && !document.is_code());
        let buckets = Buckets::of_hints(&streams, &collection.vocabulary);
        let votes: Vec<f32> = (0..=MOST_HOLDERS).map(hint::vote).collect();
        let weigh = |document: usize, start, bucket| match self.common.tokens[document].touches(&(start..start + 1)) {
            true => 0.0,
            false => votes[buckets.holders(bucket).len()],
        };
        let needed = hint::votes_needed(streams.len() + collection.unread_archived);
        vote::elect(collection, &buckets, needed, hint::FADE, weigh)
    }
}

/// The tokens of each document, or none if it does not take part.
fn streams(collection: &Collection, takes_part: impl Fn(&Document) -> bool) -> Vec<&[Token]> {
    collection
        .documents
        .iter()
        .map(|document| if takes_part(document) { &document.tokens.ids[..] } else { &[] })
        .collect()
}
