//! The width and colours of the text report.

const MIN_WIDTH: usize = 40;

/// How the text report is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextStyle {
    /// The width to fit, in columns. Without one, names are never shortened.
    pub width: Option<usize>,
    /// Whether to use ANSI colours.
    pub color: bool,
    /// The most entries to list in each section.
    pub rows: usize,
    /// Whether to show each pair's passages side by side, whether or not it stands out.
    pub passages: bool,
    /// Whether to list the pairs that do not stand out, and not just count them.
    pub explained: bool,
    /// Whether to list every submission with its files.
    pub submissions: bool,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self { width: None, color: false, rows: 30, passages: false, explained: false, submissions: false }
    }
}

impl TextStyle {
    pub(super) fn columns(&self) -> usize {
        self.width.unwrap_or(100).max(MIN_WIDTH)
    }

    /// Wraps text in the ANSI escape sequence with this SGR code, if colours are on.
    pub(super) fn paint(&self, code: &str, text: &str) -> String {
        if self.color && !text.is_empty() { format!("\x1B[{code}m{text}\x1B[0m") } else { text.into() }
    }

    pub(super) fn bold(&self, text: &str) -> String {
        self.paint("1", text)
    }

    pub(super) fn cyan(&self, text: &str) -> String {
        self.paint("36", text)
    }
}
