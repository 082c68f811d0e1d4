//! Sorts the words that a pair shares by who else has them.

use super::holders::{Held, Holders, WINDOW_WORDS};
use super::spread::Spread;
use crate::collection::Explanation;
use crate::judge::score::ScoredPair;
use crate::token::words_in;
use crate::util::ranges::{Ranges, index};

/// The most windows that are counted in one step. A mark may end a step early, and the next looks this far again.
const LONGEST_STEP: usize = 32;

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

/// `None` if the pair shares no text of the holders' kind. If each side has `enough` rare words in one passage, the
/// count stops there.
pub(super) fn tallies(holders: &Holders, pair: &ScoredPair, enough: f32) -> Option<[Tally; 2]> {
    pair.matched[0].iter().find(|(document, _)| holders.is_of_kind(*document))?;
    let [mut a, mut b] = [0, 1].map(|side| Tally::of(holders, pair, side, enough));
    match [&a, &b].map(|tally| tally.rare_together >= enough) {
        [true, false] => a = Tally::of(holders, pair, 0, f32::INFINITY),
        [false, true] => b = Tally::of(holders, pair, 1, f32::INFINITY),
        _ => {}
    }
    Some([a, b])
}

impl Tally {
    fn of(holders: &Holders, pair: &ScoredPair, side: usize, enough: f32) -> Self {
        holders.with_marked(&pair.matched[1 - side], |theirs| Self::beside(theirs, holders, pair, side, enough))
    }

    /// `theirs` marks the windows that the other side has.
    fn beside(theirs: &[bool], holders: &Holders, pair: &ScoredPair, side: usize, enough: f32) -> Self {
        let collection = holders.collection;
        let own_files = holders.documents_of(pair.submissions[side]);
        let length = own_files.map(|document| collection.documents[document].tokens.words()).sum();
        let is_between_students = pair.submissions.iter().all(|&submission| collection.is_student(submission));
        let (mut tally, mut shared) = (Self { length, ..Self::default() }, Vec::new());
        for (document, matched) in pair.matched[side].iter().filter(|(document, _)| holders.is_of_kind(*document)) {
            for passage in passages_in(pair, side, *document).iter() {
                let before = tally.rare;
                for run in matched.within(&passage).filter(|run| run.len() >= WINDOW_WORDS[holders.kind]) {
                    shared.clear();
                    // `extend` would build each on the stack first, which takes longer than all the rest.
                    let both = holders.within(*document, run).filter(|held| theirs[held.number as usize]);
                    both.for_each(|held| shared.push(held));
                    tally.add_words(holders, *document, &shared, is_between_students, before + enough);
                    tally.rare_together = tally.rare_together.max(tally.rare - before);
                    if tally.rare >= before + enough {
                        return Self { rare_together: enough, ..tally };
                    }
                }
            }
        }
        tally
    }

    /// Adds the words of some windows that both sides have, in order, until there are `most_rare` rare ones.
    fn add_words(
        &mut self,
        holders: &Holders,
        document: usize,
        shared: &[Held],
        is_between_students: bool,
        most_rare: f32,
    ) {
        let (Some(first), Some(last)) = (shared.first(), shared.last()) else { return };
        let weight_of = |held: &Held| match is_between_students {
            true => held.spread.weight_between_students(),
            false => held.spread.weight_with_source(),
        };
        let tokens = &holders.collection.documents[document].tokens.ids;
        let (cited, template) = (holders.cited(document), holders.template(document));
        let common = &holders.common.tokens[document];
        let (mut ahead, mut at) = (shared, first.tokens.start);
        while at < last.tokens.end && self.rare < most_rare {
            let covering = covering(&mut ahead, at);
            let next_mark = cited.next_boundary(at).min(template.next_boundary(at)).min(common.next_boundary(at));
            let here = at..end_of_like_windows(ahead, covering.len(), at).min(next_mark);
            at = here.end;
            if covering.is_empty() {
                continue;
            }
            let words = words_in(&tokens[index(&here)]);
            let any_is = |test: fn(Spread) -> bool| covering.iter().any(|held| test(held.spread));
            if cited.intersects(&here) {
                self.quoted += words;
            } else if is_between_students && any_is(Spread::points_to_source) {
                self.from_source += words;
            } else {
                let mean_weight = covering.iter().map(weight_of).sum::<f32>() / covering.len() as f32;
                let is_template = template.intersects(&here);
                let weight = if is_template || common.intersects(&here) { 0.0 } else { mean_weight };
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

/// The tokens of a document that lie in the pair's passages, matched or not.
fn passages_in(pair: &ScoredPair, side: usize, document: usize) -> Ranges {
    let alignments = pair.alignments.iter().filter(|alignment| alignment.documents[side] == document);
    alignments.flat_map(|alignment| &alignment.passages).map(|passage| passage.spans[side].clone()).collect()
}

/// The windows that hold a token. Those that end before it are dropped from `ahead`.
fn covering<'a>(ahead: &mut &'a [Held], token: u32) -> &'a [Held] {
    *ahead = &ahead[ahead.iter().take_while(|held| held.tokens.end <= token).count()..];
    &ahead[..ahead.iter().take_while(|held| held.tokens.start <= token).count()]
}

/// Inside a long run most neighbours have one spread, so their words count alike. This is the end of the tokens
/// from `at` on that only such windows cover. The first few of `ahead` are `covering` it.
fn end_of_like_windows(ahead: &[Held], covering: usize, at: u32) -> u32 {
    let is_like = |pair: &&[Held]| pair[1].spread == pair[0].spread && pair[1].tokens.start <= pair[0].tokens.end;
    let like = 1 + ahead.windows(2).take(LONGEST_STEP).take_while(is_like).count();
    if covering == 0 || like < covering {
        return at + 1;
    }
    let next_start = ahead.get(like).map_or(u32::MAX, |next| next.tokens.start);
    ahead[like - 1].tokens.end.min(next_start)
}
