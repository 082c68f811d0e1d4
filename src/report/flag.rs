//! The message that a report gives for each kind of flag.

use crate::collection::{self, FlagKind};

pub(super) fn message(collection::Flag { kind, bytes, detail }: &collection::Flag) -> String {
    let counted = |noun| super::terminal::counted(bytes.len(), noun);
    match kind {
        FlagKind::HiddenText if detail.is_empty() => format!("hidden or white text in {}, left out", counted("place")),
        FlagKind::HiddenText => format!("hidden or white text in {}, left out: \"{detail}\"", counted("place")),
        FlagKind::Recognised => format!("text recognised in {detail} of its pictures; that text may have errors"),
        FlagKind::TooShortToJudge => format!("too short to judge: honest programs of {detail} tokens are often alike"),
        FlagKind::PartlyRead => format!("only partly read: {detail}"),
        FlagKind::LookAlikeLetters => format!("{} with look-alike letters from another alphabet", counted("word")),
        FlagKind::InvisibleCharacters => format!("{} inside words", counted("invisible character")),
    }
}
