//! Which files of two projects to align.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::collection::{Candidate, Document};
use crate::token::Token;
use crate::token::code::TILE_TOKENS;

/// A file is aligned with this many others, and with any that has fewer partners yet.
const PARTNERS: usize = 4;
const WINDOW_TOKENS: usize = 2 * TILE_TOKENS;
/// A window that more of one project's files have says little about which belong together.
const MOST_FILES_PER_WINDOW: usize = 4 * PARTNERS;

/// For each file of two submissions, the other's files that it shares the most windows with.
pub(super) fn pairs(documents: &[Document], [first, second]: [Vec<usize>; 2]) -> Vec<Candidate> {
    if first.len().max(second.len()) <= PARTNERS {
        return first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])).collect();
    }
    let mut counted: Vec<_> = shared_windows(documents, &first, &second).into_iter().collect();
    counted.sort_unstable_by_key(|&(pair, windows)| (Reverse(windows), pair));

    let mut partners: FxHashMap<usize, usize> = FxHashMap::default();
    let mut pairs = Vec::new();
    for (pair, _) in counted {
        if pair.iter().any(|file| partners.get(file).is_none_or(|&count| count < PARTNERS)) {
            pairs.push(pair);
        }
        for file in pair {
            *partners.entry(file).or_default() += 1;
        }
    }
    pairs
}

fn shared_windows(documents: &[Document], first: &[usize], second: &[usize]) -> FxHashMap<Candidate, usize> {
    let windows = |file: usize| documents[file].tokens.shapes.windows(WINDOW_TOKENS);
    let mut holders: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
    for &a in first {
        for window in windows(a) {
            let files = holders.entry(window).or_default();
            if files.last() != Some(&a) && files.len() < MOST_FILES_PER_WINDOW {
                files.push(a);
            }
        }
    }
    let mut counts = FxHashMap::default();
    for &b in second {
        for &a in windows(b).filter_map(|window| holders.get(window)).flatten() {
            *counts.entry([a, b]).or_default() += 1;
        }
    }
    counts
}
