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
mod hint_index;
mod link;
pub(crate) mod rare;
mod region;
mod rewritten;
mod search;
mod support;
mod weights;

use std::sync::OnceLock;

use band::TermTable;
pub(crate) use hint_index::{HintIndex, Samples};
use link::Linker;
pub use weights::Weights;

use crate::collection::{Candidate, Collection, Document, Passage};
use crate::hash::RollingHash;
use crate::matching::exact::{RunFinder, WindowTable};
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
        let whole = 0..tokens.len() as u32;
        let anchors = anchor::find(&self.anchors, tokens, &whole, min_match.saturating_sub(CONTIGUOUS_SLACK as usize));
        let runs = if min_match < ANCHOR_WORDS {
            exact_runs.all(tokens)
        } else {
            // A long run can only lie where consecutive anchor windows are all shared. Most pairs have no such stretch,
            // and so never build the table of long windows.
            let stretches: Ranges =
                anchors.contiguous.iter().map(|stretch| region::widen(stretch, CONTIGUOUS_SLACK, &whole)).collect();
            exact_runs.within(tokens, &stretches.iter().collect::<Vec<_>>())
        };
        edited::passages(self.pair_with(other), anchors.runs, runs, &mut self.aligner.linkers.lock_local())
    }

    /// Whether this text shares an edited passage with a sample of `other`.
    pub fn has_passage_in(&self, other: &Document, sample: &Ranges) -> bool {
        sample.iter().any(|span| {
            let anchors = anchor::find(&self.anchors, &other.tokens.ids, &span, usize::MAX).runs;
            let linker = &mut self.aligner.linkers.lock_local();
            !edited::passages(self.pair_with(other), anchors, Vec::new(), linker).is_empty()
        })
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
