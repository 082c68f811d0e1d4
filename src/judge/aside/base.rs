//! Finds the assignment text or template in a document, also where it was lightly edited.

use rustc_hash::FxHashSet;

use crate::collection::{Document, Passage, PerKind};
use crate::hash::RollingHash;
use crate::input::file_name;
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Depth, IndexedDocument};
use crate::settings::Aside;
use crate::token::Vocabulary;
use crate::util::ranges::Ranges;

/// The shortest exact run that counts as base text. It is low because a question is often shorter than an ordinary
/// match.
const MIN_MATCH: PerKind<usize> = PerKind { prose: 6, code: 12 };
/// Inside base text, a stretch of changed tokens longer than this is the writer's own.
const MAX_EDIT_TOKENS: usize = 6;

pub(crate) struct Base<'a> {
    documents: PerKind<Vec<IndexedDocument<'a>>>,
    whole: &'a [Document],
    /// The hashes of the phrases in the comments of the base code.
    comments: FxHashSet<u64>,
}

impl<'a> Base<'a> {
    /// The aligners for [`Self::new`]. They find edits but not rewrites, since a reworded question is the writer's own
    /// text.
    pub fn aligners(vocabulary: &'a Vocabulary) -> PerKind<Aligner<'a>> {
        PerKind::from_fn(|kind| {
            Aligner::new(vocabulary, RollingHash::default(), MIN_MATCH[kind], Depth::Edited, &Weights::FITTED)
        })
    }

    pub fn new(aligners: &'a PerKind<Aligner<'a>>, documents: &'a [Document]) -> Self {
        let indexed = PerKind::from_fn(|kind| {
            let of_kind = documents.iter().filter(|document| document.kind() == kind);
            of_kind.map(|document| aligners[kind].index(document)).collect()
        });
        Self {
            documents: indexed,
            whole: documents,
            comments: documents
                .iter()
                .flat_map(|document| &document.comments.phrases)
                .map(|phrase| phrase.hash)
                .collect(),
        }
    }

    pub fn has_file_named(&self, path: &str) -> bool {
        self.whole.iter().any(|base| file_name(&base.path) == file_name(path))
    }

    pub fn remove_from(&self, document: &mut Document) {
        let mut tokens = Vec::new();
        // A starter file may be shorter than any match.
        if self.whole.iter().any(|base| base.tokens.ids == document.tokens.ids) {
            tokens.push(0..document.tokens.len() as u32);
        }
        for passage in self.documents[document.kind()].iter().flat_map(|base| base.align(document)) {
            tokens.extend(with_small_edits(&passage).iter());
        }
        document.set_aside(Aside::Base, &tokens.into_iter().collect());
        document.comments.phrases.retain(|phrase| !self.comments.contains(&phrase.hash));
    }
}

/// The tokens of a passage that are base text: its matched phrases and the small edits between them. Longer gaps are
/// the writer's own, such as the answers between questions. Those may share a word here and there with the base, so
/// single matched words do not count.
fn with_small_edits(passage: &Passage) -> Ranges {
    let whole = &passage.spans[1];
    let phrases: Ranges = passage.matched(1).filter(|run| run.len() > 1).collect();
    let small_gaps = phrases.gaps(whole).into_iter().filter(|gap| gap.len() <= MAX_EDIT_TOKENS);
    let joined: Ranges = phrases.iter().chain(small_gaps).collect();
    joined.iter().filter(|span| phrases.count_within(span) > 2).collect()
}
