use serde::Serialize;

use super::Location;
use crate::collection::{self, FlagKind};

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

pub(super) fn message(collection::Flag { kind, bytes, detail }: &collection::Flag) -> String {
    let counted = |noun| super::terminal::counted(bytes.len(), noun);
    match kind {
        FlagKind::HiddenText => format!("hidden or white text in {}, left out", counted("place")),
        FlagKind::TooShortToJudge => format!("too short to judge: honest programs of {detail} tokens are often alike"),
        FlagKind::PartlyRead => format!("only partly read: {detail}"),
        FlagKind::LookAlikeLetters => format!("{} with look-alike letters from another alphabet", counted("word")),
        FlagKind::InvisibleCharacters => format!("{} in or beside words", counted("invisible character")),
    }
}
