//! Chooses the pairs of documents to align, by voting.
//!
//! One document is read from left to right. Each of its fingerprints casts a vote for every other document that
//! contains it, a possible *partner*. A partner's score is the sum of its votes, but it decays with each token read,
//! so only votes that lie close together add up. A partner qualifies if its score ever reaches a minimum.
//!
//! For example, with a decay of 0.01, two votes of 1 score 1.5 if they are 50 tokens apart, and only 1 if they are 100
//! tokens apart.
//!
//! A scan, a lookup in a stored archive and a distributed scan all use a [`Scoreboard`], so they choose the same pairs.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Decides which partners win.
#[derive(Clone, Copy)]
pub(crate) struct VotingRule {
    /// What a score loses with each token. It never falls below 0.
    decay: f32,
    /// The score that a partner must reach at some point. It is positive.
    min_score: f32,
    /// If set, only this many partners win: those with the highest peak scores. A tie goes to the lower id.
    max_winners: Option<usize>,
}

impl VotingRule {
    /// The rule for exact windows, whose votes do not decay.
    ///
    /// The caller gives a shared window a vote of [`min_score`](Self::min_score), so that one is enough. The exception
    /// is a window that lies partly in common text, such as a header that most documents have. It may match by chance,
    /// so its vote is only 1.
    pub fn exact_windows(min_match: usize) -> Self {
        Self { decay: 0.0, min_score: min_match as f32, max_winners: None }
    }

    /// The rule for *hints*, the fingerprints that survive editing, in a collection of this many documents. A vote of 1
    /// decays to 0 in 200 words.
    ///
    /// In a collection the size of a school class, any one hint is enough. In a larger one, chance matches would swamp
    /// the aligner, so a pair needs two or three hints among 5,000 documents, and about four among 100,000.
    pub fn hints(documents: usize) -> Self {
        Self { decay: 0.005, min_score: 0.3 * (documents / 64).max(2).ilog2() as f32, max_winners: None }
    }

    /// The rule for the rare terms of rewritten text. A term that only two documents contain has a vote of 1, which
    /// decays to 0 in about 70 words, so a single rewritten paragraph can be found.
    ///
    /// The best score that chance gives rises with the logarithm of the number of documents. So the minimum is 3 up to
    /// 16,000 of them, and 4 among 50,000.
    pub fn rare_terms(documents: usize) -> Self {
        let min_score = 3.0 + 0.5 * (documents / 8192).max(1).ilog2() as f32;
        Self { decay: 0.015, min_score, max_winners: Some(2) }
    }

    pub fn min_score(self) -> f32 {
        self.min_score
    }
}

/// Counts the votes of one document at a time.
pub(crate) struct Scoreboard<T: ScoreTable> {
    rule: VotingRule,
    scores: T,
    /// The partners that have reached the minimum score.
    qualified: Vec<T::Partner>,
}

/// A scoreboard for partners that are not numbered densely.
pub(crate) type SparseScoreboard<P> = Scoreboard<FxHashMap<P, PartnerScore>>;

impl Scoreboard<DenseScores> {
    /// A scoreboard for the partners `0..partners`. It is faster than a sparse one if it is reused.
    pub fn dense(rule: VotingRule, partners: usize) -> Self {
        let scores = DenseScores { generation: 0, slots: vec![(0, PartnerScore::default()); partners] };
        Self { rule, scores, qualified: Vec::new() }
    }
}

impl<P: Copy + Ord + Hash> SparseScoreboard<P> {
    pub fn sparse(rule: VotingRule) -> Self {
        Self { rule, scores: FxHashMap::default(), qualified: Vec::new() }
    }
}

impl<T: ScoreTable> Scoreboard<T> {
    /// Adds a vote for each of `partners`, from the fingerprint at token `position`. Positions must not decrease.
    ///
    /// Do not skip a vote of weight 0. It moves the position from which the decay is measured, which affects rounding.
    #[inline]
    pub fn add(&mut self, position: u32, weight: f32, partners: impl IntoIterator<Item = T::Partner>) {
        let VotingRule { decay, min_score, max_winners } = self.rule;
        for partner in partners {
            let score = self.scores.get_or_default(partner);
            if score.peak < min_score {
                score.add(position, weight, decay);
                if score.peak >= min_score {
                    self.qualified.push(partner);
                }
            } else if max_winners.is_some() {
                // Once a partner has qualified, further votes matter only for its rank.
                score.add(position, weight, decay);
            }
        }
    }

