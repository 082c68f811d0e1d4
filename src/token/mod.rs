//! Turns text into normalised tokens, each with its byte range in the original.

mod ascii;
pub(crate) mod code;
pub(crate) mod disguise;
mod extents;
mod fold;
mod interner;
mod prose;
mod recent;
mod script;
mod sentence;
mod term;
mod vocabulary;
mod windows;

pub(crate) use interner::Interner;
pub(crate) use prose::split_words;
pub(crate) use script::{is_greek, is_invisible};
pub(crate) use sentence::Gap;
pub(crate) use term::{Term, content_terms};
pub(crate) use vocabulary::{LONG_WORD, Vocabulary};
pub(crate) use windows::{Batch, Windows};

use std::hash::Hash;
use std::ops::Range;
use std::sync::OnceLock;

use extents::Extents;

use crate::util::ranges::{Ranges, Span, index};

/// The width of one word. A token in a script without spaces is narrower, so that a total width means about the same
/// amount of text in every language.
pub(crate) const WORD: u32 = 6;

/// A short word's bytes, little-endian and padded with zeros.
pub(crate) type Packed = u128;

/// The length of a packed word in bytes, without the padding.
pub(crate) fn packed_length(word: Packed) -> usize {
    size_of::<Packed>() - word.leading_zeros() as usize / 8
}

/// Receives normalised words, each with its width and its byte range in the text. A word is never empty and contains no
/// NUL or space.
pub(crate) trait Sink {
    fn packed(&mut self, word: Packed, width: u32, bytes: Range<usize>);
    fn word(&mut self, word: &str, width: u32, bytes: Range<usize>);
}

pub(crate) fn tokenize(text: &str, interner: &Interner) -> Tokens {
    let mut session = interner.session();
    split_words(text, &mut session);
    session.finish()
}

/// A normalised word. The high bits hold its index in the scan's vocabulary, and the low three its width. Equal tokens
/// are equal words.
///
/// Threads race to number the words, so nothing that reaches a report may depend on the order of tokens: use
/// [`Vocabulary::hash`] for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Token(u32);

impl Token {
    const WIDTH_BITS: u32 = 3;
    /// The reserved tokens that replace every name, literal and integer type in the shapes of code.
    pub const NAME: Self = Self::new(0, WORD);
    pub const LITERAL: Self = Self::new(1, WORD);
    pub const INTEGER_TYPE: Self = Self::new(2, WORD);

    const fn new(index: u32, width: u32) -> Self {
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

    /// The width as a fraction of a word.
    #[inline]
    pub fn words(self) -> f32 {
        [0.0, 1.0 / 6.0, 2.0 / 6.0, 3.0 / 6.0, 4.0 / 6.0, 5.0 / 6.0, 1.0, 7.0 / 6.0][self.width() as usize]
    }
}

pub(crate) fn words_in(tokens: &[Token]) -> f32 {
    tokens.iter().map(|token| token.width()).sum::<u32>() as f32 / WORD as f32
}

/// The length of the tokens in words, rounded down, or `None` if they make `enough` words or more.
pub(crate) fn words_short_of(enough: usize, tokens: &[Token]) -> Option<usize> {
    let widths = tokens.iter().take(enough * WORD as usize).map(|token| token.width() as usize);
    Some(widths.sum::<usize>() / WORD as usize).filter(|&words| words < enough)
}

/// A document's tokens. Each property is stored in its own array, because matching reads only `ids`.
#[derive(Default)]
pub(crate) struct Tokens {
    pub ids: Vec<Token>,
    /// For code, each token with any name or literal masked. Empty for prose.
    pub shapes: Vec<Token>,
    extents: Extents,
    /// The gaps between tokens that suggest a sentence boundary. They are computed on first use.
    gaps: OnceLock<Vec<Gap>>,
    words: OnceLock<f32>,
    /// The sorted positions of the tokens that directly follow removed ones. Each such position is called a cut.
    cuts: Vec<u32>,
}

impl Tokens {
    pub fn len(&self) -> usize {
        self.extents.len()
    }

