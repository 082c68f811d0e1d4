//! Pairs the words of two short stretches, and weighs each pairing.
//!
//! A word that both stretches have is weak evidence, since two texts on one subject share many.
//! It gains weight from being long, from being rare in both, and above all from having paired
//! neighbours on both sides, best of all in the same order.

use super::support::Grid;
use super::weights::{Links, Weights};
use crate::collection::{Document, Spans};
use crate::token::{LONG_WORD, Token, Vocabulary, WORD};
use crate::util::compact::compact;
use crate::util::ranges::{Ranges, Span, index};

/// A word with more possible pairings than this is paired only where a word beside it agrees too.
const FREQUENT: u32 = 8;
/// A word with more than this says nothing, and would be slow to pair.
const MOST_PAIRINGS: u32 = 1000;

/// The two documents being aligned, and what weighs their words.
#[derive(Clone, Copy)]
pub(super) struct Texts<'a> {
    pub documents: [&'a Document; 2],
    pub vocabulary: &'a Vocabulary,
    pub weights: &'a Weights,
}

impl<'a> Texts<'a> {
    pub fn tokens(self) -> [&'a [Token]; 2] {
        self.documents.map(|document| &document.tokens.ids[..])
    }

    /// 0 to 1: how likely a token is to be a content word. In every language the function words are short.
    #[inline]
    pub fn content(self, token: Token) -> f32 {
        let Links { character, short_word, .. } = self.weights.links;
        if token.width() < WORD {
            return character * token.words();
        }
        short_word + (1.0 - short_word) / f32::from(LONG_WORD) * f32::from(self.vocabulary.letters(token))
    }

    pub fn content_of(self, side: usize, span: &Span) -> f32 {
        self.documents[side].tokens.ids[index(span)].iter().map(|&token| self.content(token)).sum()
    }
}

/// A token of each document, taken to be the same word.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub at: [u32; 2],
    /// 0 to 1: how little the word alone is to be expected in both texts.
    pub rarity: f32,
    /// 0 to 1: how well its neighbours bear the pairing out.
    pub certainty: f32,
    /// How much of a word the token is.
    pub width: f32,
    /// What it counts for in choosing a passage's bounds.
    pub weight: f32,
}

impl Link {
    fn uncertain(at: [u32; 2], rarity: f32, width: f32) -> Self {
        Self { at, rarity, width, certainty: 0.0, weight: 0.0 }
    }

    fn with_certainty(self, certainty: f32, weights: &Links) -> Self {
        let if_certain = self.rarity + weights.floor * self.width;
        let if_alone = weights.lone_word * self.rarity;
        Self { certainty, weight: if_certain * certainty + if_alone * (1.0 - certainty), ..self }
    }

    pub fn span(&self, side: usize) -> Span {
        self.at[side]..self.at[side] + 1
    }

    pub fn is_inside(&self, [a, b]: &Spans) -> bool {
        let [at_a, at_b] = self.at;
        a.contains(&at_a) && b.contains(&at_b)
    }
}

/// Two links that stand for all those of a long exact run, which a passage takes whole.
pub(super) fn ends_of([a, b]: &Spans, scale: f32, weights: &Links) -> [Link; 2] {
    let width = a.len() as f32 / scale / 2.0;
    let ends = [[a.start, b.start], [a.end - 1, b.end - 1]];
    ends.map(|at| Link::uncertain(at, weights.run_rarity * width, width).with_certainty(1.0, weights))
}

fn is_content(link: &Link, texts: Texts) -> bool {
    let (token, stands_for_run) = (texts.tokens()[0][link.at[0] as usize], link.width > 1.0);
    stands_for_run || texts.vocabulary.content_stem(token) != 0
}

pub(super) fn content_words(links: &[Link], texts: Texts) -> f32 {
    links.iter().filter(|link| is_content(link, texts)).map(|link| link.width).sum()
}

/// Some links in the order of side 0, less the function words and lone characters that are in no phrase. Any two
/// texts have those in common.
pub(super) fn without_strays(links: &[Link], texts: Texts) -> Vec<Link> {
    /// So many short words in a row are a phrase too.
    const SHORT_PHRASE: usize = 3;
    let phrases = links.chunk_by(|x, y| x.at.map(|at| at + 1) == y.at);
    let is_telling = |phrase: &&[Link]| phrase.len() >= SHORT_PHRASE || content_words(phrase, texts) >= 1.0;
    phrases.filter(is_telling).flatten().copied().collect()
}

/// Buffers that one tile after another reuses.
#[derive(Default)]
pub(super) struct Linker {
    /// One for each stem of the vocabulary. All are blank between tiles.
    words: Vec<Word>,
    /// The stem of each token, with one that no word has at both ends.
    stems: [Vec<u32>; 2],
    /// One for each entry of `stems[1]`.
    columns: Vec<Column>,
    /// The tokens of side 0 whose stem side 1 has too.
    shared: Vec<u32>,
    grid: Grid,
}

#[derive(Clone, Copy, Default)]
struct Word {
    counts: [u16; 2],
    /// Its first column, or zero.
    first: u32,
}

#[derive(Clone, Copy, Default)]
struct Column {
    /// The next with the same stem, or zero.
    next: u32,
    /// The stems before and after it.
    neighbours: [u32; 2],
}

