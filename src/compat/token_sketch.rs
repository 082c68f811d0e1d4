//! The hashes in baselines of formats 1 and 2, which were made from tokens.

use super::second_release::token_hashes;
use crate::baseline::{BaselineEntry, Sketch, SketchedFinding};
use crate::collection::{Collection, Copies, Kind, Place};
use crate::hash::{RollingHash, mix};

/// One window in so many is in a sketch.
const SAMPLING: u64 = 4;
const WINDOW_TOKENS: usize = 8;
const MASKED_WINDOW_TOKENS: usize = 16;
const MASKED_SALT: u64 = 2;

/// As [`crate::baseline::sketch_finding`], for the earlier formats.
pub(crate) fn sketch_finding(
    collection: &Collection,
    copies: &Copies,
    entry: BaselineEntry,
    renamed: bool,
) -> SketchedFinding {
    let sample = |hashes: Vec<u64>, window_tokens: usize, salt: u64| -> Vec<u32> {
        let hashes: Vec<u64> = hashes.iter().map(|hash| hash ^ salt).collect();
        let windows = RollingHash::default().windows(&hashes, window_tokens).map(mix);
        windows.filter(|window| window % SAMPLING == 0).map(|window| (window >> 32) as u32).collect()
    };
    let is_repeat = copies.sources.is_empty();
    let written = |place| sample(token_hashes(collection, place), WINDOW_TOKENS, u64::from(!is_repeat));
    let shape_hashes = |place: &Place| match collection.documents[place.0].kind() {
        Kind::Prose => token_hashes(collection, place),
        Kind::Code => collection.shapes_at(place).iter().map(|&shape| collection.vocabulary.hash(shape)).collect(),
    };
    let masked = |place| sample(shape_hashes(place), MASKED_WINDOW_TOKENS, MASKED_SALT);

    let places = copies.distinct_places();
    let shapes: Sketch =
        if renamed && is_repeat { places.iter().flat_map(masked).collect() } else { Sketch::default() };
    let required = vec![places.iter().flat_map(written).collect(), shapes.clone()];
    let sketch = places.iter().chain(&copies.longer).flat_map(written).collect();
    SketchedFinding { entry: BaselineEntry { sketch, shapes, ..entry }, required }
}
