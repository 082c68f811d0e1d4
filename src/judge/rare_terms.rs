//! Weighs the terms that a pair's edited passages keep, by how few other students use them.
//!
//! A term weighs from 0, if three in ten of the others use it, to 1 if one in a hundred do. In a small class that
//! share is mostly a guess from the word's length.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::{Collection, Kind, Passage};
use crate::judge::score::ScoredPair;
use crate::token::{Term, Token, content_terms, words_in};
use crate::util::ranges::{Ranges, Span, index};

/// The evidence that makes a pair stand out, where a word that no one else in a large class has gives one.
const ENOUGH: f32 = 8.5;
/// With less than this, a pair that has only rewritten passages is left out of the list.
const WORTH_LISTING: f32 = 4.0;
/// The fewest words of edited passages that can make a pair stand out.
const FEWEST_WORDS: f32 = 40.0;
/// Texts longer than this share more by chance. They need more in all, unless one passage has enough.
const ESSAY_WORDS: f32 = 500.0;
/// A word that this share of the others use says nothing, and one that a hundredth use says all it can.
const USUAL: f32 = 0.3;
const RAREST: f32 = 0.01;
/// What share of writers on a subject use a long word of it, and a shorter one, before any is counted. In a small
/// class this guess is most of the estimate, as it counts for so many students.
const PRIOR_OF_LONG: f32 = 0.07;
const PRIOR_OF_SHORT: f32 = 0.14;
const PRIOR_STUDENTS: f32 = 2.0;
const LONG_LETTERS: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    Faint,
    ListedPrograms,
    StandsOut,
}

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

pub(super) struct Scales<'a> {
    pub collection: &'a Collection,
    pub usage: &'a Usage,
    pub pair: &'a ScoredPair,
    /// The tokens of a run in a document that are no evidence, however rare.
    pub explained: &'a dyn Fn(usize, &Span) -> Ranges,
}

impl Scales<'_> {
    pub fn strength(&self) -> Strength {
        match self.on_side(0) {
            Strength::Faint => Strength::Faint,
            on_a => on_a.min(self.on_side(1)),
        }
    }

    fn on_side(&self, side: usize) -> Strength {
        let documents = &self.collection.documents;
        let (mut seen, mut total, mut best, mut words) = (FxHashSet::default(), 0.0, 0.0f32, 0.0);
        for alignment in &self.pair.alignments {
            let document = alignment.documents[side];
            let is_edited_prose =
                |passage: &&Passage| passage.kept.is_some() && documents[document].kind() == Kind::Prose;
            for passage in alignment.passages.iter().filter(is_edited_prose) {
                let evidence: f32 = passage.matched(side).map(|run| self.in_run(document, run, &mut seen)).sum();
                (total, best) = (total + evidence, best.max(evidence));
                words += words_in(&documents[document].tokens.ids[index(&passage.spans[side])]);
            }
        }
        let [length_a, length_b] = self.pair.submissions.map(|submission| {
            let prose = self.collection.documents_of(submission).iter().filter(|file| file.kind() == Kind::Prose);
            prose.map(|file| file.tokens.words()).sum::<f32>()
        });
        match best.max(total / (length_a.min(length_b) / ESSAY_WORDS).sqrt().max(1.0)) {
            evidence if evidence >= ENOUGH && words >= FEWEST_WORDS => Strength::StandsOut,
            evidence if evidence >= WORTH_LISTING => Strength::ListedPrograms,
            _ => Strength::Faint,
        }
    }

    /// The evidence of the terms in a matched run that have not been `seen`.
    fn in_run(&self, document: usize, run: Span, seen: &mut FxHashSet<Term>) -> f32 {
        let tokens = &self.collection.documents[document].tokens.ids[index(&run)];
        let terms = content_terms(tokens, &self.collection.vocabulary);
        let explained = if terms.is_empty() { Ranges::default() } else { (self.explained)(document, &run) };
        let mut evidence = 0.0;
        for (offset, term) in terms {
            if !explained.intersects(&(run.start + offset..run.start + offset + 1)) && seen.insert(term) {
                evidence += self.rarity(tokens[offset as usize], term);
            }
        }
        evidence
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
