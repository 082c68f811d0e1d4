//! Prose that was edited after it was copied.
//!
//! [`hint`]s propose the pairs. In a pair, short exact runs ([`anchor`]s) that lie close together make a
//! [`region`], whose words are paired by stem ([`link`]). The [`bounds`] of a passage are where its links
//! best outweigh its length, and the [`evidence`] decides whether it is reported. [`edited`] runs these
//! steps.
//!
//! Text that was [`rewritten`] has no anchors left. [`rare`] terms propose its pairs, and single words in the same
//! order make its passages. [`weights`] holds every number of both aligners that was fitted to data.

mod anchor;
mod band;
mod bounds;
mod chain;
mod condensed;
mod edited;
mod evidence;
pub(crate) mod hint;
mod link;
mod ordinary;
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

/// The words in an anchor, around which edited text is sought. Heavy editing leaves too few runs of
/// four, and two would put an anchor in every sentence.
const ANCHOR_WORDS: usize = 3;

/// Where wide and narrow tokens mix, a run can end this many tokens after its last anchor window.
const ROW_SLACK: u32 = 2;

/// Among so few texts, every pair is searched for rewrites.
pub(crate) const SMALL_CLASS: usize = 40;

/// The pairs of `streams` that may share rewritten text. One may come twice.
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
    // With one possible pair there is no work for the hints to save.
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

pub(crate) struct Aligner<'a> {
    vocabulary: &'a Vocabulary,
    weights: &'a Weights,
    anchors: Windows<'a>,
    linkers: PerThread<Linker>,
}

/// A text with the table of its anchor windows.
pub(crate) struct Indexed<'a> {
    aligner: &'a Aligner<'a>,
    document: &'a Document,
    anchors: WindowTable<'a>,
    /// Built when it is first needed.
    terms: OnceLock<TermTable>,
}

impl<'a> Aligner<'a> {
    pub fn new(vocabulary: &'a Vocabulary, hash: RollingHash, weights: &'a Weights) -> Self {
        Self { vocabulary, weights, anchors: Windows::new(None, hash, ANCHOR_WORDS), linkers: PerThread::default() }
    }

    pub fn index(&'a self, document: &'a Document) -> Indexed<'a> {
        Indexed {
            aligner: self,
            document,
            anchors: WindowTable::new(&document.tokens.ids, &self.anchors),
            terms: OnceLock::new(),
        }
    }
}

impl Indexed<'_> {
    /// The passages that this text, as side 0, shares with another.
    pub fn align(&self, other: &Document, exact_runs: &RunFinder) -> Vec<Passage> {
        let (tokens, min_match) = (&other.tokens.ids[..], exact_runs.min_match());
        let anchors = anchor::find(&self.anchors, tokens, min_match.saturating_sub(ROW_SLACK as usize));
        let runs = if min_match < ANCHOR_WORDS {
            exact_runs.all(tokens)
        } else {
            // A long run is a row of anchor windows, so most pairs never need the second table.
            let whole = 0..tokens.len() as u32;
            let rows: Ranges = anchors.rows.iter().map(|row| region::widen(row, ROW_SLACK, &whole)).collect();
            exact_runs.within(tokens, &rows.iter().collect::<Vec<_>>())
        };
        edited::passages(self.with(other), anchors.runs, runs, &mut self.aligner.linkers.lock_local())
    }

    /// Adds to the passages of [`Self::align`] those that were rewritten.
    pub fn add_rewritten(&self, other: &Document, passages: &mut Vec<Passage>) {
        let table = || self.terms.get_or_init(|| TermTable::new(&self.document.tokens.ids, self.aligner.vocabulary));
        rewritten::add(self.with(other), table, passages);
    }

    fn with<'t>(&'t self, other: &'t Document) -> link::Texts<'t> {
        link::Texts {
            documents: [self.document, other],
            vocabulary: self.aligner.vocabulary,
            weights: self.aligner.weights,
        }
    }
}
