//! Gathers documents into their submissions.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::collection::{Collection, Document, Intake, Submission};
use crate::input::{Omissions, Owner, Role};
use crate::judge::aside;
use crate::matching::program;
use crate::read::Item;
use crate::token::Vocabulary;

/// A submission whose documents have not been added to the collection yet.
struct PendingSubmission {
    submission: Submission,
    documents: Vec<Document>,
}

pub(crate) fn collection(
    mut items: Vec<Item<Document>>,
    vocabulary: Vocabulary,
    omissions: &mut Omissions,
) -> Collection {
    drop_unreadable_parts(&mut items);
    let mut pending = by_submission(items, omissions);
    pending.sort_by(|a, b| (a.submission.role, &a.submission.name).cmp(&(b.submission.role, &b.submission.name)));
    // A lone program is compared with nothing, so its length does not matter.
    let has_program = |pending: &&PendingSubmission| pending.documents.iter().any(|file| file.language.is_some());
    let has_programs_to_compare = pending.iter().filter(has_program).count() > 1;
    pending.par_iter_mut().for_each(|PendingSubmission { documents, .. }| {
        if documents.len() > 1 {
            aside::remove_repeats(documents);
        }
        if has_programs_to_compare {
            program::flag_if_short(documents);
        }
    });

    let mut collection = Collection {
        documents: Vec::with_capacity(pending.len()),
        submissions: Vec::new(),
        empty: Vec::new(),
        unchanged: Vec::new(),
        files: Vec::new(),
        exports: Vec::new(),
        tables: Vec::new(),
        intake: Intake::default(),
        exercises: Vec::new(),
        compares_subjects: true,
        judged: &[Role::Subject],
        unread_archived: 0,
        spare_bytes: u64::MAX,
        vocabulary,
    };
    for PendingSubmission { submission, documents } in pending {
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

/// A notebook gives two items, its prose and its code. If either is readable, the file must not be reported as skipped,
/// so the other's error is dropped. If neither is, one error is kept.
fn drop_unreadable_parts(items: &mut Vec<Item<Document>>) {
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

fn by_submission(items: Vec<Item<Document>>, omissions: &mut Omissions) -> Vec<PendingSubmission> {
    let mut pending: Vec<PendingSubmission> = Vec::new();
    let mut numbers = BTreeMap::new();
    for item in items {
        let is_this_file = |PendingSubmission { submission, .. }: &PendingSubmission| {
            !submission.is_grouped && submission.role == item.role && submission.name == item.path
        };
        let number = match &item.owner {
            Some(owner) => {
                *numbers.entry((item.role, owner.name.clone(), owner.student.clone())).or_insert(pending.len())
            }
            None if pending.last().is_some_and(is_this_file) => pending.len() - 1,
            None => pending.len(),
        };
        if number == pending.len() {
            pending.push(PendingSubmission::starting_with(&item));
        }
        if let Some(reason) = item.passed_over {
            omissions.pass_over(reason, item.path);
            continue;
        }
        match item.content {
            Ok(document) => pending[number].documents.push(document),
            Err(cause) => {
                pending[number].submission.unread.push(item.path.clone());
                if item.owner.is_none() && item.role == Role::Subject {
                    omissions.skip_submission(item.path, &cause);
                } else {
                    omissions.skip(item.path, &cause);
                }
            }
        }
    }
    pending
}

impl PendingSubmission {
    fn starting_with(item: &Item<Document>) -> Self {
        let Owner { name, student, author, container } = item.owner.clone().unwrap_or_else(|| Owner::at(&item.path));
        let (is_grouped, role) = (item.owner.is_some(), item.role);
        let submission = Submission {
            name,
            student,
            container,
            exercise: 0,
            author,
            is_grouped,
            role,
            documents: 0..0,
            unread: Vec::new(),
        };
        Self { submission, documents: Vec::with_capacity(1) }
    }
}
