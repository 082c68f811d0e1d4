//! The formatting that decides whether a reader can see text, and whether it is a block quotation.

use rustc_hash::FxHashMap;

/// Each field is `None` where the formatting says nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub vanished: Option<bool>,
    pub white: Option<bool>,
    pub tiny: Option<bool>,
    /// Whether something other than white lies behind it.
    pub shaded: bool,
    pub quoted: bool,
    /// Whether it is a style that a word processor gives to hidden text of its own.
    pub is_marker: bool,
}

impl Look {
    /// This formatting, laid over another.
    pub fn over(self, under: Self) -> Self {
        Self {
            vanished: self.vanished.or(under.vanished),
            white: self.white.or(under.white),
            tiny: self.tiny.or(under.tiny),
            shaded: self.shaded || under.shaded,
            quoted: self.quoted || under.quoted,
            is_marker: self.is_marker || under.is_marker,
        }
    }

    pub fn is_hidden(self) -> bool {
        self.vanished == Some(true) || self.tiny == Some(true) || self.white == Some(true) && !self.shaded
    }
}

/// Named styles, each with the name of the one it builds on.
#[derive(Default)]
pub(super) struct Styles(pub FxHashMap<String, (Look, Option<String>)>);

impl Styles {
    pub fn get(&self, name: Option<String>) -> Look {
        let named = Look { quoted: name.as_deref().is_some_and(is_quotation_style), ..Look::default() };
        // A file can make its styles build on each other in a circle.
        const DEEPEST: usize = 16;
        let chain =
            std::iter::successors(name.and_then(|name| self.0.get(&name)), |(_, parent)| self.0.get(parent.as_ref()?));
        chain.take(DEEPEST).fold(named, |look, (under, parent)| {
            look.over(Look { quoted: under.quoted || parent.as_deref().is_some_and(is_quotation_style), ..*under })
        })
    }
}

/// Whether a style is one that Word, LibreOffice or pandoc has for block quotations. Files give those their
/// English names in every language, and OpenDocument writes a space as `_20_`.
pub(super) fn is_quotation_style(name: &str) -> bool {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect();
    matches!(&*letters, "quote" | "intensequote" | "blocktext" | "blockquote" | "blockquotation" | "quotations")
}

/// Whether red, green and blue, each from 0 to 255, cannot be told from white paper.
pub(super) fn is_white(color: [u8; 3]) -> bool {
    color.iter().all(|&channel| channel >= 0xF0)
}

/// As [`is_white`], for six hexadecimal digits. `None` if they are not that.
pub(super) fn is_white_hex(color: &str) -> Option<bool> {
    let digits = Some(color.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(is_white([red, green, blue]))
}

/// Text of this size in points, or less, looks like a speck.
pub(super) const SPECK_POINTS: f32 = 2.0;

/// White text can be read on a pattern with this much ink.
pub(super) const DARK_PERCENT: i32 = 20;
