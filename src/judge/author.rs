//! Submissions that bear one student's name.

use rustc_hash::FxHashMap;

use crate::collection::Collection;
use crate::input::submission::student_name;

/// For each submission from a course site, its student's name and the download that it came in.
pub(super) struct Authors<'a>(Vec<Option<Author<'a>>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Author<'a> {
    name: &'a str,
    download: &'a str,
}

impl<'a> Authors<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let author_of = |number: usize| {
            let submission = &collection.submissions[number];
            let path = &collection.documents_of(number)[0].path;
            let exports = collection.exports.iter().map(|export| export.path.as_str());
            let export =
                exports.filter(|export| path.strip_prefix(export).is_some_and(|rest| rest.starts_with('/'))).max();
            // An archived submission's name starts with its archive and label.
            let archived = submission.name.rsplit_once('/').map(|(label, _)| label);
            Some(Author {
                name: student_name(submission.identity.as_ref()?),
                download: export.or(archived).unwrap_or("."),
            })
        };
        let mut authors: Vec<_> = (0..collection.submissions.len()).map(author_of).collect();
        // Namesakes in one download are two people, and nothing tells which of them is the one in another.
        let mut counts: FxHashMap<Author, usize> = FxHashMap::default();
        authors.iter().flatten().for_each(|&author| *counts.entry(author).or_default() += 1);
        authors.iter_mut().for_each(|author| _ = author.take_if(|author| counts[author] > 1));
        Self(authors)
    }

    pub fn is_one_person(&self, [a, b]: [usize; 2]) -> bool {
        self.0[a].zip(self.0[b]).is_some_and(|(a, b)| a.name == b.name)
    }
}
