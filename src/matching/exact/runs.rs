//! Finds the *runs* of two documents, their maximal exact matches, until every window that they share lies in one.
//!
//! Listing every pair of equal windows is quadratic on repetitive text. A run is made only for a
//! window that no run covers yet, so there are never more runs than tokens.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::table::WindowTable;
use crate::collection::Spans;
use crate::token::{Token, Windows};
use crate::util::ranges::{Ranges, Span};

/// How many of a repeated window's occurrences in the other document are tried as its match. This many are tried from
/// where the previous run ended, and as many from the start of the document. Trying more would find slightly longer
/// runs in repetitive text, at a proportional cost.
const OCCURRENCES_TRIED: usize = 4;

/// Finds the runs of at least `min_match` words that one document shares with others. Each run is a pair of spans: the
/// first in this document (side 0), and the second in the other (side 1).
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

    /// The runs that have a window in these spans of `other`.
    pub fn within(&self, other: &[Token], spans: &[Span]) -> Vec<Spans> {
        if spans.is_empty() {
            return Vec::new();
        }
        cover(self.table.get_or_init(|| WindowTable::new(self.tokens, self.windows)), other, spans)
    }
}

/// A shared window that occurs more than once in the table's document, with all its starts on each side.
struct Repeat {
    length: u32,
    starts: [Vec<u32>; 2],
}

/// Finds equal runs that together cover every shared window on both sides. Side 0 is the table's document and side 1 is
/// `other`, of which only the `spans` are searched.
pub(crate) fn cover(table: &WindowTable, other: &[Token], spans: &[Span]) -> Vec<Spans> {
    // A window that occurs once in the table is extended immediately. One that occurs more often is deferred, with the
    // start of its last occurrence as a key that equal windows share.
    let (mut runs, mut deferred): (Vec<Spans>, _) = (Vec::new(), Vec::new());
    for span in spans {
        table.probe(other, span, |probe| {
            // A window that occurs only once in the table belongs to only one run. If it lies inside the last run, it
            // needs no lookup.
            let is_inside = runs.last().is_some_and(|run| probe.window.end <= run[1].end);
            if is_inside && !table.may_repeat(probe) {
                return;
            }
            let mut starts = table.occurrences(other, probe);
            match (starts.next(), starts.next()) {
                (Some(last), Some(_)) => deferred.push((last, probe.clone())),
                (Some(only), None) if !is_inside => runs.push(table.grow(other, [only, probe.window.start])),
                _ => {}
            }
        });
    }
    deferred.sort_unstable_by_key(|(last, probe)| (*last, probe.window.start));
    let repeats = deferred.chunk_by(|x, y| x.0 == y.0).map(|equal| {
        let mut in_table: Vec<_> = table.occurrences(other, &equal[0].1).collect();
        in_table.reverse();
        let in_other = equal.iter().map(|(_, probe)| probe.window.start).collect();
        Repeat { length: equal[0].1.window.len() as u32, starts: [in_table, in_other] }
    });
    let repeats: Vec<_> = repeats.collect();
    if !repeats.is_empty() {
        for side in [1, 0] {
            cover_repeats(&repeats, side, &mut runs, |at| table.grow(other, at));
        }
    }
    runs
}

/// Adds a run for each occurrence of a repeated window on `side` that no run covers yet. It extends a few of the
/// window's occurrences on the other side, and keeps the run that reaches furthest.
fn cover_repeats(repeats: &[Repeat], side: usize, runs: &mut Vec<Spans>, grow: impl Fn([u32; 2]) -> Spans) {
    let covered: Ranges = runs.iter().map(|run| run[side].clone()).collect();
    let mut uncovered: Vec<_> = (repeats.iter())
        .flat_map(|repeat| repeat.starts[side].iter().map(move |&start| (start, repeat)))
        .filter(|(start, repeat)| !covered.covers(&(*start..start + repeat.length)))
        .collect();
    uncovered.sort_unstable_by_key(|&(start, _)| start);

    // `resume_at` is the start of the previous run's last window on the other side. A copy probably continues there.
    let (mut covered_until, mut resume_at) = (0, 0);
    for (start, repeat) in uncovered {
        if start + repeat.length <= covered_until {
            continue;
        }
        let other_starts = &repeat.starts[1 - side];
        let (before, after) = other_starts.split_at(other_starts.partition_point(|&other| other < resume_at));
        let tried = after.iter().take(OCCURRENCES_TRIED).chain(before.iter().take(OCCURRENCES_TRIED));
        let grown = tried.map(|&other| grow(if side == 0 { [start, other] } else { [other, start] }));
        if let Some(run) = grown.min_by_key(|run| (Reverse(run[side].end), run[side].start)) {
            (covered_until, resume_at) = (run[side].end, run[1 - side].end.saturating_sub(repeat.length));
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
