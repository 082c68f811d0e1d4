//! The comments that two programs share and hardly anyone else has.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::Collection;
use crate::util::ranges::Span;

/// A phrase that more students have is the starter code's, or a habit of the trade.
const MOST_HOLDERS: u32 = 4;
const MOST_LISTED: usize = 100;

/// A document, and a comment's bytes in it.
pub(super) type Comment = (usize, Span);

pub(super) struct RareComments<'a> {
    collection: &'a Collection,
    /// How many submissions have each phrase.
    holders: FxHashMap<u64, u32>,
}

impl<'a> RareComments<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let mut holders: FxHashMap<u64, u32> = FxHashMap::default();
        for submission in 0..collection.submissions.len() {
            let phrases = collection.documents_of(submission).iter().flat_map(|document| &document.comments.phrases);
            phrases
                .map(|phrase| phrase.hash)
                .collect::<FxHashSet<_>>()
                .into_iter()
                .for_each(|hash| *holders.entry(hash).or_default() += 1);
        }
        Self { collection, holders }
    }

    /// Each comment of a submission, with its phrases.
    fn comments_of(&self, submission: usize) -> impl Iterator<Item = (Comment, Vec<u64>)> + '_ {
        self.collection.submissions[submission].documents.clone().flat_map(|document| {
            let comments = &self.collection.documents[document].comments;
            comments.phrases.chunk_by(|a, b| a.comment == b.comment).filter_map(move |phrases| {
                let bytes = comments.places[phrases[0].comment? as usize].clone();
                Some(((document, bytes), phrases.iter().map(|phrase| phrase.hash).collect()))
            })
        })
    }

    /// Each comment of the first of which half or more is rare and in the second, with its partner there.
    pub fn shared(&self, [a, b]: [usize; 2]) -> Vec<[Comment; 2]> {
        let mut in_second: FxHashMap<u64, Comment> = FxHashMap::default();
        for (comment, phrases) in self.comments_of(b) {
            for phrase in phrases.into_iter().filter(|phrase| (2..=MOST_HOLDERS).contains(&self.holders[phrase])) {
                in_second.entry(phrase).or_insert_with(|| comment.clone());
            }
        }
        let with_partner = |(comment, phrases): (Comment, Vec<u64>)| {
            let partners: Vec<&Comment> = phrases.iter().filter_map(|phrase| in_second.get(phrase)).collect();
            (2 * partners.len() >= phrases.len()).then(|| [comment, partners[partners.len() / 2].clone()])
        };
        self.comments_of(a).filter_map(with_partner).take(MOST_LISTED).collect()
    }
}
