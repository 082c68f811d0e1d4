//! Assembles a document's text as a format's reader walks it.

use crate::extract::Extracted;
use crate::util::ranges::{Ranges, Span};

/// Stands for hidden text until the end. Unicode reserves it for internal use.
const HIDDEN: char = '\u{FDD0}';
/// Stands for the start of a page.
const PAGE: char = '\u{FDD1}';
/// These stand before text that is a block quotation, and before text that is not.
const QUOTED: char = '\u{FDD2}';
const UNQUOTED: char = '\u{FDD3}';
/// More letters than this without a visible space are words with white characters between them.
const LONGEST_WORD: usize = 24;

#[derive(Default)]
pub(super) struct Writer {
    text: String,
    /// The texts that notes and boxes have interrupted.
    suspended: Vec<String>,
    /// Finished notes and boxes. They come last, so that they do not break a sentence.
    notes: String,
    /// How many notes have been referred to, and how many have begun.
    note_counts: [usize; 2],
    pub missing: Option<String>,
    /// Whether the text to come is a block quotation.
    pub is_quoting: bool,
    /// What the text so far ends in, if that is known.
    ends_quoted: Option<bool>,
}

impl Writer {
    pub fn text(&mut self, text: &str, is_hidden: bool) {
        if !is_hidden || text.trim().is_empty() {
            if !text.trim().is_empty() && self.ends_quoted.replace(self.is_quoting) != Some(self.is_quoting) {
                self.text.push(if self.is_quoting { QUOTED } else { UNQUOTED });
            }
            self.text.extend(text.chars().filter(|c| !(HIDDEN..=UNQUOTED).contains(c)));
        } else if !self.text.ends_with(HIDDEN) {
            // Hidden words between visible ones must not take the only space with them.
            if text.contains(char::is_whitespace) && !self.text.is_empty() && !self.text.ends_with(char::is_whitespace)
            {
                self.text.push(' ');
            }
            self.text.push(HIDDEN);
        }
    }

    pub fn character(&mut self, c: char, is_hidden: bool) {
        self.text(c.encode_utf8(&mut [0; 4]), is_hidden);
    }

    /// Adds a space, unless one or a line's start is there.
    pub fn space(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(char::is_whitespace) {
            self.text.push(' ');
        }
    }

    pub fn end_paragraph(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        if !self.text.is_empty() && !self.text.ends_with(PAGE) {
            self.text.push_str("\n\n");
        }
    }

    pub fn start_page(&mut self) {
        self.text.push(PAGE);
    }

    /// Writes a note's number, which a reader sees both where it is referred to and at its start.
    pub fn note_number(&mut self, number: usize) {
        self.text += &format!("[{number}]");
    }

    /// As [`Self::note_number`], for a format whose notes come in the order of their references.
    pub fn next_note_number(&mut self, is_in_note: bool) {
        self.note_counts[usize::from(is_in_note)] += 1;
        self.note_number(self.note_counts[usize::from(is_in_note)]);
    }

    pub fn start_note(&mut self) {
        self.suspended.push(std::mem::take(&mut self.text));
        self.ends_quoted = None;
    }

    pub fn end_note(&mut self) {
        if let Some(outer) = self.suspended.pop() {
            self.end_paragraph();
            self.notes += &std::mem::replace(&mut self.text, outer);
            self.ends_quoted = None;
        }
    }

    pub fn finish(mut self) -> Extracted {
        while !self.suspended.is_empty() {
            self.end_note();
        }
        self.end_paragraph();
        self.text += &self.notes;
        let mut extracted = Extracted { missing: self.missing, ..Extracted::default() };
        let mut quotes = QuoteSpans::default();
        for word in self.text.trim_end().split_inclusive(char::is_whitespace) {
            let is_several = word.contains(HIDDEN) && word.chars().filter(|c| c.is_lowercase()).count() > LONGEST_WORD;
            for c in word.chars() {
                match c {
                    PAGE => extracted.pages.push(extracted.text.len() as u32),
                    QUOTED | UNQUOTED => quotes.set(c == QUOTED, extracted.text.len()),
                    HIDDEN => {
                        extracted.hidden.push(extracted.text.len() as u32);
                        extracted.text.extend(is_several.then_some(' '));
                    }
                    _ => extracted.text.push(c),
                }
            }
        }
        extracted.block_quotes = quotes.finish(extracted.text.len());
        extracted.text.push('\n');
        extracted
    }
}

/// The block quotations of a text, noted as it grows.
#[derive(Default)]
struct QuoteSpans {
    open: Option<u32>,
    closed: Ranges,
}

impl QuoteSpans {
    fn set(&mut self, is_quoting: bool, at: usize) {
        if is_quoting {
            self.open.get_or_insert(at as u32);
        } else if let Some(start) = self.open.take() {
            self.closed.push(start..at as u32);
        }
    }

    fn finish(mut self, end: usize) -> Vec<Span> {
        self.set(false, end);
        self.closed.iter().collect()
    }
}

/// Text taken from marked-up source, with each piece on the line that it has there.
pub(super) struct SameLines {
    pub text: String,
    quotes: QuoteSpans,
    line_ends: std::iter::Peekable<std::vec::IntoIter<usize>>,
}

impl SameLines {
    pub fn new(source: &str) -> Self {
        Self {
            text: String::new(),
            quotes: QuoteSpans::default(),
            line_ends: crate::util::lines::ends(source.as_bytes()).collect::<Vec<_>>().into_iter().peekable(),
        }
    }

    /// Says whether the text to come is a block quotation.
    pub fn set_quoting(&mut self, is_quoting: bool) {
        self.quotes.set(is_quoting, self.text.len());
    }

    pub fn finish(self) -> Extracted {
        Extracted { block_quotes: self.quotes.finish(self.text.len()), ..self.text.into() }
    }

    /// Adds text from one line of the source, which stands at byte `at`.
    pub fn push(&mut self, at: usize, text: &str) {
        while self.line_ends.next_if(|&end| end <= at).is_some() {
            self.text.push('\n');
        }
        self.text.extend(text.chars().filter(|c| !matches!(c, '\n' | '\r')));
    }
}
