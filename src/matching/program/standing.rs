//! The score that is usual for each program.

use rayon::prelude::*;

use super::index::Others;
use super::outlier::Standing;
use super::score::{Scorer, Sums};
use crate::collection::Collection;

/// In a larger class, a program's median is taken over so many of its students, evenly spread.
const MOST_PEERS: usize = 200;
/// So many peers' scores are counted at once.
const BATCH: usize = 16;

/// For each submission.
pub(super) fn standings(collection: &Collection, scorer: &Scorer) -> Vec<Standing> {
    let mut standings = vec![Standing::default(); collection.submissions.len()];
    let mut classes = vec![Vec::new(); collection.exercises.len().max(1)];
    for &member in scorer.members() {
        let tokens = collection.documents_of(member).iter().map(|file| file.tokens.shapes.len()).sum();
        standings[member] = Standing::new(tokens);
        classes[collection.submissions[member].exercise].extend(collection.is_student(member).then_some(member));
    }
    for (exercise, class) in classes.iter().enumerate().filter(|(_, class)| !class.is_empty()) {
        let peers: Vec<usize> = class.iter().copied().step_by(class.len().div_ceil(MOST_PEERS)).collect();
        let median_rank = ((peers.len() - 1) / 2).max(1);
        for (program, mut scores) in scores_with(collection, scorer, &peers).into_iter().enumerate() {
            let is_in_class = collection.submissions[program].exercise == exercise || !collection.is_student(program);
            if is_in_class && scores.len() > median_rank {
                let (_, median, _) = scores.select_nth_unstable_by(median_rank, |a, b| b.cmp(a));
                standings[program].usual_score = standings[program].usual_score.max(f64::from(*median) / 1e4);
            }
        }
    }
    standings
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
