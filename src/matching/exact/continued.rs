//! Drops the suspects in the middle of a run. One shared window is enough to propose a pair, and a long
//! copy would otherwise propose it once for each word.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::partition::{Entry, sets};
use super::positions::Positions;
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::token::{Token, Windows, words_short_of};
use crate::util::ranges::index;

/// How many entries before its turn an entry's tokens are fetched.
const AHEAD: usize = 16;

/// Takes each partition's suspects, in sets that share a least fingerprint, and keeps the sets that may
/// propose a new pair.
///
/// A set is dropped if one and the same window starts just before all its members: that window, or
/// one further left, proposes the same pairs. Common text proposes none and needs all its windows, so a
/// document that may hold any keeps all its sets.
pub(super) fn skip(
    suspects: Vec<Vec<Entry>>,
    streams: &[&[Token]],
    positions: &Positions,
    windows: &Windows,
) -> Vec<Vec<Entry>> {
    let mut may_hold_common = vec![false; streams.len()];
    for set in suspects.iter().flat_map(|entries| sets(entries)).filter(|set| set.len() > MAX_DOCUMENT_FREQUENCY) {
        let mut holders: Vec<_> = set.iter().map(|&entry| positions.document(entry as u32)).collect();
        holders.dedup();
        if holders.len() > MAX_DOCUMENT_FREQUENCY {
            holders.into_iter().for_each(|holder| may_hold_common[holder as usize] = true);
        }
    }
    let from_token_before = |&entry: &Entry| {
        let (document, start) = positions.place(entry as u32);
        let is_plain = start > 0 && !may_hold_common[document as usize];
        is_plain.then(|| &streams[document as usize][start as usize - 1..])
    };
    let is_continued = |set: &[Option<&[Token]>]| {
        set[0].is_some_and(|first| {
            let window = &first[index(&windows.at(first, 0))];
            let is_whole = words_short_of(windows.words(), window).is_none();
            is_whole && set[1..].iter().all(|other| other.is_some_and(|other| other.starts_with(window)))
        })
    };
    let in_partition = |entries: Vec<Entry>| {
        let contexts: Vec<_> = entries.iter().map(from_token_before).collect();
        let (mut kept, mut done) = (Vec::new(), 0);
        for set in sets(&entries) {
            for context in contexts.iter().skip(done + AHEAD).take(set.len()).flatten() {
                prefetch_index(context, 0);
                prefetch_index(context, windows.words());
            }
            if !is_continued(&contexts[done..][..set.len()]) {
                kept.extend_from_slice(set);
            }
            done += set.len();
        }
        kept
    };
    suspects.into_par_iter().map(in_partition).collect()
}
