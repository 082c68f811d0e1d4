//! The score that is usual for each program, and how far a pair leads it.

use rayon::prelude::*;

use super::index::Others;
use super::score::{Scorer, Sums};
use crate::collection::Collection;
use crate::thresholds::{MIN_PROGRAM_TOKENS, NEARLY_IDENTICAL_SCORE, NEARLY_IDENTICAL_TOKENS, min_lead};

/// In a larger class, a program's median is taken over this many of its students, evenly spread.
const MAX_PEERS: usize = 200;
/// The scores of this many peers are held at once.
const BATCH: usize = 16;

/// What a program's scores are measured against.
#[derive(Clone, Copy, Default)]
pub(super) struct UsualScore {
    tokens: usize,
    /// Its median score with the students of the class, never counting its best.
    median: f64,
    /// The lead that it needs if it is the shorter of a pair.
    min_lead: f64,
}

/// How similar the code of a pair of submissions is.
#[derive(Clone, Copy)]
pub(crate) struct Similarity {
    pub score: f64,
    /// The length of the shorter program.
    pub tokens: usize,
    /// The mean of the two programs' median scores.
    pub usual: f64,
    /// How far the score leads the usual one, less the lead that chance can give. It is negative for most pairs.
    pub margin: f64,
}

impl Similarity {
    pub(super) fn new(score: f64, a: UsualScore, b: UsualScore) -> Self {
        let usual = (a.median + b.median) / 2.0;
        Self { score, tokens: a.tokens.min(b.tokens), usual, margin: score - usual - a.min_lead.max(b.min_lead) }
    }

    pub fn is_nearly_identical(self) -> bool {
        self.score >= NEARLY_IDENTICAL_SCORE && self.tokens >= NEARLY_IDENTICAL_TOKENS
    }

    /// Whether the score is high enough to stand out, unless supplied code accounts for it.
    pub fn is_outlier(self) -> bool {
        self.tokens >= MIN_PROGRAM_TOKENS && self.margin >= 0.0 || self.is_nearly_identical()
    }
}

/// Indexed by submission.
pub(super) fn usual_scores(collection: &Collection, scorer: &Scorer) -> Vec<UsualScore> {
    let mut classes = vec![Vec::new(); collection.exercises.len().max(1)];
    for &member in scorer.members().iter().filter(|&&member| collection.is_student(member)) {
        classes[collection.submissions[member].exercise].push(member);
    }
    let mut usual = vec![UsualScore::default(); collection.submissions.len()];
    for &member in scorer.members() {
        let tokens = collection.documents_of(member).iter().map(|file| file.tokens.shapes.len()).sum();
        let class = classes[collection.submissions[member].exercise].len();
        usual[member] = UsualScore { tokens, median: 0.0, min_lead: min_lead(tokens, class) };
    }
    for (exercise, class) in classes.iter().enumerate().filter(|(_, class)| !class.is_empty()) {
        let peers: Vec<usize> = class.iter().copied().step_by(class.len().div_ceil(MAX_PEERS)).collect();
        let median_rank = ((peers.len() - 1) / 2).max(1);
        for (program, mut scores) in scores_with(collection, scorer, &peers).into_iter().enumerate() {
            let is_in_class = collection.submissions[program].exercise == exercise || !collection.is_student(program);
            if is_in_class && scores.len() > median_rank {
                let (_, median, _) = scores.select_nth_unstable_by(median_rank, |a, b| b.cmp(a));
                usual[program].median = usual[program].median.max(f64::from(*median) / 1e4);
            }
        }
    }
    usual
}

/// For each submission, its scores with the peers that it shares something with, in ten-thousandths.
fn scores_with(collection: &Collection, scorer: &Scorer, peers: &[usize]) -> Vec<Vec<u16>> {
    let mut scores = vec![Vec::new(); collection.submissions.len()];
    let row = |sums: &mut Sums, &peer: &usize| {
        let mut row = Vec::new();
        scorer.for_each(collection, peer, Others::All, sums, |other, score| {
            row.push((other, (score * 1e4).round() as u16))
        });
        row
    };
    for batch in peers.chunks(BATCH) {
        let rows: Vec<_> = batch.par_iter().map_init(Sums::default, row).collect();
        rows.into_iter().flatten().for_each(|(other, score)| scores[other].push(score));
    }
    scores
}
