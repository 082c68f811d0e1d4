//! Aligns two programs by Greedy String Tiling of their shapes.
//!
//! Code repeats itself far more than prose does, so each token is matched at most once. The longest equal runs become
//! *tiles* first, and tiles that follow each other closely are then chained into passages.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::collection::{Passage, Spans, covered, extent};
use crate::token::Token;
use crate::token::code::TILE_TOKENS;
use crate::util::ranges::{Ranges, index};

/// The most tokens between two tiles of one passage, which allows for a few inserted statements.
const MAX_GAP: u32 = 40;
/// Inside such a gap, a run this short still becomes a tile.
const MIN_TILE_IN_GAP: usize = 4;
/// How many of the most recent chains a tile may extend. Trying only the last is not enough, because a chance tile or
/// two may lie between two tiles of one passage.
const CHAINS_TRIED: usize = 4;

/// Builds passages from the maximal equal `runs` of two programs' `shapes`, and keeps those that match at least
/// `min_match` tokens. `written` holds the unmasked tokens, which show what was renamed.
pub(super) fn passages(
    shapes: [&[Token]; 2],
    written: [&[Token]; 2],
    runs: Vec<Spans>,
    min_match: usize,
) -> Vec<Passage> {
    let mut used = shapes.map(|shapes| vec![false; shapes.len()]);
    let mut tiles = greedy_tiles(runs, &mut used, TILE_TOKENS);
    tiles.sort_unstable_by_key(|[a, _]| a.start);

    let mut chains: Vec<Vec<Spans>> = Vec::new();
    for tile in tiles {
        let mut recent = chains.iter_mut().rev().take(CHAINS_TRIED);
        match recent.find_map(|chain| Some((small_gap(chain.last()?, &tile)?, chain))) {
            Some((gap, chain)) => {
                chain.extend(greedy_tiles(runs_in(shapes, &gap), &mut used, MIN_TILE_IN_GAP));
                chain.push(tile);
            }
            None => chains.push(vec![tile]),
        }
    }
    chains.retain(|chain| chain.iter().map(|[a, _]| a.len()).sum::<usize>() >= min_match);
    chains.iter().map(|chain| passage_of(chain, written)).collect()
}

/// The gap between two tiles, if the second follows the first within [`MAX_GAP`] on both sides.
fn small_gap([first_a, first_b]: &Spans, [second_a, second_b]: &Spans) -> Option<Spans> {
    let gap = [first_a.end..second_a.start, first_b.end..second_b.start];
    gap.iter().all(|span| span.start <= span.end && span.end - span.start <= MAX_GAP).then_some(gap)
}

fn passage_of(chain: &[Spans], [written_a, written_b]: [&[Token]; 2]) -> Passage {
    let partners = chain.iter().flat_map(|[a, b]| a.clone().zip(b.clone()));
    let (renamed_a, renamed_b) = partners.filter(|&(a, b)| written_a[a as usize] != written_b[b as usize]).unzip();
    Passage { kept: Some(covered(chain)), renamed: [renamed_a, renamed_b], ..Passage::exact(extent(chain)) }
}

/// Turns runs into tiles, longest first, and marks their tokens as `used`. If part of a run is already used, its unused
/// pieces go back in the queue.
fn greedy_tiles(runs: Vec<Spans>, used: &mut [Vec<bool>; 2], min_length: usize) -> Vec<Spans> {
    let mut queue: BinaryHeap<_> = runs.into_iter().map(|[a, b]| (a.len(), Reverse([a.start, b.start]))).collect();
    let mut tiles = Vec::new();
    while let Some((length, Reverse(starts))) = queue.pop().filter(|&(length, _)| length >= min_length) {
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
            if length >= MIN_TILE_IN_GAP {
                runs.push([gap_a.start + i as u32, gap_b.start + j as u32].map(|start| start..start + length as u32));
            }
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Greedy String Tiling as first described: searches every pair of positions for the longest unused run.
    fn naive_tiles([a, b]: [&[Token]; 2], min_length: usize) -> Vec<Spans> {
        let (mut used_a, mut used_b) = (vec![false; a.len()], vec![false; b.len()]);
        let mut tiles = Vec::new();
        loop {
            let (mut longest, mut starts) = (0, [0, 0]);
            for i in 0..a.len() {
                for j in 0..b.len() {
                    let positions = (i..a.len()).zip(j..b.len());
                    let length = positions.take_while(|&(i, j)| a[i] == b[j] && !used_a[i] && !used_b[j]).count();
                    if length > longest {
                        (longest, starts) = (length, [i, j]);
                    }
                }
            }
            if longest < min_length {
                return tiles;
            }
            used_a[starts[0]..][..longest].fill(true);
            used_b[starts[1]..][..longest].fill(true);
            tiles.push(starts.map(|start| start as u32..(start + longest) as u32));
        }
    }

    #[test]
    fn the_tiles_are_those_of_a_naive_search() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let [a, b]: [Vec<Token>; 2] = std::array::from_fn(|_| {
                (0..rng.usize(..60)).map(|_| if rng.bool() { Token::NAME } else { Token::LITERAL }).collect()
            });
            let min_length = rng.usize(MIN_TILE_IN_GAP..8);
            let runs = runs_in([&a, &b], &[0..a.len() as u32, 0..b.len() as u32]);
            let tiles = greedy_tiles(runs, &mut [vec![false; a.len()], vec![false; b.len()]], min_length);
            assert_eq!(tiles, naive_tiles([&a, &b], min_length));
        }
    }
}
