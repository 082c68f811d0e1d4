//! Blocks that occur more than once, each with all its places.

use std::cmp::Reverse;

use super::standard::Standard;
use crate::RollingHash;
use crate::collection::Collection;
use crate::collection::{Copies, Place};
use crate::input::Role;
use crate::matching::exact::{Occurrence, repeated_windows};
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index, overlap};

pub(super) fn find(collection: &Collection, standard: &Standard) -> Vec<Copies> {
    let streams = collection.streams(|document| {
        document.kind() == standard.kind && collection.submissions[document.submission].role == Role::Subject
    });
    let windows = Windows::new(Some(&collection.vocabulary), RollingHash::default(), standard.min_match);
    let mut found = Vec::new();
    for block in blocks(&streams, &windows) {
        let places = trim(block.places, collection);
        let (document, tokens) = &places[0];
        if !(standard.is_excused)(&collection.documents[*document], tokens) {
            found.push(Copies { places, ..block });
        }
    }
    found
}

/// Drops the `);` that ends whatever came before a block, which would point at the wrong line.
fn trim(mut places: Vec<Place>, collection: &Collection) -> Vec<Place> {
    let (document, span) = (&collection.documents[places[0].0], places[0].1.clone());
    let is_closing = |&token: &u32| {
        matches!(&document.text[index(&document.tokens.bytes(&(token..token + 1)))], ")" | "]" | ";" | "," | ">")
    };
    let count = (span.start..span.end - 1).take_while(is_closing).count() as u32;
    places.iter_mut().for_each(|(_, span)| span.start += count);
    places
}

/// The most widespread windows are grown first, so a block in ten places is one finding even where
/// two of them share a line more.
fn blocks(streams: &[&[Token]], windows: &Windows) -> Vec<Copies> {
    let occurrences = repeated_windows(streams, windows);
    let mut seeds: Vec<&[Occurrence]> = occurrences.chunk_by(|x, y| x.window == y.window).collect();
    seeds.sort_unstable_by_key(|seed| (Reverse(seed.len()), seed[0].document, seed[0].start));
    let marks = || streams.iter().map(|stream| vec![false; stream.len()]).collect::<Vec<_>>();
    let (mut grown, mut claimed, mut blocks) = (marks(), marks(), Vec::<Copies>::new());
    // For each document, its places so far and the numbers of their blocks.
    let mut claims: Vec<Vec<(Span, usize)>> = vec![Vec::new(); streams.len()];
    for seed in seeds {
        if seed.iter().all(|place| grown[place.document as usize][place.start as usize]) {
            continue;
        }
        let length = windows.at(streams[seed[0].document as usize], seed[0].start).len() as u32;
        // A window that overlaps its own last occurrence is a row of a table, not a copy.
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
        } else if let Some(&(_, host)) = claims[document].iter().rfind(|(span, _)| overlap(span, &first) > 0) {
            blocks[host].longer.push((document, first));
        }
    }
    blocks
}

/// Lengthens all places together, for as long as they agree and do not run into each other.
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
