//! The tokens in each document's quotations and references, found when they are first wanted.

use std::sync::OnceLock;

use crate::collection::{Collection, Kind};
use crate::judge::aside;
use crate::settings::Aside;
use crate::util::ranges::Ranges;

pub(crate) struct Citations<'a> {
    pub collection: &'a Collection,
    found: Vec<OnceLock<Ranges>>,
}

impl<'a> Citations<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        Self { collection, found: vec![OnceLock::new(); collection.documents.len()] }
    }

    /// A source's own marks excuse no one, and code has none.
    pub fn of(&self, number: usize) -> &Ranges {
        self.found[number].get_or_init(|| {
            let document = &self.collection.documents[number];
            if document.kind() == Kind::Code || !self.collection.is_student(document.submission) {
                return Ranges::default();
            }
            let marked = [Aside::Quotes, Aside::References].map(|kind| aside::marked_tokens(kind, document));
            marked.iter().flat_map(Ranges::iter).collect()
        })
    }
}
