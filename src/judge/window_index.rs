//! Finds who has each short window of the text that is judged.
//!
//! For prose, those are the windows that some student has in a match. Another student has one wherever it stands, but a
//! source only inside its passages, so that the sources which an archive's index rules out make no difference.
//! For code, every window of every program is counted, because most pairs of programs are never aligned.

use rayon::prelude::*;

use super::holder_sets::{Frequency, HolderSets, NewHolder, SetId};
use super::score::ScoredPair;
use super::window_ids::{IdRun, WindowIds};
use super::window_runs::{self, SharedWindow, WindowRun};
use crate::collection::{Collection, Document, Kind};
use crate::hash::RollingHash;
use crate::matching::program::{masked_windows, unmasked_windows};
use crate::thresholds::WINDOW;
use crate::token::{Batch, Vocabulary, Windows};
use crate::util::ranges::{Ranges, Span, index};
use crate::util::threads::PerThread;

pub(super) struct WindowIndex<'a> {
    pub collection: &'a Collection,
    pub kind: Kind,
    pub sets: HolderSets,
    /// The students who have any document of this kind.
    pub students: Vec<usize>,
    /// How many of them did each exercise.
    class_sizes: Vec<usize>,
    /// For each document, its windows that another submission has too, in order.
    shared: Vec<Vec<WindowRun>>,
    /// How many windows have an id.
    id_count: usize,
    /// A mark for each window's id. All are clear between calls of [`Self::for_each_shared_run`].
    marks: PerThread<Vec<bool>>,
}

/// The windows of each document that have an id, and the length of the window with each id.
type FoundWindows = (Vec<Vec<IdRun>>, Vec<u8>);

impl<'a> WindowIndex<'a> {
    pub fn new(collection: &'a Collection, kind: Kind, pairs: &[ScoredPair]) -> Self {
        let windows = match kind {
            Kind::Prose => prose_windows(collection, &matched_prose(collection, pairs)),
            Kind::Code => code_windows(collection, masked_windows),
        };
        Self::of_windows(collection, kind, windows)
    }

    /// An index of code in which names and literals must be equal too.
    pub fn of_unmasked_code(collection: &'a Collection) -> Self {
        Self::of_windows(collection, Kind::Code, code_windows(collection, unmasked_windows))
    }

    fn of_windows(collection: &'a Collection, kind: Kind, (found, lengths): FoundWindows) -> Self {
        let has_kind = |submission| collection.documents_of(submission).iter().any(|document| document.kind() == kind);
        let all = 0..collection.submissions.len();
        let students: Vec<usize> = all.filter(|&number| collection.is_student(number) && has_kind(number)).collect();
        let class_sizes = collection.class_sizes(students.iter().copied());
        let (sets, set_of) = find_holders(collection, &found, lengths.len(), &class_sizes);
        let is_shared = |set: SetId| sets.frequency(set).holders() > 1;
        let shared = found.into_par_iter().map(|found| window_runs::encode(&found, &set_of, &lengths, is_shared));
        let (shared, id_count) = (shared.collect(), lengths.len());
        Self { collection, kind, sets, students, class_sizes, shared, id_count, marks: PerThread::default() }
    }

    /// A submission's documents of this kind.
    pub fn documents_of(&self, submission: usize) -> impl Iterator<Item = usize> + '_ {
        self.collection.submissions[submission].documents.clone().filter(|&document| self.is_of_kind(document))
    }

    pub fn is_of_kind(&self, document: usize) -> bool {
        self.collection.documents[document].kind() == self.kind
    }

    /// How many students did the same exercise as this one.
    pub fn class_size(&self, student: usize) -> usize {
        self.class_sizes[self.collection.submissions[student].exercise]
    }

    #[inline]
    pub fn frequency(&self, window: &SharedWindow) -> Frequency {
        self.sets.frequency(window.set)
    }

    /// The shared windows of a document, in order.
    pub fn all_in(&self, document: usize) -> impl Iterator<Item = SharedWindow> + '_ {
        self.shared[document].iter().flat_map(|run| run.windows())
    }

    /// The shared windows that lie inside some tokens of a document, in order.
    #[inline]
    pub fn within(&self, document: usize, span: Span) -> impl Iterator<Item = SharedWindow> + '_ {
        self.runs_within(document, span).flat_map(WindowRun::windows)
    }

    /// The same windows as [`Self::within`], for a caller that can take those with the same holders together.
    #[inline]
    pub fn runs_within(&self, document: usize, span: Span) -> impl Iterator<Item = WindowRun> + '_ {
        window_runs::within(&self.shared[document], span)
    }

    /// The tokens of a document that lie in any shared window whose frequency passes a test.
    pub fn tokens_where(&self, document: usize, passes: impl Fn(Frequency) -> bool) -> Ranges {
        let mut tokens = Ranges::default();
        for run in self.shared[document].iter().filter(|run| passes(self.sets.frequency(run.set))) {
            tokens.push(run.tokens());
        }
        tokens
    }

    /// Calls `visit` for each matched run on one side of a pair, with its document and those of its windows that lie in
    /// the other side's matched tokens too.
    pub fn for_each_shared_run(&self, pair: &ScoredPair, side: usize, mut visit: impl FnMut(usize, &[SharedWindow])) {
        let long_runs = |side: usize| {
            let files = pair.matched[side].iter().filter(|(document, _)| self.is_of_kind(*document));
            files.flat_map(|(document, tokens)| {
                tokens.iter().filter(|run| run.len() >= WINDOW[self.kind]).map(|run| (*document, run))
            })
        };
        let mut their_ids: Vec<Span> = Vec::new();
        for (document, tokens) in long_runs(1 - side) {
            their_ids.extend(self.runs_within(document, tokens).map(WindowRun::ids));
        }
        let set_marks = |marks: &mut [bool], mark: bool| their_ids.iter().for_each(|ids| marks[index(ids)].fill(mark));
        let mut marks = self.marks.lock_local();
        marks.resize(self.id_count, false);
        set_marks(&mut marks, true);
        let mut in_both = Vec::new();
        for (document, tokens) in long_runs(side) {
            in_both.clear();
            // `extend` would build each window on the stack first, which takes longer than all the rest.
            self.within(document, tokens)
                .filter(|window| marks[window.id as usize])
                .for_each(|window| in_both.push(window));
            visit(document, &in_both);
        }
        set_marks(&mut marks, false);
    }
}

