//! Passages to coverage, rank and groups.

mod sources;

use rayon::prelude::*;

pub(crate) use sources::{Sources, sources};

use crate::align::{Alignment, Passage};
use crate::candidate::{Candidates, Common};
use crate::collection::Collection;
use crate::ranges::{Ranges, Span};

/// Two submissions and all that their documents share.
pub(crate) struct ScoredPair {
    pub submissions: [usize; 2],
    pub alignments: Vec<Alignment>,
    /// The matched tokens on each side, for each document that has any.
    pub matched: [Vec<(usize, Ranges)>; 2],
    pub coverage: [f64; 2],
    pub score: f64,
}

impl ScoredPair {
    pub fn matched_tokens(&self, side: usize) -> usize {
        self.matched[side].iter().map(|(_, tokens)| tokens.count()).sum()
    }
}

/// A share to four decimal places, which is 0 or 1 only if it is exactly that.
pub(crate) fn share(part: usize, whole: usize) -> f64 {
    match part {
        0 => 0.0,
        _ if part >= whole => 1.0,
        _ => (part as f64 / whole as f64 * 1e4).round().clamp(1.0, 9999.0) / 1e4,
    }
}

/// Whether an alignment shows more than common text. A few words always match beside a header.
pub(crate) fn is_finding(alignment: &Alignment, candidates: &Candidates) -> bool {
    const LEAST_OWN_TOKENS: usize = 16;
    let common = &candidates.common.tokens[alignment.documents[0]];
    let has_own_text = |passage: &Passage| {
        let (all, usual) = passage
            .matched(0)
            .fold((0, 0), |(all, usual), span| (all + span.len(), usual + common.count_within(&span)));
        usual == 0 || all - usual >= LEAST_OWN_TOKENS
    };
    alignment.passages.iter().any(has_own_text) || candidates.sure.binary_search(&alignment.documents).is_ok()
}

/// Gathers alignments into pairs of submissions, best first.
pub(crate) fn rank(collection: &Collection, common: &Common, mut alignments: Vec<Alignment>) -> Vec<ScoredPair> {
    let owners = |alignment: &Alignment| alignment.documents.map(|document| collection.documents[document].submission);
    alignments.sort_by_key(owners);
    let mut gathered: Vec<([usize; 2], Vec<Alignment>)> = Vec::new();
    for alignment in alignments {
        match gathered.last_mut() {
            Some((submissions, list)) if *submissions == owners(&alignment) => list.push(alignment),
            _ => gathered.push((owners(&alignment), vec![alignment])),
        }
    }
    let mut pairs: Vec<_> =
        gathered.into_par_iter().map(|(submissions, list)| score(collection, common, submissions, list)).collect();
    // A score is never negative, so its bits sort as it does.
    pairs.sort_by_cached_key(|pair| {
        std::cmp::Reverse((pair.score.to_bits(), pair.matched_tokens(0) + pair.matched_tokens(1)))
    });
    pairs
}

fn score(collection: &Collection, common: &Common, submissions: [usize; 2], alignments: Vec<Alignment>) -> ScoredPair {
    let matched = [0, 1].map(|side| {
        let spans = alignments.iter().flat_map(|alignment| {
            let matched = alignment.passages.iter().flat_map(move |passage| passage.matched(side));
            matched.map(move |span| (alignment.documents[side], span))
        });
        by_document(spans.collect())
    });
    let mut pair = ScoredPair { submissions, alignments, matched, coverage: [0.0; 2], score: 0.0 };
    for side in [0, 1] {
        let total: usize =
            collection.documents_of(submissions[side]).iter().map(|document| document.tokens.len()).sum();
        let matched = pair.matched_tokens(side);
        let usual: usize =
            pair.matched[side].iter().map(|(document, tokens)| tokens.count_shared(&common.tokens[*document])).sum();
        pair.coverage[side] = share(matched, total);
        pair.score = pair.score.max(if matched == total { 1.0 } else { share(matched - usual, total - usual) });
    }
    pair
}

fn by_document(mut spans: Vec<(usize, Span)>) -> Vec<(usize, Ranges)> {
    spans.sort_by_key(|&(document, _)| document);
    spans
        .chunk_by(|x, y| x.0 == y.0)
        .map(|spans| (spans[0].0, spans.iter().map(|(_, span)| span.clone()).collect()))
        .collect()
}
