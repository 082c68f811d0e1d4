//! Assembles a text that has the same line numbers as its source.

use super::marked_text::{QuoteSpans, add_to_hidden_sample};
use crate::extract::Extracted;

/// Collects text from marked-up source, and puts each piece on the line that it has there.
pub(super) struct LineWriter {
    pub text: String,
    quotes: QuoteSpans,
    hidden: Vec<u32>,
    hidden_words: String,
    /// The offsets after the source's line ends that have not been written yet.
    line_ends: std::iter::Peekable<std::vec::IntoIter<usize>>,
}

impl LineWriter {
    pub fn new(source: &str) -> Self {
        Self {
            text: String::new(),
            quotes: QuoteSpans::default(),
            hidden: Vec::new(),
            hidden_words: String::new(),
            line_ends: crate::util::lines::ends(source.as_bytes()).collect::<Vec<_>>().into_iter().peekable(),
        }
    }

    /// Says whether the text to come is a block quotation.
    pub fn set_quoting(&mut self, is_quoting: bool) {
        self.quotes.set(is_quoting, self.text.len());
    }

    pub fn finish(self) -> Extracted {
        let Self { text, quotes, hidden, hidden_words, .. } = self;
        Extracted { block_quotes: quotes.finish(text.len()), hidden, hidden_words, ..text.into() }
    }

    /// Records hidden text that starts at byte `at` of the source.
    pub fn hide(&mut self, at: usize, text: &str) {
        self.push(at, if text.contains(char::is_whitespace) { " " } else { "" });
        if !text.trim().is_empty() {
            self.hidden.push(self.text.len() as u32);
            add_to_hidden_sample(&mut self.hidden_words, text);
        }
    }

    /// Adds text that starts at byte `at` of the source, and lies on one line of it.
    pub fn push(&mut self, at: usize, text: &str) {
        while self.line_ends.next_if(|&end| end <= at).is_some() {
            self.text.push('\n');
        }
        self.text.extend(text.chars().filter(|c| !matches!(c, '\n' | '\r')));
    }
}
