//! Submissions whose tokens are all the same.

use rustc_hash::FxHashMap;

use super::{Candidate, MOST_HOLDERS};
use crate::collection::Collection;
use crate::input::Role;

/// More identical submissions than are worth listing pair by pair.
pub(crate) struct Crowd {
    pub members: Vec<usize>,
    /// The members that are left out of matching. The first subject and the first source remain.
    pub silent: Vec<usize>,
}

/// The crowds, and the pairs of identical submissions outside them. Such a pair is a finding even
/// if all its text is common.
pub(super) fn find(collection: &Collection) -> (Vec<Crowd>, Vec<Candidate>) {
    let streams = |submission| collection.documents_of(submission).iter().map(|document| &document.tokens.ids[..]);
    let mut by_lengths: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for submission in 0..collection.submissions.len() {
        // Lengths and a few tokens tell most submissions apart without reading them through.
        let sketch: Vec<_> = streams(submission).map(|ids| (ids.len(), ids.get(ids.len() / 2), ids.last())).collect();
        by_lengths.entry(sketch).or_default().push(submission);
    }
    let mut classes: FxHashMap<Vec<_>, Vec<usize>> = FxHashMap::default();
    for submission in by_lengths.into_values().filter(|alike| alike.len() > 1).flatten() {
        classes.entry(streams(submission).collect()).or_default().push(submission);
    }

    let (mut crowds, mut pairs) = (Vec::new(), Vec::new());
    for members in classes.into_values() {
        let first_source = members.iter().find(|&&member| collection.submissions[member].role == Role::Source).copied();
        let (speaking, silent): (Vec<usize>, Vec<usize>) = members.iter().partition(|&&member| {
            members.len() <= MOST_HOLDERS || member == members[0] || Some(member) == first_source
        });
        for (rank, &first) in speaking.iter().enumerate() {
            for &second in &speaking[rank + 1..] {
                let files = |submission: usize| collection.submissions[submission].documents.clone();
                let rivals = files(first).zip(files(second)).filter(|&(a, b)| collection.are_rivals(a, b));
                pairs.extend(rivals.map(|(a, b)| [a, b]));
            }
        }
        if !silent.is_empty() {
            crowds.push(Crowd { members, silent });
        }
    }
    crowds.sort_by_key(|crowd| crowd.members[0]);
    (crowds, pairs)
}
