//! Passages that come from sources.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::clone_pair::{MIN_CONFIRMED_PERCENT_IF_FLAWLESS, VARIETY_WINDOW};
use super::finding_rule::FindingRule;
use crate::collection::{Alignment, Collection, Copies, Place};
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Candidates, Depth, EqualFiles};
use crate::token::Token;
use crate::util::ranges::index;
use crate::{RollingHash, Settings};

/// Finds each passage that comes from a source, edited or not, with its places in the checked files and in the sources.
pub(super) fn find(collection: &Collection, settings: &Settings, depth: Depth, rules: &[FindingRule]) -> Vec<Copies> {
    let hash = RollingHash::default();
    // A scan would go on to keep only the best pairs of programs. A check must not miss a copy, so it aligns them all.
    let candidates = Candidates::find(collection, EqualFiles::default(), hash, settings, depth);

    let mut by_text: BTreeMap<Vec<u64>, Copies> = BTreeMap::new();
    for rule in rules {
        let aligner = Aligner::new(&collection.vocabulary, hash, rule.min_match, depth, &Weights::FITTED);
        let is_wanted = |pair: &[usize; 2]| {
            let [a, b] = pair.map(|document| &collection.documents[document]);
            a.kind() == rule.kind && !(a.is_also_prose && b.is_also_prose)
        };
        let pairs = candidates.pairs().filter(is_wanted);
        for Alignment { documents: [subject, source], passages } in
            aligner.align_all(&collection.documents, pairs, &candidates, &|| {})
        {
            let document = &collection.documents[subject];
            for passage in passages.into_iter().filter(|passage| rule.is_long_enough(passage, depth)) {
                let [here, there] = passage.spans;
                let places = [(subject, here.clone()), (source, there.clone())];
                if rule.is_filler(document, &here) || is_alike_by_chance(collection, &places, rule) {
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

/// Whether two pieces of code only have the same form, as any two enums or lists of fields do.
///
/// A copy either keeps most of its names, or has varied statements in which the names recur.
fn is_alike_by_chance(collection: &Collection, [here, there]: &[Place; 2], rule: &FindingRule) -> bool {
    let (tokens, shapes) = (collection.tokens_at(here), collection.shapes_at(here));
    let names: Vec<Token> =
        tokens.iter().zip(shapes).filter(|(_, shape)| **shape == Token::NAME).map(|(name, _)| *name).collect();
    let theirs: FxHashSet<&Token> = collection.tokens_at(there).iter().collect();
    let mut seen = FxHashSet::default();
    let shared = names.iter().filter(|name| theirs.contains(name)).count();
    let confirmed = names.iter().filter(|name| !seen.insert(**name) || theirs.contains(name)).count();
    let is_varied = shapes.windows(VARIETY_WINDOW).collect::<FxHashSet<_>>().len() >= rule.min_match / 2;
    2 * shared < names.len() && !(is_varied && 100 * confirmed >= MIN_CONFIRMED_PERCENT_IF_FLAWLESS * names.len())
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
