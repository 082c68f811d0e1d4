//! Two token streams to verified passages. The result depends on the two documents alone.

mod anchor;
mod bounds;
mod edited;
mod evidence;
mod exact;
mod link;
mod merge;
mod passage;
mod region;
mod support;
mod table;
mod tiling;

use std::cmp::Ordering;
use std::sync::OnceLock;

use rayon::prelude::*;

use link::Linker;
pub(crate) use passage::Passage;
use table::WindowTable;

use crate::collection::Document;
use crate::hash::RollingHash;
use crate::token::code::TILE_TOKENS;
use crate::token::{Vocabulary, Windows};
use crate::util::ranges::{Ranges, Span};
use crate::util::threads::PerThread;

/// The words in an anchor, around which edited text is sought. Heavy editing leaves too few runs of
/// four, and two would put an anchor in every sentence.
const ANCHOR_WORDS: usize = 3;

/// Where wide and narrow tokens mix, a run can end this many tokens after its last anchor window.
const ROW_SLACK: u32 = 2;

/// A stretch of each of two documents.
type Spans = [Span; 2];

/// Two documents and their passages, in the order of the first document.
pub(crate) struct Alignment {
    pub documents: [usize; 2],
    pub passages: Vec<Passage>,
}

pub(crate) struct Aligner<'a> {
    vocabulary: &'a Vocabulary,
    sure: Windows<'a>,
    /// For prose and for code. Absent when only exact runs are wanted.
    anchors: Option<[Windows<'a>; 2]>,
    linkers: PerThread<Linker>,
}

/// A document with the tables that others are streamed past.
pub(crate) struct Indexed<'a> {
    aligner: &'a Aligner<'a>,
    document: &'a Document,
    sure: OnceLock<WindowTable<'a>>,
    anchors: Option<WindowTable<'a>>,
}

impl<'a> Aligner<'a> {
    pub fn new(vocabulary: &'a Vocabulary, hash: RollingHash, min_match: usize, verbatim: bool) -> Self {
        let windows = |words| Windows::new(None, hash, words);
        Self {
            vocabulary,
            sure: windows(min_match),
            anchors: (!verbatim).then(|| [ANCHOR_WORDS, TILE_TOKENS].map(windows)),
            linkers: PerThread::default(),
        }
    }

    pub fn index(&'a self, document: &'a Document) -> Indexed<'a> {
        let anchors = self.anchors.as_ref().map(|[prose, code]| match document.is_code() {
            true => WindowTable::new(&document.tokens.shapes, code),
            false => WindowTable::new(&document.tokens.ids, prose),
        });
        Indexed { aligner: self, document, sure: OnceLock::new(), anchors }
    }

    /// Aligns each pair, calling `tick` after each, and keeps those that have a passage.
    pub fn align_all(
        &self,
        documents: &[Document],
        pairs: impl Iterator<Item = [usize; 2]>,
        tick: &(dyn Fn() + Sync),
    ) -> Vec<Alignment> {
        // The larger document of a pair is indexed, once for all its partners, and the smaller is
        // streamed past it. So a book against many short texts costs one reading of the book.
        let larger_first =
            |[a, b]: [usize; 2]| if self.by_size(&documents[a], &documents[b]).is_ge() { (a, b) } else { (b, a) };
        let mut jobs: Vec<(usize, usize)> = pairs.map(larger_first).collect();
        jobs.par_sort_unstable();
        let align_with = |jobs: &[(usize, usize)]| -> Vec<Alignment> {
            let indexed = self.index(&documents[jobs[0].0]);
            let align = |&(large, small): &(usize, usize)| {
                let tokens = [large, small].map(|document| &documents[document].tokens);
                let mut passages: Vec<_> = indexed
                    .align(&documents[small])
                    .into_iter()
                    .flat_map(|passage| passage.split_at_seams(tokens))
                    .collect();
                if large > small {
                    passages.iter_mut().for_each(Passage::flip);
                }
                passages.sort_by_key(|passage| passage.spans.clone().map(|span| (span.start, span.end)));
                passages.shrink_to_fit();
                tick();
                (!passages.is_empty()).then(|| Alignment { documents: [large.min(small), large.max(small)], passages })
            };
            jobs.par_iter().with_min_len(8).filter_map(align).collect()
        };
        let mut alignments: Vec<_> = jobs.par_chunk_by(|x, y| x.0 == y.0).flat_map_iter(align_with).collect();
        alignments.par_sort_unstable_by_key(|alignment| alignment.documents);
        alignments
    }

    /// Orders documents by their tokens alone, so that renaming files cannot change their passages.
    fn by_size(&self, a: &Document, b: &Document) -> Ordering {
        a.tokens.len().cmp(&b.tokens.len()).then_with(|| {
            let difference = a.tokens.ids.iter().zip(&b.tokens.ids).find(|(x, y)| x != y);
            difference.map_or(Ordering::Equal, |(&x, &y)| self.vocabulary.hash(x).cmp(&self.vocabulary.hash(y)))
        })
    }
}

impl Indexed<'_> {
    /// The passages that this document, as side 0, shares with another.
    pub fn align(&self, other: &Document) -> Vec<Passage> {
        let (tokens, min_match) = (&other.tokens.ids[..], self.aligner.sure.words());
        let exact_runs = |stretches: &[Span]| {
            let table = self.sure.get_or_init(|| WindowTable::new(&self.document.tokens.ids, &self.aligner.sure));
            exact::cover(table, tokens, stretches)
        };
        let whole = 0..tokens.len() as u32;
        let Some(table) = &self.anchors else {
            return exact_runs(&[whole]).into_iter().map(Passage::exact).collect();
        };
        if self.document.is_code() {
            let shapes = [table.tokens, &other.tokens.shapes[..]];
            let passages = tiling::passages(
                shapes,
                [&self.document.tokens.ids, tokens],
                exact::cover(table, shapes[1], std::slice::from_ref(&whole)),
                min_match,
            );
            let passages = merge::with_runs(passages, &exact_runs(&[whole]), [&self.document.tokens.ids, tokens], 1);
            return passages.into_iter().map(|passage| passage.unless_text_differs([self.document, other])).collect();
        }
        // A long run is a row of anchor windows, so most pairs never need the second table.
        let anchors = anchor::find(table, tokens, min_match.saturating_sub(ROW_SLACK as usize));
        let stretches: Ranges = anchors.rows.iter().map(|row| region::widen(row, ROW_SLACK, &whole)).collect();
        let runs = match stretches.iter().collect::<Vec<_>>() {
            _ if min_match < ANCHOR_WORDS => exact_runs(&[whole]),
            stretches if stretches.is_empty() => Vec::new(),
            stretches => exact_runs(&stretches),
        };
        let linker = &mut self.aligner.linkers.mine();
        edited::passages([self.document, other], self.aligner.vocabulary, anchors.runs, runs, linker)
    }
}
