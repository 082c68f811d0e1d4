//! Finds prose that was edited after it was copied, by seed and extend.
//!
//! [`hint`]s propose the pairs of documents. For each pair, [`edited`] runs these steps:
//!
//! 1. Find short exact runs, the [`anchor`]s.
//! 2. Cluster the anchors that lie close together into a [`region`].
//! 3. [`link`] the words of the region's two sides that have the same stem.
//! 4. Choose the [`bounds`] of a passage, where its links most outweigh its length.
//! 5. Report the passage if its [`evidence`] is strong enough.
//!
//! Text that was [`rewritten`] has no anchors left. [`rare`] terms propose its pairs, and its passages are made of
//! single words in the same order. [`weights`] holds the parameters of both aligners that were fitted to data.

mod anchor;
mod band;
mod bounds;
mod chain;
mod condensed;
mod edited;
mod equal_length;
mod evidence;
pub(crate) mod hint;
mod link;
pub(crate) mod rare;
mod region;
mod rewritten;
mod search;
mod support;
mod weights;

use std::sync::OnceLock;

use band::TermTable;
use link::Linker;
pub use weights::Weights;

use crate::collection::{Candidate, Collection, Document, MAX_DOCUMENT_FREQUENCY, Passage};
use crate::hash::RollingHash;
use crate::matching::exact::{self, Buckets, Common, RunFinder, WindowTable};
use crate::matching::vote::VotingRule;
use crate::token::{Token, Vocabulary, Windows};
use crate::util::ranges::Ranges;
use crate::util::threads::PerThread;

/// The minimum length of an anchor. Heavy editing leaves too few runs of four words, and runs of two would put an
/// anchor in every sentence.
const ANCHOR_WORDS: usize = 3;

/// In text that mixes words with narrower tokens, such as Han characters, a run can end this many tokens after its last
/// anchor window.
const CONTIGUOUS_SLACK: u32 = 2;

/// With at most this many texts, every pair is searched for rewrites.
pub(crate) const SMALL_CLASS: usize = 40;

/// The pairs of `streams` that may share rewritten text. A pair may be returned twice.
pub(crate) fn rewrite_candidates(collection: &Collection, streams: &[&[Token]]) -> Vec<Candidate> {
    let texts: Vec<usize> = (0..streams.len()).filter(|&document| !streams[document].is_empty()).collect();
    if texts.len() > SMALL_CLASS {
        return rare::candidates(collection, streams);
    }
    let all = (1..).zip(&texts).flat_map(|(next, &a)| texts[next..].iter().map(move |&b| [a, b]));
    all.filter(|&[a, b]| collection.are_comparable(a, b)).collect()
}

/// The pairs of `streams` that share several hints close together, outside common text.
pub(crate) fn candidates(collection: &Collection, streams: &[&[Token]], common: &Common) -> Vec<Candidate> {
    // Hints only save the work of aligning every pair, and here there is only one.
    if let [a, b] = streams {
        let is_possible = !a.is_empty() && !b.is_empty() && collection.are_comparable(0, 1);
        return if is_possible { vec![[0, 1]] } else { Vec::new() };
    }
    let expected = streams.iter().map(|stream| stream.len()).sum::<usize>() / 2;
    let buckets = Buckets::of_fingerprints(streams, expected, MAX_DOCUMENT_FREQUENCY, |document, partitioner| {
        hint::for_each(streams[document], &collection.vocabulary, |start, fingerprint| {
            partitioner.push(start, fingerprint)
        })
    });
    let weights_by_holders: Vec<f32> = (0..=MAX_DOCUMENT_FREQUENCY).map(hint::vote_weight).collect();
    let weight_of = |document: usize, start, bucket| {
        let is_common = common.tokens[document].intersects(&(start..start + 1));
        if is_common { 0.0 } else { weights_by_holders[buckets.holders(bucket).len()] }
    };
    let rule = VotingRule::hints(streams.len() + collection.unread_archived);
    exact::vote_for_pairs(collection, &buckets, rule, weight_of)
}

pub(crate) struct ProseAligner<'a> {
    vocabulary: &'a Vocabulary,
    weights: &'a Weights,
    anchors: Windows<'a>,
    linkers: PerThread<Linker>,
}

/// A text together with a hash table of its anchor windows.
pub(crate) struct IndexedProse<'a> {
    aligner: &'a ProseAligner<'a>,
    document: &'a Document,
    anchors: WindowTable<'a>,
    /// Built when it is first needed.
    terms: OnceLock<TermTable>,
}

impl<'a> ProseAligner<'a> {
    pub fn new(vocabulary: &'a Vocabulary, hash: RollingHash, weights: &'a Weights) -> Self {
        Self { vocabulary, weights, anchors: Windows::new(None, hash, ANCHOR_WORDS), linkers: PerThread::default() }
    }

    pub fn index(&'a self, document: &'a Document) -> IndexedProse<'a> {
        IndexedProse {
            aligner: self,
            document,
            anchors: WindowTable::new(&document.tokens.ids, &self.anchors),
            terms: OnceLock::new(),
        }
    }
}

impl IndexedProse<'_> {
    /// The passages that this text shares with `other`. This text is side 0 of each.
    pub fn align(&self, other: &Document, exact_runs: &RunFinder) -> Vec<Passage> {
        let (tokens, min_match) = (&other.tokens.ids[..], exact_runs.min_match());
        let anchors = anchor::find(&self.anchors, tokens, min_match.saturating_sub(CONTIGUOUS_SLACK as usize));
        let runs = if min_match < ANCHOR_WORDS {
            exact_runs.all(tokens)
        } else {
            // A long run can only lie where consecutive anchor windows are all shared. Most pairs have no such stretch,
            // and so never build the table of long windows.
            let whole = 0..tokens.len() as u32;
            let stretches: Ranges =
                anchors.contiguous.iter().map(|stretch| region::widen(stretch, CONTIGUOUS_SLACK, &whole)).collect();
            exact_runs.within(tokens, &stretches.iter().collect::<Vec<_>>())
        };
        edited::passages(self.pair_with(other), anchors.runs, runs, &mut self.aligner.linkers.lock_local())
    }

    /// Adds to the passages of [`Self::align`] those that were rewritten.
    pub fn add_rewritten(&self, other: &Document, passages: &mut Vec<Passage>) {
        let table = || self.terms.get_or_init(|| TermTable::new(&self.document.tokens.ids, self.aligner.vocabulary));
        rewritten::add(self.pair_with(other), table, passages);
    }

    fn pair_with<'t>(&'t self, other: &'t Document) -> link::TextPair<'t> {
        link::TextPair {
            documents: [self.document, other],
            vocabulary: self.aligner.vocabulary,
            weights: self.aligner.weights,
        }
    }
}
