//! The hash, stem and length of each distinct word.

use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::{Token, WORD};
use crate::hash::{mix, stable_hash};

/// Words that start with the same five letters are treated as forms of one word. Truncation needs no dictionary, and
/// suits any language that inflects at the end.
const STEM_LETTERS: u8 = 5;
/// Up to this length a word is most often an article, pronoun or preposition.
const SHORT_WORD: u8 = 3;
/// Beyond this length, a longer word is no more likely to be a content word.
pub(crate) const LONG_WORD: u8 = 7;

/// Properties of words, by the index of the token. Each has its own array, because a loop over tokens needs only one of
/// them in the cache.
#[derive(Default)]
pub(crate) struct Vocabulary {
    hashes: Vec<u64>,
    prefixes: Vec<[u64; 2]>,
    letters: Vec<u8>,
    is_number: Vec<bool>,
    content_stems: Vec<u32>,
    /// A dense id for each word's prefix, and the number of distinct prefixes. This is computed on first use, because
    /// only the search for edited text needs it.
    stems: OnceLock<(Vec<u32>, usize)>,
}

/// The properties of one word.
pub(super) struct WordInfo {
    hash: u64,
    /// The first [`STEM_LETTERS`] letters, at 21 bits each.
    stem: [u64; 2],
    letters: u8,
    is_number: bool,
    content_stem: u32,
}

impl WordInfo {
    pub fn new(word: &[u8], token: Token) -> Self {
        let (mut stem, mut letters) = (0u128, 0);
        let mut add = |letter: char| {
            if letters < STEM_LETTERS {
                stem = stem << 21 | u128::from(letter);
            }
            letters = LONG_WORD.min(letters + 1);
        };
        if word.is_ascii() {
            word.iter().for_each(|&byte| add(byte.into()));
        } else {
            // Decomposed, a Korean syllable counts as the letters it is made of.
            String::from_utf8_lossy(word).nfd().for_each(add);
        }
        let is_long = letters > SHORT_WORD || token.width() < WORD;
        let content_stem = if is_long { (stable_hash(&stem.to_le_bytes()) >> 32) as u32 | 1 } else { 0 };
        let is_number = str::from_utf8(word).is_ok_and(|word| word.starts_with(char::is_numeric));
        Self { hash: stable_hash(word), stem: [stem as u64, (stem >> 64) as u64], letters, is_number, content_stem }
    }
}

impl Vocabulary {
    /// `words` are the tokens numbered below `count`, in any order.
    pub(super) fn new(count: usize, words: impl Iterator<Item = (Token, WordInfo)>) -> Self {
        let (mut hashes, mut prefixes) = (vec![0; count], vec![[0; 2]; count]);
        let (mut letters, mut is_number, mut content_stems) = (vec![0; count], vec![false; count], vec![0; count]);
        (hashes[Token::NAME.index()], hashes[Token::LITERAL.index()]) = (mix(1), mix(2));
        hashes[Token::INTEGER_TYPE.index()] = mix(3);
        for (token, entry) in words {
            let at = token.index();
            (hashes[at], prefixes[at], letters[at], content_stems[at]) =
                (entry.hash, entry.stem, entry.letters, entry.content_stem);
            is_number[at] = entry.is_number;
        }
        Self { hashes, prefixes, letters, is_number, content_stems, stems: OnceLock::new() }
    }

    fn numbered_stems(&self) -> &(Vec<u32>, usize) {
        self.stems.get_or_init(|| {
            // Common words have low indexes, so numbering in this order puts their stems in the same cache lines too.
            let mut numbers = FxHashMap::with_capacity_and_hasher(self.prefixes.len() / 2, FxBuildHasher);
            let number = |prefix| {
                let next = numbers.len() as u32;
                *numbers.entry(prefix).or_insert(next)
            };
            (self.prefixes.iter().map(number).collect(), numbers.len())
        })
    }

    /// A hash of the word itself, which unlike its number is the same in every run.
    #[inline]
    pub fn hash(&self, token: Token) -> u64 {
        self.hashes[token.index()]
    }

    /// The id of each token's stem, which is below [`Self::stem_count`]. The ids differ from run to run.
    #[inline]
    pub fn stems<'a>(&'a self, tokens: &'a [Token]) -> impl Iterator<Item = u32> + 'a {
        let stems = &self.numbered_stems().0[..];
        tokens.iter().map(move |token| stems[token.index()])
    }

    pub fn stem_count(&self) -> usize {
        self.numbered_stems().1
    }

    /// Whether the word starts with a digit.
    #[inline]
    pub fn is_number(&self, token: Token) -> bool {
        self.is_number[token.index()]
    }

    /// The length of the word, up to [`LONG_WORD`].
    #[inline]
    pub fn letters(&self, token: Token) -> u8 {
        self.letters[token.index()]
    }

    /// A hash of the word's stem, which is odd and the same in every run. It is 0 if the word is too short to be a
    /// content word.
    #[inline]
    pub fn content_stem(&self, token: Token) -> u32 {
        self.content_stems[token.index()]
    }
}
