//! Removes the tokens that do not count from each document.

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

/// Sets aside the text that does not count, and marks the documents that are then too short as unreadable. Quotations
/// and references are set aside only in the roles that are `judged`.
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
        // A file that is all base text is passed over as an untouched starter file. But if it is a submission by itself
        // and no base file has its name, it is someone's blank answer, and is reported as too short.
        if document.tokens.len() == 0
            && document.set_aside.iter().any(|aside| aside.kind == Aside::Base)
            && (item.owner.is_some() || base.has_file_named(&item.path))
        {
            item.passed_over = item.passed_over.or(Some(PassReason::Base));
        }
        if judged.contains(&item.role) && document.kind() == Kind::Prose {
            remove_marked(document, &settings.ignore);
        }
        if let Some(cause) = why_too_short(document, settings.min_match) {
            item.content = Err(cause);
        }
    });
}

/// Sets aside all of a course site's receipt except what the student typed.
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

/// If a document has too few tokens left to match, returns the reason to report.
fn why_too_short(document: &Document, needed: usize) -> Option<Unreadable> {
    let tokens = token::words_short_of(needed, &document.tokens.ids)?;
    if document.flags.iter().any(|flag| flag.kind == FlagKind::HiddenText) {
        return Some(Unreadable::AllHidden);
    }
    if document.set_aside.iter().any(|aside| aside.kind == Aside::Markup) {
        return Some(Unreadable::only_markup());
    }
    Some(Unreadable::TooShort { tokens, needed, set_aside: !document.set_aside.is_empty() })
}
