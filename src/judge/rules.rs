//! Applies every rule to one pair, and explains the pair if none finds evidence.

use super::citations::Citations;
use super::comments::RareComments;
use super::holders::Holders;
use super::rewording::Rewording;
use super::score::ScoredPair;
use super::shared_text::{SharedText, main_explanation};
use super::similar_code::SimilarCode;
use super::verdict::{Evidence, Verdict};
use super::{passages, rare_code, ring, wording};
use crate::collection::{Explanation, Kind, PerKind};
use crate::matching::Candidates;
use crate::ownership::Authors;
use crate::thresholds::{MIN_JUDGED_WORDS, MIN_PROGRAM_TOKENS};

/// A pair of programs that scores this much, and that nothing else explains, lacks only length.
const HIGH_SCORE: f64 = 0.6;

/// What a pair shares of each kind, if anything.
type Shared = PerKind<Option<[SharedText; 2]>>;

pub(super) struct Judge<'a> {
    holders: &'a PerKind<Holders<'a>>,
    citations: &'a Citations<'a>,
    authors: Authors<'a>,
    rewording: Rewording<'a>,
    comments: RareComments<'a>,
    /// Absent when only exact runs were sought, since programs then have no score of their own.
    similar_code: Option<SimilarCode<'a>>,
}

impl<'a> Judge<'a> {
    pub fn new(
        holders: &'a PerKind<Holders<'a>>,
        citations: &'a Citations<'a>,
        candidates: &'a Candidates,
        pairs: &[ScoredPair],
    ) -> Self {
        let collection = citations.collection;
        Self {
            holders,
            citations,
            authors: Authors::new(collection),
            rewording: Rewording::new(&holders.prose, citations, pairs),
            comments: RareComments::new(collection),
            similar_code: candidates.programs.as_ref().map(|ranking| SimilarCode::new(collection, ranking, pairs)),
        }
    }

    pub fn judge(&self, pair: &mut ScoredPair) {
        pair.is_faint = self.rewording.is_faint(pair);
        let shared = PerKind::from_fn(|kind| SharedText::of_pair(&self.holders[kind], self.citations, pair));
        let comments = self.comments.shared(&self.holders.code, pair.submissions);
        let is_one_person = self.authors.is_one_person(pair.submissions);

        let mut evidence = Vec::new();
        if !is_one_person {
            evidence.extend(shared.prose.as_ref().and_then(|prose| self.evidence_in_prose(pair, prose)));
            if let Some(code) = shared.code.as_ref().filter(|_| !self.have_one_source(pair)) {
                evidence.extend(self.evidence_in_code(pair, code));
                evidence.extend(self.comments.evidence(&self.holders.code, &comments));
            }
        }
        let explanation = match is_one_person {
            true => Some(Explanation::SameAuthor),
            false => evidence.is_empty().then(|| self.explain(pair, &shared)),
        };
        let passages = passages::judge(self.holders, &shared, pair, &evidence, explanation);
        // The passages now hold the tokens, and a large scan has many pairs.
        evidence.iter_mut().for_each(|evidence| evidence.places = Default::default());
        evidence.shrink_to_fit();
        let comments = comments.into_iter().map(|comment| comment.places).collect();
        pair.verdict = Verdict { evidence, explanation, passages, passages_left_out: 0, comments };
    }

    /// The strongest kind that there is.
    fn evidence_in_prose(&self, pair: &ScoredPair, shared: &[SharedText; 2]) -> Option<Evidence> {
        match (wording::evidence(pair, shared), ring::evidence(&self.holders.prose, pair, shared)) {
            // What only these two have says most, unless it is a small part of a ring's text.
            (Some(wording), Some(ring)) => Some(if 2 * wording.amount >= ring.amount { wording } else { ring }),
            (None, None) if !pair.is_faint => self.rewording.evidence(pair),
            (wording, ring) => wording.or(ring),
        }
    }

    fn evidence_in_code(&self, pair: &ScoredPair, shared: &[SharedText; 2]) -> Vec<Evidence> {
        let holders = &self.holders.code;
        let ring = ring::evidence(holders, pair, shared);
        let similar =
            self.similar_code.as_ref().filter(|_| ring.is_none()).and_then(|rule| rule.evidence(holders, pair));
        let stretch = rare_code::evidence(holders, pair).or_else(|| rare_code::evidence_from_ring(holders, pair));
        [stretch, similar, ring].into_iter().flatten().collect()
    }

    fn have_one_source(&self, pair: &ScoredPair) -> bool {
        self.similar_code.as_ref().is_some_and(|rule| rule.have_one_source(pair.submissions))
    }

    /// The kind of text that sets a pair's score explains it.
    fn explain(&self, pair: &ScoredPair, shared: &Shared) -> Explanation {
        let prose = || Some(self.explain_prose(pair, shared.prose.as_ref()?));
        let code = || Some(self.explain_code(pair, shared.code.as_ref()?));
        let explanation = match pair.leading_kind() {
            Kind::Prose => prose().or_else(code),
            Kind::Code => code().or_else(prose),
        };
        explanation.unwrap_or(Explanation::Slight)
    }

    fn explain_prose(&self, pair: &ScoredPair, [a, b]: &[SharedText; 2]) -> Explanation {
        let with_less_evidence = if a.rare_words() <= b.rare_words() { a } else { b };
        match main_explanation(&with_less_evidence.segments) {
            Some(explanation) => explanation,
            None if a.length.min(b.length) < MIN_JUDGED_WORDS => Explanation::TooShort,
            None if self.rewording.is_from_sources(pair) => Explanation::SameSource,
            None => Explanation::Slight,
        }
    }

    fn explain_code(&self, pair: &ScoredPair, [a, b]: &[SharedText; 2]) -> Explanation {
        let shorter = if a.length <= b.length { a } else { b };
        let similarity = self.similar_code.as_ref().and_then(|rule| rule.ranking.get(pair.submissions));
        match main_explanation(&shorter.segments) {
            _ if shorter.length < MIN_PROGRAM_TOKENS as f32 => Explanation::TooShort,
            _ if self.have_one_source(pair) => Explanation::SameSource,
            Some(explanation) => explanation,
            None if similarity.is_some_and(|similarity| similarity.score >= HIGH_SCORE) => Explanation::TooShort,
            None => Explanation::Slight,
        }
    }
}
