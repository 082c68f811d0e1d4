//! Leaves in each document the tokens that count.

use rayon::prelude::*;

use super::base::Base;
use super::marked::marked_tokens;
use crate::collection::{Document, FlagKind, Kind};
use crate::input::export::Receipt;
use crate::input::{PassReason, Role};
use crate::read::Item;
use crate::settings::Aside;
use crate::token::{self, Vocabulary};
use crate::{Settings, Unreadable};

/// Takes out of each document what does not count, and refuses those that are then too short. Quotations and
/// references are ignored only in the roles that are `judged`.
pub(crate) fn set_aside(
    items: &mut [Item<Document>],
    bases: &[Document],
    vocabulary: &Vocabulary,
    settings: &Settings,
    judged: &[Role],
) {
    let aligners = Base::aligners(vocabulary);
    let base = Base::new(&aligners, bases);
    items.par_iter_mut().for_each(|item| {
        let Ok(document) = &mut item.content else { return };
        remove_receipt_wording(document);
        base.remove_from(document);
        // A lone file of another name is someone's blank sheet, which their teacher should hear of.
        if document.tokens.len() == 0
            && document.set_aside.iter().any(|aside| aside.kind == Aside::Base)
            && (item.owner.is_some() || base.has_file_named(&item.path))
        {
            item.passed_over = item.passed_over.or(Some(PassReason::Base));
        }
        if judged.contains(&item.role) && document.kind() == Kind::Prose {
            remove_marked(document, &settings.ignore);
        }
        if let Some(cause) = shortfall(document, settings.min_match) {
            item.content = Err(cause);
        }
    });
}

/// Of a course site's receipt, only what the student typed counts.
fn remove_receipt_wording(document: &mut Document) {
    if let Some(Receipt { answer: Some(answer), .. }) = Receipt::parse(&document.path, &document.text) {
        let answer = document.tokens.within(&(answer.start as u32..answer.end as u32));
        let wording = [0..answer.start, answer.end..document.tokens.len() as u32].into_iter().collect();
        document.set_aside(Aside::Base, &wording);
    }
}

fn remove_marked(document: &mut Document, ignore: &[Aside]) {
    for kind in [Aside::References, Aside::Quotes].into_iter().filter(|kind| ignore.contains(kind)) {
        document.set_aside(kind, &marked_tokens(kind, document));
    }
}

/// Why a document has too little left to match, if it has.
fn shortfall(document: &Document, needed: usize) -> Option<Unreadable> {
    let tokens = token::words_short_of(needed, &document.tokens.ids)?;
    if document.flags.iter().any(|flag| flag.kind == FlagKind::HiddenText) {
        return Some(Unreadable::AllHidden);
    }
    if document.set_aside.iter().any(|aside| aside.kind == Aside::Markup) {
        return Some(Unreadable::unsupported(
            "XML or JSON with next to no text between its tags or keys", "the work as a document",
        ));
    }
    Some(Unreadable::TooShort { tokens, needed, set_aside: !document.set_aside.is_empty() })
}
