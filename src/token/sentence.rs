//! Signs that a sentence ends between two tokens.

use super::Tokens;

/// What lies before a token. A single line break is no sign, so that re-wrapping changes nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gap {
    /// A full stop or the like, and then a space if the script uses them.
    pub stop: bool,
    /// Any punctuation at all.
    pub pause: bool,
    /// A blank line, or the edge of the document.
    pub paragraph: bool,
    /// The token starts with a capital or, after a stop, with anything but a small letter.
    pub capital: bool,
}

impl Gap {
    /// The gap before token `position`, which may be one past the last.
    #[inline]
    pub fn before(text: &str, tokens: &Tokens, position: u32) -> Self {
        if position == 0 || position as usize >= tokens.len() {
            return Self { stop: true, pause: true, paragraph: true, capital: true };
        }
        let (start, end) =
            (tokens.bytes(&(position - 1..position)).end as usize, tokens.starts[position as usize] as usize);
        let bytes = text.as_bytes();
        if start + 1 == end && matches!(bytes[start], b' ' | b'\n') && bytes[end].is_ascii() {
            return Self { capital: bytes[end].is_ascii_uppercase(), ..Self::default() };
        }
        Self::read(text.get(start..end).unwrap_or_default(), &text[end..])
    }

    fn read(between: &str, after: &str) -> Self {
        let (mut gap, mut after_stop, mut breaks) = (Self::default(), false, [0; 2]);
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
