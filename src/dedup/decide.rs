//! Decides which documents of one group to drop.
//!
//! Only the kept documents are indexed, so a thousand near copies of one text cost one comparison each.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::model::Relation;
use super::sketch::Sketcher;
use super::text::Text;
use crate::judge::score::share;
use crate::matching::diff::{self, Block};
use crate::matching::exact::RunFinder;
use crate::token::Windows;

/// Only the first holders of a fingerprint are indexed. One that more have is a template's, and tells nothing apart.
const MAX_HOLDERS: u32 = 16;
/// A document is compared with this many of the sources, and as many of the other kept documents.
const CANDIDATES: usize = 4;
/// The table of a text with this many tokens is kept, since a book may contain thousands of short documents.
const MIN_CACHED_TOKENS: usize = 2000;
/// The coverage of a text that has the same words as another, but other symbols.
const SAME_WORDS_COVERAGE: f64 = 0.9999;

#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    /// The member that is kept in its place.
    pub of: usize,
    pub relation: Relation,
    pub coverage: f64,
}

/// The members to drop. `members` are in the order of their ranks, and the first `sources` of them are always kept.
/// `tick` is called for each.
pub(crate) fn decide(members: &[&Text], sources: usize, sketcher: &Sketcher, tick: &dyn Fn()) -> Vec<(usize, Verdict)> {
    let windows = diff::seed_windows();
    let mut comparer =
        Comparer { members, threshold: sketcher.criteria.threshold, windows: &windows, finders: FxHashMap::default() };
    let (mut kept, mut dropped) = (KeptIndex::default(), Vec::new());
    // For each distinct text, the verdict on any later copy of it.
    let mut copies: FxHashMap<&Text, Verdict> = FxHashMap::default();
    for (member, &text) in members.iter().enumerate() {
        tick();
        let is_source = member < sources;
        if sources == members.len() {
            continue;
        }
        if let Some(&verdict) = copies.get(text) {
            dropped.extend((!is_source).then_some((member, verdict)));
            continue;
        }
        let sketch = sketcher.sketch(text);
        let mut verdict = None;
        if !is_source && !text.is_partial {
            let candidates = kept.candidates(&sketch, sketcher.votes_needed(sketch.len()));
            // A source is named if there is one, since that is what a check for contamination asks.
            let (of_sources, others): (Vec<usize>, Vec<usize>) =
                candidates.into_iter().partition(|&other| other < sources);
            verdict = comparer.best(member, &of_sources).or_else(|| comparer.best(member, &others));
        }
        match verdict {
            Some(verdict) => dropped.push((member, verdict)),
            None => kept.add(member, &sketch),
        }
        copies.insert(text, verdict.unwrap_or(Verdict { of: member, relation: Relation::Identical, coverage: 1.0 }));
    }
    dropped
}

/// An inverted index from fingerprints to the kept members that have them.
#[derive(Default)]
struct KeptIndex {
    /// For each fingerprint, the number of its holders and the last one's index in `holders`.
    lists: FxHashMap<u64, (u32, u32)>,
    /// A member, and the index of the previous holder of the same fingerprint.
    holders: Vec<(u32, u32)>,
}

impl KeptIndex {
    fn add(&mut self, member: usize, sketch: &[u64]) {
        for &fingerprint in sketch {
            let (count, last) = self.lists.entry(fingerprint).or_default();
            if *count < MAX_HOLDERS {
                self.holders.push((member as u32, *last));
                (*count, *last) = (*count + 1, self.holders.len() as u32 - 1);
            }
        }
    }

    /// The members that may have `needed` fingerprints of a sketch, those with the most and the rarest first.
    fn candidates(&self, sketch: &[u64], needed: usize) -> Vec<usize> {
        /// Divisible by every possible number of holders, so that weights are exact.
        const UNIT_WEIGHT: u64 = 720_720;
        // For each member, the votes of fingerprints whose lists are complete, and the weight of all its votes.
        let mut tallies: FxHashMap<u32, (usize, u64)> = FxHashMap::default();
        let mut full_lists = 0;
        for &(count, mut at) in sketch.iter().filter_map(|fingerprint| self.lists.get(fingerprint)) {
            full_lists += usize::from(count == MAX_HOLDERS);
            for _ in 0..count {
                let (member, previous) = self.holders[at as usize];
                let (votes, weight) = tallies.entry(member).or_default();
                *votes += usize::from(count < MAX_HOLDERS);
                *weight += UNIT_WEIGHT / u64::from(count);
                at = previous;
            }
        }
        let mut candidates: Vec<_> =
            tallies.into_iter().filter(|(_, (votes, _))| votes + full_lists >= needed).collect();
        candidates.sort_unstable_by_key(|&(member, (_, weight))| (Reverse(weight), member));
        candidates.into_iter().map(|(member, _)| member as usize).collect()
    }
}

struct Comparer<'a> {
    members: &'a [&'a Text],
    threshold: f64,
    windows: &'a Windows<'a>,
    finders: FxHashMap<usize, RunFinder<'a>>,
}

impl Comparer<'_> {
    /// Of the first candidates that are long enough, the one that has the most of a member, if that is enough.
    fn best(&mut self, member: usize, candidates: &[usize]) -> Option<Verdict> {
        let (members, threshold) = (self.members, self.threshold);
        let length = members[member].tokens.len();
        let is_enough = |part: usize, whole: usize| part as f64 / whole as f64 >= threshold;
        let long_enough = candidates.iter().filter(|&&other| is_enough(members[other].tokens.len(), length));
        let matches = long_enough.take(CANDIDATES).map(|&other| (self.matched_tokens(other, member), Reverse(other)));
        let (matched, Reverse(of)) = matches.max().filter(|&(matched, _)| is_enough(matched, length))?;
        let relation = if is_enough(matched, members[of].tokens.len()) { Relation::Near } else { Relation::Contained };
        let has_same_words = members[of].tokens == members[member].tokens;
        let coverage = if has_same_words { SAME_WORDS_COVERAGE } else { share(matched, length) };
        (coverage >= threshold).then_some(Verdict { of, relation, coverage })
    }

    fn matched_tokens(&mut self, kept: usize, member: usize) -> usize {
        let texts = [kept, member].map(|member| &self.members[member].tokens[..]);
        let finder = self.finders.remove(&kept).unwrap_or_else(|| RunFinder::new(texts[0], self.windows));
        let matched = diff::blocks(&finder, texts).iter().map(Block::matched_tokens).sum();
        if texts[0].len() >= MIN_CACHED_TOKENS {
            self.finders.insert(kept, finder);
        }
        matched
    }
}
