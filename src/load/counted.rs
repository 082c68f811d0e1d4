//! Leaves in each document the tokens that count.

use rayon::prelude::*;

use crate::aside::{self, Base};
use crate::collection::{Document, FlagKind};
use crate::input::{Role, export};
use crate::read::Item;
use crate::settings::Aside;
use crate::token::{self, Vocabulary};
use crate::{Settings, Unreadable};

/// Takes out of each document what does not count, and refuses those that are then too short.
pub(super) fn set_aside(
    items: &mut [Item<Document>],
    bases: &[Document],
    vocabulary: &Vocabulary,
    settings: &Settings,
    is_pair: bool,
) {
    let aligners = Base::aligners(vocabulary);
    let base = Base::new(&aligners, bases);
    items.par_iter_mut().for_each(|item| {
        let Ok(document) = &mut item.content else { return };
        if let Some(answer) = export::is_record(&item.path).then(|| export::receipt_answer(&document.text)).flatten() {
            let answer = document.tokens.within(&(answer.start as u32..answer.end as u32));
            let wording = [0..answer.start, answer.end..document.tokens.len() as u32].into_iter().collect();
            document.set_aside(Aside::Base, &wording);
        }
        // Dialogue in a novel is no less the novel's text for standing in quotation marks.
        aside::apply(document, &base, if item.role == Role::Subject || is_pair { &settings.ignore } else { &[] });
        let needed = settings.min_match;
        let Some(tokens) = token::words_short_of(needed, &document.tokens.ids) else { return };
        item.content = Err(match document.flags.iter().any(|flag| flag.kind == FlagKind::HiddenText) {
            true => Unreadable::AllHidden,
            false => Unreadable::TooShort { tokens, needed, set_aside: !document.set_aside.is_empty() },
        });
    });
}
