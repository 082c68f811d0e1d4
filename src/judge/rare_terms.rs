//! Weighs the terms that a pair's edited passages keep, by how few other students use them.
//!
//! A term weighs from 0, if three in ten of the others use it, to 1 if one in a hundred do. In a small class that
//! share is mostly a guess from the word's length.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::{Collection, Kind};
use crate::judge::score::ScoredPair;
use crate::thresholds::{REWORDED_ESSAY_WORDS, RUN_WORD_WEIGHT};
use crate::token::{Term, Token, content_terms, words_in};
use crate::util::ranges::{Ranges, Span, index};

/// A word that this share of the others use says nothing, and one that a hundredth use says all it can.
const USUAL: f32 = 0.3;
const RAREST: f32 = 0.01;
/// What share of writers on a subject use a long word of it, and a shorter one, before any is counted. In a small
/// class this guess is most of the estimate, as it counts for so many students.
const PRIOR_OF_LONG: f32 = 0.07;
const PRIOR_OF_SHORT: f32 = 0.14;
const PRIOR_STUDENTS: f32 = 2.0;
const LONG_LETTERS: u8 = 6;

/// The words of one class.
#[derive(Default)]
pub(crate) struct Usage {
    pub students: u32,
    /// How many of them use each content term.
    pub users: FxHashMap<Term, u32>,
}

impl Usage {
    /// A term with fewer users among so many students weighs as much as one with none, and need not be counted.
    pub fn fewest_users_that_count(students: u32) -> u32 {
        ((RAREST * students as f32) as u32).saturating_sub(1)
    }
}

pub(super) struct TermWeigher<'a> {
    pub collection: &'a Collection,
    pub usage: &'a Usage,
    pub pair: &'a ScoredPair,
    /// The tokens of a run in a document that are no evidence, however rare.
    pub explained: &'a dyn Fn(usize, &Span) -> Ranges,
    /// Whether the words of one matched run count for less than they would apart. A name or a term of the subject is
    /// often several words, or in Chinese several characters, but it is one coincidence.
    pub caps_runs: bool,
}

/// The rare terms in the edited passages of one side.
pub(super) struct TermWeights {
    /// For each of the pair's passages. It is 0 for verbatim ones and for code.
    pub by_passage: Vec<f32>,
    /// The weight of the best passage, or of all with an allowance for the length of the texts, whichever is more.
    pub weight: f32,
    /// The length of those passages.
    pub words: f32,
}

impl TermWeigher<'_> {
    pub fn on_side(&self, side: usize) -> TermWeights {
        let documents = &self.collection.documents;
        let (mut seen, mut by_passage, mut words) = (FxHashSet::default(), Vec::new(), 0.0);
        for (numbers, passage) in self.pair.passages() {
            let document = numbers[side];
            if passage.kept.is_some() && documents[document].kind() == Kind::Prose {
                by_passage.push(passage.matched(side).map(|run| self.in_run(document, run, &mut seen)).sum());
                words += words_in(&documents[document].tokens.ids[index(&passage.spans[side])]);
            } else {
                by_passage.push(0.0);
            }
        }
        let [length_a, length_b] = self.pair.submissions.map(|submission| {
            let prose = self.collection.documents_of(submission).iter().filter(|file| file.kind() == Kind::Prose);
            prose.map(|file| file.tokens.words()).sum::<f32>()
        });
        let in_all = by_passage.iter().sum::<f32>() / (length_a.min(length_b) / REWORDED_ESSAY_WORDS).sqrt().max(1.0);
        TermWeights { weight: by_passage.iter().copied().fold(in_all, f32::max), by_passage, words }
    }

    /// The evidence of the terms in a matched run that have not been `seen`.
    fn in_run(&self, document: usize, run: Span, seen: &mut FxHashSet<Term>) -> f32 {
        let tokens = &self.collection.documents[document].tokens.ids[index(&run)];
        let terms = content_terms(tokens, &self.collection.vocabulary);
        let explained = if terms.is_empty() { Ranges::default() } else { (self.explained)(document, &run) };
        let mut evidence = 0.0;
        for (offset, term) in terms {
            let (token, position) = (tokens[offset as usize], run.start + offset);
            if !explained.intersects(&(position..position + 1)) && seen.insert(term) {
                evidence += self.rarity(token, term);
            }
        }
        if self.caps_runs { evidence.min(1.0 + RUN_WORD_WEIGHT * words_in(tokens)) } else { evidence }
    }

    /// 0 to 1, by the share of the other students who use a term.
    fn rarity(&self, token: Token, term: Term) -> f32 {
        let in_pair = self.pair.submissions.iter().filter(|&&member| self.collection.is_student(member)).count() as u32;
        let is_long = self.collection.vocabulary.letters(token) >= LONG_LETTERS || token.words() < 1.0;
        let prior = if is_long { PRIOR_OF_LONG } else { PRIOR_OF_SHORT };
        let other_users = self.usage.users.get(&term).map_or(0, |users| users.saturating_sub(in_pair));
        let share = (other_users as f32 + PRIOR_STUDENTS * prior)
            / (self.usage.students.saturating_sub(in_pair) as f32 + PRIOR_STUDENTS);
        token.words() * (USUAL / share).log(USUAL / RAREST).clamp(0.0, 1.0)
    }
}
