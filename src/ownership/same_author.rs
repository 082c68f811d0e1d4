//! Submissions that are one person's, as far as their names tell.

use rustc_hash::FxHashMap;

use crate::collection::{Collection, Submission};
use crate::input::student::{Student, is_generic, mentions};
use crate::input::{export, file_name};

/// A name that more have in one download stands for anyone, as under blind marking.
const MOST_NAMESAKES: usize = 3;
const BLIND_NAME: &str = "Participant";

pub(crate) struct Authors<'a> {
    collection: &'a Collection,
    /// For each submission, its student, if the name means anything.
    students: Vec<Option<&'a Student>>,
}

impl<'a> Authors<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let key = |submission: &'a Submission| Some((&submission.container, &submission.student.as_ref()?.name));
        let mut namesakes: FxHashMap<_, usize> = FxHashMap::default();
        let with_id =
            collection.submissions.iter().filter(|submission| submission.student.as_ref().is_some_and(has_id));
        with_id.filter_map(key).for_each(|key| *namesakes.entry(key).or_default() += 1);
        let student_of = |submission: &'a Submission| {
            let count = namesakes.get(&key(submission)?).copied().unwrap_or(0);
            submission.student.as_ref().filter(|student| count <= MOST_NAMESAKES && student.name != BLIND_NAME)
        };
        Self { collection, students: collection.submissions.iter().map(student_of).collect() }
    }

    pub fn is_one_person(&self, [a, b]: [usize; 2]) -> bool {
        let [first, second] = [a, b].map(|number| &self.collection.submissions[number]);
        match (self.students[a], self.students[b]) {
            (Some(x), Some(y)) => {
                let are_namesakes = first.container == second.container && has_id(x) && has_id(y);
                !are_namesakes && x.names().any(|name| y.has_name(name))
            }
            (Some(student), None) => second.student.is_none() && self.bears_name(b, student),
            (None, Some(student)) => first.student.is_none() && self.bears_name(a, student),
            (None, None) if first.student.is_some() || second.student.is_some() => false,
            (None, None) => first.author.is_some() && first.author == second.author || self.was_once(a, b),
        }
    }

    /// Whether work from outside any download, such as a late one sent by mail, has a student's name on it.
    fn bears_name(&self, submission: usize, student: &Student) -> bool {
        let guessed = export::guess(&self.collection.documents_of(submission)[0].path);
        let title = file_name(&self.collection.submissions[submission].name);
        guessed.is_some_and(|attribution| student.has_name(&attribution.student.name))
            || student.names().any(|name| !is_generic(name) && mentions(title, name))
    }

    fn was_once(&self, subject: usize, source: usize) -> bool {
        let mut paths = self.collection.documents_of(source).iter().filter_map(|file| file.current_path.as_deref());
        paths.any(|path| self.collection.documents_of(subject).iter().any(|file| file.path == path))
    }
}

fn has_id(student: &Student) -> bool {
    !student.id.is_empty()
}
