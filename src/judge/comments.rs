//! Evidence in code: comments that two programs share and hardly anyone else has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::holders::Holders;
use super::verdict::Evidence;
use crate::collection::{Collection, Place, Reason};
use crate::thresholds::{MAX_COMMENT_HOLDERS, MIN_COMMENT_PHRASES, MIN_COMMENTS};
use crate::token::code::TILE_TOKENS;

const MAX_LISTED: usize = 100;
/// A comment lies in a starter if widespread code follows it, and this many widespread windows lie within this many
/// tokens of it. The usual solution to a short task has fewer.
const MIN_STARTER_WINDOWS: usize = 80;
const STARTER_REACH: u32 = 100;

pub(super) struct RareComments<'a> {
    collection: &'a Collection,
    /// How many submissions have each phrase.
    holders: FxHashMap<u64, usize>,
}

/// A comment that both sides have, perhaps with some words changed.
pub(super) struct CommentMatch {
    /// Its document and bytes on each side.
    pub places: [Place; 2],
    /// The phrases of three words that the two share in it.
    phrases: usize,
    /// How many submissions have most of those.
    holders: usize,
}

impl<'a> RareComments<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let mut holders: FxHashMap<u64, usize> = FxHashMap::default();
        for submission in 0..collection.submissions.len() {
            let phrases = collection.documents_of(submission).iter().flat_map(|document| &document.comments.phrases);
            for hash in phrases.map(|phrase| phrase.hash).collect::<FxHashSet<_>>() {
                *holders.entry(hash).or_default() += 1;
            }
        }
        Self { collection, holders }
    }

    /// Each comment of a submission, with its phrases.
    fn comments_of(&self, submission: usize) -> impl Iterator<Item = (Place, Vec<u64>)> + '_ {
        self.collection.submissions[submission].documents.clone().flat_map(|document| {
            let comments = &self.collection.documents[document].comments;
            comments.phrases.chunk_by(|a, b| a.comment == b.comment).filter_map(move |phrases| {
                let bytes = comments.places[phrases[0].comment? as usize].clone();
                Some(((document, bytes), phrases.iter().map(|phrase| phrase.hash).collect()))
            })
        })
    }

    /// Each comment of the first submission of which half or more is rare and in the second. A starter's are left out.
    pub fn shared(&self, code: &Holders, [a, b]: [usize; 2]) -> Vec<CommentMatch> {
        let own_comments_of = |submission| {
            self.comments_of(submission).filter(|((document, _), _)| !code.starter_files.contains(document))
        };
        let mut in_second: FxHashMap<u64, Place> = FxHashMap::default();
        for (place, phrases) in own_comments_of(b) {
            for phrase in phrases.into_iter().filter(|phrase| (2..=MAX_COMMENT_HOLDERS).contains(&self.holders[phrase]))
            {
                in_second.entry(phrase).or_insert_with(|| place.clone());
            }
        }
        let with_partner = |(place, phrases): (Place, Vec<u64>)| {
            let shared: Vec<&u64> = phrases.iter().filter(|phrase| in_second.contains_key(phrase)).collect();
            let middle = *shared.get(shared.len() / 2).filter(|_| 2 * shared.len() >= phrases.len())?;
            let mut holders: Vec<usize> = shared.iter().map(|phrase| self.holders[phrase]).collect();
            holders.sort_unstable();
            Some(CommentMatch {
                places: [place, in_second[middle].clone()],
                phrases: shared.len(),
                holders: holders[(holders.len() - 1) / 2],
            })
        };
        own_comments_of(a).filter_map(with_partner).take(MAX_LISTED).collect()
    }

    /// Comments are evidence if they stand at several places in both programs. A block of lines counts once, since it
    /// may be a licence or the task, and so does a comment that is repeated.
    pub fn evidence(&self, code: &Holders, shared: &[CommentMatch]) -> Option<Evidence> {
        let next_token =
            |(document, bytes): &Place| (*document, self.collection.documents[*document].tokens.within(bytes).end);
        let (mut seen, mut places) = (FxHashSet::default(), [Vec::new(), Vec::new()]);
        let (mut weight, mut exclusive) = (0.0, 0);
        for comment in shared.iter().filter(|comment| comment.phrases >= MIN_COMMENT_PHRASES) {
            let positions = comment.places.each_ref().map(next_token);
            if positions.iter().any(|position| seen.contains(position) || is_inside_starter(code, *position)) {
                continue;
            }
            seen.extend(positions);
            weight += 1.0 / (comment.holders - 1) as f32;
            exclusive += usize::from(comment.holders == 2);
            for (places, (document, token)) in places.iter_mut().zip(positions) {
                places.push((document, token..token + TILE_TOKENS as u32));
            }
        }
        let count = places[0].len();
        (weight >= MIN_COMMENTS).then(|| Evidence::new(Reason::SharedComments, places, count, exclusive))
    }
}

/// Whether a comment stands in a long run of widespread code. The versions of a starter differ in their comments too.
fn is_inside_starter(code: &Holders, (document, token): (usize, u32)) -> bool {
    let index = &code.index;
    let near = index.within(document, token.saturating_sub(STARTER_REACH)..token + STARTER_REACH);
    let widespread: Vec<_> = near.filter(|window| index.frequency(window).is_widespread(index.kind)).collect();
    widespread.iter().any(|window| window.tokens.start == token) && widespread.len() >= MIN_STARTER_WINDOWS
}