impl Linker {
    /// Adds every plausible link in a tile, between tokens that are not `taken`. `scale` is the
    /// number of tokens in a word.
    pub fn link(&mut self, texts: Texts, tile: &Spans, taken: &[Ranges; 2], scale: f32, links: &mut Vec<Link>) {
        let ([taken_a, taken_b], [tile_a, tile_b]) = (taken, tile);
        self.count_words(texts.tokens(), texts.vocabulary, tile, taken_b);
        let earlier = links.len();
        self.pair(texts, tile, taken_a, links);
        self.forget_words();

        let (new_links, Weights { links: weights, support, .. }) = (&mut links[earlier..], texts.weights);
        self.grid.place(new_links.iter().map(|&Link { at: [a, b], rarity, width, .. }| {
            ([a - tile_a.start, b - tile_b.start], rarity + support.floor * width)
        }));
        for (link, received) in new_links.iter_mut().zip(self.grid.support(scale, support)) {
            *link = link.with_certainty(received / (received + support.half_certain), weights);
        }
        let kept = compact(new_links, |_, link| link.weight >= weights.lightest * link.width);
        links.truncate(earlier + kept);
    }

    /// Counts the stems of both sides, and chains the free tokens of side 1 by stem.
    fn count_words(&mut self, tokens: [&[Token]; 2], vocabulary: &Vocabulary, tile: &Spans, taken: &Ranges) {
        let Self { words, stems, columns, .. } = self;
        words.resize(vocabulary.stem_count(), Word::default());
        let words = &mut words[..];
        for (side, stems) in stems.iter_mut().enumerate() {
            let beyond = u32::MAX - side as u32;
            stems.clear();
            stems.push(beyond);
            stems.extend(vocabulary.stems(&tokens[side][index(&tile[side])]));
            for &stem in &stems[1..] {
                let count = &mut words[stem as usize].counts[side];
                *count = count.saturating_add(1);
            }
            stems.push(beyond);
        }
        columns.resize(columns.len().max(stems[1].len()), Column::default());
        for span in taken.gaps(&tile[1]).into_iter().rev() {
            let (first, end) = ((span.start - tile[1].start) as usize + 1, (span.end - tile[1].start) as usize + 1);
            let free = (first..end).zip(&mut columns[first..end]).zip(stems[1][first - 1..=end].array_windows());
            for ((number, column), &[before, stem, after]) in free.rev() {
                let next = std::mem::replace(&mut words[stem as usize].first, number as u32);
                *column = Column { next, neighbours: [before, after] };
            }
        }
    }

    fn forget_words(&mut self) {
        let words = &mut self.words[..];
        for stems in &self.stems {
            stems[1..stems.len() - 1].iter().for_each(|&stem| words[stem as usize] = Word::default());
        }
    }

    /// Adds a link, with no certainty yet, for each pairing that is worth weighing.
    fn pair(&mut self, texts: Texts, [tile_a, tile_b]: &Spans, taken: &Ranges, links: &mut Vec<Link>) {
        let ([tokens, _], vocabulary) = (texts.tokens(), texts.vocabulary);
        let Self { words, stems, columns, shared, .. } = self;
        let pairings = |word: Word| u32::from(word.counts[0]) * u32::from(word.counts[1]);
        shared.resize(shared.len().max(stems[0].len()), 0);
        let (words, columns, shared, stems, mut count) = (&words[..], &columns[..], &mut shared[..], &stems[0][..], 0);
        for span in taken.gaps(tile_a) {
            let free = span.start - tile_a.start + 1..span.end - tile_a.start + 1;
            for (row, &stem) in (free.start..).zip(&stems[index(&free)]) {
                shared[count] = row;
                count += usize::from(words[stem as usize].first != 0);
            }
        }

        for &row in &shared[..count] {
            let (a, row) = (tile_a.start + row - 1, row as usize);
            let (token, word) = (tokens[a as usize], words[stems[row] as usize]);
            if pairings(word) > MOST_PAIRINGS {
                continue;
            }
            let rarity = texts.content(token) / (pairings(word) as f32).sqrt();
            // A lone letter or digit counts for less, since any two people write a formula alike.
            let is_lone = (token.width() == WORD) & (vocabulary.letters(token) == 1);
            let width = if is_lone { texts.weights.links.lone_letter } else { token.words() };
            let (is_rare, before, after) = (pairings(word) <= FREQUENT, stems[row - 1], stems[row + 1]);
            let mut column = word.first;
            while column != 0 {
                let Column { next, neighbours } = columns[column as usize];
                if is_rare || neighbours[0] == before || neighbours[1] == after {
                    links.push(Link::uncertain([a, tile_b.start + column - 1], rarity, width));
                }
                column = next;
            }
        }
    }
}

/// Keeps the heaviest links such that no token has two.
pub(super) fn one_to_one(links: &mut Vec<Link>, [region_a, region_b]: &Spans) {
    let tokens_of = |&Link { at: [a, b], .. }: &Link| {
        [(a - region_a.start) as usize, region_a.len() + (b - region_b.start) as usize]
    };
    let mut claims = vec![0u8; region_a.len() + region_b.len()];
    links.iter().flat_map(tokens_of).for_each(|token| claims[token] = claims[token].saturating_add(1));
    // Only links that share a token need sorting. A weight is never negative, so its bits sort as it does.
    let (mut contested, mut count) = (vec![0; links.len() + 1], 0);
    for (number, link) in (0..).zip(links.iter()) {
        let [a, b] = tokens_of(link);
        contested[count] = u64::from(!link.weight.to_bits()) << 32 | number;
        count += usize::from((claims[a] > 1) | (claims[b] > 1));
    }
    contested[..count].sort_unstable();
    let mut is_kept = vec![true; links.len()];
    for number in contested[..count].iter().map(|&key| key as u32 as usize) {
        // A token that has its link has no claims left.
        let [a, b] = tokens_of(&links[number]);
        is_kept[number] = (claims[a] > 0) & (claims[b] > 0);
        claims[a] *= u8::from(!is_kept[number]);
        claims[b] *= u8::from(!is_kept[number]);
    }
    let kept = compact(links, |number, _| is_kept[number]);
    links.truncate(kept);
}
