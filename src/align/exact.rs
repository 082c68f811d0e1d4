//! Covers every window that two documents share with maximal exact runs.
//!
//! Listing every pair of equal windows is quadratic on repetitive text. A run is made only for a
//! window that no run covers yet, so there are never more runs than tokens.

use std::cmp::Reverse;

use super::Spans;
use super::table::WindowTable;
use crate::ranges::{Ranges, Span, index};
use crate::token::Token;

/// How many occurrences are tried as a window's partner, from the first and from the expected place.
/// More would find slightly longer runs in repetitive text, at a proportional cost.
const PARTNERS_TRIED: usize = 4;

/// A sequence of tokens that the table's document repeats, and where it starts on each side.
struct Repeat {
    length: u32,
    starts: [Vec<u32>; 2],
}

/// Equal runs that hold every shared window of both sides. Side 1 is `other`, and only its
/// `stretches` can hold any.
pub(super) fn cover(table: &WindowTable, other: &[Token], stretches: &[Span]) -> Vec<Spans> {
    let (mut runs, mut hits): (Vec<Spans>, _) = (Vec::new(), Vec::new());
    for stretch in stretches {
        // A window that occurs once here has one possible run, and needs no lookup once inside it.
        table.windows.for_each(
            &other[index(stretch)],
            #[inline(always)]
            |window, fingerprint| {
                let window = stretch.start + window.start..stretch.start + window.end;
                let is_settled =
                    |[a, b]: &Spans| window.end <= b.end && !table.is_repeated(a.start + (window.start - b.start));
                if !runs.last().is_some_and(is_settled)
                    && let Some(last) = table.find(other, &window, fingerprint)
                {
                    if table.is_repeated(last) {
                        hits.push((last, window.start, window.end - window.start));
                    } else {
                        runs.push(table.grow(other, [last, window.start]));
                    }
                }
            },
        );
    }
    hits.sort_unstable();
    let repeats = hits.chunk_by(|x, y| x.0 == y.0).map(|hits| {
        let mut here: Vec<_> = table.occurrences(hits[0].0).collect();
        here.reverse();
        Repeat { length: hits[0].2, starts: [here, hits.iter().map(|hit| hit.1).collect()] }
    });
    let repeats: Vec<_> = repeats.collect();
    if !repeats.is_empty() {
        for side in [1, 0] {
            cover_repeats(&repeats, side, &mut runs, |at| table.grow(other, at));
        }
    }
    runs
}

fn cover_repeats(repeats: &[Repeat], side: usize, runs: &mut Vec<Spans>, grow: impl Fn([u32; 2]) -> Spans) {
    let covered: Ranges = runs.iter().map(|run| run[side].clone()).collect();
    let mut uncovered: Vec<_> = (repeats.iter())
        .flat_map(|repeat| repeat.starts[side].iter().map(move |&start| (start, repeat)))
        .filter(|(start, repeat)| !covered.covers(&(*start..start + repeat.length)))
        .collect();
    uncovered.sort_unstable_by_key(|&(start, _)| start);

    let (mut reach, mut expected) = (0, 0);
    for (start, repeat) in uncovered {
        if start + repeat.length <= reach {
            continue;
        }
        let partners = &repeat.starts[1 - side];
        let (before, after) = partners.split_at(partners.partition_point(|&partner| partner < expected));
        let tried = after.iter().take(PARTNERS_TRIED).chain(before.iter().take(PARTNERS_TRIED));
        let grown = tried.map(|&partner| grow(if side == 0 { [start, partner] } else { [partner, start] }));
        if let Some(run) = grown.min_by_key(|run| (Reverse(run[side].end), run[side].start)) {
            (reach, expected) = (run[side].end, run[1 - side].end.saturating_sub(repeat.length));
            runs.push(run);
        }
    }
}
