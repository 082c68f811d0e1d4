//! One text handed in by many. Its wording is not rare, but unlike an assignment's it is nearly all they wrote.

use super::holders::Holders;
use super::tally::Tally;
use crate::collection::PerKind;
use crate::judge::score::ScoredPair;
use crate::token::words_in;
use crate::util::ranges::{Ranges, index};

/// The fewest shared words, outside the template. Shorter answers can be alike by formula.
const FEWEST_WORDS: PerKind<f32> = PerKind { prose: 60.0, code: 120.0 };
/// How much of each text must match, outside the template.
const LEAST_SHARE: f32 = 0.65;
/// The same, if most of the class has the text. It is then more likely to be theirs by right.
const LEAST_SHARE_OF_MAJORITY: f32 = 0.85;
/// A worksheet has this many answers of the writer's own between the shared questions, each of so many words.
const WORKSHEET_ANSWERS: usize = 3;
const ANSWER_WORDS: f32 = 6.0;

/// Whether each student of a pair has handed in little else than what the two share.
pub(super) fn is_one_text(holders: &Holders, pair: &ScoredPair, tallies: [&Tally; 2]) -> bool {
    let mut students = (0..2).filter(|&side| holders.collection.is_student(pair.submissions[side]));
    students.all(|side| is_mostly_shared(holders, pair, side, tallies[side]))
}

fn is_mostly_shared(holders: &Holders, pair: &ScoredPair, side: usize, tally: &Tally) -> bool {
    let shared = tally.rare + tally.widespread - tally.in_template;
    if shared < FEWEST_WORDS[holders.kind] {
        return false;
    }
    let (mut own, mut answers, mut length) = (0.0, 0, tally.length);
    let none = Ranges::default();
    for document in holders.documents_of(pair.submissions[side]) {
        let (tokens, template) = (&holders.collection.documents[document].tokens.ids, holders.template(document));
        let matched =
            pair.matched[side].iter().find(|(other, _)| *other == document).map_or(&none, |(_, matched)| matched);
        let not_own: Ranges = matched.iter().chain(template.iter()).collect();
        length -= template.iter().map(|span| words_in(&tokens[index(&span)])).sum::<f32>();
        for gap in not_own.gaps(&(0..tokens.len() as u32)) {
            let (gap_words, is_inside) =
                (words_in(&tokens[index(&gap)]), gap.start > 0 && (gap.end as usize) < tokens.len());
            own += gap_words;
            answers += usize::from(is_inside && gap_words >= ANSWER_WORDS);
        }
    }
    let is_majority = 2.0 * (tally.in_majority - tally.in_template) > shared;
    let least_share = if is_majority { LEAST_SHARE_OF_MAJORITY } else { LEAST_SHARE };
    let unexplained = length - own - tally.from_source - tally.quoted;
    unexplained >= least_share * length && answers < WORKSHEET_ANSWERS
}
