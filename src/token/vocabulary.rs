//! What is known of each distinct word.

use std::sync::OnceLock;

use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::{Token, WORD};
use crate::hash::{mix, stable_hash};

/// Words that agree in this many letters are taken for forms of one word. Cutting needs no
/// dictionary, and suits any language that inflects at the end.
const STEM_LETTERS: u8 = 5;
/// Up to this length a word is most often an article, pronoun or preposition.
const SHORT_WORD: u8 = 3;
/// From this length on, a longer word is no surer to carry meaning.
pub(crate) const LONG_WORD: u8 = 7;

/// One column for each fact, since each loop over tokens wants only one of them in cache.
pub(crate) struct Vocabulary {
    hashes: Vec<u64>,
    starts: Vec<[u64; 2]>,
    letters: Vec<u8>,
    content_stems: Vec<u32>,
    /// The number of each start, and how many there are. Only the search for edited text wants them.
    stems: OnceLock<(Vec<u32>, usize)>,
}

/// The facts of one word.
pub(super) struct WordInfo {
    hash: u64,
    /// The first letters, at 21 bits each.
    stem: [u64; 2],
    letters: u8,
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
        Self { hash: stable_hash(word), stem: [stem as u64, (stem >> 64) as u64], letters, content_stem }
    }
}

impl Vocabulary {
    /// `words` are the tokens numbered below `count`, in any order.
    pub(super) fn new(count: usize, words: impl Iterator<Item = (Token, WordInfo)>) -> Self {
        let (mut hashes, mut starts) = (vec![0; count], vec![[0; 2]; count]);
        let (mut letters, mut content_stems) = (vec![0; count], vec![0; count]);
        (hashes[Token::NAME.index()], hashes[Token::LITERAL.index()]) = (mix(1), mix(2));
        hashes[Token::INTEGER_TYPE.index()] = mix(3);
        for (token, entry) in words {
            let at = token.index();
            (hashes[at], starts[at], letters[at], content_stems[at]) =
                (entry.hash, entry.stem, entry.letters, entry.content_stem);
        }
        Self { hashes, starts, letters, content_stems, stems: OnceLock::new() }
    }

    fn numbered_stems(&self) -> &(Vec<u32>, usize) {
        self.stems.get_or_init(|| {
            // Common words have low numbers, so in this order their stems share cache lines too.
            let mut numbers = FxHashMap::with_capacity_and_hasher(self.starts.len() / 2, FxBuildHasher);
            let number = |start| {
                let next = numbers.len() as u32;
                *numbers.entry(start).or_insert(next)
            };
            (self.starts.iter().map(number).collect(), numbers.len())
        })
    }

    /// A hash of the word itself, which unlike its number is the same in every run.
    #[inline]
    pub fn hash(&self, token: Token) -> u64 {
        self.hashes[token.index()]
    }

    /// For each token, a number below [`Self::stem_count`] that words which start alike share. It
    /// differs from run to run.
    #[inline]
    pub fn stems<'a>(&'a self, tokens: &'a [Token]) -> impl Iterator<Item = u32> + 'a {
        let stems = &self.numbered_stems().0[..];
        tokens.iter().map(move |token| stems[token.index()])
    }

    pub fn stem_count(&self) -> usize {
        self.numbered_stems().1
    }

    /// The length of the word, up to [`LONG_WORD`].
    #[inline]
    pub fn letters(&self, token: Token) -> u8 {
        self.letters[token.index()]
    }

    /// A hash of the word's stem that is the same in every run, or zero if it is too short for a content word.
    #[inline]
    pub fn content_stem(&self, token: Token) -> u32 {
        self.content_stems[token.index()]
    }
}
