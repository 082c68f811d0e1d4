//! Text that its writer marks as someone else's.

use super::{quotes, references};
use crate::collection::Document;
use crate::settings::Aside;
use crate::util::ranges::{Ranges, Span};

/// The byte ranges of a text's quotations or reference lists. `block_quotes` are those that the file's format marks.
///
/// If the ranges cover most of the text, none is returned. Otherwise quotation marks or a heading could hide a whole
/// copied essay.
pub(crate) fn marked(kind: Aside, text: &str, block_quotes: &[Span]) -> Ranges {
    let bytes = match kind {
        Aside::Quotes => quotes::find(text).iter().chain(block_quotes.iter().cloned()).collect(),
        Aside::References => references::find(text),
        Aside::Base | Aside::Repeated | Aside::Markup => Ranges::default(),
    };
    if 2 * bytes.count() > text.len() { Ranges::default() } else { bytes }
}

/// Like [`marked`], for a document. It is searched only once.
pub(crate) fn marked_bytes(kind: Aside, document: &Document) -> &Ranges {
    static NONE: Ranges = Ranges::EMPTY;
    let find = || {
        [Aside::References, Aside::Quotes].map(|kind| marked(kind, document.text_in_memory(), &document.block_quotes))
    };
    match (kind, document.cited.get_or_init(find)) {
        (Aside::References, [references, _]) => references,
        (Aside::Quotes, [_, quotes]) => quotes,
        _ => &NONE,
    }
}

/// Like [`marked_bytes`], but returns ranges of tokens.
pub(crate) fn marked_tokens(kind: Aside, document: &Document) -> Ranges {
    marked_bytes(kind, document).iter().map(|bytes| document.tokens.within(&bytes)).collect()
}
