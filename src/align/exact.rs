//! Covers every shared window with maximal exact runs.
//!
//! Listing every pair of equal windows is quadratic on repetitive text. A run is made only for a
//! window that no run covers yet, so there are never more runs than tokens.

use std::cmp::Reverse;

use super::table::Shared;
use crate::ranges::{Ranges, Span};
use crate::token::Token;

/// How many occurrences are tried as a window's partner, from the first and from the expected place.
/// More would find slightly longer runs in repetitive text, at a proportional cost.
const PARTNERS_TRIED: usize = 4;

/// Equal runs, as a span on each side, that together hold every shared window of both sides.
pub(super) fn cover(shared: &Shared) -> Vec<[Span; 2]> {
    let mut runs: Vec<[Span; 2]> = Vec::new();
    for (side, other) in [(1, 0), (0, 1)] {
        let covered: Ranges = runs.iter().map(|run| run[side].clone()).collect();
        let mut uncovered: Vec<_> = (shared.classes.iter())
            .flat_map(|class| shared.starts(class, side).iter().map(move |&start| (start, class)))
            .filter(|(start, class)| !covered.covers(&(*start..start + class.length)))
            .collect();
        uncovered.sort_unstable_by_key(|&(start, _)| start);

        let (mut reach, mut expected) = (0, 0);
        for (start, class) in uncovered {
            if start + class.length <= reach {
                continue;
            }
            let partners = shared.starts(class, other);
            let (before, after) = partners.split_at(partners.partition_point(|&partner| partner < expected));
            let tried = after.iter().take(PARTNERS_TRIED).chain(before.iter().take(PARTNERS_TRIED));
            let grown =
                tried.map(|&partner| grow(shared.tokens, if side == 0 { [start, partner] } else { [partner, start] }));
            if let Some(run) = grown.min_by_key(|run| (Reverse(run[side].end), run[side].start)) {
                (reach, expected) = (run[side].end, run[other].end.saturating_sub(class.length));
                runs.push(run);
            }
        }
    }
    runs
}

/// The maximal equal run through a position on each side.
pub(super) fn grow(tokens: [&[Token]; 2], at: [u32; 2]) -> [Span; 2] {
    let (a_before, a_after) = tokens[0].split_at(at[0] as usize);
    let (b_before, b_after) = tokens[1].split_at(at[1] as usize);
    let back = a_before.iter().rev().zip(b_before.iter().rev()).take_while(|(x, y)| x == y).count() as u32;
    let forward = a_after.iter().zip(b_after).take_while(|(x, y)| x == y).count() as u32;
    at.map(|position| position - back..position + forward)
}
