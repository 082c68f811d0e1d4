//! Finds who has each short window of the text that is judged.
//!
//! For prose, those are the windows that some student has in a match. Another student has one wherever it stands, but a
//! source only inside its passages, so that the sources which an archive's index rules out make no difference.
//! For code, every window of every program is counted, because most pairs of programs are never aligned.

use rayon::prelude::*;

use super::holder_sets::{Frequency, HolderSets, NewHolder, SetId};
use super::score::ScoredPair;
use super::window_ids::{WindowAt, WindowIds};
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
    shared: Vec<Vec<WindowAt>>,
    /// For each window's id, its holders and its length in tokens.
    windows: Vec<(SetId, u32)>,
    /// A mark for each window's id. All are clear between calls of [`Self::for_each_shared_run`].
    marks: PerThread<Vec<bool>>,
}

/// A window at one place in a document, which another submission has too.
pub(super) struct SharedWindow {
    pub tokens: Span,
    pub id: u32,
    pub set: SetId,
}

/// The windows of each document that have an id, and the length of the window with each id.
type FoundWindows = (Vec<Vec<WindowAt>>, Vec<u8>);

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

    fn of_windows(collection: &'a Collection, kind: Kind, (mut shared, lengths): FoundWindows) -> Self {
        let has_kind = |submission| collection.documents_of(submission).iter().any(|document| document.kind() == kind);
        let all = 0..collection.submissions.len();
        let students: Vec<usize> = all.filter(|&number| collection.is_student(number) && has_kind(number)).collect();
        let class_sizes = collection.class_sizes(students.iter().copied());
        let (sets, set_of) = find_holders(collection, &shared, lengths.len(), &class_sizes);
        let is_shared = |window: &WindowAt| sets.frequency(set_of[window.id as usize]).holders() > 1;
        shared.par_iter_mut().for_each(|windows| {
            windows.retain(is_shared);
            windows.shrink_to_fit();
        });
        let windows = set_of.into_iter().zip(lengths.into_iter().map(u32::from)).collect();
        Self { collection, kind, sets, students, class_sizes, shared, windows, marks: PerThread::default() }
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
        self.shared[document].iter().map(|window| self.describe(window))
    }

    /// The shared windows that lie inside some tokens of a document, in order.
    #[inline]
    pub fn within(&self, document: usize, span: Span) -> impl Iterator<Item = SharedWindow> + '_ {
        let starting_inside =
            self.take_starting_in(&mut &self.shared[document][..], &span).iter().map(|window| self.describe(window));
        starting_inside.filter(move |window| window.tokens.end <= span.end)
    }

    /// The tokens of a document that lie in any shared window whose frequency passes a test.
    pub fn tokens_where(&self, document: usize, passes: impl Fn(Frequency) -> bool) -> Ranges {
        let mut tokens = Ranges::default();
        self.all_in(document)
            .filter(|window| passes(self.frequency(window)))
            .for_each(|window| tokens.push(window.tokens));
        tokens
    }

    /// Calls `visit` for each matched run on one side of a pair, with its document and those of its windows that lie in
    /// the other side's matched tokens too.
    pub fn for_each_shared_run(&self, pair: &ScoredPair, side: usize, mut visit: impl FnMut(usize, &[SharedWindow])) {
        let long_runs = |side: usize| {
            let files = pair.matched[side].iter().filter(|(document, _)| self.is_of_kind(*document));
            files.flat_map(|(document, tokens)| {
                let mut ahead = &self.shared[*document][..];
                let runs = tokens.iter().filter(|run| run.len() >= WINDOW[self.kind]);
                runs.map(move |run| (*document, run.end, self.take_starting_in(&mut ahead, &run)))
            })
        };
        let theirs: Vec<_> = long_runs(1 - side).map(|(_, _, windows)| windows).collect();
        let set_marks = |marks: &mut [bool], mark: bool| {
            theirs.iter().copied().flatten().for_each(|window| marks[window.id as usize] = mark)
        };
        let mut marks = self.marks.lock_local();
        marks.resize(self.windows.len(), false);
        set_marks(&mut marks, true);
        let mut in_both = Vec::new();
        for (document, end, windows) in long_runs(side) {
            in_both.clear();
            let shared = windows.iter().filter(|window| marks[window.id as usize]).map(|window| self.describe(window));
            // `extend` would build each window on the stack first, which takes longer than all the rest.
            shared.filter(|window| window.tokens.end <= end).for_each(|window| in_both.push(window));
            visit(document, &in_both);
        }
        set_marks(&mut marks, false);
    }

    #[inline]
    fn describe(&self, &WindowAt { start, id }: &WindowAt) -> SharedWindow {
        let (set, length) = self.windows[id as usize];
        SharedWindow { tokens: start..start + length, id, set }
    }

    /// Takes from the front of some windows those that start early enough in a span to fit it, and drops the ones before
    /// them. A window has at least a token for each word.
    #[inline]
    fn take_starting_in<'w>(&self, windows: &mut &'w [WindowAt], span: &Span) -> &'w [WindowAt] {
        let later = &windows[count_before(windows, span.start)..];
        let (inside, rest) =
            later.split_at(count_before(later, (span.end + 1).saturating_sub(WINDOW[self.kind] as u32)));
        *windows = rest;
        inside
    }
}

/// How many of some windows start before a token.
#[inline]
fn count_before(windows: &[WindowAt], token: u32) -> usize {
    // At most one window starts at each token, and inside copied text one does. That bound is then the answer.
    let bound = windows.first().map_or(0, |first| token.saturating_sub(first.start) as usize).min(windows.len());
    match windows[..bound].last() {
        Some(last) if last.start >= token => windows[..bound].partition_point(|window| window.start < token),
        _ => bound,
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
    let find_in = |buffer: &mut Vec<WindowAt>, document: usize| {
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
        let mut found = Vec::with_capacity(fingerprints.len());
        fingerprints.chunks(Batch::WINDOWS).for_each(|batch| ids.find(batch, found.len() as u32, &mut found));
        found
    };
    let found = all.into_par_iter().map(find_in).collect();
    (found, ids.into_lengths())
}

/// The sets of holders, and the set of the window with each id.
fn find_holders(
    collection: &Collection,
    found: &[Vec<WindowAt>],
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
        for window in found[collection.submissions[holder.submission].documents.clone()].iter().flatten() {
            let set = &mut set_of[window.id as usize];
            *set = sets.with(*set, holder);
        }
    }
    (sets, set_of)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_before_a_token_are_counted_as_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for one_in in [1, 1, 2, 5, 50] {
            let starts = (rng.u32(..10)..60).filter(|_| rng.u32(..one_in) == 0);
            let windows: Vec<_> = starts.map(|start| WindowAt { start, id: 0 }).collect();
            for token in 0..70 {
                assert_eq!(count_before(&windows, token), windows.iter().filter(|window| window.start < token).count());
            }
        }
    }
}
