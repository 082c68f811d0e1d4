//! Passages that are pieced together from a much longer stretch of the other document, as summaries are.

use super::bounds::settle;
use super::region;
use super::search::{Found, Search};
use crate::collection::{Spans, extent};
use crate::util::ranges::overlap;

/// The longest source, in words, that is tried. It is linked as one tile, whose cost grows with its area.
const LONGEST_SOURCE: f32 = 2500.0;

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

    fn is_spread(self, spans: &Spans, ratio: f32) -> bool {
        spans[self.source].len() as f32 >= ratio * spans[self.summary].len() as f32
    }
}

/// Adds the condensed passages of either side to `found`, in place of the weaker ones that they overlap.
pub(super) fn find(search: &mut Search, anchors: &mut [Spans], found: &mut Vec<Found>) {
    let weights = &search.texts.weights.condensed;
    for sides in [Sides { summary: 0, source: 1 }, Sides { summary: 1, source: 0 }] {
        let reach = sides.arrange(search.tokens_in(weights.gap), search.tokens_in(weights.source_gap));
        anchors.sort_by_key(|anchor| anchor[sides.summary].start);
        region::gather(anchors, reach, sides.summary, |cluster| {
            if is_promising(search, cluster, sides, found)
                && let Some(passage) = passage_in(search, cluster, sides)
            {
                replace_weaker(found, passage, sides.summary);
            }
        });
    }
}

/// Whether a cluster's anchors are scattered over the source, and not explained by passages found already.
fn is_promising(search: &Search, anchors: &[Spans], sides: Sides, found: &[Found]) -> bool {
    let (weights, Sides { summary, source }) = (&search.texts.weights.condensed, sides);
    let extent = extent(anchors);
    let is_too_long = extent[source].len() > search.tokens_in(LONGEST_SOURCE) as usize;
    if anchors.len() < 2 || !sides.is_spread(&extent, weights.spread) || is_too_long {
        return false;
    }
    // Paragraphs that were pasted whole from several places stay passages of their own.
    let (runs, short) = search.runs_and_short(anchors);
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

fn passage_in(search: &mut Search, anchors: &[Spans], sides: Sides) -> Option<Found> {
    let all_weights = search.texts.weights;
    let weights = &all_weights.condensed;
    let (runs, _) = search.runs_and_short(anchors);
    let region = search.widen(&extent(anchors), sides.arrange(all_weights.regions.margin, weights.source_margin));
    let evidence = search.link_region(&region, std::slice::from_ref(&region), &runs);
    if evidence.strength < weights.least_strength {
        return None;
    }
    let relative_costs = sides.arrange(weights.word_cost, weights.source_word_cost);
    let costs = relative_costs.map(|cost| cost / search.scale * all_weights.bounds.word_cost);
    let spans = settle(&search.edges(&region, &runs), &region, &evidence.links, costs, sides.summary);
    let evidence = search.narrow(&evidence, |link| link.is_inside(&spans));
    let is_convincing = sides.is_spread(&spans, weights.ratio) && evidence.strength >= weights.least_strength;
    is_convincing.then_some(Found { spans, evidence })
}

/// Adds a passage unless one as strong overlaps it on a side, and drops the weaker ones that do.
fn replace_weaker(found: &mut Vec<Found>, passage: Found, side: usize) {
    let overlaps = |other: &Found| overlap(&other.spans[side], &passage.spans[side]) > 0;
    if !found.iter().any(|other| overlaps(other) && other.evidence.strength >= passage.evidence.strength) {
        found.retain(|other| !overlaps(other));
        found.push(passage);
    }
}
