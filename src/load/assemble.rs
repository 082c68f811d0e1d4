//! Gathers documents into their submissions.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::collection::{Collection, Document, Submission};
use crate::input::{Omissions, Owner, Role};
use crate::judge::aside;
use crate::matching::program;
use crate::read::Item;
use crate::token::Vocabulary;

/// A submission whose documents have no place in a collection yet.
struct Draft {
    submission: Submission,
    documents: Vec<Document>,
}

pub(crate) fn collection(
    mut items: Vec<Item<Document>>,
    vocabulary: Vocabulary,
    omissions: &mut Omissions,
) -> Collection {
    drop_unread_halves(&mut items);
    let mut drafts = by_submission(items, omissions);
    drafts.sort_by(|a, b| (a.submission.role, &a.submission.name).cmp(&(b.submission.role, &b.submission.name)));
    drafts.par_iter_mut().for_each(|Draft { documents, .. }| {
        if documents.len() > 1 {
            aside::remove_repeats(documents);
        }
        program::flag_if_short(documents);
    });

    let mut collection = Collection {
        documents: Vec::with_capacity(drafts.len()),
        submissions: Vec::new(),
        empty: Vec::new(),
        exports: Vec::new(),
        tables: Vec::new(),
        exercises: Vec::new(),
        compares_subjects: true,
        judged: &[Role::Subject],
        unread_archived: 0,
        spare_bytes: u64::MAX,
        vocabulary,
    };
    for Draft { submission, documents } in drafts {
        if !documents.is_empty() {
            let (number, first) = (collection.submissions.len(), collection.documents.len());
            collection.submissions.push(Submission { documents: first..first + documents.len(), ..submission });
            collection
                .documents
                .extend(documents.into_iter().map(|document| Document { submission: number, ..document }));
        } else if submission.is_grouped {
            collection.empty.push(submission);
        }
    }
    collection
}

fn is_same_file(a: &Item<Document>, b: &Item<Document>) -> bool {
    a.role == b.role && a.path == b.path
}

/// A notebook's prose and code are one file, which is read if either is.
fn drop_unread_halves(items: &mut Vec<Item<Document>>) {
    items.dedup_by(|later, earlier| {
        if !is_same_file(earlier, later) {
            return false;
        }
        if earlier.content.is_err() && later.content.is_ok() {
            std::mem::swap(earlier, later);
        }
        later.content.is_err()
    });
}

fn by_submission(items: Vec<Item<Document>>, omissions: &mut Omissions) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    let mut numbers = BTreeMap::new();
    for item in items {
        let is_last_file = |Draft { submission, .. }: &Draft| {
            !submission.is_grouped && submission.role == item.role && submission.name == item.path
        };
        let number = match &item.owner {
            Some(owner) => {
                *numbers.entry((item.role, owner.name.clone(), owner.student.clone())).or_insert(drafts.len())
            }
            None if drafts.last().is_some_and(is_last_file) => drafts.len() - 1,
            None => drafts.len(),
        };
        if number == drafts.len() {
            drafts.push(Draft::starting_with(&item));
        }
        if let Some(reason) = item.passed_over {
            omissions.pass_over(reason, item.path);
            continue;
        }
        match item.content {
            Ok(document) => drafts[number].documents.push(document),
            Err(cause) => {
                drafts[number].submission.unread.push(item.path.clone());
                omissions.skip(item.path, &cause);
            }
        }
    }
    drafts
}

impl Draft {
    fn starting_with(item: &Item<Document>) -> Self {
        let Owner { name, student, container } = item.owner.clone().unwrap_or_else(|| Owner::at(&item.path));
        let (is_grouped, role) = (item.owner.is_some(), item.role);
        let submission = Submission {
            name,
            student,
            container,
            exercise: 0,
            author: None,
            is_grouped,
            role,
            documents: 0..0,
            unread: Vec::new(),
        };
        Self { submission, documents: Vec::with_capacity(1) }
    }
}
