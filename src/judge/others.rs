//! Counts the submissions, apart from a pair, that have most of a passage.

use rustc_hash::FxHashMap;

use super::holder_sets::SetId;
use super::window_index::WindowIndex;
use crate::collection::Place;
use crate::util::ranges::Span;
use crate::util::threads::PerThread;

/// A thread forgets what it has counted once it holds this many holders in all.
const MAX_CACHED_HOLDERS: usize = 1 << 20;

#[derive(Default)]
pub(super) struct OtherHolders(PerThread<Counter>);

#[derive(Default)]
struct Counter {
    /// The submissions that have most of each place. A template is the same passage in all of a student's pairs.
    cache: FxHashMap<Place, Vec<u32>>,
    cached_holders: usize,
    /// For each submission, how many tokens it covers and where the last of them ends. All are 0 between counts.
    covered: Vec<(u32, u32)>,
}

impl OtherHolders {
    /// How many submissions, apart from a pair, have windows that cover more than half of some tokens.
    pub fn count(&self, index: &WindowIndex, pair: [usize; 2], document: usize, span: &Span) -> usize {
        let count_others =
            |holders: &[u32]| holders.iter().filter(|&&holder| !pair.contains(&(holder as usize))).count();
        let mut counter = self.0.lock_local();
        if let Some(holders) = counter.cache.get(&(document, span.clone())) {
            return count_others(holders);
        }
        let runs = runs_of_equal_holders(index, document, span);
        // Most passages are the pair's alone, which shows without going through any large set.
        let with_others = runs.iter().filter(|(set, _)| index.sets.members(*set).any(|member| !pair.contains(&member)));
        if 2 * with_others.map(|(_, tokens)| tokens.len()).sum::<usize>() <= span.len() {
            return 0;
        }
        let holders = counter.holders_of_most(index, &runs, span.len());
        let others = count_others(&holders);
        if counter.cached_holders > MAX_CACHED_HOLDERS {
            (counter.cache, counter.cached_holders) = Default::default();
        }
        counter.cached_holders += holders.len();
        counter.cache.insert((document, span.clone()), holders);
        others
    }
}

impl Counter {
    fn holders_of_most(&mut self, index: &WindowIndex, runs: &[(SetId, Span)], length: usize) -> Vec<u32> {
        self.covered.resize(index.collection.submissions.len(), (0, 0));
        let mut holders = Vec::new();
        for (set, tokens) in runs {
            for member in index.sets.members(*set) {
                let (count, end) = &mut self.covered[member];
                if *count == 0 {
                    holders.push(member as u32);
                }
                *count += tokens.end.saturating_sub(tokens.start.max(*end));
                *end = tokens.end.max(*end);
            }
        }
        holders.retain(|&holder| 2 * std::mem::take(&mut self.covered[holder as usize]).0 as usize > length);
        holders
    }
}

/// The tokens of each run of overlapping windows that have the same holders, in order.
fn runs_of_equal_holders(index: &WindowIndex, document: usize, span: &Span) -> Vec<(SetId, Span)> {
    let mut runs: Vec<(SetId, Span)> = Vec::new();
    for window in index.within(document, span.clone()) {
        match runs.last_mut() {
            Some((set, tokens)) if *set == window.set && window.tokens.start <= tokens.end => {
                tokens.end = window.tokens.end
            }
            _ => runs.push((window.set, window.tokens)),
        }
    }
    runs
}
