//! Splits prose into words.

use std::ops::Range;

use unicode_normalization::char::decompose_compatible;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick, is_nfd_quick};

use super::ascii::plain_words;
use super::fold::{push_folded, rare_latin_homoglyph};
use super::script::{Class, classify, is_greek, is_invisible};
use super::{Sink, WORD};

/// A longer word, such as a DNA sequence, is cut into tokens of this length.
const MAX_WORD_BYTES: usize = 60_000;

pub(crate) fn split_words(text: &str, sink: &mut impl Sink) {
    let mut builder = WordBuilder {
        sink,
        letters: String::new(),
        has_mark: false,
        folded: String::new(),
        bytes: 0..0,
        last: Class::Space,
        joiner: None,
    };
    let mut at = 0;
    while at < text.len() {
        at = plain_words(text.as_bytes(), at, builder.sink);
        at = builder.read_until_break(text, at);
    }
}

/// Assembles tokens one character at a time, by the full rules.
struct WordBuilder<'a, S> {
    sink: &'a mut S,
    /// The word so far, decomposed but not folded.
    letters: String,
    has_mark: bool,
    folded: String,
    bytes: Range<usize>,
    /// The class of the word's last character other than a mark.
    last: Class,
    /// An apostrophe or hyphen that follows the word so far. If a letter comes next, the word continues across it.
    joiner: Option<Class>,
}

impl<S: Sink> WordBuilder<'_, S> {
    /// Reads from `start` up to the next ASCII character that is between words, and returns the offset after it, where
    /// the fast path can resume.
    fn read_until_break(&mut self, text: &str, start: usize) -> usize {
        for (offset, c) in text[start..].char_indices() {
            let bytes = start + offset..start + offset + c.len_utf8();
            if !self.letters.is_empty() && bytes.end - self.bytes.start > MAX_WORD_BYTES {
                self.finish_word();
            }
            match classify(c) {
                // Decomposing would turn the accent that people type as an apostrophe into a space.
                class if c.is_ascii() || class == Class::Apostrophe => self.feed(c, class, &bytes),
                class => decompose_compatible(c, |part| {
                    self.feed(part, if part == c { class } else { classify(part) }, &bytes)
                }),
            }
            if c.is_ascii() && self.letters.is_empty() {
                return bytes.end;
            }
        }
        self.finish_word();
        text.len()
    }

    fn feed(&mut self, c: char, class: Class, bytes: &Range<usize>) {
        let after_letter = self.last == Class::Letter;
        match (class, self.joiner) {
            (Class::Ignored, None) if self.bytes.end == bytes.start && !is_invisible(c) => self.bytes.end = bytes.end,
            (Class::Ignored, _) => {}
            (Class::Mark, None | Some(Class::SoftHyphen)) if !self.letters.is_empty() => {
                self.has_mark = true;
                self.append(c, bytes);
            }
            (Class::Letter | Class::Digit | Class::Unspaced(_), joiner) => {
                let continues = match (self.last, class) {
                    (Class::Unspaced(_), _) | (_, Class::Unspaced(_)) => false,
                    (_, Class::Digit) => matches!(joiner, None | Some(Class::SoftHyphen)),
                    _ => true,
                };
                if !continues {
                    self.finish_word();
                }
                self.append(c, bytes);
                self.last = class;
            }
            // A line that wraps at the hyphen of "well-known" looks the same as a word that was hyphenated to wrap. So
            // a hyphen after a letter always joins, whatever space follows it.
            (Class::Apostrophe | Class::Hyphen, None | Some(Class::SoftHyphen)) if after_letter => {
                self.joiner = Some(class)
            }
            (Class::SoftHyphen, None) if after_letter => self.joiner = Some(class),
            (Class::SoftHyphen, _) | (Class::Space, Some(Class::Hyphen)) => {}
            (Class::Space, Some(Class::SoftHyphen)) if matches!(c, '\n' | '\r') => self.joiner = Some(Class::Hyphen),
            _ => self.finish_word(),
        }
    }

    fn append(&mut self, c: char, bytes: &Range<usize>) {
        if self.letters.is_empty() {
            self.bytes.start = bytes.start;
        }
        self.bytes.end = bytes.end;
        self.letters.push(c);
        self.joiner = None;
    }

    fn finish_word(&mut self) {
        if self.letters.is_empty() {
            return;
        }
        let in_latin = self.letters.bytes().any(|byte| byte.is_ascii_alphabetic());
        // Greek drops its accents in capitals, so a word must not depend on them.
        if self.has_mark && !in_latin && self.letters.starts_with(is_greek) {
            self.letters.retain(|c| classify(c) != Class::Mark);
        }
        // Folding must see stacked accents in their canonical order.
        if self.has_mark && is_nfd_quick(self.letters.chars()) != IsNormalized::Yes {
            self.letters = self.letters.nfd().collect();
        }
        self.folded.clear();
        for c in self.letters.chars() {
            push_folded(&mut self.folded, if in_latin { rare_latin_homoglyph(c) } else { c }, in_latin);
        }
        if !self.folded.is_ascii() && is_nfc_quick(self.folded.chars()) != IsNormalized::Yes {
            self.folded = self.folded.nfc().collect();
        }
        let width = if let Class::Unspaced(width) = self.last { width } else { WORD };
        self.sink.word(&self.folded, width, self.bytes.clone());
        self.letters.clear();
        (self.last, self.joiner, self.has_mark) = (Class::Space, None, false);
    }
}
