//! Recognises one class's work on several exercises: `ex1/ann.py`, `ex2/ann.py`, or a download for each.
//!
//! That layout has the same structure as `ann/ex1.py`, `ben/ex1.py`, where the folders are students. Mistaking the
//! second for the first would excuse every copy as one author's own work. So the folder names must look like exercises,
//! or else the texts must be more alike within a folder than under one file name.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::collection::{Collection, Submission};
use crate::input::student::{is_generic, name_words};
use crate::input::{Role, file_name, parent, stem};
use crate::token::Token;

pub(super) const EXERCISE_WORDS: &[&str] = &[
    "assignment", "aufgabe", "blatt", "draft", "ejercicio", "essay", "ex", "exam", "exercice", "exercise", "final",
    "homework", "hw", "lab", "midterm", "problem", "project", "ps", "pset", "q", "question", "quiz", "sheet", "tarea",
    "task", "td", "tp", "ubung", "week",
];
/// What the report calls the files that students keep outside their exercise folders.
const OTHER_FILES: &str = "other files";
/// How many times more similar the work in one folder must be than the work under one name.
const MIN_SIMILARITY_RATIO: f32 = 1.2;
/// The number of pairs of each kind that are compared to measure that.
const SAMPLE_PAIRS: usize = 200;

/// The indexes of submissions, grouped by container or by author.
type SubmissionsByKey = BTreeMap<String, Vec<usize>>;

/// If the subjects are one class's work on several exercises, records the exercise and the author of each.
pub(crate) fn recognise(collection: &mut Collection) {
    if collection.submissions.iter().any(|submission| submission.author.is_some()) {
        return record_student_folders(collection);
    }
    let subjects = collection.submissions.iter().enumerate().filter(|(_, submission)| submission.role == Role::Subject);
    let (mut containers, mut authors) = (SubmissionsByKey::new(), SubmissionsByKey::new());
    subjects.for_each(|(number, submission)| containers.entry(submission.container.clone()).or_default().push(number));
    containers.retain(|_, members| members.len() > 1);
    if containers.len() < 2 {
        return;
    }
    for &number in containers.values().flatten() {
        authors.entry(author(&collection.submissions[number]).to_lowercase()).or_default().push(number);
    }
    if !is_one_class(collection, &containers, &authors) {
        return;
    }
    for (exercise, members) in containers.values().enumerate() {
        members.iter().for_each(|&number| collection.submissions[number].exercise = exercise);
    }
    for members in authors.values() {
        let name = author(&collection.submissions[members[0]]);
        members.iter().for_each(|&number| collection.submissions[number].author = Some(name.clone()));
    }
    collection.exercises = containers.into_keys().collect();
}

/// Records the exercises that [`student_folders`](super::student_folders) found. A file that lies in a student's folder
/// but in no exercise, such as `ann/README.md`, is that student's too. If several students have such files, they are
/// judged as one more exercise, so that they add to no real exercise's class.
fn record_student_folders(collection: &mut Collection) {
    let folder_and_author =
        |submission: &Submission| Some((format!("{}/", parent(&submission.name)), submission.author.clone()?));
    let authors: BTreeMap<String, String> = collection.submissions.iter().filter_map(folder_and_author).collect();
    let (mut exercises, mut loose_authors) = (BTreeSet::new(), BTreeSet::new());
    for submission in collection.submissions.iter_mut().filter(|submission| submission.role == Role::Subject) {
        if submission.author.is_some() {
            exercises.insert(submission.container.clone());
        } else {
            let mut folders = submission.name.match_indices('/').map(|(slash, _)| &submission.name[..=slash]);
            submission.author = folders.find_map(|folder| authors.get(folder)).cloned();
            submission.container = OTHER_FILES.into();
            loose_authors.insert(submission.author.clone());
        }
    }
    collection.exercises = exercises.into_iter().chain((loose_authors.len() > 1).then(|| OTHER_FILES.into())).collect();
    for submission in collection.submissions.iter_mut().filter(|submission| submission.role == Role::Subject) {
        submission.exercise = collection.exercises.iter().position(|name| *name == submission.container).unwrap_or(0);
    }
}

