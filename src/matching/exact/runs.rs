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

/// How many occurrences are tried as a window's partner, from the first and from the expected place.
/// More would find slightly longer runs in repetitive text, at a proportional cost.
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

/// A sequence of tokens that the table's document repeats, and where it starts on each side.
struct Repeat {
    length: u32,
    starts: [Vec<u32>; 2],
}

/// Equal runs that hold every shared window of both sides. Side 1 is `other`, and only its
/// `stretches` can hold any.
pub(crate) fn cover(table: &WindowTable, other: &[Token], stretches: &[Span]) -> Vec<Spans> {
    let (mut runs, mut hits): (Vec<Spans>, _) = (Vec::new(), Vec::new());
    for stretch in stretches {
        table.probe(other, stretch, |probe| {
            // A window that occurs once here has one possible run, and needs no lookup once inside it.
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
