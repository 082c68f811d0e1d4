//! Judges a pair by the rare words that its edited passages keep, in phrases or not.
//!
//! Students who write about one reading use its words, and often in its order. But then the rest of the class
//! uses those words too, and they count for little here.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::faint;
use super::holders::{Held, Holders};
use super::rare_terms::{Scales, Strength, Usage};
use super::spread::Spread;
use crate::collection::Passage;
use crate::judge::score::ScoredPair;
use crate::token::{Term, content_terms};
use crate::util::ranges::{Ranges, Span};

/// The words of a phrase that weighs less than this are explained by its spread, however rare each is.
const STOCK_PHRASE_WEIGHT: f32 = 0.3;

pub(super) struct Judge<'a> {
    holders: &'a Holders<'a>,
    /// For each exercise.
    classes: Vec<Usage>,
    /// For each document, its passages with sources.
    from_sources: Vec<Ranges>,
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
            |students: &Vec<usize>| Usage { students: students.len() as u32, users: count_users(holders, students) };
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

    pub fn stands_out(&self, pair: &ScoredPair) -> bool {
        let explained = |document: usize, run: &Span| self.explained(pair, document, run);
        let scales =
            Scales { collection: self.holders.collection, usage: self.class_of(pair), pair, explained: &explained };
        scales.strength() == Strength::StandsOut
    }

    pub fn is_faint(&self, pair: &ScoredPair) -> bool {
        faint::is_faint(pair, self.class_of(pair), &self.holders.citations, self.holders.common)
    }

    fn class_of(&self, pair: &ScoredPair) -> &Usage {
        &self.classes[self.holders.collection.submissions[pair.submissions[0]].exercise]
    }

    /// The tokens of a run that are cited, common, in stock phrases or, between students, from a source.
    fn explained(&self, pair: &ScoredPair, document: usize, run: &Span) -> Ranges {
        let holders = self.holders;
        let are_students = pair.submissions.iter().all(|&submission| holders.collection.is_student(submission));
        let weight_of = if are_students { Spread::weight_between_students } else { Spread::weight_with_source };
        let is_spread = |held: &Held| weight_of(held.spread) < STOCK_PHRASE_WEIGHT;
        let stock_phrases = holders.within(document, run.clone()).filter(is_spread).map(|held| held.tokens);
        let from_sources = self.from_sources[document].within(run).filter(|_| are_students);
        let marked = holders.cited(document).within(run).chain(holders.common.tokens[document].within(run));
        stock_phrases.chain(from_sources).chain(marked).collect()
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
