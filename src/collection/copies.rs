//! A passage that a check found, and every place that has it.

use crate::util::ranges::{Ranges, Span};

/// A stretch of one document's tokens.
pub(crate) type Place = (usize, Span);

#[derive(Clone, Debug, Default)]
pub(crate) struct Copies {
    /// Never empty.
    pub places: Vec<Place>,
    pub sources: Vec<Place>,
    /// Whether the places differ from each other.
    pub is_edited: bool,
    /// Slightly longer blocks that only some of the places share. Each becomes a finding if the other places go.
    pub longer: Vec<Place>,
}

impl Copies {
    /// The places that a repository could do without: all if they come from a source, or else all but one.
    fn surplus(&self) -> &[Place] {
        &self.places[usize::from(self.sources.is_empty())..]
    }

    /// The places whose tokens may differ from each other: all of them, or just the first if they are equal.
    pub fn distinct_places(&self) -> &[Place] {
        if self.is_edited { &self.places } else { &self.places[..1] }
    }

    pub fn saving(&self) -> usize {
        self.surplus().iter().map(|(_, tokens)| tokens.len()).sum()
    }
}

/// How many tokens are surplus in some finding.
pub(crate) fn surplus_tokens(found: &[Copies]) -> usize {
    let mut places: Vec<&Place> = found.iter().flat_map(Copies::surplus).collect();
    places.sort_unstable_by_key(|(document, _)| *document);
    let in_document = |places: &[&Place]| places.iter().map(|(_, tokens)| tokens.clone()).collect::<Ranges>().count();
    places.chunk_by(|a, b| a.0 == b.0).map(in_document).sum()
}
