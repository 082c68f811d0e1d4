//! Sorts the words that a pair shares by who else has them.

use super::holders::{Held, Holders};
use super::spread::Spread;
use crate::collection::Explanation;
use crate::score::ScoredPair;
use crate::util::ranges::{Ranges, Span};

/// One side's matched words, by what accounts for them. A word counts only inside a window that both have.
#[derive(Default)]
pub(super) struct Tally {
    /// The side's whole length.
    pub length: f32,
    pub rare: f32,
    /// The most rare words in one passage.
    pub rare_together: f32,
    pub widespread: f32,
    pub from_source: f32,
    pub quoted: f32,
    /// The part of `rare` and `widespread` that a majority of the class has.
    pub in_majority: f32,
    /// The part of that which is the class's template.
    pub in_template: f32,
}

/// `None` if the pair shares no text of the holders' kind.
pub(super) fn tallies(holders: &Holders, pair: &ScoredPair) -> Option<[Tally; 2]> {
    let is_of_kind = |(document, _): &(usize, Ranges)| holders.collection.documents[*document].kind() == holders.kind;
    pair.matched[0].iter().any(is_of_kind).then(|| [0, 1].map(|side| Tally::of(holders, pair, side)))
}

impl Tally {
    fn of(holders: &Holders, pair: &ScoredPair, side: usize) -> Self {
        let documents = &holders.collection.documents;
        let mut tally = Self::default();
        for document in holders.documents_of(pair.submissions[side]) {
            tally.length += documents[document].tokens.words();
        }
        for (document, matched) in
            pair.matched[side].iter().filter(|(document, _)| documents[*document].kind() == holders.kind)
        {
            let alignments = pair.alignments.iter().filter(|alignment| alignment.documents[side] == *document);
            let passages: Ranges = alignments
                .flat_map(|alignment| &alignment.passages)
                .map(|passage| passage.spans[side].clone())
                .collect();
            for passage in passages.iter() {
                let before = tally.rare;
                matched.within(&passage).for_each(|run| tally.add_run(holders, pair, side, *document, run));
                tally.rare_together = tally.rare_together.max(tally.rare - before);
            }
        }
        tally
    }

    fn add_run(&mut self, holders: &Holders, pair: &ScoredPair, side: usize, document: usize, run: Span) {
        let is_between_students = pair.submissions.iter().all(|&submission| holders.collection.is_student(submission));
        let weight_of = if is_between_students { Spread::weight_between_students } else { Spread::weight_with_source };
        let other = pair.submissions[1 - side];
        let shared: Vec<_> =
            holders.within(document, run.clone()).filter(|held| holders.is_held_by(held, other)).collect();
        let tokens = &holders.collection.documents[document].tokens.ids;
        let mut ahead = &shared[..];
        for at in run {
            let covering = covering(&mut ahead, at);
            if covering.is_empty() {
                continue;
            }
            let (words, here) = (tokens[at as usize].words(), at..at + 1);
            let any_is = |test: fn(Spread) -> bool| covering.iter().any(|held| test(held.spread));
            if holders.cited(document).touches(&here) {
                self.quoted += words;
            } else if is_between_students && any_is(Spread::points_to_source) {
                self.from_source += words;
            } else {
                let mean_weight =
                    covering.iter().map(|held| weight_of(held.spread)).sum::<f32>() / covering.len() as f32;
                let is_template = holders.template(document).touches(&here);
                let weight =
                    if is_template || holders.common.tokens[document].touches(&here) { 0.0 } else { mean_weight };
                self.rare += words * weight;
                self.widespread += words * (1.0 - weight);
                self.in_majority += if any_is(Spread::is_majority) { words } else { 0.0 };
                self.in_template += if is_template { words } else { 0.0 };
            }
        }
    }

    /// What accounts for most of the words, unless most are rare.
    pub fn main_account(&self) -> Option<Explanation> {
        let accounts = [
            (self.widespread, Explanation::Widespread),
            (self.from_source, Explanation::SameSource),
            (self.quoted, Explanation::Quoted),
        ];
        let accounted: f32 = accounts.iter().map(|(words, _)| words).sum();
        let (_, largest) = accounts.into_iter().max_by(|(x, _), (y, _)| x.total_cmp(y))?;
        (accounted > self.rare).then_some(largest)
    }
}

/// The windows that hold a token. Those that end before it are dropped from `ahead`.
fn covering<'a>(ahead: &mut &'a [Held], token: u32) -> &'a [Held] {
    *ahead = &ahead[ahead.iter().take_while(|held| held.tokens.end <= token).count()..];
    &ahead[..ahead.iter().take_while(|held| held.tokens.start <= token).count()]
}
