//! Which pairs are listed, and the figures that must count the others too.

use std::cmp::Reverse;

use super::score::{self, ScoredPair, Sources};
use crate::collection::Collection;
use crate::input::Role;
use crate::matching::Candidates;
use crate::util::clusters::Clusters;

pub(crate) struct PairList {
    /// Highest score first.
    pub pairs: Vec<ScoredPair>,
    /// How many more pairs share text.
    pub left_out: usize,
    /// The highest score, whether or not its pair is listed.
    pub highest_score: f64,
    /// For each document, what it matches.
    pub sources: Vec<Sources>,
    /// The submissions that a chain of listed pairs links, the largest group first.
    pub groups: Vec<Vec<usize>>,
}

impl PairList {
    /// `pairs` have been judged, and the best comes first.
    pub fn new(
        collection: &Collection,
        candidates: &Candidates,
        mut pairs: Vec<ScoredPair>,
        min_score: Option<f64>,
    ) -> Self {
        let (programs_left_out, highest_left_out) =
            candidates.programs.as_ref().map_or((0, 0.0), |programs| programs.left_out());
        let found = pairs.len() + programs_left_out + candidates.left_out;
        let mut highest_score = pairs.first().map_or(0.0, |pair| pair.score).max(highest_left_out);
        pairs.retain(|pair| !pair.is_faint || min_score.is_some());

        let mut sources = score::sources(collection, &pairs);
        for members in &candidates.identical.large_sets {
            // Sources are not compared with each other, so a set of them alone is no finding.
            if collection.submissions[members[0]].role == Role::Subject {
                highest_score = 1.0;
                for document in members.iter().flat_map(|&member| collection.submissions[member].documents.clone()) {
                    sources[document].matched = collection.documents[document].tokens.len();
                }
            }
        }
        pairs.retain(|pair| pair.score >= min_score.unwrap_or(0.0));
        Self { left_out: found - pairs.len(), highest_score, sources, groups: groups(collection, &pairs), pairs }
    }
}

fn groups(collection: &Collection, pairs: &[ScoredPair]) -> Vec<Vec<usize>> {
    let (mut linked, mut groups) = (Clusters::new(collection.submissions.len()), Vec::new());
    for pair in pairs.iter().filter(|pair| pair.is_link()) {
        linked.join(pair.submissions[0], pair.submissions[1]);
    }
    linked.for_each(|members| groups.extend((members.len() > 1).then(|| members.to_vec())));
    groups.sort_by_key(|members| Reverse(members.len()));
    groups
}
