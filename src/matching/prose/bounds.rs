//! Decides where a passage starts and ends. It is the span whose links most outweigh a cost for each token, with a
//! bonus for starting and ending at sentence boundaries. This is a maximum subarray search.

use super::link::Link;
use super::weights::{BoundaryBonus, BoundsWeights};
use crate::collection::{Document, Spans};
use crate::token::Gap;
use crate::util::ranges::{Ranges, Span};

/// The positions on one side of a region where a passage gets a bonus for starting or ending, sorted.
pub(super) struct Boundaries(Vec<Boundary>);

struct Boundary {
    position: u32,
    start_bonus: f32,
    end_bonus: f32,
}

/// A span that has not ended yet: its start, and its score so far.
#[derive(Clone, Copy)]
struct OpenSpan {
    score: f64,
    start: u32,
}

impl OpenSpan {
    const NONE: Self = Self { score: f64::MIN, start: 0 };
}

fn bonus_at(gap: Gap, bonus: &BoundaryBonus) -> f32 {
    let cues = [
        (gap.pause, bonus.pause),
        (gap.stop, bonus.stop),
        (gap.capital, bonus.capital),
        (gap.stop && gap.capital, bonus.sentence),
        (gap.paragraph, bonus.paragraph),
    ];
    cues.iter().map(|&(is_present, bonus)| if is_present { bonus } else { 0.0 }).sum()
}

impl Boundaries {
    pub fn new(document: &Document, side: usize, span: &Span, runs: &[Spans], weights: &BoundsWeights) -> Self {
        let inside_runs: Ranges = runs.iter().map(|run| run[side].start + 1..run[side].end).collect();
        let mut boundaries = Vec::with_capacity(span.len() / 4);
        for outside in inside_runs.gaps(&(span.start..span.end + 1)) {
            boundaries.extend(document.tokens.gaps(&document.text, &outside).iter().map(|&gap| Boundary {
                position: gap.position,
                start_bonus: bonus_at(gap, &weights.start),
                end_bonus: bonus_at(gap, &weights.end),
            }));
        }
        for run in runs {
            boundaries.push(Boundary { position: run[side].start, start_bonus: weights.run_edge, end_bonus: 0.0 });
            boundaries.push(Boundary { position: run[side].end, start_bonus: 0.0, end_bonus: weights.run_edge });
        }
        boundaries.sort_by_key(|boundary| boundary.position);
        Self(boundaries)
    }

    /// The best span within `limits`. Each link is given as a position and a weight, sorted by position.
    fn best(&self, limits: &Span, links: impl Iterator<Item = (u32, f32)>, token_cost: f32) -> Span {
        // An open span is credited with the cost of the tokens before its start, and charged for all tokens from
        // position 0 when it ends. So its score need not be updated between one link or boundary and the next. A span
        // is `unlinked` until it contains a link, and cannot end before then, because two bonuses alone must not turn a
        // short sentence into a passage.
        let cost = |position: u32| f64::from(token_cost) * f64::from(position);
        let (mut unlinked, mut linked) = (OpenSpan::NONE, OpenSpan::NONE);
        let (mut best_score, mut best) = (f64::MIN, limits.start..limits.start);
        let mut try_ending = |open: OpenSpan, end: u32, bonus: f32| {
            let score = open.score - cost(end) + f64::from(bonus);
            if score > best_score {
                (best_score, best) = (score, open.start..end);
            }
        };
        let first = self.0.partition_point(|boundary| boundary.position < limits.start);
        let mut boundaries = self.0[first..].iter().peekable();
        for (position, weight) in links.chain([(limits.end, 0.0)]) {
            while let Some(boundary) = boundaries.next_if(|boundary| boundary.position <= position) {
                try_ending(linked, boundary.position, boundary.end_bonus);
                let score = cost(boundary.position) + f64::from(boundary.start_bonus);
                if score >= unlinked.score {
                    unlinked = OpenSpan { score, start: boundary.position };
                }
            }
            if position < limits.end {
                let at_link = OpenSpan { score: cost(position), start: position };
                for fresh in [std::mem::replace(&mut unlinked, OpenSpan::NONE), at_link] {
                    if fresh.score > linked.score {
                        linked = fresh;
                    }
                }
                linked.score += f64::from(weight);
                try_ending(linked, position + 1, 0.0);
            }
        }
        best
    }
}

/// The best span on each side, counting only the links whose other end lies in the other side's span. The sides are
/// optimized in turn, starting with `first_side`, until one does not change or each has had two turns.
pub(super) fn best_spans(
    boundaries: &[Boundaries; 2],
    limits: &Spans,
    links: &[Link],
    token_costs: [f32; 2],
    first_side: usize,
) -> Spans {
    let in_order_of_a: Vec<_> = links.iter().map(|link| (link.at, link.weight)).collect();
    let mut in_order_of_b = in_order_of_a.clone();
    in_order_of_b.sort_by_key(|&([_, b], _)| b);
    let ordered = [in_order_of_a, in_order_of_b];

    let mut spans = limits.clone();
    for (round, side) in [first_side, 1 - first_side, first_side, 1 - first_side].into_iter().enumerate() {
        let other = 1 - side;
        let counted = ordered[side].iter().filter(|(at, _)| spans[other].contains(&at[other]));
        let best =
            boundaries[side].best(&limits[side], counted.map(|&(at, weight)| (at[side], weight)), token_costs[side]);
        if round > 0 && best == spans[side] {
            break;
        }
        spans[side] = best;
    }
    spans
}
