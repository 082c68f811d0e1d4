//! Finds passages that were rewritten throughout, as by a language model or a paraphrasing tool.
//!
//! Such a text has no runs of three words left to anchor on, but it keeps its source's rarer words in their order.
//! [`band`](super::band) finds where to look, and [`chain`] aligns the tokens that no other passage covers.
//!
//! The scores of a pair's chains are added up, so paragraphs may have been moved. The score that they need rises with
//! the logarithm of the texts' lengths.

use super::band::TermTable;
use super::chain::{self, Chain};
use super::evidence::is_formulaic;
use super::link::TextPair;
use super::region::widen;
use crate::collection::{Document, Passage, Spans, covered, extent};
use crate::token::{Gap, Term};
use crate::util::ranges::{Ranges, Span, overlap};

/// Texts of up to this length are chained whole. The fitted thresholds apply to two texts of this length, and rise for
/// longer ones.
const SHORT_TEXT_WORDS: f32 = 200.0;
/// Fewer uncovered tokens than this cannot hold a useful chain.
const MIN_FREE_TOKENS: usize = 8;
/// How far, in words, a chain can reach beyond its region.
const MARGIN: f32 = 80.0;
/// A region may hold several chains, if sentences were moved.
const CHAINS_PER_REGION: usize = 4;
/// The regions are sorted best first, so the search ends after this many in a row without a chain.
const MAX_EMPTY_REGIONS: usize = 2;
/// A chain must link at least this fraction of the tokens that it spans on one side. Two texts that share a small
/// vocabulary have a sparse chain from end to end by chance.
const MIN_LINK_DENSITY: f32 = 0.14;
/// A chain is split where it skips this many words, since they may be a paragraph that was moved there.
const MAX_GAP_WORDS: f32 = 70.0;
/// A piece of a chain with fewer links is attributed to chance.
const MIN_LINKS: usize = 5;
/// A chain continues a passage that is at most this many tokens away on both sides.
const NEARBY: u32 = 20;
/// A passage is widened to a sentence boundary that is at most this many tokens away.
const SENTENCE_REACH: u32 = 8;

/// The passages that one chain was split into, and the chain's score.
struct ChainPassages {
    passages: Vec<Passage>,
    score: f32,
}

/// Adds the rewritten passages of two texts to those that were found in other ways.
pub(super) fn add<'t>(texts: TextPair, table: impl FnOnce() -> &'t TermTable, passages: &mut Vec<Passage>) {
    let weights = &texts.weights.rewrites;
    let [words_a, words_b] = texts.documents.map(|document| document.tokens.words());
    let whole = texts.tokens().map(|tokens| 0..tokens.len() as u32);
    let taken = [0, 1].map(|side| passages.iter().map(|passage| passage.spans[side].clone()).collect::<Ranges>());
    let is_nearly_all_taken = |side: usize| whole[side].len() - taken[side].count() < MIN_FREE_TOKENS;
    if is_nearly_all_taken(0) || is_nearly_all_taken(1) {
        return;
    }
    let regions = match words_a.max(words_b) <= SHORT_TEXT_WORDS {
        true => vec![whole],
        false => table().regions(texts.tokens()[1], &taken[1].gaps(&whole[1]), texts.vocabulary, weights),
    };
    // The best chance alignment grows with the logarithm of the area.
    let chance = weights.per_area * (words_a * words_b / (SHORT_TEXT_WORDS * SHORT_TEXT_WORDS)).max(1.0).ln();
    let found = chain_regions(texts, &regions, taken, weights.least_piece + chance);
    if found.is_empty() || texts.tokens().iter().all(|tokens| is_formulaic(tokens, texts.vocabulary)) {
        return;
    }
    // Reordered paragraphs give several chains. Their scores are added up, with a cost for each break between two of
    // them.
    let break_cost = weights.break_cost + chance;
    let total_score = break_cost + found.iter().map(|found| found.score - break_cost).sum::<f32>();
    let mut rewritten: Vec<Passage> = found.into_iter().flat_map(|found| found.passages).collect();
    if total_score < weights.least_score + chance {
        // The chains are too weak to stand alone, but they may still extend an edited passage.
        rewritten.retain(|new| passages.iter().any(|other| other.kept.is_some() && is_beside(other, new)));
    }
    rewritten.into_iter().for_each(|new| join(passages, new));
}

