//! Pairs the words of two short stretches, and weighs each pairing.
//!
//! A word that both stretches have is weak evidence, since two texts on one subject share many.
//! It gains weight from being long, from being rare in both, and above all from having paired
//! neighbours on both sides, best of all in the same order.

use super::Spans;
use crate::ranges::{Ranges, index};
use crate::token::{LONG_WORD, Token, Vocabulary, WORD};

/// A word with more possible pairings than this is paired only where a word beside it agrees too.
const FREQUENT: u32 = 8;
/// A word with more than this says nothing, and would be slow to pair.
const MOST_PAIRINGS: u32 = 1000;
/// How far away, in words, a paired neighbour still lends support.
const REACH: f32 = 7.0;
/// The rarity of a word of no length, where a long one has 1.
const SHORT_WORD: f32 = 0.12;
/// The rarity of a Han character, relative to a long word.
const CHARACTER: f32 = 0.45;
/// How much of a word a lone letter or digit is.
const LONE_LETTER: f32 = 0.3;
/// What a neighbour lends whatever its rarity.
const SUPPORT_FLOOR: f32 = 0.17;
/// Support from a neighbour in the same order, and in the other order, where an adjacent one gives 1.
const IN_ORDER: f32 = 0.44;
const OUT_OF_ORDER: f32 = 0.59;
/// Support falls by this much for each word between the two, on either side.
const FALLOFF: f32 = 0.14;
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
    /// For each token of side 1, the next with its stem. Like `Word::first`, it is an index of `stems`.
    next: Vec<u32>,
    /// The tokens of side 0 whose stem side 1 has too.
    shared: Vec<u32>,
    /// Where the dots of each token of side 0 start.
    rows: Vec<u32>,
    dots: Vec<Dot>,
}

#[derive(Clone, Copy, Default)]
struct Word {
    counts: [u16; 2],
    /// Its first token on side 1, or zero.
    first: u32,
}

/// A possible link.
struct Dot {
    at: [u32; 2],
    rarity: f32,
    width: f32,
    support: f32,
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
        self.find_dots(tokens[0], vocabulary, tile, &taken[0]);
        self.forget_words();
        self.lend_support(tile[0].start, scale);
        let weighed = self.dots.iter().map(|dot| Link {
            at: dot.at,
            rarity: dot.rarity,
            certainty: dot.support / (dot.support + HALF_CERTAIN),
            width: dot.width,
        });
        links.reserve(self.dots.len());
        links.extend(weighed.filter(|link| link.weight() >= LIGHTEST * link.width));
    }

    /// Counts the stems of both sides, and chains the free tokens of side 1 by stem.
    fn count_words(&mut self, tokens: [&[Token]; 2], vocabulary: &Vocabulary, tile: &Spans, taken: &Ranges) {
        let Self { words, stems, next, .. } = self;
        words.resize(vocabulary.stem_count(), Word::default());
        for (side, stems) in stems.iter_mut().enumerate() {
            let beyond = u32::MAX - side as u32;
            stems.clear();
            stems.push(beyond);
            stems.extend(tokens[side][index(&tile[side])].iter().map(|&token| {
                let stem = vocabulary.stem(token);
                let count = &mut words[stem as usize].counts[side];
                *count = count.saturating_add(1);
                stem
            }));
            stems.push(beyond);
        }
        next.resize(stems[1].len(), 0);
        for span in taken.gaps(&tile[1]).into_iter().rev() {
            for column in (span.start - tile[1].start + 1..span.end - tile[1].start + 1).rev() {
                next[column as usize] = std::mem::replace(&mut words[stems[1][column as usize] as usize].first, column);
            }
        }
    }

    fn forget_words(&mut self) {
        for stems in &self.stems {
            stems[1..stems.len() - 1].iter().for_each(|&stem| self.words[stem as usize] = Word::default());
        }
    }

    fn find_dots(&mut self, tokens: &[Token], vocabulary: &Vocabulary, tile: &Spans, taken: &Ranges) {
        let Self { words, stems, next, shared, rows, dots } = self;
        let pairings = |word: Word| u32::from(word.counts[0]) * u32::from(word.counts[1]);
        let mut count = 0;
        shared.resize(stems[0].len(), 0);
        for span in taken.gaps(&tile[0]) {
            for row in span.start - tile[0].start + 1..span.end - tile[0].start + 1 {
                let word = words[stems[0][row as usize] as usize];
                shared[count] = row;
                count += usize::from((word.first != 0) & (pairings(word) <= MOST_PAIRINGS));
            }
        }

        rows.clear();
        rows.resize(stems[0].len(), 0);
        dots.clear();
        for &row in &shared[..count] {
            let (a, row) = (tile[0].start + row - 1, row as usize);
            let (token, word) = (tokens[a as usize], words[stems[0][row] as usize]);
            let rarity = meaning(token, vocabulary) / (pairings(word) as f32).sqrt();
            // A lone letter or digit counts for less, since any two people write a formula alike.
            let is_lone = (token.width() == WORD) & (vocabulary.letters(token) == 1);
            let width = if is_lone { LONE_LETTER } else { token.words() };
            let (is_rare, before, after) = (pairings(word) <= FREQUENT, stems[0][row - 1], stems[0][row + 1]);
            let mut column = word.first as usize;
            while column != 0 {
                let is_plausible = is_rare | (before == stems[1][column - 1]) | (after == stems[1][column + 1]);
                // Taking a dot back costs less than a branch that is guessed wrong.
                dots.push(Dot { at: [a, tile[1].start + column as u32 - 1], rarity, width, support: 0.0 });
                dots.truncate(dots.len() - usize::from(!is_plausible));
                column = next[column] as usize;
            }
            rows[row] = dots.len() as u32;
        }
        let mut start = 0;
        for row in rows {
            start = start.max(*row);
            *row = start;
        }
    }

    fn lend_support(&mut self, first_row: u32, scale: f32) {
        let reach = (REACH * scale.min(3.0)) as u32;
        // By order, and by the tokens between two dots. A word has three tokens at most.
        let share = |is_in_order: bool, between: usize| match between {
            0 if is_in_order => 1.0,
            _ => (if is_in_order { IN_ORDER } else { OUT_OF_ORDER }) / (1.0 + FALLOFF * between as f32 / scale),
        };
        let shares: [[f32; 6 * REACH as usize]; 2] =
            [false, true].map(|is_in_order| std::array::from_fn(|between| share(is_in_order, between)));
        let row_start = |row: u32| self.rows[(row as usize).min(self.rows.len() - 1)] as usize;
        for this in 0..self.dots.len() {
            let Dot { at: [a, b], rarity, width, .. } = self.dots[this];
            let (lent, mut received) = (rarity + SUPPORT_FLOOR * width, 0.0);
            for other in &mut self.dots[row_start(a - first_row + 1)..row_start(a - first_row + 1 + reach)] {
                // Whether a dot is near is unpredictable, so a far one is multiplied by zero.
                let apart = other.at[1].abs_diff(b).wrapping_sub(1);
                let between = (other.at[0] - a - 1 + apart.min(reach)) as usize;
                let share = shares[usize::from(other.at[1] > b)][between] * f32::from(u8::from(apart < reach));
                received += share * (other.rarity + SUPPORT_FLOOR * other.width);
                other.support += share * lent;
            }
            self.dots[this].support += received;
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
    let mut length = 0;
    for (number, is_kept) in is_kept.into_iter().enumerate() {
        links[length] = links[number];
        length += usize::from(is_kept);
    }
    links.truncate(length);
}
