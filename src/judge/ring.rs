//! Evidence of a ring: one text or program that many have handed in.
//!
//! It is not rare. But unlike an assignment or a starter, it is nearly all that those who have it have written.

use super::holders::Holders;
use super::score::ScoredPair;
use super::shared_text::{Segment, SharedText};
use super::verdict::Evidence;
use crate::collection::{Explanation, Kind, Reason};
use crate::thresholds::{
    MIN_RING_LENGTH, MIN_RING_SHARE, MIN_RING_SHARE_OF_MAJORITY, WORKSHEET_ANSWER_WORDS, WORKSHEET_ANSWERS,
};
use crate::token::words_in;
use crate::util::ranges::{Ranges, Span, index};

pub(super) fn evidence(holders: &Holders, pair: &ScoredPair, shared: &[SharedText; 2]) -> Option<Evidence> {
    let kind = holders.index.kind;
    // A ring's own files look like a starter's, since none of its members has edited them.
    let is_ring_text = |segment: &&Segment| match kind {
        Kind::Prose => {
            segment.explanation == Explanation::Widespread
                && !segment.is_given
                && (segment.is_in_ring || segment.weight > 0.0)
        }
        Kind::Code => {
            let is_unexplained = segment.explanation == Explanation::Widespread
                || segment.explanation == Explanation::Supplied && holders.starter_files.contains(&segment.document);
            is_unexplained && segment.is_in_ring && segment.weight == 0.0
        }
    };
    let ring_text = |side: usize| shared[side].segments.iter().filter(is_ring_text);
    let length = |side: usize| ring_text(side).map(|segment| segment.words).sum::<f32>();
    let is_member = |side: usize| {
        length(side) >= MIN_RING_LENGTH[kind]
            && match kind {
                Kind::Prose => is_mostly_shared(holders, pair, side, &shared[side], length(side)),
                Kind::Code => holders.is_ring_member[pair.submissions[side]],
            }
    };
    let mut students = (0..2).filter(|&side| holders.index.collection.is_student(pair.submissions[side]));
    if !students.all(is_member) {
        return None;
    }
    let places = [0, 1].map(|side| ring_text(side).map(|segment| (segment.document, segment.tokens.clone())).collect());
    let reason = if kind == Kind::Prose { Reason::SameText } else { Reason::SameProgram };
    Some(Evidence::new(reason, places, length(0) as usize, 0))
}

/// Whether a student has written little else than what the pair shares, of which `ring_words` are the ring's alone.
fn is_mostly_shared(holders: &Holders, pair: &ScoredPair, side: usize, shared: &SharedText, ring_words: f32) -> bool {
    let (mut own, mut answers, mut length) = (0.0, 0, shared.length);
    for document in holders.index.documents_of(pair.submissions[side]) {
        let tokens = &holders.index.collection.documents[document].tokens.ids;
        let words = |span: &Span| words_in(&tokens[index(span)]);
        let given = holders.given(document);
        let matched =
            pair.matched[side].iter().filter(|(other, _)| *other == document).flat_map(|(_, tokens)| tokens.iter());
        length -= given.iter().map(|span| words(&span)).sum::<f32>();
        for gap in matched.chain(given.iter()).collect::<Ranges>().gaps(&(0..tokens.len() as u32)) {
            let is_inside = gap.start > 0 && (gap.end as usize) < tokens.len();
            own += words(&gap);
            answers += usize::from(is_inside && words(&gap) >= WORKSHEET_ANSWER_WORDS);
        }
    }
    let words_where = |passes: fn(&Segment) -> bool| {
        shared
            .segments
            .iter()
            .filter(|segment| !segment.is_given && passes(segment))
            .map(|segment| segment.words)
            .sum::<f32>()
    };
    let in_phrases = words_where(|segment| segment.explanation == Explanation::Widespread);
    let cited = words_where(|segment| segment.explanation != Explanation::Widespread);
    let is_majority = 2.0 * words_where(|segment| segment.is_in_majority) > in_phrases;
    let min_share = if is_majority { MIN_RING_SHARE_OF_MAJORITY } else { MIN_RING_SHARE };
    length - own - cited >= min_share * length && answers < WORKSHEET_ANSWERS && 2.0 * ring_words >= in_phrases
}
