//! Finds the best local alignment of two stretches, where each pair of equal terms adds to the score and every word has
//! a cost.
//!
//! This is Smith-Waterman with linear gap costs, computed sparsely: only for the cells with equal terms. Side 0 gives
//! the rows and side 1 the columns. A Fenwick tree finds the best predecessor of each match, so the time depends on the
//! number of matches and not on the area.

use rustc_hash::FxHashMap;

use super::link::TextPair;
use super::weights::RewriteWeights;
use crate::token::{LONG_WORD, Term};

/// A term is ignored if its counts on the two sides multiply to more than this. It would add almost nothing to the
/// score, and would be the most expensive to chain.
const MAX_PAIRINGS: u32 = 30;
const NONE: u32 = u32::MAX;

/// Pairs of tokens with equal terms, whose positions increase on both sides.
pub(super) struct Chain {
    pub links: Vec<[u32; 2]>,
    pub score: f32,
}

/// A token that may be linked.
struct ChainToken {
    at: u32,
    term: Term,
    /// The number of words from the start of its stretch up to and including this token.
    distance: f32,
}

/// The best chain that ends at some match. The high 32 bits hold its offset score, and the low 32 bits the index of the
/// match. The bits of a positive float sort as the float does, so the better of two is chosen without a branch.
///
/// The *offset score* is the score plus the cost of all words from the start of both stretches to the match.
/// Subtracting that cost for a later match gives the score after the gap between them. So chains that end at different
/// places can be compared without knowing which match will follow.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct ChainEnd(u64);

impl ChainEnd {
    fn new(offset_score: f32, link: u32) -> Self {
        Self(u64::from(offset_score.to_bits()) << 32 | u64::from(link))
    }

    fn offset_score(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }

    fn link(self) -> u32 {
        self.0 as u32
    }
}

/// Answers prefix maximum queries: which is the best chain that ends before a column?
struct FenwickTree(Vec<ChainEnd>);

impl FenwickTree {
    fn before(&self, mut column: usize) -> ChainEnd {
        let mut best = ChainEnd::default();
        while column > 0 {
            best = best.max(self.0[column]);
            column &= column - 1;
        }
        best
    }

    fn insert(&mut self, column: usize, chain: ChainEnd) {
        let mut node = column + 1;
        while node < self.0.len() {
            self.0[node] = self.0[node].max(chain);
            node += node & node.wrapping_neg();
        }
    }
}

/// A row and a column with equal terms.
struct TermMatch {
    row: u32,
    column: u32,
    /// How many matches that term has.
    pairings: u32,
}

/// The best chain among the `free` tokens of each side, which are sorted. Skipping over other tokens costs nothing.
pub(super) fn best(texts: TextPair, free: &[Vec<u32>; 2]) -> Chain {
    let weights = &texts.weights.rewrites;
    let [rows, columns] = [0, 1].map(|side| chain_tokens(texts, side, &free[side]));
    let matches = equal_terms(&rows, &columns);

    let mut tree = FenwickTree(vec![ChainEnd::default(); columns.len() + 1]);
    let (mut predecessors, mut score, mut last) = (Vec::with_capacity(matches.len()), 0.0, NONE);
    for (link, &TermMatch { row, column, pairings }) in (0..).zip(&matches) {
        let (a, b) = (&rows[row as usize], &columns[column as usize]);
        let offset = weights.word_cost * (a.distance + b.distance);
        let earlier = tree.before(column as usize);
        let total = (earlier.offset_score() - offset).max(0.0) + gain(texts, a.at, pairings, weights);
        predecessors.push(if earlier.offset_score() > offset { earlier.link() } else { NONE });
        tree.insert(column as usize, ChainEnd::new(total + offset, link));
        if total > score {
            (score, last) = (total, link);
        }
    }
    let mut links = Vec::new();
    while let Some(TermMatch { row, column, .. }) = matches.get(last as usize) {
        links.push([rows[*row as usize].at, columns[*column as usize].at]);
        last = predecessors[last as usize];
    }
    links.reverse();
    Chain { links, score }
}

fn chain_tokens(texts: TextPair, side: usize, free: &[u32]) -> Vec<ChainToken> {
    let (tokens, mut distance) = (texts.tokens()[side], 0.0);
    let word = |&at: &u32| {
        distance += tokens[at as usize].words();
        ChainToken { at, term: Term::of(&tokens[at as usize..], texts.vocabulary), distance }
    };
    free.iter().map(word).collect()
}

