//! Passages that come from sources.

use std::collections::BTreeMap;

use super::finding_rule::FindingRule;
use crate::collection::Copies;
use crate::collection::{Alignment, Collection};
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Candidates, Depth};
use crate::util::ranges::index;
use crate::{RollingHash, Settings};

/// Finds each passage that comes from a source, edited or not, with its places in the checked files and in the sources.
pub(super) fn find(collection: &Collection, settings: &Settings, depth: Depth, rules: &[FindingRule]) -> Vec<Copies> {
    let hash = RollingHash::default();
    // A scan would go on to keep only the best pairs of programs. A check must not miss a copy, so it aligns them all.
    let candidates = Candidates::find(collection, hash, settings, depth);

    let mut by_text: BTreeMap<Vec<u64>, Copies> = BTreeMap::new();
    for rule in rules {
        let aligner = Aligner::new(&collection.vocabulary, hash, rule.min_match, depth, &Weights::FITTED);
        let pairs = candidates.pairs().filter(|&[a, _]| collection.documents[a].kind() == rule.kind);
        for Alignment { documents: [subject, source], passages } in
            aligner.align_all(&collection.documents, pairs, &candidates, &|| {})
        {
            let document = &collection.documents[subject];
            for passage in passages.into_iter().filter(|passage| rule.is_long_enough(passage, depth)) {
                let [here, there] = passage.spans;
                if rule.is_exempt(document, &here) {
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
