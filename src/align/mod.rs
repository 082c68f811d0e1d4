//! Two token streams to verified passages. The result depends on the two documents alone.

mod exact;
mod table;

use std::cmp::Ordering;

use rayon::prelude::*;

use table::WindowTable;

use crate::candidate::Candidate;
use crate::collection::{Collection, Document};
use crate::ranges::Span;
use crate::report::PassageKind;
use crate::token::Windows;

/// Text that two documents share. Each array has one entry for each document.
pub(crate) struct Passage {
    pub kind: PassageKind,
    pub spans: [Span; 2],
}

impl Passage {
    /// The tokens on one side that matched.
    pub fn matched(&self, side: usize) -> impl Iterator<Item = Span> + '_ {
        std::iter::once(self.spans[side].clone())
    }

    fn flip(&mut self) {
        self.spans.swap(0, 1);
    }
}

/// Two documents and their passages, in the order of the first document.
pub(crate) struct Alignment {
    pub documents: [usize; 2],
    pub passages: Vec<Passage>,
}

/// Aligns each candidate pair, calling `tick` after each, and keeps those that have a passage.
pub(crate) fn align_all(
    collection: &Collection,
    candidates: &[Candidate],
    sure: &Windows,
    tick: &(dyn Fn() + Sync),
) -> Vec<Alignment> {
    // The larger document of a pair is indexed, once for all its partners, and the smaller is
    // streamed past it. So a book against many short texts costs one reading of the book.
    let mut jobs: Vec<(usize, usize)> = candidates
        .iter()
        .map(|pair| (pair.a as usize, pair.b as usize))
        .map(|(a, b)| {
            if by_size(collection, &collection.documents[a], &collection.documents[b]).is_ge() {
                (a, b)
            } else {
                (b, a)
            }
        })
        .collect();
    jobs.par_sort_unstable();
    let mut alignments: Vec<Alignment> = jobs
        .par_chunk_by(|x, y| x.0 == y.0)
        .flat_map(|jobs| {
            let table = WindowTable::new(&collection.documents[jobs[0].0].tokens.ids, sure);
            let align = move |&(large, small): &(usize, usize)| {
                let runs = exact::cover(&table.shared_with(&collection.documents[small].tokens.ids));
                let mut passages: Vec<_> =
                    runs.into_iter().map(|spans| Passage { kind: PassageKind::Verbatim, spans }).collect();
                if large > small {
                    passages.iter_mut().for_each(Passage::flip);
                }
                passages.sort_by_key(|passage| passage.spans.clone().map(|span| (span.start, span.end)));
                tick();
                (!passages.is_empty()).then(|| Alignment { documents: [large.min(small), large.max(small)], passages })
            };
            jobs.par_iter().filter_map(align)
        })
        .collect();
    alignments.par_sort_unstable_by_key(|alignment| alignment.documents);
    alignments
}

/// Orders documents by their tokens alone, so that renaming files cannot change their passages.
fn by_size(collection: &Collection, a: &Document, b: &Document) -> Ordering {
    a.tokens.len().cmp(&b.tokens.len()).then_with(|| {
        let difference = a.tokens.ids.iter().zip(&b.tokens.ids).find(|(x, y)| x != y);
        difference.map_or(Ordering::Equal, |(&x, &y)| collection.vocabulary.hash(x).cmp(&collection.vocabulary.hash(y)))
    })
}
