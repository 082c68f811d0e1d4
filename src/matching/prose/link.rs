//! Links the words of two short stretches that have the same stem, and weighs each link.
//!
//! A word that occurs in both stretches is weak evidence, since two texts on one subject share many. It gains weight
//! from being long, from being rare in both, and above all from having neighbours that are linked too, especially in
//! the same order.

use super::support::DotPlot;
use super::weights::{LinkWeights, Weights};
use crate::collection::{Document, Spans};
use crate::token::{LONG_WORD, Token, Vocabulary, WORD};
use crate::util::compact::compact;
use crate::util::ranges::{Ranges, Span, index};

/// A stem's *pairings* are the product of its counts on the two sides. With more than this, two tokens are linked only
/// if the stems before them or after them are equal too.
const MAX_RARE_PAIRINGS: u32 = 8;
/// A stem with more pairings than this is no evidence, and would be slow to link.
const MAX_PAIRINGS: u32 = 1000;

/// The two documents being aligned, with the vocabulary and the weights that their words are scored by.
#[derive(Clone, Copy)]
pub(super) struct TextPair<'a> {
    pub documents: [&'a Document; 2],
    pub vocabulary: &'a Vocabulary,
    pub weights: &'a Weights,
}

impl<'a> TextPair<'a> {
    pub fn tokens(self) -> [&'a [Token]; 2] {
        self.documents.map(|document| &document.tokens.ids[..])
    }

    /// A token's *content*: how likely it is to be a content word, from 0 to 1. It is estimated from the length,
    /// because function words are short in every language.
    #[inline]
    pub fn content(self, token: Token) -> f32 {
        let LinkWeights { character, short_word, .. } = self.weights.links;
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
    /// How unexpected it is that both texts have this word, from 0 to 1.
    pub rarity: f32,
    /// How strongly the neighbouring links support this one, from 0 to 1.
    pub certainty: f32,
    /// The number of words that it counts as: less than 1 for a character or a lone letter, and more if it stands for a
    /// run.
    pub width: f32,
    /// Its weight when a passage's bounds are chosen.
    pub weight: f32,
}

impl Link {
    fn uncertain(at: [u32; 2], rarity: f32, width: f32) -> Self {
        Self { at, rarity, width, certainty: 0.0, weight: 0.0 }
    }

