//! Evidence in prose: wording that hardly anyone else has.

use super::score::ScoredPair;
use super::shared_text::{Segment, SharedText};
use super::verdict::Evidence;
use crate::collection::Reason;
use crate::thresholds::{ESSAY_WORDS, MIN_RARE_WORDS};

/// A word is shown as evidence from this weight on. Lighter ones lie at the edge of a template, or in a stock phrase.
const MIN_SHOWN_WEIGHT: f32 = 0.1;

pub(super) fn evidence(pair: &ScoredPair, shared: &[SharedText; 2]) -> Option<Evidence> {
    // Either side may have quoted or repeated the text, so the one with less to show decides.
    let rare_words = shared[0].rare_words().min(shared[1].rare_words());
    let shorter = shared[0].length.min(shared[1].length);
    let is_enough_in_all = rare_words >= MIN_RARE_WORDS * (shorter / ESSAY_WORDS).sqrt().max(1.0);
    let is_enough_together = |side: usize| {
        let in_passage =
            |(document, span)| shared[side].within(document, span).iter().map(Segment::rare_words).sum::<f32>();
        pair.spans(side).map(in_passage).any(|words| words >= MIN_RARE_WORDS)
    };
    if rare_words < MIN_RARE_WORDS || !(is_enough_in_all || is_enough_together(0) && is_enough_together(1)) {
        return None;
    }
    let shown = |side: usize| shared[side].segments.iter().filter(|segment| segment.weight >= MIN_SHOWN_WEIGHT);
    let words_from = |min_weight: f32| {
        let on_side =
            |side| shown(side).filter(|segment| segment.weight >= min_weight).map(|segment| segment.words).sum::<f32>();
        on_side(0).min(on_side(1)) as usize
    };
    let places = [0, 1].map(|side| shown(side).map(|segment| (segment.document, segment.tokens.clone())).collect());
    Some(Evidence::new(Reason::RareWording, places, words_from(0.0), words_from(1.0)))
}
