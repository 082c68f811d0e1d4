//! Sorts the tokens that a pair shares by who else has them, and weighs each as evidence.

use super::citations::Citations;
use super::holders::Holders;
use super::score::ScoredPair;
use super::window_runs::SharedWindow;
use crate::collection::Explanation;
use crate::token::words_in;
use crate::util::ranges::{Span, index, overlap};

/// The most windows that are taken in one step. A step may end early, and the next would look as far ahead again.
const MAX_STEP: usize = 32;

/// Some consecutive tokens that lie in windows which both sides have, and that are all worth the same.
pub(super) struct Segment {
    pub document: usize,
    pub tokens: Span,
    pub words: f32,
    /// From 0 to 1, where 1 means that no one else has them.
    pub weight: f32,
    /// What accounts for them, as far as they are not evidence.
    pub explanation: Explanation,
    /// Whether they are the class's template or supplied material.
    pub is_given: bool,
    pub is_in_majority: bool,
    /// Whether nearly all who have them have little of their own.
    pub is_in_ring: bool,
}

impl Segment {
    pub fn rare_words(&self) -> f32 {
        self.words * self.weight
    }
}

/// What one side of a pair shares with the other, of prose or of code.
pub(super) struct SharedText {
    /// The side's whole length in words.
    pub length: f32,
    /// In the order of their documents and tokens.
    pub segments: Vec<Segment>,
}

impl SharedText {
    /// Both sides, or `None` if the pair shares no text of the holders' kind.
    pub fn of_pair(holders: &Holders, citations: &Citations, pair: &ScoredPair) -> Option<[Self; 2]> {
        let index = &holders.index;
        pair.matched[0].iter().find(|(document, _)| index.is_of_kind(*document))?;
        let is_between_students = pair.is_between_students(index.collection);
        Some([0, 1].map(|side| {
            let files = index.documents_of(pair.submissions[side]);
            let length = files.map(|document| index.collection.documents[document].tokens.words()).sum();
            let mut shared = Self { length, segments: Vec::new() };
            index.for_each_shared_run(pair, side, |document, windows| {
                shared.add(holders, citations, document, windows, is_between_students)
            });
            shared
        }))
    }

    fn add(
        &mut self,
        holders: &Holders,
        citations: &Citations,
        document: usize,
        windows: &[SharedWindow],
        is_between_students: bool,
    ) {
        let (Some(first), Some(last)) = (windows.first(), windows.last()) else { return };
        let tokens = &holders.index.collection.documents[document].tokens;
        let are_all_words = tokens.words() == tokens.len() as f32;
        let marked = [
            citations.of(document),
            &holders.template[document],
            &holders.supplied[document],
            &holders.common.tokens[document],
        ];
        let (mut ahead, mut at) = (windows, first.tokens.start);
        // Whether each of `marked` has the tokens from `at` up to `next_boundary`.
        let (mut is_marked, mut next_boundary) = ([false; 4], 0);
        while at < last.tokens.end {
            let covering = covering(&mut ahead, at);
            if covering.is_empty() {
                at = ahead[0].tokens.start;
                continue;
            }
            if at >= next_boundary {
                is_marked = marked.map(|ranges| ranges.intersects(&(at..at + 1)));
                next_boundary = marked.iter().map(|ranges| ranges.next_boundary(at)).fold(u32::MAX, u32::min);
            }
            let here = at..end_of_like_windows(ahead, covering.len(), at).min(next_boundary);
            at = here.end;

            let (mut total_weight, mut points_to_source, mut is_in_majority, mut is_in_ring) =
                (0.0, false, false, false);
            for alike in covering.chunk_by(|x, y| x.set == y.set) {
                let frequency = holders.index.frequency(&alike[0]);
                total_weight += alike.len() as f32 * frequency.weight(holders.index.kind, is_between_students);
                points_to_source |= frequency.points_to_source();
                is_in_majority |= frequency.is_majority();
                is_in_ring |= holders.is_ring(alike[0].set);
            }
            let [is_cited, is_template, is_supplied, is_common] = is_marked;
            let (weight, explanation) = if is_cited {
                (0.0, Explanation::Quoted)
            } else if is_between_students && points_to_source {
                (0.0, Explanation::SameSource)
            } else if is_template || is_common {
                (0.0, Explanation::Widespread)
            } else if is_supplied {
                (0.0, Explanation::Supplied)
            } else {
                (total_weight / covering.len() as f32, Explanation::Widespread)
            };
            self.segments.push(Segment {
                document,
                words: if are_all_words { here.len() as f32 } else { words_in(&tokens.ids[index(&here)]) },
                tokens: here,
                weight,
                explanation,
                is_given: is_template || is_supplied,
                is_in_majority,
                is_in_ring,
            });
        }
    }

    pub fn rare_words(&self) -> f32 {
        self.segments.iter().map(Segment::rare_words).sum()
    }

    /// The segments that overlap some tokens of a document.
    pub fn within(&self, document: usize, span: &Span) -> &[Segment] {
        let first =
            self.segments.partition_point(|segment| (segment.document, segment.tokens.end) <= (document, span.start));
        let is_inside = |segment: &&Segment| segment.document == document && overlap(&segment.tokens, span) > 0;
        &self.segments[first..first + self.segments[first..].iter().take_while(is_inside).count()]
    }
}

/// What accounts for most of the words in some segments, unless most of them are rare.
pub(super) fn main_explanation(segments: &[Segment]) -> Option<Explanation> {
    let explained_by = |explanation: Explanation| {
        let segments = segments.iter().filter(|segment| segment.explanation == explanation);
        (segments.map(|segment| segment.words - segment.rare_words()).sum::<f32>(), explanation)
    };
    let amounts = [Explanation::Widespread, Explanation::Supplied, Explanation::SameSource, Explanation::Quoted]
        .map(explained_by);
    let explained: f32 = amounts.iter().map(|(words, _)| words).sum();
    let (_, largest) = amounts.into_iter().max_by(|(x, _), (y, _)| x.total_cmp(y))?;
    (explained > segments.iter().map(Segment::rare_words).sum()).then_some(largest)
}

/// The windows that hold a token. Those that end before it are dropped from `ahead`.
fn covering<'a>(ahead: &mut &'a [SharedWindow], token: u32) -> &'a [SharedWindow] {
    *ahead = &ahead[ahead.iter().take_while(|window| window.tokens.end <= token).count()..];
    &ahead[..ahead.iter().take_while(|window| window.tokens.start <= token).count()]
}

/// Inside a long run most neighbours have the same holders, so their tokens can be taken in one step. This is the end
/// of the tokens from `at` on that only such windows cover. The first `covering` windows of `ahead` cover `at`.
fn end_of_like_windows(ahead: &[SharedWindow], covering: usize, at: u32) -> u32 {
    let is_like = |pair: &&[SharedWindow]| pair[1].set == pair[0].set && pair[1].tokens.start <= pair[0].tokens.end;
    let like = 1 + ahead.windows(2).take(MAX_STEP).take_while(is_like).count();
    if covering == 0 || like < covering {
        return at + 1;
    }
    let next_start = ahead.get(like).map_or(u32::MAX, |next| next.tokens.start);
    ahead[like - 1].tokens.end.min(next_start)
}
