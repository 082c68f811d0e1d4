//! One document's matches, over all its pairs.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::ScoredPair;
use crate::collection::Collection;
use crate::util::ranges::Ranges;

/// In a class on one task a document matches everyone a little; a longer list would be noise.
const MAX_SOURCES: usize = 20;

#[derive(Default)]
pub(crate) struct Sources {
    /// The tokens that match in any pair.
    pub matched: usize,
    /// A submission, the tokens that match it, and those of them that no earlier source has.
    pub listed: Vec<(usize, usize, usize)>,
    pub unlisted: usize,
}

impl Sources {
    /// The sources of a file, from those of its parts.
    pub fn merged(parts: &[Self]) -> Self {
        let mut whole = Self::default();
        for part in parts {
            (whole.matched, whole.unlisted) = (whole.matched + part.matched, whole.unlisted.max(part.unlisted));
            for &(source, matched, added) in &part.listed {
                match whole.listed.iter_mut().find(|listed| listed.0 == source) {
                    Some(listed) => *listed = (source, listed.1 + matched, listed.2 + added),
                    None => whole.listed.push((source, matched, added)),
                }
            }
        }
        whole.listed.sort_by_key(|listed| Reverse(listed.1));
        whole.unlisted += whole.listed.drain(whole.listed.len().min(MAX_SOURCES)..).count();
        whole
    }
}

/// The sources of each document, largest first.
pub(crate) fn sources(collection: &Collection, pairs: &[ScoredPair]) -> Vec<Sources> {
    let mut matches: Vec<Vec<(usize, &Ranges)>> = vec![Vec::new(); collection.documents.len()];
    for pair in pairs {
        for side in [0, 1] {
            pair.matched[side]
                .iter()
                .for_each(|(document, tokens)| matches[*document].push((pair.submissions[1 - side], tokens)));
        }
    }
    let of_document = |(document, mut matches): (usize, Vec<(usize, &Ranges)>)| {
        matches.sort_by_cached_key(|&(source, tokens)| (Reverse(tokens.count()), source));
        let mut sources = Sources { unlisted: matches.len().saturating_sub(MAX_SOURCES), ..Sources::default() };
        let mut seen = vec![false; if matches.is_empty() { 0 } else { collection.documents[document].tokens.len() }];
        for (source, tokens) in matches {
            let added =
                tokens.iter().flatten().filter(|&token| !std::mem::replace(&mut seen[token as usize], true)).count();
            sources.matched += added;
            if sources.listed.len() < MAX_SOURCES {
                sources.listed.push((source, tokens.count(), added));
            }
        }
        sources
    };
    matches.into_par_iter().enumerate().map(of_document).collect()
}
