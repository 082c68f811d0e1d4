//! Decides from their names whether two submissions are by the same person.

use rustc_hash::FxHashMap;

use crate::collection::{Collection, Submission};
use crate::input::student::{Student, is_generic, mentions};
use crate::input::{export, file_name};

/// A name that more students than this have in one container is a placeholder, as under anonymous marking.
const MAX_NAMESAKES: usize = 3;
/// What Moodle calls every student under anonymous marking.
const ANONYMOUS_NAME: &str = "Participant";

pub(crate) struct Authors<'a> {
    collection: &'a Collection,
    /// The student of each submission, or `None` if there is none or the name is a placeholder.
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
            submission.student.as_ref().filter(|student| count <= MAX_NAMESAKES && student.name != ANONYMOUS_NAME)
        };
        Self { collection, students: collection.submissions.iter().map(student_of).collect() }
    }

    pub fn is_one_person(&self, [a, b]: [usize; 2]) -> bool {
        let [first, second] = [a, b].map(|number| &self.collection.submissions[number]);
        match (self.students[a], self.students[b]) {
            (Some(x), Some(y)) => {
                let are_namesakes =
                    first.container == second.container && (has_id(x) && has_id(y) || is_given_name(&x.name));
                !are_namesakes && x.names().any(|name| y.has_name(name))
            }
            (Some(student), None) => second.student.is_none() && self.bears_name(b, student),
            (None, Some(student)) => first.student.is_none() && self.bears_name(a, student),
            (None, None) if first.student.is_some() || second.student.is_some() => false,
            (None, None) => first.author.is_some() && first.author == second.author || self.is_later_version(a, b),
        }
    }

    /// Whether a submission from outside any download, such as a late one sent by email, is named after this student.
    fn bears_name(&self, submission: usize, student: &Student) -> bool {
        let guessed = export::guess(&self.collection.documents_of(submission)[0].path);
        let title = file_name(&self.collection.submissions[submission].name);
        guessed.is_some_and(|attribution| student.has_name(&attribution.student.name))
            || student.names().any(|name| !is_generic(name) && mentions(title, name))
    }

    /// Whether some file of `source` is an earlier version of a file of `subject`.
    fn is_later_version(&self, subject: usize, source: usize) -> bool {
        let mut paths = self.collection.documents_of(source).iter().filter_map(|file| file.current_path.as_deref());
        paths.any(|path| self.collection.documents_of(subject).iter().any(|file| file.path == path))
    }
}

fn has_id(student: &Student) -> bool {
    !student.id.is_empty()
}

/// Whether a name is a single capitalised word, which several students of one class may have. A login is not.
fn is_given_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphabetic)
}
