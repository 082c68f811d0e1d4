//! A lexeme with its text, which the normalising passes rewrite before it becomes a token.

use std::ops::Range;

use super::lexer::LexemeKind;

#[derive(Clone)]
pub(super) struct CodeWord<'a> {
    /// The normalised text, which can differ from what is written at `bytes`.
    pub text: &'a str,
    pub kind: LexemeKind,
    pub bytes: Range<usize>,
    pub starts_line: bool,
}

impl<'a> CodeWord<'a> {
    /// A keyword or operator at this word's position.
    pub fn replaced(&self, text: &'a str) -> Self {
        Self { text, kind: LexemeKind::Fixed, ..self.clone() }
    }

    /// 1 if it opens a bracket, and -1 if it closes one.
    pub fn nesting(&self) -> i32 {
        i32::from(matches!(self.text, "(" | "[" | "{")) - i32::from(matches!(self.text, ")" | "]" | "}"))
    }

    /// This word, moved to another word's position.
    pub fn at(&self, place: &CodeWord) -> Self {
        Self { bytes: place.bytes.clone(), starts_line: place.starts_line, ..self.clone() }
    }
}

/// The text of the word at `at`, or `""` if that is out of range.
pub(super) fn text_at<'a>(words: &[CodeWord<'a>], at: usize) -> &'a str {
    words.get(at).map_or("", |word| word.text)
}

/// Drops each word whose entry in `marks` is true.
pub(super) fn drop_marked(words: &mut Vec<CodeWord>, marks: Vec<bool>) {
    let mut marks = marks.into_iter();
    words.retain(|_| marks.next() == Some(false));
}

/// Splits the words after an opening bracket at each `separator` that is not in nested brackets. Also returns the
/// number of words up to and including the closing bracket.
pub(super) fn split_group<'w, 'a>(
    words: &'w [CodeWord<'a>],
    separator: &str,
) -> Option<(Vec<&'w [CodeWord<'a>]>, usize)> {
    /// A longer group is assumed to be missing its closing bracket.
    const MAX_WORDS: usize = 200;
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, word) in words.iter().enumerate().take(MAX_WORDS) {
        depth += word.nesting();
        if depth < 0 || depth == 0 && word.text == separator {
            parts.push(&words[start..at]);
            start = at + 1;
        }
        if depth < 0 {
            return Some((parts, start));
        }
    }
    None
}
