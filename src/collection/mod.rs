//! The documents of one scan, read and tokenized.

mod document;
mod sighting;

use std::ops::Range;

pub(crate) use document::{Document, SetAside, documents, repository_documents};
pub use sighting::FlagKind;
pub(crate) use sighting::Sighting;

use crate::input::Role;
use crate::input::export::Export;
use crate::token::Vocabulary;

/// The documents that are scored as one, and never compared with each other.
pub(crate) struct Submission {
    pub name: String,
    /// Who handed it in, if a course site says so. No one is compared with themselves.
    pub identity: Option<String>,
    /// Whether it is a student or a folder, and not just a file.
    pub is_grouped: bool,
    /// The paths of its files that were skipped.
    pub unread: Vec<String>,
    pub role: Role,
    /// Its places in [`Collection::documents`].
    pub documents: Range<usize>,
}

/// Subjects come before sources, and each in the order of their names.
pub(crate) struct Collection {
    pub documents: Vec<Document>,
    pub submissions: Vec<Submission>,
    /// The students and folders that have nothing readable.
    pub empty: Vec<Submission>,
    pub exports: Vec<Export>,
    /// How many archived documents their index ruled out.
    pub unread_archived: usize,
    /// False if subjects are compared with sources only.
    pub subjects_are_rivals: bool,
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

    /// Whether two documents are to be compared.
    pub fn are_rivals(&self, a: usize, b: usize) -> bool {
        let (first, second) = (self.submission_of(a), self.submission_of(b));
        self.documents[a].submission != self.documents[b].submission
            && (first.role != second.role || first.role == Role::Subject && self.subjects_are_rivals)
            && (first.identity.is_none() || first.identity != second.identity)
    }
}
