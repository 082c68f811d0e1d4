//! Passages that come from sources.

use std::collections::BTreeMap;

use super::Place;
use crate::align::Aligner;
use crate::candidate::Candidates;
use crate::collection::{Collection, Document};
use crate::util::ranges::index;
use crate::{RollingHash, Settings};

/// Each passage, edited or not: where it is, and where it comes from.
pub(super) fn find(
    collection: &Collection,
    settings: &Settings,
    min_matches: [usize; 2],
) -> Vec<(Vec<Place>, Vec<Place>)> {
    let hash = RollingHash::default();
    // A scan goes on to drop all but the best pairs of programs, which a gate may not.
    let mut candidates = Candidates::exact(collection, hash, settings.min_match);
    if !settings.verbatim {
        candidates.add_edited(collection, settings.min_score);
    }

    let mut found: BTreeMap<Vec<u64>, (Vec<Place>, Vec<Place>)> = BTreeMap::new();
    for (is_code, min_match) in [false, true].into_iter().zip(min_matches) {
        let aligner = Aligner::new(&collection.vocabulary, hash, min_match, settings.verbatim);
        let pairs = candidates.pairs().filter(|pair| collection.documents[pair[0]].is_code() == is_code);
        for alignment in aligner.align_all(&collection.documents, pairs, &|| {}) {
            let document: &Document = &collection.documents[alignment.documents[0]];
            for passage in &alignment.passages {
                // Masked code agrees by chance in short pieces, so it needs one long piece or twice the length.
                let longest = passage.matched(0).map(|run| run.len()).max().unwrap_or(0);
                if passage.matched(0).map(|run| run.len()).sum::<usize>()
                    < if is_code && longest < min_match { 2 * min_match } else { min_match }
                {
                    continue;
                }
                let tokens = document.tokens.ids[index(&passage.spans[0])]
                    .iter()
                    .map(|&token| collection.vocabulary.hash(token));
                let (places, sources) = found.entry(tokens.collect()).or_default();
                for (list, side) in [(places, 0), (sources, 1)] {
                    let place = (alignment.documents[side], passage.spans[side].clone());
                    if !list.contains(&place) {
                        list.push(place);
                    }
                }
            }
        }
    }
    found.into_values().collect()
}
