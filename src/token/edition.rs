//! Which release's rules turn a text into tokens, and those into a check's findings.
//!
//! A baseline holds hashes of tokens and none of their text, so it cannot be brought up to date. Instead it
//! names its edition, and a check that uses it reads the repository as that edition did. So a change to the
//! tokens of any text never replaces the old rule. It raises [`Edition::CURRENT`], and applies from there on:
//!
//! - A new language gets an entry whose `since` is the new edition. Earlier editions read its files as prose.
//! - A change to a language's syntax or extensions gets a new entry, before the old one.
//! - Any other change asks for the edition where it applies.
//!
//! The baselines in `tests/archives` fail if an old edition changes. An archive holds its texts, and is read
//! by the current edition; its index is rebuilt, so a change to stems or fingerprints raises the edition too.
//! Any change to tokens also raises [`Edition::SAME_TOKENS`].

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edition(pub u32);

impl Edition {
    pub const FIRST: Self = Self(1);
    /// It finds rewritten text too: as findings of a check, and by an archive's index. Its Greek words have no
    /// accents, and its readers of Markdown and LaTeX leave out more. It knows more languages, and undoes disguises.
    pub const SECOND: Self = Self(2);
    pub const CURRENT: Self = Self::SECOND;
    /// The oldest edition with the current tokens, so that an archive's index from it can still be searched.
    /// Greek and code are the exceptions: see [`Self::is_same_for`].
    pub const SAME_TOKENS: Self = Self::FIRST;

    /// Greek drops its accents in capitals, so a word must not depend on them.
    pub fn drops_greek_accents(self) -> bool {
        self > Self::FIRST
    }

    /// Whether a text has the current tokens in this edition. A few symbols in a formula are no Greek.
    pub fn is_same_for(self, text: &str) -> bool {
        const GREEK_LETTERS: usize = 50;
        self.drops_greek_accents()
            || text.is_ascii()
            || text.chars().filter(|&c| super::script::is_greek(c)).nth(GREEK_LETTERS).is_none()
    }
}
