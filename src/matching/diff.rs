//! Lines up two versions of a text word by word, allowing for edits and for text that has moved.
//!
//! The aligners look for any shared passage, however reworded. This instead matches each token at most once, and only
//! with an equal token, so that whatever is left over is exactly what differs. It works by seed and extend: the exact
//! runs are taken longest first, and each is extended in both directions across small edits.

use std::cmp::Reverse;

use super::exact::RunFinder;
use crate::collection::{Spans, extent};
use crate::hash::RollingHash;
use crate::token::{Token, Windows, words_in};
use crate::util::ranges::index;

const SEED_WORDS: usize = 4;
/// A block with fewer matching words is a phrase that unrelated texts share too, unless it is half of each text.
const MIN_BLOCK_WORDS: f32 = 8.0;
/// The most tokens that one edit may skip on each side.
const MAX_SKIP: usize = 8;
/// Each of the first few tokens of a run pays for skipping this many tokens to reach it.
const MATCH_REWARD: usize = 3;
const REWARDED_TOKENS: usize = 4;

/// Equal runs that follow each other closely in both texts. Side 0 is the old text and side 1 the new.
pub(crate) struct Block {
    pub runs: Vec<Spans>,
}

impl Block {
    pub fn extent(&self) -> Spans {
        extent(&self.runs)
    }

    pub fn matched_tokens(&self) -> usize {
        self.runs.iter().map(|[run, _]| run.len()).sum()
    }
}

pub(crate) fn seed_windows() -> Windows<'static> {
    Windows::new(None, RollingHash::default(), SEED_WORDS)
}

/// The blocks of two texts, in the order of the new one. No two overlap on either side. `finder` is that of the old
/// text, made with [`seed_windows`].
pub(crate) fn blocks(finder: &RunFinder, texts: [&[Token]; 2]) -> Vec<Block> {
    let mut seeds = finder.all(texts[1]);
    seeds.sort_unstable_by_key(|[old, new]| (Reverse(old.len()), old.start.abs_diff(new.start), new.start, old.start));
    // A very short text has no run as long as a seed.
    let prefix = texts[0].iter().zip(texts[1]).take_while(|(old, new)| old == new).count() as u32;
    seeds.push([0..prefix, 0..prefix]);

    let unset = || texts.map(|text| vec![false; text.len()]);
    let mut matcher = Matcher { texts, is_taken: unset(), is_in_long_seed: unset() };
    for seed in seeds.iter().take_while(|[old, _]| old.len() >= MIN_BLOCK_WORDS as usize) {
        (0..2).for_each(|side| matcher.is_in_long_seed[side][index(&seed[side])].fill(true));
    }
    let mut blocks = Vec::new();
    for [old, new] in seeds {
        let mut done = 0;
        while done < old.len() as u32 {
            let start = [old.start + done, new.start + done];
            let length = matcher.equal_tokens(start, Direction::Forward, old.len() - done as usize) as u32;
            if length > 0 {
                blocks.extend(matcher.take_block(start.map(|start| start..start + length)));
            }
            done += length.max(1);
        }
    }
    blocks.sort_unstable_by_key(|block| block.runs[0][1].start);
    blocks
}

#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Backward,
}

impl Direction {
    fn step(self, position: u32, tokens: usize) -> u32 {
        match self {
            Self::Forward => position + tokens as u32,
            Self::Backward => position - tokens as u32,
        }
    }
}

/// Positions lie between tokens, so that the same code serves both directions.
struct Matcher<'a> {
    texts: [&'a [Token]; 2],
    is_taken: [Vec<bool>; 2],
    /// Such a token has a good match already, which a stray word or two must not take from it.
    is_in_long_seed: [Vec<bool>; 2],
}

