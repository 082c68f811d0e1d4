//! Scores pairs of programs before they are aligned, and decides which are listed.
//!
//! Nearly every pair shares something, so the pairs that are not listed are only counted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::Others;
use super::rare_pairs;
use super::score::{Scorer, Sums};
use super::usual_score::{Similarity, UsualScore, usual_scores};
use crate::collection::Collection;
use crate::input::Role;

/// Unless a minimum score is set, this many top pairs are listed, or half as many as there are submissions if that is
/// more.
const LISTED_PAIRS: usize = 100;
/// Unless a minimum score is set, a pair with this score is listed whatever its rank. So is every pair that may stand out.
const ALWAYS_LISTED_SCORE: f64 = 0.75;

pub(crate) struct Ranking {
    scorer: Scorer,
    /// The pairs of submissions to report, with their scores.
    listed: FxHashMap<[usize; 2], f64>,
    /// How many other pairs share something, and the highest score among them.
    unlisted: usize,
    highest_unlisted: f64,
    /// Indexed by submission.
    usual: Vec<UsualScore>,
}

/// The result of scoring some of the programs, which one parallel task collects.
#[derive(Default)]
struct PartialRanking {
    /// How many pairs share something.
    count: usize,
    /// The pairs that are listed whatever their rank.
    always_listed: Vec<([usize; 2], f64)>,
    /// The best of the other pairs, with the lowest score on top of the heap. A score is stored as its bits, which sort
    /// as the score does because it is never negative.
    best: BinaryHeap<(Reverse<u64>, [usize; 2])>,
}

impl Ranking {
    pub fn get(&self, [a, b]: [usize; 2]) -> Option<Similarity> {
        let &score = self.listed.get(&[a, b])?;
        Some(Similarity::new(score, self.usual[a], self.usual[b]))
    }

    /// How much of a pair's score is owed to its comments.
    pub fn gain_from_comments(&self, submissions: [usize; 2]) -> f64 {
        self.scorer.gain_from_comments(submissions)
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

    /// Adds to the list each `wanted` pair that shares something but was left out. Returns the added pairs.
    pub fn list_additional(&mut self, collection: &Collection, wanted: &FxHashSet<[usize; 2]>) -> Vec<[usize; 2]> {
        let first_members: FxHashSet<usize> =
            wanted.iter().filter(|pair| !self.listed.contains_key(*pair)).map(|&[a, _]| a).collect();
        let missing = |sums: &mut Sums, &a: &usize| {
            let mut pairs = Vec::new();
            self.scorer.for_each(collection, a, Others::Later, sums, |b, score| {
                if wanted.contains(&[a, b]) && !self.listed.contains_key(&[a, b]) {
                    pairs.push(([a, b], score));
                }
            });
            pairs
        };
        let added: BTreeMap<_, _> = first_members.par_iter().map_init(Sums::default, missing).flatten_iter().collect();
        self.unlisted -= added.len();
        self.listed.extend(&added);
        added.into_keys().collect()
    }
}

/// Scores every pair of `members`, which are the submissions that have code, in ascending order.
pub(super) fn rank(collection: &Collection, members: Vec<usize>, min_score: Option<f64>) -> Ranking {
    let subjects = members.partition_point(|&member| collection.submissions[member].role == Role::Subject);
    let share_rare_code =
        if min_score.is_some() { FxHashSet::default() } else { rare_pairs::find(collection, &members) };
    let scorer = Scorer::new(collection, members);
    let usual = usual_scores(collection, &scorer);
    let top_count = if min_score.is_some() { 0 } else { LISTED_PAIRS.max(subjects / 2) };
    let is_always_listed = |[a, b]: [usize; 2], score: f64| match min_score {
        Some(min_score) => score >= min_score,
        None => {
            score >= ALWAYS_LISTED_SCORE
                || Similarity::new(score, usual[a], usual[b]).is_outlier()
                || share_rare_code.contains(&[a, b])
        }
    };
    let add_program = |(mut part, mut sums): (PartialRanking, Sums), &a: &usize| {
        scorer.for_each(collection, a, Others::Later, &mut sums, |b, score| {
            part.add([a, b], score, is_always_listed([a, b], score), top_count)
        });
        (part, sums)
    };
    let parts: Vec<PartialRanking> =
        scorer.members()[..subjects].par_iter().fold(Default::default, add_program).map(|(part, _)| part).collect();

    let count: usize = parts.iter().map(|part| part.count).sum();
    let (mut listed, mut ranked) = (FxHashMap::default(), Vec::new());
    for PartialRanking { always_listed, best, .. } in parts {
        ranked.extend(best.into_iter().map(|(Reverse(bits), pair)| (pair, f64::from_bits(bits))));
        ranked.extend(&always_listed);
        listed.extend(always_listed);
    }
    ranked.sort_by(|(x, x_score), (y, y_score)| y_score.total_cmp(x_score).then(x.cmp(y)));
    listed.extend(ranked.iter().take(top_count).copied());
    let highest_unlisted = ranked.iter().find(|(pair, _)| !listed.contains_key(pair)).map_or(0.0, |&(_, score)| score);
    Ranking { scorer, unlisted: count - listed.len(), listed, highest_unlisted, usual }
}

impl PartialRanking {
    /// The heap holds `top_count + 1` pairs, so that the best unlisted score is known too.
    fn add(&mut self, pair: [usize; 2], score: f64, is_always_listed: bool, top_count: usize) {
        self.count += 1;
        let entry = (Reverse(score.to_bits()), pair);
        if is_always_listed {
            self.always_listed.push((pair, score));
        } else if self.best.len() <= top_count {
            self.best.push(entry);
        } else if let Some(mut worst) = self.best.peek_mut().filter(|worst| entry < **worst) {
            *worst = entry;
        }
    }
}
