//! A repeated passage that a check found, with every place where it occurs.

use crate::util::ranges::{Ranges, Span};

/// The index of a document, and a range of its tokens.
pub(crate) type Place = (usize, Span);

#[derive(Clone, Debug, Default)]
pub(crate) struct Copies {
    /// Where the passage occurs in the repository. This is never empty.
    pub places: Vec<Place>,
    /// Where it occurs in the sources.
    pub sources: Vec<Place>,
    /// Whether the places differ from each other.
    pub is_edited: bool,
    /// Slightly longer blocks that only some of the places share. Each would become a finding of its own if the other
    /// places were removed.
    pub longer: Vec<Place>,
}

impl Copies {
    /// The redundant places: all of them if the passage comes from a source, and otherwise all but the first.
    fn surplus(&self) -> &[Place] {
        if self.sources.is_empty() { &self.places[1..] } else { &self.places }
    }

    /// The places whose tokens may differ from each other: all of them, or just the first if they are equal.
    pub fn distinct_places(&self) -> &[Place] {
        if self.is_edited { &self.places } else { &self.places[..1] }
    }

    /// The number of tokens that removing the redundant places would save.
    pub fn saving(&self) -> usize {
        self.surplus().iter().map(|(_, tokens)| tokens.len()).sum()
    }
}

/// Counts the tokens in the redundant places of all findings. A token in several findings counts once.
pub(crate) fn surplus_tokens(found: &[Copies]) -> usize {
    let mut places: Vec<&Place> = found.iter().flat_map(Copies::surplus).collect();
    places.sort_unstable_by_key(|(document, _)| *document);
    let in_document = |places: &[&Place]| places.iter().map(|(_, tokens)| tokens.clone()).collect::<Ranges>().count();
    places.chunk_by(|a, b| a.0 == b.0).map(in_document).sum()
}