    /// Returns the winners among the eligible partners, and clears the scoreboard for the next document.
    pub fn take_winners(&mut self, is_eligible: impl Fn(T::Partner) -> bool) -> Vec<T::Partner> {
        let mut winners: Vec<_> = self.qualified.drain(..).filter(|&partner| is_eligible(partner)).collect();
        if let Some(max_winners) = self.rule.max_winners {
            let with_peak = |partner| (partner, self.scores.get_or_default(partner).peak);
            let mut ranked: Vec<_> = winners.drain(..).map(with_peak).collect();
            ranked.sort_by(|(x, x_peak), (y, y_peak)| y_peak.total_cmp(x_peak).then(x.cmp(y)));
            winners.extend(ranked.iter().take(max_winners).map(|&(partner, _)| partner));
        }
        self.scores.clear();
        winners
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct PartnerScore {
    /// The score just after the last vote, which came from token `position`.
    current: f32,
    position: u32,
    /// The highest score so far.
    peak: f32,
}

impl PartnerScore {
    #[inline]
    fn add(&mut self, position: u32, weight: f32, decay: f32) {
        let current = (self.current - decay * (position - self.position) as f32).max(0.0) + weight;
        *self = Self { current, position, peak: self.peak.max(current) };
    }
}

/// Where a [`Scoreboard`] keeps the score of each partner.
pub(crate) trait ScoreTable {
    type Partner: Copy + Ord;

    fn get_or_default(&mut self, partner: Self::Partner) -> &mut PartnerScore;
    fn clear(&mut self);
}

/// Scores indexed by partner. Clearing takes constant time, because it only starts a new generation.
pub(crate) struct DenseScores {
    generation: u32,
    /// Each score, with the generation that wrote it. A score from an earlier generation counts as empty.
    slots: Vec<(u32, PartnerScore)>,
}

impl ScoreTable for DenseScores {
    type Partner = u32;

    #[inline]
    fn get_or_default(&mut self, partner: u32) -> &mut PartnerScore {
        let (generation, score) = &mut self.slots[partner as usize];
        if *generation != self.generation {
            (*generation, *score) = (self.generation, PartnerScore::default());
        }
        score
    }

    fn clear(&mut self) {
        self.generation += 1;
    }
}

impl<P: Copy + Ord + Hash> ScoreTable for FxHashMap<P, PartnerScore> {
    type Partner = P;

    fn get_or_default(&mut self, partner: P) -> &mut PartnerScore {
        self.entry(partner).or_default()
    }

    fn clear(&mut self) {
        FxHashMap::clear(self);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PARTNERS: u32 = 12;

    /// A position, a weight and the partners that it is for.
    type TestVote = (u32, f32, Vec<u32>);

    /// Few different weights, so that ties are frequent.
    fn random_votes(rng: &mut fastrand::Rng) -> Vec<TestVote> {
        let mut position = 0;
        let vote = |_| {
            position += rng.u32(..40);
            (position, rng.u32(..3) as f32 / 2.0, (0..PARTNERS).filter(|_| rng.bool()).collect())
        };
        (0..30).map(vote).collect()
    }

    /// Scores each partner separately, over all its votes.
    fn naive_winners(rule: VotingRule, votes: &[TestVote], excluded: u32) -> Vec<u32> {
        let peak = |partner: u32| {
            let (mut score, mut last_position, mut peak) = (0.0f32, 0, 0.0f32);
            for &(position, weight, _) in votes.iter().filter(|(.., partners)| partners.contains(&partner)) {
                score = (score - rule.decay * (position - last_position) as f32).max(0.0) + weight;
                (last_position, peak) = (position, peak.max(score));
            }
            peak
        };
        let mut winners: Vec<u32> =
            (0..PARTNERS).filter(|&partner| partner != excluded && peak(partner) >= rule.min_score).collect();
        winners.sort_by(|&x, &y| peak(y).total_cmp(&peak(x)));
        winners.truncate(rule.max_winners.unwrap_or(usize::MAX));
        winners.sort_unstable();
        winners
    }

    fn winners(board: &mut Scoreboard<impl ScoreTable<Partner = u32>>, votes: &[TestVote], excluded: u32) -> Vec<u32> {
        for (position, weight, partners) in votes {
            board.add(*position, *weight, partners.iter().copied());
        }
        let mut winners = board.take_winners(|partner| partner != excluded);
        winners.sort_unstable();
        winners
    }

    #[test]
    fn reused_scoreboards_choose_the_winners_of_a_naive_count() {
        let mut rng = fastrand::Rng::with_seed(1);
        for rule in [VotingRule::exact_windows(8), VotingRule::hints(1_000_000), VotingRule::rare_terms(100)] {
            let (mut dense, mut sparse) = (Scoreboard::dense(rule, PARTNERS as usize), Scoreboard::sparse(rule));
            let mut total = 0;
            for _ in 0..200 {
                let (votes, excluded) = (random_votes(&mut rng), rng.u32(..PARTNERS));
                let expected = naive_winners(rule, &votes, excluded);
                assert_eq!(winners(&mut dense, &votes, excluded), expected);
                assert_eq!(winners(&mut sparse, &votes, excluded), expected);
                total += expected.len();
            }
            assert!(total > 0);
        }
    }

    #[test]
    fn the_lower_id_wins_a_tie() {
        let mut board = SparseScoreboard::sparse(VotingRule::rare_terms(100));
        board.add(0, 3.0, [7, 5, 9, 3]);
        assert_eq!(board.take_winners(|partner| partner != 3), [5, 7]);
    }
}
