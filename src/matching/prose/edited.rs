//! Finds edited passages around anchors, and fits the long exact runs in among them.
//!
//! The evidence rewards rare words in the same company and long series of words in the same order, which honest
//! answers to one question lack. A summary is found as other passages are, with a source region that may be many
//! times longer.

use std::collections::BTreeMap;

use super::link::{Linker, Texts};
use super::search::{Found, Search, starts};
use super::{condensed, evidence, ordinary};
use crate::collection::{Passage, Spans, covered};
use crate::matching::exact;
use crate::util::ranges::{Span, overlap};

/// The strength that a passage needs between two texts that use the same few words over and over.
const FORMULAIC_STRENGTH: f32 = 20.0;
/// Fewer matched tokens than this beside an exact run are put down to chance.
const STRAY_TOKENS: usize = 8;

/// All passages of two documents, given their anchors and their long exact runs.
pub(super) fn passages(
    texts: Texts,
    mut anchors: Vec<Spans>,
    mut runs: Vec<Spans>,
    linker: &mut Linker,
) -> Vec<Passage> {
    runs.sort_unstable_by_key(starts);
    let short_content = drop_weak_anchors(texts, &mut anchors, &runs);
    anchors.extend(runs.iter().cloned());
    let mut search = Search::new(texts, &anchors, &runs, linker);

    anchors.sort_unstable_by_key(starts);
    let mut found = ordinary::find(&mut search, &anchors);
    if short_content >= texts.weights.condensed.least_content {
        condensed::find(&mut search, &mut anchors, &mut found);
    }
    drop_faint_if_formulaic(texts, &mut found);
    let passages = without_overlaps(found).into_iter().filter_map(|found| found.into_passage(texts)).collect();
    exact::with_runs(passages, &runs, texts.tokens(), STRAY_TOKENS)
}

/// Keeps the anchors that say something and lie outside the long runs, and returns their content. An anchor
/// inside a long run is only a phrase that the text repeats.
fn drop_weak_anchors(texts: Texts, anchors: &mut Vec<Spans>, runs: &[Spans]) -> f32 {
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

fn drop_faint_if_formulaic(texts: Texts, found: &mut Vec<Found>) {
    let is_faint = |found: &Found| found.evidence.strength < FORMULAIC_STRENGTH;
    let are_formulaic = || texts.tokens().iter().all(|tokens| evidence::is_formulaic(tokens, texts.vocabulary));
    if found.iter().any(is_faint) && are_formulaic() {
        found.retain(|found| !is_faint(found));
    }
}

/// Keeps each passage unless stronger ones have most of either of its sides.
fn without_overlaps(mut found: Vec<Found>) -> Vec<Found> {
    found.sort_by(|x, y| y.evidence.strength.total_cmp(&x.evidence.strength));
    let (mut claimed_a, mut claimed_b) = (Claimed::default(), Claimed::default());
    found.retain(|Found { spans: [a, b], .. }| {
        let is_kept = !claimed_a.has_most_of(a) && !claimed_b.has_most_of(b);
        if is_kept {
            claimed_a.ends.insert(a.start, a.end);
            claimed_b.ends.insert(b.start, b.end);
        }
        is_kept
    });
    found
}

/// The stretches of one document that passages have taken.
#[derive(Default)]
struct Claimed {
    /// The end of each, by its start.
    ends: BTreeMap<u32, u32>,
}

impl Claimed {
    fn has_most_of(&self, span: &Span) -> bool {
        let backwards = self.ends.range(..span.end).rev();
        let overlaps = backwards.map(|(&start, &end)| overlap(&(start..end), span));
        2 * overlaps.take_while(|&shared| shared > 0).sum::<usize>() > span.len()
    }
}
