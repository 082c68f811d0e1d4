//! Finds the text that documents share word for word, by Rabin-Karp.
//!
//! Every window of `min_match` words gets a rolling hash, its *fingerprint*. Equal fingerprints only suggest a match,
//! which is then verified on the tokens.
//!
//! [`candidates`] finds the pairs of documents in a collection that share a window:
//!
//! 1. [`winnow`] fingerprints the windows, and [`partition`] groups equal fingerprints.
//! 2. [`buckets`] lists the documents that contain each shared window, its *holders*.
//! 3. [`common`] sets aside the text that too many documents contain.
//! 4. [`pairs`] pairs the holders of the other windows.
//!
//! To align one pair, [`table`] looks up one document's windows in the other, and [`runs`] extends the hits to maximal
//! equal runs. The matching of edited prose and of programs reuses these tables and buckets.

mod buckets;
mod common;
mod identical;
mod merge;
mod pairs;
mod partition;
mod positions;
mod redundant;
mod runs;
mod table;
mod winnow;

use rustc_hash::FxHashSet;

pub(crate) use buckets::Buckets;
pub(crate) use common::Common;
pub(crate) use identical::Identical;
pub(crate) use merge::with_runs;
pub(crate) use pairs::vote_for_pairs;
pub(crate) use runs::{RunFinder, cover};
pub(crate) use table::WindowTable;
pub(crate) use winnow::{WindowOccurrence, Winnow, repeated_windows};

use crate::collection::{Candidate, Collection};
use crate::hash::RollingHash;
use crate::matching::vote::VotingRule;
use crate::token::Windows;

/// With no more pairs than this for each document, a shortlist would save little.
const MAX_PAIRS_PER_DOCUMENT: usize = 2;

/// The result of exact matching over a whole collection.
pub(crate) struct ExactCandidates {
    /// The pairs that are identical or share a window outside common text, sorted.
    pub pairs: Vec<Candidate>,
    /// The pairs of prose that are on the shortlist. Absent if none was wanted, or if the pairs are few enough to keep all.
    pub shortlist: Option<FxHashSet<Candidate>>,
    pub common: Common,
    pub identical: Identical,
}

pub(crate) fn candidates(
    collection: &Collection,
    hash: RollingHash,
    min_match: usize,
    wants_shortlist: bool,
) -> ExactCandidates {
    let identical = Identical::find(collection);
    let streams = collection.streams(|document| !identical.is_represented(document.submission));
    let windows = Windows::new(Some(&collection.vocabulary), hash, min_match);
    let buckets = Buckets::of_windows(&streams, &windows);
    let (common, edge_buckets) = common::find(&streams, &buckets, &windows);

    // A header followed by one word that two files have in common is no reason to pair them.
    let rule = VotingRule::exact_windows(min_match);
    let weight_of = |_, _, bucket| if edge_buckets.contains(&bucket) { 1.0 } else { rule.min_score() };
    let mut pairs = vote_for_pairs(collection, &buckets, rule, weight_of);
    pairs.extend(&identical.pairs);
    pairs.sort_unstable();
    pairs.dedup();
    let shortlist = (wants_shortlist && pairs.len() > MAX_PAIRS_PER_DOCUMENT * streams.len()).then(|| {
        let mut shortlist = pairs::shortlist(collection, &buckets);
        shortlist.extend(&identical.pairs);
        shortlist
    });
    ExactCandidates { pairs, shortlist, common, identical }
}
