//! Things in a document that deserve a look.

use serde::Serialize;

use crate::token::disguise::{self, Disguises};
use crate::util::ranges::Span;

/// The kinds of [`Flag`](crate::report::Flag).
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

#[derive(Clone)]
pub(crate) struct Flag {
    pub kind: FlagKind,
    pub bytes: Vec<Span>,
    /// What the message says besides the kind and the number of places.
    pub detail: String,
}

/// `hidden` and `missing` are what extracting the text showed.
pub(super) fn find(text: &str, hidden: Vec<u32>, missing: Option<String>) -> Vec<Flag> {
    let Disguises { look_alikes, invisible } = disguise::find(text);
    let seen = [
        (FlagKind::HiddenText, hidden.into_iter().map(|at| at..at).collect()),
        (FlagKind::LookAlikeLetters, look_alikes),
        (FlagKind::InvisibleCharacters, invisible),
    ];
    let seen = seen.into_iter().filter(|(_, bytes)| !bytes.is_empty());
    let partly_read = missing.map(|detail| Flag { kind: FlagKind::PartlyRead, bytes: Vec::new(), detail });
    partly_read.into_iter().chain(seen.map(|(kind, bytes)| Flag { kind, bytes, detail: String::new() })).collect()
}
