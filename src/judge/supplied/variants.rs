//! The statement of a task, where each student was given one of several variants and quotes it in a report.
//!
//! Two or three students have each variant, so its wording is rare. But it stands under the same heading in every
//! report, such as "Variant 3" or "Task 2", and most students share the text under that heading with somebody.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::Document;
use crate::judge::window_index::WindowIndex;
use crate::thresholds::{MAX_VARIANT_FACTOR, MAX_VARIANT_TO_OWN, MIN_MAJORITY, MIN_VARIANT_SHARE, MIN_VARIANT_WORDS};
use crate::token::Vocabulary;
use crate::util::ranges::{Ranges, Span};

/// Shared text goes on across this many tokens that differ, such as the number of the variant.
const MAX_GAP: u32 = 4;
/// There must be at least this many variants, each with its own students.
const MIN_VARIANTS: usize = 2;
const SAMPLED_STUDENTS: usize = 100;

/// The first two words of a line, with any number standing for all numbers.
type Heading = [u64; 2];

/// The shared text that follows a heading in one report.
struct Section {
    document: usize,
    student: usize,
    /// Its tokens, with the small gaps in it.
    span: Span,
    /// The [`minority_tokens`] of the whole document. A log has thousands of sections that overlap, so they share these.
    all_minority: Arc<Ranges>,
}

impl Section {
    /// The tokens of the text that only a minority of the class has.
    fn minority(&self) -> impl Iterator<Item = Span> {
        self.all_minority.within(&self.span)
    }

    fn minority_count(&self) -> usize {
        self.all_minority.count_within(&self.span)
    }

    /// The shortest prefix of its span that holds `count` minority tokens, or the whole span if it has fewer.
    fn start_with(&self, mut count: usize) -> Span {
        for part in self.minority() {
            if part.len() >= count {
                return self.span.start..part.start + count as u32;
            }
            count -= part.len();
        }
        self.span.clone()
    }
}

/// For each document, the tokens of its variants.
pub(super) fn find(index: &WindowIndex) -> Vec<Ranges> {
    let documents = &index.collection.documents;
    let mut variants: Vec<Vec<Span>> = vec![Vec::new(); documents.len()];
    let frequent = frequent_headings(index);
    let with_shared_text: Vec<usize> = (index.students.iter().flat_map(|&student| index.documents_of(student)))
        .filter(|&document| !frequent.is_empty() && index.all_in(document).next().is_some())
        .collect();
    let sections: Vec<(Heading, Section)> =
        with_shared_text.into_par_iter().flat_map_iter(|document| sections_of(index, document, &frequent)).collect();
    let mut by_heading: FxHashMap<Heading, Vec<Section>> = FxHashMap::default();
    sections.into_iter().for_each(|(heading, section)| by_heading.entry(heading).or_default().push(section));

    for sections in by_heading.into_values() {
        let Some(max_length) = variant_length(index, &sections) else { continue };
        sections.iter().for_each(|section| variants[section.document].push(section.start_with(max_length)));
    }
    let minority_within = |(document, spans): (usize, Vec<Span>)| {
        let minority = if spans.is_empty() { Ranges::default() } else { minority_tokens(index, document) };
        Ranges::from_iter(spans).iter().flat_map(|span| minority.within(&span)).collect()
    };
    let mut variants: Vec<Ranges> = variants.into_par_iter().enumerate().map(minority_within).collect();
    for &student in &index.students {
        let files = index.collection.submissions[student].documents.clone();
        let length: usize = variants[files.clone()].iter().map(Ranges::count).sum();
        if length > 0 && length > MAX_VARIANT_TO_OWN * own_tokens(index, student) {
            variants[files].fill(Ranges::default());
        }
    }
    variants
}

/// The tokens of a submission, code included, that are not shared prose.
fn own_tokens(index: &WindowIndex, student: usize) -> usize {
    let own_in =
        |file: usize| index.collection.documents[file].tokens.len() - index.tokens_where(file, |_| true).count();
    index.collection.submissions[student].documents.clone().map(own_in).sum()
}

