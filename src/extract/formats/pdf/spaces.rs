//! Restores the spaces of a font that does not say which of its glyphs is the space.
//!
//! Apple's Pages maps that glyph to U+0000, and other programs to a tab or another control character. The glyph fills
//! the gap between two words, so the layout finds no gap there.

use pdfboss_text::TextSpan;
use rustc_hash::FxHashMap;

/// Browsers map ligatures such as "fi" to U+0000 too. Those are far rarer than one in this many characters.
const MAX_CHARACTERS_PER_SPACE: usize = 25;

#[derive(Default)]
struct FontUse {
    characters: usize,
    /// How often the space and each control character occur.
    unseen: FxHashMap<char, usize>,
}

impl FontUse {
    /// The commonest of the characters that show nothing, if it is about as common as a space.
    fn space(&self) -> Option<char> {
        let (&commonest, &count) = self.unseen.iter().max_by_key(|&(c, count)| (count, c))?;
        (count * MAX_CHARACTERS_PER_SPACE >= self.characters).then_some(commonest)
    }
}

pub(super) fn restore(spans: &mut [TextSpan]) {
    if !spans.iter().any(|span| span.text.contains(char::is_control)) {
        return;
    }
    let mut fonts: FxHashMap<String, FontUse> = FxHashMap::default();
    for span in spans.iter() {
        let font = fonts.entry(span.font.clone()).or_default();
        font.characters += span.text.chars().count();
        span.text.chars().filter(|&c| c == ' ' || c.is_control()).for_each(|c| *font.unseen.entry(c).or_default() += 1);
    }
    for span in spans {
        if let Some(space) = fonts[&span.font].space() {
            span.text = span.text.replace(space, " ");
        }
    }
}
