//! Merges exact runs with edited passages, so that every long exact run is reported whatever else was found.

use crate::collection::{Passage, Spans, extent};
use crate::token::Token;
use crate::util::ranges::{Ranges, index, overlap};

/// Merges each run into an edited passage that it overlaps on both sides. Any other run becomes a passage of its own,
/// unless the passages already match all its tokens.
///
/// A passage becomes verbatim if its two sides turn out to be equal. A passage that has a single run, and matches fewer
/// than `min_extra_tokens` other tokens, is replaced by that run.
pub(crate) fn with_runs(
    mut passages: Vec<Passage>,
    runs: &[Spans],
    tokens: [&[Token]; 2],
    min_extra_tokens: usize,
) -> Vec<Passage> {
    passages.sort_by_key(|Passage { spans: [a, _], .. }| a.start);
    let mut absorbed: Vec<Vec<&Spans>> = vec![Vec::new(); passages.len()];
    let mut alone = Vec::new();
    for run in runs {
        match overlapping_passage(run, &passages) {
            Some(passage) => absorbed[passage].push(run),
            None => alone.push(run),
        }
    }
    for (passage, runs) in passages.iter_mut().zip(absorbed) {
        absorb(passage, &runs, tokens, min_extra_tokens);
    }
    let [matched_a, matched_b] =
        [0, 1].map(|side| passages.iter().flat_map(|passage| passage.matched(side)).collect::<Ranges>());
    alone.retain(|[a, b]| !matched_a.covers(a) || !matched_b.covers(b));
    passages.extend(alone.into_iter().cloned().map(Passage::exact));
    passages
}

/// The index of the last passage that overlaps a run on both sides. `passages` are sorted by side 0.
fn overlapping_passage([run_a, run_b]: &Spans, passages: &[Passage]) -> Option<usize> {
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

fn absorb(passage: &mut Passage, runs: &[&Spans], tokens: [&[Token]; 2], min_extra_tokens: usize) {
    let kept: [Ranges; 2] =
        [0, 1].map(|side| passage.matched(side).chain(runs.iter().map(|run| run[side].clone())).collect());
    // A passage may have been extended a few words beyond a run to reach a sentence boundary, but those words are no
    // evidence of editing.
    if let &[run] = runs
        && kept[0].count() - run[0].len() < min_extra_tokens
    {
        *passage = Passage::exact(run.clone());
        return;
    }
    passage.spans = extent(runs.iter().copied().chain([&passage.spans]));
    let [a, b] = [0, 1].map(|side| &tokens[side][index(&passage.spans[side])]);
    passage.kept = (a != b).then_some(kept);
}