/// The student's name if it is known. Otherwise the name of the file or folder, without the exercise's name: the author
/// of `ex1/ann_ex1.py` is `ann`.
fn author(submission: &Submission) -> String {
    if let Some(student) = &submission.student {
        return student.name.clone();
    }
    let name = if submission.is_grouped { file_name(&submission.name) } else { stem(&submission.name) };
    let exercise = file_name(&submission.container);
    let is_separator = |c: char| matches!(c, '_' | '-' | ' ' | '.');
    let after = name.strip_prefix(exercise).filter(|rest| rest.starts_with(is_separator));
    let before = name.strip_suffix(exercise).filter(|rest| rest.ends_with(is_separator));
    after.or(before).unwrap_or(name).trim_matches(is_separator).into()
}

/// Whether the containers are exercises that were done by the same people.
fn is_one_class(collection: &Collection, containers: &SubmissionsByKey, authors: &SubmissionsByKey) -> bool {
    let containers_of = |members: &[usize]| {
        members.iter().map(|&number| &collection.submissions[number].container).collect::<BTreeSet<_>>().len()
    };
    let recurring: SubmissionsByKey = authors
        .iter()
        .filter(|(_, members)| containers_of(members) > 1)
        .map(|(name, members)| (name.clone(), members.clone()))
        .collect();
    let count = |sets: &SubmissionsByKey| sets.values().map(Vec::len).sum::<usize>();
    // Most submissions must be by authors who appear in several containers.
    if recurring.len() < 2 || 2 * count(&recurring) <= count(containers) {
        return false;
    }
    if containers.values().flatten().all(|&number| collection.submissions[number].student.is_some()) {
        return true;
    }
    // Names such as `main` or `ex1` recur too, but they are not people.
    let impersonal = recurring.keys().filter(|name| is_generic(name) || is_exercise(name)).count();
    if 4 * impersonal >= recurring.len() {
        return false;
    }
    containers.keys().all(|container| is_exercise(stem(container)))
        || recurring.len() > containers.len() && is_alike_by_folder(collection, containers, &recurring)
}

fn is_exercise(name: &str) -> bool {
    let words = name_words(name);
    words.first().is_some_and(|word| {
        word.split(|c: char| c.is_ascii_digit()).next().is_some_and(|letters| EXERCISE_WORDS.contains(&letters))
    })
}

/// Whether submissions share more vocabulary with others in their folder than with others of the same name.
///
/// Words that most submissions use, such as a language's keywords, say nothing about the task and are left out.
fn is_alike_by_folder(collection: &Collection, containers: &SubmissionsByKey, authors: &SubmissionsByKey) -> bool {
    let samples = [containers, authors].map(|sets| {
        let neighbours = sets.values().flat_map(|members| members.windows(2).take(SAMPLE_PAIRS.div_ceil(sets.len())));
        neighbours.take(SAMPLE_PAIRS).collect::<Vec<_>>()
    });
    let words_of = |&submission: &usize| {
        (submission, collection.documents_of(submission).iter().flat_map(|document| &document.tokens.ids).collect())
    };
    let mut words: BTreeMap<usize, FxHashSet<&Token>> =
        samples.iter().flatten().copied().flatten().map(words_of).collect();
    let mut document_frequency: FxHashMap<&Token, usize> = FxHashMap::default();
    words.values().flatten().for_each(|word| *document_frequency.entry(word).or_default() += 1);
    let half = words.len() / 2;
    words.values_mut().for_each(|own| own.retain(|word| document_frequency[word] <= half));

    let jaccard = |pair: &&[usize]| {
        let (a, b) = (&words[&pair[0]], &words[&pair[1]]);
        let both = a.intersection(b).count();
        both as f32 / (a.len() + b.len() - both).max(1) as f32
    };
    let [in_folder, under_name] = samples.map(|pairs| pairs.iter().map(jaccard).sum::<f32>() / pairs.len() as f32);
    in_folder > MIN_SIMILARITY_RATIO * under_name
}
