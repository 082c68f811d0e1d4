//! Pairs the words of two short stretches, and weighs each pairing.
//!
//! A word that both stretches have is weak evidence, since two texts on one subject share many.
//! It gains weight from being long, from being rare in both, and above all from having paired
//! neighbours on both sides, best of all in the same order.

use super::Spans;
use super::support::Grid;
use crate::token::{LONG_WORD, Token, Vocabulary, WORD};
use crate::util::ranges::{Ranges, index};
use crate::util::sift::sift;

/// A word with more possible pairings than this is paired only where a word beside it agrees too.
const FREQUENT: u32 = 8;
/// A word with more than this says nothing, and would be slow to pair.
const MOST_PAIRINGS: u32 = 1000;
/// The rarity of a word of no length, where a long one has 1.
const SHORT_WORD: f32 = 0.12;
/// The rarity of a Han character, relative to a long word.
const CHARACTER: f32 = 0.45;
/// How much of a word a lone letter or digit is.
const LONE_LETTER: f32 = 0.3;
/// What a neighbour lends whatever its rarity.
const SUPPORT_FLOOR: f32 = 0.17;
/// The support at which a pairing is taken to be half certain.
const HALF_CERTAIN: f32 = 0.7;
/// The weight of a rare word with no support at all.
const LONE_WORD: f32 = 0.26;
/// The weight of a certain pairing of a word with no rarity.
const WEIGHT_FLOOR: f32 = 0.37;
/// Lighter links are dropped.
const LIGHTEST: f32 = 0.11;
/// The rarity given to each word of a long exact run.
const RUN_RARITY: f32 = 0.64;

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
}

impl Link {
    pub fn weight(&self) -> f32 {
        (self.rarity + WEIGHT_FLOOR * self.width) * self.certainty + LONE_WORD * self.rarity * (1.0 - self.certainty)
    }

    pub fn is_inside(&self, spans: &Spans) -> bool {
        spans[0].contains(&self.at[0]) && spans[1].contains(&self.at[1])
    }
}

/// 0 to 1: how likely a token is to carry meaning. In every language the commonest words are short.
#[inline]
pub(super) fn meaning(token: Token, vocabulary: &Vocabulary) -> f32 {
    if token.width() < WORD {
        return CHARACTER * token.words();
    }
    SHORT_WORD + (1.0 - SHORT_WORD) / f32::from(LONG_WORD) * f32::from(vocabulary.letters(token))
}

/// Two links that stand for all those of a long exact run, which a passage takes whole.
pub(super) fn ends_of(run: &Spans, scale: f32) -> [Link; 2] {
    let width = run[0].len() as f32 / scale / 2.0;
    [[run[0].start, run[1].start], [run[0].end - 1, run[1].end - 1]].map(|at| Link {
        at,
        rarity: RUN_RARITY * width,
        certainty: 1.0,
        width,
    })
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
    pub fn link(
        &mut self,
        tokens: [&[Token]; 2],
        vocabulary: &Vocabulary,
        tile: &Spans,
        taken: &[Ranges; 2],
        scale: f32,
        links: &mut Vec<Link>,
    ) {
        self.count_words(tokens, vocabulary, tile, &taken[1]);
        let earlier = links.len();
        self.pair(tokens[0], vocabulary, tile, &taken[0], links);
        self.forget_words();

        let dots = links[earlier..].iter().map(|link| {
            ([link.at[0] - tile[0].start, link.at[1] - tile[1].start], link.rarity + SUPPORT_FLOOR * link.width)
        });
        self.grid.place(dots);
        for (link, support) in links[earlier..].iter_mut().zip(self.grid.support(scale)) {
            link.certainty = support / (support + HALF_CERTAIN);
        }
        let kept = sift(&mut links[earlier..], |_, link| link.weight() >= LIGHTEST * link.width);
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
    fn pair(&mut self, tokens: &[Token], vocabulary: &Vocabulary, tile: &Spans, taken: &Ranges, links: &mut Vec<Link>) {
        let Self { words, stems, columns, shared, .. } = self;
        let pairings = |word: Word| u32::from(word.counts[0]) * u32::from(word.counts[1]);
        shared.resize(shared.len().max(stems[0].len()), 0);
        let (words, columns, shared, stems, mut count) = (&words[..], &columns[..], &mut shared[..], &stems[0][..], 0);
        for span in taken.gaps(&tile[0]) {
            let free = span.start - tile[0].start + 1..span.end - tile[0].start + 1;
            for (row, &stem) in (free.start..).zip(&stems[index(&free)]) {
                shared[count] = row;
                count += usize::from(words[stem as usize].first != 0);
            }
        }

        for &row in &shared[..count] {
            let (a, row) = (tile[0].start + row - 1, row as usize);
            let (token, word) = (tokens[a as usize], words[stems[row] as usize]);
            if pairings(word) > MOST_PAIRINGS {
                continue;
            }
            let rarity = meaning(token, vocabulary) / (pairings(word) as f32).sqrt();
            // A lone letter or digit counts for less, since any two people write a formula alike.
            let is_lone = (token.width() == WORD) & (vocabulary.letters(token) == 1);
            let width = if is_lone { LONE_LETTER } else { token.words() };
            let (is_rare, before, after) = (pairings(word) <= FREQUENT, stems[row - 1], stems[row + 1]);
            let mut column = word.first;
            while column != 0 {
                let Column { next, neighbours } = columns[column as usize];
                if is_rare || neighbours[0] == before || neighbours[1] == after {
                    links.push(Link { at: [a, tile[1].start + column - 1], rarity, width, certainty: 0.0 });
                }
                column = next;
            }
        }
    }
}

/// Keeps the heaviest links such that no token has two.
pub(super) fn one_to_one(links: &mut Vec<Link>, region: &Spans) {
    let tokens_of = |link: &Link| {
        [(link.at[0] - region[0].start) as usize, region[0].len() + (link.at[1] - region[1].start) as usize]
    };
    let mut claims = vec![0u8; region[0].len() + region[1].len()];
    links.iter().flat_map(tokens_of).for_each(|token| claims[token] = claims[token].saturating_add(1));
    // Only links that share a token need sorting. A weight is never negative, so its bits sort as it does.
    let (mut contested, mut count) = (vec![0; links.len() + 1], 0);
    for (number, link) in (0..).zip(links.iter()) {
        let [a, b] = tokens_of(link);
        contested[count] = u64::from(!link.weight().to_bits()) << 32 | number;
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
    let kept = sift(links, |number, _| is_kept[number]);
    links.truncate(kept);
}
