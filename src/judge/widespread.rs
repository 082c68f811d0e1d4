//! Text that many in a class have, or that some of them were given, gathered so that each is shown once.
//!
//! A text is known by who has it. So the questions of one worksheet are one text, and two phrases are not joined just
//! because one document has both. Everyone who is named as a holder has the words that are quoted.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::holder_sets::SetId;
use super::holders::Holders;
use super::window_runs::SharedWindow;
use crate::collection::{Kind, PerKind, Place};
use crate::thresholds::MIN_MAJORITY;
use crate::token::words_in;
use crate::util::ranges::{Span, hull, index};

/// The shortest stretch that counts as part of a text, such as one question.
const MIN_PIECE: PerKind<f32> = PerKind { prose: 6.0, code: 30.0 };
/// A text is shown if its typical holder has this much of it. Less is a stock phrase or an idiom.
const MIN_TEXT: PerKind<f32> = PerKind { prose: 10.0, code: 100.0 };
/// A stretch goes on across this many changed tokens.
const MAX_GAP: u32 = 2;
/// Windows belong to an earlier text if the two sets of holders have this share of the larger set in common.
const SAME_HOLDERS: f32 = 0.65;
/// Windows are tried against only this many of the largest texts, which keeps a vast collection quick.
const MAX_MERGED: usize = 200;

