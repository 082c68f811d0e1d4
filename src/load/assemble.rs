//! Gathers documents into their submissions.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::collection::{Collection, Document, Submission};
use crate::input::submission::{Grouping, Owner};
use crate::input::{Omissions, PassReason};
use crate::read::Item;
use crate::token::Vocabulary;
use crate::{aside, program};

pub(super) fn collection(
    items: Vec<Item<Document>>,
    mut grouping: Grouping,
    vocabulary: Vocabulary,
    omissions: &mut Omissions,
) -> Collection {
    let exports = std::mem::take(&mut grouping.exports);
    let mut groups = by_submission(items, grouping, omissions);
    groups.sort_by(|(a, _), (b, _)| (a.role, &a.name).cmp(&(b.role, &b.name)));
    groups
        .par_iter_mut()
        .filter(|(_, documents)| documents.len() > 1)
        .for_each(|(_, documents)| aside::remove_repeats(documents));
    groups.iter_mut().for_each(|(_, documents)| program::flag_if_short(documents));

    let mut collection = Collection {
        documents: Vec::with_capacity(groups.len()),
        submissions: Vec::new(),
        empty: Vec::new(),
        exports,
        compares_subjects: true,
        unread_archived: 0,
        vocabulary,
    };
    for (mut submission, documents) in groups {
        if documents.is_empty() {
            collection.empty.extend(submission.is_grouped.then_some(submission));
            continue;
        }
        submission.documents = collection.documents.len()..collection.documents.len() + documents.len();
        collection.documents.extend(
            documents.into_iter().map(|document| Document { submission: collection.submissions.len(), ..document }),
        );
        collection.submissions.push(submission);
    }
    collection
}

fn by_submission(
    items: Vec<Item<Document>>,
    grouping: Grouping,
    omissions: &mut Omissions,
) -> Vec<(Submission, Vec<Document>)> {
    let mut order = BTreeMap::new();
    let mut groups: Vec<(Submission, Vec<Document>)> = Vec::new();
    // A notebook's prose and code are one file, which is read if either is.
    let is_same_file = |a: usize, b: usize| {
        items.get(b).is_some_and(|other| (other.role, &other.path) == (items[a].role, &items[a].path))
    };
    let twins: Vec<_> = (0..items.len())
        .map(|at| {
            [at.wrapping_sub(1), at + 1]
                .into_iter()
                .find(|&twin| is_same_file(at, twin))
                .map(|twin| (twin < at, items[twin].content.is_ok()))
        })
        .collect();
    for (number, (item, owner)) in items.into_iter().zip(grouping.owners).enumerate() {
        let is_paperwork = grouping.paperwork.contains(&number);
        let group =
            owner.as_ref().map_or(groups.len() - usize::from(matches!(twins[number], Some((true, _)))), |owner| {
                *order.entry((item.role, owner.clone())).or_insert(groups.len())
            });
        if group == groups.len() {
            let is_grouped = owner.is_some();
            let Owner { name, identity } = owner.unwrap_or_else(|| Owner { name: item.path.clone(), identity: None });
            groups.push((
                Submission { name, identity, is_grouped, role: item.role, documents: 0..0, unread: Vec::new() },
                Vec::with_capacity(item.content.iter().len()),
            ));
        }
        match item.content {
            _ if is_paperwork => omissions.pass_over(PassReason::CourseSite, item.path),
            Ok(document) => groups[group].1.push(document),
            Err(_) if matches!(twins[number], Some((true, _) | (_, true))) => {}
            Err(cause) => {
                groups[group].0.unread.push(item.path.clone());
                omissions.skip(item.path, &cause);
            }
        }
    }
    groups
}
