//! Passages that come from sources.

use std::collections::BTreeMap;

use super::standard::Standard;
use crate::collection::Copies;
use crate::collection::{Alignment, Collection};
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Candidates, Depth};
use crate::util::ranges::index;
use crate::{RollingHash, Settings};

/// Each passage, edited or not: where it is, and where it comes from.
pub(super) fn find(collection: &Collection, settings: &Settings, depth: Depth, standards: &[Standard]) -> Vec<Copies> {
    let hash = RollingHash::default();
    // A scan goes on to drop all but the best pairs of programs, which a gate may not.
    let candidates = Candidates::find(collection, hash, settings, depth);

    let mut by_text: BTreeMap<Vec<u64>, Copies> = BTreeMap::new();
    for standard in standards {
        let aligner = Aligner::new(&collection.vocabulary, hash, standard.min_match, depth, &Weights::FITTED);
        let pairs = candidates.pairs().filter(|&[a, _]| collection.documents[a].kind() == standard.kind);
        for Alignment { documents: [subject, source], passages } in
            aligner.align_all(&collection.documents, pairs, &candidates, &|| {})
        {
            let document = &collection.documents[subject];
            for passage in passages.into_iter().filter(|passage| standard.is_long_enough(passage, depth)) {
                let [here, there] = passage.spans;
                if (standard.is_excused)(document, &here) {
                    continue;
                }
                let text = document.tokens.ids[index(&here)].iter().map(|&token| collection.vocabulary.hash(token));
                let copies = by_text.entry(text.collect()).or_default();
                add_once(&mut copies.places, (subject, here));
                add_once(&mut copies.sources, (source, there));
            }
        }
    }
    by_text.into_values().collect()
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
