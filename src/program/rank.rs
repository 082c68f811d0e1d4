//! Scores pairs of programs before they are aligned, and decides which are listed.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::Index;
use super::outlier::{Standing, is_outlier};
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
/// So is every pair that scores this much, and every outlier.
const ALWAYS_LISTED: f64 = 0.75;

pub(crate) struct Ranking {
    /// The pairs of submissions to report.
    listed: FxHashMap<[usize; 2], f64>,
    /// The other pairs that share something, best first.
    unlisted: Vec<Scored>,
    /// For each submission.
    standings: Vec<Standing>,
}

/// A pair of submissions' code.
pub(crate) struct Listed {
    pub score: f64,
    /// Whether that is far more than the task explains.
    pub is_outlier: bool,
}

struct Scored {
    submissions: [usize; 2],
    score: f64,
}

impl Ranking {
    pub fn get(&self, [a, b]: [usize; 2]) -> Option<Listed> {
        let &score = self.listed.get(&[a, b])?;
        Some(Listed { score, is_outlier: is_outlier(score, self.standings[a], self.standings[b]) })
    }

    /// How many pairs are not listed, and the highest score among them.
    pub fn left_out(&self) -> (usize, f64) {
        (self.unlisted.len(), self.unlisted.first().map_or(0.0, |pair| pair.score))
    }

    pub(super) fn listed(&self) -> Vec<[usize; 2]> {
        self.listed.keys().copied().collect()
    }

    pub(super) fn set_identical(&mut self, submissions: [usize; 2]) {
        self.listed.insert(submissions, 1.0);
    }

    /// Lists those of some pairs that were scored but left out, and returns them.
    pub fn list_too(&mut self, wanted: &FxHashSet<[usize; 2]>) -> Vec<[usize; 2]> {
        let added: Vec<_> = self.unlisted.extract_if(.., |pair| wanted.contains(&pair.submissions)).collect();
        self.listed.extend(added.iter().map(|pair| (pair.submissions, pair.score)));
        added.iter().map(|pair| pair.submissions).collect()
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
    let standings = standings(collection, members, &pairs);

    let mut rank = 0;
    let is_listed = |&mut Scored { submissions: [a, b], score }: &mut Scored| {
        rank += 1;
        let is_among_best = rank <= LISTED_PAIRS.max(subjects / 2) || score >= ALWAYS_LISTED;
        min_score.map_or_else(|| is_among_best || is_outlier(score, standings[a], standings[b]), |least| score >= least)
    };
    let listed = pairs.extract_if(.., is_listed).map(|pair| (pair.submissions, pair.score)).collect();
    Ranking { listed, unlisted: pairs, standings }
}

/// `pairs` are best first.
fn standings(collection: &Collection, members: &[usize], pairs: &[Scored]) -> Vec<Standing> {
    let mut standings = vec![Standing::default(); collection.submissions.len()];
    for &member in members {
        standings[member].tokens = collection.documents_of(member).iter().map(|file| file.tokens.shapes.len()).sum();
    }
    let classes = collection.class_sizes(members.iter().copied().filter(|&member| collection.is_student(member)));
    let exercise = |submission: usize| collection.submissions[submission].exercise;
    let is_peer = |&(program, partner): &(usize, usize)| {
        collection.is_student(partner) && (exercise(program) == exercise(partner) || !collection.is_student(program))
    };
    let mut partners = vec![0; standings.len()];
    for &Scored { submissions: [a, b], score } in pairs {
        for (program, partner) in [(a, b), (b, a)].into_iter().filter(is_peer) {
            let median_rank = (classes[exercise(partner)].saturating_sub(1) / 2).max(1);
            if partners[program] == median_rank {
                standings[program].usual_score = score;
            }
            partners[program] += 1;
        }
    }
    standings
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