/// The matches, sorted by row and then from right to left, so that a chain cannot take two matches from one row.
fn equal_terms(rows: &[ChainToken], columns: &[ChainToken]) -> Vec<TermMatch> {
    #[derive(Clone, Copy)]
    struct TermOccurrences {
        last_column: u32,
        columns: u32,
        rows: u32,
    }
    let mut uses = FxHashMap::with_capacity_and_hasher(columns.len(), Default::default());
    // For each column, the one before it that has its term.
    let mut previous = Vec::with_capacity(columns.len());
    for (column, word) in (0..).zip(columns) {
        let uses = uses.entry(word.term).or_insert(TermOccurrences { last_column: NONE, columns: 0, rows: 0 });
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
        let TermOccurrences { last_column: mut column, columns, rows } = uses[&term];
        let pairings = rows.saturating_mul(columns);
        while column != NONE && pairings <= MAX_PAIRINGS {
            matches.push(TermMatch { row, column, pairings });
            column = previous[column as usize];
        }
    }
    matches
}

/// What a match adds to the score: more for a long word, and less for a term that could be paired in many ways.
fn gain(texts: TextPair, at: u32, pairings: u32, weights: &RewriteWeights) -> f32 {
    let token = texts.tokens()[0][at as usize];
    let length =
        if token.words() < 1.0 { 1.0 } else { f32::from(texts.vocabulary.letters(token)) / f32::from(LONG_WORD) };
    token.words() * (weights.short_word + (1.0 - weights.short_word) * length) / (pairings as f32).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::collection::documents;
    use crate::matching::prose::Weights;
    use crate::token::Interner;
    use crate::token::code::Choice;

    /// Words of several lengths, the first of which are frequent.
    fn random_text(rng: &mut fastrand::Rng) -> String {
        let word = |_| {
            let number = rng.u8(..26).min(rng.u8(..26));
            char::from(b'a' + number).to_string().repeat(2 + usize::from(number) % 7) + " "
        };
        (0..70).map(word).collect()
    }

    /// What linking two tokens adds to a chain, or `None` if they cannot be linked.
    fn naive_gain(texts: TextPair, free: &[Vec<u32>; 2], [a, b]: [u32; 2]) -> Option<f32> {
        let term = |side: usize, at: u32| Term::of(&texts.tokens()[side][at as usize..], texts.vocabulary);
        let count = |side: usize| free[side].iter().filter(|&&at| term(side, at) == term(0, a)).count() as u32;
        let pairings = count(0) * count(1);
        (term(0, a) == term(1, b) && pairings <= MAX_PAIRINGS)
            .then(|| gain(texts, a, pairings, &texts.weights.rewrites))
    }

    /// The best score in the full Smith-Waterman table.
    fn naive_score(texts: TextPair, free: &[Vec<u32>; 2]) -> f32 {
        let cost = texts.weights.rewrites.word_cost;
        let mut table = vec![vec![0.0f32; free[1].len() + 1]; free[0].len() + 1];
        for (row, &a) in free[0].iter().enumerate() {
            for (column, &b) in free[1].iter().enumerate() {
                let skipped = (table[row][column + 1].max(table[row + 1][column]) - cost).max(0.0);
                let before_link = (table[row][column] - 2.0 * cost).max(0.0);
                let linked = naive_gain(texts, free, [a, b]).map_or(0.0, |gain| before_link + gain);
                table[row + 1][column + 1] = skipped.max(linked);
            }
        }
        table.into_iter().flatten().fold(0.0, f32::max)
    }

    #[test]
    fn the_best_chain_scores_as_in_the_full_table() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..30 {
            let interner = Interner::new();
            let [a, b] = ["a", "b"]
                .map(|name| documents(name, Choice::Prose, random_text(&mut rng).into(), &interner).remove(0));
            let texts = TextPair { documents: [&a, &b], vocabulary: &interner.vocabulary(), weights: &Weights::FITTED };
            let free: [Vec<u32>; 2] =
                texts.tokens().map(|tokens| (0..tokens.len() as u32).filter(|_| rng.u8(..5) > 0).collect());

            let Chain { links, score } = best(texts, &free);
            assert!((score - naive_score(texts, &free)).abs() < 1e-3);
            assert!(links.is_sorted_by(|x, y| x[0] < y[0] && x[1] < y[1]));
            let gains: f32 = links.iter().map(|&link| naive_gain(texts, &free, link).unwrap()).sum();
            let (first, last) = (links[0], links[links.len() - 1]);
            let passed = |side: usize| free[side].iter().filter(|&&at| first[side] < at && at <= last[side]).count();
            let costs = texts.weights.rewrites.word_cost * (passed(0) + passed(1)) as f32;
            assert!((score - (gains - costs)).abs() < 1e-3);
        }
    }
}
