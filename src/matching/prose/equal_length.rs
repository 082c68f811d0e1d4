//! Finds edited passages that are about equally long on both sides, which is the usual case.

use super::bounds::best_spans;
use super::evidence::{Evidence, larger};
use super::link::Link;
use super::region::{self, widen};
use super::search::{PassageSearch, ScoredPassage};
use crate::collection::{Spans, extent};
use crate::hash::BloomFilter;
use crate::util::ranges::{Span, hull, index};

/// With this many bits for each token, the Bloom filter has few false positives.
const FILTER_BITS_PER_TOKEN: usize = 64;

/// `anchors` are sorted by side 0.
pub(super) fn find(search: &mut PassageSearch, anchors: &[Spans]) -> Vec<ScoredPassage> {
    let reach = [search.tokens_in(search.texts.weights.regions.anchor_gap); 2];
    let mut found = Vec::new();
    region::for_each_cluster(anchors, reach, 0, |cluster| find_in_cluster(search, cluster, &mut found));
    found
}

fn find_in_cluster(search: &mut PassageSearch, anchors: &[Spans], found: &mut Vec<ScoredPassage>) {
    let weights = search.texts.weights;
    if search.content(anchors, 0) < weights.regions.least_content {
        return;
    }
    let (runs, short) = search.split_runs_from_short(anchors);
    let margins = [weights.regions.margin; 2];
    let region = search.widen(&extent(anchors), margins);
    let is_one_run = short.is_empty() && runs.len() == 1;
    if is_one_run || runs.is_empty() && !shares_long_words(search, &region) {
        return;
    }
    let bare_tiles = region::tiles(&short, search.tokens_in(weights.regions.tile));
    let tiles: Vec<_> = bare_tiles.iter().map(|tile| search.widen(tile, margins)).collect();
    let evidence = search.link_region(&region, &tiles, &runs);
    if evidence.strength >= weights.evidence.least_strength {
        extract_passages(search, &region, &runs, evidence, found);
    }
}

/// A quick test of whether a region is worth linking: in some stretch of side 0, the long words that side 1 also has
/// must far outnumber those that it lacks. It costs a tenth as much as linking, and rules out most regions.
fn shares_long_words(search: &PassageSearch, [a, b]: &Spans) -> bool {
    let (weights, [tokens_a, tokens_b]) = (&search.texts.weights.regions, search.texts.tokens());
    let fingerprint = |token| u64::from(search.texts.vocabulary.content_stem(token)) << 32;
    let mut present = BloomFilter::with_bits(FILTER_BITS_PER_TOKEN * b.len());
    for &token in &tokens_b[index(b)] {
        present.insert(fingerprint(token));
    }
    // Indexed as `[is long][is present]`. Neither is predictable, so a table is faster than branches.
    let gains = [[0.0, 0.0], [-weights.unshared, 1.0]];
    let mut score = 0.0;
    for &token in &tokens_a[index(a)] {
        let stem = fingerprint(token);
        let gain = gains[usize::from(stem != 0)][usize::from(present.may_contain(stem))];
        score = larger(score + gain * token.words(), 0.0);
        if score >= weights.least_shared {
            return true;
        }
    }
    false
}

/// Takes the best passage of a region, and then searches what lies before and after it in turn.
fn extract_passages(
    search: &PassageSearch,
    region: &Spans,
    runs: &[Spans],
    evidence: Evidence,
    found: &mut Vec<ScoredPassage>,
) {
    let (boundaries, [region_a, region_b]) = (search.boundaries(region, runs), region);
    let word_costs = [1.0 / search.tokens_per_word * search.texts.weights.bounds.word_cost; 2];
    let mut pending = vec![(region_a.clone(), evidence)];
    while let Some((limits_a, evidence)) = pending.pop() {
        let limits = [limits_a.clone(), around_links(search, &evidence, region_b)];
        let spans = best_spans(&boundaries, &limits, &evidence.links, word_costs, 0);
        let Some(inside) = convincing(search, &evidence, |link| link.is_inside(&spans)) else { continue };
        let [a, b] = &spans;
        for part in [limits_a.start..a.start, a.end..limits_a.end] {
            let is_remaining = |&Link { at: [at_a, at_b], .. }: &Link| part.contains(&at_a) && !b.contains(&at_b);
            if let Some(rest) = convincing(search, &evidence, is_remaining) {
                pending.push((part, rest));
            }
        }
        found.push(ScoredPassage { spans, evidence: inside });
    }
}

/// The part of a region's side 1 that lies within a margin of some links.
fn around_links(search: &PassageSearch, evidence: &Evidence, region: &Span) -> Span {
    let linked = evidence.links.iter().map(|link| link.span(1)).reduce(|x, y| hull(&x, &y));
    widen(linked.as_ref().unwrap_or(region), search.tokens_in(search.texts.weights.regions.margin), region)
}

/// The evidence of the wanted links, if it is enough for a passage.
fn convincing(search: &PassageSearch, evidence: &Evidence, is_wanted: impl Fn(&Link) -> bool) -> Option<Evidence> {
    let weights = &search.texts.weights.evidence;
    let linked: f32 = evidence.links.iter().filter(|link| is_wanted(link)).map(|link| link.width).sum();
    if linked < weights.least_linked {
        return None;
    }
    let part = search.restrict(evidence, is_wanted);
    (part.strength >= weights.least_strength).then_some(part)
}
