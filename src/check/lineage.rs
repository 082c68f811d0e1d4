//! Says for each token of the changed files where it was before the change, if it was anywhere.
//!
//! All the old files are lined up with all the new ones at once, and each old token is matched at most once. So text that
//! moves to another file is old there, while of two copies of one old text, one is new.

use crate::hash::RollingHash;
use crate::matching::diff;
use crate::matching::exact::RunFinder;
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index};

/// One pass may pair only some of several equal passages, so what it leaves is lined up again.
const MAX_PASSES: usize = 16;
/// Tokens that equal no word, for the places in the old and in the new text where nothing may match.
pub(super) const BARRIERS: [Token; 2] = [Token::NAME, Token::LITERAL];

pub(super) struct Lineage {
    /// For each new token, its position among the old ones.
    origins: Vec<Option<u32>>,
    /// For each position among the old tokens, how many before it were deleted.
    deleted_before: Vec<u32>,
}

/// What a change did to a span of tokens.
#[derive(Clone, Copy)]
pub(super) struct Edits {
    pub new_tokens: usize,
    /// How many of those took the place of deleted ones.
    pub replacing: usize,
    /// The longest stretch of the span that was there before, in one piece.
    pub longest_old: usize,
}

impl Lineage {
    /// A moved passage is recognised if it has `seed_words` words in a row unchanged.
    pub fn new(old: &[Token], new: &[Token], seed_words: usize) -> Self {
        let windows = Windows::new(None, RollingHash::default(), seed_words);
        let (mut origins, mut is_kept) = (vec![None; new.len()], vec![false; old.len()]);
        for _ in 0..MAX_PASSES {
            let (old_tokens, old_positions) = unmatched(old, |at| is_kept[at], BARRIERS[0]);
            let (new_tokens, new_positions) = unmatched(new, |at| origins[at].is_some(), BARRIERS[1]);
            let blocks = diff::blocks(&RunFinder::new(&old_tokens, &windows), [&old_tokens, &new_tokens]);
            if blocks.is_empty() {
                break;
            }
            for [in_old, in_new] in blocks.iter().flat_map(|block| &block.runs) {
                for (&from, &to) in old_positions[index(in_old)].iter().zip(&new_positions[index(in_new)]) {
                    (is_kept[from as usize], origins[to as usize]) = (true, Some(from));
                }
            }
        }
        let mut deleted_before = vec![0];
        is_kept
            .iter()
            .for_each(|&is_kept| deleted_before.push(deleted_before[deleted_before.len() - 1] + u32::from(!is_kept)));
        Self { origins, deleted_before }
    }

    pub fn edits(&self, span: &Span) -> Edits {
        let mut edits = Edits { new_tokens: 0, replacing: 0, longest_old: 0 };
        let is_one_piece = |x: &Option<u32>, y: &Option<u32>| x.map(|at| at + 1) == *y;
        let mut start = span.start as usize;
        for piece in self.origins[index(span)].chunk_by(is_one_piece) {
            if piece[0].is_some() {
                edits.longest_old = edits.longest_old.max(piece.len());
            } else {
                edits.new_tokens += piece.len();
                edits.replacing += piece.len().min(self.deleted_around(start));
            }
            start += piece.len();
        }
        edits
    }

    /// How many tokens were deleted between the old tokens that lie nearest to a new one on each side.
    fn deleted_around(&self, position: usize) -> usize {
        let start = self.origins[..position].iter().rev().flatten().next().map_or(0, |&at| at as usize + 1);
        let end =
            self.origins[position..].iter().flatten().next().map_or(self.deleted_before.len() - 1, |&at| at as usize);
        let deleted = self.deleted_before[end].saturating_sub(self.deleted_before[start]) as usize;
        // If other text lay between them, one of the two has moved, and nothing was replaced.
        if end.checked_sub(start) == Some(deleted) { deleted } else { 0 }
    }
}

/// The tokens that are not matched yet, with a barrier for each stretch that is, and the position of each.
fn unmatched(tokens: &[Token], is_matched: impl Fn(usize) -> bool, barrier: Token) -> (Vec<Token>, Vec<u32>) {
    let kept = (0..tokens.len()).filter(|&at| !is_matched(at) || at > 0 && !is_matched(at - 1));
    kept.map(|at| (if is_matched(at) { barrier } else { tokens[at] }, at as u32)).unzip()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::{Interner, tokenize};

    /// However passages are shuffled, repeated and dropped, the new tokens are those that counting passages gives.
    #[test]
    fn only_the_surplus_copies_are_new() {
        const WORDS: usize = 30;
        let (mut random, interner) = (fastrand::Rng::with_seed(1), Interner::new());
        let tokens = |passages: &[u8]| {
            let words = passages.iter().flat_map(|passage| (0..WORDS).map(move |word| format!("p{passage}w{word} ")));
            tokenize(&words.collect::<String>(), &interner).ids
        };
        for _ in 0..200 {
            let [old, new] = [(); 2].map(|()| (0..random.usize(..12)).map(|_| random.u8(..4)).collect::<Vec<_>>());
            let count = |passages: &[u8], wanted: u8| passages.iter().filter(|&&passage| passage == wanted).count();
            let surplus: usize = (0..4).map(|passage| count(&new, passage).saturating_sub(count(&old, passage))).sum();
            let edits = Lineage::new(&tokens(&old), &tokens(&new), 8).edits(&(0..(WORDS * new.len()) as u32));
            assert_eq!(edits.new_tokens, WORDS * surplus, "{old:?} to {new:?}");
        }
    }
}
