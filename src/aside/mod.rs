//! Text that is not the writer's own claim: the assignment, quotations and reference lists.
//!
//! What is set aside is taken out of a document's tokens before matching, so it leaves both the
//! matches and the length that they are measured against.

mod base;
mod quotes;
mod references;
mod repeats;

pub(crate) use base::Base;

use crate::collection::{Document, Kind};
use crate::settings::Aside;
use crate::util::ranges::Ranges;

/// The bytes of a text that are quoted, or that list references. Marks or a heading around most of
/// a text do not count, or they would be a way to hide it.
pub(crate) fn marked(kind: Aside, text: &str) -> Ranges {
    let bytes = match kind {
        Aside::Quotes => quotes::find(text),
        Aside::References => references::find(text),
        Aside::Base | Aside::Repeated => Ranges::default(),
    };
    if 2 * bytes.count() > text.len() { Ranges::default() } else { bytes }
}

/// Takes base text out of a document, and out of prose the kinds of text in `ignore` too.
pub(crate) fn apply(document: &mut Document, base: &Base, ignore: &[Aside]) {
    base.remove_from(document);
    if document.kind() == Kind::Code {
        return;
    }
    for kind in [Aside::References, Aside::Quotes].into_iter().filter(|kind| ignore.contains(kind)) {
        let tokens = marked(kind, &document.text).iter().map(|bytes| document.tokens.within(&bytes)).collect();
        document.set_aside(kind, &tokens);
    }
}

/// Takes out of a submission's documents what an earlier one of them has too.
pub(crate) fn remove_repeats(documents: &mut [Document]) {
    for (repeated, document) in repeats::find(documents).into_iter().zip(documents) {
        document.set_aside(Aside::Repeated, &repeated);
    }
}
