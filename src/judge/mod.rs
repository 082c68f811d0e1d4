//! Which pairs stand out, and why the others do not.
//!
//! Most shared text in a class is innocent, and the best sign of that is who else has it ([`holders`]). Prose
//! is judged by its rare [`wording`], and a [`program`] by its lead over the usual score. Passages and scores
//! stay as they are.

mod author;
mod holders;
mod program;
mod ring;
mod spread;
mod tally;
mod verdict;
mod widespread;
mod wording;

use rayon::prelude::*;

use holders::Holders;
use verdict::Verdict;
pub(crate) use widespread::Widespread;

use crate::collection::{Collection, Explanation, Kind, PerKind};
use crate::pairing::Candidates;
use crate::score::ScoredPair;

/// Gives each pair that does not stand out its explanation, and returns the text that is widespread.
pub(crate) fn judge(collection: &Collection, candidates: &Candidates, pairs: &mut [ScoredPair]) -> Vec<Widespread> {
    let holders = PerKind::from_fn(|kind| Holders::count(collection, kind, pairs, &candidates.common));
    let programs = candidates.programs.as_ref().map(|ranking| program::Judge::new(collection, ranking, pairs));
    let authors = author::Authors::new(collection);
    pairs.par_iter_mut().for_each(|pair| {
        let prose = wording::judge(&holders.prose, pair);
        let code = match &programs {
            Some(programs) => programs.judge(&holders.code, pair),
            None => wording::judge(&holders.code, pair),
        };
        let verdict = match pair.leading_kind() {
            _ if authors.is_one_person(pair.submissions) => Some(Verdict::Explained(Explanation::SameAuthor)),
            _ if [prose, code].contains(&Some(Verdict::StandsOut)) => Some(Verdict::StandsOut),
            Kind::Prose => prose.or(code),
            Kind::Code => code.or(prose),
        };
        pair.explanation = verdict.map_or(Some(Explanation::Slight), Verdict::explanation);
    });
    widespread::find(&holders)
}
