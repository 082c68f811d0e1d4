//! Which pairs stand out, and why the others do not.
//!
//! Most shared text in a class is innocent, and the best sign of that is who else has it. So the [`window_index`] finds
//! the [`holders`] of every short window, [`supplied`] material is recognised, and each token that a pair shares gets a
//! weight ([`shared_text`]). Then each rule looks for its kind of evidence, and names the tokens that it rests on:
//!
//! | Rule | Evidence |
//! | --- | --- |
//! | [`wording`] | sentences that few others have |
//! | [`rewording`] | rare words in the same order |
//! | [`rare_code`] | a stretch of code that few others have |
//! | [`similar_code`] | many short matches, far beyond what is usual in the class |
//! | [`comments`] | several comments that few others have |
//! | [`ring`] | text or code that is nearly all its holders have written |
//!
//! A pair stands out if any rule finds evidence, and the [`passages`] that hold those tokens are marked as evidence.
//! The numbers are in [`crate::thresholds`].

pub(crate) mod aside;
mod citations;
mod comments;
mod faint;
mod holder_sets;
mod holders;
mod listing;
mod names;
mod others;
mod passages;
mod rare_code;
mod rare_terms;
mod rewording;
mod ring;
mod ring_members;
mod rules;
pub(crate) mod score;
mod shared_text;
mod similar_code;
mod supplied;
mod surplus;
mod verdict;
mod widespread;
mod window_ids;
mod window_index;
mod window_runs;
mod wording;

use rayon::prelude::*;

pub(crate) use citations::Citations;
pub(crate) use faint::is_faint;
pub(crate) use listing::PairList;
use others::OtherHolders;
pub(crate) use rare_terms::Usage;
pub(crate) use ring_members::Ring;
use rules::Judge;
use score::ScoredPair;
pub(crate) use verdict::{Evidence, Others, PassageVerdict};
use widespread::Material;
pub(crate) use widespread::Widespread;
use window_index::WindowIndex;

use crate::collection::{Collection, Document, PerKind};
use crate::matching::Candidates;
use crate::settings::Aside;

/// The pairs that share most come first, so larger tasks would leave one thread with most of the work.
const PAIRS_PER_TASK: usize = 64;

/// The texts that are shown once, with who has them.
#[derive(Default)]
pub(crate) struct SharedMaterial {
    pub rings: Vec<Ring>,
    pub widespread: Vec<Widespread>,
    pub supplied: Vec<Widespread>,
}

/// Finds all that judging needs from the text of a document of prose, so that the text need not be in memory then.
pub(crate) fn read_ahead(document: &Document, is_in_pair: bool) {
    document.line_starts();
    if is_in_pair {
        aside::marked_bytes(Aside::Quotes, document);
        names::of(document);
    }
}

/// Gives each pair its verdict. Unless `lists_all` is set, a very large report loses its [`surplus`] passages.
pub(crate) fn judge(
    collection: &Collection,
    candidates: &Candidates,
    pairs: &mut [ScoredPair],
    lists_all: bool,
) -> SharedMaterial {
    let citations = Citations::new(collection);
    let index = |kind| WindowIndex::new(collection, kind, pairs);
    // Indexing begins on one thread, so the others find the citations that the pairs will want.
    let find_citations = || {
        let documents = pairs.par_iter().flat_map_iter(|pair| pair.matched.iter().flatten());
        documents.for_each(|(document, _)| _ = citations.of(*document))
    };
    let (indexes, ()) = rayon::join(|| PerKind::from_fn(index), find_citations);
    let holders = holders::find(indexes, &candidates.common);
    let judge = Judge::new(&holders, &citations, candidates, pairs);

    let find_material =
        || [Material::Widespread, Material::Supplied].map(|material| widespread::find(&holders, material));
    let judge_pairs = || pairs.par_iter_mut().with_max_len(PAIRS_PER_TASK).for_each(|pair| judge.judge(pair));
    let ([widespread, supplied], ()) = rayon::join(find_material, judge_pairs);
    if !lists_all {
        surplus::leave_out(collection, pairs);
    }
    let others = OtherHolders::default();
    pairs.par_iter_mut().with_max_len(PAIRS_PER_TASK).for_each(|pair| others.name_in(&holders, pair));
    SharedMaterial { rings: ring_members::find(&holders, pairs), widespread, supplied }
}