/// For each document of prose, the tokens that match in any pair.
fn matched_prose(collection: &Collection, pairs: &[ScoredPair]) -> Vec<Ranges> {
    let mut all: Vec<Vec<&Ranges>> = vec![Vec::new(); collection.documents.len()];
    for (document, tokens) in pairs.iter().flat_map(|pair| pair.matched.iter().flatten()) {
        if collection.documents[*document].kind() == Kind::Prose {
            all[*document].push(tokens);
        }
    }
    all.into_par_iter().map(|parts| parts.into_iter().flat_map(Ranges::iter).collect()).collect()
}

fn prose_windows(collection: &Collection, matched: &[Ranges]) -> FoundWindows {
    let windows = Windows::new(Some(&collection.vocabulary), RollingHash::default(), WINDOW.prose);
    let is_student = |document: usize| collection.is_student(collection.documents[document].submission);
    let tokens_of = |document: usize| &collection.documents[document].tokens.ids[..];
    let long_runs = |document: usize| matched[document].iter().filter(|run| run.len() >= WINDOW.prose);
    let students = || (0..matched.len()).filter(|&document| is_student(document));

    let mut ids = WindowIds::with_capacity(students().map(|document| matched[document].count()).sum());
    for document in students() {
        for run in long_runs(document) {
            let add = |batch: &Batch| ids.add(batch.fingerprints(), |position| batch.window(position).len());
            windows.for_each_batch(&tokens_of(document)[index(&run)], add);
        }
    }
    let find_in = |buffer: &mut Vec<IdRun>, document: usize| {
        buffer.clear();
        let mut search = |span: Span| {
            let find = |batch: &Batch| ids.find(batch.fingerprints(), span.start + batch.first, buffer);
            windows.for_each_batch(&tokens_of(document)[index(&span)], find);
        };
        if collection.documents[document].kind() == Kind::Prose && !ids.is_empty() {
            if is_student(document) {
                search(0..tokens_of(document).len() as u32);
            } else {
                long_runs(document).for_each(search);
            }
        }
        // Clone to drop the excess capacity. The buffer is kept for the next document.
        buffer.clone()
    };
    let found = (0..matched.len()).into_par_iter().map_init(Vec::new, find_in).collect();
    (found, ids.into_lengths())
}

fn code_windows(collection: &Collection, windows: impl Fn(&Document, &Vocabulary) -> Vec<u64> + Sync) -> FoundWindows {
    let documents = collection.documents.par_iter();
    let all: Vec<Vec<u64>> = documents.map(|document| windows(document, &collection.vocabulary)).collect();
    let mut ids = WindowIds::with_capacity(all.iter().map(Vec::len).sum());
    for batch in all.iter().flat_map(|fingerprints| fingerprints.chunks(Batch::WINDOWS)) {
        ids.add(batch, |_| WINDOW.code);
    }
    let find_in = |fingerprints: Vec<u64>| {
        let mut found = Vec::new();
        for (first, batch) in (0..).step_by(Batch::WINDOWS).zip(fingerprints.chunks(Batch::WINDOWS)) {
            ids.find(batch, first, &mut found);
        }
        found
    };
    let found = all.into_par_iter().map(find_in).collect();
    (found, ids.into_lengths())
}

/// The sets of holders, and the set of the window with each id.
fn find_holders(
    collection: &Collection,
    found: &[Vec<IdRun>],
    windows: usize,
    class_sizes: &[usize],
) -> (HolderSets, Vec<SetId>) {
    let describe = |submission: usize| {
        let exercise = collection.submissions[submission].exercise;
        NewHolder { submission, exercise: collection.is_student(submission).then(|| (exercise, class_sizes[exercise])) }
    };
    let mut holders: Vec<NewHolder> = (0..collection.submissions.len()).map(describe).collect();
    holders.sort_by_key(|holder| holder.exercise);
    let (mut sets, mut set_of) = (HolderSets::new(), vec![0; windows]);
    for holder in holders {
        for run in found[collection.submissions[holder.submission].documents.clone()].iter().flatten() {
            set_of[index(&run.ids)].iter_mut().for_each(|set| *set = sets.with(*set, holder));
        }
    }
    (sets, set_of)
}
