//! Licence notices, which a repository repeats for good reason.

use crate::collection::Document;
use crate::util::ranges::{Span, index};

/// Whether a passage of prose is a licence notice. In code that is a comment, and never matches.
pub(super) fn is_notice(document: &Document, tokens: &Span) -> bool {
    const LONGEST_NOTICE: usize = 400;
    const SIGNS: [&str; 7] =
        ["copyright", "licensed under", "warrant", "permission is hereby", "redistribut", "\"as is\"", "the license"];
    let text = || document.text[index(&document.tokens.bytes(tokens))].to_lowercase();
    !document.is_code()
        && tokens.len() <= LONGEST_NOTICE
        && Some(text()).is_some_and(|text| SIGNS.iter().filter(|sign| text.contains(*sign)).count() >= 2)
}
