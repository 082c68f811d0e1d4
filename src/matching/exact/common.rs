//! Finds *common text*: text that so many documents contain that it is listed once, and not for each pair.
//!
//! After a shared header, a few files will always agree on the next word or two by chance. A window that starts in the
//! header and ends in those words is an *edge* of the header. Edges are listed as part of the common text, and one edge
//! is not enough to pair two documents.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::buckets::Buckets;
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span, index};

pub(crate) struct Common {
    /// The common tokens of each document, without their edges.
    pub tokens: Vec<Ranges>,
    /// For each common text, the documents and spans where it occurs.
    pub texts: Vec<Vec<(usize, Span)>>,
}

/// The common text, and the buckets of its edges.
pub(super) fn find(streams: &[&[Token]], buckets: &Buckets, windows: &Windows) -> (Common, FxHashSet<usize>) {
    let mut has_common = vec![false; streams.len()];
    for &holder in buckets.common().flat_map(|bucket| buckets.holders(bucket)) {
        has_common[holder as usize] = true;
    }
    let search = CommonTextSearch { streams, buckets, windows, has_common };
    let tokens = search.tokens_in(|bucket| buckets.is_common(bucket));
    let edges = search.edges(&tokens);
    let with_edges = search.tokens_in(|bucket| buckets.is_common(bucket) || edges.contains(&bucket));
    (Common { tokens, texts: group_into_texts(&with_edges, buckets) }, edges)
}

struct CommonTextSearch<'a> {
    streams: &'a [&'a [Token]],
    buckets: &'a Buckets,
    windows: &'a Windows<'a>,
    /// For each document, whether it has any common text.
    has_common: Vec<bool>,
}

impl CommonTextSearch<'_> {
    fn window(&self, document: usize, start: u32) -> Span {
        self.windows.at(self.streams[document], start)
    }

    /// For each document, the tokens of its windows in the wanted buckets. Empty for a document without common text.
    fn tokens_in(&self, is_wanted: impl Fn(usize) -> bool + Sync) -> Vec<Ranges> {
        let tokens_of = |document: usize| {
            if !self.has_common[document] {
                return Ranges::default();
            }
            let wanted = self.buckets.shared_in(document).filter(|&(_, bucket)| is_wanted(bucket));
            wanted.map(|(start, _)| self.window(document, start)).collect()
        };
        (0..self.streams.len()).into_par_iter().map(tokens_of).collect()
    }

    /// The buckets whose windows are all equal, and all overlap `common` text.
    fn edges(&self, common: &[Ranges]) -> FxHashSet<usize> {
        let possible = self.possible_edges(common);
        let holders = (0..self.streams.len()).into_par_iter().filter(|&document| self.has_common[document]);
        let refuted: FxHashSet<usize> =
            holders.flat_map_iter(|document| self.refuted_by(document, &common[document], &possible)).collect();
        possible.into_keys().filter(|bucket| !refuted.contains(bucket)).collect()
    }

    /// The buckets that may be edges because at least one of their windows overlaps common text, each with the tokens
    /// of such a window.
    fn possible_edges(&self, common: &[Ranges]) -> FxHashMap<usize, &[Token]> {
        let all_have_common = |holders: &[u32]| holders.iter().all(|&holder| self.has_common[holder as usize]);
        let mut possible = FxHashMap::default();
        for (document, common) in common.iter().enumerate().filter(|(_, common)| !common.is_empty()) {
            for (start, bucket) in self.buckets.shared_in(document) {
                if self.buckets.is_common(bucket) {
                    continue;
                }
                let window = self.window(document, start);
                if common.intersects(&window) && all_have_common(self.buckets.holders(bucket)) {
                    possible.insert(bucket, &self.streams[document][index(&window)]);
                }
            }
        }
        possible
    }

    /// The `possible` edges that this document rules out, because its window lies outside common text or has other
    /// tokens.
    fn refuted_by(&self, document: usize, common: &Ranges, possible: &FxHashMap<usize, &[Token]>) -> Vec<usize> {
        let mut refuted = Vec::new();
        for (start, bucket) in self.buckets.shared_in(document) {
            let Some(&expected) = possible.get(&bucket) else { continue };
            let window = self.window(document, start);
            if !common.intersects(&window) || self.streams[document][index(&window)] != *expected {
                refuted.push(bucket);
            }
        }
        refuted
    }
}

/// Groups runs of common tokens into texts. Two runs are the same text if the window with the most holders is the same
/// in both. The texts with the most occurrences come first.
fn group_into_texts(runs: &[Ranges], buckets: &Buckets) -> Vec<Vec<(usize, Span)>> {
    let mut by_bucket: BTreeMap<usize, Vec<(usize, Span)>> = BTreeMap::new();
    for (document, runs) in runs.iter().enumerate().filter(|(_, runs)| !runs.is_empty()) {
        let mut windows = buckets.shared_in(document).peekable();
        for run in runs.iter() {
            let inside = std::iter::from_fn(|| windows.next_if(|&(start, _)| start < run.end));
            let most_shared = inside.min_by_key(|&(_, bucket)| (Reverse(buckets.holders(bucket).len()), bucket));
            if let Some((_, bucket)) = most_shared {
                by_bucket.entry(bucket).or_default().push((document, run));
            }
        }
    }
    let mut texts: Vec<_> = by_bucket.into_values().collect();
    texts.sort_by_key(|places| {
        let (document, span) = &places[0];
        (Reverse(places.len()), *document, span.start)
    });
    texts
}
