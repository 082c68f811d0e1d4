//! A clone pair: two stretches of tokens that are equal except for names, literals and a few inserted lines.
//!
//! Tokens are compared by their *shapes*, in which every name and every literal is masked. A pair is a list of runs of
//! equal shapes, with a small gap between each run and the next.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::token::Token;
use crate::util::ranges::{Span, index};

/// The maximum length of a gap on the side where it is longer: about two long lines.
const MAX_GAP_TOKENS: u32 = 40;
/// The maximum length of the same gap on the other side.
const MAX_SHORTER_GAP_TOKENS: u32 = 8;
/// The run after a gap needs this many tokens, plus one for every three tokens of the gap. Shorter runs occur by
/// chance.
const MIN_RUN_AFTER_GAP: u32 = 8;
/// The maximum number of gaps to cross in each direction. It bounds the work on files that are similar throughout.
const MAX_GAPS: usize = 32;
/// Each gap beyond this number raises the minimum length of a copy by [`TOKENS_PER_EXTRA_GAP`], because unrelated
/// declarations often match in many short pieces.
const FREE_GAPS: usize = 2;
const TOKENS_PER_EXTRA_GAP: usize = 24;
/// The maximum share of conflicts among the names of a copy. See [`NameCounts`].
const MAX_CONFLICT_PERCENT: usize = 8;
/// The minimum share of confirmed names in a copy.
const MIN_CONFIRMED_PERCENT: usize = 55;
/// The lower minimum for a pair with no gap and no conflict.
pub(super) const MIN_CONFIRMED_PERCENT_IF_FLAWLESS: usize = 35;
/// A pair's variety is the number of distinct windows of this many shapes in it.
pub(super) const VARIETY_WINDOW: usize = 6;

/// One document's tokens. For prose, the shapes are the words themselves.
#[derive(Clone, Copy)]
pub(super) struct CloneSide<'a> {
    pub shapes: &'a [Token],
    pub written: &'a [Token],
}

/// A run of shapes that is equal on both sides.
#[derive(Clone, Copy)]
pub(super) struct MatchedRun {
    pub starts: [u32; 2],
    length: u32,
}

impl MatchedRun {
    fn span(&self, side: usize) -> Span {
        self.starts[side]..self.starts[side] + self.length
    }
}

pub(super) struct ClonePair<'a> {
    sides: [CloneSide<'a>; 2],
    /// Whether both sides are in the same document. If so, the first must end before the second starts.
    is_one_document: bool,
    /// In order, and never empty.
    pub runs: Vec<MatchedRun>,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forward,
    Backward,
}

