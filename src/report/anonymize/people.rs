//! Gathers the names that a report knows, or can guess from its paths.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{Word, words};
use crate::input::student::{Student, is_generic};
use crate::input::{export, extension, file_name, stem};
use crate::report::Report;
use crate::report::file_context::personal_names;

/// Files that people name after themselves. A program's files are mostly named after its classes, which must stay
/// readable.
const DOCUMENT_EXTENSIONS: [&str; 14] =
    ["doc", "docx", "ipynb", "md", "odp", "odt", "pages", "pdf", "ppt", "pptx", "rtf", "tex", "txt", "zip"];
/// A word in the paths of most submissions names the assignment, if there are at least this many.
const MIN_SHARING_SUBMISSIONS: usize = 3;
/// A path with more words than this in a row has a title in it.
pub(super) const MAX_PERSON_WORDS: usize = 3;
/// Letters and digits with fewer characters than this, such as `a1`, are more often a variable than a login.
const MIN_LOGIN_BYTES: usize = 4;

/// How sure it is that some words name a person.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// They name a source, a file inside a submission, or a folder around it.
    Possible,
    /// They name a submission, or the author of a file.
    Likely,
    /// A course site, a table or the list of teams gave them.
    Known,
}

#[derive(Default)]
pub(super) struct People {
    pub names: BTreeSet<(String, Certainty)>,
    /// Names that count only as a whole and with a capital, because their single words are not names.
    pub phrases: BTreeSet<String>,
    /// Numbers, logins and addresses.
    pub ids: BTreeSet<String>,
    /// The student behind each submission, where that is known.
    pub students: BTreeMap<String, Student>,
}

/// A submission, or a file that belongs to none.
struct Owner<'a> {
    /// The certainty of its own name.
    certainty: Certainty,
    /// Empty if it is a single file.
    files: Vec<&'a String>,
}

impl People {
    pub fn of(report: &Report) -> Self {
        let mut people = Self::default();
        let owners = owners(report);
        // Files picked out of a course site's download belong to no known student, but their paths still name one.
        for (name, owner) in &owners {
            let mut paths = owner.files.iter().map(|path| path.as_str()).chain([*name]);
            let guessed = paths.find_map(export::guess).map(|attribution| attribution.student);
            people.students.extend(guessed.map(|student| (name.to_string(), student)));
        }
        for submission in &report.submissions {
            people.students.extend(submission.student.clone().map(|student| (submission.name.clone(), student)));
        }
        // A row without a name goes by its table's name and its number.
        let known = people.students.values().flat_map(Student::names).filter(|name| !name.contains('/'));
        let known = known.chain(report.intake.teams.members.iter().map(|member| file_name(member)));
        people.names.extend(known.filter(|name| !is_generic(name)).map(|name| (name.into(), Certainty::Known)));
        people.ids.extend(people.students.values().flat_map(|student| student.id.split_whitespace()).map(String::from));
        people.add_paths(&owners);
        let properties = report.documents.iter().filter_map(|document| document.properties.as_deref());
        let authors = properties.flat_map(personal_names);
        people.names.extend(authors.map(|name| (name.clone(), Certainty::Likely)));
        people
    }

    fn add_paths(&mut self, owners: &BTreeMap<&str, Owner>) {
        let subjects = || owners.iter().filter(|(_, owner)| owner.certainty == Certainty::Likely);
        let shared_folders = shared_folders(subjects().map(|(name, _)| *name));
        let assignment = shared_words(subjects().map(|(name, owner)| (*name, &owner.files[..])));
        let mut components = BTreeSet::new();
        for (name, owner) in owners {
            let path: Vec<&str> = name.split('/').collect();
            let is_file = owner.files.is_empty();
            let is_student = self.students.contains_key(*name);
            for (depth, &component) in path.iter().enumerate() {
                let is_last = depth + 1 == path.len();
                let is_own = is_last && (!is_file || is_document(component)) || depth == shared_folders;
                let certainty = if is_own && !is_student { owner.certainty } else { Certainty::Possible };
                let is_plain_file = is_last && is_file;
                components.insert((
                    if is_plain_file || is_document(component) { stem(component) } else { component },
                    certainty,
                ));
                if depth < shared_folders && is_spelled_like_a_name(component) {
                    self.phrases.insert(component.into());
                }
            }
            for path in &owner.files {
                let inside = path.strip_prefix(name).unwrap_or(path).split('/');
                let telling =
                    inside.filter(|part| is_document(part) || is_spelled_like_a_name(part) || names_a_task(part));
                components.extend(telling.map(|component| (stem(component), Certainty::Possible)));
            }
        }
        for (component, certainty) in components {
            self.add_component(component, certainty, &assignment);
        }
    }

