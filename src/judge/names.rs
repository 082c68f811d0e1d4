//! The names and figures in a text. Anyone who writes about the same event uses them, so they do not show rewording.

use std::sync::OnceLock;

use crate::collection::{Collection, Document};
use crate::thresholds::NAME_CAPITALS;
use crate::util::ranges::Span;

pub(super) struct Names<'a> {
    collection: &'a Collection,
    /// For each document, found when it is first needed.
    are_capitalised: Vec<OnceLock<bool>>,
}

impl<'a> Names<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        Self { collection, are_capitalised: vec![OnceLock::new(); collection.documents.len()] }
    }

    /// Whether a document's names can be told by their capitals. Chinese has none, and German gives one to every noun.
    pub fn are_known_in(&self, number: usize) -> bool {
        *self.are_capitalised[number].get_or_init(|| {
            let document = &self.collection.documents[number];
            let words = document.tokens.bytes_of_each(&(0..document.tokens.len() as u32));
            let capitalised = words.filter(|bytes| is_capitalised(document, bytes)).count();
            NAME_CAPITALS.contains(&(capitalised as f32 / document.tokens.len() as f32))
        })
    }

    /// Each name and figure among some tokens of a document.
    pub fn within(&self, number: usize, tokens: &Span) -> impl Iterator<Item = Span> + '_ {
        let (document, knows_names) = (&self.collection.documents[number], self.are_known_in(number));
        let is_name_or_figure = move |(token, bytes): &(u32, Span)| {
            self.collection.vocabulary.is_number(document.tokens.ids[*token as usize])
                || knows_names && is_capitalised(document, bytes) && !starts_sentence(document, bytes)
        };
        tokens
            .clone()
            .zip(document.tokens.bytes_of_each(tokens))
            .filter(is_name_or_figure)
            .map(|(token, _)| token..token + 1)
    }
}

fn is_capitalised(document: &Document, word: &Span) -> bool {
    document.text.get(word.start as usize..).is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

fn starts_sentence(document: &Document, word: &Span) -> bool {
    let before = document.text[..word.start as usize]
        .trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '“' | '”' | '('));
    before.is_empty() || before.ends_with(['.', '!', '?'])
}
