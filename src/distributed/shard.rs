//! Builds a collection from the rows of one document shard. Each step tokenizes the texts again, which is cheaper than
//! storing the tokens.

use super::context::{Context, DocumentNumber, is_subject};
use crate::Unreadable;
use crate::collection::{self, Collection, Document};
use crate::input::{Omissions, Role};
use crate::judge::aside;
use crate::load::assemble;
use crate::read::Item;
use crate::token::Interner;
use crate::token::code::Choice;

/// One document, as the caller supplies it.
pub struct Row {
    pub number: DocumentNumber,
    pub name: String,
    pub text: String,
}

pub(super) struct DocumentShard {
    pub collection: Collection,
    /// The number of each document in `collection`, ascending.
    pub numbers: Vec<DocumentNumber>,
    pub omissions: Omissions,
}

impl DocumentShard {
    pub fn load(context: &Context, mut rows: Vec<Row>) -> Self {
        let interner = Interner::new();
        let documents = |name: &str, text: String| {
            let mut documents = collection::documents(name, Choice::Prose, text.into(), &interner);
            documents.iter_mut().for_each(aside::remove_markup);
            documents
        };
        let bases: Vec<Document> = context.base.iter().flat_map(|(name, text)| documents(name, text.clone())).collect();
        rows.sort_unstable_by_key(|row| row.number);
        let (mut items, mut numbers) = (Vec::new(), Vec::new());
        for Row { number, name, text } in rows {
            let document = if text.trim().is_empty() { None } else { documents(&name, text).pop() };
            let role = if is_subject(number) { Role::Subject } else { Role::Source };
            items.push(Item::new(role, name, document.ok_or(Unreadable::Empty)));
            numbers.push(number);
        }
        let (vocabulary, mut omissions) = (interner.vocabulary(), Omissions::default());
        aside::set_aside(&mut items, &bases, &vocabulary, &context.settings, &[Role::Subject]);
        // The result has no list of passed-over documents, so a text that is all base text is reported as skipped for
        // being too short.
        items.iter_mut().for_each(|item| item.passed_over = None);
        let numbers = numbers
            .into_iter()
            .zip(&items)
            .filter(|(_, item)| item.content.is_ok())
            .map(|(number, _)| number)
            .collect();
        Self { collection: assemble::collection(items, vocabulary, &mut omissions), numbers, omissions }
    }

    pub fn documents(&self) -> impl Iterator<Item = (DocumentNumber, &Document)> {
        self.numbers.iter().copied().zip(&self.collection.documents)
    }
}
