//! Counts shared windows for each pair of documents, without ever listing all possible pairs.

use rayon::prelude::*;

use super::Candidate;
use super::buckets::Buckets;
use crate::collection::Collection;
use crate::input::Role;

/// One later document's standing with the document being read.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The document being read, plus one; a tally with another number is stale.
    owner: u32,
    votes: f32,
    position: u32,
}

/// The pairs whose shared windows gather `needed` votes.
///
/// `weigh` gives the vote of a window from its document, first token and bucket. Votes fade by
/// `fade` for each token between windows, so chance agreements far apart do not add up.
pub(super) fn elect(
    collection: &Collection,
    buckets: &Buckets,
    needed: f32,
    fade: f32,
    weigh: impl Fn(usize, u32, usize) -> f32 + Sync,
) -> Vec<Candidate> {
    let count = collection.documents.len();
    let subjects = (0..count).take_while(|&document| collection.submission_of(document).role == Role::Subject).count();
    let elect_for = |tallies: &mut Vec<Tally>, document: usize| {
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
                let tally = &mut tallies[b as usize];
                if tally.owner != a + 1 {
                    *tally = Tally { owner: a + 1, votes: 0.0, position };
                } else if tally.votes >= needed {
                    continue;
                }
                tally.votes = (tally.votes - fade * (position - tally.position) as f32).max(0.0) + vote;
                tally.position = position;
                if tally.votes >= needed && collection.are_rivals(document, b as usize) {
                    elected.push([document, b as usize]);
                }
            }
        }
        elected
    };
    (0..subjects).into_par_iter().map_init(|| vec![Tally::default(); count], elect_for).flatten_iter().collect()
}
