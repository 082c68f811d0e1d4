//! Who has each short window of the text that pairs share.
//!
//! A student has a window wherever it stands. A source has it only inside its passages, so that the sources
//! which an archive's index rules out make no difference.

use rayon::prelude::*;

use super::census::Census;
use super::citations::Citations;
use super::register::Sighting;
use super::spread::Spread;
use crate::collection::{Collection, Kind, PerKind};
use crate::hash::RollingHash;
use crate::judge::score::ScoredPair;
use crate::matching::exact::Common;
use crate::token::Windows;
use crate::util::ranges::{Ranges, Span};
use crate::util::threads::PerThread;

/// Short enough to survive editing, and long enough that chance seldom gives it to a third submission.
pub(super) const WINDOW_WORDS: PerKind<usize> = PerKind { prose: 4, code: 12 };
/// A class in which most have less than this share of their own has handed in one text, not a template.
const LEAST_OWN_SHARE: f32 = 0.02;

pub(super) struct Holders<'a> {
    pub collection: &'a Collection,
    pub kind: Kind,
    pub common: &'a Common,
    census: Census,
    /// A mark for each window. All are clear between pairs.
    marks: PerThread<Vec<bool>>,
    /// For each document, the tokens that nearly the whole class has.
    template: Vec<Ranges>,
    pub citations: Citations<'a>,
}

/// A window that more than one document has.
pub(super) struct Held {
    pub tokens: Span,
    pub number: u32,
    pub spread: Spread,
}

impl<'a> Holders<'a> {
    pub fn count(collection: &'a Collection, kind: Kind, pairs: &[ScoredPair], common: &'a Common) -> Self {
        let windows = Windows::new(Some(&collection.vocabulary), RollingHash::default(), WINDOW_WORDS[kind]);
        let classes = collection.class_sizes(students_with(collection, kind));
        let (matched, citations) = (matched_tokens(collection, kind, pairs), Citations::new(collection));
        // The census begins on one thread, and every pair will want its citations.
        let find_citations = || {
            let paired = (0..matched.len()).into_par_iter().filter(|&document| !matched[document].is_empty());
            paired.for_each(|document| _ = citations.of(document))
        };
        let (census, ()) = rayon::join(|| Census::take(collection, kind, &matched, &windows, &classes), find_citations);
        let marks = PerThread::default();
        let mut holders = Self { collection, kind, common, census, marks, template: Vec::new(), citations };
        holders.template = holders.find_template();
        holders
    }

    /// The held windows that lie inside some tokens of a document, in order.
    #[inline]
    pub fn within(&self, document: usize, span: Span) -> impl Iterator<Item = Held> + '_ {
        let held = self.sightings_in(document, &span).iter().map(|sighting| self.held(sighting));
        held.filter(move |held| held.tokens.end <= span.end)
    }

    /// The windows of a document whose spread passes a test, in order.
    pub fn spread_in(&self, document: usize, is_wanted: impl Fn(Spread) -> bool) -> impl Iterator<Item = Held> {
        let held = self.census.sightings[document].iter().map(|sighting| self.held(sighting));
        held.filter(move |held| is_wanted(held.spread))
    }

    /// How many windows have a number.
    pub fn window_count(&self) -> usize {
        self.census.windows.len()
    }

    #[inline]
    fn held(&self, &Sighting { start, number }: &Sighting) -> Held {
        let (spread, length) = self.census.windows[number as usize];
        Held { tokens: start..start + length, number, spread }
    }

    /// Those that start early enough to fit a span. A window has at least a token for each word.
    fn sightings_in(&self, document: usize, span: &Span) -> &[Sighting] {
        let all = &self.census.sightings[document];
        let later = &all[all.partition_point(|sighting| sighting.start < span.start)..];
        let near = &later[..later.len().min(span.len())];
        &near[..near.partition_point(|sighting| sighting.start + WINDOW_WORDS[self.kind] as u32 <= span.end)]
    }

    /// Calls `visit` with a mark for each window's number, which is set if the window is in a side's matched tokens.
    pub fn with_marked<T>(&self, matched: &[(usize, Ranges)], visit: impl FnOnce(&[bool]) -> T) -> T {
        let runs = matched.iter().flat_map(|(document, tokens)| tokens.iter().map(move |run| (*document, run)));
        let long_runs = runs.filter(|(_, run)| run.len() >= WINDOW_WORDS[self.kind]);
        let stretches: Vec<_> = long_runs.map(|(document, run)| self.sightings_in(document, &run)).collect();
        let set_all = |marks: &mut [bool], mark: bool| {
            stretches.iter().copied().flatten().for_each(|sighting| marks[sighting.number as usize] = mark)
        };
        let mut marks = self.marks.lock_local();
        marks.resize(self.window_count(), false);
        set_all(&mut marks, true);
        let result = visit(&marks);
        set_all(&mut marks, false);
        result
    }

    /// A submission's documents of this kind.
    pub fn documents_of(&self, submission: usize) -> impl Iterator<Item = usize> + '_ {
        let all = self.collection.submissions[submission].documents.clone();
        all.filter(|&document| self.is_of_kind(document))
    }

    pub fn is_of_kind(&self, document: usize) -> bool {
        self.collection.documents[document].kind() == self.kind
    }

    /// The students who have any document of this kind.
    pub fn students(&self) -> impl Iterator<Item = usize> + '_ {
        students_with(self.collection, self.kind)
    }

    pub fn template(&self, document: usize) -> &Ranges {
        &self.template[document]
    }

    pub fn cited(&self, document: usize) -> &Ranges {
        self.citations.of(document)
    }

    fn find_template(&self) -> Vec<Ranges> {
        let class_wide = |document| self.spread_in(document, Spread::is_class_wide).map(|held| held.tokens).collect();
        let mut template: Vec<Ranges> = (0..self.collection.documents.len()).into_par_iter().map(class_wide).collect();
        let has_own_work = |student: usize| {
            let lengths = self.documents_of(student).map(|document| self.collection.documents[document].tokens.len());
            let in_template: usize = self.documents_of(student).map(|document| template[document].count()).sum();
            (in_template as f32) < (1.0 - LEAST_OWN_SHARE) * lengths.sum::<usize>() as f32
        };
        let (with, without): (Vec<_>, Vec<_>) = self.students().partition(|&student| has_own_work(student));
        if 4 * with.len() < without.len() {
            template.fill(Ranges::default());
        }
        template
    }
}

fn students_with(collection: &Collection, kind: Kind) -> impl Iterator<Item = usize> + '_ {
    let has_kind = move |submission| collection.documents_of(submission).iter().any(|document| document.kind() == kind);
    (0..collection.submissions.len())
        .filter(move |&submission| collection.is_student(submission) && has_kind(submission))
}

/// For each document of a kind, the tokens that match in any pair.
fn matched_tokens(collection: &Collection, kind: Kind, pairs: &[ScoredPair]) -> Vec<Ranges> {
    let mut all: Vec<Vec<&Ranges>> = vec![Vec::new(); collection.documents.len()];
    for (document, tokens) in pairs.iter().flat_map(|pair| pair.matched.iter().flatten()) {
        if collection.documents[*document].kind() == kind {
            all[*document].push(tokens);
        }
    }
    all.into_par_iter().map(|parts| parts.into_iter().flat_map(Ranges::iter).collect()).collect()
}
