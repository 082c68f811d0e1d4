//! Clusters anchors into the regions in which edited text is searched for.

use crate::collection::{Spans, extent};
use crate::util::clusters::Clusters;
use crate::util::ranges::Span;

/// Each anchor is tested against at most this many later ones. The limit is only reached in very repetitive text.
const MAX_NEIGHBOURS: usize = 256;

/// Calls `visit` with each cluster of anchors that are connected by gaps of at most `max_gap` tokens on each side.
/// `anchors`, and so each cluster, are sorted by `sorted_side`, which has the smaller maximum gap.
pub(super) fn for_each_cluster(
    anchors: &[Spans],
    max_gap: [u32; 2],
    sorted_side: usize,
    mut visit: impl FnMut(&[Spans]),
) {
    let is_near = |x: &Spans, y: &Spans, side: usize| {
        (x[side].start <= y[side].end + max_gap[side]) & (y[side].start <= x[side].end + max_gap[side])
    };
    let mut clusters = Clusters::new(anchors.len());
    for (first, anchor) in anchors.iter().enumerate() {
        let later =
            anchors.iter().enumerate().skip(first + 1).take_while(|(_, other)| is_near(anchor, other, sorted_side));
        for (second, _) in later.take(MAX_NEIGHBOURS).filter(|(_, other)| is_near(anchor, other, 1 - sorted_side)) {
            clusters.join(first, second);
        }
    }
    let mut cluster = Vec::new();
    clusters.for_each(|members| {
        cluster.clear();
        cluster.extend(members.iter().map(|&member| anchors[member].clone()));
        visit(&cluster);
    });
}

/// Covers both ends of every anchor with *tiles*: pairs of spans of at most `size` tokens each. Words are linked only
/// within a tile, so the cost of a long passage is linear in its length, not quadratic.
pub(super) fn tiles(anchors: &[Spans], size: u32) -> Vec<Spans> {
    let mut ends: Vec<[u32; 2]> = anchors.iter().flat_map(|[a, b]| [[a.start, b.start], [a.end, b.end]]).collect();
    ends.sort_unstable();
    let mut tiles: Vec<Spans> = Vec::new();
    for end in ends {
        let point: Spans = end.map(|at| at..at);
        let fits = |tile: &&mut Spans| extent([&**tile, &point]).iter().all(|span| span.len() <= size as usize);
        match tiles.iter_mut().rev().take_while(|tile| tile[0].start + size >= end[0]).find(fits) {
            Some(tile) => *tile = extent([&*tile, &point]),
            None => tiles.push(point),
        }
    }
    tiles
}

/// A span with a margin on both ends, kept inside `limits`.
pub(super) fn widen(span: &Span, margin: u32, limits: &Span) -> Span {
    span.start.saturating_sub(margin).max(limits.start)..(span.end + margin).min(limits.end)
}
