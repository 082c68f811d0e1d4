//! Covers every window that two documents share with maximal exact runs.
//!
//! Listing every pair of equal windows is quadratic on repetitive text. A run is made only for a
//! window that no run covers yet, so there are never more runs than tokens.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::table::WindowTable;
use crate::collection::Spans;
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span};

/// How many occurrences of a repeated window are tried as its partner. This many are tried from where the previous run
/// ended, and as many from the start of the document. Trying more would find slightly longer runs in repetitive text,
/// at a proportional cost.
const PARTNERS_TRIED: usize = 4;

/// Finds the runs of at least `min_match` words that one document, as side 0, shares with others.
pub(crate) struct RunFinder<'a> {
    tokens: &'a [Token],
    windows: &'a Windows<'a>,
    /// Built when it is first needed.
    table: OnceLock<WindowTable<'a>>,
}

impl<'a> RunFinder<'a> {
    pub fn new(tokens: &'a [Token], windows: &'a Windows<'a>) -> Self {
        Self { tokens, windows, table: OnceLock::new() }
    }

    pub fn min_match(&self) -> usize {
        self.windows.words()
    }

    pub fn all(&self, other: &[Token]) -> Vec<Spans> {
        let whole = 0..other.len() as u32;
        self.within(other, &[whole])
    }

    /// The runs that have a window in these stretches of `other`.
    pub fn within(&self, other: &[Token], stretches: &[Span]) -> Vec<Spans> {
        if stretches.is_empty() {
            return Vec::new();
        }
        cover(self.table.get_or_init(|| WindowTable::new(self.tokens, self.windows)), other, stretches)
    }
}

/// A shared window that occurs more than once in the table's document, with all its starts on each side.
struct Repeat {
    length: u32,
    starts: [Vec<u32>; 2],
}

/// Finds equal runs that together cover every shared window on both sides. Side 0 is the table's document and side 1 is
/// `other`, of which only the `stretches` are searched.
pub(crate) fn cover(table: &WindowTable, other: &[Token], stretches: &[Span]) -> Vec<Spans> {
    let (mut runs, mut hits): (Vec<Spans>, _) = (Vec::new(), Vec::new());
    for stretch in stretches {
        table.probe(other, stretch, |probe| {
            // A window that occurs only once in the table belongs to only one run. If it lies inside the last run, it
            // needs no lookup.
            let is_inside = runs.last().is_some_and(|run| probe.window.end <= run[1].end);
            if is_inside && !table.may_repeat(probe) {
                return;
            }
            let mut starts = table.occurrences(other, probe);
            match (starts.next(), starts.next()) {
                (Some(last), Some(_)) => hits.push((last, probe.clone())),
                (Some(only), None) if !is_inside => runs.push(table.grow(other, [only, probe.window.start])),
                _ => {}
            }
        });
    }
    hits.sort_unstable_by_key(|(last, probe)| (*last, probe.window.start));
    let repeats = hits.chunk_by(|x, y| x.0 == y.0).map(|hits| {
        let mut here: Vec<_> = table.occurrences(other, &hits[0].1).collect();
        here.reverse();
        let there = hits.iter().map(|(_, probe)| probe.window.start).collect();
        Repeat { length: hits[0].1.window.len() as u32, starts: [here, there] }
    });
    let repeats: Vec<_> = repeats.collect();
    if !repeats.is_empty() {
        for side in [1, 0] {
            cover_repeats(&repeats, side, &mut runs, |at| table.grow(other, at));
        }
    }
    runs
}

/// Adds a run for each occurrence of a repeated window on `side` that no run covers yet. Of the partners tried, it
/// takes the one whose run reaches furthest.
fn cover_repeats(repeats: &[Repeat], side: usize, runs: &mut Vec<Spans>, grow: impl Fn([u32; 2]) -> Spans) {
    let covered: Ranges = runs.iter().map(|run| run[side].clone()).collect();
    let mut uncovered: Vec<_> = (repeats.iter())
        .flat_map(|repeat| repeat.starts[side].iter().map(move |&start| (start, repeat)))
        .filter(|(start, repeat)| !covered.covers(&(*start..start + repeat.length)))
        .collect();
    uncovered.sort_unstable_by_key(|&(start, _)| start);

    let (mut covered_until, mut expected) = (0, 0);
    for (start, repeat) in uncovered {
        if start + repeat.length <= covered_until {
            continue;
        }
        let partners = &repeat.starts[1 - side];
        let (before, after) = partners.split_at(partners.partition_point(|&partner| partner < expected));
        let tried = after.iter().take(PARTNERS_TRIED).chain(before.iter().take(PARTNERS_TRIED));
        let grown = tried.map(|&partner| grow(if side == 0 { [start, partner] } else { [partner, start] }));
        if let Some(run) = grown.min_by_key(|run| (Reverse(run[side].end), run[side].start)) {
            (covered_until, expected) = (run[side].end, run[1 - side].end.saturating_sub(repeat.length));
            runs.push(run);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::RollingHash;
    use crate::matching::testing::random_tokens;
    use crate::util::ranges::index;

    #[test]
    fn maximal_equal_runs_cover_every_shared_window() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let sides = [random_tokens(&mut rng), random_tokens(&mut rng)];
            let length = rng.usize(2..7);
            let windows = Windows::new(None, RollingHash::default(), length);
            let runs = RunFinder::new(&sides[0], &windows).all(&sides[1]);
            for [a, b] in runs.iter().map(|run| run.each_ref().map(index)) {
                assert!(a.len() >= length && sides[0][a.clone()] == sides[1][b.clone()]);
                assert!(a.start == 0 || b.start == 0 || sides[0][a.start - 1] != sides[1][b.start - 1]);
                assert!(sides[0].get(a.end).is_none_or(|next| sides[1].get(b.end) != Some(next)));
            }
            for side in 0..2 {
                let is_shared = |window: &[Token]| sides[1 - side].windows(length).any(|other| other == window);
                let shared = (0..).zip(sides[side].windows(length)).filter(|(_, window)| is_shared(window));
                let expected: Ranges = shared.map(|(start, _)| start..start + length as u32).collect();
                let covered: Ranges = runs.iter().map(|run| run[side].clone()).collect();
                assert_eq!(Vec::from_iter(covered.iter()), Vec::from_iter(expected.iter()));
            }
        }
    }
}
