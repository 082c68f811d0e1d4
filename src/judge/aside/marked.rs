//! Text that its writer marks as someone else's.

use super::{quotes, references};
use crate::collection::Document;
use crate::settings::Aside;
use crate::util::ranges::{Ranges, Span};

/// The bytes of a text that are quoted, or that list references. `block_quotes` are those that its format marks.
/// Marks or a heading around most of a text do not count, or they would be a way to hide it.
pub(crate) fn marked(kind: Aside, text: &str, block_quotes: &[Span]) -> Ranges {
    let bytes = match kind {
        Aside::Quotes => quotes::find(text).iter().chain(block_quotes.iter().cloned()).collect(),
        Aside::References => references::find(text),
        Aside::Base | Aside::Repeated | Aside::Markup => Ranges::default(),
    };
    if 2 * bytes.count() > text.len() { Ranges::default() } else { bytes }
}

/// As [`marked`], in tokens.
pub(crate) fn marked_tokens(kind: Aside, document: &Document) -> Ranges {
    marked(kind, &document.text, &document.block_quotes).iter().map(|bytes| document.tokens.within(&bytes)).collect()
}
