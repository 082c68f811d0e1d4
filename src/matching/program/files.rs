//! Chooses which files of two projects to align with each other.

use std::cell::OnceCell;
use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::collection::{Candidate, Document};
use crate::matching::EqualFiles;
use crate::token::Token;
use crate::token::code::TILE_TOKENS;

/// Each file is aligned with up to this many best-matching files of the other project. It gets more partners if it is
/// among the best matches of other files.
const PARTNERS_PER_FILE: usize = 4;
const WINDOW_TOKENS: usize = 2 * TILE_TOKENS;
/// A window counts for at most this many files of the first project. One that more files contain says little about
/// which files belong together.
const MAX_FILES_PER_WINDOW: usize = 4 * PARTNERS_PER_FILE;

/// The programs of one submission, ready to be paired with those of many others.
pub(super) struct Project<'a> {
    documents: &'a [Document],
    equal_files: &'a EqualFiles,
    files: Vec<usize>,
    /// Built when it is first needed.
    files_by_window: OnceCell<FxHashMap<&'a [Token], Vec<usize>>>,
    /// For each distinct file of the other projects so far, how many windows it shares with each of `files`.
    shared_windows: FxHashMap<usize, FxHashMap<usize, usize>>,
}

impl<'a> Project<'a> {
    pub fn new(documents: &'a [Document], equal_files: &'a EqualFiles, files: Vec<usize>) -> Self {
        Self { documents, equal_files, files, files_by_window: OnceCell::new(), shared_windows: FxHashMap::default() }
    }

    /// Pairs each file of the two projects with the files of the other that share the most windows with it. For small
    /// projects, returns every pair.
    pub fn pairs_with(&mut self, others: &[usize]) -> Vec<Candidate> {
        if self.files.len().max(others.len()) <= PARTNERS_PER_FILE {
            return self.files.iter().flat_map(|&a| others.iter().map(move |&b| [a, b])).collect();
        }
        let mut counted = Vec::new();
        for &b in others {
            counted.extend(self.windows_shared_with(b).iter().map(|(&a, &windows)| ([a, b], windows)));
        }
        counted.sort_unstable_by_key(|&(pair, windows)| (Reverse(windows), pair));

        let mut partner_counts: FxHashMap<usize, usize> = FxHashMap::default();
        let mut pairs = Vec::new();
        // A file that has its equal in the other project needs no other partner.
        for (pair, _) in
            counted.extract_if(.., |&mut ([a, b], _)| self.equal_files.first(a) == self.equal_files.first(b))
        {
            pairs.push(pair);
            partner_counts.extend(pair.map(|file| (file, PARTNERS_PER_FILE)));
        }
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

    fn windows_shared_with(&mut self, other: usize) -> &FxHashMap<usize, usize> {
        let documents = self.documents;
        let windows = |file: usize| documents[file].tokens.shapes.windows(WINDOW_TOKENS);
        let files_by_window = self.files_by_window.get_or_init(|| {
            let mut files_by_window: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
            for (file, window) in self.files.iter().flat_map(|&file| windows(file).map(move |window| (file, window))) {
                let files = files_by_window.entry(window).or_default();
                if files.last() != Some(&file) && files.len() < MAX_FILES_PER_WINDOW {
                    files.push(file);
                }
            }
            files_by_window
        });
        self.shared_windows.entry(self.equal_files.first(other)).or_insert_with(|| {
            let mut counts = FxHashMap::default();
            for &file in windows(other).filter_map(|window| files_by_window.get(window)).flatten() {
                *counts.entry(file).or_default() += 1;
            }
            counts
        })
    }
}