/// The chains that score at least `min_score`, no two of which share a token.
fn chain_regions(texts: TextPair, regions: &[Spans], mut taken: [Ranges; 2], min_score: f32) -> Vec<ChainPassages> {
    let (mut found, mut searched) = (Vec::new(), Vec::<Spans>::new());
    let mut empty_regions = 0;
    for region in regions {
        if empty_regions == MAX_EMPTY_REGIONS {
            break;
        }
        let holds_region = |area: &Spans| area.iter().zip(region).all(|(area, span)| overlap(area, span) == span.len());
        if searched.iter().any(holds_region) {
            continue;
        }
        let area = [0, 1].map(|side| with_margin(texts.documents[side], &region[side]));
        empty_regions += 1;
        for _ in 0..CHAINS_PER_REGION {
            let free: [Vec<u32>; 2] = [0, 1].map(|side| taken[side].gaps(&area[side]).into_iter().flatten().collect());
            let Chain { links, score } = chain::best(texts, &free);
            if score < min_score || !is_dense(&links, &free) {
                break;
            }
            let passages: Vec<_> = pieces(texts, &links, &free).filter_map(|piece| passage_of(texts, piece)).collect();
            if passages.is_empty() {
                break;
            }
            let spans = |side: usize| passages.iter().map(move |passage| passage.spans[side].clone());
            taken = [0, 1].map(|side| taken[side].iter().chain(spans(side)).collect());
            found.push(ChainPassages { passages, score });
            empty_regions = 0;
        }
        searched.push(area);
    }
    found
}

/// How many of the `free` tokens of a side lie from one link to a later one.
fn distance(free: &[Vec<u32>; 2], side: usize, links: [&[u32; 2]; 2]) -> u32 {
    let [start, end] = links.map(|link| free[side].partition_point(|&at| at < link[side]));
    (end - start) as u32
}

fn is_dense(links: &[[u32; 2]], free: &[Vec<u32>; 2]) -> bool {
    let (Some(first), Some(last)) = (links.first(), links.last()) else { return false };
    (0..2).any(|side| links.len() as f32 >= MIN_LINK_DENSITY * (1 + distance(free, side, [first, last])) as f32)
}

fn pieces<'a>(texts: TextPair, links: &'a [[u32; 2]], free: &[Vec<u32>; 2]) -> impl Iterator<Item = &'a [[u32; 2]]> {
    let max_gap = texts.documents.map(|document| tokens_in(document, MAX_GAP_WORDS));
    let are_near = move |x: &_, y: &_| (0..2).all(|side| distance(free, side, [x, y]) < max_gap[side]);
    links.chunk_by(are_near).filter(|piece| piece.len() >= MIN_LINKS)
}

fn tokens_in(document: &Document, words: f32) -> u32 {
    (words * document.tokens.len() as f32 / document.tokens.words()) as u32
}

fn with_margin(document: &Document, span: &Span) -> Span {
    widen(span, tokens_in(document, MARGIN), &(0..document.tokens.len() as u32))
}

/// Makes a passage from a piece of a chain. Function words help to find a chain, but count as matched only in a phrase
/// with a content word.
fn passage_of(texts: TextPair, links: &[[u32; 2]]) -> Option<Passage> {
    let [tokens, _] = texts.tokens();
    let has_content = |phrase: &&[[u32; 2]]| {
        phrase.iter().any(|&[a, _]| Term::of(&tokens[a as usize..], texts.vocabulary).is_content())
    };
    let phrases = links.chunk_by(|x, y| x.map(|at| at + 1) == *y).filter(has_content);
    let span_of = |link: &[u32; 2]| link.map(|at| at..at + Term::length(&tokens[link[0] as usize..]) as u32);
    let kept: Vec<Spans> = phrases.flatten().map(span_of).collect();
    if kept.is_empty() {
        return None;
    }
    let linked = extent(&kept);
    let spans = [0, 1].map(|side| widen_to_sentences(texts.documents[side], &linked[side]));
    Some(Passage { kept: Some(covered(&kept)), is_rewritten: true, ..Passage::exact(spans) })
}

fn widen_to_sentences(document: &Document, span: &Span) -> Span {
    let is_boundary = |gap: &&Gap| gap.stop || gap.paragraph;
    let before = document.tokens.gaps(&document.text, &(span.start.saturating_sub(SENTENCE_REACH)..span.start + 1));
    let after = document.tokens.gaps(&document.text, &(span.end..span.end + SENTENCE_REACH + 1));
    let start = before.iter().rfind(is_boundary).map_or(span.start, |gap| gap.position);
    start..after.iter().find(is_boundary).map_or(span.end, |gap| gap.position)
}

fn is_beside(x: &Passage, y: &Passage) -> bool {
    x.spans.iter().zip(&y.spans).all(|(x, y)| x.start <= y.end + NEARBY && y.start <= x.end + NEARBY)
}

/// Adds a passage, merging it with the edited passages beside it and the exact runs inside it.
fn join(passages: &mut Vec<Passage>, mut new: Passage) {
    let is_part = |other: &mut Passage| match other.kept {
        Some(_) => is_beside(other, &new),
        None => other.spans.iter().zip(&new.spans).all(|(run, span)| overlap(run, span) == run.len()),
    };
    let parts: Vec<Passage> = passages.extract_if(.., is_part).collect();
    let all = || parts.iter().chain([&new]);
    let kept = [0, 1].map(|side| all().flat_map(|part| part.matched(side)).collect());
    (new.spans, new.is_rewritten) = (extent(all().map(|part| &part.spans)), all().all(|part| part.is_rewritten));
    passages.push(Passage { kept: Some(kept), ..new });
}
