//! Text that so many documents hold that it is listed once.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::buckets::Buckets;
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span, index};

#[derive(Default)]
pub(crate) struct Common {
    /// The common tokens of each document, without their fringe.
    pub tokens: Vec<Ranges>,
    /// Each common text, as the documents and places that hold it.
    pub texts: Vec<Vec<(usize, Span)>>,
}

/// The common text, and its fringe: the buckets whose windows all overlap common text.
///
/// A few files will always agree on a word or two after a shared header. Those words are counted
/// as part of the header in those files.
pub(super) fn find(streams: &[&[Token]], buckets: &Buckets, windows: &Windows) -> (Common, FxHashSet<usize>) {
    let tokens_of = |wanted: &(dyn Fn(usize) -> bool + Sync), document: usize| -> Ranges {
        let held = buckets.shared_in(document).filter(|&(_, bucket)| wanted(bucket));
        held.map(|(start, _)| windows.at(streams[document], start)).collect()
    };
    let mut has_common = vec![false; streams.len()];
    buckets
        .common()
        .flat_map(|bucket| buckets.holders(bucket))
        .for_each(|&document| has_common[document as usize] = true);
    let in_holders = |wanted: &(dyn Fn(usize) -> bool + Sync)| -> Vec<Ranges> {
        let of_document = |(document, &holds)| if holds { tokens_of(wanted, document) } else { Ranges::default() };
        has_common.par_iter().enumerate().map(of_document).collect()
    };
    let cores = in_holders(&|bucket| buckets.is_common(bucket));

    let mut fringe: FxHashMap<usize, &[Token]> = FxHashMap::default();
    for (document, core) in cores.iter().enumerate().filter(|(_, core)| !core.is_empty()) {
        for (start, bucket) in buckets.shared_in(document).filter(|&(_, bucket)| !buckets.is_common(bucket)) {
            let window = windows.at(streams[document], start);
            if core.touches(&window) && buckets.holders(bucket).iter().all(|&holder| has_common[holder as usize]) {
                fringe.insert(bucket, &streams[document][index(&window)]);
            }
        }
    }
    let refuted = |document: usize| -> Vec<usize> {
        let suspects =
            buckets.shared_in(document).filter_map(|(start, bucket)| Some((start, bucket, *fringe.get(&bucket)?)));
        let refutes = |&(start, _, tokens): &(u32, usize, &[Token])| {
            let window = windows.at(streams[document], start);
            !cores[document].touches(&window) || streams[document][index(&window)] != *tokens
        };
        suspects.filter(refutes).map(|(_, bucket, _)| bucket).collect()
    };
    let refuted: FxHashSet<usize> =
        (0..streams.len()).into_par_iter().filter(|&document| has_common[document]).flat_map_iter(refuted).collect();
    let fringe: FxHashSet<usize> = fringe.into_keys().filter(|bucket| !refuted.contains(bucket)).collect();
    let tokens = in_holders(&|bucket| buckets.is_common(bucket) || fringe.contains(&bucket));

    // Runs belong to one text if their most widely held window is the same.
    let mut texts: BTreeMap<usize, Vec<(usize, Span)>> = BTreeMap::new();
    for (document, runs) in tokens.iter().enumerate().filter(|(_, runs)| !runs.is_empty()) {
        let mut in_order = buckets.shared_in(document).peekable();
        for run in runs.iter() {
            let inside = std::iter::from_fn(|| in_order.next_if(|&(start, _)| start < run.end));
            if let Some((_, widest)) =
                inside.min_by_key(|&(_, bucket)| (Reverse(buckets.holders(bucket).len()), bucket))
            {
                texts.entry(widest).or_default().push((document, run));
            }
        }
    }
    let mut texts: Vec<_> = texts.into_values().collect();
    texts.sort_by_key(|places| (Reverse(places.len()), places[0].0, places[0].1.start));
    (Common { tokens: cores, texts }, fringe)
}
