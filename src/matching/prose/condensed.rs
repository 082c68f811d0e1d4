//! Finds passages that are pieced together from a much longer stretch of the other document, as summaries are.

use super::bounds::best_spans;
use super::region;
use super::search::{PassageSearch, ScoredPassage};
use crate::collection::{Spans, extent};
use crate::util::ranges::overlap;

/// The longest source that is tried. It is linked as a single tile, and the cost of that grows with its area.
const MAX_SOURCE_WORDS: f32 = 2500.0;

/// Which side has the summary, and which its source.
#[derive(Clone, Copy)]
struct Sides {
    summary: usize,
    source: usize,
}

impl Sides {
    fn arrange<T>(self, for_summary: T, for_source: T) -> [T; 2] {
        if self.summary == 0 { [for_summary, for_source] } else { [for_source, for_summary] }
    }

    /// Whether the source is at least `ratio` times as long as the summary.
    fn is_spread(self, spans: &Spans, ratio: f32) -> bool {
        spans[self.source].len() as f32 >= ratio * spans[self.summary].len() as f32
    }
}

/// Adds the condensed passages of either side to `found`, in place of the weaker ones that they overlap.
pub(super) fn find(search: &mut PassageSearch, anchors: &mut [Spans], found: &mut Vec<ScoredPassage>) {
    let weights = &search.texts.weights.condensed;
    for sides in [Sides { summary: 0, source: 1 }, Sides { summary: 1, source: 0 }] {
        let reach = sides.arrange(search.tokens_in(weights.gap), search.tokens_in(weights.source_gap));
        anchors.sort_by_key(|anchor| anchor[sides.summary].start);
        region::for_each_cluster(anchors, reach, sides.summary, |cluster| {
            if is_promising(search, cluster, sides, found)
                && let Some(passage) = passage_in(search, cluster, sides)
            {
                replace_weaker(found, passage, sides.summary);
            }
        });
    }
}

/// Whether a cluster's anchors are scattered over the source, and not explained by passages found already.
fn is_promising(search: &PassageSearch, anchors: &[Spans], sides: Sides, found: &[ScoredPassage]) -> bool {
    let (weights, Sides { summary, source }) = (&search.texts.weights.condensed, sides);
    let extent = extent(anchors);
    let is_too_long = extent[source].len() > search.tokens_in(MAX_SOURCE_WORDS) as usize;
    if anchors.len() < 2 || !sides.is_spread(&extent, weights.spread) || is_too_long {
        return false;
    }
    // Paragraphs that were pasted whole from several places stay passages of their own.
    let (runs, short) = search.split_runs_from_short(anchors);
    let content = search.content(&short, summary);
    if content < weights.least_content || search.content(&runs, summary) > weights.most_pasted * content {
        return false;
    }
    let mut overlapping = found.iter().filter(|other| overlap(&other.spans[summary], &extent[summary]) > 0);
    overlapping.all(|other| {
        let outside = short.iter().filter(|anchor| overlap(&anchor[source], &other.spans[source]) == 0);
        search.content(outside, summary) >= weights.least_scattered * content
    })
}

fn passage_in(search: &mut PassageSearch, anchors: &[Spans], sides: Sides) -> Option<ScoredPassage> {
    let all_weights = search.texts.weights;
    let weights = &all_weights.condensed;
    let (runs, _) = search.split_runs_from_short(anchors);
    let region = search.widen(&extent(anchors), sides.arrange(all_weights.regions.margin, weights.source_margin));
    let evidence = search.link_region(&region, std::slice::from_ref(&region), &runs);
    if evidence.strength < weights.least_strength {
        return None;
    }
    let relative_costs = sides.arrange(weights.word_cost, weights.source_word_cost);
    let costs = relative_costs.map(|cost| cost / search.tokens_per_word * all_weights.bounds.word_cost);
    let spans = best_spans(&search.boundaries(&region, &runs), &region, &evidence.links, costs, sides.summary);
    let evidence = search.restrict(&evidence, |link| link.is_inside(&spans));
    let is_convincing = sides.is_spread(&spans, weights.ratio) && evidence.strength >= weights.least_strength;
    is_convincing.then_some(ScoredPassage { spans, evidence })
}

/// Adds a passage and drops those that overlap it on `side`, unless one of them is at least as strong.
fn replace_weaker(found: &mut Vec<ScoredPassage>, passage: ScoredPassage, side: usize) {
    let overlaps = |other: &ScoredPassage| overlap(&other.spans[side], &passage.spans[side]) > 0;
    if !found.iter().any(|other| overlaps(other) && other.evidence.strength >= passage.evidence.strength) {
        found.retain(|other| !overlaps(other));
        found.push(passage);
    }
}
