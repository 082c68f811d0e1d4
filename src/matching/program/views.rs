//! The ways of looking at a program, each of which survives different disguises.

use crate::collection::Document;
use crate::hash::{RollingHash, stable_hash};
use crate::token::code::{MARK, TILE_TOKENS};
use crate::token::{Token, Vocabulary};

const WIRING_TOKENS: usize = 10;
const CALL_TOKENS: usize = 5;
const WRITTEN_TOKENS: usize = 3;
/// Enough to hold a distance within a window of wiring.
const DISTANCE_BITS: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum View {
    /// Windows of shapes.
    Shapes,
    /// The same, with the pattern in which names recur.
    Wiring,
    /// Short windows with literals and member names left in.
    Calls,
    /// Very short windows as written, which show shared rare names.
    Written,
    Comments,
}

/// A weight for each [`View`].
pub(super) const VIEWS: usize = View::Comments as usize + 1;
pub(super) type PerView = [f32; VIEWS];

/// Calls `visit` with the hash of each *feature* of a program: each window, in each view.
pub(super) fn features(document: &Document, vocabulary: &Vocabulary, mut visit: impl FnMut(View, u64)) {
    let shapes = &document.tokens.shapes;
    let written = &document.tokens.ids[..shapes.len()];
    let hashes = |tokens: &[Token]| tokens.iter().map(|&token| vocabulary.hash(token)).collect::<Vec<_>>();
    let (shape_hashes, written_hashes) = (hashes(shapes), hashes(written));
    let call_hashes = with_members_unmasked(shapes, &shape_hashes, &written_hashes);

    let hash = RollingHash::default();
    hash.windows(&shape_hashes, TILE_TOKENS).for_each(|window| visit(View::Shapes, window));
    hash.windows(&call_hashes, CALL_TOKENS).for_each(|window| visit(View::Calls, window));
    hash.windows(&written_hashes, WRITTEN_TOKENS).for_each(|window| visit(View::Written, window));
    let distances = distances_to_last_use(shapes, written);
    for (window, distances) in hash.windows(&shape_hashes, WIRING_TOKENS).zip(distances.windows(WIRING_TOKENS)) {
        visit(View::Wiring, window ^ wiring(distances));
    }
    document.comments.phrases.iter().for_each(|phrase| visit(View::Comments, phrase.hash));
}

/// Each token as written, except for the names that no `.`, `->` or `::` comes before.
fn with_members_unmasked(shapes: &[Token], shape_hashes: &[u64], written_hashes: &[u64]) -> Vec<u64> {
    let selectors = [".", "->", "::"].map(|selector| stable_hash([MARK, selector].concat().as_bytes()));
    let mut hashes = written_hashes.to_vec();
    for (at, &shape) in shapes.iter().enumerate() {
        let is_member = at > 0 && selectors.contains(&written_hashes[at - 1]);
        if shape == Token::NAME && !is_member {
            hashes[at] = shape_hashes[at];
        }
    }
    hashes
}

/// For each name, how far back it was last used, if that is within a window. Otherwise zero.
fn distances_to_last_use(shapes: &[Token], written: &[Token]) -> Vec<usize> {
    let mut distances = vec![0; shapes.len()];
    for at in (0..shapes.len()).filter(|&at| shapes[at] == Token::NAME) {
        let reach = at.min(WIRING_TOKENS - 1);
        distances[at] = (1..=reach).find(|back| written[at - back] == written[at]).unwrap_or(0);
    }
    distances
}

/// Packs the distances of one window, less those that lead out of it.
fn wiring(distances: &[usize]) -> u64 {
    let mut pattern = 0;
    for (at, &distance) in distances.iter().enumerate() {
        let inside = if distance <= at { distance } else { 0 };
        pattern = pattern << DISTANCE_BITS | inside as u64;
    }
    pattern
}
