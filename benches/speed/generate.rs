//! Any amount of text with realistic word and phrase frequencies.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Outcome;

/// Follows a real text for a few words, then jumps to another place that has the same word.
pub struct Babbler<'a> {
    words: Vec<&'a str>,
    places: FxHashMap<&'a str, Vec<usize>>,
}

impl<'a> Babbler<'a> {
    pub fn new(texts: &'a [String]) -> Self {
        let words: Vec<&str> = texts.iter().flat_map(|text| text.split_whitespace()).collect();
        let mut places: FxHashMap<_, Vec<_>> = FxHashMap::default();
        words.iter().enumerate().for_each(|(at, &word)| places.entry(word).or_default().push(at));
        Self { words, places }
    }

    pub fn words(&self, seed: u64, count: usize) -> Vec<&'a str> {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut at, mut left) = (random.usize(..self.words.len()), 0);
        let next = |_| {
            if left == 0 {
                // A rare word leads back to its one sentence, which would make copies by itself.
                let places = &self.places[self.words[at]];
                at = if places.len() < 100 {
                    random.usize(..self.words.len())
                } else {
                    places[random.usize(..places.len())]
                };
                left = random.usize(1..=3);
            }
            (at, left) = ((at + 1) % self.words.len(), left - 1);
            self.words[at]
        };
        (0..count).map(next).collect()
    }

    /// Writes numbered documents. Each tenth starts with 100 words of the one whose number is a tenth of its own.
    pub fn write(&self, folder: &Path, numbers: std::ops::Range<u64>, words: usize) -> Outcome {
        let write = |number: u64| {
            let mut text = self.words(number, words);
            if number.is_multiple_of(10) {
                text.splice(..100, self.words(number / 10, 300).split_off(200));
            }
            let shelf = folder.join((number / 1000).to_string());
            std::fs::create_dir_all(&shelf)?;
            std::fs::write(shelf.join(format!("{number}.txt")), text.join(" "))
        };
        Ok(numbers.into_par_iter().try_for_each(write)?)
    }
}
