//! Finds edited passages around anchors, and merges the long exact runs with them.
//!
//! The evidence rewards rare words with the same neighbours, and long series of words in the same order, both of which
//! independent answers to one question lack. A summary is found in the same way as other passages, except that its
//! source region may be many times longer.

use std::collections::BTreeMap;

use super::link::{Linker, TextPair};
use super::search::{PassageSearch, ScoredPassage, starts};
use super::{condensed, equal_length, evidence};
use crate::collection::{Passage, Spans, covered};
use crate::matching::exact;
use crate::util::ranges::{Span, overlap};

/// The strength that a passage needs between two texts that use the same few words over and over.
const FORMULAIC_STRENGTH: f32 = 20.0;
/// If a passage matches fewer tokens than this besides its exact run, they are attributed to chance.
const MIN_TOKENS_BESIDE_RUN: usize = 8;

/// All passages of two documents, given their anchors and their long exact runs.
pub(super) fn passages(
    texts: TextPair,
    mut anchors: Vec<Spans>,
    mut runs: Vec<Spans>,
    linker: &mut Linker,
) -> Vec<Passage> {
    runs.sort_unstable_by_key(starts);
    let short_content = drop_weak_anchors(texts, &mut anchors, &runs);
    anchors.extend(runs.iter().cloned());
    let mut search = PassageSearch::new(texts, &anchors, &runs, linker);

    anchors.sort_unstable_by_key(starts);
    let mut found = equal_length::find(&mut search, &anchors);
    if short_content >= texts.weights.condensed.least_content {
        condensed::find(&mut search, &mut anchors, &mut found);
    }
    drop_weak_if_formulaic(texts, &mut found);
    let passages = without_overlaps(found).into_iter().filter_map(|found| found.into_passage(texts)).collect();
    exact::with_runs(passages, &runs, texts.tokens(), MIN_TOKENS_BESIDE_RUN)
}

/// Drops the anchors that have too little content or lie inside a long run, and returns the total content of the rest.
/// An anchor inside a long run is only a phrase that the text repeats.
fn drop_weak_anchors(texts: TextPair, anchors: &mut Vec<Spans>, runs: &[Spans]) -> f32 {
    let [runs_a, runs_b] = covered(runs);
    let mut total = 0.0;
    anchors.retain(|[a, b]| {
        if runs_a.covers(a) || runs_b.covers(b) {
            return false;
        }
        let content = texts.content_of(0, a);
        let is_kept = content >= texts.weights.regions.least_anchor_content;
        if is_kept {
            total += content;
        }
        is_kept
    });
    total
}

fn drop_weak_if_formulaic(texts: TextPair, found: &mut Vec<ScoredPassage>) {
    let is_weak = |found: &ScoredPassage| found.evidence.strength < FORMULAIC_STRENGTH;
    let are_formulaic = || texts.tokens().iter().all(|tokens| evidence::is_formulaic(tokens, texts.vocabulary));
    if found.iter().any(is_weak) && are_formulaic() {
        found.retain(|found| !is_weak(found));
    }
}

/// Drops each passage of which stronger passages cover more than half, on either side.
fn without_overlaps(mut found: Vec<ScoredPassage>) -> Vec<ScoredPassage> {
    found.sort_by(|x, y| y.evidence.strength.total_cmp(&x.evidence.strength));
    let (mut claimed_a, mut claimed_b) = (ClaimedSpans::default(), ClaimedSpans::default());
    found.retain(|ScoredPassage { spans: [a, b], .. }| {
        let is_kept = !claimed_a.has_most_of(a) && !claimed_b.has_most_of(b);
        if is_kept {
            claimed_a.ends.insert(a.start, a.end);
            claimed_b.ends.insert(b.start, b.end);
        }
        is_kept
    });
    found
}

/// The spans of one document that belong to the passages kept so far.
#[derive(Default)]
struct ClaimedSpans {
    /// The end of each, by its start.
    ends: BTreeMap<u32, u32>,
}

impl ClaimedSpans {
    fn has_most_of(&self, span: &Span) -> bool {
        let backwards = self.ends.range(..span.end).rev();
        let overlaps = backwards.map(|(&start, &end)| overlap(&(start..end), span));
        2 * overlaps.take_while(|&shared| shared > 0).sum::<usize>() > span.len()
    }
}
