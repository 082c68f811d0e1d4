//! Finds the submissions, apart from a pair, that have most of a passage.

use rustc_hash::FxHashMap;

use super::holder_sets::SetId;
use super::holders::Holders;
use super::score::ScoredPair;
use super::verdict::Others;
use super::window_index::WindowIndex;
use crate::collection::PerKind;
use crate::input::Role;
use crate::util::ranges::Span;
use crate::util::threads::PerThread;

/// A thread forgets what it has counted once that takes this much memory.
const MAX_CACHED_BYTES: usize = 8 << 20;
/// About what an entry of a cache takes, besides its holders.
const BYTES_PER_ENTRY: usize = 100;
/// A set with at least this many members has them cached in a list.
const LARGE_SET: usize = 8;
/// How many of the others are named. Text that more have is plainly widespread, whoever they are.
const MAX_NAMED: usize = 10;

#[derive(Default)]
pub(super) struct OtherHolders(PerThread<Counter>);

#[derive(Default)]
struct Counter {
    /// The submissions that have most of some spans of a document, sources first. A template is the same passage in all
    /// of a student's pairs.
    cache: FxHashMap<(usize, Vec<Span>), Vec<u32>>,
    /// The members of the large sets. Reading them from their trie misses the cache at every step.
    members: FxHashMap<SetId, Vec<u32>>,
    cached_bytes: usize,
    /// For each submission, how many tokens it covers and where the last of them ends. All are 0 between counts.
    covered: Vec<(u32, u32)>,
}

impl OtherHolders {
    /// Says in the verdict of each of a pair's passages who else has it.
    pub fn name_in(&self, holders: &PerKind<Holders>, pair: &mut ScoredPair) {
        let mut verdicts = std::mem::take(&mut pair.verdict.passages);
        for (([document, _], passage), verdict) in pair.passages().zip(&mut verdicts) {
            let index = &holders[holders.prose.index.collection.documents[document].kind()].index;
            verdict.others = self.find(index, pair.submissions, document, vec![passage.spans[0].clone()]);
            if let Some(part) = &mut verdict.evidence_part {
                part.others = self.find(index, pair.submissions, document, part.tokens[0].iter().collect());
            }
        }
        pair.verdict.passages = verdicts;
    }

    /// The submissions, apart from a pair, whose windows cover more than half of some spans, which are in order.
    fn find(&self, index: &WindowIndex, pair: [usize; 2], document: usize, spans: Vec<Span>) -> Others {
        let without_pair = |holders: &[u32]| {
            let others = holders.iter().copied().filter(|&holder| !pair.contains(&(holder as usize)));
            Others { count: others.clone().count(), named: others.take(MAX_NAMED).collect() }
        };
        let key = (document, spans);
        let mut counter = self.0.lock_local();
        if let Some(holders) = counter.cache.get(&key) {
            return without_pair(holders);
        }
        let runs: Vec<_> = key.1.iter().flat_map(|span| runs_of_equal_holders(index, document, span)).collect();
        let length: usize = key.1.iter().map(|span| span.len()).sum();
        // Most passages are the pair's alone, which shows without going through any large set.
        let has_others = |set: SetId| {
            index.sets.frequency(set).holders() > 2 || index.sets.members(set).any(|member| !pair.contains(&member))
        };
        let with_others = runs.iter().filter(|(set, _)| has_others(*set));
        if 2 * with_others.map(|(_, tokens)| tokens.len()).sum::<usize>() <= length {
            return Others::default();
        }
        let mut holders = counter.holders_of_most(index, &runs, length);
        holders.sort_unstable_by_key(|&holder| {
            (index.collection.submissions[holder as usize].role != Role::Source, holder)
        });
        let others = without_pair(&holders);
        if counter.cached_bytes > MAX_CACHED_BYTES {
            (counter.cache, counter.members, counter.cached_bytes) = Default::default();
        }
        // Most of its capacity was for those who have too little of the passage.
        holders.shrink_to_fit();
        counter.cached_bytes += BYTES_PER_ENTRY + holders.len() * size_of::<u32>();
        counter.cache.insert(key, holders);
        others
    }
}

impl Counter {
    fn holders_of_most(&mut self, index: &WindowIndex, runs: &[(SetId, Span)], length: usize) -> Vec<u32> {
        self.covered.resize(index.collection.submissions.len(), (0, 0));
        let mut holders = Vec::new();
        for (set, tokens) in runs {
            let members = index.sets.members(*set).map(|member| member as u32);
            let cover = |member: u32| {
                let (count, end) = &mut self.covered[member as usize];
                if *count == 0 {
                    holders.push(member);
                }
                *count += tokens.end.saturating_sub(tokens.start.max(*end));
                *end = tokens.end.max(*end);
            };
            match index.sets.frequency(*set).holders() {
                ..LARGE_SET => members.for_each(cover),
                size => {
                    let list = || {
                        self.cached_bytes += BYTES_PER_ENTRY + size * size_of::<u32>();
                        members.collect()
                    };
                    self.members.entry(*set).or_insert_with(list).iter().copied().for_each(cover);
                }
            }
        }
        holders.retain(|&holder| 2 * std::mem::take(&mut self.covered[holder as usize]).0 as usize > length);
        holders
    }
}

/// The tokens of each run of overlapping windows that have the same holders, in order.
fn runs_of_equal_holders(index: &WindowIndex, document: usize, span: &Span) -> Vec<(SetId, Span)> {
    let mut runs: Vec<(SetId, Span)> = Vec::new();
    for run in index.runs_within(document, span.clone()) {
        match runs.last_mut() {
            Some((set, tokens)) if *set == run.set && run.tokens().start <= tokens.end => tokens.end = run.tokens().end,
            _ => runs.push((run.set, run.tokens())),
        }
    }
    runs
}
