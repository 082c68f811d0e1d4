//! Recognises a folder for each student with a folder for each exercise in it: `ann/lab1/`, `ann/lab2/`, `ben/lab1/`.
//!
//! The files of one submission are never compared with each other, so taking `monday/lab1/` for one student's work
//! would hide every copy in Monday's class. [`is_one_class`] has the checks against that.

use std::collections::{BTreeMap, BTreeSet};

use super::exercises::EXERCISE_WORDS;
use crate::input::bundle::has_bundle_name;
use crate::input::student::{is_generic, name_words};
use crate::input::{FileInfo, Owner, Role, stem};

/// Words that name an exercise only if a number follows. They are in the form that [`name_words`] gives.
const NUMBERED_WORDS: &[&str] = &[
    "a", "asg", "assign", "ch", "chapter", "day", "laba", "labo", "labor", "laboratorio", "laboratory", "labs",
    "labwork", "lesson", "lr", "lw", "module", "mp", "p", "pa", "practica", "practical", "practice", "praktikum",
    "proj", "tutorial", "uebung", "unit", "workshop", "дз", "задание", "лаб", "лаба", "лабораторная", "лр", "работа",
    "作业", "实验",
];
/// A longer number is a year or a student's id.
const MAX_NUMBER_DIGITS: usize = 2;

/// What the name of a folder says about its exercise. `Lab_01` and `ann-lab1` both give `lab` and `[1]`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct ExerciseKey {
    /// Empty if the name is only a number.
    word: String,
    /// `[2, 1]` for `ex2.1`, and empty for `midterm`.
    numbers: Vec<u8>,
}

/// A file somewhere in a student's folder.
struct StudentFile<'a> {
    /// An index into the files that are being grouped.
    number: usize,
    student: &'a str,
    /// The name of the file or folder directly below the student's.
    entry: &'a str,
    /// The rest of the path, if `entry` is a folder.
    below: Option<&'a str>,
    exercise: Option<ExerciseKey>,
    is_passed_over: bool,
}

/// If the subjects have this layout, makes each student's exercise one submission.
pub(super) fn assign(files: &[FileInfo], owners: &mut [Option<Owner>]) {
    let subjects = || files.iter().enumerate().filter(|(_, file)| file.role == Role::Subject);
    let paths: Vec<&str> = subjects().filter(|(_, file)| !file.is_passed_over).map(|(_, file)| file.path).collect();
    if paths.is_empty() || subjects().any(|(number, _)| owners[number].is_some()) {
        return;
    }
    let top = common_folder(&paths);
    let mut work: Vec<StudentFile> = subjects().filter_map(|(number, file)| locate(number, file, top)).collect();
    merge_spellings(&mut work);
    if !is_one_class(&work) {
        return;
    }

    // An exercise is called what most students call it, and a submission is named after its first folder.
    let mut spellings: BTreeMap<&ExerciseKey, BTreeMap<&str, BTreeSet<&str>>> = BTreeMap::new();
    let mut entries: BTreeMap<(&str, &ExerciseKey), &str> = BTreeMap::new();
    for (file, exercise) in in_exercise_folders(&work) {
        spellings.entry(exercise).or_default().entry(file.entry).or_default().insert(file.student);
        entries.entry((file.student, exercise)).or_insert(file.entry);
    }
    for file in &work {
        let Some((exercise, spellings)) = file.exercise.as_ref().and_then(|key| spellings.get_key_value(key)) else {
            continue;
        };
        let Some((usual, _)) = spellings.iter().max_by_key(|(_, students)| students.len()) else { continue };
        // A file such as `ann/lab1.pdf` joins `ann/lab1/`, or stands in for it.
        let entry = entries.entry((file.student, exercise)).or_insert(file.entry);
        owners[file.number] = Some(Owner {
            name: format!("{top}{}/{entry}", file.student),
            student: None,
            author: Some(without_bundle_extension(file.student).into()),
            container: without_bundle_extension(usual).into(),
        });
    }
}

