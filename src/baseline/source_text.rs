//! Finds a passage in its file as that was written, before any markup was taken out.

use std::ops::Range;

use crate::collection::Document;
use crate::util::lines;
use crate::util::ranges::{Span, index};

/// The text of some tokens, with the markup between them.
pub(super) fn source_text<'a>(document: &'a Document, tokens: &Span) -> &'a str {
    let text = &document.text;
    let Some(source) = document.source.as_deref() else { return &text[index(&document.tokens.bytes(tokens))] };
    let locate = |token: u32| locate(index(&document.tokens.bytes(&(token..token + 1))), text, source);
    let (first, last) = (locate(tokens.start), locate(tokens.end - 1));
    source.get(first.start..last.end).unwrap_or(source)
}

/// Where a word of the text is in the source, or its whole line if it is spelled differently there.
///
/// The two have the same lines. Markup only moves a word to the right, so the search starts at its column.
fn locate(word: Range<usize>, text: &str, source: &str) -> Range<usize> {
    let earlier_lines = lines::spans(text).take_while(|line| line.start <= word.start);
    let (number, line) = earlier_lines.enumerate().last().unwrap_or_default();
    let Some(source_line) = lines::spans(source).nth(number) else { return source.len()..source.len() };
    let from = source.floor_char_boundary(source_line.end.min(source_line.start + word.start - line.start));
    match source[from..source_line.end].find(&text[word.clone()]) {
        Some(offset) => from + offset..from + offset + word.len(),
        None => source_line,
    }
}
