//! Passages to coverage, rank and groups.

mod sources;

use rayon::prelude::*;

pub(crate) use sources::{Sources, sources};

use crate::align::{Alignment, Passage};
use crate::candidate::Candidates;
use crate::collection::{Collection, Document};
use crate::util::ranges::{Ranges, Span};

/// Two submissions and all that their documents share.
pub(crate) struct ScoredPair {
    pub submissions: [usize; 2],
    pub alignments: Vec<Alignment>,
    /// The matched tokens on each side, for each document that has any.
    pub matched: [Vec<(usize, Ranges)>; 2],
    pub coverage: [f64; 2],
    pub score: f64,
    prose_score: f64,
    program_score: f64,
}

impl ScoredPair {
    /// Whether the pair belongs in a group. Programs for one task all share a little.
    pub fn is_link(&self) -> bool {
        const LINKING_PROGRAM_SCORE: f64 = 0.5;
        self.prose_score > 0.0 || self.program_score >= LINKING_PROGRAM_SCORE
    }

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
pub(crate) fn rank(
    collection: &Collection,
    candidates: &Candidates,
    mut alignments: Vec<Alignment>,
) -> Vec<ScoredPair> {
    let owners = |alignment: &Alignment| collection.owners(alignment.documents);
    alignments.sort_by_key(owners);
    let mut gathered: Vec<([usize; 2], Vec<Alignment>)> = Vec::new();
    for alignment in alignments {
        match gathered.last_mut() {
            Some((submissions, list)) if *submissions == owners(&alignment) => list.push(alignment),
            _ => gathered.push((owners(&alignment), vec![alignment])),
        }
    }
    let mut pairs: Vec<_> =
        gathered.into_par_iter().map(|(submissions, list)| score(collection, candidates, submissions, list)).collect();
    // A score is never negative, so its bits sort as it does.
    pairs.sort_by_cached_key(|pair| {
        std::cmp::Reverse((pair.score.to_bits(), pair.matched_tokens(0) + pair.matched_tokens(1)))
    });
    pairs
}

fn score(
    collection: &Collection,
    candidates: &Candidates,
    submissions: [usize; 2],
    alignments: Vec<Alignment>,
) -> ScoredPair {
    let matched = [0, 1].map(|side| {
        let spans = alignments.iter().flat_map(|alignment| {
            let matched = alignment.passages.iter().flat_map(move |passage| passage.matched(side));
            matched.map(move |span| (alignment.documents[side], span))
        });
        by_document(spans.collect())
    });
    let mut pair = ScoredPair {
        submissions,
        alignments,
        matched,
        coverage: [0.0; 2],
        score: 0.0,
        prose_score: 0.0,
        program_score: 0.0,
    };
    // A program's score is known already. Prose scores by coverage, and a pair by the higher of the two.
    let program_score = candidates.programs.scores.get(&submissions).copied();
    let is_covered = |document: &Document| program_score.is_none() || !document.is_code();
    for side in [0, 1] {
        let documents = collection.documents_of(submissions[side]);
        pair.coverage[side] =
            share(pair.matched_tokens(side), documents.iter().map(|document| document.tokens.len()).sum());
        let total: usize =
            documents.iter().filter(|document| is_covered(document)).map(|document| document.tokens.len()).sum();
        let (mut matched, mut usual) = (0, 0);
        for (document, tokens) in &pair.matched[side] {
            if is_covered(&collection.documents[*document]) {
                (matched, usual) =
                    (matched + tokens.count(), usual + tokens.count_shared(&candidates.common.tokens[*document]));
            } else {
                pair.program_score = program_score.unwrap_or(0.0);
            }
        }
        pair.prose_score = pair.prose_score.max(if matched == total {
            share(matched, total)
        } else {
            share(matched - usual, total - usual)
        });
    }
    pair.score = pair.prose_score.max(pair.program_score);
    pair
}

fn by_document(mut spans: Vec<(usize, Span)>) -> Vec<(usize, Ranges)> {
    spans.sort_by_key(|&(document, _)| document);
    spans
        .chunk_by(|x, y| x.0 == y.0)
        .map(|spans| (spans[0].0, spans.iter().map(|(_, span)| span.clone()).collect()))
        .collect()
}
