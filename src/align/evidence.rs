//! Whether a stretch of links is copying, or two people writing on one subject.
//!
//! People who answer one question use the same words, and some of the same terms. They seldom put
//! rare words side by side in the same way, or keep a long series of words in the same order.

use super::link::Link;
use crate::token::{Token, Vocabulary, WORD};

// A rare word that its neighbours bear out is worth 1.

/// For each word of any kind that its neighbours bear out.
const IN_CONTEXT: f32 = 0.17;
/// For each rare word, wherever it stands.
const RARE: f32 = 0.39;
/// For each word of the longest series that both sides have in the same order.
const IN_SERIES: f32 = 0.2;
/// For each word that continues an exact run of two words or more.
const IN_PHRASE: f32 = 0.044;
/// How much the denser side counts, against the other.
const DENSER_SIDE: f32 = 0.8;
/// Against each word of a stretch.
const CHANCE: f32 = 0.14;
/// The most that a break between two good stretches costs. Heavy rewriting leaves several.
const BREAK: f32 = 1.5;

/// Links in the order of side 0, and how strongly they point to copying.
pub(super) struct Evidence {
    pub links: Vec<Link>,
    pub strength: f32,
}

impl Evidence {
    /// `scale` is the number of tokens in a word.
    pub fn new(links: Vec<Link>, scale: f32) -> Self {
        Self { strength: strength(&links, scale), links }
    }

    pub fn only(&self, is_wanted: impl Fn(&Link) -> bool, scale: f32) -> Self {
        let mut links = Vec::with_capacity(self.links.len());
        links.extend(self.links.iter().filter(|link| is_wanted(link)));
        if links.len() == self.links.len() { Self { links, ..*self } } else { Self::new(links, scale) }
    }
}

fn strength(links: &[Link], scale: f32) -> f32 {
    let mut phrase = 0.0;
    let mut worths: Vec<([u32; 2], f32)> = Vec::with_capacity(links.len());
    for link in links {
        let continues = worths.last().is_some_and(|(at, _)| at.map(|at| at + 1) == link.at);
        phrase = link.width + if continues { phrase } else { 0.0 };
        let in_context = link.certainty * link.certainty * (link.rarity + IN_CONTEXT * link.width);
        worths.push((
            link.at,
            in_context + RARE * link.rarity + if phrase > 2.01 { IN_PHRASE * link.width } else { 0.0 },
        ));
    }
    for member in longest_series(links) {
        worths[member].1 += IN_SERIES * links[member].width;
    }
    let first = best_stretches(&worths, 0, scale);
    worths.sort_by_key(|(at, _)| at[1]);
    let second = best_stretches(&worths, 1, scale);
    DENSER_SIDE * first.max(second) + (1.0 - DENSER_SIDE) * first.min(second)
}

/// The worth of the best choice of stretches on one side, less their lengths and the breaks.
fn best_stretches(worths: &[([u32; 2], f32)], side: usize, scale: f32) -> f32 {
    let (mut best, mut open, mut position) = (0.0f64, 0.0f64, 0);
    for (at, worth) in worths {
        let length = f64::from(CHANCE / scale * (at[side] - position) as f32);
        open = larger(open - length, larger(best - f64::from(BREAK), 0.0)) + f64::from(*worth);
        (best, position) = (larger(best, open), at[side]);
    }
    best as f32
}

/// The most links that rise on side 1 as they do on side 0, found by patience sorting.
fn longest_series(links: &[Link]) -> impl Iterator<Item = usize> {
    let (mut tails, mut before): (Vec<usize>, _) = (Vec::with_capacity(links.len()), Vec::with_capacity(links.len()));
    for (number, link) in links.iter().enumerate() {
        let is_lower = |&tail: &usize| links[tail].at[1] < link.at[1];
        let length = if tails.last().is_none_or(is_lower) { tails.len() } else { tails.partition_point(is_lower) };
        before.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        if length == tails.len() { tails.push(number) } else { tails[length] = number }
    }
    std::iter::successors(tails.last().copied(), move |&member| before[member])
}

/// Whether a text has hardly a long word that it uses just once, as with forms and logs. A word can then
/// be rare in a region by chance alone. In prose, a third or more of the first few hundred are used once.
pub(super) fn is_formulaic(tokens: &[Token], vocabulary: &Vocabulary) -> bool {
    const SAMPLE: [usize; 2] = [100, 300];
    let long_words = tokens.iter().filter(|token| token.width() == WORD).map(|&token| vocabulary.gist(token));
    let mut sample: Vec<u32> = long_words.filter(|&gist| gist != 0).take(SAMPLE[1]).collect();
    sample.sort_unstable();
    sample.len() >= SAMPLE[0]
        && sample.chunk_by(|a, b| a == b).filter(|uses| uses.len() == 1).count() * 6 < sample.len()
}

/// One instruction, where `max` takes several to look for NaN.
#[inline]
pub(super) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
