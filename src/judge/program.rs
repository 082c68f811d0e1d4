//! Judges a pair of programs by its score among those of its class.

use rustc_hash::FxHashMap;

use super::holders::Holders;
use super::tally::{Tally, tallies};
use super::verdict::Verdict;
use crate::collection::{Collection, Explanation};
use crate::judge::score::ScoredPair;
use crate::matching::program::{FEWEST_TOKENS, ListedPrograms, Ranking};

/// A program of which more than this is the class's starter code shows nothing of its author.
const MOSTLY_TEMPLATE: f32 = 0.95;
/// A source explains a pair if both match it at least this nearly as well as they match each other.
const AS_CLOSE: f64 = 0.9;
/// A pair that scores this much and is still no outlier lacks only length.
const HIGH_SCORE: f64 = 0.6;

pub(super) struct Judge<'a> {
    ranking: &'a Ranking,
    /// For each student, the sources that it is an outlier with, and its scores with them.
    sources: FxHashMap<usize, Vec<(usize, f64)>>,
}

impl<'a> Judge<'a> {
    pub fn new(collection: &Collection, ranking: &'a Ranking, pairs: &[ScoredPair]) -> Self {
        let mut sources: FxHashMap<usize, Vec<_>> = FxHashMap::default();
        for &ScoredPair { submissions: [student, other], .. } in pairs {
            if let Some(ListedPrograms { score, is_outlier: true }) = ranking.get([student, other])
                && !collection.is_student(other)
            {
                sources.entry(student).or_default().push((other, score));
            }
        }
        Self { ranking, sources }
    }

    /// `None` if the pair shares no code.
    pub fn judge(&self, holders: &Holders, pair: &ScoredPair) -> Option<Verdict> {
        let ListedPrograms { score, is_outlier } = self.ranking.get(pair.submissions)?;
        let [a, b] = tallies(holders, pair, f32::INFINITY)?;
        let shorter = if a.length <= b.length { &a } else { &b };
        let is_template = |tally: &Tally| tally.in_template > MOSTLY_TEMPLATE * tally.length;
        let explanation = if shorter.length < FEWEST_TOKENS as f32 {
            Explanation::TooShort
        } else if self.have_one_source(pair.submissions, score) {
            Explanation::SameSource
        } else if is_template(&a) || is_template(&b) {
            Explanation::Widespread
        } else if is_outlier {
            return Some(Verdict::StandsOut);
        } else if score >= HIGH_SCORE && shorter.main_account().is_none() {
            Explanation::TooShort
        } else {
            shorter.main_account().unwrap_or(Explanation::Slight)
        };
        Some(Verdict::Explained(explanation))
    }

    fn have_one_source(&self, students: [usize; 2], score: f64) -> bool {
        let [of_a, of_b] = students.map(|student| {
            let sources = self.sources.get(&student).into_iter().flatten();
            sources.filter(|(_, with_source)| *with_source >= AS_CLOSE * score).map(|&(source, _)| source)
        });
        of_a.into_iter().any(|source| of_b.clone().any(|other| other == source))
    }
}
