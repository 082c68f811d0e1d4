//! Evidence in code: two programs that are far more alike than is usual in their class.
//!
//! A disguised copy has no long stretch left, but many short ones. Widespread code does not count towards this.

use rustc_hash::FxHashMap;

use super::holders::Holders;
use super::score::ScoredPair;
use super::verdict::Evidence;
use crate::collection::{Collection, Kind, Place, Reason};
use crate::matching::program::Ranking;
use crate::thresholds::{MAX_LEAD_FROM_COMMENTS, MIN_PROGRAM_TOKENS, SOURCE_SCORE_SHARE, WIDESPREAD_DISCOUNT};
use crate::util::ranges::Ranges;

pub(super) struct SimilarCode<'a> {
    pub ranking: &'a Ranking,
    /// For each student, the sources that it scores unusually high with, and those scores.
    sources: FxHashMap<usize, Vec<(usize, f64)>>,
}

impl<'a> SimilarCode<'a> {
    pub fn new(collection: &Collection, ranking: &'a Ranking, pairs: &[ScoredPair]) -> Self {
        let mut sources: FxHashMap<usize, Vec<_>> = FxHashMap::default();
        for &ScoredPair { submissions: [student, other], .. } in pairs {
            if let Some(similarity) = ranking.get([student, other])
                && similarity.is_outlier()
                && !collection.is_student(other)
            {
                sources.entry(student).or_default().push((other, similarity.score));
            }
        }
        Self { ranking, sources }
    }

    pub fn evidence(&self, holders: &Holders, pair: &ScoredPair) -> Option<Evidence> {
        let similarity = self.ranking.get(pair.submissions).filter(|similarity| similarity.is_outlier())?;
        let [widespread, supplied] =
            explained_windows(holders, pair).map(|count| count as f64 / similarity.tokens as f64);
        let from_comments = || (self.ranking.gain_from_comments(pair.submissions) - MAX_LEAD_FROM_COMMENTS).max(0.0);
        // Supplied code that few have weighs fully in the score, and widespread code weighs little already.
        let discount = WIDESPREAD_DISCOUNT * widespread + supplied;
        let is_enough = similarity.is_nearly_identical() && widespread + supplied < 0.5
            || similarity.margin >= discount && similarity.margin >= discount + from_comments();
        if !is_enough {
            return None;
        }
        let places = [0, 1].map(|side| unexplained_matches(holders, pair, side));
        let length = |places: &Vec<Place>| places.iter().map(|(_, tokens)| tokens.len()).sum::<usize>();
        let has_passages = places.iter().all(|places| 2 * length(places) >= MIN_PROGRAM_TOKENS);
        let usual_percent = (100.0 * similarity.usual).round() as usize;
        has_passages.then(|| Evidence::new(Reason::SimilarCode, places, usual_percent, 0))
    }

    /// Whether both students are about as close to one source as they are to each other.
    pub fn have_one_source(&self, students: [usize; 2]) -> bool {
        let Some(similarity) = self.ranking.get(students) else { return false };
        let [of_a, of_b] = students.map(|student| {
            let sources = self.sources.get(&student).into_iter().flatten();
            sources.filter(|(_, score)| *score >= SOURCE_SCORE_SHARE * similarity.score).map(|&(source, _)| source)
        });
        of_a.into_iter().any(|source| of_b.clone().any(|other| other == source))
    }
}

/// How many of the windows that both have are widespread, and how many others are supplied on either side.
fn explained_windows(holders: &Holders, pair: &ScoredPair) -> [usize; 2] {
    let [a, b] = [0, 1].map(|side| {
        let (mut widespread, mut supplied) = (0, 0);
        holders.index.for_each_shared_run(pair, side, |document, windows| {
            for window in windows {
                if holders.index.frequency(window).is_widespread(Kind::Code) {
                    widespread += 1;
                } else if holders.supplied[document].intersects(&window.tokens) {
                    supplied += 1;
                }
            }
        });
        (widespread, supplied)
    });
    [a.0.min(b.0), a.1.max(b.1)]
}

/// The matched code on one side, without what is supplied and what lies only in widespread windows.
fn unexplained_matches(holders: &Holders, pair: &ScoredPair, side: usize) -> Vec<Place> {
    let mut places = Vec::new();
    for (document, matched) in pair.matched[side].iter().filter(|(document, _)| holders.index.is_of_kind(*document)) {
        let [widespread, less_frequent] = [true, false].map(|wanted| {
            holders.index.tokens_where(*document, |frequency| frequency.is_widespread(Kind::Code) == wanted)
        });
        let only_widespread = widespread.iter().flat_map(|span| less_frequent.gaps(&span));
        let explained: Ranges = only_widespread.chain(holders.supplied[*document].iter()).collect();
        places.extend(matched.iter().flat_map(|run| explained.gaps(&run)).map(|tokens| (*document, tokens)));
    }
    places
}