    /// Frees the gaps, which only aligning needs.
    pub fn forget_gaps(&mut self) {
        self.gaps = OnceLock::new();
    }

    /// Frees the ids, shapes and gaps. A report needs only the byte ranges.
    pub fn keep_extents_only(&mut self) {
        (self.ids, self.shapes, self.gaps) = (Vec::new(), Vec::new(), OnceLock::new());
    }

    /// Where the tokens are in their text, as a value that can only be compared.
    pub fn extents(&self) -> impl Eq + Hash {
        &self.extents
    }

    /// The length in words. In a script without spaces, that is less than the number of tokens.
    pub fn words(&self) -> f32 {
        *self.words.get_or_init(|| words_in(&self.ids))
    }

    /// The byte range from the start of the first of these tokens to the end of the last.
    #[inline]
    pub fn bytes(&self, tokens: &Span) -> Span {
        self.extents.of(tokens)
    }

    /// The byte range of each of these tokens. This is faster than looking them up one by one.
    pub fn bytes_of_each(&self, tokens: &Span) -> impl Iterator<Item = Span> + use<'_> {
        self.extents.starting_at(tokens.start).take(tokens.len())
    }

    /// The tokens that start in these bytes.
    pub fn within(&self, bytes: &Span) -> Span {
        self.extents.before(bytes.start)..self.extents.before(bytes.end)
    }

    /// Removes tokens. The tokens on either side become neighbours, and a cut is recorded between them.
    pub fn remove(&mut self, removed: &Ranges) {
        fn keep<T: Copy>(column: &mut Vec<T>, kept: &[Span]) {
            *column = kept.iter().flat_map(|span| &column[index(span)]).copied().collect();
        }
        let kept = removed.gaps(&(0..self.len() as u32));
        keep(&mut self.ids, &kept);
        if !self.shapes.is_empty() {
            keep(&mut self.shapes, &kept);
        }
        let mut extents = Extents::default();
        kept.iter().flat_map(|span| self.bytes_of_each(span)).for_each(|bytes| extents.push(index(&bytes)));
        (self.extents, self.gaps, self.words) = (extents.take(), OnceLock::new(), OnceLock::new());
        let (mut cuts, mut start) = (Vec::new(), 0);
        for span in &kept {
            cuts.extend([span.start].into_iter().chain(self.cuts(span)).map(|cut| start + cut - span.start));
            start += span.len() as u32;
        }
        self.cuts = cuts;
    }

    /// Forgets where tokens were removed, so that passages are not split there.
    pub fn forget_cuts(&mut self) {
        self.cuts.clear();
    }

    /// The byte ranges of some tokens, split at each cut so that they leave out the removed text.
    pub fn stretches(&self, tokens: Span) -> impl Iterator<Item = Span> + '_ {
        let mut start = tokens.start;
        self.cuts(&tokens).chain([tokens.end]).map(move |end| self.bytes(&(std::mem::replace(&mut start, end)..end)))
    }

    /// The cuts strictly inside a span.
    pub fn cuts(&self, span: &Span) -> impl Iterator<Item = u32> + use<'_> {
        let Span { start, end } = *span;
        self.cuts[self.cuts.partition_point(|&cut| cut <= start)..].iter().copied().take_while(move |&cut| cut < end)
    }
}

/// Moves a buffer's contents into a vector with no excess capacity. A small buffer keeps its allocation for the next
/// document.
fn take_fitted<T: Clone>(buffer: &mut Vec<T>) -> Vec<T> {
    const MAX_REUSED_LENGTH: usize = 1 << 18;
    let mut fitted = if buffer.len() > MAX_REUSED_LENGTH { std::mem::take(buffer) } else { buffer.clone() };
    fitted.shrink_to_fit();
    buffer.clear();
    fitted
}
