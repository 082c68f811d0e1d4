//! Settles overlaps between passages, and keeps the promise that every long exact run is reported.

use std::collections::BTreeMap;

use super::{Passage, Spans};
use crate::token::Token;
use crate::util::ranges::{Ranges, Span, hull, index, overlap};

/// Keeps each of some items, strongest first, unless a stronger one has most of either of its sides.
pub(super) fn strongest<T>(mut items: Vec<T>, spans_of: impl Fn(&T) -> &Spans) -> Vec<T> {
    let mut claimed: [BTreeMap<u32, u32>; 2] = Default::default();
    items.retain(|item| {
        let spans = spans_of(item);
        let is_claimed = |side: usize| {
            let before =
                claimed[side].range(..spans[side].end).rev().map(|(&start, &end)| overlap(&(start..end), &spans[side]));
            2 * before.take_while(|&shared| shared > 0).sum::<usize>() > spans[side].len()
        };
        let is_kept = !is_claimed(0) && !is_claimed(1);
        if is_kept {
            for side in [0, 1] {
                claimed[side].insert(spans[side].start, spans[side].end);
            }
        }
        is_kept
    });
    items
}

/// Adds each run to an edited passage that it overlaps on both sides, or as a passage of its own.
/// A passage whose two sides turn out equal becomes verbatim, and so does one that matches fewer than
/// `stray` tokens beside a run.
pub(super) fn with_runs(
    mut passages: Vec<Passage>,
    runs: &[Spans],
    tokens: [&[Token]; 2],
    stray: usize,
) -> Vec<Passage> {
    passages.sort_by_key(|passage| passage.spans[0].start);
    let original: Vec<Spans> = passages.iter().map(|passage| passage.spans.clone()).collect();
    let mut absorbed: Vec<Vec<&Spans>> = vec![Vec::new(); passages.len()];
    let mut alone = Vec::new();
    for run in runs {
        let before = original[..original.partition_point(|spans| spans[0].start < run[0].end)].iter().enumerate().rev();
        let mut touching = before.take_while(|(_, spans)| overlap(&spans[0], &run[0]) > 0);
        match touching.find(|(_, spans)| overlap(&spans[1], &run[1]) > 0) {
            Some((host, _)) => absorbed[host].push(run),
            None => alone.push(run),
        }
    }
    for (passage, runs) in passages.iter_mut().zip(absorbed) {
        let kept: [Ranges; 2] =
            [0, 1].map(|side| passage.matched(side).chain(runs.iter().map(|run| run[side].clone())).collect());
        passage.spans =
            [0, 1].map(|side| runs.iter().fold(passage.spans[side].clone(), |span: Span, run| hull(&span, &run[side])));
        let [a, b] = [0, 1].map(|side| &tokens[side][index(&passage.spans[side])]);
        *passage = match runs[..] {
            // A sentence's edge may lie a few words beyond a run, but those words are no evidence.
            [run] if kept[0].count() - run[0].len() < stray => Passage::exact(run.clone()),
            _ => Passage {
                spans: passage.spans.clone(),
                kept: (a != b).then_some(kept),
                renamed: std::mem::take(&mut passage.renamed),
            },
        };
    }
    let matched = [0, 1].map(|side| passages.iter().flat_map(|passage| passage.matched(side)).collect::<Ranges>());
    alone.retain(|run| !matched[0].covers(&run[0]) || !matched[1].covers(&run[1]));
    passages.extend(alone.into_iter().cloned().map(Passage::exact));
    passages
}
