//! Where a passage starts and ends: the stretch whose links best outweigh its length, with a
//! bonus for starting and ending where sentences do.

use super::Spans;
use super::link::Link;
use crate::collection::Document;
use crate::token::Gap;
use crate::util::ranges::{Ranges, Span};

/// What each word of a passage costs, against the weight of its links.
const WORD_COST: f32 = 0.11;

/// The bonus for a passage's edge at each sign of a sentence's edge.
struct Bonus {
    pause: f32,
    stop: f32,
    capital: f32,
    /// For a stop and a capital together.
    sentence: f32,
    paragraph: f32,
}

const START: Bonus = Bonus { pause: 0.1, stop: 0.065, capital: 0.68, sentence: 0.45, paragraph: 0.12 };
const END: Bonus = Bonus { pause: 0.21, stop: 0.6, capital: 1.1, sentence: 0.055, paragraph: 0.62 };
/// The bonus for an edge where a long exact run has its own.
const RUN_EDGE: f32 = 1.5;

impl Bonus {
    fn at(&self, gap: Gap) -> f32 {
        let signs = [
            (gap.pause, self.pause),
            (gap.stop, self.stop),
            (gap.capital, self.capital),
            (gap.stop && gap.capital, self.sentence),
            (gap.paragraph, self.paragraph),
        ];
        signs.iter().map(|&(is_present, bonus)| if is_present { bonus } else { 0.0 }).sum()
    }
}

/// One side of a region, ready for choosing passages in.
pub(super) struct Side {
    /// The positions that have a bonus for starting and for ending there, in order.
    edges: Vec<(u32, [f32; 2])>,
}

impl Side {
    pub fn new(document: &Document, side: usize, span: &Span, runs: &[Spans]) -> Self {
        let inside_runs: Ranges = runs.iter().map(|run| run[side].start + 1..run[side].end).collect();
        let mut edges = Vec::with_capacity(span.len() / 4);
        for outside in inside_runs.gaps(&(span.start..span.end + 1)) {
            let gaps = document.tokens.gaps(&document.text, &outside);
            edges.extend(gaps.iter().map(|&gap| (gap.position, [START.at(gap), END.at(gap)])));
        }
        edges
            .extend(runs.iter().flat_map(|run| [(run[side].start, [RUN_EDGE, 0.0]), (run[side].end, [0.0, RUN_EDGE])]));
        edges.sort_by_key(|&(position, _)| position);
        Self { edges }
    }

    /// The best stretch within `limits`, for links given in order as a position and a weight.
    fn best(&self, limits: &Span, links: impl Iterator<Item = (u32, f32)>, token_cost: f32) -> Span {
        // Scores are kept as if the stretch began at position 0, so that nothing changes between
        // one link or edge and the next. A stretch is `open` until it has passed a link, because
        // two bonuses alone must not make a passage of a short sentence. Each is a score and a start.
        let cost = |position: u32| f64::from(token_cost) * f64::from(position);
        let (mut open, mut linked) = ((f64::MIN, 0), (f64::MIN, 0));
        let mut best = (f64::MIN, limits.start..limits.start);
        let mut close = |linked: (f64, u32), end: u32, bonus: f32| {
            let score = linked.0 - cost(end) + f64::from(bonus);
            if score > best.0 {
                best = (score, linked.1..end);
            }
        };
        let first = self.edges.partition_point(|&(position, _)| position < limits.start);
        let mut edges = self.edges[first..].iter().peekable();
        for (position, weight) in links.chain([(limits.end, 0.0)]) {
            while let Some(&(edge, [start, end])) = edges.next_if(|&&(edge, _)| edge <= position) {
                close(linked, edge, end);
                if cost(edge) + f64::from(start) >= open.0 {
                    open = (cost(edge) + f64::from(start), edge);
                }
            }
            if position < limits.end {
                for fresh in [std::mem::replace(&mut open, (f64::MIN, 0)), (cost(position), position)] {
                    if fresh.0 > linked.0 {
                        linked = fresh;
                    }
                }
                linked.0 += f64::from(weight);
                close(linked, position + 1, 0.0);
            }
        }
        best.1
    }
}

/// The best stretch on each side, counting only the links that fall in the other side's stretch.
/// `costs` are relative to the usual cost of a word, for each token.
pub(super) fn settle(sides: &[Side; 2], limits: &Spans, links: &[Link], costs: [f32; 2], lead: usize) -> Spans {
    let mut ordered = [0, 1].map(|_| links.iter().map(|link| (link.at, link.weight())).collect::<Vec<_>>());
    ordered[1].sort_by_key(|(at, _)| at[1]);
    let mut spans = limits.clone();
    for (round, side) in [lead, 1 - lead, lead, 1 - lead].into_iter().enumerate() {
        let opposite = ordered[side].iter().filter(|(at, _)| spans[1 - side].contains(&at[1 - side]));
        let best =
            sides[side].best(&limits[side], opposite.map(|&(at, weight)| (at[side], weight)), costs[side] * WORD_COST);
        if std::mem::replace(&mut spans[side], best) == spans[side] && round > 0 {
            break;
        }
    }
    spans
}
