//! Terms: the part of a word that tends to survive a rewrite, in any script.
//!
//! A word's term is its stem. In a script without spaces one character says too little, so the term at each character
//! covers about a word's worth of characters from there on.

use super::{Token, Vocabulary, WORD};
use crate::hash::mix;

/// A 31-bit hash that is the same in every run, with a low bit that is set for a content word. Two different terms
/// collide about once in two billion.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Term(pub u32);

impl Term {
    /// The term that starts at the first of these tokens.
    #[inline]
    pub fn of(tokens: &[Token], vocabulary: &Vocabulary) -> Self {
        if tokens[0].width() < WORD {
            return Self::of_characters(tokens, vocabulary);
        }
        // A content stem is odd, so a short word's term is made even.
        let (stem, whole) = (vocabulary.content_stem(tokens[0]), vocabulary.hash(tokens[0]) as u32 & !1);
        Self(std::hint::select_unpredictable(stem != 0, stem, whole))
    }

    fn of_characters(tokens: &[Token], vocabulary: &Vocabulary) -> Self {
        let characters = &tokens[..Self::length(tokens)];
        let hash = characters.iter().fold(0, |hash, &token| mix(hash ^ vocabulary.hash(token)));
        Self(hash as u32 & !1 | u32::from(characters.len() > 1))
    }

    /// The number of tokens in the term that starts at the first of these.
    pub fn length(tokens: &[Token]) -> usize {
        let (mut length, mut width) = (0, 0);
        while width < WORD && tokens.get(length).is_some_and(|token| token.width() < WORD) {
            width += tokens[length].width();
            length += 1;
        }
        length.max(1)
    }

    /// Whether it is long enough to be more than a function word.
    #[inline]
    pub fn is_content(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn fingerprint(self) -> u64 {
        mix(self.0.into())
    }
}

/// The position and the term of each content word among the tokens.
pub(crate) fn content_terms(tokens: &[Token], vocabulary: &Vocabulary) -> Vec<(u32, Term)> {
    // Whether a word is long is unpredictable, so short ones are dropped without a branch.
    let (mut terms, mut count) = (vec![(0, Term(0)); tokens.len()], 0);
    for (at, token) in tokens.iter().enumerate() {
        let term = if token.width() < WORD {
            Term::of_characters(&tokens[at..], vocabulary)
        } else {
            Term(vocabulary.content_stem(*token))
        };
        terms[count] = (at as u32, term);
        count += usize::from(term.is_content());
    }
    terms.truncate(count);
    terms
}
