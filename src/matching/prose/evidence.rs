//! Measures whether some links show copying, or only two people writing on one subject.
//!
//! People who answer one question use the same words, and some of the same technical terms. But they seldom put rare
//! words side by side in the same way, or keep a long series of words in the same order.

use super::link::Link;
use super::weights::EvidenceWeights;
use crate::token::{Token, Vocabulary, WORD};

/// A run is a phrase if it has more than two words. The excess allows for rounding.
const PHRASE_WORDS: f32 = 2.01;

/// Links sorted by side 0, and how strongly they point to copying.
pub(super) struct Evidence {
    pub links: Vec<Link>,
    pub strength: f32,
}

/// A link's tokens, and what it adds to the strength.
struct LinkValue {
    at: [u32; 2],
    value: f32,
}

impl Evidence {
    pub fn new(links: Vec<Link>, tokens_per_word: f32, weights: &EvidenceWeights) -> Self {
        let mut link_values = link_values(&links, weights);
        let on_a = best_segments(&link_values, 0, tokens_per_word, weights);
        link_values.sort_by_key(|&LinkValue { at: [_, b], .. }| b);
        let on_b = best_segments(&link_values, 1, tokens_per_word, weights);
        let strength = weights.denser_side * on_a.max(on_b) + (1.0 - weights.denser_side) * on_a.min(on_b);
        Self { links, strength }
    }

    /// The evidence of the wanted links alone.
    pub fn only(&self, is_wanted: impl Fn(&Link) -> bool, tokens_per_word: f32, weights: &EvidenceWeights) -> Self {
        let mut links = Vec::with_capacity(self.links.len());
        links.extend(self.links.iter().filter(|link| is_wanted(link)));
        if links.len() == self.links.len() {
            Self { links, ..*self }
        } else {
            Self::new(links, tokens_per_word, weights)
        }
    }
}

fn link_values(links: &[Link], weights: &EvidenceWeights) -> Vec<LinkValue> {
    let mut run_words = 0.0;
    let mut link_values: Vec<LinkValue> = Vec::with_capacity(links.len());
    for link in links {
        let continues = link_values.last().is_some_and(|last| last.at.map(|at| at + 1) == link.at);
        run_words = link.width + if continues { run_words } else { 0.0 };
        let in_context = link.certainty * link.certainty * (link.rarity + weights.in_context * link.width);
        let in_phrase = if run_words > PHRASE_WORDS { weights.in_phrase * link.width } else { 0.0 };
        link_values.push(LinkValue { at: link.at, value: in_context + weights.rare * link.rarity + in_phrase });
    }
    for member in longest_increasing_subsequence(links) {
        link_values[member].value += weights.in_series * links[member].width;
    }
    link_values
}

/// The best total over any choice of segments on one side. A segment earns the values of its links and pays for its
/// length, and each break between two segments has a fixed cost.
fn best_segments(link_values: &[LinkValue], side: usize, tokens_per_word: f32, weights: &EvidenceWeights) -> f32 {
    let (token_cost, break_cost) = (weights.chance / tokens_per_word, f64::from(weights.break_cost));
    let (mut best, mut open, mut position) = (0.0f64, 0.0f64, 0);
    for LinkValue { at, value } in link_values {
        let if_continued = open - f64::from(token_cost * (at[side] - position) as f32);
        let if_restarted = larger(best - break_cost, 0.0);
        open = larger(if_continued, if_restarted) + f64::from(*value);
        (best, position) = (larger(best, open), at[side]);
    }
    best as f32
}

/// The indices of the longest series of links that are in the same order on both sides, found by patience sorting.
fn longest_increasing_subsequence(links: &[Link]) -> impl Iterator<Item = usize> {
    let (mut tails, mut predecessors): (Vec<usize>, _) =
        (Vec::with_capacity(links.len()), Vec::with_capacity(links.len()));
    for (number, link) in links.iter().enumerate() {
        let is_lower = |&tail: &usize| links[tail].at[1] < link.at[1];
        let length = if tails.last().is_none_or(is_lower) { tails.len() } else { tails.partition_point(is_lower) };
        predecessors.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        if length == tails.len() { tails.push(number) } else { tails[length] = number }
    }
    std::iter::successors(tails.last().copied(), move |&member| predecessors[member])
}

/// Whether a text uses almost all its long words more than once, as forms and logs do. A word can then be rare in a
/// region by chance alone. In ordinary prose, a third or more of the first few hundred long words occur only once.
pub(super) fn is_formulaic(tokens: &[Token], vocabulary: &Vocabulary) -> bool {
    const MIN_SAMPLE: usize = 100;
    const MAX_SAMPLE: usize = 300;
    let long_words = tokens.iter().filter(|token| token.width() == WORD).map(|&token| vocabulary.content_stem(token));
    let mut sample: Vec<u32> = long_words.filter(|&content_stem| content_stem != 0).take(MAX_SAMPLE).collect();
    sample.sort_unstable();
    let used_once = sample.chunk_by(|a, b| a == b).filter(|uses| uses.len() == 1).count();
    sample.len() >= MIN_SAMPLE && used_once * 6 < sample.len()
}

/// Like `max`, but it compiles to one instruction because it does not handle NaN.
#[inline]
pub(super) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
