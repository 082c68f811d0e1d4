//! Passages to coverage, rank and groups.

mod sources;

use rayon::prelude::*;

pub(crate) use sources::{Sources, sources};

use super::verdict::Verdict;
use crate::collection::{Alignment, Collection, Kind, Passage};
use crate::matching::Candidates;
use crate::matching::exact::Common;
use crate::util::ranges::{Ranges, Span};

/// Two submissions and all that their documents share.
pub(crate) struct ScoredPair {
    pub submissions: [usize; 2],
    pub alignments: Vec<Alignment>,
    /// The matched tokens on each side, for each document that has any.
    pub matched: [Vec<(usize, Ranges)>; 2],
    pub coverage: [f64; 2],
    pub score: f64,
    /// Empty until the pair has been judged.
    pub verdict: Verdict,
    /// Whether it shares only words in the same order, and those too usual for it to be listed by default.
    pub is_faint: bool,
    prose_score: f64,
    program_score: f64,
}

impl ScoredPair {
    /// Whether the pair belongs in a group. Programs for one task all share a little.
    pub fn is_link(&self) -> bool {
        const LINKING_PROGRAM_SCORE: f64 = 0.5;
        self.prose_score > 0.0 || self.program_score >= LINKING_PROGRAM_SCORE || self.verdict.stands_out()
    }

    /// Each passage, with its two documents.
    pub fn passages(&self) -> impl Iterator<Item = ([usize; 2], &Passage)> {
        self.alignments
            .iter()
            .flat_map(|alignment| alignment.passages.iter().map(|passage| (alignment.documents, passage)))
    }

    /// The document and the tokens of each passage on one side.
    pub fn spans(&self, side: usize) -> impl Iterator<Item = (usize, &Span)> {
        self.passages().map(move |(documents, passage)| (documents[side], &passage.spans[side]))
    }

    pub fn is_between_students(&self, collection: &Collection) -> bool {
        self.submissions.iter().all(|&submission| collection.is_student(submission))
    }

    pub fn has_only_rewrites(&self) -> bool {
        self.alignments.iter().flat_map(|alignment| &alignment.passages).all(|passage| passage.is_rewritten)
    }

    /// The kind of text that sets its score.
    pub fn leading_kind(&self) -> Kind {
        if self.program_score > self.prose_score { Kind::Code } else { Kind::Prose }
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
    const MIN_OWN_TOKENS: usize = 16;
    let common = &candidates.common.tokens[alignment.documents[0]];
    let has_own_text = |passage: &Passage| {
        let in_common: usize = passage.matched(0).map(|span| common.count_within(&span)).sum();
        in_common == 0 || passage.matched_tokens(0) - in_common >= MIN_OWN_TOKENS
    };
    alignment.passages.iter().any(has_own_text) || candidates.is_sure(alignment.documents)
}

/// Gathers alignments into pairs of submissions, best first.
pub(crate) fn rank(
    collection: &Collection,
    candidates: &Candidates,
    mut alignments: Vec<Alignment>,
) -> Vec<ScoredPair> {
    let owners = |alignment: &Alignment| collection.owners(alignment.documents);
    alignments.sort_by_key(|alignment| (owners(alignment), alignment.documents));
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

/// Code that was ranked has its score already. Other text scores by coverage, and a pair by the higher of the two.
/// Either is scaled down if it is of a small part of the work.
fn score(
    collection: &Collection,
    candidates: &Candidates,
    submissions: [usize; 2],
    alignments: Vec<Alignment>,
) -> ScoredPair {
    let ranked = candidates.programs.as_ref().and_then(|programs| programs.get(submissions)).map(|listed| listed.score);
    let is_ranked =
        |document: usize| candidates.programs.is_some() && collection.documents[document].kind() == Kind::Code;
    let matched = [0, 1].map(|side| matched_on(side, &alignments));
    let count = |side: usize, counts: &dyn Fn(usize) -> bool| {
        TokenCounts::new(collection, submissions[side], &matched[side], &candidates.common, counts)
    };
    let wholes = [0, 1].map(|side| count(side, &|_| true));
    let coverage = wholes.each_ref().map(TokenCounts::coverage);
    let (mut prose_score, mut code_part) = (0.0f64, 1.0f64);
    for (side, whole) in wholes.iter().enumerate() {
        let unranked = count(side, &|document| !is_ranked(document));
        prose_score = prose_score.max(scaled(unranked.score(), part_in_score(unranked.total, whole.total)));
        code_part = code_part.min(part_in_score(whole.total - unranked.total, whole.total));
    }
    let has_ranked_passage = matched.iter().flatten().any(|&(document, _)| is_ranked(document));
    let program_score = scaled(ranked.filter(|_| has_ranked_passage).unwrap_or(0.0), code_part);
    let score = prose_score.max(program_score);
    ScoredPair {
        submissions,
        alignments,
        matched,
        coverage,
        score,
        verdict: Verdict::default(),
        is_faint: false,
        prose_score,
        program_score,
    }
}

/// A project's README or an essay's one script counts only for its share of the tokens, and anything larger in full.
fn part_in_score(tokens: usize, whole: usize) -> f64 {
    const SMALL_PART_TOKENS: usize = 250;
    if tokens < SMALL_PART_TOKENS && 2 * tokens < whole { tokens as f64 / whole as f64 } else { 1.0 }
}

fn scaled(score: f64, factor: f64) -> f64 {
    if score == 0.0 { 0.0 } else { (score * factor * 1e4).round().max(1.0) / 1e4 }
}

/// The tokens of some of one submission's documents.
struct TokenCounts {
    total: usize,
    matched: usize,
    /// The matched tokens that are common text.
    common: usize,
}

impl TokenCounts {
    fn new(
        collection: &Collection,
        submission: usize,
        matched: &[(usize, Ranges)],
        common: &Common,
        counts: &dyn Fn(usize) -> bool,
    ) -> Self {
        let documents = collection.submissions[submission].documents.clone().filter(|&document| counts(document));
        let total = documents.map(|document| collection.documents[document].tokens.len()).sum();
        let mut sums = Self { total, matched: 0, common: 0 };
        for (document, tokens) in matched.iter().filter(|&&(document, _)| counts(document)) {
            sums.matched += tokens.count();
            sums.common += tokens.count_shared(&common.tokens[*document]);
        }
        sums
    }

    fn coverage(&self) -> f64 {
        share(self.matched, self.total)
    }

    /// The coverage without common text, unless everything matches.
    fn score(&self) -> f64 {
        if self.matched == self.total {
            self.coverage()
        } else {
            share(self.matched - self.common, self.total - self.common)
        }
    }
}

/// The matched tokens of each document on one side.
fn matched_on(side: usize, alignments: &[Alignment]) -> Vec<(usize, Ranges)> {
    let mut spans: Vec<(usize, Span)> = Vec::new();
    for Alignment { documents, passages } in alignments {
        spans.extend(passages.iter().flat_map(|passage| passage.matched(side)).map(|span| (documents[side], span)));
    }
    spans.sort_by_key(|&(document, _)| document);
    let by_document = || spans.chunk_by(|x, y| x.0 == y.0);
    // Most pairs have one document on each side, and `collect` would reserve room for four.
    let mut matched = Vec::with_capacity(by_document().count());
    matched.extend(by_document().map(|spans| (spans[0].0, spans.iter().map(|(_, span)| span.clone()).collect())));
    matched
}
