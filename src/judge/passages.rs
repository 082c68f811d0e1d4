//! Says of each passage whether it is evidence.

use rustc_hash::FxHashMap;

use super::holders::Holders;
use super::score::ScoredPair;
use super::shared_text::{SharedText, main_explanation};
use super::verdict::{Evidence, EvidencePart, Others, PassageVerdict};
use crate::collection::{Explanation, Kind, Passage, PerKind, Place};
use crate::thresholds::SUMMARY_RATIO;
use crate::util::ranges::{Ranges, Span};

/// Stretches of evidence are joined across this many tokens, such as a changed word.
const MAX_GAP: u32 = 3;
/// A passage with fewer tokens of evidence than this has only a phrase in common by chance, or the edge of a template.
const MIN_EVIDENCE_TOKENS: usize = 7;
/// If this share of a passage's matched tokens is evidence, all of it is shown as that.
const WHOLE_SHARE: f32 = 0.85;

/// `explanation` is the pair's, if it does not stand out.
pub(super) fn judge(
    holders: &PerKind<Holders>,
    shared: &PerKind<Option<[SharedText; 2]>>,
    pair: &ScoredPair,
    evidence: &[Evidence],
    explanation: Option<Explanation>,
) -> Vec<PassageVerdict> {
    let tokens = [0, 1].map(|side| by_document(evidence.iter().flat_map(|evidence| &evidence.places[side])));
    let evidence_in = |documents: [usize; 2], passage: &Passage| -> [Ranges; 2] {
        [0, 1].map(|side| {
            tokens[side].get(&documents[side]).into_iter().flat_map(|all| all.within(&passage.spans[side])).collect()
        })
    };
    let parts: Vec<[Ranges; 2]> = pair.passages().map(|(documents, passage)| evidence_in(documents, passage)).collect();
    let length = |[a, b]: &[Ranges; 2]| a.count().min(b.count());
    // A pair that stands out for many short phrases must still point to some.
    let min_tokens = parts.iter().map(length).max().unwrap_or_default().clamp(1, MIN_EVIDENCE_TOKENS);

    let judge_one = |((documents, passage), part): (([usize; 2], &Passage), [Ranges; 2])| {
        let kind = holders.prose.index.collection.documents[documents[0]].kind();
        let is_possible_summary = kind == Kind::Prose && is_possible_summary(passage);
        if length(&part) >= min_tokens {
            let in_evidence: usize = passage.matched(0).map(|run| part[0].count_within(&run)).sum();
            let is_whole = in_evidence as f32 >= WHOLE_SHARE * passage.matched_tokens(0) as f32;
            return PassageVerdict {
                others: Others::default(),
                is_possible_summary,
                explanation: None,
                evidence_part: (!is_whole).then(|| Box::new(EvidencePart { others: Others::default(), tokens: part })),
            };
        }
        let on_side =
            |side: usize| main_explanation(shared[kind].as_ref()?[side].within(documents[side], &passage.spans[side]));
        let explanation = match explanation {
            Some(Explanation::SameAuthor) => Explanation::SameAuthor,
            Some(other @ (Explanation::TooShort | Explanation::SameSource)) => {
                on_side(0).or(on_side(1)).unwrap_or(other)
            }
            _ => on_side(0).or(on_side(1)).unwrap_or(Explanation::Slight),
        };
        PassageVerdict { is_possible_summary, explanation: Some(explanation), ..PassageVerdict::default() }
    };
    let mut verdicts = Vec::with_capacity(parts.len());
    verdicts.extend(pair.passages().zip(parts).map(judge_one));
    verdicts
}

/// Whether one side of a passage of prose is so much shorter than the other that it can at most be a summary of it.
pub(super) fn is_possible_summary(passage: &Passage) -> bool {
    let [a, b] = passage.spans.each_ref().map(|span| span.len());
    a.max(b) >= SUMMARY_RATIO * a.min(b)
}

fn by_document<'a>(places: impl Iterator<Item = &'a Place>) -> FxHashMap<usize, Ranges> {
    let mut spans: FxHashMap<usize, Vec<Span>> = FxHashMap::default();
    places.for_each(|(document, tokens)| spans.entry(*document).or_default().push(tokens.clone()));
    let join = |spans: Vec<Span>| -> Ranges {
        let widened: Ranges = spans.into_iter().map(|span| span.start..span.end + MAX_GAP).collect();
        widened.iter().map(|span| span.start..span.end - MAX_GAP).collect()
    };
    spans.into_iter().map(|(document, spans)| (document, join(spans))).collect()
}
