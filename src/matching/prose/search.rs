//! What the searches for ordinary and for condensed passages share.

use super::bounds::Edges;
use super::evidence::Evidence;
use super::link::{self, Link, Linker, Texts};
use super::region::widen;
use crate::collection::{Passage, Spans, covered};

/// An edited passage needs this many, however many of "to", "is" and "the" are linked between them.
const FEWEST_CONTENT_WORDS: f32 = 11.0;

/// A passage, before overlaps are settled.
pub(super) struct Found {
    pub spans: Spans,
    pub evidence: Evidence,
}

impl Found {
    /// Keeps only the links that show something, and gives no passage if too few of them are content words.
    pub fn into_passage(self, texts: Texts) -> Option<Passage> {
        let links = link::without_strays(&self.evidence.links, texts);
        if link::content_words(&links, texts) < FEWEST_CONTENT_WORDS {
            return None;
        }
        let kept = [0, 1].map(|side| links.iter().map(|link| link.span(side)).collect());
        Some(Passage { kept: Some(kept), ..Passage::exact(self.spans) })
    }
}

/// The search of one pair of documents.
pub(super) struct Search<'a> {
    pub texts: Texts<'a>,
    /// The number of tokens in a word, in the shared text.
    pub scale: f32,
    /// The exact runs that must be reported, in the order of their [`starts`].
    runs: &'a [Spans],
    linker: &'a mut Linker,
}

pub(super) fn starts([a, b]: &Spans) -> (u32, u32) {
    (a.start, b.start)
}

impl<'a> Search<'a> {
    pub fn new(texts: Texts<'a>, anchors: &[Spans], runs: &'a [Spans], linker: &'a mut Linker) -> Self {
        let [tokens, _] = texts.tokens();
        let first_words: f32 = anchors.iter().map(|[a, _]| tokens[a.start as usize].words()).sum();
        Self { texts, scale: anchors.len() as f32 / first_words, runs, linker }
    }

    pub fn tokens_in(&self, words: f32) -> u32 {
        (words * self.scale) as u32
    }

    /// The content of some anchors on one side, in whose order they are. Overlaps count once.
    pub fn content<'s>(&self, anchors: impl IntoIterator<Item = &'s Spans>, side: usize) -> f32 {
        let (mut total, mut reach) = (0.0, 0);
        for anchor in anchors {
            let fresh = anchor[side].start.max(reach)..anchor[side].end.max(reach);
            total += self.texts.content_of(side, &fresh);
            reach = fresh.end;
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

    /// Some anchors, parted into the long exact runs and the rest.
    pub fn runs_and_short(&self, anchors: &[Spans]) -> (Vec<Spans>, Vec<Spans>) {
        anchors.iter().cloned().partition(|anchor| self.runs.binary_search_by_key(&starts(anchor), starts).is_ok())
    }

    /// Pairs the words of a region, tile by tile, and weighs the result.
    pub fn link_region(&mut self, region: &Spans, tiles: &[Spans], runs: &[Spans]) -> Evidence {
        let taken = covered(runs);
        let mut links = Vec::with_capacity(tiles.iter().map(|[a, _]| a.len()).sum());
        for tile in tiles {
            let is_taken = taken.iter().zip(tile).any(|(taken, span)| taken.covers(span));
            if !is_taken {
                self.linker.link(self.texts, tile, &taken, self.scale, &mut links);
            }
        }
        link::one_to_one(&mut links, region);
        links.extend(runs.iter().flat_map(|run| link::ends_of(run, self.scale, &self.texts.weights.links)));
        links.sort_by_key(|link| link.at);
        Evidence::new(links, self.scale, &self.texts.weights.evidence)
    }

    /// The evidence of some of the links alone.
    pub fn narrow(&self, evidence: &Evidence, is_wanted: impl Fn(&Link) -> bool) -> Evidence {
        evidence.only(is_wanted, self.scale, &self.texts.weights.evidence)
    }

    /// Where passages may start and end, on each side of a region.
    pub fn edges(&self, region: &Spans, runs: &[Spans]) -> [Edges; 2] {
        [0, 1].map(|side| Edges::new(self.texts.documents[side], side, &region[side], runs, &self.texts.weights.bounds))
    }
}
