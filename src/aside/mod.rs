//! Text that is not the writer's own claim: the assignment, quotations and reference lists.
//!
//! What is set aside is taken out of a document's tokens before matching, so it leaves both the
//! matches and the length that they are measured against.

mod base;
mod quotes;
mod references;

pub(crate) use base::Base;

use crate::collection::Document;
use crate::ranges::{Ranges, Span};
use crate::report::Aside;

/// Tokens that were taken out of a document, for one reason.
pub(crate) struct SetAside {
    pub kind: Aside,
    pub tokens: usize,
    pub bytes: Vec<Span>,
}

/// The bytes of a text that are quoted, or that list references. Marks or a heading around most of
/// a text do not count, or they would be a way to hide it.
pub(crate) fn marked(kind: Aside, text: &str) -> Ranges {
    let bytes = match kind {
        Aside::Quotes => quotes::find(text),
        Aside::References => references::find(text),
        Aside::Base => Ranges::default(),
    };
    if 2 * bytes.count() > text.len() { Ranges::default() } else { bytes }
}

/// Takes base text, and the kinds of text in `ignore`, out of a document.
pub(crate) fn apply(document: &mut Document, base: &Base, ignore: &[Aside]) {
    let mut removed = Ranges::default();
    for kind in [Aside::Base, Aside::References, Aside::Quotes] {
        let tokens: Ranges = match kind {
            Aside::Base => base.find_in(document),
            _ if ignore.contains(&kind) => {
                marked(kind, &document.text).iter().map(|bytes| document.tokens.within(&bytes)).collect()
            }
            _ => continue,
        };
        let fresh: Vec<Span> = tokens.iter().flat_map(|span| removed.gaps(&span)).collect();
        if !fresh.is_empty() {
            let bytes = fresh.iter().map(|span| document.tokens.bytes(span)).collect();
            document.set_aside.push(SetAside { kind, tokens: fresh.iter().map(Span::len).sum(), bytes });
            removed = removed.iter().chain(fresh).collect();
        }
    }
    document.tokens.remove(&removed);
}
