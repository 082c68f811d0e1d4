//! The core types of a scan: documents, submissions, passages and pairs.

mod copies;
mod document;
mod embedded;
mod explanation;
mod file_record;
mod flag;
mod intake;
mod kind;
mod pair;
mod passage;
mod pasted;
mod submission;
mod table;

pub(crate) use copies::{Copies, Place, surplus_tokens};
pub(crate) use document::{Document, documents, guessed_language};
pub(crate) use embedded::block_language;
pub use explanation::{Explanation, Reason};
pub(crate) use file_record::FileRecord;
pub(crate) use flag::Flag;
pub use flag::FlagKind;
pub(crate) use intake::{FolderLayout, Intake, TeamSummary, UnmatchedMember};
pub(crate) use kind::{Kind, PerKind};
pub(crate) use pair::{Alignment, Candidate, MAX_DOCUMENT_FREQUENCY};
pub(crate) use passage::{Passage, Spans, covered, extent};
pub(crate) use pasted::{likeliest_language, looks_like_code};
pub(crate) use submission::Submission;
pub use table::Table;
pub(crate) use table::TableCell;

use rayon::prelude::*;

use crate::input::Role;
use crate::input::export::Export;
use crate::token::{Token, Vocabulary};
use crate::util::ranges::index;

/// The documents of one scan, read and tokenized. Subjects come before sources, and each group is sorted by name.
pub(crate) struct Collection {
    pub documents: Vec<Document>,
    pub submissions: Vec<Submission>,
    /// The students and folders that have nothing readable.
    pub empty: Vec<Submission>,
    /// The names of the subjects that are the starter, unchanged, in sorted order.
    pub unchanged: Vec<String>,
    /// The files, including base files, that have metadata or copies.
    pub files: Vec<FileRecord>,
    pub exports: Vec<Export>,
    pub tables: Vec<Table>,
    pub intake: Intake,
    /// If one class has submitted several exercises, the folder or download of each. Otherwise this is empty.
    pub exercises: Vec<String>,
    /// The number of archived documents that were not read, because the archive's index ruled them out.
    pub unread_archived: usize,
    /// The memory that is left for matches.
    pub spare_bytes: u64,
    /// False if subjects are compared with sources only.
    pub compares_subjects: bool,
    /// The roles whose submissions are judged. Submissions in other roles are only matched against.
    pub judged: &'static [Role],
    pub vocabulary: Vocabulary,
}

impl Collection {
    pub fn submission_of(&self, document: usize) -> &Submission {
        &self.submissions[self.documents[document].submission]
    }

    /// The submissions of two documents.
    pub fn owners(&self, documents: [usize; 2]) -> [usize; 2] {
        documents.map(|document| self.documents[document].submission)
    }

    pub fn documents_of(&self, submission: usize) -> &[Document] {
        &self.documents[self.submissions[submission].documents.clone()]
    }

    pub fn is_subject(&self, document: usize) -> bool {
        self.submission_of(document).role == Role::Subject
    }

    /// The documents that are not sources.
    pub fn subjects(&self) -> impl Iterator<Item = usize> {
        (0..self.documents.len()).filter(|&document| self.is_subject(document))
    }

    pub fn tokens_at(&self, (document, span): &Place) -> &[Token] {
        &self.documents[*document].tokens.ids[index(span)]
    }

    /// The tokens at a place with their names and literals masked. Empty for prose.
    pub fn shapes_at(&self, (document, span): &Place) -> &[Token] {
        self.documents[*document].tokens.shapes.get(index(span)).unwrap_or_default()
    }

    /// Whether a submission is one of the class, and not a source.
    pub fn is_student(&self, submission: usize) -> bool {
        self.judged.contains(&self.submissions[submission].role)
    }

    /// Counts the given students for each exercise. If there are no exercises, the result is a single count.
    pub fn class_sizes(&self, students: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut sizes = vec![0; self.exercises.len().max(1)];
        students.for_each(|student| sizes[self.submissions[student].exercise] += 1);
        sizes
    }

    /// Whether two documents are to be compared.
    pub fn are_comparable(&self, a: usize, b: usize) -> bool {
        let (first, second) = (self.submission_of(a), self.submission_of(b));
        let roles_allow = first.role != second.role || first.role == Role::Subject && self.compares_subjects;
        let is_one_person =
            first.student == second.student && first.student.as_ref().is_some_and(|student| !student.id.is_empty());
        self.documents[a].submission != self.documents[b].submission && roles_allow && !is_one_person
    }

    /// Whether a submission is sure to be compared with every other.
    pub fn is_compared_with_all(&self, submission: usize) -> bool {
        let Submission { role, student, .. } = &self.submissions[submission];
        *role == Role::Subject && self.compares_subjects && student.as_ref().is_none_or(|student| student.id.is_empty())
    }

    /// Frees what only matching and judging need. A report needs only the byte range of each token.
    pub fn keep_extents_only(&mut self) {
        self.vocabulary = Vocabulary::default();
        self.documents.par_iter_mut().for_each(|document| {
            document.tokens.keep_extents_only();
            (document.names, document.line_starts) = Default::default();
        });
    }

    /// The tokens of each document, with an empty slice for each document that `takes_part` rejects.
    pub fn streams(&self, takes_part: impl Fn(&Document) -> bool) -> Vec<&[Token]> {
        let documents = self.documents.iter();
        documents.map(|document| if takes_part(document) { &document.tokens.ids[..] } else { &[] }).collect()
    }
}
