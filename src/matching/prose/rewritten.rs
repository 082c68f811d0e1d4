//! Passages that were rewritten throughout, as a language model or a paraphrasing tool does it.
//!
//! Such a text has no runs of three words left to anchor on, but it keeps its source's rarer words in their
//! order. [`band`](super::band) says where to look, and [`chain`] aligns what no other passage has taken.
//!
//! A pair's chains count together, so paragraphs may have moved. The score that they need rises with the logarithm of
//! the texts' lengths.

use super::band::TermTable;
use super::chain::{self, Chain};
use super::evidence::is_formulaic;
use super::link::Texts;
use super::region::widen;
use crate::collection::{Document, Passage, Spans, covered, extent};
use crate::token::{Gap, Term};
use crate::util::ranges::{Ranges, Span, overlap};

/// Texts of up to so many words are chained whole. The thresholds are those for two of this length.
const SHORT_TEXT: f32 = 200.0;
/// Fewer tokens than this can hold no chain worth having.
const FEWEST_FREE_TOKENS: usize = 8;
/// How far, in words, a chain can reach beyond its region.
const MARGIN: f32 = 80.0;
/// A region may hold several chains, if sentences were moved.
const CHAINS_PER_REGION: usize = 4;
/// The regions come best first, so the search ends when so many in a row have held no chain.
const EMPTY_REGIONS: usize = 2;
/// Two texts with a small vocabulary in common have a thin chain from end to end by chance. A rewrite keeps at least
/// this share of the tokens.
const LEAST_KEPT: f32 = 0.14;
/// A chain is cut where it passes over this many words, since they may be a paragraph that was moved there.
const LONGEST_GAP: f32 = 70.0;
/// A piece of it with fewer links is put down to chance.
const FEWEST_LINKS: usize = 5;
/// A chain continues a passage that is this many tokens away, on both sides.
const NEARBY: u32 = 20;
/// A passage is widened to its sentences' edges, if they are this near.
const SENTENCE_REACH: u32 = 8;

/// One chain.
struct Found {
    passages: Vec<Passage>,
    score: f32,
}

/// Adds the rewritten passages of two texts to those that were found in other ways.
pub(super) fn add<'t>(texts: Texts, table: impl FnOnce() -> &'t TermTable, passages: &mut Vec<Passage>) {
    let weights = &texts.weights.rewrites;
    let [words_a, words_b] = texts.documents.map(|document| document.tokens.words());
    let whole = texts.tokens().map(|tokens| 0..tokens.len() as u32);
    let taken = [0, 1].map(|side| passages.iter().map(|passage| passage.spans[side].clone()).collect::<Ranges>());
    let is_nearly_all_taken = |side: usize| whole[side].len() - taken[side].count() < FEWEST_FREE_TOKENS;
    if is_nearly_all_taken(0) || is_nearly_all_taken(1) {
        return;
    }
    let regions = match words_a.max(words_b) <= SHORT_TEXT {
        true => vec![whole],
        false => table().regions(texts.tokens()[1], &taken[1].gaps(&whole[1]), texts.vocabulary, weights),
    };
    // The best chance alignment grows with the logarithm of the area.
    let chance = weights.per_area * (words_a * words_b / (SHORT_TEXT * SHORT_TEXT)).max(1.0).ln();
    let found = chain_regions(texts, &regions, taken, weights.least_piece + chance);
    if found.is_empty() || texts.tokens().iter().all(|tokens| is_formulaic(tokens, texts.vocabulary)) {
        return;
    }
    // Paragraphs in a new order are several chains. They count together, and each break between them costs.
    let break_cost = weights.break_cost + chance;
    let together = break_cost + found.iter().map(|found| found.score - break_cost).sum::<f32>();
    let mut rewritten: Vec<Passage> = found.into_iter().flat_map(|found| found.passages).collect();
    if together < weights.least_score + chance {
        rewritten.retain(|new| passages.iter().any(|other| other.kept.is_some() && is_beside(other, new)));
    }
    rewritten.into_iter().for_each(|new| join(passages, new));
}

