//! Where a passage starts and ends: the stretch whose links best outweigh its length, with a
//! bonus for starting and ending where sentences do.

use super::link::Link;
use super::weights::{Bonus, Bounds};
use crate::collection::{Document, Spans};
use crate::token::Gap;
use crate::util::ranges::{Ranges, Span};

/// The places on one side of a region that have a bonus for starting or ending there, in order.
pub(super) struct Edges(Vec<Edge>);

struct Edge {
    position: u32,
    start_bonus: f32,
    end_bonus: f32,
}

/// The start of a stretch, and its score so far.
#[derive(Clone, Copy)]
struct Opening {
    score: f64,
    start: u32,
}

impl Opening {
    const NONE: Self = Self { score: f64::MIN, start: 0 };
}

fn bonus_at(gap: Gap, bonus: &Bonus) -> f32 {
    let signs = [
        (gap.pause, bonus.pause),
        (gap.stop, bonus.stop),
        (gap.capital, bonus.capital),
        (gap.stop && gap.capital, bonus.sentence),
        (gap.paragraph, bonus.paragraph),
    ];
    signs.iter().map(|&(is_present, bonus)| if is_present { bonus } else { 0.0 }).sum()
}

impl Edges {
    pub fn new(document: &Document, side: usize, span: &Span, runs: &[Spans], weights: &Bounds) -> Self {
        let inside_runs: Ranges = runs.iter().map(|run| run[side].start + 1..run[side].end).collect();
        let mut edges = Vec::with_capacity(span.len() / 4);
        for outside in inside_runs.gaps(&(span.start..span.end + 1)) {
            edges.extend(document.tokens.gaps(&document.text, &outside).iter().map(|&gap| Edge {
                position: gap.position,
                start_bonus: bonus_at(gap, &weights.start),
                end_bonus: bonus_at(gap, &weights.end),
            }));
        }
        for run in runs {
            edges.push(Edge { position: run[side].start, start_bonus: weights.run_edge, end_bonus: 0.0 });
            edges.push(Edge { position: run[side].end, start_bonus: 0.0, end_bonus: weights.run_edge });
        }
        edges.sort_by_key(|edge| edge.position);
        Self(edges)
    }

    /// The best stretch within `limits`, for links given in order as a position and a weight.
    fn best(&self, limits: &Span, links: impl Iterator<Item = (u32, f32)>, token_cost: f32) -> Span {
        // Scores are kept as if the stretch began at position 0, so that nothing changes between
        // one link or edge and the next. A stretch is `unlinked` until it has passed a link, because
        // two bonuses alone must not make a passage of a short sentence.
        let cost = |position: u32| f64::from(token_cost) * f64::from(position);
        let (mut unlinked, mut linked) = (Opening::NONE, Opening::NONE);
        let (mut best_score, mut best) = (f64::MIN, limits.start..limits.start);
        let mut try_ending = |opening: Opening, end: u32, bonus: f32| {
            let score = opening.score - cost(end) + f64::from(bonus);
            if score > best_score {
                (best_score, best) = (score, opening.start..end);
            }
        };
        let first = self.0.partition_point(|edge| edge.position < limits.start);
        let mut edges = self.0[first..].iter().peekable();
        for (position, weight) in links.chain([(limits.end, 0.0)]) {
            while let Some(edge) = edges.next_if(|edge| edge.position <= position) {
                try_ending(linked, edge.position, edge.end_bonus);
                let score = cost(edge.position) + f64::from(edge.start_bonus);
                if score >= unlinked.score {
                    unlinked = Opening { score, start: edge.position };
                }
            }
            if position < limits.end {
                let at_link = Opening { score: cost(position), start: position };
                for fresh in [std::mem::replace(&mut unlinked, Opening::NONE), at_link] {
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

/// The best stretch on each side, counting only the links that fall in the other side's stretch. The sides
/// take turns, from `lead`, until one stays as it was.
pub(super) fn settle(edges: &[Edges; 2], limits: &Spans, links: &[Link], token_costs: [f32; 2], lead: usize) -> Spans {
    let in_order_of_a: Vec<_> = links.iter().map(|link| (link.at, link.weight)).collect();
    let mut in_order_of_b = in_order_of_a.clone();
    in_order_of_b.sort_by_key(|&([_, b], _)| b);
    let ordered = [in_order_of_a, in_order_of_b];

    let mut spans = limits.clone();
    for (round, side) in [lead, 1 - lead, lead, 1 - lead].into_iter().enumerate() {
        let other = 1 - side;
        let counted = ordered[side].iter().filter(|(at, _)| spans[other].contains(&at[other]));
        let best = edges[side].best(&limits[side], counted.map(|&(at, weight)| (at[side], weight)), token_costs[side]);
        if round > 0 && best == spans[side] {
            break;
        }
        spans[side] = best;
    }
    spans
}
