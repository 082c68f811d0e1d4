//! A lexeme on its way to becoming a token.

use std::ops::Range;

use super::lexer::LexemeKind;

#[derive(Clone)]
pub(super) struct CodeWord<'a> {
    /// What it counts as, which need not be what is written at its place.
    pub text: &'a str,
    pub kind: LexemeKind,
    pub bytes: Range<usize>,
    pub starts_line: bool,
}

impl<'a> CodeWord<'a> {
    /// A keyword or operator in this one's place.
    pub fn replaced(&self, text: &'a str) -> Self {
        Self { text, kind: LexemeKind::Fixed, ..self.clone() }
    }

    /// 1 if it opens a bracket, and -1 if it closes one.
    pub fn nesting(&self) -> i32 {
        i32::from(matches!(self.text, "(" | "[" | "{")) - i32::from(matches!(self.text, ")" | "]" | "}"))
    }

    /// This word's meaning, in another's place.
    pub fn at(&self, place: &CodeWord) -> Self {
        Self { bytes: place.bytes.clone(), starts_line: place.starts_line, ..self.clone() }
    }
}

/// The text of a word, or none past the end.
pub(super) fn text_at<'a>(words: &[CodeWord<'a>], at: usize) -> &'a str {
    words.get(at).map_or("", |word| word.text)
}

/// Drops the words that have a mark at their place.
pub(super) fn drop_marked(words: &mut Vec<CodeWord>, marks: Vec<bool>) {
    let mut marks = marks.into_iter();
    words.retain(|_| marks.next() == Some(false));
}

/// Cuts what follows an opening bracket at each `separator` outside other brackets. Also gives how many words that
/// takes, with the closing bracket.
pub(super) fn split_group<'w, 'a>(
    words: &'w [CodeWord<'a>],
    separator: &str,
) -> Option<(Vec<&'w [CodeWord<'a>]>, usize)> {
    /// A longer group has lost its closing bracket.
    const LONGEST: usize = 200;
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, word) in words.iter().enumerate().take(LONGEST) {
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
