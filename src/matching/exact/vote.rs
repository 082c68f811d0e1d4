//! Counts shared windows for each pair of documents, without ever listing all possible pairs.

use rayon::prelude::*;

use super::buckets::Buckets;
use crate::collection::{Candidate, Collection};

/// The votes for one pair, as one of its documents is read from left to right.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    votes: f32,
    position: u32,
    peak: f32,
}

impl Tally {
    /// Adds the vote of the window at `position`, and returns the sum. Earlier votes have lost `fade`
    /// for each token since.
    #[inline]
    pub fn add(&mut self, position: u32, vote: f32, fade: f32) -> f32 {
        let votes = (self.votes - fade * (position - self.position) as f32).max(0.0) + vote;
        *self = Self { votes, position, peak: self.peak.max(votes) };
        votes
    }

    /// The highest sum so far.
    pub fn peak(&self) -> f32 {
        self.peak
    }
}

/// The pairs whose shared windows gather `needed` votes.
///
/// `weigh` gives the vote of a window from its document, first token and bucket.
pub(crate) fn elect(
    collection: &Collection,
    buckets: &Buckets,
    needed: f32,
    fade: f32,
    weigh: impl Fn(usize, u32, usize) -> f32 + Sync,
) -> Vec<Candidate> {
    let count = collection.documents.len();
    let subjects = (0..count).take_while(|&document| collection.is_subject(document)).count();
    // Each later document has a tally, beside the document being read plus one. With another number it is stale.
    let elect_for = |tallies: &mut Vec<(u32, Tally)>, document: usize| {
        let (a, mut elected) = (document as u32, Vec::new());
        // Each bucket is a cache miss. Fetched in a loop of their own, the misses overlap.
        let shared: Vec<_> = buckets.shared_in(document).collect();
        let last_holders: Vec<_> = shared.iter().map(|&(_, bucket)| buckets.holders(bucket).last().copied()).collect();
        for ((position, bucket), last) in shared.into_iter().zip(last_holders) {
            if last == Some(a) || buckets.is_common(bucket) {
                continue;
            }
            let vote = weigh(document, position, bucket);
            for &b in buckets.holders(bucket).iter().rev().take_while(|&&b| b > a) {
                let (owner, tally) = &mut tallies[b as usize];
                if *owner != a + 1 {
                    (*owner, *tally) = (a + 1, Tally::default());
                } else if tally.votes >= needed {
                    continue;
                }
                if tally.add(position, vote, fade) >= needed && collection.are_comparable(document, b as usize) {
                    elected.push([document, b as usize]);
                }
            }
        }
        elected
    };
    (0..subjects).into_par_iter().map_init(|| vec![(0, Tally::default()); count], elect_for).flatten_iter().collect()
}
