//! Scores pairs of programs before they are aligned, and decides which are listed.
//!
//! Nearly every pair shares something, so the pairs that are not listed are only counted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::Others;
use super::outlier::{Standing, is_outlier};
use super::score::{Scorer, Sums};
use super::standing::standings;
use crate::collection::Collection;
use crate::input::Role;

/// Without a minimum score, the best of this many pairs are listed, or one for every two submissions.
const LISTED_PAIRS: usize = 100;
/// So is every pair that scores this much, and every outlier.
const ALWAYS_LISTED: f64 = 0.75;

pub(crate) struct Ranking {
    scorer: Scorer,
    /// The pairs of submissions to report.
    listed: FxHashMap<[usize; 2], f64>,
    /// How many other pairs share something, and the highest score among them.
    unlisted: usize,
    highest_unlisted: f64,
    /// For each submission.
    standings: Vec<Standing>,
}

/// A pair of submissions' code.
pub(crate) struct ListedPrograms {
    pub score: f64,
    /// Whether that is far more than the task explains.
    pub is_outlier: bool,
}

/// What is kept of the pairs that some programs are in.
#[derive(Default)]
struct Kept {
    count: usize,
    /// Those that are listed whatever their rank.
    sure: Vec<([usize; 2], f64)>,
    /// The best of the rest, with the worst of them on top. A score is never negative, so its bits sort as it does.
    best: BinaryHeap<(Reverse<u64>, [usize; 2])>,
}

impl Ranking {
    pub fn get(&self, [a, b]: [usize; 2]) -> Option<ListedPrograms> {
        let &score = self.listed.get(&[a, b])?;
        Some(ListedPrograms { score, is_outlier: is_outlier(score, self.standings[a], self.standings[b]) })
    }

    /// How many pairs are not listed, and the highest score among them.
    pub fn left_out(&self) -> (usize, f64) {
        (self.unlisted, self.highest_unlisted)
    }

    pub(super) fn listed(&self) -> Vec<[usize; 2]> {
        self.listed.keys().copied().collect()
    }

    pub(super) fn set_identical(&mut self, submissions: [usize; 2]) {
        self.listed.insert(submissions, 1.0);
    }

    /// Lists those of some pairs that share something but were left out, and returns them.
    pub fn list_too(&mut self, collection: &Collection, wanted: &FxHashSet<[usize; 2]>) -> Vec<[usize; 2]> {
        let firsts: FxHashSet<usize> =
            wanted.iter().filter(|pair| !self.listed.contains_key(*pair)).map(|&[a, _]| a).collect();
        let missing = |sums: &mut Sums, &a: &usize| {
            let mut pairs = Vec::new();
            self.scorer.for_each(collection, a, Others::Later, sums, |b, score| {
                pairs
                    .extend((wanted.contains(&[a, b]) && !self.listed.contains_key(&[a, b])).then_some(([a, b], score)))
            });
            pairs
        };
        let added: BTreeMap<_, _> = firsts.par_iter().map_init(Sums::default, missing).flatten_iter().collect();
        self.unlisted -= added.len();
        self.listed.extend(&added);
        added.into_keys().collect()
    }
}

/// `members` are the submissions that have code, in order.
pub(super) fn rank(collection: &Collection, members: Vec<usize>, min_score: Option<f64>) -> Ranking {
    let subjects = members.partition_point(|&member| collection.submissions[member].role == Role::Subject);
    let scorer = Scorer::new(collection, members);
    let standings = standings(collection, &scorer);
    let by_rank = if min_score.is_some() { 0 } else { LISTED_PAIRS.max(subjects / 2) };
    let is_sure = |[a, b]: [usize; 2], score: f64| {
        min_score.map_or_else(
            || score >= ALWAYS_LISTED || is_outlier(score, standings[a], standings[b]),
            |least| score >= least,
        )
    };
    let add_program = |(mut kept, mut sums): (Kept, Sums), &a: &usize| {
        scorer.for_each(collection, a, Others::Later, &mut sums, |b, score| {
            kept.add([a, b], score, is_sure([a, b], score), by_rank)
        });
        (kept, sums)
    };
    let parts: Vec<Kept> =
        scorer.members()[..subjects].par_iter().fold(Default::default, add_program).map(|(kept, _)| kept).collect();

    let count: usize = parts.iter().map(|kept| kept.count).sum();
    let (mut listed, mut others) = (FxHashMap::default(), Vec::new());
    for Kept { sure, best, .. } in parts {
        others.extend(
            best.into_iter().map(|(Reverse(bits), pair)| (pair, f64::from_bits(bits))).chain(sure.iter().copied()),
        );
        listed.extend(sure);
    }
    others.sort_by(|(x, x_score), (y, y_score)| y_score.total_cmp(x_score).then(x.cmp(y)));
    listed.extend(others.iter().take(by_rank).copied());
    let highest_unlisted = others.iter().find(|(pair, _)| !listed.contains_key(pair)).map_or(0.0, |&(_, score)| score);
    Ranking { scorer, unlisted: count - listed.len(), listed, highest_unlisted, standings }
}

impl Kept {
    /// Keeps one more than are listed `by_rank`, to know the best that is not.
    fn add(&mut self, pair: [usize; 2], score: f64, is_sure: bool, by_rank: usize) {
        self.count += 1;
        let entry = (Reverse(score.to_bits()), pair);
        if is_sure {
            self.sure.push((pair, score));
        } else if self.best.len() <= by_rank {
            self.best.push(entry);
        } else if let Some(mut worst) = self.best.peek_mut().filter(|worst| entry < **worst) {
            *worst = entry;
        }
    }
}
