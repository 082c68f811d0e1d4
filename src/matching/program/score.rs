//! Scores how similar two programs are, from 0 to 1.

use super::index::{FeatureIndex, Others, WeightsByView};
use super::views::{PerView, View};
use crate::collection::Collection;

/// How much each view of the code counts.
const WEIGHTS: [(View, f32); 4] =
    [(View::Shapes, 0.2), (View::NamePattern, 0.25), (View::Calls, 0.3), (View::Verbatim, 0.25)];
/// If all comments are shared, the score rises by this fraction of its distance to 1.
const COMMENT_WEIGHT: f32 = 0.25;
/// Two programs that agree fully in [`View::NamePattern`] score at least this much, whatever their names and literals.
const RENAMED_SCORE: f32 = 0.9;

pub(super) struct Scorer {
    index: FeatureIndex,
    /// The submissions that have code, in order.
    members: Vec<usize>,
}

/// Scratch buffers that a thread reuses from one program to the next.
#[derive(Default)]
pub(super) struct Sums {
    shared: WeightsByView,
    scores: Vec<f32>,
}

impl Scorer {
    pub fn new(collection: &Collection, members: Vec<usize>) -> Self {
        Self { index: FeatureIndex::new(collection, &members), members }
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// Calls `visit` with each of the `others` and its score with `submission`. Skips those that share no window of
    /// shapes with it, or are not to be compared with it.
    pub fn for_each(
        &self,
        collection: &Collection,
        submission: usize,
        others: Others,
        sums: &mut Sums,
        mut visit: impl FnMut(usize, f64),
    ) {
        let Ok(program) = self.members.binary_search(&submission) else { return };
        let first = self.index.count_shared(program, others, &mut sums.shared);
        self.score_from(first, program, sums);

        let first_file = |submission: usize| collection.submissions[submission].documents.start;
        let is_compared_with_all = collection.is_compared_with_all(submission);
        let shared_shapes = &sums.shared[View::Shapes as usize][first..];
        for ((&other, &score), &shapes) in self.members[first..].iter().zip(&sums.scores).zip(shared_shapes) {
            let is_compared =
                || is_compared_with_all || collection.are_comparable(first_file(submission), first_file(other));
            if shapes > 0.0 && other != submission && is_compared() {
                visit(other, rounded(score));
            }
        }
    }

    /// How much of the score of two submissions is owed to their comments.
    pub fn gain_from_comments(&self, submissions: [usize; 2]) -> f64 {
        let [Ok(a), Ok(b)] = submissions.map(|submission| self.members.binary_search(&submission)) else { return 0.0 };
        let (shared, totals) = (self.index.shared_by(a, b), &self.index.totals);
        let mut similarities = std::array::from_fn(|view| similarity(shared[view], totals[view][a], totals[view][b]));
        let with_comments = score(&similarities);
        similarities[View::Comments as usize] = 0.0;
        f64::from(with_comments - score(&similarities))
    }

    /// Scores `program` against every program from index `first` on. The loop has no branch, so the compiler vectorizes
    /// it, which is faster than skipping the few pairs that share nothing.
    fn score_from(&self, first: usize, program: usize, Sums { shared, scores }: &mut Sums) {
        let count = self.members.len() - first;
        let own: PerView = self.index.totals.each_ref().map(|in_view| in_view[program]);
        let shared = shared.each_ref().map(|in_view| &in_view[first..][..count]);
        let totals = self.index.totals.each_ref().map(|in_view| &in_view[first..][..count]);
        scores.resize(count, 0.0);
        for (other, slot) in scores[..count].iter_mut().enumerate() {
            *slot = score(&std::array::from_fn(|view| similarity(shared[view][other], own[view], totals[view][other])));
        }
    }
}

#[inline]
fn score(similarities: &PerView) -> f32 {
    let in_view = |view: View| similarities[view as usize];
    let mean: f32 = WEIGHTS.iter().map(|&(view, weight)| weight * in_view(view)).sum();
    let code = mean.max(RENAMED_SCORE * in_view(View::NamePattern).powi(3));
    code + (1.0 - code) * COMMENT_WEIGHT * in_view(View::Comments)
}

/// Rounds a score to four decimal places, and to at least 0.0001. `round` is avoided because it would call into the C
/// library for each of millions of pairs.
fn rounded(score: f32) -> f64 {
    let ten_thousandths = (score * 1e4 + 0.5) as u32;
    f64::from(ten_thousandths.clamp(1, 10_000)) / 1e4
}

/// The mean of Dice's coefficient, which added padding lowers, and containment, which favours tiny programs. `a` and
/// `b` are the total weights of the two programs.
#[inline]
fn similarity(shared: f32, a: f32, b: f32) -> f32 {
    // A total is 0 if a program has no feature in this view. `shared` is then 0 too, so this only avoids 0 / 0.
    let (sum, smaller) = ((a + b).max(f32::MIN_POSITIVE), a.min(b).max(f32::MIN_POSITIVE));
    shared / sum + 0.5 * shared / smaller
}
