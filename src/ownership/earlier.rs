//! Knows a source as an earlier form of a subject: the same file before it was moved or edited.
//!
//! The text cannot tell, since a copy has the same. So the end of the path must agree, and as much of it as tells
//! each of the two from the files around it: `ann.txt` will do, but it takes `ann/main.py`.

use rustc_hash::FxHashMap;

use crate::input::student::is_generic;
use crate::input::{Owner, ROW_PREFIX, file_name, parent, stem};

/// Where a file is.
pub(crate) struct SubmissionPath<'a> {
    pub path: &'a str,
    /// How many steps of its path it takes to reach its submission's name, or none if its name does not say whose it is.
    pub depth: Option<usize>,
}

impl<'a> SubmissionPath<'a> {
    pub fn new(path: &'a str, owner: Option<&Owner>) -> Self {
        let steps = |path: &str| path.split('/').count();
        let depth = match owner {
            Some(Owner { student: Some(_), .. }) => None,
            // Two tables have the same rows and columns, whoever is in them.
            _ if file_name(path).starts_with(ROW_PREFIX) => None,
            Some(folder) => Some(1 + steps(path).saturating_sub(steps(&folder.name))),
            None => Some(1),
        };
        Self { path, depth }
    }
}

/// Files by their names, less the extension, which saving in another format changes. Each keeps its number.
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

    /// Whether a file in another folder has the same last `steps` as this one.
    fn has_rival(&self, path: &str, steps: usize) -> bool {
        let mut others = self.0.get(stem(path)).into_iter().flatten().map(|(_, other)| other.path);
        others.any(|other| parent(other) != parent(path) && shared_steps(path, other) >= steps)
    }

    /// The number of the one among these that a file has become. `around` are the files that it was among. A name
    /// such as `essay.txt` is no one's, and counts only if the file `has_moved` there by some other sign.
    pub fn successor(
        &self,
        file: &SubmissionPath,
        around: &PathIndex,
        has_moved: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (depth, namesakes) = (file.depth?, self.0.get(stem(file.path))?);
        let (number, later) = namesakes.iter().max_by_key(|(_, later)| shared_steps(later.path, file.path))?;
        let steps = shared_steps(later.path, file.path);
        let is_telling = steps > 1 || !is_generic(stem(file.path)) || has_moved(*number);
        let is_unique = || !self.has_rival(later.path, steps) && !around.has_rival(file.path, steps);
        (steps >= later.depth?.max(depth) && is_telling && is_unique()).then_some(*number)
    }
}

fn shared_steps(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|path| [stem(path)].into_iter().chain(parent(path).rsplit('/')));
    a.zip(b).take_while(|(a, b)| a == b).count()
}