/// The chains that score at least `least`, no two of which share a token.
fn chain_regions(texts: Texts, regions: &[Spans], mut taken: [Ranges; 2], least: f32) -> Vec<Found> {
    let (mut found, mut searched) = (Vec::new(), Vec::<Spans>::new());
    let mut empty_regions = 0;
    for region in regions {
        if empty_regions == EMPTY_REGIONS {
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
            if score < least || !is_dense(&links, &free) {
                break;
            }
            let passages: Vec<_> = pieces(texts, &links, &free).filter_map(|piece| passage_of(texts, piece)).collect();
            if passages.is_empty() {
                break;
            }
            let spans = |side: usize| passages.iter().map(move |passage| passage.spans[side].clone());
            taken = [0, 1].map(|side| taken[side].iter().chain(spans(side)).collect());
            found.push(Found { passages, score });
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
    (0..2).any(|side| links.len() as f32 >= LEAST_KEPT * (1 + distance(free, side, [first, last])) as f32)
}

fn pieces<'a>(texts: Texts, links: &'a [[u32; 2]], free: &[Vec<u32>; 2]) -> impl Iterator<Item = &'a [[u32; 2]]> {
    let longest = texts.documents.map(|document| tokens_in(document, LONGEST_GAP));
    let are_near = move |x: &_, y: &_| (0..2).all(|side| distance(free, side, [x, y]) < longest[side]);
    links.chunk_by(are_near).filter(|piece| piece.len() >= FEWEST_LINKS)
}

fn tokens_in(document: &Document, words: f32) -> u32 {
    (words * document.tokens.len() as f32 / document.tokens.words()) as u32
}

fn with_margin(document: &Document, span: &Span) -> Span {
    widen(span, tokens_in(document, MARGIN), &(0..document.tokens.len() as u32))
}

/// Function words help to find a chain, but are shown as kept only beside a content word.
fn passage_of(texts: Texts, links: &[[u32; 2]]) -> Option<Passage> {
    let [tokens, _] = texts.tokens();
    let has_content = |phrase: &&[[u32; 2]]| {
        phrase.iter().any(|&[a, _]| Term::of(&tokens[a as usize..], texts.vocabulary).is_content())
    };
    let phrases = links.chunk_by(|x, y| x.map(|at| at + 1) == *y).filter(has_content);
    let span_of = |link: &[u32; 2]| link.map(|at| at..at + Term::length(&tokens[link[0] as usize..]) as u32);
    let kept: Vec<Spans> = phrases.flatten().map(span_of).collect();
    let linked = extent(Some(&kept).filter(|kept| !kept.is_empty())?);
    let spans = [0, 1].map(|side| to_sentence_edges(texts.documents[side], &linked[side]));
    Some(Passage { kept: Some(covered(&kept)), is_rewritten: true, ..Passage::exact(spans) })
}

fn to_sentence_edges(document: &Document, span: &Span) -> Span {
    let is_edge = |gap: &&Gap| gap.stop || gap.paragraph;
    let before = document.tokens.gaps(&document.text, &(span.start.saturating_sub(SENTENCE_REACH)..span.start + 1));
    let after = document.tokens.gaps(&document.text, &(span.end..span.end + SENTENCE_REACH + 1));
    let start = before.iter().rfind(is_edge).map_or(span.start, |gap| gap.position);
    start..after.iter().find(is_edge).map_or(span.end, |gap| gap.position)
}

fn is_beside(x: &Passage, y: &Passage) -> bool {
    x.spans.iter().zip(&y.spans).all(|(x, y)| x.start <= y.end + NEARBY && y.start <= x.end + NEARBY)
}

/// Adds a passage, as one with the edited passages beside it and the exact runs inside it.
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
