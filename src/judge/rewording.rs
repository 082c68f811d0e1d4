//! Evidence in prose: rare words that edited passages keep in the same order, in phrases or not.
//!
//! Students who write about one reading use its words, and often in its order. But then the rest of the class
//! uses those words too, and they count for little here.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::citations::Citations;
use super::faint;
use super::holders::Holders;
use super::names;
use super::passages::is_possible_summary;
use super::rare_terms::{TermWeigher, Usage};
use super::verdict::Evidence;
use super::window_runs::WindowRun;
use crate::collection::{Kind, Passage, Reason};
use crate::judge::score::ScoredPair;
use crate::thresholds::{MIN_REWORDED_WORDS, min_term_weight};
use crate::token::{Term, content_terms};
use crate::util::ranges::{Ranges, Span};

/// The words of a phrase that weighs less than this are explained by who else has it, however rare each is.
const STOCK_PHRASE_WEIGHT: f32 = 0.3;
/// A passage is shown as evidence if it has this share of the weight of the pair's best one.
const SHOWN_SHARE: f32 = 0.2;

pub(super) struct Rewording<'a> {
    holders: &'a Holders<'a>,
    citations: &'a Citations<'a>,
    /// For each exercise.
    classes: Vec<Usage>,
    /// For each document, its passages with sources.
    from_sources: Vec<Ranges>,
}

impl<'a> Rewording<'a> {
    pub fn new(holders: &'a Holders<'a>, citations: &'a Citations<'a>, pairs: &[ScoredPair]) -> Self {
        let collection = holders.index.collection;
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
        for &student in holders.index.students.iter().filter(|_| has_edits) {
            students[collection.submissions[student].exercise].push(student);
        }
        let class =
            |students: &Vec<usize>| Usage { students: students.len() as u32, users: count_users(holders, students) };
        let from_sources = from_sources.into_iter().map(Ranges::from_iter).collect();
        Self { holders, citations, classes: students.iter().map(class).collect(), from_sources }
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

    pub fn evidence(&self, pair: &ScoredPair) -> Option<Evidence> {
        let collection = self.holders.index.collection;
        let explained = |document: usize, run: &Span| self.explained(pair, document, run);
        let weigher =
            TermWeigher { collection, usage: self.class_of(pair), pair, explained: &explained, caps_runs: true };
        let knows_names = pair.spans(0).all(|(document, _)| {
            !self.holders.index.is_of_kind(document) || names::of(&collection.documents[document]).is_some()
        });
        let is_in_class = pair.is_between_students(collection) && self.class_of(pair).students > 2;
        let length = |side: usize| {
            self.holders
                .index
                .documents_of(pair.submissions[side])
                .map(|document| collection.documents[document].tokens.words())
                .sum::<f32>()
        };
        let is_enough = |side: usize| {
            Some(weigher.on_side(side)).filter(|terms| {
                terms.weight >= min_term_weight(terms.words / length(side), knows_names, is_in_class)
                    && terms.words >= MIN_REWORDED_WORDS
            })
        };
        let terms = is_enough(0)?;
        is_enough(1)?;

        let best = terms.by_passage.iter().copied().fold(0.0, f32::max);
        let (mut places, mut in_summaries) = ([Vec::new(), Vec::new()], 0.0);
        for ((documents, passage), &weight) in pair.passages().zip(&terms.by_passage) {
            if weight >= SHOWN_SHARE * best {
                (0..2).for_each(|side| places[side].push((documents[side], passage.spans[side].clone())));
            }
            in_summaries += if is_possible_summary(passage) { weight } else { 0.0 };
        }
        let is_summary = 2.0 * in_summaries > terms.by_passage.iter().sum();
        let reason = if is_summary { Reason::PossibleSummary } else { Reason::Reworded };
        Some(Evidence::new(reason, places, terms.words as usize, 0))
    }

    pub fn is_faint(&self, pair: &ScoredPair) -> bool {
        faint::is_faint(pair, self.class_of(pair), self.citations, self.holders.common)
    }

    fn class_of(&self, pair: &ScoredPair) -> &Usage {
        &self.classes[self.holders.index.collection.submissions[pair.submissions[0]].exercise]
    }

    /// The tokens of a run that are names, figures, cited, common, supplied, in stock phrases or, between students, from a source.
    fn explained(&self, pair: &ScoredPair, document: usize, run: &Span) -> Ranges {
        let (holders, collection) = (self.holders, self.holders.index.collection);
        let are_students = pair.is_between_students(collection);
        let is_stock_phrase = |windows: &WindowRun| {
            holders.index.sets.frequency(windows.set).weight(Kind::Prose, are_students) < STOCK_PHRASE_WEIGHT
        };
        let stock_phrases =
            holders.index.runs_within(document, run.clone()).filter(is_stock_phrase).map(WindowRun::tokens);
        let from_sources = self.from_sources[document].within(run).filter(|_| are_students);
        let marked = [self.citations.of(document), &holders.common.tokens[document], &holders.supplied[document]];
        let marked = marked.into_iter().flat_map(|marked| marked.within(run));
        let names = names::within(&collection.documents[document], run, &collection.vocabulary);
        stock_phrases.chain(from_sources).chain(marked).chain(names).collect()
    }
}

fn count_users(holders: &Holders, students: &[usize]) -> FxHashMap<Term, u32> {
    let collection = holders.index.collection;
    // Each count is kept beside the last student who added to it.
    let add_student = |mut counts: FxHashMap<Term, (u32, usize)>, &student: &usize| {
        for document in holders.index.documents_of(student) {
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
