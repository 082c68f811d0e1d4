use serde::Serialize;

use super::Location;

/// Something about a document that deserves a look.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Flag {
    /// What was seen.
    pub kind: FlagKind,
    /// The same in words, with the count.
    pub message: String,
    /// How many times it was seen.
    pub count: usize,
    /// The first 100 places.
    pub places: Vec<Location>,
}

/// The kinds of [`Flag`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FlagKind {
    /// Words with letters of another alphabet that look like their own.
    LookAlikeLetters,
    /// Invisible characters in text that has no use for them.
    InvisibleCharacters,
    /// Text that a reader would not see. It is left out of the document.
    HiddenText,
    /// Part of the file could not be read.
    PartlyRead,
    /// A program so short that honest ones will be alike.
    TooShortToJudge,
}

impl FlagKind {
    pub(crate) fn message(self, count: usize) -> String {
        let counted = |noun| super::terminal::counted(count, noun);
        match self {
            Self::HiddenText => format!("hidden or white text in {}, left out", counted("place")),
            Self::TooShortToJudge => {
                format!("too short to judge: honest programs of {} are often alike", counted("token"))
            }
            Self::PartlyRead => "only partly read".into(),
            Self::LookAlikeLetters => format!("{} with look-alike letters from another alphabet", counted("word")),
            Self::InvisibleCharacters => format!("{} in or beside words", counted("invisible character")),
        }
    }
}
