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

/// The shortest exact run that is taken for base text. A question is often shorter than a match.
const MIN_MATCH: PerKind<usize> = PerKind { prose: 6, code: 12 };
/// Inside base text, a stretch of changed tokens longer than this is the writer's own.
const LONGEST_EDIT: usize = 6;

pub(crate) struct Base<'a> {
    documents: PerKind<Vec<IndexedDocument<'a>>>,
    whole: &'a [Document],
    comments: FxHashSet<u64>,
}

impl<'a> Base<'a> {
    /// What [`Self::new`] needs. A rewording of the question is the writer's own.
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

/// A passage less the writer's own stretches, such as the answers between questions. Those may share
/// a word here and there with the base, so only phrases count as base text.
fn with_small_edits(passage: &Passage) -> Ranges {
    let whole = &passage.spans[1];
    let phrases: Ranges = passage.matched(1).filter(|run| run.len() > 1).collect();
    let small_gaps = phrases.gaps(whole).into_iter().filter(|gap| gap.len() <= LONGEST_EDIT);
    let joined: Ranges = phrases.iter().chain(small_gaps).collect();
    joined.iter().filter(|span| phrases.count_within(span) > 2).collect()
}
