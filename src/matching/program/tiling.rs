//! Aligns code by its shapes. Code repeats itself far more than prose, so each token gets one partner:
//! the longest runs are laid first, and then joined across small edits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::collection::{Passage, Spans, covered, extent};
use crate::token::Token;
use crate::token::code::TILE_TOKENS;
use crate::util::ranges::{Ranges, index};

/// The most tokens between two tiles of a passage: a few inserted statements.
const WIDEST_GAP: u32 = 40;
/// The shortest run that counts inside such a gap.
const SHORTEST_FILLER: usize = 4;
/// How many of the latest chains a tile may join. A chance tile or two may lie between two tiles of one passage.
const CHAINS_TRIED: usize = 4;

/// Passages with at least `min_match` matched tokens, from the maximal `runs` of two streams of shapes.
pub(super) fn passages(
    shapes: [&[Token]; 2],
    written: [&[Token]; 2],
    runs: Vec<Spans>,
    min_match: usize,
) -> Vec<Passage> {
    let mut used = shapes.map(|shapes| vec![false; shapes.len()]);
    let mut tiles = lay(runs, &mut used, TILE_TOKENS);
    tiles.sort_unstable_by_key(|[a, _]| a.start);

    let mut chains: Vec<Vec<Spans>> = Vec::new();
    for tile in tiles {
        let mut recent = chains.iter_mut().rev().take(CHAINS_TRIED);
        match recent.find_map(|chain| Some((small_gap(chain.last()?, &tile)?, chain))) {
            Some((gap, chain)) => {
                chain.extend(lay(runs_in(shapes, &gap), &mut used, SHORTEST_FILLER));
                chain.push(tile);
            }
            None => chains.push(vec![tile]),
        }
    }
    chains.retain(|chain| chain.iter().map(|[a, _]| a.len()).sum::<usize>() >= min_match);
    chains.iter().map(|chain| passage_of(chain, written)).collect()
}

/// What lies between two tiles, if the second follows the first closely on both sides.
fn small_gap([first_a, first_b]: &Spans, [second_a, second_b]: &Spans) -> Option<Spans> {
    let gap = [first_a.end..second_a.start, first_b.end..second_b.start];
    gap.iter().all(|span| span.start <= span.end && span.end - span.start <= WIDEST_GAP).then_some(gap)
}

fn passage_of(chain: &[Spans], [written_a, written_b]: [&[Token]; 2]) -> Passage {
    let partners = chain.iter().flat_map(|[a, b]| a.clone().zip(b.clone()));
    let (renamed_a, renamed_b) = partners.filter(|&(a, b)| written_a[a as usize] != written_b[b as usize]).unzip();
    Passage { kept: Some(covered(chain)), renamed: [renamed_a, renamed_b], ..Passage::exact(extent(chain)) }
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
fn runs_in([shapes_a, shapes_b]: [&[Token]; 2], [gap_a, gap_b]: &Spans) -> Vec<Spans> {
    let (a, b) = (&shapes_a[index(gap_a)], &shapes_b[index(gap_b)]);
    let mut runs = Vec::new();
    for i in 0..a.len() {
        for j in (0..b.len()).filter(|&j| a[i] == b[j]) {
            let continues_a_run = i > 0 && j > 0 && a[i - 1] == b[j - 1];
            if continues_a_run {
                continue;
            }
            let length = a[i..].iter().zip(&b[j..]).take_while(|(x, y)| x == y).count();
            if length >= SHORTEST_FILLER {
                runs.push([gap_a.start + i as u32, gap_b.start + j as u32].map(|start| start..start + length as u32));
            }
        }
    }
    runs
}
