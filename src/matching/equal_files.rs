//! Finds the documents that are equal as far as aligning goes, so that they are aligned once and not for every pair.
//!
//! In a class of projects, most files are a few versions of the starter's.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::{Candidate, Document, Kind};
use crate::token::Token;

#[derive(Default)]
pub(crate) struct EqualFiles {
    /// Maps each document to the first one that equals it. A document that equals no other is absent.
    firsts: FxHashMap<usize, usize>,
    /// The first document of each set, with each submission that has a member of it.
    owners: FxHashSet<(usize, usize)>,
}

impl EqualFiles {
    pub fn find(documents: &[Document]) -> Self {
        // Programs are aligned by their tokens alone, but in prose the punctuation decides where a passage ends.
        let all_that_is_aligned = |number: usize| {
            let document @ Document { tokens, text, .. } = &documents[number];
            (&tokens.ids, &tokens.shapes, (document.kind() == Kind::Prose).then(|| (text, tokens.extents())))
        };
        let mut equal = Self::default();
        for set in equal_sets(documents.len(), |number| sample(&documents[number].tokens.ids), all_that_is_aligned) {
            equal.firsts.extend(set.iter().map(|&member| (member, set[0])));
            equal.owners.extend(set.iter().map(|&member| (set[0], documents[member].submission)));
        }
        equal
    }

    /// The first document that equals this one, which may be itself.
    pub fn first(&self, document: usize) -> usize {
        self.firsts.get(&document).copied().unwrap_or(document)
    }

    /// Whether each of two different files has its equal in the other's submission. Both then match in full already,
    /// and aligning them with each other would add nothing.
    pub fn are_both_matched(&self, documents: &[Document], [a, b]: Candidate) -> bool {
        let has_equal_beside =
            |file, other: usize| self.owners.contains(&(self.first(file), documents[other].submission));
        has_equal_beside(a, b) && has_equal_beside(b, a) && self.first(a) != self.first(b)
    }
}

/// The length and a few tokens. These tell most documents apart, which saves hashing all their tokens.
pub(super) fn sample(tokens: &[Token]) -> impl Eq + Hash {
    (tokens.len(), tokens.get(tokens.len() / 2), tokens.last())
}

/// The sets of two or more numbers below `count` that have the same `key`, each in ascending order. The key is computed
/// only for those that have the same `sample`.
pub(super) fn equal_sets<S: Eq + Hash, K: Eq + Hash>(
    count: usize,
    sample: impl Fn(usize) -> S,
    key: impl Fn(usize) -> K,
) -> impl Iterator<Item = Vec<usize>> {
    let mut by_sample: FxHashMap<S, Vec<usize>> = FxHashMap::default();
    (0..count).for_each(|number| by_sample.entry(sample(number)).or_default().push(number));
    let mut by_key: FxHashMap<K, Vec<usize>> = FxHashMap::default();
    for number in by_sample.into_values().filter(|alike| alike.len() > 1).flatten() {
        by_key.entry(key(number)).or_default().push(number);
    }
    by_key.into_values().filter(|equal| equal.len() > 1)
}
