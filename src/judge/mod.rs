//! Which pairs stand out, and why the others do not.
//!
//! Most shared text in a class is innocent, and the best sign of that is who else has it ([`holders`]). Prose
//! is judged by its rare [`wording`] or else its [`rewording`], and a [`program`] by its lead over the usual
//! score. Passages and scores stay as they are.

pub(crate) mod aside;
mod census;
mod citations;
mod faint;
mod holders;
mod program;
mod rare_terms;
mod register;
mod rewording;
mod ring;
pub(crate) mod score;
mod spread;
mod tally;
mod verdict;
mod widespread;
mod wording;

use rayon::prelude::*;

pub(crate) use citations::Citations;
pub(crate) use faint::is_faint;
use holders::Holders;
pub(crate) use rare_terms::Usage;
use verdict::Verdict;
pub(crate) use widespread::Widespread;

use crate::collection::{Collection, Explanation, Kind, PerKind};
use crate::judge::score::ScoredPair;
use crate::matching::Candidates;
use crate::ownership::Authors;

/// The pairs that share most come first, so larger tasks would leave one thread with most of the work.
const PAIRS_PER_TASK: usize = 64;

/// Gives each pair that does not stand out its explanation, and returns the text that is widespread.
pub(crate) fn judge(collection: &Collection, candidates: &Candidates, pairs: &mut [ScoredPair]) -> Vec<Widespread> {
    let holders = PerKind::from_fn(|kind| Holders::count(collection, kind, pairs, &candidates.common));
    let programs = candidates.programs.as_ref().map(|ranking| program::Judge::new(collection, ranking, pairs));
    let (widespread, ()) = rayon::join(|| widespread::find(&holders), || explain_pairs(&holders, programs, pairs));
    widespread
}

fn explain_pairs(holders: &PerKind<Holders>, programs: Option<program::Judge>, pairs: &mut [ScoredPair]) {
    let rewording = rewording::Judge::new(&holders.prose, pairs);
    let authors = Authors::new(holders.prose.collection);
    pairs.par_iter_mut().with_max_len(PAIRS_PER_TASK).for_each(|pair| {
        pair.is_faint = rewording.is_faint(pair);
        if authors.is_one_person(pair.submissions) {
            pair.explanation = Some(Explanation::SameAuthor);
            return;
        }
        let prose = wording::judge(&holders.prose, pair);
        let code = match &programs {
            Some(programs) => programs.judge(&holders.code, pair),
            None => wording::judge(&holders.code, pair),
        };
        pair.explanation = combine(prose, code, pair.leading_kind()).explanation();
        if pair.explanation.is_some() {
            reconsider_as_rewrite(&rewording, pair);
        }
    });
}

/// Either kind of text can make a pair stand out. Otherwise the one that sets its score explains it.
fn combine(prose: Option<Verdict>, code: Option<Verdict>, leading: Kind) -> Verdict {
    let verdict = match leading {
        _ if [prose, code].contains(&Some(Verdict::StandsOut)) => Some(Verdict::StandsOut),
        Kind::Prose => prose.or(code),
        Kind::Code => code.or(prose),
    };
    verdict.unwrap_or(Verdict::Explained(Explanation::Slight))
}

/// A rewrite has too few phrases left for its wording to be judged.
fn reconsider_as_rewrite(rewording: &rewording::Judge, pair: &mut ScoredPair) {
    if !pair.is_faint && rewording.stands_out(pair) {
        (pair.explanation, pair.is_reworded) = (None, true);
    } else if pair.explanation == Some(Explanation::Slight) && rewording.is_from_sources(pair) {
        pair.explanation = Some(Explanation::SameSource);
    }
}
