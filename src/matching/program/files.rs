//! Chooses which files of two projects to align with each other.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::collection::{Candidate, Document};
use crate::token::Token;
use crate::token::code::TILE_TOKENS;

/// Each file is aligned with up to this many best-matching files of the other project. It gets more partners if it is
/// among the best matches of other files.
const PARTNERS_PER_FILE: usize = 4;
const WINDOW_TOKENS: usize = 2 * TILE_TOKENS;
/// A window counts for at most this many files of the first project. One that more files contain says little about
/// which files belong together.
const MAX_FILES_PER_WINDOW: usize = 4 * PARTNERS_PER_FILE;

/// Pairs each file of two submissions with the files of the other submission that share the most windows with it. For
/// small submissions, returns every pair.
pub(super) fn pairs(documents: &[Document], [first, second]: [Vec<usize>; 2]) -> Vec<Candidate> {
    if first.len().max(second.len()) <= PARTNERS_PER_FILE {
        return first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])).collect();
    }
    let mut counted: Vec<_> = shared_windows(documents, &first, &second).into_iter().collect();
    counted.sort_unstable_by_key(|&(pair, windows)| (Reverse(windows), pair));

    let mut partner_counts: FxHashMap<usize, usize> = FxHashMap::default();
    let mut pairs = Vec::new();
    for (pair, _) in counted {
        if pair.iter().any(|file| partner_counts.get(file).is_none_or(|&count| count < PARTNERS_PER_FILE)) {
            pairs.push(pair);
        }
        for file in pair {
            *partner_counts.entry(file).or_default() += 1;
        }
    }
    pairs
}

/// Counts the windows of shapes that each file of `second` shares with each file of `first`.
fn shared_windows(documents: &[Document], first: &[usize], second: &[usize]) -> FxHashMap<Candidate, usize> {
    let windows = |file: usize| documents[file].tokens.shapes.windows(WINDOW_TOKENS);
    let mut files_by_window: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
    for &a in first {
        for window in windows(a) {
            let files = files_by_window.entry(window).or_default();
            if files.last() != Some(&a) && files.len() < MAX_FILES_PER_WINDOW {
                files.push(a);
            }
        }
    }
    let mut counts = FxHashMap::default();
    for &b in second {
        for &a in windows(b).filter_map(|window| files_by_window.get(window)).flatten() {
            *counts.entry([a, b]).or_default() += 1;
        }
    }
    counts
}