/// One text.
pub(crate) struct Widespread {
    /// Words that all its holders have.
    pub quote: Place,
    /// The stretches of it in each holder, in order.
    pub places: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Material {
    Widespread,
    /// Supplied material that is not widespread.
    Supplied,
}

/// A stretch of one document whose windows have the same holders.
struct HeldRun {
    set: SetId,
    place: Place,
}

/// The texts with the most tokens in all come first. Common text has its own list.
pub(super) fn find(holders: &PerKind<Holders>, material: Material) -> Vec<Widespread> {
    let mut found: Vec<_> = Kind::ALL.into_iter().flat_map(|kind| of_kind(&holders[kind], material)).collect();
    found.sort_by_cached_key(|text| Reverse(text.places.iter().map(|(_, tokens)| tokens.len()).sum::<usize>()));
    found
}

fn of_kind(holders: &Holders, material: Material) -> Vec<Widespread> {
    let (index, collection) = (holders.verbatim_index(), holders.index.collection);
    let documents: Vec<usize> = index.students.iter().flat_map(|&student| index.documents_of(student)).collect();
    let runs: Vec<HeldRun> =
        documents.into_par_iter().flat_map_iter(|document| runs_in(holders, document, material)).collect();
    let (text_of, quotes) = group_by_holders(holders, &runs);

    let mut places: Vec<Vec<Place>> = vec![Vec::new(); quotes.len()];
    for HeldRun { set, place: (document, tokens) } in &runs {
        let text = &mut places[text_of[set]];
        match text.last_mut() {
            Some((last_document, last)) if last_document == document && tokens.start <= last.end + MAX_GAP => {
                *last = hull(last, tokens)
            }
            _ => text.push((*document, tokens.clone())),
        }
    }
    let student_at = |(document, _): &Place| collection.documents[*document].submission;
    let min_students = if material == Material::Widespread { MIN_MAJORITY } else { 2 };
    let describe = |(mut places, quote): (Vec<Place>, &HeldRun)| {
        places.retain(|place| words_at(holders, place) >= MIN_PIECE[index.kind]);
        let students = students_in(holders, if places.is_empty() { 0 } else { quote.set });
        places.retain(|place| students.binary_search(&student_at(place)).is_ok());
        let by_student = places.chunk_by(|x, y| student_at(x) == student_at(y));
        let amounts = by_student.map(|own| own.iter().map(|place| words_at(holders, place)).sum::<f32>());
        let is_shown = amounts.filter(|&words| words >= MIN_TEXT[index.kind]).count() >= min_students;
        is_shown.then(|| Widespread { quote: quote.place.clone(), places })
    };
    places.into_par_iter().zip(quotes).filter_map(describe).collect()
}

fn words_at(holders: &Holders, (document, tokens): &Place) -> f32 {
    words_in(&holders.index.collection.documents[*document].tokens.ids[index(tokens)])
}

/// In ascending order.
fn students_in(holders: &Holders, set: SetId) -> Vec<usize> {
    let index = holders.verbatim_index();
    let mut students: Vec<usize> =
        index.sets.members(set).filter(|&member| index.collection.is_student(member)).collect();
    students.sort_unstable();
    students
}

/// The runs of a document that are this material, and that lie in a long enough stretch of it.
fn runs_in(holders: &Holders, document: usize, material: Material) -> Vec<HeldRun> {
    if material == Material::Supplied && holders.supplied[document].is_empty() {
        return Vec::new();
    }
    let index = holders.verbatim_index();
    let is_material = |window: &SharedWindow| match (material, index.frequency(window).is_widespread(index.kind)) {
        (Material::Widespread, true) => !holders.common.tokens[document].intersects(&window.tokens),
        (Material::Supplied, false) => holders.supplied[document].covers(&window.tokens),
        _ => false,
    };
    let windows: Vec<SharedWindow> = index.all_in(document).filter(is_material).collect();
    let extent = |windows: &[SharedWindow]| -> Span { windows[0].tokens.start..windows[windows.len() - 1].tokens.end };
    let pieces = windows.chunk_by(|x, y| y.tokens.start <= x.tokens.end + MAX_GAP);
    let long_pieces = pieces.filter(|piece| words_at(holders, &(document, extent(piece))) >= MIN_PIECE[index.kind]);
    let runs =
        long_pieces.flat_map(|piece| piece.chunk_by(|x, y| x.set == y.set && y.tokens.start == x.tokens.start + 1));
    runs.map(|run| HeldRun { set: run[0].set, place: (document, extent(run)) }).collect()
}

/// The text that each set of holders belongs to, and the run to quote for each text.
///
/// The set with the most windows in all starts the first text. Each later one joins a text with nearly the same
/// holders, as the lightly edited parts of a template do, or else starts its own.
fn group_by_holders<'a>(holders: &Holders, runs: &'a [HeldRun]) -> (FxHashMap<SetId, usize>, Vec<&'a HeldRun>) {
    let mut by_set: FxHashMap<SetId, (usize, &HeldRun)> = FxHashMap::default();
    for run in runs {
        let (total, longest) = by_set.entry(run.set).or_insert((0, run));
        *total += run.place.1.len();
        if run.place.1.len() > longest.place.1.len() {
            *longest = run;
        }
    }
    let mut sets: Vec<(usize, &HeldRun)> = by_set.into_values().collect();
    sets.sort_unstable_by_key(|&(total, HeldRun { place: (document, tokens), .. })| {
        (Reverse(total), *document, tokens.start)
    });

    let (mut text_of, mut quotes, mut sizes) = (FxHashMap::default(), Vec::new(), Vec::new());
    let mut texts_of_student: Vec<Vec<usize>> = vec![Vec::new(); holders.index.collection.submissions.len()];
    for (_, longest) in sets {
        let students = students_in(holders, longest.set);
        let mut in_common = vec![0usize; sizes.len()];
        students.iter().flat_map(|&student| &texts_of_student[student]).for_each(|&text| in_common[text] += 1);
        let has_same_holders =
            |&text: &usize| in_common[text] as f32 >= SAME_HOLDERS * students.len().max(sizes[text]) as f32;
        let text = (0..sizes.len()).find(has_same_holders).unwrap_or_else(|| {
            if sizes.len() < MAX_MERGED {
                students.iter().for_each(|&student| texts_of_student[student].push(sizes.len()));
                sizes.push(students.len());
            }
            quotes.push(longest);
            quotes.len() - 1
        });
        text_of.insert(longest.set, text);
    }
    (text_of, quotes)
}
