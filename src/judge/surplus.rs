//! Leaves out of a very large report most of the passages that say nothing new.
//!
//! In a class of 31 projects, each of the 465 pairs has the whole starter as some 400 passages. The report shows that
//! text once, with everyone who has it, so listing it again for each pair would only make the report ten times as large.
//! Likewise, two generated pages have a passage for each of the hundreds of places where they repeat one phrase.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::score::ScoredPair;
use crate::collection::{Collection, Explanation};

/// A report with up to this many surplus passages lists them all.
const ALWAYS_LISTED: usize = 50_000;
/// Otherwise a pair keeps this many of its longest passages of widespread or supplied text.
const KEPT_IF_EXPLAINED: usize = 5;
/// A pair that stands out is read closely, and its reader should see the starter around the evidence.
const KEPT_IF_STANDING_OUT: usize = 500;

/// The pairs must have their verdicts.
pub(super) fn leave_out(collection: &Collection, pairs: &mut [ScoredPair]) {
    if pairs.iter().map(|pair| pair.verdict.passages.len()).sum::<usize>() <= ALWAYS_LISTED {
        return;
    }
    let surplus: Vec<Vec<bool>> = pairs.par_iter().map(|pair| find(collection, pair)).collect();
    if surplus.iter().flatten().filter(|&&is_surplus| is_surplus).count() > ALWAYS_LISTED {
        pairs.par_iter_mut().zip(surplus).for_each(|(pair, is_surplus)| remove(pair, &is_surplus));
    }
}

/// For each passage of a pair, whether it is surplus.
fn find(collection: &Collection, pair: &ScoredPair) -> Vec<bool> {
    let (mut is_surplus, mut shown_elsewhere, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for (number, (([document, _], passage), verdict)) in pair.passages().zip(&pair.verdict.passages).enumerate() {
        let text = collection.tokens_at(&(document, passage.spans[0].clone()));
        let is_repeat = passage.kept.is_none() && !seen.insert((text, verdict.explanation.is_none()));
        is_surplus.push(is_repeat);
        if !is_repeat && matches!(verdict.explanation, Some(Explanation::Widespread | Explanation::Supplied)) {
            shown_elsewhere.push((Reverse(passage.matched_tokens(0)), number));
        }
    }
    shown_elsewhere.sort_unstable();
    let kept = if pair.verdict.stands_out() { KEPT_IF_STANDING_OUT } else { KEPT_IF_EXPLAINED };
    shown_elsewhere.into_iter().skip(kept).for_each(|(_, number)| is_surplus[number] = true);
    is_surplus
}

fn remove(pair: &mut ScoredPair, is_surplus: &[bool]) {
    let (mut for_passages, mut for_verdicts) = (is_surplus.iter(), is_surplus.iter());
    for alignment in &mut pair.alignments {
        alignment.passages.retain(|_| for_passages.next() == Some(&false));
        alignment.passages.shrink_to_fit();
    }
    pair.verdict.passages.retain(|_| for_verdicts.next() == Some(&false));
    pair.verdict.passages.shrink_to_fit();
    pair.verdict.passages_left_out = is_surplus.len() - pair.verdict.passages.len();
}
