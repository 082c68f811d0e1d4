//! Whether a stretch of links is copying, or two people writing on one subject.
//!
//! People who answer one question use the same words, and some of the same terms. They seldom put
//! rare words side by side in the same way, or keep a long series of words in the same order.

use super::link::Link;
use super::weights;
use crate::token::{Token, Vocabulary, WORD};

/// A run is a phrase once it has more words than this: two, and a little for rounding.
const PHRASE_WORDS: f32 = 2.01;

/// Links in the order of side 0, and how strongly they point to copying.
pub(super) struct Evidence {
    pub links: Vec<Link>,
    pub strength: f32,
}

/// A link's tokens, and what it adds to the strength.
struct Worth {
    at: [u32; 2],
    value: f32,
}

impl Evidence {
    /// `scale` is the number of tokens in a word.
    pub fn new(links: Vec<Link>, scale: f32, weights: &weights::Evidence) -> Self {
        let mut worths = worths(&links, weights);
        let on_a = best_stretches(&worths, 0, scale, weights);
        worths.sort_by_key(|&Worth { at: [_, b], .. }| b);
        let on_b = best_stretches(&worths, 1, scale, weights);
        let strength = weights.denser_side * on_a.max(on_b) + (1.0 - weights.denser_side) * on_a.min(on_b);
        Self { links, strength }
    }

    pub fn only(&self, is_wanted: impl Fn(&Link) -> bool, scale: f32, weights: &weights::Evidence) -> Self {
        let mut links = Vec::with_capacity(self.links.len());
        links.extend(self.links.iter().filter(|link| is_wanted(link)));
        if links.len() == self.links.len() { Self { links, ..*self } } else { Self::new(links, scale, weights) }
    }
}

fn worths(links: &[Link], weights: &weights::Evidence) -> Vec<Worth> {
    let mut run_words = 0.0;
    let mut worths: Vec<Worth> = Vec::with_capacity(links.len());
    for link in links {
        let continues = worths.last().is_some_and(|last| last.at.map(|at| at + 1) == link.at);
        run_words = link.width + if continues { run_words } else { 0.0 };
        let in_context = link.certainty * link.certainty * (link.rarity + weights.in_context * link.width);
        let in_phrase = if run_words > PHRASE_WORDS { weights.in_phrase * link.width } else { 0.0 };
        worths.push(Worth { at: link.at, value: in_context + weights.rare * link.rarity + in_phrase });
    }
    for member in longest_series(links) {
        worths[member].value += weights.in_series * links[member].width;
    }
    worths
}

/// The worth of the best choice of stretches on one side, less their lengths and the breaks.
fn best_stretches(worths: &[Worth], side: usize, scale: f32, weights: &weights::Evidence) -> f32 {
    let (token_cost, break_cost) = (weights.chance / scale, f64::from(weights.break_cost));
    let (mut best, mut open, mut position) = (0.0f64, 0.0f64, 0);
    for Worth { at, value } in worths {
        let if_continued = open - f64::from(token_cost * (at[side] - position) as f32);
        let if_begun_anew = larger(best - break_cost, 0.0);
        open = larger(if_continued, if_begun_anew) + f64::from(*value);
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
    const LEAST_SAMPLE: usize = 100;
    const MOST_SAMPLE: usize = 300;
    let long_words = tokens.iter().filter(|token| token.width() == WORD).map(|&token| vocabulary.content_stem(token));
    let mut sample: Vec<u32> = long_words.filter(|&content_stem| content_stem != 0).take(MOST_SAMPLE).collect();
    sample.sort_unstable();
    let used_once = sample.chunk_by(|a, b| a == b).filter(|uses| uses.len() == 1).count();
    sample.len() >= LEAST_SAMPLE && used_once * 6 < sample.len()
}

/// One instruction, where `max` takes several to look for NaN.
#[inline]
pub(super) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