impl Matcher<'_> {
    /// The token that is `distance` tokens on from a position, unless the text ends first or a block has it.
    fn free_token(&self, side: usize, position: u32, direction: Direction, distance: usize) -> Option<Token> {
        let at = match direction {
            Direction::Forward => position as usize + distance,
            Direction::Backward => (position as usize).checked_sub(distance + 1)?,
        };
        self.texts[side].get(at).copied().filter(|_| !self.is_taken[side][at])
    }

    /// How many free tokens are equal on the two sides, up to `most`.
    fn equal_tokens(&self, from: [u32; 2], direction: Direction, most: usize) -> usize {
        let is_equal = |&distance: &usize| {
            let [old, new] = [0, 1].map(|side| self.free_token(side, from[side], direction, distance));
            old.is_some() && old == new
        };
        (0..most).take_while(is_equal).count()
    }

    /// Where the best nearby run starts, if one is worth the tokens that are skipped to reach it.
    fn next_run(&self, from: [u32; 2], direction: Direction) -> Option<[u32; 2]> {
        let [old_room, new_room] = [0, 1].map(|side| {
            (0..=MAX_SKIP).take_while(|&skip| self.free_token(side, from[side], direction, skip).is_some()).count()
        });
        let (mut best, mut best_gain) = (None, 0);
        for old_skip in 0..old_room {
            for new_skip in 0..new_room {
                let cost = old_skip + new_skip;
                if cost + best_gain >= MATCH_REWARD * REWARDED_TOKENS {
                    break;
                }
                let start = [direction.step(from[0], old_skip), direction.step(from[1], new_skip)];
                let length = self.equal_tokens(start, direction, REWARDED_TOKENS);
                let gain = (MATCH_REWARD * length).saturating_sub(cost);
                let is_in_long_seed =
                    |side: usize| self.is_in_long_seed[side][start[side].min(direction.step(start[side], 1)) as usize];
                if gain > best_gain && (length == REWARDED_TOKENS || !is_in_long_seed(0) && !is_in_long_seed(1)) {
                    (best, best_gain) = (Some(start), gain);
                }
            }
        }
        best
    }

    /// The runs that are reached from a position, nearest first.
    fn extend(&self, mut from: [u32; 2], direction: Direction) -> Vec<Spans> {
        let mut runs = Vec::new();
        while let Some(start) = self.next_run(from, direction) {
            let length = self.equal_tokens(start, direction, usize::MAX);
            from = start.map(|start| direction.step(start, length));
            runs.push([0, 1].map(|side| start[side].min(from[side])..start[side].max(from[side])));
        }
        runs
    }

    /// Extends a free run to a block, and takes its tokens if it is long enough.
    fn take_block(&mut self, seed: Spans) -> Option<Block> {
        let mut runs = self.extend(seed.clone().map(|span| span.start), Direction::Backward);
        runs.reverse();
        runs.push(seed.clone());
        runs.extend(self.extend(seed.map(|span| span.end), Direction::Forward));
        let block = Block { runs };
        let words: f32 = block.runs.iter().map(|[old, _]| words_in(&self.texts[0][index(old)])).sum();
        if words < MIN_BLOCK_WORDS && 2 * block.matched_tokens() < self.texts[0].len().max(self.texts[1].len()) {
            return None;
        }
        self.is_taken.iter_mut().zip(block.extent()).for_each(|(is_taken, span)| is_taken[index(&span)].fill(true));
        Some(block)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::{Interner, tokenize};

    fn diff(old: &[u32], new: &[u32]) -> Vec<Block> {
        let interner = Interner::new();
        let text = |words: &[u32]| words.iter().map(|word| format!("w{word} ")).collect::<String>();
        let [old, new] = [old, new].map(|words| tokenize(&text(words), &interner).ids);
        blocks(&RunFinder::new(&old, &seed_windows()), [&old, &new])
    }

    fn edited(words: &[u32], vocabulary: u32, random: &mut fastrand::Rng) -> Vec<u32> {
        let edit = |&word: &u32| match random.u8(..30) {
            0 => vec![],
            1 => vec![random.u32(..vocabulary)],
            2 => vec![word, random.u32(..vocabulary)],
            _ => vec![word],
        };
        words.iter().flat_map(edit).collect()
    }

    fn longest_common_subsequence(old: &[u32], new: &[u32]) -> usize {
        let mut row = vec![0; new.len() + 1];
        for word in old {
            let above = row.clone();
            for (at, other) in new.iter().enumerate() {
                row[at + 1] = if word == other { above[at] + 1 } else { above[at + 1].max(row[at]) };
            }
        }
        row[new.len()]
    }

    #[test]
    fn runs_are_equal_and_no_token_is_matched_twice() {
        let mut random = fastrand::Rng::with_seed(1);
        for vocabulary in [1, 2, 5, 1000].repeat(100) {
            let old: Vec<u32> = (0..random.usize(..80)).map(|_| random.u32(..vocabulary)).collect();
            let mut new = edited(&old.repeat(random.usize(1..3)), vocabulary, &mut random);
            let shift = random.usize(..=new.len());
            new.rotate_left(shift);
            let blocks = diff(&old, &new);
            for [in_old, in_new] in blocks.iter().flat_map(|block| &block.runs) {
                assert_eq!(old[index(in_old)], new[index(in_new)]);
            }
            for side in [0, 1] {
                let mut spans: Vec<_> = blocks.iter().flat_map(|block| &block.runs).map(|run| &run[side]).collect();
                spans.sort_by_key(|span| span.start);
                assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
            }
        }
    }

    #[test]
    fn an_edited_text_matches_nearly_as_much_as_its_longest_common_subsequence_even_if_its_halves_swap() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let old: Vec<u32> = (0..200).map(|_| random.u32(..500)).collect();
            let mut new = edited(&old, 500, &mut random);
            let best = longest_common_subsequence(&old, &new);
            new.rotate_left(100);
            let matched: usize = diff(&old, &new).iter().map(Block::matched_tokens).sum();
            // A word or two between close edits can be skipped on the way to a longer run.
            assert!(100 * matched >= 95 * best, "{matched} of {best}");
        }
    }
}
