//! Finds submissions that have exactly the same tokens.

use crate::collection::{Candidate, Collection, MAX_DOCUMENT_FREQUENCY};
use crate::input::Role;
use crate::matching::equal_files;

#[derive(Default)]
pub(crate) struct Identical {
    /// The corresponding files of identical submissions. Such a pair is reported even if all its text is common.
    pub pairs: Vec<Candidate>,
    /// The sets of identical submissions that are too large to list pair by pair. The first subject and the
    /// first source of each represent the rest.
    pub large_sets: Vec<Vec<usize>>,
    is_represented: Vec<bool>,
}

impl Identical {
    pub fn find(collection: &Collection) -> Self {
        let is_represented = vec![false; collection.submissions.len()];
        let mut identical = Self { pairs: Vec::new(), large_sets: Vec::new(), is_represented };
        for members in equal_sets(collection) {
            let matched = representatives(collection, &members);
            identical.add_pairs(collection, &matched);
            if matched.len() < members.len() {
                for &member in &members {
                    identical.is_represented[member] = !matched.contains(&member);
                }
                identical.large_sets.push(members);
            }
        }
        identical.large_sets.sort_by_key(|members| members[0]);
        identical
    }

    /// Whether a submission is left out of matching because an identical one represents it.
    pub fn is_represented(&self, submission: usize) -> bool {
        self.is_represented[submission]
    }

    fn add_pairs(&mut self, collection: &Collection, members: &[usize]) {
        let files = |submission: usize| collection.submissions[submission].documents.clone();
        for (rank, &first) in members.iter().enumerate() {
            for &second in &members[rank + 1..] {
                let comparable = files(first).zip(files(second)).filter(|&(a, b)| collection.are_comparable(a, b));
                self.pairs.extend(comparable.map(|(a, b)| [a, b]));
            }
        }
    }
}

/// The members of a set that take part in matching.
fn representatives(collection: &Collection, members: &[usize]) -> Vec<usize> {
    if members.len() <= MAX_DOCUMENT_FREQUENCY {
        return members.to_vec();
    }
    let first_source = members.iter().find(|&&member| collection.submissions[member].role == Role::Source);
    members.iter().copied().filter(|member| *member == members[0] || Some(member) == first_source).collect()
}

fn equal_sets(collection: &Collection) -> impl Iterator<Item = Vec<usize>> {
    let streams = |submission| collection.documents_of(submission).iter().map(|document| &document.tokens.ids[..]);
    equal_files::equal_sets(
        collection.submissions.len(),
        move |submission| streams(submission).map(equal_files::sample).collect::<Vec<_>>(),
        move |submission| streams(submission).collect::<Vec<_>>(),
    )
}
