//! Finds the assignment text or template in a document, also where it was lightly edited.

use rustc_hash::FxHashSet;

use crate::align::{Aligner, Indexed, Passage};
use crate::collection::Document;
use crate::settings::Aside;
use crate::util::ranges::Ranges;

/// Inside base text, a stretch of changed tokens longer than this is the writer's own.
const LONGEST_EDIT: usize = 6;

pub(crate) struct Base<'a> {
    /// The prose and the code.
    documents: [Vec<Indexed<'a>>; 2],
    comments: FxHashSet<u64>,
}

impl<'a> Base<'a> {
    /// The shortest exact run that is taken for base text, in prose and in code. A question is often
    /// shorter than a match.
    pub const MIN_MATCHES: [usize; 2] = [6, 12];

    /// The `aligners` should find edited text, with [`Self::MIN_MATCHES`].
    pub fn new(aligners: &'a [Aligner<'a>; 2], documents: &'a [Document]) -> Self {
        let of_kind = |kind: usize| {
            documents
                .iter()
                .filter(|document| usize::from(document.is_code()) == kind)
                .map(|document| aligners[kind].index(document))
                .collect()
        };
        Self {
            documents: [0, 1].map(of_kind),
            comments: documents.iter().flat_map(|document| &document.comments).copied().collect(),
        }
    }

    pub fn remove_from(&self, document: &mut Document) {
        let passages = self.documents[usize::from(document.is_code())].iter().flat_map(|base| base.align(document));
        let tokens = passages.flat_map(|passage| with_small_edits(&passage).iter().collect::<Vec<_>>()).collect();
        super::remove(document, Aside::Base, &tokens);
        document.comments.retain(|phrase| !self.comments.contains(phrase));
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
