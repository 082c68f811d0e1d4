//! The hashes that a baseline stores for a passage.
//!
//! They are made from the bytes of the file, without whitespace, and not from tokens. So a change to a lexer or to the
//! reader of a format leaves them as they are. **Everything here is part of the format**, including
//! [`stable_hash`], and a change to it needs a new format version.

use std::collections::BTreeSet;

use super::entry::{BaselineEntry, Sketch, SketchedFinding};
use super::source_text::source_text;
use crate::collection::{Collection, Copies, Kind, Place};
use crate::hash::{mix, stable_hash};

/// How one kind of sketch is made: by winnowing, which keeps the least hash of every few windows in a row.
#[derive(Clone, Copy)]
struct Scheme {
    window_bytes: usize,
    windows_in_a_row: usize,
    /// Keeps the kinds apart, so that an accepted repeat does not excuse the same text when it comes from a source.
    salt: u64,
}

/// A window is about eight tokens, and one is kept for about every three.
const REPEATED: Scheme = Scheme { window_bytes: 32, windows_in_a_row: 24, salt: 0 };
const TAKEN: Scheme = Scheme { salt: 1, ..REPEATED };
/// Masked text has one byte for each token.
const MASKED: Scheme = Scheme { window_bytes: 16, windows_in_a_row: 12, salt: 2 };

impl Scheme {
    fn sample(self, bytes: &[u8]) -> Vec<u32> {
        let hash = |window: &[u8]| (mix(stable_hash(window) ^ self.salt) >> 32) as u32;
        let hashes: Vec<u32> = bytes.windows(self.window_bytes.min(bytes.len()).max(1)).map(hash).collect();
        let rows = hashes.windows(self.windows_in_a_row.min(hashes.len()).max(1));
        let mut least: Vec<u32> = rows.filter_map(|row| row.iter().min().copied()).collect();
        least.dedup();
        least
    }

    fn of_text(self, text: &str) -> Vec<u32> {
        self.sample(&without_whitespace(text.bytes()))
    }
}

fn without_whitespace(bytes: impl Iterator<Item = u8>) -> Vec<u8> {
    bytes.filter(|byte| !byte.is_ascii_whitespace()).collect()
}

/// Replaces each word or number with one `x`, so that `total += price[i];` becomes `x+=x[x];`.
fn masked(text: &str) -> Vec<u8> {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let mut bytes: Vec<u8> = text.bytes().map(|byte| if is_in_word(byte) { b'x' } else { byte }).collect();
    bytes.dedup_by(|next, last| *next == b'x' && *last == b'x');
    without_whitespace(bytes.into_iter())
}

/// Describes a finding for a baseline. `entry` lacks only its sketches.
pub(crate) fn sketch_finding(collection: &Collection, copies: &Copies, entry: BaselineEntry) -> SketchedFinding {
    let text_of = |(document, tokens): &Place| source_text(&collection.documents[*document], tokens);
    let is_repeat = copies.sources.is_empty();
    let is_repeated_code = is_repeat && collection.documents[copies.places[0].0].kind() == Kind::Code;
    let scheme = if is_repeat { REPEATED } else { TAKEN };
    let written = |text: &str| -> Sketch { scheme.of_text(text).into_iter().collect() };

    // Copies with the same tokens may still differ in their comments or markup, so each text gets its own sketch.
    let texts: BTreeSet<&str> = copies.places.iter().map(text_of).collect();
    let mut masked_sketches: Vec<Sketch> = Vec::new();
    if is_repeated_code {
        masked_sketches.extend(texts.iter().map(|text| MASKED.sample(&masked(text)).into_iter().collect()));
    }
    let shapes = union(&masked_sketches);

    // What renamed copies repeat is their shape. The text of just one of them is not recorded, or the entry would
    // accept an exact copy of it too.
    if is_repeated_code && copies.is_edited {
        let sketch = in_two_or_more(copies.places.iter().map(text_of).map(written));
        return SketchedFinding { entry: BaselineEntry { sketch, shapes, ..entry }, required: masked_sketches };
    }
    let required: Vec<Sketch> = texts.into_iter().map(written).collect();
    let longer: Vec<Sketch> = copies.longer.iter().map(text_of).map(written).collect();
    let sketch = union(required.iter().chain(&longer));
    SketchedFinding { entry: BaselineEntry { sketch, shapes, ..entry }, required }
}

fn union<'a>(sketches: impl IntoIterator<Item = &'a Sketch>) -> Sketch {
    sketches.into_iter().flat_map(|sketch| sketch.hashes().iter().copied()).collect()
}

fn in_two_or_more(sketches: impl Iterator<Item = Sketch>) -> Sketch {
    let (mut seen, mut repeated) = (BTreeSet::new(), Vec::new());
    for sketch in sketches {
        for &window in sketch.hashes() {
            if !seen.insert(window) {
                repeated.push(window);
            }
        }
    }
    repeated.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masking_keeps_punctuation_and_the_number_of_words() {
        assert_eq!(masked("let  total_2 += prix[é];\n"), b"xx+=x[x];");
    }

    #[test]
    fn the_windows_of_a_part_are_among_those_of_the_whole() {
        let mut random = fastrand::Rng::with_seed(1);
        let shortest = REPEATED.window_bytes + REPEATED.windows_in_a_row - 1;
        for _ in 0..100 {
            let whole: Vec<u8> = (0..400).map(|_| random.u8(b'a'..=b'z')).collect();
            let start = random.usize(..200);
            let part = REPEATED.sample(&whole[start..start + random.usize(shortest..200)]);
            let of_whole = REPEATED.sample(&whole);
            assert!(!part.is_empty() && part.iter().all(|hash| of_whole.contains(hash)));
        }
    }
}
