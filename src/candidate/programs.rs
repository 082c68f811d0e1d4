//! Scores pairs of programs before they are aligned, by how rare the things they share are.
//!
//! In a class on one task nearly every pair shares something, so only the best pairs are aligned.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Candidate;
use crate::collection::{Collection, Document};
use crate::hash::{RollingHash, mix, stable_hash};
use crate::input::Role;
use crate::token::code::{self, TILE_TOKENS};
use crate::token::{Token, Vocabulary};

/// The ways of looking at a program, each of which survives different disguises.
#[derive(Clone, Copy)]
enum View {
    /// Windows of shapes.
    Shapes,
    /// The same, with the pattern in which names recur.
    Wiring,
    /// Short windows with literals and member names left in.
    Calls,
    /// Very short windows as written, which show shared rare names.
    Written,
    Comments,
}

const VIEWS: usize = 5;
/// How much each view but the comments counts.
const WEIGHTS: [f32; VIEWS - 1] = [0.2, 0.25, 0.3, 0.25];
const WIRING_TOKENS: usize = 10;
const CALL_TOKENS: usize = 5;
const WRITTEN_TOKENS: usize = 3;
/// Wholly shared comments close this much of the distance to a score of 1.
const COMMENT_WEIGHT: f32 = 0.25;
/// Wiring that is wholly shared scores this much whatever the names and literals.
const RENAMED_SCORE: f32 = 0.9;
/// Without a minimum score, the best of this many pairs are listed, or one for every two submissions.
const LISTED_PAIRS: usize = 100;
/// So is every pair that scores this much.
const ALWAYS_LISTED: f64 = 0.75;

#[derive(Default)]
pub(crate) struct Programs {
    /// The pairs of submissions to report, with their scores.
    pub scores: FxHashMap<[usize; 2], f64>,
    pub left_out: usize,
    pub highest_score: f64,
}

/// `silent` submissions are stood for by an identical one, and `identical` pairs of documents score 1.
pub(super) fn rank(
    collection: &Collection,
    silent: &[bool],
    identical: &[Candidate],
    min_score: Option<f64>,
) -> Programs {
    let has_code =
        |&submission: &usize| !silent[submission] && collection.documents_of(submission).iter().any(Document::is_code);
    let members: Vec<usize> = (0..collection.submissions.len()).filter(has_code).collect();
    let index = Index::new(collection, &members);
    let scores_with = |shared: &mut Vec<[f32; VIEWS]>, a: usize| {
        for &(view, weight, ref later) in &index.postings[a] {
            index.holders[later.clone()].iter().for_each(|&b| shared[b as usize][view] += weight);
        }
        let first = |member: usize| collection.submissions[members[member]].documents.start;
        let partners = (a + 1..members.len()).map(|b| (b, std::mem::take(&mut shared[b])));
        let partners = partners
            .filter(|(b, shared)| shared[View::Shapes as usize] > 0.0 && collection.are_rivals(first(a), first(*b)));
        partners
            .map(|(b, shared)| ([members[a], members[b]], score(shared, [index.totals[a], index.totals[b]])))
            .collect::<Vec<_>>()
    };
    let subjects = members.iter().take_while(|&&member| collection.submissions[member].role == Role::Subject).count();
    let mut pairs: Vec<_> = (0..subjects)
        .into_par_iter()
        .map_init(|| vec![[0.0; VIEWS]; members.len()], scores_with)
        .flatten_iter()
        .collect();
    pairs.par_sort_by(|x, y| y.1.total_cmp(&x.1));
    let listed = match min_score {
        Some(least) => pairs.partition_point(|pair| pair.1 >= least),
        None => {
            pairs.partition_point(|pair| pair.1 >= ALWAYS_LISTED).max(LISTED_PAIRS).max(subjects / 2).min(pairs.len())
        }
    };
    let identical = identical.iter().filter(|pair| collection.documents[pair[0]].is_code());
    Programs {
        left_out: pairs.len() - listed,
        highest_score: pairs.get(listed).map_or(0.0, |pair| pair.1),
        scores: pairs.into_iter().take(listed).chain(identical.map(|&pair| (collection.owners(pair), 1.0))).collect(),
    }
}

fn score(shared: [f32; VIEWS], totals: [[f32; VIEWS]; 2]) -> f64 {
    // Halfway between Dice's measure, which padding dilutes, and containment, which favours tiny programs.
    let similarity: [f32; VIEWS] = std::array::from_fn(|view| {
        let (a, b) = (totals[0][view], totals[1][view]);
        if shared[view] > 0.0 { shared[view] / (a + b) + 0.5 * shared[view] / a.min(b) } else { 0.0 }
    });
    let mean: f32 = WEIGHTS.iter().zip(similarity).map(|(weight, similarity)| weight * similarity).sum();
    let code = mean.max(RENAMED_SCORE * similarity[View::Wiring as usize].powi(3));
    let whole = code + (1.0 - code) * COMMENT_WEIGHT * similarity[View::Comments as usize];
    f64::from((whole * 1e4).round().clamp(1.0, 1e4)) / 1e4
}

struct Index {
    /// The holders of each feature, one list after another.
    holders: Vec<u32>,
    /// For each member, its features that later members have: view, weight, and their place in `holders`.
    postings: Vec<Vec<(usize, f32, std::ops::Range<usize>)>>,
    totals: Vec<[f32; VIEWS]>,
}

impl Index {
    /// A feature's entry has the member in its low bits, the view above, and its hash above that.
    const MEMBER_BITS: u32 = 22;

