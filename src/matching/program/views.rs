//! Extracts the features of a program. Each *view* is a kind of feature that survives different disguises.

use crate::collection::Document;
use crate::hash::{RollingHash, mix, stable_hash};
use crate::thresholds::WINDOW;
use crate::token::code::{MARK, TILE_TOKENS};
use crate::token::{Token, Vocabulary};

const NAME_PATTERN_TOKENS: usize = 10;
const CALL_TOKENS: usize = 5;
const VERBATIM_TOKENS: usize = 3;
/// Enough bits for any distance within a window of up to 16 tokens.
const DISTANCE_BITS: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum View {
    /// Windows of tokens with names and literals masked.
    Shapes,
    /// Masked windows together with the pattern in which names recur, as in Baker's parameterized matching. `a = a + b`
    /// matches `x = x + y`, but not `x = y + z`.
    NamePattern,
    /// Short windows in which literals and member names are not masked.
    Calls,
    /// Very short windows with nothing masked, which reveal shared rare names.
    Verbatim,
    Comments,
}

pub(super) const VIEWS: usize = View::Comments as usize + 1;
/// One number for each [`View`].
pub(super) type PerView = [f32; VIEWS];

/// An upper bound on the number of a program's features.
pub(super) fn max_features(document: &Document) -> usize {
    (VIEWS - 1) * document.tokens.shapes.len() + document.comments.phrases.len()
}

/// Calls `visit` with the hash of each *feature* of a program: each window, in each view.
pub(super) fn features(document: &Document, vocabulary: &Vocabulary, mut visit: impl FnMut(View, u64)) {
    let shapes = &document.tokens.shapes;
    let written = &document.tokens.ids[..shapes.len()];
    let hashes = |tokens: &[Token]| tokens.iter().map(|&token| vocabulary.hash(token)).collect::<Vec<_>>();
    let (hash, shape_hashes, mut written_hashes) = (RollingHash::default(), hashes(shapes), hashes(written));
    hash.windows(&shape_hashes, TILE_TOKENS).for_each(|window| visit(View::Shapes, window));
    hash.windows(&written_hashes, VERBATIM_TOKENS).for_each(|window| visit(View::Verbatim, window));
    mask_all_but_members(&mut written_hashes, shapes, &shape_hashes);
    hash.windows(&written_hashes, CALL_TOKENS).for_each(|window| visit(View::Calls, window));
    with_name_pattern(document, &shape_hashes, NAME_PATTERN_TOKENS, |window| visit(View::NamePattern, window));
    document.comments.phrases.iter().for_each(|phrase| visit(View::Comments, phrase.hash));
}

/// The fingerprint of each window of a program by which its holders are counted. These are longer windows of the
/// [`View::NamePattern`] kind.
pub(crate) fn masked_windows(document: &Document, vocabulary: &Vocabulary) -> Vec<u64> {
    let shape_hashes: Vec<u64> = document.tokens.shapes.iter().map(|&token| vocabulary.hash(token)).collect();
    let mut windows = Vec::with_capacity(shape_hashes.len());
    with_name_pattern(document, &shape_hashes, WINDOW.code, |window| windows.push(mix(window)));
    windows
}

/// As [`masked_windows`], with nothing masked.
pub(crate) fn unmasked_windows(document: &Document, vocabulary: &Vocabulary) -> Vec<u64> {
    let written = &document.tokens.ids[..document.tokens.shapes.len()];
    let hashes: Vec<u64> = written.iter().map(|&token| vocabulary.hash(token)).collect();
    RollingHash::default().windows(&hashes, WINDOW.code).map(mix).collect()
}

fn with_name_pattern(document: &Document, shape_hashes: &[u64], width: usize, mut visit: impl FnMut(u64)) {
    let distances = distances_to_last_use(&document.tokens.shapes, &document.tokens.ids, width);
    for (window, distances) in RollingHash::default().windows(shape_hashes, width).zip(distances.windows(width)) {
        visit(window ^ name_pattern(distances));
    }
}

/// Masks each name among the hashes of the written tokens, unless it follows `.`, `->` or `::`.
fn mask_all_but_members(hashes: &mut [u64], shapes: &[Token], shape_hashes: &[u64]) {
    let selectors = [".", "->", "::"].map(|selector| stable_hash([MARK, selector].concat().as_bytes()));
    for (at, &shape) in shapes.iter().enumerate() {
        if shape == Token::NAME && !(at > 0 && selectors.contains(&hashes[at - 1])) {
            hashes[at] = shape_hashes[at];
        }
    }
}

/// For each token, how many tokens back the same name was last used. It is 0 if the token is not a name, or if that use
/// is too far back to be in the same window.
fn distances_to_last_use(shapes: &[Token], written: &[Token], width: usize) -> Vec<u8> {
    let mut distances = vec![0; shapes.len()];
    for at in (0..shapes.len()).filter(|&at| shapes[at] == Token::NAME) {
        let reach = at.min(width - 1);
        distances[at] = (1..=reach).find(|back| written[at - back] == written[at]).unwrap_or(0) as u8;
    }
    distances
}

/// Packs the distances of one window into an integer. A distance that points before the start of the window counts as
/// 0.
fn name_pattern(distances: &[u8]) -> u64 {
    let mut pattern = 0;
    for (at, &distance) in (0..).zip(distances) {
        let inside = if distance <= at { distance } else { 0 };
        pattern = pattern << DISTANCE_BITS | u64::from(inside);
    }
    pattern
}
