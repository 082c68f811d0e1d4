//! Who has each file. People are counted, not submissions, since one student may have handed in several exercises.

use std::collections::{BTreeMap, BTreeSet};

use crate::collection::{Collection, FileRecord, Submission};
use crate::input::Role;
use crate::input::student::Student;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Person<'a> {
    Student(&'a Student),
    AuthorOfExercises(&'a str),
    /// Nothing links this submission to another.
    Submitter(Role, &'a str),
}

impl<'a> Person<'a> {
    fn of(submission: &'a Submission) -> Self {
        match (&submission.student, &submission.author) {
            (Some(student), _) if !student.id.is_empty() => Self::Student(student),
            (_, Some(author)) => Self::AuthorOfExercises(author),
            _ => Self::Submitter(submission.role, &submission.name),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct HeldFile<'a> {
    pub file: &'a FileRecord,
    pub person: Person<'a>,
}

pub(super) struct HeldFiles<'a> {
    /// Sorted by role and path.
    pub files: Vec<HeldFile<'a>>,
    /// How many people have handed in work.
    pub class_size: usize,
}

impl<'a> HeldFiles<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let submissions = collection.submissions.iter().chain(&collection.empty);
        let people: BTreeMap<(Role, &str), Person> =
            submissions.map(|submission| ((submission.role, &*submission.name), Person::of(submission))).collect();
        let held = |file: &'a FileRecord| {
            // A skipped file that belongs to no student or folder has no submission in the collection.
            let person = people.get(&(file.role, &*file.submission)).copied();
            HeldFile { file, person: person.unwrap_or(Person::Submitter(file.role, &file.submission)) }
        };
        let mut files: Vec<HeldFile> = collection.files.iter().map(held).collect();
        files.sort_by_key(|held| (held.file.role, &held.file.path));
        let class: BTreeSet<_> =
            people.iter().filter(|((role, _), _)| *role == Role::Subject).map(|(_, person)| person).collect();
        Self { files, class_size: class.len() }
    }

    /// For each value that `values_of` gives for the files of two or more people, those files. A value is left out if a
    /// base file has it, or if only sources do.
    pub fn by_shared_value<V: Ord, I: IntoIterator<Item = V>>(
        &self,
        values_of: impl Fn(&'a FileRecord) -> I,
    ) -> BTreeMap<V, Vec<HeldFile<'a>>> {
        let mut holders: BTreeMap<V, Vec<HeldFile>> = BTreeMap::new();
        for &held in &self.files {
            values_of(held.file).into_iter().for_each(|value| holders.entry(value).or_default().push(held));
        }
        holders.retain(|_, files| {
            let has_role = |role| files.iter().any(|held| held.file.role == role);
            files.iter().any(|held| held.person != files[0].person) && has_role(Role::Subject) && !has_role(Role::Base)
        });
        holders
    }
}

pub(super) fn count_people<'a>(files: impl IntoIterator<Item = &'a HeldFile<'a>>) -> usize {
    files.into_iter().map(|held| held.person).collect::<BTreeSet<_>>().len()
}
