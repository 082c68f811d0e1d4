//! Scores pairs of programs before they are aligned, and decides which are listed.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::index::Index;
use super::views::{PerView, View};
use crate::collection::Collection;
use crate::input::Role;

/// How much each view of the code counts.
const WEIGHTS: [(View, f32); 4] =
    [(View::Shapes, 0.2), (View::Wiring, 0.25), (View::Calls, 0.3), (View::Written, 0.25)];
/// Wholly shared comments close this much of the distance to a score of 1.
const COMMENT_WEIGHT: f32 = 0.25;
/// Wiring that is wholly shared scores this much whatever the names and literals.
const RENAMED_SCORE: f32 = 0.9;
/// Without a minimum score, the best of this many pairs are listed, or one for every two submissions.
const LISTED_PAIRS: usize = 100;
/// So is every pair that scores this much.
const ALWAYS_LISTED: f64 = 0.75;

pub(crate) struct Ranking {
    /// The pairs of submissions to report.
    scores: FxHashMap<[usize; 2], f64>,
    /// How many more pairs share something.
    pub left_out: usize,
    /// The highest score among those.
    pub highest_left_out: f64,
}

struct Scored {
    submissions: [usize; 2],
    score: f64,
}

impl Ranking {
    /// The score of two submissions' code, if they are listed.
    pub fn score(&self, submissions: [usize; 2]) -> Option<f64> {
        self.scores.get(&submissions).copied()
    }

    pub(super) fn listed(&self) -> impl ParallelIterator<Item = [usize; 2]> {
        self.scores.par_iter().map(|(&submissions, _)| submissions)
    }

    pub(super) fn set_identical(&mut self, submissions: [usize; 2]) {
        self.scores.insert(submissions, 1.0);
    }
}

/// `members` are the submissions that have code, in order.
pub(super) fn rank(collection: &Collection, members: &[usize], min_score: Option<f64>) -> Ranking {
    let subjects = members.partition_point(|&member| collection.submissions[member].role == Role::Subject);
    let index = Index::new(collection, members);
    let blank_sums = || vec![PerView::default(); members.len()];
    let mut pairs: Vec<Scored> = (0..subjects)
        .into_par_iter()
        .map_init(blank_sums, |sums, program| score_with_later(collection, members, &index, program, sums))
        .flatten_iter()
        .collect();
    pairs.par_sort_by(|x, y| y.score.total_cmp(&x.score));

    let scoring_at_least = |least: f64| pairs.partition_point(|pair| pair.score >= least);
    let listed = match min_score {
        Some(least) => scoring_at_least(least),
        None => scoring_at_least(ALWAYS_LISTED).max(LISTED_PAIRS).max(subjects / 2),
    };
    let (listed, left_out) = pairs.split_at(listed.min(pairs.len()));
    Ranking {
        scores: listed.iter().map(|pair| (pair.submissions, pair.score)).collect(),
        left_out: left_out.len(),
        highest_left_out: left_out.first().map_or(0.0, |pair| pair.score),
    }
}

/// Scores one program against each later one that shares a window of shapes. `sums` is blank before and after.
fn score_with_later(
    collection: &Collection,
    members: &[usize],
    index: &Index,
    program: usize,
    sums: &mut [PerView],
) -> Vec<Scored> {
    let first_file = |program: usize| collection.submissions[members[program]].documents.start;
    index.add_shared(program, sums);
    let mut pairs = Vec::new();
    for other in program + 1..members.len() {
        let shared = std::mem::take(&mut sums[other]);
        if shared[View::Shapes as usize] > 0.0 && collection.are_comparable(first_file(program), first_file(other)) {
            let score = score(&shared, &index.totals[program], &index.totals[other]);
            pairs.push(Scored { submissions: [members[program], members[other]], score });
        }
    }
    pairs
}

fn score(shared: &PerView, total_a: &PerView, total_b: &PerView) -> f64 {
    let in_view = |view: View| similarity(shared[view as usize], total_a[view as usize], total_b[view as usize]);
    let mean: f32 = WEIGHTS.iter().map(|&(view, weight)| weight * in_view(view)).sum();
    let code = mean.max(RENAMED_SCORE * in_view(View::Wiring).powi(3));
    let with_comments = code + (1.0 - code) * COMMENT_WEIGHT * in_view(View::Comments);
    f64::from((with_comments * 1e4).round().clamp(1.0, 1e4)) / 1e4
}

/// Halfway between Dice's measure, which padding dilutes, and containment, which favours tiny programs.
fn similarity(shared: f32, a: f32, b: f32) -> f32 {
    if shared > 0.0 { shared / (a + b) + 0.5 * shared / a.min(b) } else { 0.0 }
}
