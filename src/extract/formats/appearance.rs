//! The formatting that decides whether a reader can see text, and whether it is a block quotation.

use rustc_hash::FxHashMap;

/// An optional field is `None` where the formatting does not set it, so that it is inherited.
#[derive(Clone, Copy, Default)]
pub(super) struct Appearance {
    /// Whether the text is explicitly formatted as hidden.
    pub hidden: Option<bool>,
    pub white: Option<bool>,
    pub tiny: Option<bool>,
    /// Whether something other than white lies behind the text.
    pub shaded: bool,
    pub quoted: bool,
    /// Whether the style is one that a word processor uses for its own hidden text, such as "Top of Form".
    pub is_form_marker: bool,
}

impl Appearance {
    /// Applies this formatting on top of inherited formatting.
    pub fn over(self, under: Self) -> Self {
        Self {
            hidden: self.hidden.or(under.hidden),
            white: self.white.or(under.white),
            tiny: self.tiny.or(under.tiny),
            shaded: self.shaded || under.shaded,
            quoted: self.quoted || under.quoted,
            is_form_marker: self.is_form_marker || under.is_form_marker,
        }
    }

    pub fn is_hidden(self) -> bool {
        self.hidden == Some(true) || self.tiny == Some(true) || self.white == Some(true) && !self.shaded
    }
}

/// Named styles, each with the name of the style that it inherits from.
#[derive(Default)]
pub(super) struct Styles(pub FxHashMap<String, (Appearance, Option<String>)>);

impl Styles {
    /// The formatting of a style, including what it inherits.
    pub fn get(&self, name: Option<String>) -> Appearance {
        let named = Appearance { quoted: name.as_deref().is_some_and(is_quotation_style), ..Appearance::default() };
        // A file's styles can inherit from each other in a cycle.
        const MAX_DEPTH: usize = 16;
        let chain =
            std::iter::successors(name.and_then(|name| self.0.get(&name)), |(_, parent)| self.0.get(parent.as_ref()?));
        chain.take(MAX_DEPTH).fold(named, |appearance, (under, parent)| {
            appearance.over(Appearance {
                quoted: under.quoted || parent.as_deref().is_some_and(is_quotation_style),
                ..*under
            })
        })
    }
}

/// Whether a style is one that Word, LibreOffice or pandoc uses for block quotations. Files store these under their
/// English names in every language. Only the letters are compared, since OpenDocument writes a space as `_20_`.
pub(super) fn is_quotation_style(name: &str) -> bool {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect();
    matches!(&*letters, "quote" | "intensequote" | "blocktext" | "blockquote" | "blockquotation" | "quotations")
}

/// Whether red, green and blue, each from 0 to 255, cannot be told from white paper.
pub(super) fn is_white(color: [u8; 3]) -> bool {
    color.iter().all(|&channel| channel >= 0xF0)
}

/// As [`is_white`], for a colour of six hexadecimal digits. Returns `None` for any other string.
pub(super) fn is_white_hex(color: &str) -> Option<bool> {
    let digits = Some(color.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(is_white([red, green, blue]))
}

/// Text of this size or less is too small to read, and counts as hidden.
pub(super) const MAX_TINY_POINTS: f32 = 2.0;

/// White text can be read on a pattern that is at least this percentage black.
pub(super) const MIN_DARK_PERCENT: i32 = 20;
