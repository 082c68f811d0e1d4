//! Keeps the promise that every long exact run is reported, whatever edited passages were found.

use crate::collection::{Passage, Spans, extent};
use crate::token::Token;
use crate::util::ranges::{Ranges, index, overlap};

/// Adds each run to an edited passage that it overlaps on both sides, or as a passage of its own.
/// A passage whose two sides turn out equal becomes verbatim, and so does one that matches fewer than
/// `stray` tokens beside a run.
pub(crate) fn with_runs(
    mut passages: Vec<Passage>,
    runs: &[Spans],
    tokens: [&[Token]; 2],
    stray: usize,
) -> Vec<Passage> {
    passages.sort_by_key(|Passage { spans: [a, _], .. }| a.start);
    let mut absorbed: Vec<Vec<&Spans>> = vec![Vec::new(); passages.len()];
    let mut alone = Vec::new();
    for run in runs {
        match host_of(run, &passages) {
            Some(host) => absorbed[host].push(run),
            None => alone.push(run),
        }
    }
    for (passage, runs) in passages.iter_mut().zip(absorbed) {
        absorb(passage, &runs, tokens, stray);
    }
    let [matched_a, matched_b] =
        [0, 1].map(|side| passages.iter().flat_map(|passage| passage.matched(side)).collect::<Ranges>());
    alone.retain(|[a, b]| !matched_a.covers(a) || !matched_b.covers(b));
    passages.extend(alone.into_iter().cloned().map(Passage::exact));
    passages
}

/// The last of some passages, in the order of side 0, that overlaps a run on both sides.
fn host_of([run_a, run_b]: &Spans, passages: &[Passage]) -> Option<usize> {
    let earlier = passages.partition_point(|Passage { spans: [a, _], .. }| a.start < run_a.end);
    for (number, Passage { spans: [a, b], .. }) in passages[..earlier].iter().enumerate().rev() {
        if overlap(a, run_a) == 0 {
            break;
        }
        if overlap(b, run_b) > 0 {
            return Some(number);
        }
    }
    None
}

fn absorb(passage: &mut Passage, runs: &[&Spans], tokens: [&[Token]; 2], stray: usize) {
    let kept: [Ranges; 2] =
        [0, 1].map(|side| passage.matched(side).chain(runs.iter().map(|run| run[side].clone())).collect());
    // A sentence's edge may lie a few words beyond a run, but those words are no evidence.
    if let &[run] = runs
        && kept[0].count() - run[0].len() < stray
    {
        *passage = Passage::exact(run.clone());
        return;
    }
    passage.spans = extent(runs.iter().copied().chain([&passage.spans]));
    let [a, b] = [0, 1].map(|side| &tokens[side][index(&passage.spans[side])]);
    passage.kept = (a != b).then_some(kept);
}
