//! Pairs the near copies of a text that so many have handed in that it is common text.
//!
//! Common text pairs no one, which is right for a licence header. But if it is nearly all of a document, the document is
//! a copy. Aligning all such documents with each other would take quadratic time, so each is aligned with two at most.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::exact::Common;
use crate::collection::{Alignment, Candidate, Collection, Kind};
use crate::util::ranges::Ranges;

/// A document is tried if this share of it is common text. Each edit breaks the windows around it, so the share can be
/// far below what matches.
const MIN_COMMON_SHARE: f32 = 0.3;
/// It is tried against the best holders of this many of its longest common texts.
const PARTNERS: usize = 2;
/// Two documents are near copies if this share of each matches, and the rest is scattered edits.
const MIN_MATCHED_SHARE: f32 = 0.8;
/// A longer stretch that does not match is the writer's own, such as an answer on a form. Long texts may have more.
const MAX_EDIT_TOKENS: usize = 3;
const MAX_EDIT_SHARE: f32 = 0.05;

pub(crate) struct NearCopies {
    /// The documents that are near copies of another.
    pub members: Vec<usize>,
    /// Their alignments, apart from those that were found before.
    pub alignments: Vec<Alignment>,
}

pub(crate) fn find(
    collection: &Collection,
    common: &Common,
    found: &[Alignment],
    align: impl FnOnce(Vec<Candidate>) -> Vec<Alignment>,
) -> NearCopies {
    let mut alignments = align(candidates(collection, common));
    alignments.retain(|alignment| (0..2).all(|side| is_near_copy(collection, alignment, side)));
    let members = alignments.iter().flat_map(|alignment| alignment.documents).collect();
    if !alignments.is_empty() {
        let known: FxHashSet<Candidate> = found.iter().map(|alignment| alignment.documents).collect();
        alignments.retain(|alignment| !known.contains(&alignment.documents));
    }
    NearCopies { members, alignments }
}

fn candidates(collection: &Collection, common: &Common) -> Vec<Candidate> {
    // For each document, the length of each of its stretches of common text, and which text that is.
    let mut stretches: Vec<Vec<(usize, usize)>> = vec![Vec::new(); collection.documents.len()];
    for (text, places) in common.texts.iter().enumerate() {
        places.iter().for_each(|(document, tokens)| stretches[*document].push((tokens.len(), text)));
    }
    let common_share = |number: usize| {
        let document = &collection.documents[number];
        let length: usize = stretches[number].iter().map(|(length, _)| length).sum();
        // A file that is common among projects is part of their starter, and programs are ranked anyway.
        let is_alone = collection.documents_of(document.submission).len() == 1;
        if is_alone && document.kind() == Kind::Prose { length as f32 / document.tokens.len() as f32 } else { 0.0 }
    };
    let shares: Vec<f32> = (0..stretches.len()).map(common_share).collect();
    let best_holder = |places: &Vec<(usize, _)>| {
        places.iter().map(|&(document, _)| document).max_by(|&x, &y| shares[x].total_cmp(&shares[y]).then(y.cmp(&x)))
    };
    let best_holders: Vec<Option<usize>> = common.texts.iter().map(best_holder).collect();

    let mut pairs = Vec::new();
    for (document, mut own) in
        stretches.into_iter().enumerate().filter(|&(document, _)| shares[document] >= MIN_COMMON_SHARE)
    {
        own.sort_unstable_by_key(|&(length, text)| (Reverse(length), text));
        let partners = own.iter().filter_map(|&(_, text)| best_holders[text]).filter(|&other| other != document);
        pairs.extend(partners.take(PARTNERS).map(|other| [document.min(other), document.max(other)]));
    }
    pairs.retain(|&[a, b]| collection.are_comparable(a, b));
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn is_near_copy(collection: &Collection, alignment: &Alignment, side: usize) -> bool {
    let length = collection.documents[alignment.documents[side]].tokens.len();
    let matched: Ranges = alignment.passages.iter().flat_map(|passage| passage.matched(side)).collect();
    let max_edit = MAX_EDIT_TOKENS.max((MAX_EDIT_SHARE * length as f32) as usize);
    matched.count() as f32 >= MIN_MATCHED_SHARE * length as f32
        && matched.gaps(&(0..length as u32)).iter().all(|gap| gap.len() <= max_edit)
}
