//! Where to look for edited text: near short exact runs that lie close together.

use crate::collection::{Spans, extent};
use crate::util::clusters::Clusters;
use crate::util::ranges::Span;

/// How many later anchors each is tested against. It only matters in very repetitive text.
const MOST_NEIGHBOURS: usize = 256;

/// Calls `visit` with each set of anchors that are chained by gaps of at most `reach` tokens on each
/// side. `anchors`, and so each set, are in the order of side `lead`, which has the shorter reach.
pub(super) fn gather(anchors: &[Spans], reach: [u32; 2], lead: usize, mut visit: impl FnMut(&[Spans])) {
    let is_near = |x: &Spans, y: &Spans, side: usize| {
        (x[side].start <= y[side].end + reach[side]) & (y[side].start <= x[side].end + reach[side])
    };
    let mut clusters = Clusters::new(anchors.len());
    for (first, anchor) in anchors.iter().enumerate() {
        let later = anchors.iter().enumerate().skip(first + 1).take_while(|(_, other)| is_near(anchor, other, lead));
        for (second, _) in later.take(MOST_NEIGHBOURS).filter(|(_, other)| is_near(anchor, other, 1 - lead)) {
            clusters.join(first, second);
        }
    }
    let mut set = Vec::new();
    clusters.for_each(|members| {
        set.clear();
        set.extend(members.iter().map(|&member| anchors[member].clone()));
        visit(&set);
    });
}

/// Boxes of at most `size` tokens a side that together hold both ends of every anchor. Words are
/// paired inside a box, so the cost of a long passage grows with its length and not its square.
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