    fn with_certainty(self, certainty: f32, weights: &LinkWeights) -> Self {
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

/// Two links, one at each end of a long exact run, that stand for all its tokens. A passage takes such a run whole.
pub(super) fn links_for_run([a, b]: &Spans, tokens_per_word: f32, weights: &LinkWeights) -> [Link; 2] {
    let width = a.len() as f32 / tokens_per_word / 2.0;
    let ends = [[a.start, b.start], [a.end - 1, b.end - 1]];
    ends.map(|at| Link::uncertain(at, weights.run_rarity * width, width).with_certainty(1.0, weights))
}

fn is_content(link: &Link, texts: TextPair) -> bool {
    let (token, stands_for_run) = (texts.tokens()[0][link.at[0] as usize], link.width > 1.0);
    stands_for_run || texts.vocabulary.content_stem(token) != 0
}

pub(super) fn content_words(links: &[Link], texts: TextPair) -> f32 {
    links.iter().filter(|link| is_content(link, texts)).map(|link| link.width).sum()
}

/// Drops the links of function words and single characters that are not part of a phrase, since any two texts share
/// those. `links` are sorted by side 0.
pub(super) fn without_chance_matches(links: &[Link], texts: TextPair) -> Vec<Link> {
    /// This many function words in a row count as a phrase too.
    const MIN_FUNCTION_WORD_PHRASE: usize = 3;
    let phrases = links.chunk_by(|x, y| x.at.map(|at| at + 1) == y.at);
    let is_significant =
        |phrase: &&[Link]| phrase.len() >= MIN_FUNCTION_WORD_PHRASE || content_words(phrase, texts) >= 1.0;
    phrases.filter(is_significant).flatten().copied().collect()
}

/// Links the tokens of one tile at a time, reusing its buffers. The tokens of side 0 are the rows of a tile, and those
/// of side 1 its columns. Both are numbered from 1.
#[derive(Default)]
pub(super) struct Linker {
    /// Indexed by stem. Every entry is reset after each tile.
    entries: Vec<StemEntry>,
    /// The stem of each token of the tile, with a sentinel at both ends that matches nothing on the other side.
    stems: [Vec<u32>; 2],
    /// One for each entry of `stems[1]`.
    columns: Vec<Column>,
    /// The rows whose stem also occurs on side 1.
    shared: Vec<u32>,
    plot: DotPlot,
}

#[derive(Clone, Copy, Default)]
struct StemEntry {
    /// How often the stem occurs on each side of the tile.
    counts: [u16; 2],
    /// The first column with this stem, or 0 if there is none.
    first: u32,
}

#[derive(Clone, Copy, Default)]
struct Column {
    /// The next column with the same stem, or 0 if there is none.
    next: u32,
    /// The stems before and after it.
    neighbours: [u32; 2],
}

impl Linker {
    /// Adds every plausible link in a tile, between tokens that are not `taken`.
    pub fn link(
        &mut self,
        texts: TextPair,
        tile: &Spans,
        taken: &[Ranges; 2],
        tokens_per_word: f32,
        links: &mut Vec<Link>,
    ) {
        let ([taken_a, taken_b], [tile_a, tile_b]) = (taken, tile);
        self.index_stems(texts.tokens(), texts.vocabulary, tile, taken_b);
        let earlier = links.len();
        self.pair(texts, tile, taken_a, links);
        self.clear_entries();

        let (new_links, Weights { links: weights, support, .. }) = (&mut links[earlier..], texts.weights);
        self.plot.place(new_links.iter().map(|&Link { at: [a, b], rarity, width, .. }| {
            ([a - tile_a.start, b - tile_b.start], rarity + support.floor * width)
        }));
        for (link, received) in new_links.iter_mut().zip(self.plot.support(tokens_per_word, support)) {
            *link = link.with_certainty(received / (received + support.half_certain), weights);
        }
        let kept = compact(new_links, |_, link| link.weight >= weights.lightest * link.width);
        links.truncate(earlier + kept);
    }

    /// Counts the stems of both sides, and makes a linked list of the columns of each stem that are not `taken`.
    fn index_stems(&mut self, tokens: [&[Token]; 2], vocabulary: &Vocabulary, tile: &Spans, taken: &Ranges) {
        let Self { entries, stems, columns, .. } = self;
        entries.resize(vocabulary.stem_count(), StemEntry::default());
        let entries = &mut entries[..];
        for (side, stems) in stems.iter_mut().enumerate() {
            let sentinel = u32::MAX - side as u32;
            stems.clear();
            stems.push(sentinel);
            stems.extend(vocabulary.stems(&tokens[side][index(&tile[side])]));
            for &stem in &stems[1..] {
                let count = &mut entries[stem as usize].counts[side];
                *count = count.saturating_add(1);
            }
            stems.push(sentinel);
        }
        columns.resize(columns.len().max(stems[1].len()), Column::default());
        for span in taken.gaps(&tile[1]).into_iter().rev() {
            let (first, end) = ((span.start - tile[1].start) as usize + 1, (span.end - tile[1].start) as usize + 1);
            let free = (first..end).zip(&mut columns[first..end]).zip(stems[1][first - 1..=end].array_windows());
            for ((number, column), &[before, stem, after]) in free.rev() {
                let next = std::mem::replace(&mut entries[stem as usize].first, number as u32);
                *column = Column { next, neighbours: [before, after] };
            }
        }
    }

    fn clear_entries(&mut self) {
        let entries = &mut self.entries[..];
        for stems in &self.stems {
            stems[1..stems.len() - 1].iter().for_each(|&stem| entries[stem as usize] = StemEntry::default());
        }
    }

    /// Adds a link, with no certainty yet, for each pairing that is worth weighing.
    fn pair(&mut self, texts: TextPair, [tile_a, tile_b]: &Spans, taken: &Ranges, links: &mut Vec<Link>) {
        let ([tokens, _], vocabulary) = (texts.tokens(), texts.vocabulary);
        let Self { entries, stems, columns, shared, .. } = self;
        let pairings = |entry: StemEntry| u32::from(entry.counts[0]) * u32::from(entry.counts[1]);
        shared.resize(shared.len().max(stems[0].len()), 0);
        let (entries, columns, shared, stems, mut count) =
            (&entries[..], &columns[..], &mut shared[..], &stems[0][..], 0);
        for span in taken.gaps(tile_a) {
            let free = span.start - tile_a.start + 1..span.end - tile_a.start + 1;
            for (row, &stem) in (free.start..).zip(&stems[index(&free)]) {
                shared[count] = row;
                count += usize::from(entries[stem as usize].first != 0);
            }
        }

        for &row in &shared[..count] {
            let (a, row) = (tile_a.start + row - 1, row as usize);
            let (token, entry) = (tokens[a as usize], entries[stems[row] as usize]);
            if pairings(entry) > MAX_PAIRINGS {
                continue;
            }
            let rarity = texts.content(token) / (pairings(entry) as f32).sqrt();
            // A lone letter or digit counts for less, since any two people write a formula alike.
            let is_lone = (token.width() == WORD) & (vocabulary.letters(token) == 1);
            let width = if is_lone { texts.weights.links.lone_letter } else { token.words() };
            let (is_rare, before, after) = (pairings(entry) <= MAX_RARE_PAIRINGS, stems[row - 1], stems[row + 1]);
            let mut column = entry.first;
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

/// Keeps links greedily, heaviest first, so that no token has more than one.
pub(super) fn one_to_one(links: &mut Vec<Link>, [region_a, region_b]: &Spans) {
    let tokens_of = |&Link { at: [a, b], .. }: &Link| {
        [(a - region_a.start) as usize, region_a.len() + (b - region_b.start) as usize]
    };
    // For each token, the number of links that use it.
    let mut claims = vec![0u8; region_a.len() + region_b.len()];
    links.iter().flat_map(tokens_of).for_each(|token| claims[token] = claims[token].saturating_add(1));
    // Only links that share a token need sorting. A sort key holds the inverted bits of the weight and then the index
    // of the link. A weight is never negative, so that puts the heaviest first.
    let (mut contested, mut count) = (vec![0; links.len() + 1], 0);
    for (number, link) in (0..).zip(links.iter()) {
        let [a, b] = tokens_of(link);
        contested[count] = u64::from(!link.weight.to_bits()) << 32 | number;
        count += usize::from((claims[a] > 1) | (claims[b] > 1));
    }
    contested[..count].sort_unstable();
    let mut is_kept = vec![true; links.len()];
    for number in contested[..count].iter().map(|&key| key as u32 as usize) {
        // Keeping a link sets the claims of its tokens to 0, which rules out their other links without a branch.
        let [a, b] = tokens_of(&links[number]);
        is_kept[number] = (claims[a] > 0) & (claims[b] > 0);
        claims[a] *= u8::from(!is_kept[number]);
        claims[b] *= u8::from(!is_kept[number]);
    }
    let kept = compact(links, |number, _| is_kept[number]);
    links.truncate(kept);
}
