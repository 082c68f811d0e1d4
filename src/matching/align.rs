//! Aligns pairs of documents to find their passages. The result for a pair depends only on its two documents, and on
//! whether it was proposed as a rewrite.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::candidates::Candidates;
use super::depth::Depth;
use crate::collection::{Alignment, Candidate, Document, Kind, Passage};
use crate::hash::RollingHash;
use crate::matching::exact::RunFinder;
use crate::matching::program::{IndexedProgram, ProgramAligner};
use crate::matching::prose::{IndexedProse, ProseAligner, Weights};
use crate::token::{Vocabulary, Windows};

/// Fewer partners than this are not worth handing to another thread.
const PARTNERS_PER_TASK: usize = 8;

pub(crate) struct Aligner<'a> {
    vocabulary: &'a Vocabulary,
    /// Windows of `min_match` words, the shortest run that is guaranteed to be reported.
    exact_windows: Windows<'a>,
    depth: Depth,
    prose: ProseAligner<'a>,
    program: ProgramAligner,
}

/// A document together with the hash tables in which other documents are looked up.
pub(crate) struct IndexedDocument<'a> {
    runs: RunFinder<'a>,
    method: Method<'a>,
}

enum Method<'a> {
    Exact,
    Prose(IndexedProse<'a>),
    Program(IndexedProgram<'a>),
}

impl<'a> Aligner<'a> {
    pub fn new(
        vocabulary: &'a Vocabulary,
        hash: RollingHash,
        min_match: usize,
        depth: Depth,
        weights: &'a Weights,
    ) -> Self {
        let (prose, program) = (ProseAligner::new(vocabulary, hash, weights), ProgramAligner::new(hash));
        Self { vocabulary, exact_windows: Windows::new(None, hash, min_match), depth, prose, program }
    }

    pub fn index(&'a self, document: &'a Document) -> IndexedDocument<'a> {
        let method = match (self.depth, document.kind()) {
            (Depth::Exact, _) => Method::Exact,
            (_, Kind::Prose) => Method::Prose(self.prose.index(document)),
            (_, Kind::Code) => Method::Program(self.program.index(document)),
        };
        IndexedDocument { runs: RunFinder::new(&document.tokens.ids, &self.exact_windows), method }
    }

    /// Aligns each pair, calling `tick` after each, and keeps those that have a passage.
    ///
    /// The larger document of a pair is indexed, once for all its partners, and the smaller is looked up in that index.
    /// So comparing a book with many short texts reads the book only once.
    pub fn align_all(
        &self,
        documents: &[Document],
        pairs: impl Iterator<Item = Candidate>,
        candidates: &Candidates,
        tick: &(dyn Fn() + Sync),
    ) -> Vec<Alignment> {
        let job_of = |pair @ [a, b]: Candidate| {
            let [large, small] = if self.compare_sizes(&documents[a], &documents[b]).is_lt() { [b, a] } else { [a, b] };
            AlignmentJob { large, small, seeks_rewrites: candidates.may_be_rewrite(pair) }
        };
        let mut jobs: Vec<AlignmentJob> = pairs.map(job_of).collect();
        jobs.par_sort_unstable();
        let by_large = jobs.par_chunk_by(|x, y| x.large == y.large);
        let mut alignments: Vec<_> =
            by_large.flat_map_iter(|jobs| self.align_partners(documents, jobs, tick)).collect();
        alignments.par_sort_unstable_by_key(|alignment| alignment.documents);
        alignments
    }

    /// Runs jobs that share their larger document.
    fn align_partners(
        &self,
        documents: &[Document],
        jobs: &[AlignmentJob],
        tick: &(dyn Fn() + Sync),
    ) -> Vec<Alignment> {
        let indexed = self.index(&documents[jobs[0].large]);
        let alignments = jobs.par_iter().with_min_len(PARTNERS_PER_TASK).map(|job| job.run(&indexed, documents));
        alignments.inspect(|_| tick()).filter(|alignment| !alignment.passages.is_empty()).collect()
    }

    /// Orders documents by length. Ties are broken by their tokens, so that renaming files cannot change their
    /// passages.
    fn compare_sizes(&self, a: &Document, b: &Document) -> Ordering {
        a.tokens.len().cmp(&b.tokens.len()).then_with(|| {
            let difference = a.tokens.ids.iter().zip(&b.tokens.ids).find(|(x, y)| x != y);
            difference.map_or(Ordering::Equal, |(&x, &y)| self.vocabulary.hash(x).cmp(&self.vocabulary.hash(y)))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct AlignmentJob {
    large: usize,
    small: usize,
    seeks_rewrites: bool,
}

impl AlignmentJob {
    fn run(self, indexed: &IndexedDocument, documents: &[Document]) -> Alignment {
        let Self { large, small, seeks_rewrites } = self;
        let tokens = [&documents[large].tokens, &documents[small].tokens];
        let mut whole = indexed.align(&documents[small]);
        if seeks_rewrites && let Method::Prose(prose) = &indexed.method {
            prose.add_rewritten(&documents[small], &mut whole);
        }
        let mut passages: Vec<_> = whole.into_iter().flat_map(|passage| passage.split_at_cuts(tokens)).collect();
        if large > small {
            passages.iter_mut().for_each(Passage::flip);
        }
        passages.sort_by_key(|passage| passage.spans.clone().map(|span| (span.start, span.end)));
        passages.shrink_to_fit();
        Alignment { documents: [large.min(small), large.max(small)], passages }
    }
}

impl IndexedDocument<'_> {
    /// The passages that this document shares with another of the same kind. This document is side 0 of each.
    pub fn align(&self, other: &Document) -> Vec<Passage> {
        match &self.method {
            Method::Exact => self.runs.all(&other.tokens.ids).into_iter().map(Passage::exact).collect(),
            Method::Prose(indexed) => indexed.align(other, &self.runs),
            Method::Program(indexed) => indexed.align(other, &self.runs),
        }
    }
}