/// The headings that half of a class may have, judging by a sample of its students. Keeping every line of a large
/// collection would take more memory than the rest of the scan.
fn frequent_headings(index: &WindowIndex) -> FxHashSet<Heading> {
    let collection = index.collection;
    let mut classes = vec![Vec::new(); collection.exercises.len().max(1)];
    index.students.iter().for_each(|&student| classes[collection.submissions[student].exercise].push(student));
    let mut frequent = FxHashSet::default();
    for class in classes.iter().filter(|class| class.len() >= MIN_MAJORITY) {
        let sample = class.iter().step_by(class.len().div_ceil(SAMPLED_STUDENTS));
        let (sample_size, mut counts) = (sample.len(), FxHashMap::<Heading, usize>::default());
        for &student in sample {
            let own = index
                .documents_of(student)
                .flat_map(|file| headings(&collection.documents[file], &collection.vocabulary));
            for heading in own.map(|(heading, _)| heading).collect::<FxHashSet<_>>() {
                *counts.entry(heading).or_default() += 1;
            }
        }
        frequent.extend(counts.into_iter().filter(|&(_, count)| 4 * count >= sample_size).map(|(heading, _)| heading));
    }
    frequent
}

/// How long a variant under this heading can be, or `None` if the heading does not introduce variants. The limit keeps
/// an answer that was copied along with its task from being taken for part of the task.
fn variant_length(index: &WindowIndex, sections: &[Section]) -> Option<usize> {
    let students = sections.chunk_by(|x, y| x.student == y.student).count();
    if students < MIN_MAJORITY || 2 * students < index.class_size(sections[0].student) {
        return None;
    }
    let shared: Vec<&Section> =
        sections.iter().filter(|section| section.minority_count() >= MIN_VARIANT_WORDS).collect();
    if (shared.len() as f32) < MIN_VARIANT_SHARE * sections.len() as f32 {
        return None;
    }
    // One ring is not several variants, so two of the texts must have no holder in common.
    let holders_of = |section: &Section| -> Vec<usize> {
        let windows = section.minority().flat_map(|span| index.within(section.document, span));
        let sets: Vec<_> = windows.map(|window| window.set).collect();
        sets.get(sets.len() / 2).map(|&set| index.sets.members(set).collect()).unwrap_or_default()
    };
    let (mut variants, mut seen) = (0, Vec::new());
    for holders in shared.iter().map(|section| holders_of(section)) {
        if !holders.is_empty() && !holders.iter().any(|holder| seen.contains(holder)) {
            variants += 1;
            seen.extend(holders);
        }
        if variants == MIN_VARIANTS {
            let mut lengths: Vec<usize> = shared.iter().map(|section| section.minority_count()).collect();
            lengths.sort_unstable();
            return Some(MAX_VARIANT_FACTOR * lengths[(lengths.len() - 1) / 2]);
        }
    }
    None
}

fn sections_of(index: &WindowIndex, number: usize, frequent: &FxHashSet<Heading>) -> Vec<(Heading, Section)> {
    let document = &index.collection.documents[number];
    let mut headings = headings(document, &index.collection.vocabulary);
    headings.retain(|(heading, _)| frequent.contains(heading));
    let shared = index.tokens_where(number, |_| true);
    let joined: Ranges = shared.iter().map(|span| span.start.saturating_sub(MAX_GAP)..span.end).collect();
    let minority = Arc::new(minority_tokens(index, number));
    let section_at = |(heading, start): (Heading, u32)| {
        let span = joined.within(&(start..u32::MAX)).next().filter(|span| span.start == start).unwrap_or_default();
        (heading, Section { document: number, student: document.submission, span, all_minority: minority.clone() })
    };
    headings.into_iter().map(section_at).collect()
}

/// The tokens of a document that are shared, but only with a minority of the class.
fn minority_tokens(index: &WindowIndex, document: usize) -> Ranges {
    let majority = index.tokens_where(document, |frequency| frequency.is_majority());
    index.tokens_where(document, |_| true).iter().flat_map(|span| majority.gaps(&span)).collect()
}

/// The heading of each line, with the token at which the line starts.
fn headings(document: &Document, vocabulary: &Vocabulary) -> Vec<(Heading, u32)> {
    let heading_at = |start: u32| {
        let words: &[_; 2] = document.tokens.ids.get(start as usize..)?.first_chunk()?;
        Some((words.map(|word| if vocabulary.is_number(word) { 0 } else { vocabulary.hash(word) }), start))
    };
    document.line_starts().iter().copied().filter_map(heading_at).collect()
}