/// The deepest folder that contains all the paths, with its slash.
fn common_folder<'a>(paths: &[&'a str]) -> &'a str {
    let folders = paths[0].match_indices('/').map(|(slash, _)| &paths[0][..=slash]);
    folders.take_while(|folder| paths.iter().all(|path| path.starts_with(folder))).last().unwrap_or_default()
}

fn locate<'a>(number: usize, file: &FileInfo<'a>, top: &str) -> Option<StudentFile<'a>> {
    let (student, rest) = file.path.strip_prefix(top)?.split_once('/')?;
    let (entry, below) = rest.split_once('/').map_or((rest, None), |(entry, below)| (entry, Some(below)));
    let exercise = exercise_key(if below.is_some() { without_bundle_extension(entry) } else { stem(entry) });
    Some(StudentFile { number, student, entry, below, exercise, is_passed_over: file.is_passed_over })
}

fn without_bundle_extension(name: &str) -> &str {
    if has_bundle_name(name) { stem(name).trim_end_matches(".tar") } else { name }
}

/// The words of a name, split also where letters meet digits.
fn words_and_numbers(name: &str) -> Vec<String> {
    let split = |word: String| {
        let characters: Vec<char> = word.chars().collect();
        characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter).collect::<Vec<_>>()
    };
    name_words(name).into_iter().flat_map(split).collect()
}

fn is_exercise_word(word: &str) -> bool {
    EXERCISE_WORDS.contains(&word) || NUMBERED_WORDS.contains(&word)
}

/// Whether a name is nothing but an exercise's, such as `lab 2`.
pub(super) fn names_an_exercise(name: &str) -> bool {
    matches!(&words_and_numbers(name)[..], [word, numbers @ ..]
        if is_exercise_word(word) && numbers.iter().all(|number| number.parse::<u8>().is_ok()))
}

fn exercise_key(name: &str) -> Option<ExerciseKey> {
    let words = words_and_numbers(name);
    let numbers_from = |start: usize| -> Vec<u8> {
        words[start..]
            .iter()
            .map_while(|word| word.parse::<u8>().ok().filter(|_| word.len() <= MAX_NUMBER_DIGITS))
            .collect()
    };
    let numbered = (0..words.len()).find(|&at| is_exercise_word(&words[at]) && !numbers_from(at + 1).is_empty());
    match (numbered, &words[..]) {
        (Some(at), _) => Some(ExerciseKey { word: words[at].clone(), numbers: numbers_from(at + 1) }),
        (None, [word]) if EXERCISE_WORDS.contains(&&**word) => {
            Some(ExerciseKey { word: word.clone(), numbers: Vec::new() })
        }
        _ => Some(ExerciseKey { word: String::new(), numbers: numbers_from(0) }).filter(|key| !key.numbers.is_empty()),
    }
}

/// The files that were read from a folder with an exercise's name.
fn in_exercise_folders<'w, 'a>(
    work: &'w [StudentFile<'a>],
) -> impl Iterator<Item = (&'w StudentFile<'a>, &'w ExerciseKey)> {
    let in_folders = work.iter().filter(|file| file.below.is_some() && !file.is_passed_over);
    in_folders.filter_map(|file| Some((file, file.exercise.as_ref()?)))
}

/// Makes `lab1`, `lr1` and `1` one exercise, unless students commonly have two series, such as `lab1` and `hw1`.
fn merge_spellings(work: &mut [StudentFile]) {
    let mut series: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (file, exercise) in in_exercise_folders(work).filter(|(_, exercise)| !exercise.numbers.is_empty()) {
        series.entry(file.student).or_default().insert(&exercise.word);
    }
    if 4 * series.values().filter(|words| words.len() > 1).count() < series.len() {
        let numbered = work.iter_mut().filter_map(|file| file.exercise.as_mut()).filter(|key| !key.numbers.is_empty());
        numbered.for_each(|key| key.word.clear());
    }
}

