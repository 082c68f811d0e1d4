//! Chooses pairs of documents by the [`hint`]s that they share.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::hint;
use super::region::widen;
use crate::collection::{Candidate, Collection, MAX_DOCUMENT_FREQUENCY};
use crate::matching::exact::{self, Buckets, Common};
use crate::matching::vote::VotingRule;
use crate::matching::workload::MAX_RARE_HOLDERS;
use crate::token::Token;
use crate::util::ranges::Ranges;

/// Two texts may be in a ring if the longer has at most this many tokens for each hint that they share. Equal texts
/// have about two.
const TOKENS_PER_HINT_IN_RING: usize = 10;
/// A text of this many tokens is long enough that trying a sample of it first saves time.
const LONG_TEXT_TOKENS: usize = 10_000;
/// A long text is cut into blocks. A sample is its best few, each with a margin of half a block.
const SAMPLED_BLOCKS: usize = 8;
const BLOCK_TOKENS: u32 = 256;

/// For a long text and a partner that is at least as long, the places in the first where they share the most hints. If
/// there is no passage there, the two share only stock phrases.
pub(crate) type Samples = FxHashMap<[usize; 2], Ranges>;

pub(crate) struct HintIndex<'a> {
    collection: &'a Collection,
    common: &'a Common,
    buckets: Buckets,
    rule: VotingRule,
    weights_by_holders: Vec<f32>,
}

impl<'a> HintIndex<'a> {
    pub fn new(collection: &'a Collection, streams: &[&[Token]], common: &'a Common) -> Self {
        let expected = streams.iter().map(|stream| stream.len()).sum::<usize>() / 2;
        let buckets = Buckets::of_fingerprints(streams, expected, MAX_DOCUMENT_FREQUENCY, |document, partitioner| {
            hint::for_each(streams[document], &collection.vocabulary, |start, fingerprint| {
                partitioner.push(start, fingerprint)
            })
        });
        let rule = VotingRule::hints(streams.len() + collection.unread_archived);
        let weights_by_holders = (0..=MAX_DOCUMENT_FREQUENCY).map(hint::vote_weight).collect();
        Self { collection, common, buckets, rule, weights_by_holders }
    }

    /// The pairs that share several hints close together, outside common text.
    pub fn pairs(&self) -> Vec<Candidate> {
        self.pairs_by_hints_of(MAX_DOCUMENT_FREQUENCY)
    }

    /// The pairs to put on the [shortlist](crate::matching::workload): those that share several rare hints close
    /// together, and those of `pairs` that share much of their text. `pairs` must be sorted.
    pub fn shortlist(&self, pairs: &[Candidate]) -> FxHashSet<Candidate> {
        let documents = &self.collection.documents;
        let free_tokens: Vec<usize> = (documents.iter().zip(&self.common.tokens))
            .map(|(document, common)| document.tokens.len() - common.count())
            .collect();
        let may_be_in_ring = |shared: &mut Vec<usize>, pairs: &[Candidate]| {
            shared.fill(0);
            for (_, bucket) in self.buckets.shared_in(pairs[0][0]) {
                self.buckets.holders(bucket).iter().for_each(|&holder| shared[holder as usize] += 1);
            }
            let shares_much =
                |&[a, b]: &Candidate| TOKENS_PER_HINT_IN_RING * shared[b] >= free_tokens[a].max(free_tokens[b]);
            pairs.iter().copied().filter(shares_much).collect::<Vec<_>>()
        };
        let by_first = pairs.par_chunk_by(|x, y| x[0] == y[0]);
        let in_rings = by_first.map_init(|| vec![0; documents.len()], may_be_in_ring).flatten_iter();
        in_rings.chain(self.pairs_by_hints_of(MAX_RARE_HOLDERS)).collect()
    }

    /// A sample for each pair whose texts are both long.
    pub fn samples(&self, pairs: &[Candidate]) -> Samples {
        let length = |document: usize| self.collection.documents[document].tokens.len();
        let mut partners_by_text = FxHashMap::<usize, FxHashSet<u32>>::default();
        for [text, partner] in pairs.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            if (LONG_TEXT_TOKENS..=length(partner)).contains(&length(text)) {
                partners_by_text.entry(text).or_default().insert(partner as u32);
            }
        }
        partners_by_text.into_par_iter().flat_map_iter(|(text, partners)| self.samples_of(text, &partners)).collect()
    }

    fn samples_of(&self, text: usize, partners: &FxHashSet<u32>) -> Vec<([usize; 2], Ranges)> {
        // For each partner, the blocks that share a hint with it, and their votes.
        let mut votes: FxHashMap<u32, Vec<(u32, f32)>> =
            partners.iter().map(|&partner| (partner, Vec::new())).collect();
        let (mut seen_in_block, mut last_block) = (FxHashSet::default(), 0);
        for (start, bucket) in self.buckets.shared_in(text) {
            let (block, weight) = (start / BLOCK_TOKENS, self.weight(text, start, bucket, MAX_RARE_HOLDERS));
            if std::mem::replace(&mut last_block, block) != block {
                seen_in_block.clear();
            }
            // A phrase that is repeated, as in a table, is still one coincidence.
            if weight == 0.0 || !seen_in_block.insert(bucket) {
                continue;
            }
            for holder in self.buckets.holders(bucket) {
                let Some(blocks) = votes.get_mut(holder) else { continue };
                match blocks.last_mut() {
                    Some((last, sum)) if *last == block => *sum += weight,
                    _ => blocks.push((block, weight)),
                }
            }
        }
        let whole = 0..self.collection.documents[text].tokens.len() as u32;
        let sample = |(partner, mut blocks): (u32, Vec<(u32, f32)>)| {
            // A weight is never negative, so its bits sort as it does.
            blocks.sort_unstable_by_key(|&(block, weight)| (Reverse(weight.to_bits()), block));
            let starts = blocks.iter().take(SAMPLED_BLOCKS).map(|(block, _)| block * BLOCK_TOKENS);
            let spans = starts.map(|start| widen(&(start..start + BLOCK_TOKENS), BLOCK_TOKENS / 2, &whole));
            ([text, partner as usize], spans.collect())
        };
        votes.into_iter().map(sample).collect()
    }

    fn pairs_by_hints_of(&self, max_holders: usize) -> Vec<Candidate> {
        let weight_of = |document, start, bucket| self.weight(document, start, bucket, max_holders);
        exact::vote_for_pairs(self.collection, &self.buckets, self.rule, weight_of)
    }

    #[inline]
    fn weight(&self, document: usize, start: u32, bucket: usize, max_holders: usize) -> f32 {
        let holders = self.buckets.holders(bucket).len();
        let is_ignored = holders > max_holders || self.common.tokens[document].intersects(&(start..start + 1));
        if is_ignored { 0.0 } else { self.weights_by_holders[holders] }
    }
}
