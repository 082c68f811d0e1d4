//! Splits a text into the smallest pieces that may be a name, such as the four of `AnnLeeLab1`.

use std::ops::Range;

use crate::input::student::name_words;
use crate::token::{Packed, Sink, packed_length, split_words};

#[derive(Clone)]
pub(super) struct Word<'a> {
    pub written: &'a str,
    /// The byte offset in the text.
    pub start: usize,
    /// The word in lower case, without accents or invisible characters, and with look-alike letters made Latin.
    pub letters: String,
}

impl Word<'_> {
    pub fn bytes(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn end(&self) -> usize {
        self.start + self.written.len()
    }

    pub fn is_lower_case(&self) -> bool {
        self.written.starts_with(char::is_lowercase)
    }

    pub fn is_capitalised(&self) -> bool {
        self.written.starts_with(char::is_uppercase)
    }

    pub fn is_number(&self) -> bool {
        self.written.starts_with(char::is_numeric)
    }

    pub fn is_cyrillic(&self) -> bool {
        self.written.contains(|c| matches!(c, '\u{400}'..='\u{52F}')) && !self.written.contains(|c: char| c.is_ascii())
    }

    /// The number of letters.
    pub fn length(&self) -> usize {
        self.letters.chars().count()
    }

    /// Whether it is only a part of an identifier, as in `getMax`, `MAX_SIZE` or `max2`.
    pub fn is_in_identifier(&self, text: &str) -> bool {
        let continues = |c: char| c.is_lowercase() || c.is_uppercase() || c.is_numeric() || c == '_';
        text[..self.start].ends_with(continues) || text[self.end()..].starts_with(continues)
    }

    /// Whether it stands as a word does in a sentence, and not in an identifier, a path or an address.
    pub fn stands_alone(&self, text: &str) -> bool {
        let mut after = text[self.end()..].chars();
        let ends = match after.next() {
            Some('.' | ':') => after.next().is_none_or(|c| !c.is_alphanumeric()),
            next => next.is_none_or(|c| !"/\\@-".contains(c)),
        };
        ends && !text[..self.start].ends_with(['.', '/', '\\', '@', '-', '~']) && !self.is_in_identifier(text)
    }
}

/// Collects the byte range of each token.
struct TokenRanges(Vec<Range<usize>>);

impl Sink for TokenRanges {
    fn packed(&mut self, _: Packed, _: u32, bytes: Range<usize>) {
        self.0.push(bytes);
    }

    fn word(&mut self, _: &str, _: u32, bytes: Range<usize>) {
        self.0.push(bytes);
    }
}

/// Runs the normalised tokens together.
struct TokenLetters(String);

impl Sink for TokenLetters {
    fn packed(&mut self, word: Packed, _: u32, _: Range<usize>) {
        self.0 += &String::from_utf8_lossy(&word.to_le_bytes()[..packed_length(word)]);
    }

    fn word(&mut self, word: &str, _: u32, _: Range<usize>) {
        self.0 += word;
    }
}

/// The words of a text, in order and without overlap.
pub(super) fn words(text: &str) -> Vec<Word<'_>> {
    let mut tokens = TokenRanges(Vec::new());
    split_words(text, &mut tokens);
    let (mut words, mut done) = (Vec::with_capacity(tokens.0.len()), 0);
    for token in tokens.0 {
        // One character, such as `½`, may be in several tokens.
        let start = token.start.max(done).min(token.end);
        done = done.max(token.end);
        for piece in pieces(&text[start..token.end]) {
            let written = &text[start + piece.start..start + piece.end];
            words.push(Word { written, start: start + piece.start, letters: letters(written) });
        }
    }
    words
}

/// Splits a token at hyphens and apostrophes, around numbers, and before the capitals of `AnnLee` and `ALee`.
fn pieces(token: &str) -> Vec<Range<usize>> {
    let is_separator = |c: char| c.is_whitespace() || "-‐‑־'’‘ʼ′´".contains(c);
    // Accents and invisible characters stay with the letter before them.
    let mut characters = token.char_indices().filter(|&(_, c)| c.is_alphanumeric() || is_separator(c)).peekable();
    let (mut pieces, mut start, mut previous) = (Vec::new(), 0, None::<char>);
    while let Some((at, c)) = characters.next() {
        let lower_case_follows = characters.peek().is_some_and(|(_, next)| next.is_lowercase());
        let starts_piece = |previous: char| {
            previous.is_numeric() != c.is_numeric()
                || c.is_uppercase() && (previous.is_lowercase() || lower_case_follows)
        };
        if is_separator(c) || previous.is_some_and(starts_piece) {
            pieces.push(start..at);
            start = if is_separator(c) { at + c.len_utf8() } else { at };
        }
        previous = Some(c).filter(|&c| !is_separator(c));
    }
    pieces.push(start..token.len());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

fn letters(word: &str) -> String {
    /// Letters that have no accent to drop, with what people type for them.
    const PLAIN: [(char, &str); 7] =
        [('ł', "l"), ('ø', "o"), ('đ', "d"), ('ð', "d"), ('þ', "th"), ('æ', "ae"), ('œ', "oe")];
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    let mut folded = TokenLetters(String::new());
    split_words(word, &mut folded);
    let plain = |word: String, (letter, typed)| if word.contains(letter) { word.replace(letter, typed) } else { word };
    PLAIN.into_iter().fold(name_words(&folded.0).concat(), plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_and_disguised_words_are_split_and_folded() {
        let text = "ALeeLab12 O'Brien-Wojtyła Qu\u{200B}іхby XMLParser ZOE\u{308}";
        let letters: Vec<String> = words(text).into_iter().map(|word| word.letters).collect();
        assert_eq!(letters.join(" "), "a lee lab 12 o brien wojtyla quixby xml parser zoe");
    }

    #[test]
    fn words_never_overlap() {
        let alphabet: Vec<char> = "aB1 -'½㍿ﬁ\u{301}\u{AD}\u{200B}王й\n_".chars().collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let text: String = (0..8).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            assert!(words(&text).windows(2).all(|pair| pair[0].end() <= pair[1].start), "{text:?}");
        }
    }
}
