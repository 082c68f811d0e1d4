//! Pairs the words of two short stretches, and weighs each pairing.
//!
//! A word that both stretches have is weak evidence, since two texts on one subject share many.
//! It gains weight from being long, from being rare in both, and above all from having paired
//! neighbours on both sides, best of all in the same order.

use super::Spans;
use crate::hash::mix;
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
    SHORT_WORD + (1.0 - SHORT_WORD) / f32::from(LONG_WORD) * f32::from(vocabulary.stem(token).letters)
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
    /// Open addressing, by stem. Both sides' words have a slot.
    words: Vec<Word>,
    /// The slot of each token's stem, with a slot of no word at both ends.
    slots: [Vec<u32>; 2],
    /// For each token of side 1, the next with its stem.
    next: Vec<u32>,
    /// Where the dots of each token of side 0 start.
    rows: Vec<u32>,
    dots: Vec<Dot>,
}

#[derive(Clone, Copy)]
struct Word {
    stem: u32,
    counts: [u32; 2],
    /// Its first token on side 1.
    first: u32,
}

/// A possible link.
struct Dot {
    at: [u32; 2],
    rarity: f32,
    width: f32,
    support: f32,
}

const NONE: u32 = u32::MAX;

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
        self.find_dots(tokens, vocabulary, tile, taken);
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

    fn find_dots(&mut self, tokens: [&[Token]; 2], vocabulary: &Vocabulary, tile: &Spans, taken: &[Ranges; 2]) {
        let Self { words, slots, next, rows, dots } = self;
        let size = (2 * (tile[0].len() + tile[1].len())).next_power_of_two();
        words.clear();
        words.resize(size, Word { stem: NONE, counts: [0; 2], first: NONE });
        for (side, slots) in slots.iter_mut().enumerate() {
            slots.clear();
            slots.push(NONE - side as u32);
            slots.extend(tokens[side][index(&tile[side])].iter().map(|&token| {
                let stem = vocabulary.stem(token).id;
                let mut slot = mix(stem.into()) as usize & (size - 1);
                while (words[slot].stem != stem) & (words[slot].stem != NONE) {
                    slot = (slot + 1) & (size - 1);
                }
                words[slot].stem = stem;
                words[slot].counts[side] += 1;
                slot as u32
            }));
            slots.push(NONE - side as u32);
        }
        next.resize(tile[1].len(), NONE);
        for span in taken[1].gaps(&tile[1]).into_iter().rev() {
            for offset in (span.start - tile[1].start..span.end - tile[1].start).rev() {
                next[offset as usize] =
                    std::mem::replace(&mut words[slots[1][offset as usize + 1] as usize].first, offset);
            }
        }

        rows.clear();
        dots.clear();
        for a in taken[0].gaps(&tile[0]).into_iter().flatten() {
            let row = (a - tile[0].start) as usize;
            rows.resize(row + 1, dots.len() as u32);
            let word = words[slots[0][row + 1] as usize];
            let pairings = word.counts[0] * word.counts[1];
            if word.first == NONE || pairings > MOST_PAIRINGS {
                continue;
            }
            let token = tokens[0][a as usize];
            let rarity = meaning(token, vocabulary) / (pairings as f32).sqrt();
            // A lone letter or digit counts for less, since any two people write a formula alike.
            let width =
                if token.width() == WORD && vocabulary.stem(token).letters == 1 { LONE_LETTER } else { token.words() };
            let mut offset = word.first;
            while offset != NONE {
                let column = offset as usize;
                if (pairings <= FREQUENT)
                    | (slots[0][row] == slots[1][column])
                    | (slots[0][row + 2] == slots[1][column + 2])
                {
                    dots.push(Dot { at: [a, tile[1].start + offset], rarity, width, support: 0.0 });
                }
                offset = next[column];
            }
        }
        rows.push(dots.len() as u32);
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
    // A weight is never negative, so its bits sort as it does.
    let mut order: Vec<u64> =
        (0..).zip(links.iter()).map(|(number, link)| u64::from(!link.weight().to_bits()) << 32 | number).collect();
    order.sort_unstable();
    let mut flags = vec![false; region[0].len() + region[1].len() + links.len()];
    let (used, is_kept) = flags.split_at_mut(region[0].len() + region[1].len());
    for number in order.into_iter().map(|key| key as u32 as usize) {
        let [a, b] = links[number].at;
        let (a, b) = ((a - region[0].start) as usize, region[0].len() + (b - region[1].start) as usize);
        let is_free = !used[a] & !used[b];
        (used[a], used[b], is_kept[number]) = (used[a] | is_free, used[b] | is_free, is_free);
    }
    let mut is_kept = is_kept.iter();
    links.retain(|_| is_kept.next() == Some(&true));
}
