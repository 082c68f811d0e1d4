//! What is asked of each course site.

use crate::input::member::{HandIn, Member};
use crate::input::student::Student;

pub(super) struct Site {
    pub name: &'static str,
    /// Whose an entry would be, by its name alone.
    pub read: fn(Entry) -> Option<HandIn>,
    /// Looks at all such entries of a folder, and corrects them. False if the folder is no export after all.
    pub confirm: fn(&mut Download) -> bool,
    /// A file that the site puts beside the work.
    pub own_file: Option<&'static str>,
}

/// One step on a file's path.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// The path before it, with its slash.
    pub folder: &'a str,
    pub name: &'a str,
    /// The path after it, without its slash. It is empty for the file itself.
    pub below: &'a str,
}

/// A folder that may be an export.
pub(super) struct Download<'a> {
    pub folder: &'a str,
    pub files: Vec<Claimed<'a>>,
    /// Everything in the folder, whoever's it is.
    pub members: Vec<&'a Member<'a>>,
}

/// A file whose path names a student.
pub(super) struct Claimed<'a> {
    /// Its place among all members.
    pub number: usize,
    pub entry: Entry<'a>,
    pub text: Option<&'a str>,
    pub hand_in: HandIn,
}

pub(super) fn entries(path: &str) -> impl Iterator<Item = Entry<'_>> {
    let mut start = 0;
    path.split('/').map(move |name| {
        let folder = &path[..start];
        start += name.len() + 1;
        Entry { folder, name, below: path.get(start..).unwrap_or_default() }
    })
}

pub(super) fn hand_in(name: &str, id: &str) -> HandIn {
    HandIn { student: Student::new(name, id), ..HandIn::default() }
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
