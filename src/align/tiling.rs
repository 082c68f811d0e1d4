//! Aligns code by its shapes. Code repeats itself far more than prose, so each token gets one partner:
//! the longest runs are laid first, and then joined across small edits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Passage, Spans};
use crate::token::Token;
use crate::token::code::TILE_TOKENS;
use crate::util::ranges::{Ranges, index};

/// The most tokens between two tiles of a passage: a few inserted statements.
const WIDEST_GAP: u32 = 40;
/// The shortest run that counts inside such a gap.
const SHORTEST_FILLER: usize = 4;

/// Passages with at least `min_match` matched tokens, from the maximal `runs` of two streams of shapes.
pub(super) fn passages(
    shapes: [&[Token]; 2],
    written: [&[Token]; 2],
    runs: Vec<Spans>,
    min_match: usize,
) -> Vec<Passage> {
    let mut used = shapes.map(|shapes| vec![false; shapes.len()]);
    let mut tiles = lay(runs, &mut used, TILE_TOKENS);
    tiles.sort_unstable_by_key(|tile| tile[0].start);

    let mut chains: Vec<Vec<Spans>> = Vec::new();
    for tile in tiles {
        let gap_after = |chain: &[Spans]| chain.last().map(|last| [0, 1].map(|side| last[side].end..tile[side].start));
        let is_small =
            |gap: &Spans| gap.iter().all(|span| span.start <= span.end && span.end - span.start <= WIDEST_GAP);
        // A chance tile or two may lie between two tiles of one passage.
        match chains.iter_mut().rev().take(4).find_map(|chain| Some((gap_after(chain).filter(is_small)?, chain))) {
            Some((gap, chain)) => {
                chain.extend(lay(runs_in(shapes, &gap), &mut used, SHORTEST_FILLER).into_iter().chain([tile]))
            }
            None => chains.push(vec![tile]),
        }
    }
    let passage = |chain: Vec<Spans>| Passage {
        spans: super::region::extent(&chain),
        renamed: [0, 1].map(|side| {
            let partners = chain.iter().flat_map(|[a, b]| a.clone().zip(b.clone()));
            partners
                .filter(|&(a, b)| written[0][a as usize] != written[1][b as usize])
                .map(|(a, b)| [a, b][side])
                .collect()
        }),
        kept: Some([0, 1].map(|side| chain.iter().map(|tile| tile[side].clone()).collect::<Ranges>())),
    };
    chains
        .into_iter()
        .filter(|chain| chain.iter().map(|tile| tile[0].len()).sum::<usize>() >= min_match)
        .map(passage)
        .collect()
}

/// Takes runs, longest first. One that is partly taken goes back in the queue as its free pieces.
fn lay(runs: Vec<Spans>, used: &mut [Vec<bool>; 2], shortest: usize) -> Vec<Spans> {
    let mut queue: BinaryHeap<_> = runs.into_iter().map(|[a, b]| (a.len(), Reverse([a.start, b.start]))).collect();
    let mut tiles = Vec::new();
    while let Some((length, Reverse(starts))) = queue.pop().filter(|&(length, _)| length >= shortest) {
        let is_free = |&offset: &u32| (0..2).all(|side| !used[side][(starts[side] + offset) as usize]);
        let free: Ranges = (0..length as u32).filter(is_free).map(|offset| offset..offset + 1).collect();
        if free.count() == length {
            let tile = starts.map(|start| start..start + length as u32);
            (0..2).for_each(|side| used[side][index(&tile[side])].fill(true));
            tiles.push(tile);
        } else {
            queue.extend(free.iter().map(|piece| (piece.len(), Reverse(starts.map(|start| start + piece.start)))));
        }
    }
    tiles
}

/// The maximal equal runs inside a small gap.
fn runs_in(shapes: [&[Token]; 2], gap: &Spans) -> Vec<Spans> {
    let [a, b] = [0, 1].map(|side| &shapes[side][index(&gap[side])]);
    let starts = (0..a.len())
        .flat_map(|i| (0..b.len()).map(move |j| (i, j)))
        .filter(|&(i, j)| a[i] == b[j] && (i == 0 || j == 0 || a[i - 1] != b[j - 1]));
    let runs = starts.map(|(i, j)| {
        (
            [gap[0].start + i as u32, gap[1].start + j as u32],
            a[i..].iter().zip(&b[j..]).take_while(|(x, y)| x == y).count(),
        )
    });
    runs.filter(|&(_, length)| length >= SHORTEST_FILLER)
        .map(|(starts, length)| starts.map(|start| start..start + length as u32))
        .collect()
}
