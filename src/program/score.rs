//! The score of two programs.

use super::index::{Index, Others, Sums};
use super::views::{PerView, View};
use crate::collection::Collection;

/// How much each view of the code counts.
const WEIGHTS: [(View, f32); 4] =
    [(View::Shapes, 0.2), (View::Wiring, 0.25), (View::Calls, 0.3), (View::Written, 0.25)];
/// Wholly shared comments close this much of the distance to a score of 1.
const COMMENT_WEIGHT: f32 = 0.25;
/// Wiring that is wholly shared scores this much whatever the names and literals.
const RENAMED_SCORE: f32 = 0.9;

pub(super) struct Scorer {
    index: Index,
    /// The submissions that have code, in order.
    members: Vec<usize>,
}

impl Scorer {
    pub fn new(collection: &Collection, members: Vec<usize>) -> Self {
        Self { index: Index::new(collection, &members), members }
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// Calls `visit` with each of the `others` that a submission is compared with and shares something with, and
    /// their score.
    pub fn for_each(
        &self,
        collection: &Collection,
        submission: usize,
        others: Others,
        sums: &mut Sums,
        mut visit: impl FnMut(usize, f64),
    ) {
        let Ok(program) = self.members.binary_search(&submission) else { return };
        let first_file = |submission: usize| collection.submissions[submission].documents.start;
        self.index.for_each_sharing(program, others, sums, |other, shared| {
            if collection.are_comparable(first_file(submission), first_file(self.members[other])) {
                visit(self.members[other], score(shared, &self.index.totals[program], &self.index.totals[other]));
            }
        });
    }
}

fn score(shared: &PerView, total_a: &PerView, total_b: &PerView) -> f64 {
    let similarities: PerView = std::array::from_fn(|view| similarity(shared[view], total_a[view], total_b[view]));
    let in_view = |view: View| similarities[view as usize];
    let mean: f32 = WEIGHTS.iter().map(|&(view, weight)| weight * in_view(view)).sum();
    let code = mean.max(RENAMED_SCORE * in_view(View::Wiring).powi(3));
    let with_comments = code + (1.0 - code) * COMMENT_WEIGHT * in_view(View::Comments);
    // `round` would be a call into the C library for each of millions of pairs.
    let ten_thousandths = (with_comments * 1e4 + 0.5) as u32;
    f64::from(ten_thousandths.clamp(1, 10_000)) / 1e4
}

/// Halfway between Dice's measure, which padding dilutes, and containment, which favours tiny programs.
fn similarity(shared: f32, a: f32, b: f32) -> f32 {
    if shared > 0.0 { shared / (a + b) + 0.5 * shared / a.min(b) } else { 0.0 }
}
