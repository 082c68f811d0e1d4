//! Assembles a document's text as a format's reader walks it.

use super::marked_text::{QuoteSpans, add_to_hidden_sample, is_form_marker};
use crate::extract::Extracted;
use crate::extract::picture::Picture;
use crate::util::ranges::Ranges;

// Notes move to the end of the text, so offsets are not known while it is being written. Instead, these placeholders
// are written into the text, and `finish` turns them into offsets. They are noncharacters, which Unicode reserves for
// internal use.

/// Marks a stretch of hidden text. Its index in `hidden` and [`END`] follow.
const HIDDEN: char = '\u{FDD0}';
/// Marks the start of a page.
const PAGE: char = '\u{FDD1}';
/// These two precede text that is a block quotation, and text that is not.
const QUOTED: char = '\u{FDD2}';
const UNQUOTED: char = '\u{FDD3}';
/// Marks a picture. Its index in `pictures` and [`END`] follow.
const PICTURE: char = '\u{FDD4}';
/// Ends an index.
const END: char = '\u{FDD5}';
/// Two square inches, in square points. A smaller picture is assumed to be a logo or a formula.
pub(super) const MIN_PICTURE_AREA: f32 = 2.0 * 72.0 * 72.0;
/// The size of running text, in points.
pub(super) const BODY_POINTS: f32 = 11.0;
/// A word with hidden text in it and more lowercase letters than this is really several words, which have hidden
/// characters between them in place of spaces.
const MAX_WORD_LETTERS: usize = 24;

#[derive(Default)]
pub(super) struct TextWriter {
    text: String,
    /// A stack of the texts that are interrupted by an open note or text box.
    suspended: Vec<String>,
    /// Finished notes and boxes. They come last, so that they do not break a sentence.
    notes: String,
    /// How many notes have been referred to, and how many have begun.
    note_counts: [usize; 2],
    /// Each stretch of hidden text.
    hidden: Vec<String>,
    /// The length of `text` after the last hidden stretch. Until the text grows, more hidden text extends that stretch.
    hidden_end: Option<usize>,
    pub pictures: Vec<Picture>,
    pub missing: Option<String>,
    /// Whether the text to come is a block quotation.
    pub is_quoting: bool,
    /// Whether the text so far ends in a block quotation. `None` at the start and around a note, where the next text
    /// needs a placeholder either way.
    ends_quoted: Option<bool>,
}

impl TextWriter {
    pub fn text(&mut self, text: &str, is_hidden: bool) {
        if !is_hidden || text.trim().is_empty() {
            if !text.trim().is_empty() && self.ends_quoted.replace(self.is_quoting) != Some(self.is_quoting) {
                self.text.push(if self.is_quoting { QUOTED } else { UNQUOTED });
            }
            self.text.extend(text.chars().filter(|c| !(HIDDEN..=END).contains(c)));
        } else if let Some(last) = self.hidden.last_mut().filter(|_| self.hidden_end == Some(self.text.len())) {
            last.push_str(text);
        } else {
            // If the only space between two visible words is in hidden text, they must still stay apart.
            if text.contains(char::is_whitespace) {
                self.space();
            }
            self.placeholder(HIDDEN, self.hidden.len());
            self.hidden.push(text.into());
            self.hidden_end = Some(self.text.len());
        }
    }

    /// Makes the next hidden text a stretch of its own.
    pub fn end_hidden(&mut self) {
        self.hidden_end = None;
    }

    /// Writes a placeholder with an index. The index is needed because moving notes to the end changes the order of the
    /// placeholders.
    fn placeholder(&mut self, kind: char, number: usize) {
        self.text += &format!("{kind}{number}{END}");
    }

    /// Records a picture of `area` square points, among text whose font size is `text_points`. `file` is called only if
    /// the picture is large enough to keep.
    pub fn picture(&mut self, area: f32, text_points: f32, file: impl FnOnce() -> Vec<u8>) {
        if area >= MIN_PICTURE_AREA {
            // Including line spacing, a character takes up about 0.8 times the square of the font size.
            let characters = (area / (0.8 * text_points * text_points)).min(1e6);
            self.add_picture(Picture { characters, file: file(), ..Picture::default() });
        }
    }

    fn add_picture(&mut self, picture: Picture) {
        self.placeholder(PICTURE, self.pictures.len());
        self.pictures.push(picture);
    }

    /// Adds another document, as paragraphs of its own.
    pub fn embed(&mut self, other: Extracted) {
        self.end_paragraph();
        let (quoted, whole): (Ranges, _) = (other.block_quotes.into_iter().collect(), 0..other.text.len() as u32);
        let mut parts: Vec<_> = quoted
            .iter()
            .map(|part| (part, true))
            .chain(quoted.gaps(&whole).into_iter().map(|part| (part, false)))
            .collect();
        parts.sort_by_key(|(part, _)| part.start);
        for (part, is_quoted) in parts {
            self.is_quoting = is_quoted;
            self.text(other.text.get(part.start as usize..part.end as usize).unwrap_or_default(), false);
        }
        self.is_quoting = false;
        self.text(&other.hidden_words, true);
        other.pictures.into_iter().for_each(|picture| self.add_picture(picture));
        self.missing = self.missing.take().or(other.missing);
        self.end_paragraph();
    }

    pub fn character(&mut self, c: char, is_hidden: bool) {
        self.text(c.encode_utf8(&mut [0; 4]), is_hidden);
    }

    /// Adds a space, unless the text is empty or already ends in whitespace.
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
        (self.ends_quoted, self.hidden_end) = (None, None);
    }

    pub fn end_note(&mut self) {
        if let Some(outer) = self.suspended.pop() {
            self.end_paragraph();
            self.notes += &std::mem::replace(&mut self.text, outer);
            (self.ends_quoted, self.hidden_end) = (None, None);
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
            let is_several_words =
                word.contains(HIDDEN) && word.chars().filter(|c| c.is_lowercase()).count() > MAX_WORD_LETTERS;
            let mut characters = word.chars();
            while let Some(c) = characters.next() {
                let mut number = || {
                    characters.by_ref().map_while(|c| c.to_digit(10)).fold(0, |sum, digit| 10 * sum + digit as usize)
                };
                let at = extracted.text.len() as u32;
                match c {
                    PAGE => extracted.pages.push(at),
                    QUOTED | UNQUOTED => quotes.set(c == QUOTED, extracted.text.len()),
                    PICTURE => {
                        let picture = std::mem::take(&mut self.pictures[number()]);
                        extracted.pictures.push(Picture { at, page: extracted.pages.len(), ..picture });
                    }
                    HIDDEN => {
                        let hidden = &self.hidden[number()];
                        if !is_form_marker(hidden) {
                            extracted.hidden.push(at);
                            add_to_hidden_sample(&mut extracted.hidden_words, hidden);
                            if is_several_words {
                                extracted.text.push(' ');
                            }
                        }
                    }
                    _ => extracted.text.push(c),
                }
            }
        }
        // One or two hidden punctuation marks, such as a white full stop, are an accident and are not flagged.
        if extracted.hidden.len() <= 2 && !extracted.hidden_words.contains(char::is_alphanumeric) {
            (extracted.hidden, extracted.hidden_words) = Default::default();
        }
        extracted.block_quotes = quotes.finish(extracted.text.len());
        extracted.text.push('\n');
        extracted
    }
}
