//! Judges a pair by how much of its shared wording hardly anyone else has.

use super::holders::Holders;
use super::ring;
use super::tally::tallies;
use super::verdict::Verdict;
use crate::collection::{Explanation, PerKind};
use crate::judge::score::ScoredPair;

/// The rare words that make a pair stand out: about two sentences, or a function.
pub(super) const ENOUGH: PerKind<f32> = PerKind { prose: 27.0, code: 100.0 };
/// Texts longer than this share more by chance. They need more in all, unless one passage has enough.
const ESSAY_WORDS: f32 = 1500.0;
/// A text shorter than so many times [`ENOUGH`] has hardly room to stand out.
const SHORT_TEXT: f32 = 1.5;

/// `None` if the pair shares no text of the holders' kind.
pub(super) fn judge(holders: &Holders, pair: &ScoredPair) -> Option<Verdict> {
    let enough = ENOUGH[holders.kind];
    let [a, b] = tallies(holders, pair, enough)?;
    let shorter = a.length.min(b.length);
    let enough_in_all = enough * (shorter / ESSAY_WORDS).sqrt().max(1.0);
    // Either may have quoted or repeated the text, so the side with less to show decides.
    let lesser = if a.rare <= b.rare { &a } else { &b };
    if lesser.rare >= enough_in_all
        || a.rare_together.min(b.rare_together) >= enough
        || ring::is_one_text(holders, pair, [&a, &b])
    {
        return Some(Verdict::StandsOut);
    }
    let otherwise = if shorter < SHORT_TEXT * enough { Explanation::TooShort } else { Explanation::Slight };
    Some(Verdict::Explained(lesser.main_account().unwrap_or(otherwise)))
}
