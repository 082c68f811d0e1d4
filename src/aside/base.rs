//! Finds the assignment text or template in a document, also where it was lightly edited.

use crate::align::{Aligner, Indexed, Passage};
use crate::collection::Document;
use crate::ranges::Ranges;

/// Inside base text, a stretch of changed tokens longer than this is the writer's own.
const LONGEST_EDIT: usize = 6;

pub(crate) struct Base<'a>(Vec<Indexed<'a>>);

impl<'a> Base<'a> {
    /// The shortest exact run that is taken for base text. A question is often shorter than a match.
    pub const MIN_MATCH: usize = 6;

    /// `aligner` should find edited text, with [`Self::MIN_MATCH`].
    pub fn new(aligner: &'a Aligner<'a>, documents: &'a [Document]) -> Self {
        Self(documents.iter().map(|document| aligner.index(document)).collect())
    }

    pub fn find_in(&self, document: &Document) -> Ranges {
        let passages = self.0.iter().flat_map(|base| base.align(document));
        passages.flat_map(|passage| with_small_edits(&passage).iter().collect::<Vec<_>>()).collect()
    }
}

/// A passage less the writer's own stretches, such as the answers between questions. Those may share
/// a word here and there with the base, so only phrases count as base text.
fn with_small_edits(passage: &Passage) -> Ranges {
    let whole = &passage.spans[1];
    let phrases: Ranges = passage.matched(1).filter(|run| run.len() > 1).collect();
    let small_gaps = phrases.gaps(whole).into_iter().filter(|gap| gap.len() <= LONGEST_EDIT);
    let joined: Ranges = phrases.iter().chain(small_gaps).collect();
    joined.iter().filter(|span| phrases.count_within(span) > 2).collect()
}
