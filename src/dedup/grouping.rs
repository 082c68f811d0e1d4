//! Divides the documents into groups that can be decided apart from each other: the connected components of those that
//! share enough fingerprints. `distributed/dedup.rs` finds the same groups on many machines.

use rayon::prelude::*;

use super::sketch::{self, FINGERPRINT_BITS, Sketcher};
use super::text::Text;
use crate::util::clusters::Clusters;

const RANK_BITS: u32 = u64::BITS - FINGERPRINT_BITS;
pub(super) const MAX_DOCUMENTS: usize = 1 << RANK_BITS;

/// Packs a number and a rank so that they sort in that order.
fn pack(high: u64, rank: usize) -> u64 {
    high << RANK_BITS | rank as u64
}

fn unpack(packed: u64) -> (u64, usize) {
    (packed >> RANK_BITS, packed as usize % MAX_DOCUMENTS)
}

/// The groups of two or more, each as ascending indexes into `texts`, which are in the order of their ranks.
pub(super) fn groups(texts: &[&Text], sketcher: &Sketcher) -> Vec<Vec<usize>> {
    let (mut postings, votes_needed) = postings(texts, sketcher);
    postings.par_sort_unstable();
    let mut clusters = Clusters::new(texts.len());
    let mut votes = Vec::new();
    for holders in postings.chunk_by(|&x, &y| unpack(x).0 == unpack(y).0) {
        let rank_at = |position: usize| unpack(holders[position]).1;
        for position in 1..holders.len() {
            if sketch::is_whole(unpack(holders[0]).0) {
                clusters.join(rank_at(position), rank_at(0));
            } else {
                votes.extend(sketch::voted_for(position).map(|other| pack(rank_at(position) as u64, rank_at(other))));
            }
        }
    }
    drop(postings);

    votes.par_sort_unstable();
    for equal in votes.chunk_by(|x, y| x == y) {
        let (rank, other) = unpack(equal[0]);
        if equal.len() >= votes_needed[rank as usize] {
            clusters.join(rank as usize, other);
        }
    }
    let mut groups = Vec::new();
    clusters.for_each(|ranks| groups.extend((ranks.len() > 1).then(|| ranks.to_vec())));
    groups
}

/// Each fingerprint of each text with the text's rank, and the number of votes that each text needs.
fn postings(texts: &[&Text], sketcher: &Sketcher) -> (Vec<u64>, Vec<usize>) {
    let mut votes_needed = vec![0; texts.len()];
    let postings = texts.par_iter().zip(&mut votes_needed).enumerate().flat_map_iter(|(rank, (text, needed))| {
        let sketch = sketcher.sketch(text);
        *needed = sketcher.votes_needed(sketch.len());
        sketch.into_iter().chain([sketcher.whole(text)]).map(move |fingerprint| pack(fingerprint, rank))
    });
    (postings.collect(), votes_needed)
}
