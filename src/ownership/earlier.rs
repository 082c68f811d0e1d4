//! Recognises a source as an earlier version of a subject: the same file before it was moved or edited.
//!
//! The text cannot show this, because a plagiarised copy has the same text. Instead the two paths must end alike, in
//! enough components to distinguish each file from the others around it. `ann.txt` is enough by itself, but `main.py`
//! needs its folder, as in `ann/main.py`.

use rustc_hash::FxHashMap;

use crate::input::student::is_generic;
use crate::input::{Owner, ROW_PREFIX, file_name, parent, stem};

/// A file's path, and how much of it identifies the author.
pub(crate) struct SubmissionPath<'a> {
    pub path: &'a str,
    /// The number of trailing path components up to and including the submission's name: 2 for `class/ann/main.py` in
    /// the submission `class/ann`. It is `None` if the path is not what identifies the author.
    pub depth: Option<usize>,
}

impl<'a> SubmissionPath<'a> {
    pub fn new(path: &'a str, owner: Option<&Owner>) -> Self {
        let components = |path: &str| path.split('/').count();
        let depth = match owner {
            Some(Owner { student: Some(_), .. }) => None,
            // The cells of two tables have the same row numbers and labels, whoever wrote them.
            _ if file_name(path).starts_with(ROW_PREFIX) => None,
            Some(folder) => Some(1 + components(path).saturating_sub(components(&folder.name))),
            None => Some(1),
        };
        Self { path, depth }
    }
}

/// Files by their stems, each with its index in the original list. The extension is ignored because it changes when a
/// file is saved in another format.
pub(crate) struct PathIndex<'a>(FxHashMap<&'a str, Vec<(usize, SubmissionPath<'a>)>>);

impl<'a> FromIterator<SubmissionPath<'a>> for PathIndex<'a> {
    fn from_iter<I: IntoIterator<Item = SubmissionPath<'a>>>(places: I) -> Self {
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (number, place) in places.into_iter().enumerate() {
            by_name.entry(stem(place.path)).or_default().push((number, place));
        }
        Self(by_name)
    }
}

impl PathIndex<'_> {
    pub fn has_name_of(&self, path: &str) -> bool {
        self.0.contains_key(stem(path))
    }

    /// Whether a file in another folder shares at least this many trailing `components` with the path.
    fn is_ambiguous(&self, path: &str, components: usize) -> bool {
        let mut others = self.0.get(stem(path)).into_iter().flatten().map(|(_, other)| other.path);
        others.any(|other| parent(other) != parent(path) && shared_components(path, other) >= components)
    }

    /// The index of the file in `self` that is a later version of `file`. `around` holds the files that `file` came
    /// with.
    ///
    /// A generic name such as `essay.txt` identifies no one. If only such a name matches, `has_moved` must confirm the
    /// match on other evidence.
    pub fn successor(
        &self,
        file: &SubmissionPath,
        around: &PathIndex,
        has_moved: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (depth, namesakes) = (file.depth?, self.0.get(stem(file.path))?);
        let (number, later) = namesakes.iter().max_by_key(|(_, later)| shared_components(later.path, file.path))?;
        let components = shared_components(later.path, file.path);
        let is_specific = components > 1 || !is_generic(stem(file.path)) || has_moved(*number);
        let is_unique = || !self.is_ambiguous(later.path, components) && !around.is_ambiguous(file.path, components);
        (components >= later.depth?.max(depth) && is_specific && is_unique()).then_some(*number)
    }
}

/// The number of trailing components that two paths share, ignoring the extension.
fn shared_components(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|path| [stem(path)].into_iter().chain(parent(path).rsplit('/')));
    a.zip(b).take_while(|(a, b)| a == b).count()
}
