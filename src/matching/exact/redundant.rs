//! Drops the repeated minimizers that lie in the middle of a shared run. One shared window is enough to propose a pair,
//! and a long copy would otherwise propose it once for each word.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::partition::{WindowEntry, groups};
use super::positions::Positions;
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::token::{Token, Windows, words_short_of};
use crate::util::ranges::index;

/// An entry's tokens are prefetched this many entries before they are compared.
const PREFETCH_DISTANCE: usize = 16;

/// Takes each partition's repeated minimizers, grouped by fingerprint, and keeps the groups that may propose a new
/// pair.
///
/// A group is dropped if the same window starts one token before each of its members, because that window, or one
/// further left, proposes the same pairs. This does not hold for common text, which proposes no pairs and needs all its
/// windows. So a group is kept if any member is in a document that may contain common text.
pub(super) fn remove(
    repeated: Vec<Vec<WindowEntry>>,
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
) -> Vec<Vec<WindowEntry>> {
    let mut may_hold_common = vec![false; streams.len()];
    for group in
        repeated.iter().flat_map(|entries| groups(entries)).filter(|group| group.len() > MAX_DOCUMENT_FREQUENCY)
    {
        let mut holders: Vec<_> = group.iter().map(|&entry| positions.document(entry as u32)).collect();
        holders.dedup();
        if holders.len() > MAX_DOCUMENT_FREQUENCY {
            holders.into_iter().for_each(|holder| may_hold_common[holder as usize] = true);
        }
    }
    // A document's tokens from just before an entry, or `None` if the entry's group must be kept.
    let from_token_before = |&entry: &WindowEntry| {
        let (document, start) = positions.place(entry as u32);
        let is_droppable = start > 0 && !may_hold_common[document as usize];
        is_droppable.then(|| &streams[document as usize][start as usize - 1..])
    };
    let continues_a_run = |group: &[Option<&[Token]>]| {
        group[0].is_some_and(|first| {
            let window = &first[index(&windows.at(first, 0))];
            let is_whole = words_short_of(windows.words(), window).is_none();
            is_whole && group[1..].iter().all(|other| other.is_some_and(|other| other.starts_with(window)))
        })
    };
    let in_partition = |entries: Vec<WindowEntry>| {
        let contexts: Vec<_> = entries.iter().map(from_token_before).collect();
        let (mut kept, mut done) = (Vec::new(), 0);
        for group in groups(&entries) {
            for context in contexts.iter().skip(done + PREFETCH_DISTANCE).take(group.len()).flatten() {
                prefetch_index(context, 0);
                prefetch_index(context, windows.words());
            }
            if !continues_a_run(&contexts[done..][..group.len()]) {
                kept.extend_from_slice(group);
            }
            done += group.len();
        }
        kept
    };
    repeated.into_par_iter().map(in_partition).collect()
}
