//! The state and the steps that the searches for equal-length and for condensed passages share.

use super::bounds::Boundaries;
use super::evidence::Evidence;
use super::link::{self, Link, Linker, TextPair};
use super::region::widen;
use crate::collection::{Passage, Spans, covered};

/// An edited passage needs this many linked content words, however many words like "to", "is" and "the" it links.
const MIN_CONTENT_WORDS: f32 = 11.0;

/// A passage with its evidence, before overlaps between passages are resolved.
pub(super) struct ScoredPassage {
    pub spans: Spans,
    pub evidence: Evidence,
}

impl ScoredPassage {
    /// Drops the links that are likely to be chance. Returns `None` if too few content words remain.
    pub fn into_passage(self, texts: TextPair) -> Option<Passage> {
        let links = link::without_chance_matches(&self.evidence.links, texts);
        if link::content_words(&links, texts) < MIN_CONTENT_WORDS {
            return None;
        }
        let kept = [0, 1].map(|side| links.iter().map(|link| link.span(side)).collect());
        Some(Passage { kept: Some(kept), ..Passage::exact(self.spans) })
    }
}

/// The search of one pair of documents.
pub(super) struct PassageSearch<'a> {
    pub texts: TextPair<'a>,
    /// The average number of tokens in a word of the shared text. It is above 1 in scripts without spaces.
    pub tokens_per_word: f32,
    /// The exact runs that must be reported, sorted by their [`starts`].
    runs: &'a [Spans],
    linker: &'a mut Linker,
}

pub(super) fn starts([a, b]: &Spans) -> (u32, u32) {
    (a.start, b.start)
}

impl<'a> PassageSearch<'a> {
    pub fn new(texts: TextPair<'a>, anchors: &[Spans], runs: &'a [Spans], linker: &'a mut Linker) -> Self {
        let [tokens, _] = texts.tokens();
        let first_words: f32 = anchors.iter().map(|[a, _]| tokens[a.start as usize].words()).sum();
        Self { texts, tokens_per_word: anchors.len() as f32 / first_words, runs, linker }
    }

    pub fn tokens_in(&self, words: f32) -> u32 {
        (words * self.tokens_per_word) as u32
    }

    /// The total content of some anchors on `side`, by which they must be sorted. Overlapping tokens count once.
    pub fn content<'s>(&self, anchors: impl IntoIterator<Item = &'s Spans>, side: usize) -> f32 {
        let (mut total, mut counted_until) = (0.0, 0);
        for anchor in anchors {
            let uncounted = anchor[side].start.max(counted_until)..anchor[side].end.max(counted_until);
            total += self.texts.content_of(side, &uncounted);
            counted_until = uncounted.end;
        }
        total
    }

    /// Adds a margin, in words, to each side.
    pub fn widen(&self, spans: &Spans, margins: [f32; 2]) -> Spans {
        [0, 1].map(|side| {
            let whole = 0..self.texts.documents[side].tokens.len() as u32;
            widen(&spans[side], self.tokens_in(margins[side]), &whole)
        })
    }

    /// Splits anchors into the long exact runs and the rest.
    pub fn split_runs_from_short(&self, anchors: &[Spans]) -> (Vec<Spans>, Vec<Spans>) {
        anchors.iter().cloned().partition(|anchor| self.runs.binary_search_by_key(&starts(anchor), starts).is_ok())
    }

    /// Pairs the words of a region, tile by tile, and weighs the result.
    pub fn link_region(&mut self, region: &Spans, tiles: &[Spans], runs: &[Spans]) -> Evidence {
        let taken = covered(runs);
        let mut links = Vec::with_capacity(tiles.iter().map(|[a, _]| a.len()).sum());
        for tile in tiles {
            let is_taken = taken.iter().zip(tile).any(|(taken, span)| taken.covers(span));
            if !is_taken {
                self.linker.link(self.texts, tile, &taken, self.tokens_per_word, &mut links);
            }
        }
        link::one_to_one(&mut links, region);
        links.extend(
            runs.iter().flat_map(|run| link::links_for_run(run, self.tokens_per_word, &self.texts.weights.links)),
        );
        links.sort_by_key(|link| link.at);
        Evidence::new(links, self.tokens_per_word, &self.texts.weights.evidence)
    }

    /// The evidence of some of the links alone.
    pub fn restrict(&self, evidence: &Evidence, is_wanted: impl Fn(&Link) -> bool) -> Evidence {
        evidence.only(is_wanted, self.tokens_per_word, &self.texts.weights.evidence)
    }

    /// Where passages may start and end, on each side of a region.
    pub fn boundaries(&self, region: &Spans, runs: &[Spans]) -> [Boundaries; 2] {
        [0, 1].map(|side| {
            Boundaries::new(self.texts.documents[side], side, &region[side], runs, &self.texts.weights.bounds)
        })
    }
}
