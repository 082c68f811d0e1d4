//! Formats whose markup is overwritten with spaces. Every word keeps its line, column and byte offset.

pub(super) mod asciidoc;
pub(super) mod restructured_text;
pub(super) mod subtitles;

use std::ops::Range;

use crate::util::lines;

/// A line without its line end, and the byte at which it starts.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: usize,
    text: &'a str,
}

impl Line<'_> {
    fn bytes(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }

    fn indent(self) -> usize {
        self.text.len() - self.text.trim_start().len()
    }
}

fn lines_of(source: &str) -> Vec<Line<'_>> {
    let line = |bytes: Range<usize>| Line { start: bytes.start, text: source[bytes].trim_end_matches(['\n', '\r']) };
    lines::spans(source).map(line).collect()
}

/// The source with spaces in place of the markup, except for its line ends.
fn blank(source: &str, markup: Vec<Range<usize>>) -> String {
    let mut bytes = source.as_bytes().to_vec();
    for range in markup {
        bytes[range].iter_mut().filter(|byte| !matches!(byte, b'\n' | b'\r')).for_each(|byte| *byte = b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The offset after the next `end`, if that comes soon after `from`. The limit keeps unclosed markup from taking
/// quadratic time.
fn end_of(text: &str, from: usize, end: &str) -> Option<usize> {
    const MAX_INLINE_BYTES: usize = 1000;
    let nearby = &text[from..text.floor_char_boundary(from + MAX_INLINE_BYTES)];
    nearby.find(end).map(|offset| from + offset + end.len())
}