/// Whether the top folders are students, and the folders in them are exercises.
///
/// At least two exercises must each appear in several top folders, and those exercises must hold most of the files.
/// If their names are only numbers, there must be more students than exercises. The layout is rejected if half or more
/// of the top folders are named like classes, or if each top folder has its own people's names further down.
fn is_one_class(work: &[StudentFile]) -> bool {
    let mut students_by_exercise: BTreeMap<&ExerciseKey, BTreeSet<&str>> = BTreeMap::new();
    for (file, exercise) in in_exercise_folders(work) {
        students_by_exercise.entry(exercise).or_default().insert(file.student);
    }
    let all_exercises = students_by_exercise.len();
    students_by_exercise.retain(|_, students| students.len() > 1);
    let students: BTreeSet<&str> = students_by_exercise.values().flatten().copied().collect();
    let recurring: Vec<&StudentFile> = in_exercise_folders(work)
        .filter(|(_, exercise)| students_by_exercise.contains_key(exercise))
        .map(|(file, _)| file)
        .collect();
    let all_files = work.iter().filter(|file| !file.is_passed_over).count();
    if students_by_exercise.len() < 2 || 2 * recurring.len() <= all_files {
        return false;
    }
    // In `monday/1/`, `monday/2/` the numbers may be students. A class has more students than exercises.
    let has_only_numbers = recurring.iter().all(|file| file.entry.starts_with(|c: char| c.is_ascii_digit()));
    if has_only_numbers && students.len() <= all_exercises {
        return false;
    }
    2 * students.iter().filter(|name| names_a_class(name)).count() < students.len() && !holds_people(&recurring)
}

/// Whether a top folder is named like an exercise, a year or a section, as in `week1/task1/`, `2024/lab1/` and
/// `section-b/lab1/`.
pub(super) fn names_a_class(name: &str) -> bool {
    const CLASS_WORDS: &[&str] = &["class", "cohort", "period", "section", "semester", "term", "year"];
    let words = words_and_numbers(name);
    let is_year = |word: &String| word.len() == 4 && ("1990".."2100").contains(&&**word);
    let is_term = |word: &String| ["spring", "summer", "autumn", "fall", "winter"].contains(&&**word);
    let is_numbered_exercise = matches!(&words[..], [word, number, ..]
        if EXERCISE_WORDS.contains(&&**word) && number.parse::<u8>().is_ok());
    is_numbered_exercise
        || words.first().is_some_and(|word| CLASS_WORDS.contains(&&**word))
        || words.iter().any(is_year) && words.iter().all(|word| is_year(word) || is_term(word))
}

/// Whether the exercise folders hold the work of several people each, as in `monday/lab1/ann.py`. People's names recur
/// in the exercises of one top folder, and appear under no other.
fn holds_people(files: &[&StudentFile]) -> bool {
    // For each name in an exercise folder, without any "lab1" in it, the top folders and exercises that have it.
    let mut places: BTreeMap<Vec<String>, BTreeSet<(&str, &str)>> = BTreeMap::new();
    for file in files {
        let child = file.below.unwrap_or_default().split('/').next().unwrap_or_default();
        let mut name = name_words(stem(child));
        name.retain(|word| !is_generic(word) && exercise_key(word).is_none_or(|key| key.word.is_empty()));
        places.entry(name).or_default().insert((file.student, file.entry));
    }
    // For each top folder, how many such names it has, and in how many places.
    let mut people: BTreeMap<&str, (usize, usize)> = BTreeMap::new();
    for places in places.values().filter(|places| places.len() > 1) {
        if let (Some((first, _)), Some((last, _))) = (places.first(), places.last())
            && first == last
        {
            let (names, count) = people.entry(first).or_default();
            *names += 1;
            *count += places.len();
        }
    }
    let personal: usize = people.values().filter(|(names, _)| *names > 1).map(|(_, count)| count).sum();
    2 * personal > places.values().map(BTreeSet::len).sum()
}
