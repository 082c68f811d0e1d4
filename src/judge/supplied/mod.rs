//! Material that students were given or that a program printed. It is no evidence even if only two of them have it.

mod data;
mod starter;
mod variants;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(super) use starter::starter_files;

use super::window_index::WindowIndex;
use crate::collection::Kind;
use crate::util::ranges::Ranges;

/// For each document of the index's kind, the tokens that are supplied material.
pub(super) fn find(index: &WindowIndex, starter_files: &FxHashSet<usize>) -> Vec<Ranges> {
    let documents = &index.collection.documents;
    let variants = if index.kind == Kind::Prose { variants::find(index) } else { Vec::new() };
    let supplied_in = |document: usize| {
        if index.all_in(document).next().is_none() {
            Ranges::default()
        } else if starter_files.contains(&document) {
            std::iter::once(0..documents[document].tokens.len() as u32).collect()
        } else if index.kind == Kind::Prose {
            data::in_prose(index.collection, document).iter().chain(variants[document].iter()).collect()
        } else {
            data::in_code(&documents[document])
        }
    };
    (0..documents.len()).into_par_iter().map(supplied_in).collect()
}
