//! Text to normalised tokens, each with its place in the original.

mod ascii;
mod fold;
mod prose;
mod script;
mod vocabulary;
mod windows;

pub(crate) use prose::tokenize;
pub(crate) use vocabulary::{Interner, Vocabulary};
pub(crate) use windows::Windows;

use crate::ranges::Span;

/// The width of one word. Tokens of scripts without spaces are narrower, so that a length in
/// widths means about the same amount of text in every language.
pub(crate) const WORD: u32 = 6;

/// A normalised word, as its number in the scan's vocabulary. Equal tokens are equal words.
///
/// Threads race to number the words, so nothing that reaches a report may depend on the order
/// of tokens: use [`Vocabulary::hash`] for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Token(u32);

impl Token {
    const WIDTH_BITS: u32 = 3;

    fn new(index: u32, width: u32) -> Self {
        Self(index << Self::WIDTH_BITS | width)
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 >> Self::WIDTH_BITS) as usize
    }

    /// How much text the token stands for, where a word is [`WORD`].
    #[inline]
    pub fn width(self) -> u32 {
        self.0 & ((1 << Self::WIDTH_BITS) - 1)
    }
}

/// The length of some tokens in words, rounded down.
pub(crate) fn words(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| token.width() as usize).sum::<usize>() / WORD as usize
}

/// A document's tokens. They are held as columns because matching reads only the first.
#[derive(Default)]
pub(crate) struct Tokens {
    pub ids: Vec<Token>,
    starts: Vec<u32>,
    lengths: Vec<u16>,
}

impl Tokens {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The bytes of the text from the first of these tokens to the last.
    #[inline]
    pub fn bytes(&self, tokens: &Span) -> Span {
        let last = tokens.end as usize - 1;
        self.starts[tokens.start as usize]..self.starts[last] + u32::from(self.lengths[last])
    }

    #[inline]
    fn push(&mut self, token: Token, start: usize, end: usize) {
        self.ids.push(token);
        self.starts.push(start as u32);
        self.lengths.push(u16::try_from(end - start).unwrap_or(u16::MAX));
    }

    fn with_capacity(tokens: usize) -> Self {
        Self {
            ids: Vec::with_capacity(tokens),
            starts: Vec::with_capacity(tokens),
            lengths: Vec::with_capacity(tokens),
        }
    }

    fn shrink_to_fit(&mut self) {
        self.ids.shrink_to_fit();
        self.starts.shrink_to_fit();
        self.lengths.shrink_to_fit();
    }
}
