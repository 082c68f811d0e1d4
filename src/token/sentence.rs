//! Finds the evidence that a sentence ends between two tokens.

use super::Tokens;
use crate::util::ranges::{Span, index};

/// Describes the text before a token. A single line break is ignored, so that re-wrapping a text changes nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gap {
    /// The position of the token after the gap, which may be one past the last.
    pub position: u32,
    /// A full stop or the like, and then a space if the script uses them.
    pub stop: bool,
    /// Any punctuation at all.
    pub pause: bool,
    /// A blank line, or the edge of the document.
    pub paragraph: bool,
    /// The token starts with a capital or, after a stop, with anything but a small letter.
    pub capital: bool,
}

impl Tokens {
    /// The gaps before the tokens at `positions`, leaving out those with no punctuation, capital or blank line.
    pub fn gaps(&self, text: &str, positions: &Span) -> &[Gap] {
        let gaps = self.all_gaps(text);
        let before = |position: u32| gaps.partition_point(|gap| gap.position < position);
        &gaps[before(positions.start)..before(positions.end)]
    }

    /// All such gaps. Only the first call reads the text.
    pub fn all_gaps(&self, text: &str) -> &[Gap] {
        self.gaps.get_or_init(|| self.find_gaps(text))
    }

    fn find_gaps(&self, text: &str) -> Vec<Gap> {
        let (bytes, count) = (text.as_bytes(), self.len() as u32);
        // Most gaps are one space before a small letter. The others come unpredictably, so they are collected without a
        // branch: every gap is written, and `length` advances only past those to keep.
        let (mut others, mut length, mut end) = (vec![(0, 0, 0); self.len()], 0, 0);
        for (position, token) in (0..).zip(self.extents.starting_at(0)) {
            let start = token.start as usize;
            let is_plain =
                (end + 1 == token.start) & (bytes[start.saturating_sub(1)] == b' ') & bytes[start].is_ascii_lowercase();
            others[length] = (position, end, token.start);
            (length, end) = (length + usize::from(!is_plain & (position > 0)), token.end);
        }
        let read = |&(position, start, end): &(u32, u32, u32)| {
            Gap::read(position, text.get(index(&(start..end))).unwrap_or_default(), &text[end as usize..])
        };
        let edge = |position| Gap { position, stop: true, pause: true, paragraph: true, capital: true };
        let mut gaps = Vec::with_capacity(length + 2);
        gaps.push(edge(0));
        gaps.extend(others[..length].iter().map(read).filter(|gap| gap.pause | gap.capital | gap.paragraph));
        gaps.extend((count > 0).then(|| edge(count)));
        gaps
    }
}

impl Gap {
    fn read(position: u32, between: &str, after: &str) -> Self {
        let (mut gap, mut after_stop, mut breaks) = (Self { position, ..Self::default() }, false, [0; 2]);
        for c in between.chars() {
            breaks[0] += usize::from(c == '\n');
            breaks[1] += usize::from(c == '\r');
            if c.is_whitespace() {
                gap.stop |= after_stop;
            } else {
                gap.pause = true;
                after_stop |= matches!(c, '.' | '!' | '?' | '…');
                gap.stop |= matches!(c, '。' | '！' | '？' | '｡' | '।' | '؟' | '۔' | '։' | '።' | '။' | '។');
            }
        }
        gap.paragraph = breaks.iter().any(|&count| count > 1);
        gap.capital = if gap.stop || gap.paragraph {
            !after.starts_with(char::is_lowercase)
        } else {
            after.starts_with(char::is_uppercase)
        };
        gap
    }
}