impl<'a> ClonePair<'a> {
    /// A pair that consists of the maximal run of equal shapes through the two positions `starts`.
    pub fn around(sides: [CloneSide<'a>; 2], is_one_document: bool, starts: [u32; 2]) -> Self {
        let mut pair = Self { sides, is_one_document, runs: vec![MatchedRun { starts, length: 0 }] };
        let before = pair.matching_length(Direction::Backward, [0, 0]);
        pair.runs[0] = MatchedRun { starts: starts.map(|start| start - before), length: before };
        pair.runs[0].length += pair.matching_length(Direction::Forward, [0, 0]);
        pair
    }

    pub fn span(&self, side: usize) -> Span {
        self.runs[0].span(side).start..self.runs[self.runs.len() - 1].span(side).end
    }

    /// How many shapes are equal beyond one end of the pair, after `skipped` tokens on each side.
    fn matching_length(&self, direction: Direction, skipped: [u32; 2]) -> u32 {
        let (a, b) = (self.span(0), self.span(1));
        let [first, second] = self.sides.map(|side| side.shapes);
        let [skip_a, skip_b] = skipped.map(|count| count as usize);
        let between = a.end as usize..b.start as usize;
        let equal = match direction {
            Direction::Forward => {
                let ahead = if self.is_one_document { &first[between] } else { &first[a.end as usize..] };
                let after_second = second[b.end as usize..].iter().skip(skip_b);
                ahead.iter().skip(skip_a).zip(after_second).take_while(|(x, y)| x == y).count()
            }
            Direction::Backward => {
                let behind = if self.is_one_document { &second[between] } else { &second[..b.start as usize] };
                let before_first = first[..a.start as usize].iter().rev().skip(skip_a);
                before_first.zip(behind.iter().rev().skip(skip_b)).take_while(|(x, y)| x == y).count()
            }
        };
        equal as u32
    }

    /// Drops the first or the last run, whichever is shorter, since it may match by chance. Returns false, and drops
    /// nothing, if there is only one run.
    pub fn shorten(&mut self) -> bool {
        let last = self.runs.len() - 1;
        if last > 0 {
            self.runs.remove(if self.runs[0].length < self.runs[last].length { 0 } else { last });
        }
        last > 0
    }

    /// Extends the pair at both ends with the runs that lie beyond small gaps.
    pub fn cross_gaps(&mut self) {
        for direction in [Direction::Forward, Direction::Backward] {
            for _ in 0..MAX_GAPS {
                let Some(run) = self.run_after_gap(direction) else { break };
                self.runs.insert(if direction == Direction::Forward { self.runs.len() } else { 0 }, run);
            }
        }
    }

    /// Tries every allowed gap, and returns the run whose length exceeds the size of its gap by the most.
    fn run_after_gap(&self, direction: Direction) -> Option<MatchedRun> {
        let mut best = None;
        for longer in 1..=MAX_GAP_TOKENS {
            let needed = MIN_RUN_AFTER_GAP + longer / 3;
            for shorter in 0..=longer.min(MAX_SHORTER_GAP_TOKENS) {
                for skipped in [[longer, shorter], [shorter, longer]] {
                    let length = self.matching_length(direction, skipped);
                    let gain = i64::from(length) - i64::from(longer + shorter);
                    if length >= needed && best.is_none_or(|(most, _, _)| gain > most) {
                        best = Some((gain, skipped, length));
                    }
                }
            }
        }
        let (_, skipped, length) = best?;
        let start = |side: usize| match direction {
            Direction::Forward => self.span(side).end + skipped[side],
            Direction::Backward => self.span(side).start - skipped[side] - length,
        };
        Some(MatchedRun { starts: [start(0), start(1)], length })
    }

    /// Whether the first run has few enough conflicts to be worth extending. It may have twice the share of a copy.
    pub fn is_promising(&self) -> bool {
        let NameCounts { all, conflicts, .. } = self.count_names();
        100 * conflicts <= 2 * MAX_CONFLICT_PERCENT * all
    }

    /// Whether the pair is long enough, and is more than two pieces of code that happen to have the same structure.
    pub fn is_copy(&self, min_match: usize) -> bool {
        let matched: usize = self.runs.iter().map(|run| run.length as usize).sum();
        let is_dense = 3 * matched >= 2 * self.span(0).len().max(self.span(1).len());
        let gaps = self.runs.len() - 1;
        let is_long =
            matched >= (min_match + TOKENS_PER_EXTRA_GAP * gaps.saturating_sub(FREE_GAPS)) * self.tokens_per_word();
        is_long && is_dense && self.has_variety(min_match / 2) && self.count_names().is_consistent(gaps)
    }

    /// This is 1, except in scripts without spaces, where each character is a token.
    fn tokens_per_word(&self) -> usize {
        let tokens = &self.sides[0].written[index(&self.runs[0].span(0))];
        (tokens.len() as f32 / crate::token::words_in(tokens)).round().max(1.0) as usize
    }

    /// Rules out repetitive code, since any two lists of fields or calls have the same shapes.
    fn has_variety(&self, min_windows: usize) -> bool {
        let windows =
            self.runs.iter().flat_map(|run| self.sides[0].shapes[index(&run.span(0))].windows(VARIETY_WINDOW));
        let mut seen = FxHashSet::default();
        min_windows == 0 || windows.filter(|window| seen.insert(*window)).nth(min_windows - 1).is_some()
    }

    /// A consistent renaming pairs each name with one partner on the other side. Each occurrence is compared with the
    /// most recent partner only, since the same name can be renamed differently in different scopes.
    fn count_names(&self) -> NameCounts {
        let (mut partners, mut names) = ([FxHashMap::default(), FxHashMap::default()], NameCounts::default());
        let matched = self.runs.iter().flat_map(|run| index(&run.span(0)).zip(index(&run.span(1))));
        for (a, b) in matched.filter(|&(a, _)| self.sides[0].shapes[a] == Token::NAME) {
            let (a, b) = (self.sides[0].written[a], self.sides[1].written[b]);
            names.all += 1;
            match (partners[0].insert(a, b), partners[1].insert(b, a)) {
                (None, None) => names.confirmed += usize::from(a == b),
                last if last == (Some(b), Some(a)) => names.confirmed += 1,
                _ => names.conflicts += 1,
            }
        }
        names
    }
}

/// Counts of the matched positions where both sides have a name.
#[derive(Default)]
struct NameCounts {
    all: usize,
    /// Evidence for a copy: two names that were last paired with each other, or a new name that is the same on both
    /// sides.
    confirmed: usize,
    /// Evidence against: one of the two names was last paired with a different name.
    conflicts: usize,
}

impl NameCounts {
    fn is_consistent(&self, gaps: usize) -> bool {
        let min_confirmed =
            if gaps + self.conflicts == 0 { MIN_CONFIRMED_PERCENT_IF_FLAWLESS } else { MIN_CONFIRMED_PERCENT };
        100 * self.conflicts <= MAX_CONFLICT_PERCENT * self.all && 100 * self.confirmed >= min_confirmed * self.all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::{Interner, tokenize};

    #[test]
    fn a_seed_grows_to_the_run_that_stepping_outwards_gives() {
        let (mut random, interner) = (fastrand::Rng::with_seed(1), Interner::new());
        for _ in 0..2000 {
            let [first, other] = [(); 2].map(|()| {
                let words = (0..random.usize(2..30)).map(|_| if random.u8(..5) == 0 { "ebb " } else { "tide " });
                tokenize(&words.collect::<String>(), &interner).ids
            });
            let is_one_document = random.bool();
            let second = if is_one_document { &first } else { &other };
            let a = random.usize(..first.len() - 1);
            let b = random.usize(if is_one_document { a + 1 } else { 0 }..second.len());

            let max_length = if is_one_document { b - a } else { usize::MAX };
            let (mut before, mut after) = (0, 0);
            while before < a.min(b).min(max_length) && first[a - before - 1] == second[b - before - 1] {
                before += 1;
            }
            while before + after < max_length && first.get(a + after).is_some_and(|x| second.get(b + after) == Some(x))
            {
                after += 1;
            }

            let sides = [&first, second].map(|tokens| CloneSide { shapes: tokens, written: tokens });
            let pair = ClonePair::around(sides, is_one_document, [a as u32, b as u32]);
            assert_eq!([0, 1].map(|side| index(&pair.span(side))), [a, b].map(|at| at - before..at + after));
        }
    }
}
