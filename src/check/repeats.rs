//! Blocks that occur more than once, each with all its places.

use std::cmp::Reverse;

use super::finding_rule::FindingRule;
use crate::RollingHash;
use crate::collection::Collection;
use crate::collection::{Copies, Place};
use crate::input::Role;
use crate::matching::exact::{WindowOccurrence, repeated_windows};
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index, overlap};

pub(super) fn find(collection: &Collection, rule: &FindingRule) -> Vec<Copies> {
    let streams = collection.streams(|document| {
        document.kind() == rule.kind && collection.submissions[document.submission].role == Role::Subject
    });
    let windows = Windows::new(Some(&collection.vocabulary), RollingHash::default(), rule.min_match);
    let mut found = Vec::new();
    for block in blocks(&streams, &windows) {
        let places = trim(block.places, collection);
        let (document, tokens) = &places[0];
        if !rule.is_filler(&collection.documents[*document], tokens) {
            found.push(Copies { places, ..block });
        }
    }
    found
}

/// Trims closing punctuation such as `);` from the start of a block. It ends the statement before the block, so the
/// finding would point at the wrong line.
fn trim(mut places: Vec<Place>, collection: &Collection) -> Vec<Place> {
    let (document, span) = (&collection.documents[places[0].0], places[0].1.clone());
    let is_closing = |&token: &u32| {
        matches!(&document.text[index(&document.tokens.bytes(&(token..token + 1)))], ")" | "]" | ";" | "," | ">")
    };
    let count = (span.start..span.end - 1).take_while(is_closing).count() as u32;
    places.iter_mut().for_each(|(_, span)| span.start += count);
    places
}

/// Grows each repeated window into a maximal block. The most frequent windows go first, so that a block in ten places
/// is one finding even if two of those places share one more line.
fn blocks(streams: &[&[Token]], windows: &Windows) -> Vec<Copies> {
    let occurrences = repeated_windows(streams, windows);
    let mut seeds: Vec<&[WindowOccurrence]> = occurrences.chunk_by(|x, y| x.window == y.window).collect();
    seeds.sort_unstable_by_key(|seed| (Reverse(seed.len()), seed[0].document, seed[0].start));
    let marks = || streams.iter().map(|stream| vec![false; stream.len()]).collect::<Vec<_>>();
    // For each token, whether the window that starts there lies in a block that has been grown.
    let mut grown = marks();
    // For each token, whether it lies in a block that has been kept.
    let mut claimed = marks();
    let mut blocks = Vec::<Copies>::new();
    // For each document, the spans of the kept blocks, each with its index in `blocks`.
    let mut claims: Vec<Vec<(Span, usize)>> = vec![Vec::new(); streams.len()];
    for seed in seeds {
        if seed.iter().all(|place| grown[place.document as usize][place.start as usize]) {
            continue;
        }
        let length = windows.at(streams[seed[0].document as usize], seed[0].start).len() as u32;
        // Occurrences that overlap each other are repetitive text, like the rows of a table. They count as one place.
        let rows = seed.chunk_by(|x, y| x.document == y.document && y.start < x.start + length);
        let mut places: Vec<Place> =
            rows.map(|row| (row[0].document as usize, row[0].start..row[0].start + length)).collect();
        if places.len() < 2 {
            continue;
        }
        grow(&mut places, streams);
        let unclaimed = |(document, span): &Place| {
            claimed[*document][index(span)].iter().filter(|&&is_claimed| !is_claimed).count()
        };
        // A block is kept if it adds at least half a window somewhere. Otherwise it is a slightly longer form of a kept
        // one.
        let is_new = places.iter().any(|place| 2 * unclaimed(place) >= length as usize);
        for (document, span) in &places {
            grown[*document][span.start as usize..=(span.end - length) as usize].fill(true);
            if is_new {
                claimed[*document][index(span)].fill(true);
                claims[*document].push((span.clone(), blocks.len()));
            }
        }
        let (document, first) = places[0].clone();
        if is_new {
            blocks.push(Copies { places, ..Copies::default() });
        } else if let Some(&(_, block)) = claims[document].iter().rfind(|(span, _)| overlap(span, &first) > 0) {
            blocks[block].longer.push((document, first));
        }
    }
    blocks
}

/// Extends all places together, forwards and then backwards, for as long as they are equal and do not overlap.
fn grow(places: &mut [Place], streams: &[&[Token]]) {
    let neighbours = places.windows(2).filter(|two| two[0].0 == two[1].0);
    let mut room = neighbours.map(|two| two[1].1.start - two[0].1.end).min().unwrap_or(u32::MAX);
    for is_forward in [true, false] {
        let next = |(document, span): &Place| {
            streams[*document].get(if is_forward { span.end } else { span.start.wrapping_sub(1) } as usize)
        };
        while room > 0 && places.iter().all(|place| next(place).is_some() && next(place) == next(&places[0])) {
            places.iter_mut().for_each(|(_, span)| if is_forward { span.end += 1 } else { span.start -= 1 });
            room -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::token::{Interner, tokenize};

    const WINDOW: usize = 4;

    /// Whether the places are inside their documents, have equal tokens and do not overlap.
    fn are_copies(places: &[Place], streams: &[&[Token]]) -> bool {
        let tokens = |(document, span): &Place| streams[*document].get(index(span));
        places.iter().all(|place| tokens(place).is_some() && tokens(place) == tokens(&places[0]))
            && places.windows(2).all(|two| two[0].0 < two[1].0 || two[0].1.end <= two[1].1.start)
    }

    #[test]
    fn blocks_are_maximal_copies_and_miss_no_shared_window() {
        let (mut random, interner) = (fastrand::Rng::with_seed(1), Interner::new());
        for _ in 0..200 {
            let documents = [(); 3].map(|()| {
                let words = (0..random.usize(..40)).map(|_| ["ebb ", "tide ", "moon "][random.usize(..3)]);
                tokenize(&words.collect::<String>(), &interner).ids
            });
            let streams = documents.each_ref().map(Vec::as_slice);
            let blocks = blocks(&streams, &Windows::new(None, RollingHash::default(), WINDOW));

            for Copies { places, .. } in &blocks {
                assert!(places.len() >= 2 && places[0].1.len() >= WINDOW && are_copies(places, &streams));
                for (back, forward) in [(1, 0), (0, 1)] {
                    let extend =
                        |(document, span): &Place| (*document, span.start.wrapping_sub(back)..span.end + forward);
                    assert!(!are_copies(&places.iter().map(extend).collect::<Vec<_>>(), &streams), "{places:?}");
                }
            }
            for window in streams[0].windows(WINDOW) {
                let is_shared = streams[1].windows(WINDOW).any(|other| other == window);
                // A block that lies mostly in others is not kept, so only an overlap with one occurrence is certain.
                let overlaps = |(document, span): &Place| {
                    let start = (span.start as usize).saturating_sub(WINDOW - 1);
                    let mut near = streams[*document][start..].windows(WINDOW).take(span.end as usize - start);
                    near.any(|other| other == window)
                };
                assert!(!is_shared || blocks.iter().flat_map(|block| &block.places).any(overlaps));
            }
        }
    }
}
