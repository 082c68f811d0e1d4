//! Judges a pair by the rare words that its edited passages keep, in phrases or not.
//!
//! Students who write about one reading use its words, and often in its order. But then the rest of the class
//! uses those words too, and they count for little here.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::holders::{Held, Holders};
use super::spread::Spread;
use crate::collection::Passage;
use crate::score::ScoredPair;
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
/// The words of a phrase that weighs less than this are explained by its spread, however rare each is.
const STOCK_PHRASE_WEIGHT: f32 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    Faint,
    Listed,
    StandsOut,
}

pub(super) struct Judge<'a> {
    holders: &'a Holders<'a>,
    /// For each exercise.
    classes: Vec<Class>,
    /// For each document, its passages with sources.
    from_sources: Vec<Ranges>,
}

struct Class {
    students: u32,
    /// How many of them use each content term.
    users: FxHashMap<Term, u32>,
}

impl<'a> Judge<'a> {
    pub fn new(holders: &'a Holders<'a>, pairs: &[ScoredPair]) -> Self {
        let collection = holders.collection;
        let mut from_sources = vec![Vec::new(); collection.documents.len()];
        for alignment in
            pairs.iter().filter(|pair| !collection.is_student(pair.submissions[1])).flat_map(|pair| &pair.alignments)
        {
            from_sources[alignment.documents[0]]
                .extend(alignment.passages.iter().map(|Passage { spans: [a, _], .. }| a.clone()));
        }
        let has_edits = pairs
            .iter()
            .flat_map(|pair| &pair.alignments)
            .flat_map(|alignment| &alignment.passages)
            .any(|passage| passage.kept.is_some());
        let mut students = vec![Vec::new(); collection.exercises.len().max(1)];
        for student in holders.students().filter(|_| has_edits) {
            students[collection.submissions[student].exercise].push(student);
        }
        let class =
            |students: &Vec<usize>| Class { students: students.len() as u32, users: count_users(holders, students) };
        let from_sources = from_sources.into_iter().map(Ranges::from_iter).collect();
        Self { holders, classes: students.iter().map(class).collect(), from_sources }
    }

    /// Whether most of what two students share lies, on both sides, in their passages with sources.
    pub fn is_from_sources(&self, pair: &ScoredPair) -> bool {
        let is_mostly_taken = |side: usize| {
            let taken: usize = pair.matched[side]
                .iter()
                .map(|(document, tokens)| tokens.count_shared(&self.from_sources[*document]))
                .sum();
            2 * taken > pair.matched_tokens(side)
        };
        is_mostly_taken(0) && is_mostly_taken(1)
    }

    pub fn strength(&self, pair: &ScoredPair) -> Strength {
        match self.on_side(pair, 0) {
            Strength::Faint => Strength::Faint,
            on_a => on_a.min(self.on_side(pair, 1)),
        }
    }

    fn on_side(&self, pair: &ScoredPair, side: usize) -> Strength {
        let documents = &self.holders.collection.documents;
        let (mut seen, mut total, mut best, mut words) = (FxHashSet::default(), 0.0, 0.0f32, 0.0);
        for alignment in &pair.alignments {
            let document = alignment.documents[side];
            let is_edited_prose =
                |passage: &&Passage| passage.kept.is_some() && documents[document].kind() == self.holders.kind;
            for passage in alignment.passages.iter().filter(is_edited_prose) {
                let evidence: f32 = passage.matched(side).map(|run| self.in_run(pair, document, run, &mut seen)).sum();
                (total, best) = (total + evidence, best.max(evidence));
                words += words_in(&documents[document].tokens.ids[index(&passage.spans[side])]);
            }
        }
        let length =
            |submission| self.holders.documents_of(submission).map(|file| documents[file].tokens.words()).sum::<f32>();
        let shorter = length(pair.submissions[0]).min(length(pair.submissions[1]));
        match best.max(total / (shorter / ESSAY_WORDS).sqrt().max(1.0)) {
            evidence if evidence >= ENOUGH && words >= FEWEST_WORDS => Strength::StandsOut,
            evidence if evidence >= WORTH_LISTING => Strength::Listed,
            _ => Strength::Faint,
        }
    }

    /// The evidence of the terms in a matched run that have not been `seen`.
    fn in_run(&self, pair: &ScoredPair, document: usize, run: Span, seen: &mut FxHashSet<Term>) -> f32 {
        let (holders, collection) = (self.holders, self.holders.collection);
        let tokens = &collection.documents[document].tokens.ids[index(&run)];
        let students = pair.submissions.iter().filter(|&&submission| collection.is_student(submission)).count() as u32;
        let weight_of = if students == 2 { Spread::weight_between_students } else { Spread::weight_with_source };
        let is_spread = |held: &Held| weight_of(held.spread) < STOCK_PHRASE_WEIGHT;
        let in_stock_phrases: Ranges =
            holders.within(document, run.clone()).filter(is_spread).map(|held| held.tokens).collect();
        let class = &self.classes[collection.submissions[pair.submissions[0]].exercise];
        let mut evidence = 0.0;
        for (offset, term) in content_terms(tokens, &collection.vocabulary) {
            let here = run.start + offset..run.start + offset + 1;
            let is_explained = [holders.cited(document), &holders.common.tokens[document], &in_stock_phrases]
                .iter()
                .any(|tokens| tokens.touches(&here));
            let is_from_source = students == 2 && self.from_sources[document].touches(&here);
            if !is_explained && !is_from_source && seen.insert(term) {
                evidence += self.rarity(class, tokens[offset as usize], term, students);
            }
        }
        evidence
    }

    /// 0 to 1, by the share of the other students who use a term. The pair has so many `students` itself.
    fn rarity(&self, class: &Class, token: Token, term: Term, students: u32) -> f32 {
        let is_long = self.holders.collection.vocabulary.letters(token) >= LONG_LETTERS || token.words() < 1.0;
        let prior = if is_long { PRIOR_OF_LONG } else { PRIOR_OF_SHORT };
        let other_users = class.users.get(&term).map_or(0, |users| users.saturating_sub(students));
        let share = (other_users as f32 + PRIOR_STUDENTS * prior)
            / (class.students.saturating_sub(students) as f32 + PRIOR_STUDENTS);
        token.words() * (USUAL / share).log(USUAL / RAREST).clamp(0.0, 1.0)
    }
}

fn count_users(holders: &Holders, students: &[usize]) -> FxHashMap<Term, u32> {
    let collection = holders.collection;
    // Each count is kept beside the last student who added to it.
    let add_student = |mut counts: FxHashMap<Term, (u32, usize)>, &student: &usize| {
        for document in holders.documents_of(student) {
            for (_, term) in content_terms(&collection.documents[document].tokens.ids, &collection.vocabulary) {
                let (count, last) = counts.entry(term).or_insert((1, student));
                *count += u32::from(std::mem::replace(last, student) != student);
            }
        }
        counts
    };
    let share = students.len().div_ceil(rayon::current_num_threads()).max(1);
    let parts: Vec<_> =
        students.par_chunks(share).map(|students| students.iter().fold(FxHashMap::default(), add_student)).collect();
    let mut users = FxHashMap::default();
    parts.into_iter().flatten().for_each(|(term, (count, _))| *users.entry(term).or_default() += count);
    users
}
