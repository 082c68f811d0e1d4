//! Turns the token positions of copies into a finding with paths, lines and an excerpt.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::findings::Finding;
use super::run::CheckRun;
use super::test_code::TestCode;
use crate::baseline;
use crate::collection::{Copies, Place};
use crate::report::{Location, Locations};
use crate::token::Token;

pub(super) struct Describer<'a> {
    pub run: &'a Arc<CheckRun>,
    pub places: &'a Locations<'a>,
    pub tests: &'a TestCode,
}

impl Describer<'_> {
    pub fn finding(&self, copies: Copies) -> Finding {
        let mut locations = self.locate(&copies.places);
        if copies.is_edited {
            for (at, location) in locations.iter_mut().enumerate() {
                // Each copy is compared with the first, and the first with the second.
                let other = if at == 0 { 1 } else { 0 };
                location.renamed = self.renamed(&copies.places[at], &copies.places[other]);
            }
        }
        Finding {
            fingerprint: baseline::fingerprint(&self.run.collection, &copies),
            tokens: copies.places[0].1.len(),
            saving: copies.saving(),
            edited: copies.is_edited,
            in_tests: self.tests.is_due_to_tests(&copies),
            excerpt: self.places.excerpt(&locations[0]),
            sources: self.locate(&copies.sources),
            locations,
            copies,
            run: self.run.clone(),
        }
    }

    fn locate(&self, places: &[Place]) -> Vec<Location> {
        places.iter().map(|(document, tokens)| self.places.of_tokens(*document, tokens)).collect()
    }

    /// The character ranges of the names and literals in `place` that do not occur in `other`.
    fn renamed(&self, place: &Place, other: &Place) -> Vec<[usize; 2]> {
        let collection = &self.run.collection;
        let shared: FxHashSet<Token> = collection.tokens_at(other).iter().copied().collect();
        let (document, span) = place;
        let mut renamed = Vec::new();
        for ((token, written), shape) in span.clone().zip(collection.tokens_at(place)).zip(collection.shapes_at(place))
        {
            if written != shape && !shared.contains(written) {
                let bytes = collection.documents[*document].tokens.bytes(&(token..token + 1));
                renamed.push(self.places.characters(*document, &bytes));
            }
        }
        renamed
    }
}
