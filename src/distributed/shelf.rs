//! Some rows' texts to a collection. Each step tokenizes anew, which costs less than to store the tokens.

use super::context::{Context, Number, is_subject};
use crate::Unreadable;
use crate::collection::{self, Collection, Document};
use crate::input::{Omissions, Role};
use crate::judge::aside;
use crate::load::assemble;
use crate::read::Item;
use crate::token::Interner;
use crate::token::code::Choice;

pub struct Row {
    pub number: Number,
    pub name: String,
    pub text: String,
}

pub(super) struct Shelf {
    pub collection: Collection,
    /// For each of its documents. They rise.
    pub numbers: Vec<Number>,
    pub omissions: Omissions,
}

impl Shelf {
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
        // There is no list of what was passed over, so a text that is all base text is skipped as too short.
        items.iter_mut().for_each(|item| item.passed_over = None);
        let numbers = numbers
            .into_iter()
            .zip(&items)
            .filter(|(_, item)| item.content.is_ok())
            .map(|(number, _)| number)
            .collect();
        Self { collection: assemble::collection(items, vocabulary, &mut omissions), numbers, omissions }
    }

    pub fn documents(&self) -> impl Iterator<Item = (Number, &Document)> {
        self.numbers.iter().copied().zip(&self.collection.documents)
    }
}
