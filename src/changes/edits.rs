//! Turns the blocks that two versions share into the edits between them, and gathers nearby edits into hunks.

use std::collections::BTreeMap;

use super::version::Version;
use crate::collection::{Spans, extent};
use crate::matching::diff::Block;
use crate::util::ranges::Ranges;

/// A shorter block that is out of order is more likely a stock phrase than text that has moved.
const MIN_MOVED_TOKENS: usize = 12;
/// Edits with at most this many tokens between them are shown together, unless one of them is longer than this.
const NEARBY_TOKENS: usize = 12;

/// Tokens of the old version that were replaced by tokens of the new. Either span may be empty.
pub(super) struct Edit {
    pub spans: Spans,
    /// How many tokens on each side differ in more than case and punctuation.
    pub changed_words: [usize; 2],
}

/// Edits that are shown together, or a block that has moved with the edits inside it.
pub(super) struct Hunk {
    pub spans: Spans,
    pub edits: Vec<Edit>,
    pub is_moved: bool,
}

/// The hunks in the order of the new version.
pub(super) fn hunks(blocks: Vec<Block>, versions: &[Version; 2]) -> Vec<Hunk> {
    let (in_place, mut moved) = split_by_order(blocks);
    moved.retain(|block| block.matched_tokens() >= MIN_MOVED_TOKENS);
    let moved_tokens = [0, 1].map(|side| moved.iter().map(|block| block.extent()[side].clone()).collect());

    // Empty runs at both ends make the text before the first block and after the last an edit like any other.
    let (start, end) = ([0..0, 0..0], [0, 1].map(|side| versions[side].len()..versions[side].len()));
    let runs: Vec<Spans> =
        [start].into_iter().chain(in_place.into_iter().flat_map(|block| block.runs)).chain([end]).collect();
    let mut hunks: Vec<Hunk> = Vec::new();
    for edit in edits_along(&runs, &moved_tokens, versions) {
        match hunks.last_mut() {
            Some(hunk) if hunk.edits.last().is_some_and(|last| are_shown_together(last, &edit)) => {
                hunk.spans = extent([&hunk.spans, &edit.spans]);
                hunk.edits.push(edit);
            }
            _ => hunks.push(Hunk { spans: edit.spans.clone(), edits: vec![edit], is_moved: false }),
        }
    }
    for block in moved {
        let edits = edits_along(&block.runs, &Default::default(), versions);
        hunks.push(Hunk { spans: block.extent(), edits, is_moved: true });
    }
    hunks.sort_by_key(|hunk| hunk.spans[1].start);
    hunks
}

fn are_shown_together(first: &Edit, second: &Edit) -> bool {
    let [old_gap, new_gap] = [0, 1].map(|side| second.spans[side].start.checked_sub(first.spans[side].end));
    let is_short = |edit: &Edit| edit.spans.iter().all(|span| span.len() <= NEARBY_TOKENS);
    old_gap == new_gap
        && new_gap.is_some_and(|gap| gap as usize <= NEARBY_TOKENS)
        && is_short(first)
        && is_short(second)
}

/// Divides blocks, which are in the order of the new version, into those that stayed in place and the others. Those in
/// place are the subsequence with the most tokens that is in the order of the old version too.
fn split_by_order(blocks: Vec<Block>) -> (Vec<Block>, Vec<Block>) {
    // For each position in the old version, the heaviest chain that ends there: its tokens and its last block. Only
    // chains that are heavier than all those that end earlier are kept.
    let mut chains: BTreeMap<u32, (usize, usize)> = BTreeMap::new();
    let mut previous = Vec::new();
    for (number, block) in blocks.iter().enumerate() {
        let position = block.runs[0][0].start;
        let before = chains.range(..position).next_back().map(|(_, &chain)| chain);
        let tokens = before.map_or(0, |(tokens, _)| tokens) + block.matched_tokens();
        previous.push(before.map(|(_, last)| last));
        while let Some((&later, _)) = chains.range(position..).next().filter(|(_, (other, _))| *other <= tokens) {
            chains.remove(&later);
        }
        chains.insert(position, (tokens, number));
    }
    let mut is_in_place = vec![false; blocks.len()];
    let heaviest = chains.last_key_value().map(|(_, &(_, last))| last);
    std::iter::successors(heaviest, |&block| previous[block]).for_each(|block| is_in_place[block] = true);
    let mut flags = is_in_place.into_iter();
    blocks.into_iter().partition(|_| flags.next() == Some(true))
}

/// The edits between consecutive runs, apart from the `moved` tokens, and the changes of punctuation inside the runs.
fn edits_along(runs: &[Spans], moved: &[Ranges; 2], [old, new]: &[Version; 2]) -> Vec<Edit> {
    let mut edits: Vec<Edit> = Vec::new();
    let mut add = |spans: Spans, changed_words: [usize; 2]| match edits.last_mut() {
        Some(last) if (0..2).all(|side| last.spans[side].end == spans[side].start) => {
            last.spans = extent([&last.spans, &spans]);
            last.changed_words = [0, 1].map(|side| last.changed_words[side] + changed_words[side]);
        }
        _ => edits.push(Edit { spans, changed_words }),
    };
    for (number, run) in runs.iter().enumerate() {
        if let Some(before) = runs[..number].last() {
            let gap = [0, 1].map(|side| before[side].end..run[side].start);
            for removed in moved[0].gaps(&gap[0]).into_iter().filter(|span| !span.is_empty()) {
                add([removed.clone(), gap[1].start..gap[1].start], [removed.len(), 0]);
            }
            for added in moved[1].gaps(&gap[1]).into_iter().filter(|span| !span.is_empty()) {
                add([gap[0].end..gap[0].end, added.clone()], [0, added.len()]);
            }
        }
        for (in_old, in_new) in run[0].clone().zip(run[1].clone()) {
            if !old.is_written_like(in_old, new, in_new) {
                add([in_old..in_old + 1, in_new..in_new + 1], [0, 0]);
            }
        }
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blocks_in_place_are_the_heaviest_of_all_subsets_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut places: Vec<(u32, u32)> = (0..random.u32(..8)).map(|at| (100 * at, random.u32(1..50))).collect();
            random.shuffle(&mut places);
            let weigh = |subset: u32| {
                let chosen =
                    || places.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1).map(|(_, place)| place);
                if chosen().is_sorted() { chosen().map(|(_, length)| *length as usize).sum() } else { 0 }
            };
            let block = |&(start, length): &(u32, u32)| Block { runs: vec![[start..start + length, 0..length]] };
            let (in_place, _) = split_by_order(places.iter().map(block).collect());
            assert!(in_place.is_sorted_by_key(|block| block.runs[0][0].start));
            assert_eq!(Some(in_place.iter().map(Block::matched_tokens).sum()), (0..1 << places.len()).map(weigh).max());
        }
    }
}
