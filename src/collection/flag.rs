//! Warnings about a document, such as hidden text or disguised letters.

use serde::Serialize;

use crate::extract::Extracted;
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
    /// Some of the text was recognised in pictures, and may have errors.
    Recognised,
}

#[derive(Clone)]
pub(crate) struct Flag {
    pub kind: FlagKind,
    /// Where the problem is. This is empty if the flag is about the whole document.
    pub bytes: Vec<Span>,
    /// What the message says besides the kind and the number of places.
    pub detail: String,
}

pub(super) fn find(extracted: &Extracted) -> Vec<Flag> {
    let Disguises { look_alikes, invisible } = disguise::find(&extracted.text);
    let hidden = extracted.hidden.iter().map(|&at| at..at).collect();
    let located = [
        Flag { kind: FlagKind::HiddenText, bytes: hidden, detail: extracted.hidden_words.clone() },
        Flag { kind: FlagKind::LookAlikeLetters, bytes: look_alikes, detail: String::new() },
        Flag { kind: FlagKind::InvisibleCharacters, bytes: invisible, detail: String::new() },
    ];
    let whole_document = |kind, detail| Flag { kind, bytes: Vec::new(), detail };
    let mut flags = Vec::new();
    if let Some(missing) = &extracted.missing {
        flags.push(whole_document(FlagKind::PartlyRead, missing.clone()));
    }
    if extracted.recognised > 0 {
        flags.push(whole_document(FlagKind::Recognised, extracted.recognised.to_string()));
    }
    flags.extend(located.into_iter().filter(|flag| !flag.bytes.is_empty()));
    flags
}
