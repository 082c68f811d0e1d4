//! Text that many in a class have, gathered so that each is shown once.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::holders::Holders;
use super::spread::Spread;
use crate::collection::{Kind, PerKind};
use crate::token::words_in;
use crate::util::clusters::Clusters;
use crate::util::ranges::{Span, hull, index};

/// The shortest stretch that counts as part of a widespread text, such as one question.
const SHORTEST_PIECE: PerKind<f32> = PerKind { prose: 6.0, code: 30.0 };
/// A text is shown if this many students have so many words of it. Less is a stock phrase or an idiom.
const FEWEST_STUDENTS: usize = 4;
const SHORTEST_TEXT: PerKind<f32> = PerKind { prose: 10.0, code: 100.0 };
/// A stretch goes on across this many changed tokens.
const WIDEST_GAP: u32 = 2;
/// Two texts are parts of one, as a worksheet's questions are, if this share of their holders has both.
const SAME_HOLDERS: f32 = 0.75;
/// Only the largest texts are tried for that, which keeps a vast collection quick.
const MOST_MERGED: usize = 200;

/// One text, as the documents and stretches that have it, in order.
pub(crate) struct Widespread {
    pub places: Vec<(usize, Span)>,
}

struct Piece {
    document: usize,
    student: usize,
    tokens: Span,
    words: f32,
    windows: Vec<u32>,
}

/// Some pieces, by number, and the students whose they are, in order.
struct Text {
    pieces: Vec<usize>,
    students: Vec<usize>,
}

/// The texts with the most words in all come first. Common text has its own list.
pub(super) fn find(holders: &PerKind<Holders>) -> Vec<Widespread> {
    let mut found: Vec<_> = Kind::ALL.into_iter().flat_map(|kind| of_kind(&holders[kind])).collect();
    found.sort_by_cached_key(|text| Reverse(text.places.iter().map(|(_, tokens)| tokens.len()).sum::<usize>()));
    found
}

fn of_kind(holders: &Holders) -> Vec<Widespread> {
    let documents = 0..holders.collection.documents.len();
    let pieces: Vec<Piece> = documents.into_par_iter().flat_map_iter(|document| pieces_of(holders, document)).collect();
    let mut texts = merge_by_students(join_by_wording(&pieces, holders.window_count()));
    texts.iter_mut().for_each(|text| text.pieces.sort_unstable());
    texts.retain(|text| {
        let by_student = text.pieces.chunk_by(|&x, &y| pieces[x].student == pieces[y].student);
        let amounts = by_student.map(|own| own.iter().map(|&piece| pieces[piece].words).sum::<f32>());
        amounts.filter(|&words| words >= SHORTEST_TEXT[holders.kind]).count() >= FEWEST_STUDENTS
    });
    let place = |&piece: &usize| (pieces[piece].document, pieces[piece].tokens.clone());
    texts.iter().map(|text| Widespread { places: text.pieces.iter().map(place).collect() }).collect()
}

fn pieces_of(holders: &Holders, document: usize) -> Vec<Piece> {
    let (student, tokens) =
        (holders.collection.documents[document].submission, &holders.collection.documents[document].tokens);
    let mut pieces: Vec<Piece> = Vec::new();
    if !holders.collection.is_student(student) {
        return pieces;
    }
    let common = &holders.common.tokens[document];
    for held in holders.spread_in(document, Spread::is_widespread).filter(|held| !common.intersects(&held.tokens)) {
        match pieces.last_mut() {
            Some(last) if held.tokens.start <= last.tokens.end + WIDEST_GAP => {
                last.tokens = hull(&last.tokens, &held.tokens);
                last.windows.push(held.number);
            }
            _ => pieces.push(Piece { document, student, tokens: held.tokens, words: 0.0, windows: vec![held.number] }),
        }
    }
    pieces.retain_mut(|piece| {
        piece.words = words_in(&tokens.ids[index(&piece.tokens)]);
        piece.words >= SHORTEST_PIECE[holders.kind]
    });
    pieces
}

/// A piece joins the longer one that it has most windows in common with, if that is half of its own. One stock
/// phrase in two texts does not make them one.
fn join_by_wording(pieces: &[Piece], window_count: usize) -> Vec<Text> {
    let mut longest_first: Vec<usize> = (0..pieces.len()).collect();
    longest_first.sort_by_key(|&piece| Reverse(pieces[piece].windows.len()));
    let (mut first_holders, mut clusters) = (vec![None; window_count], Clusters::new(pieces.len()));
    for piece in longest_first {
        let windows = &pieces[piece].windows;
        let mut earlier: Vec<u32> = windows.iter().filter_map(|&window| first_holders[window as usize]).collect();
        earlier.sort_unstable();
        let closest = earlier.chunk_by(|x, y| x == y).max_by_key(|votes| votes.len());
        if let Some(closest) = closest.filter(|_| 2 * earlier.len() >= windows.len()) {
            clusters.join(piece, closest[0] as usize);
        }
        windows.iter().for_each(|&window| _ = first_holders[window as usize].get_or_insert(piece as u32));
    }
    let mut texts = Vec::new();
    clusters.for_each(|members| {
        let mut students: Vec<usize> = members.iter().map(|&piece| pieces[piece].student).collect();
        students.dedup();
        texts.push(Text { pieces: members.to_vec(), students });
    });
    texts
}

fn merge_by_students(mut texts: Vec<Text>) -> Vec<Text> {
    texts.sort_by_key(|text| Reverse(text.students.len()));
    let mut merged: Vec<Text> = Vec::new();
    for text in texts {
        let has_same_students = |host: &&mut Text| {
            let both = text.students.iter().filter(|student| host.students.binary_search(student).is_ok()).count();
            both as f32 >= SAME_HOLDERS * host.students.len() as f32
        };
        match merged.iter_mut().take(MOST_MERGED).find(has_same_students) {
            Some(host) => host.pieces.extend(text.pieces),
            None => merged.push(text),
        }
    }
    merged
}