    /// Adds what is left of a file's or folder's name without words such as "essay", and without the assignment's.
    fn add_component(&mut self, component: &str, certainty: Certainty, assignment: &FxHashSet<String>) {
        let words = words(component);
        let is_personal =
            |word: &Word| !word.is_number() && !is_generic(word.written) && !assignment.contains(&word.letters);
        // In a script without spaces, any mark between two characters ends a name.
        let is_unspaced = |word: &Word| word.written.chars().count() == 1;
        let continues = |a: &Word, b: &Word| {
            is_personal(a) && is_personal(b) && (a.end() == b.start || !is_unspaced(a) && !is_unspaced(b))
        };
        for run in words.chunk_by(continues).filter(|run| is_personal(&run[0])) {
            self.names.insert((component[run[0].start..run[run.len() - 1].end()].into(), certainty));
        }
        if certainty == Certainty::Likely {
            let has_digit = |part: &&str| part.len() >= MIN_LOGIN_BYTES && part.contains(|c: char| c.is_ascii_digit());
            let is_shared =
                |part: &str| super::words::words(part).iter().all(|word| assignment.contains(&word.letters));
            let ids = component.split(|c: char| !c.is_alphanumeric()).filter(has_digit);
            self.ids.extend(ids.filter(|id| !names_a_task(id) && !is_shared(id)).map(String::from));
        }
    }
}

fn owners(report: &Report) -> BTreeMap<&str, Owner<'_>> {
    let certainty = |is_source| if is_source { Certainty::Possible } else { Certainty::Likely };
    let mut owners = BTreeMap::new();
    let mut grouped = FxHashSet::default();
    for submission in &report.submissions {
        let files: Vec<_> = submission.files.iter().chain(&submission.skipped).collect();
        grouped.extend(files.iter().copied());
        owners.insert(submission.name.as_str(), Owner { certainty: certainty(submission.against), files });
    }
    let compared = report.documents.iter().map(|document| (&document.path, document.against));
    // A skipped picture or library is not named after a person.
    let unread = report.skipped.iter().map(|file| &file.path).filter(|path| is_document(path)).chain(&report.unchanged);
    for (path, is_source) in
        compared.chain(unread.map(|path| (path, false))).filter(|(path, _)| !grouped.contains(path))
    {
        owners.entry(path).or_insert(Owner { certainty: certainty(is_source), files: Vec::new() });
    }
    owners
}

/// How many folders at the start of these paths are the same for all.
fn shared_folders<'a>(mut paths: impl Iterator<Item = &'a str>) -> usize {
    let first: Vec<&str> = paths.next().unwrap_or_default().split('/').collect();
    let shared = paths.map(|path| path.split('/').zip(&first).take_while(|(a, b)| a == *b).count());
    shared.fold(first.len() - 1, usize::min)
}

/// The words that most submissions have in their paths.
fn shared_words<'a>(submissions: impl Iterator<Item = (&'a str, &'a [&'a String])>) -> FxHashSet<String> {
    let (mut counts, mut total) = (FxHashMap::<String, usize>::default(), 0);
    for (name, files) in submissions {
        let paths = files.iter().map(|path| path.as_str()).chain([name]);
        let distinct: FxHashSet<String> = paths.flat_map(words).map(|word| word.letters).collect();
        distinct.into_iter().for_each(|letters| *counts.entry(letters).or_default() += 1);
        total += 1;
    }
    let is_shared = |count: usize| count >= MIN_SHARING_SUBMISSIONS && 2 * count > total;
    counts.into_iter().filter(|(_, count)| is_shared(*count)).map(|(letters, _)| letters).collect()
}

fn is_document(path: &str) -> bool {
    DOCUMENT_EXTENSIONS.contains(&&*extension(path))
}

/// Whether it has a word such as "lab" and then a number, as `AnnLeeLab1` has.
fn names_a_task(component: &str) -> bool {
    words(component).windows(2).any(|pair| pair[0].length() > 1 && is_generic(pair[0].written) && pair[1].is_number())
}

/// Whether it is two or three capitalised words with spaces between them.
fn is_spelled_like_a_name(component: &str) -> bool {
    let words: Vec<&str> = component.split(' ').collect();
    (2..=MAX_PERSON_WORDS).contains(&words.len())
        && words.iter().all(|word| word.starts_with(char::is_uppercase) && !is_generic(word))
}
