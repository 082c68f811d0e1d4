//! The first release's words. They are today's, except that Greek words kept their accents.

use std::ops::Range;

use crate::token::{self, Interner, Packed, Sink, Tokens, is_greek};

/// A letter that is neither Greek nor Latin, and that normalising leaves as it is.
const NEUTRAL_LETTER: char = 'ж';

pub(super) fn tokenize(text: &str, interner: &Interner) -> Tokens {
    let mut sink = AccentRestorer { text, inner: interner.session() };
    token::split_words(text, &mut sink);
    sink.inner.finish()
}

struct AccentRestorer<'a, S> {
    text: &'a str,
    inner: S,
}

impl<S: Sink> Sink for AccentRestorer<'_, S> {
    fn packed(&mut self, word: Packed, width: u32, place: Range<usize>) {
        self.inner.packed(word, width, place);
    }

    /// Accents are only dropped from a word that starts with a Greek letter, so this normalises such a word again
    /// with another letter in front.
    fn word(&mut self, word: &str, width: u32, place: Range<usize>) {
        let (written, mut again) = (&self.text[place.clone()], JoinedWords::default());
        if written.starts_with(is_greek) {
            token::split_words(&format!("{NEUTRAL_LETTER}{written}"), &mut again);
        }
        let accented = again.0.strip_prefix(NEUTRAL_LETTER).filter(|accented| !accented.is_empty());
        self.inner.word(accented.unwrap_or(word), width, place);
    }
}

#[derive(Default)]
struct JoinedWords(String);

impl Sink for JoinedWords {
    /// Only words of ASCII letters arrive packed, and a Greek word has none.
    fn packed(&mut self, _: Packed, _: u32, _: Range<usize>) {}

    fn word(&mut self, word: &str, _: u32, _: Range<usize>) {
        self.0.push_str(word);
    }
}
