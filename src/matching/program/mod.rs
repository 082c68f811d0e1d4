//! Matches programs by their shapes: their tokens with names and literals masked, so that renaming hides nothing.
//!
//! When a class works on one task, nearly every pair of programs shares something. So pairs are first scored by how
//! rare their shared features are ([`views`], [`index`], [`score`], [`rank`]), and only the best pairs are aligned
//! ([`files`], [`tiling`]).

mod files;
mod index;
mod rank;
mod rare_pairs;
mod score;
mod short;
mod tiling;
mod usual_score;
mod views;

use rayon::prelude::*;

use files::Project;
pub(crate) use rank::Ranking;
pub(crate) use short::flag_if_short;
pub(crate) use views::{masked_windows, unmasked_windows};

use crate::collection::{Candidate, Collection, Document, Passage};
use crate::hash::RollingHash;
use crate::matching::EqualFiles;
use crate::matching::exact::{self, Identical, RunFinder, WindowTable};
use crate::token::code::TILE_TOKENS;
use crate::token::{Token, Windows};
use crate::util::ranges::index;

/// Scores the pairs of submissions that have code in `streams`. Returns their ranking, and the pairs of files to align
/// for the submissions that will be listed.
pub(crate) fn candidates(
    collection: &Collection,
    streams: &[&[Token]],
    identical: &Identical,
    equal_files: &EqualFiles,
    min_score: Option<f64>,
) -> (Ranking, Vec<Candidate>) {
    let has_code = |&submission: &usize| {
        collection.submissions[submission].documents.clone().any(|file| !streams[file].is_empty())
    };
    let members: Vec<usize> = (0..collection.submissions.len()).filter(has_code).collect();
    let mut ranking = rank::rank(collection, members, min_score);
    for &[a, b] in identical.pairs.iter().filter(|&&[a, _]| !streams[a].is_empty()) {
        ranking.set_identical(collection.owners([a, b]));
    }
    let pairs = files_to_align(collection, equal_files, ranking.listed());
    (ranking, pairs)
}

/// The pairs of files to align for some pairs of submissions.
pub(crate) fn files_to_align(
    collection: &Collection,
    equal_files: &EqualFiles,
    mut submissions: Vec<[usize; 2]>,
) -> Vec<Candidate> {
    let code_of = |submission: usize| -> Vec<usize> {
        let files = collection.submissions[submission].documents.clone();
        files.filter(|&file| !collection.documents[file].tokens.shapes.is_empty()).collect()
    };
    let with_same_first = |pairs: &[[usize; 2]]| {
        let mut project = Project::new(&collection.documents, equal_files, code_of(pairs[0][0]));
        pairs.iter().flat_map(|&[_, second]| project.pairs_with(&code_of(second))).collect::<Vec<_>>()
    };
    submissions.sort_unstable();
    submissions.par_chunk_by(|x, y| x[0] == y[0]).flat_map_iter(with_same_first).collect()
}

pub(crate) struct ProgramAligner {
    tile_windows: Windows<'static>,
}

/// A program together with a hash table of its windows of shapes.
pub(crate) struct IndexedProgram<'a> {
    document: &'a Document,
    shapes: WindowTable<'a>,
}

impl ProgramAligner {
    pub fn new(hash: RollingHash) -> Self {
        Self { tile_windows: Windows::new(None, hash, TILE_TOKENS) }
    }

    pub fn index<'a>(&'a self, document: &'a Document) -> IndexedProgram<'a> {
        IndexedProgram { document, shapes: WindowTable::new(&document.tokens.shapes, &self.tile_windows) }
    }
}

impl IndexedProgram<'_> {
    /// The passages that this program shares with `other`. This program is side 0 of each.
    pub fn align(&self, other: &Document, exact_runs: &RunFinder) -> Vec<Passage> {
        let documents = [self.document, other];
        let shapes = documents.map(|document| &document.tokens.shapes[..]);
        let written = documents.map(|document| &document.tokens.ids[..]);
        let whole = 0..other.tokens.len() as u32;
        let shape_runs = exact::cover(&self.shapes, &other.tokens.shapes, &[whole]);
        let tiled = tiling::passages(shapes, written, shape_runs, exact_runs.min_match());
        exact::with_runs(tiled, &exact_runs.all(&other.tokens.ids), written, 1)
    }
}

/// Marks a passage as edited if its tokens are equal but its text differs by more than whitespace, as when comments or
/// braces were changed.
pub(super) fn mark_edited_if_text_differs(passage: &mut Passage, documents: [&Document; 2]) {
    let stretches = |side: usize| {
        let Document { text, tokens, .. } = documents[side];
        tokens.stretches(passage.spans[side].clone()).map(|bytes| &text[index(&bytes)])
    };
    let printed = |side: usize| stretches(side).flat_map(str::bytes).filter(|byte| !byte.is_ascii_whitespace());
    // Comparing whole stretches is far quicker, and usually settles it.
    if passage.kept.is_none() && stretches(0).ne(stretches(1)) && printed(0).ne(printed(1)) {
        passage.kept = Some(passage.spans.clone().map(|span| [span].into_iter().collect()));
    }
}