    fn new(collection: &Collection, members: &[usize]) -> Self {
        let entries_of = |(member, &submission): (usize, &usize)| {
            let mut entries = Vec::new();
            for document in collection.documents_of(submission) {
                features(document, &collection.vocabulary, |view, hash| {
                    entries.push((mix(hash) << 3 | view as u64) << Self::MEMBER_BITS | member as u64)
                });
            }
            entries
        };
        let mut entries: Vec<u64> =
            members.par_iter().take(1 << Self::MEMBER_BITS).enumerate().flat_map_iter(entries_of).collect();
        entries.par_sort_unstable();
        entries.dedup();
        // What most of a large class has weighs next to nothing, and would cost the most to count.
        let most_holders = (members.len() / 2).clamp(super::MOST_HOLDERS, 1000);
        let mut index = Self {
            holders: Vec::new(),
            postings: vec![Vec::new(); members.len()],
            totals: vec![[0.0; VIEWS]; members.len()],
        };
        let weights: Vec<f32> =
            (0..=most_holders).map(|holders| ((members.len() + 1) as f32 / (holders.max(2) - 1) as f32).ln()).collect();
        for feature in entries
            .chunk_by(|x, y| x >> Self::MEMBER_BITS == y >> Self::MEMBER_BITS)
            .filter(|feature| feature.len() <= most_holders)
        {
            let (view, weight, end) = (
                (feature[0] >> Self::MEMBER_BITS & 7) as usize,
                weights[feature.len()],
                index.holders.len() + feature.len(),
            );
            for member in feature.iter().map(|entry| (entry % (1 << Self::MEMBER_BITS)) as usize) {
                index.totals[member][view] += weight;
                index.holders.push(member as u32);
                index.postings[member].extend((index.holders.len() < end).then_some((
                    view,
                    weight,
                    index.holders.len()..end,
                )));
            }
        }
        index
    }
}

fn features(document: &Document, vocabulary: &Vocabulary, mut visit: impl FnMut(View, u64)) {
    let (shapes, written) = (&document.tokens.shapes, &document.tokens.ids[..document.tokens.shapes.len()]);
    let hashes = |tokens: &[Token]| tokens.iter().map(|&token| vocabulary.hash(token)).collect::<Vec<_>>();
    let (shape_hashes, written_hashes) = (hashes(shapes), hashes(written));
    let selectors = [".", "->", "::"].map(|selector| stable_hash([code::MARK, selector].concat().as_bytes()));
    let is_masked = |at: usize| shapes[at] == Token::NAME && !(at > 0 && selectors.contains(&written_hashes[at - 1]));
    let calls: Vec<u64> =
        (0..shapes.len()).map(|at| if is_masked(at) { shape_hashes[at] } else { written_hashes[at] }).collect();
    let hash = RollingHash::default();
    for (view, symbols, length) in [
        (View::Shapes, &shape_hashes, TILE_TOKENS),
        (View::Calls, &calls, CALL_TOKENS),
        (View::Written, &written_hashes, WRITTEN_TOKENS),
    ] {
        hash.windows(symbols, length).for_each(|window| visit(view, window));
    }
    let back_to_same = |at: usize| {
        (1..WIRING_TOKENS.min(at + 1))
            .find(|&back| shapes[at] == Token::NAME && written[at - back] == written[at])
            .unwrap_or(0)
    };
    let distances: Vec<usize> = (0..shapes.len()).map(back_to_same).collect();
    for (window, distances) in hash.windows(&shape_hashes, WIRING_TOKENS).zip(distances.windows(WIRING_TOKENS)) {
        let pattern = distances
            .iter()
            .enumerate()
            .fold(0, |pattern, (at, &back)| pattern << 4 | if back <= at { back as u64 } else { 0 });
        visit(View::Wiring, window ^ pattern);
    }
    document.comments.iter().for_each(|&phrase| visit(View::Comments, phrase));
}

/// The files of two submissions to align: for each file, those it shares the most windows with.
pub(super) fn file_pairs(collection: &Collection, submissions: [usize; 2]) -> Vec<Candidate> {
    const PARTNERS: usize = 4;
    let [first, second] = submissions.map(|submission| {
        collection.submissions[submission]
            .documents
            .clone()
            .filter(|&file| collection.documents[file].is_code())
            .collect::<Vec<_>>()
    });
    if first.len().max(second.len()) <= PARTNERS {
        return first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])).collect();
    }
    let windows = |file: usize| collection.documents[file].tokens.shapes.windows(2 * TILE_TOKENS);
    let mut holders: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
    for (file, window) in first.iter().flat_map(|&file| windows(file).map(move |window| (file, window))) {
        let holders = holders.entry(window).or_default();
        holders.extend((holders.last() != Some(&file) && holders.len() < 4 * PARTNERS).then_some(file));
    }
    let mut counts: FxHashMap<Candidate, usize> = FxHashMap::default();
    for &b in &second {
        windows(b)
            .filter_map(|window| holders.get(window))
            .flatten()
            .for_each(|&a| *counts.entry([a, b]).or_default() += 1);
    }
    let mut pairs: Vec<_> = counts.into_iter().collect();
    pairs.sort_unstable_by_key(|&(pair, count)| (std::cmp::Reverse(count), pair));
    let mut taken: FxHashMap<usize, usize> = FxHashMap::default();
    let mut has_room = |file: usize| *taken.entry(file).and_modify(|partners| *partners += 1).or_default() < PARTNERS;
    pairs.into_iter().map(|(pair, _)| pair).filter(|pair| has_room(pair[0]) | has_room(pair[1])).collect()
}
