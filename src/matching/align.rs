//! Aligns pairs of documents to find their passages. The result for a pair depends only on its two documents, and on
//! whether it was proposed as a rewrite.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::candidates::Candidates;
use super::depth::Depth;
use crate::collection::{Alignment, Candidate, Document, Kind, Passage};
use crate::hash::RollingHash;
use crate::matching::exact::RunFinder;
use crate::matching::program::{self, IndexedProgram, ProgramAligner};
use crate::matching::prose::{IndexedProse, ProseAligner, Weights};
use crate::token::{Vocabulary, Windows};
use crate::util::ranges::Ranges;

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
            let [first_large, first_small] = [large, small].map(|document| candidates.equal_files.first(document));
            let seeks_rewrites = candidates.may_be_rewrite(pair);
            let is_sampled = !seeks_rewrites && candidates.sample(small, large).is_some();
            AlignmentJob {
                task: Task { large: first_large, small: first_small, seeks_rewrites, is_sampled },
                large,
                small,
            }
        };
        let mut jobs: Vec<AlignmentJob> = pairs.map(job_of).collect();
        jobs.par_sort_unstable();
        let by_large = jobs.par_chunk_by(|x, y| x.task.large == y.task.large);
        let mut alignments: Vec<_> =
            by_large.flat_map_iter(|jobs| self.align_partners(documents, jobs, candidates, tick)).collect();
        alignments.par_sort_unstable_by_key(|alignment| alignment.documents);
        alignments
    }

    /// Runs jobs whose larger documents are equal.
    fn align_partners(
        &self,
        documents: &[Document],
        jobs: &[AlignmentJob],
        candidates: &Candidates,
        tick: &(dyn Fn() + Sync),
    ) -> Vec<Alignment> {
        let indexed = self.index(&documents[jobs[0].task.large]);
        let run = |jobs: &&[AlignmentJob]| {
            let AlignmentJob { task, large, small } = jobs[0];
            let sample = candidates.sample(small, large).filter(|_| task.is_sampled);
            let passages = indexed.search(&documents[task.small], sample, task.seeks_rewrites);
            let copies = std::iter::repeat_n(passages, jobs.len()).inspect(|_| tick());
            let found = copies.zip(*jobs).filter(|(passages, _)| !passages.is_empty());
            found.map(|(passages, job)| job.finish(passages, &indexed.method, documents)).collect::<Vec<_>>()
        };
        let by_task: Vec<_> = jobs.chunk_by(|x, y| x.task == y.task).collect();
        by_task.par_iter().with_min_len(PARTNERS_PER_TASK).flat_map_iter(run).collect()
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

/// What decides the passages of a pair. Each document is the first of those that equal it, so pairs of equal files have
/// the same task.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    large: usize,
    small: usize,
    seeks_rewrites: bool,
    is_sampled: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct AlignmentJob {
    task: Task,
    large: usize,
    small: usize,
}

impl AlignmentJob {
    /// Fits the passages of the task to this job's own two files.
    fn finish(self, mut whole: Vec<Passage>, method: &Method, documents: &[Document]) -> Alignment {
        let Self { large, small, .. } = self;
        let files = [&documents[large], &documents[small]];
        if let Method::Program(_) = method {
            whole.iter_mut().for_each(|passage| program::mark_edited_if_text_differs(passage, files));
        }
        let tokens = files.map(|file| &file.tokens);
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

    /// As [`Self::align`], with the two options that prose has. It gives up if a `sample` of `other` has no passage.
    fn search(&self, other: &Document, sample: Option<&Ranges>, seeks_rewrites: bool) -> Vec<Passage> {
        let Method::Prose(prose) = &self.method else { return self.align(other) };
        if sample.is_some_and(|sample| !prose.has_passage_in(other, sample)) {
            return Vec::new();
        }
        let mut passages = self.align(other);
        if seeks_rewrites {
            prose.add_rewritten(other, &mut passages);
        }
        passages
    }
}
