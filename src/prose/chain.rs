//! The best local alignment of two stretches, in which equal terms earn and every word costs.
//!
//! This is Smith-Waterman with linear gaps, worked out for the equal terms alone. A Fenwick tree gives each of
//! them its best predecessor, so the cost follows the matches and not the area.

use super::link::Texts;
use super::weights::Rewrites;
use crate::token::{LONG_WORD, Term};

/// A term with more possible pairings than this earns next to nothing, and would cost the most.
const MOST_PAIRINGS: usize = 30;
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
#[derive(Clone, Copy)]
struct Best {
    lifted_score: f32,
    link: u32,
}

/// The best of the chains that end before a column.
struct Fenwick(Vec<Best>);

impl Fenwick {
    const NOTHING: Best = Best { lifted_score: 0.0, link: NONE };

    fn before(&self, mut column: usize) -> Best {
        let mut best = Self::NOTHING;
        while column > 0 {
            if self.0[column].lifted_score > best.lifted_score {
                best = self.0[column];
            }
            column &= column - 1;
        }
        best
    }

    fn insert(&mut self, column: usize, chain: Best) {
        let mut node = column + 1;
        // Each later node covers this one's columns, so it is at least as good.
        while node < self.0.len() && self.0[node].lifted_score < chain.lifted_score {
            self.0[node] = chain;
            node += node & node.wrapping_neg();
        }
    }
}

/// The best chain among some tokens of each side, which are in order. Tokens left out cost nothing to pass.
pub(super) fn best(texts: Texts, free: &[Vec<u32>; 2]) -> Chain {
    let weights = &texts.weights.rewrites;
    let [rows, columns] = [0, 1].map(|side| words(texts, side, &free[side]));
    let mut matches = equal_terms(&rows, &columns);
    // Within a row, right to left, so that no link follows another of its own row.
    radsort::sort_by_key(&mut matches, |&(row, column, _)| (row, u16::MAX - column));

    let mut tree = Fenwick(vec![Fenwick::NOTHING; columns.len() + 1]);
    let (mut predecessors, mut score, mut last) = (Vec::with_capacity(matches.len()), 0.0, NONE);
    for (link, &(row, column, pairings)) in (0..).zip(&matches) {
        let (a, b) = (&rows[usize::from(row)], &columns[usize::from(column)]);
        let lift = weights.word_cost * (a.distance + b.distance);
        let earlier = Some(tree.before(column.into())).filter(|earlier| earlier.lifted_score > lift);
        let total = earlier.map_or(0.0, |earlier| earlier.lifted_score - lift) + gain(texts, a.at, pairings, weights);
        predecessors.push(earlier.map_or(NONE, |earlier| earlier.link));
        tree.insert(column.into(), Best { lifted_score: total + lift, link });
        if total > score {
            (score, last) = (total, link);
        }
    }
    let mut links = Vec::new();
    while let Some(&(row, column, _)) = matches.get(last as usize) {
        links.push([rows[usize::from(row)].at, columns[usize::from(column)].at]);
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
    free.iter().take(u16::MAX.into()).map(word).collect()
}

/// Each row and column with equal terms, and how many such pairings that term has.
fn equal_terms(rows: &[Word], columns: &[Word]) -> Vec<(u16, u16, u16)> {
    let [rows, columns] = [rows, columns].map(|words| {
        let mut by_term: Vec<(Term, u16)> = words.iter().map(|word| word.term).zip(0..).collect();
        radsort::sort_by_key(&mut by_term, |(term, _)| term.bits());
        by_term
    });
    let mut column_groups = columns.chunk_by(|(x, _), (y, _)| x == y).peekable();
    let mut matches = Vec::new();
    for rows in rows.chunk_by(|(x, _), (y, _)| x == y) {
        let (term, _) = rows[0];
        while column_groups.next_if(|columns| columns[0].0 < term).is_some() {}
        let Some(columns) = column_groups.next_if(|columns| columns[0].0 == term) else { continue };
        let pairings = rows.len() * columns.len();
        for &(_, row) in rows.iter().filter(|_| pairings <= MOST_PAIRINGS) {
            matches.extend(columns.iter().map(|&(_, column)| (row, column, pairings as u16)));
        }
    }
    matches
}

/// More for a long word, and less for one that could have been paired in many ways.
fn gain(texts: Texts, at: u32, pairings: u16, weights: &Rewrites) -> f32 {
    let token = texts.tokens()[0][at as usize];
    let length =
        if token.words() < 1.0 { 1.0 } else { f32::from(texts.vocabulary.letters(token)) / f32::from(LONG_WORD) };
    token.words() * (weights.short_word + (1.0 - weights.short_word) * length) / f32::from(pairings).sqrt()
}
