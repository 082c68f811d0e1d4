//! The best local alignment of two stretches, in which equal terms earn and every word costs.
//!
//! This is Smith-Waterman with linear gaps, worked out for the equal terms alone. A Fenwick tree gives each of
//! them its best predecessor, so the cost follows the matches and not the area.

use rustc_hash::FxHashMap;

use super::link::Texts;
use super::weights::Rewrites;
use crate::token::{LONG_WORD, Term};

/// A term with more possible pairings than this earns next to nothing, and would cost the most.
const MOST_PAIRINGS: u32 = 30;
const NONE: u32 = u32::MAX;

/// Tokens with equal terms, rising on both sides.
pub(super) struct Chain {
    pub links: Vec<[u32; 2]>,
    pub score: f32,
}

/// A token that may be linked.
struct Word {
    at: u32,
    term: Term,
    /// How many words lie before it in its stretch.
    distance: f32,
}

/// The best chain that ends at some link, with its score as if it began at the corner of the stretches.
///
/// The bits of a positive float order as it does, so the better of two is chosen without a branch.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Best(u64);

impl Best {
    fn new(lifted_score: f32, link: u32) -> Self {
        Self(u64::from(lifted_score.to_bits()) << 32 | u64::from(link))
    }

    fn lifted_score(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    fn link(self) -> u32 {
        self.0 as u32
    }
}

/// The best of the chains that end before a column.
struct Fenwick(Vec<Best>);

impl Fenwick {
    fn before(&self, mut column: usize) -> Best {
        let mut best = Best::default();
        while column > 0 {
            best = best.max(self.0[column]);
            column &= column - 1;
        }
        best
    }

    fn insert(&mut self, column: usize, chain: Best) {
        let mut node = column + 1;
        while node < self.0.len() {
            self.0[node] = self.0[node].max(chain);
            node += node & node.wrapping_neg();
        }
    }
}

/// A row and a column with equal terms.
struct Match {
    row: u32,
    column: u32,
    /// How many matches that term has.
    pairings: u32,
}

/// The best chain among some tokens of each side, which are in order. Tokens left out cost nothing to pass.
pub(super) fn best(texts: Texts, free: &[Vec<u32>; 2]) -> Chain {
    let weights = &texts.weights.rewrites;
    let [rows, columns] = [0, 1].map(|side| words(texts, side, &free[side]));
    let matches = equal_terms(&rows, &columns);

    let mut tree = Fenwick(vec![Best::default(); columns.len() + 1]);
    let (mut predecessors, mut score, mut last) = (Vec::with_capacity(matches.len()), 0.0, NONE);
    for (link, &Match { row, column, pairings }) in (0..).zip(&matches) {
        let (a, b) = (&rows[row as usize], &columns[column as usize]);
        let lift = weights.word_cost * (a.distance + b.distance);
        let earlier = tree.before(column as usize);
        let total = (earlier.lifted_score() - lift).max(0.0) + gain(texts, a.at, pairings, weights);
        predecessors.push(if earlier.lifted_score() > lift { earlier.link() } else { NONE });
        tree.insert(column as usize, Best::new(total + lift, link));
        if total > score {
            (score, last) = (total, link);
        }
    }
    let mut links = Vec::new();
    while let Some(Match { row, column, .. }) = matches.get(last as usize) {
        links.push([rows[*row as usize].at, columns[*column as usize].at]);
        last = predecessors[last as usize];
    }
    links.reverse();
    Chain { links, score }
}

fn words(texts: Texts, side: usize, free: &[u32]) -> Vec<Word> {
    let (tokens, mut distance) = (texts.tokens()[side], 0.0);
    let word = |&at: &u32| {
        distance += tokens[at as usize].words();
        Word { at, term: Term::of(&tokens[at as usize..], texts.vocabulary), distance }
    };
    free.iter().map(word).collect()
}

/// The matches by row, and within a row from right to left, so that no link follows another of its own row.
fn equal_terms(rows: &[Word], columns: &[Word]) -> Vec<Match> {
    #[derive(Clone, Copy)]
    struct Uses {
        last_column: u32,
        columns: u32,
        rows: u32,
    }
    let mut uses = FxHashMap::with_capacity_and_hasher(columns.len(), Default::default());
    // For each column, the one before it that has its term.
    let mut previous = Vec::with_capacity(columns.len());
    for (column, word) in (0..).zip(columns) {
        let uses = uses.entry(word.term).or_insert(Uses { last_column: NONE, columns: 0, rows: 0 });
        previous.push(std::mem::replace(&mut uses.last_column, column));
        uses.columns += 1;
    }
    let mut shared = Vec::with_capacity(rows.len());
    for (row, word) in (0..).zip(rows) {
        if let Some(uses) = uses.get_mut(&word.term) {
            uses.rows += 1;
            shared.push((row, word.term));
        }
    }
    let mut matches = Vec::with_capacity(2 * shared.len());
    for (row, term) in shared {
        let Uses { last_column: mut column, columns, rows } = uses[&term];
        let pairings = rows.saturating_mul(columns);
        while column != NONE && pairings <= MOST_PAIRINGS {
            matches.push(Match { row, column, pairings });
            column = previous[column as usize];
        }
    }
    matches
}

/// More for a long word, and less for one that could have been paired in many ways.
fn gain(texts: Texts, at: u32, pairings: u32, weights: &Rewrites) -> f32 {
    let token = texts.tokens()[0][at as usize];
    let length =
        if token.words() < 1.0 { 1.0 } else { f32::from(texts.vocabulary.letters(token)) / f32::from(LONG_WORD) };
    token.words() * (weights.short_word + (1.0 - weights.short_word) * length) / (pairings as f32).sqrt()
}
