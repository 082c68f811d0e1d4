//! The documents of one scan, read and tokenized.

use std::ops::Range;

use crate::aside::SetAside;
use crate::input::Role;
use crate::ranges::Span;
use crate::report::FlagKind;
use crate::token::{Tokens, Vocabulary};

/// One file's text.
pub(crate) struct Document {
    pub path: String,
    pub text: String,
    /// What is left after [`Self::set_aside`].
    pub tokens: Tokens,
    pub set_aside: Vec<SetAside>,
    /// What deserves a look, and the bytes where it was seen.
    pub flags: Vec<(FlagKind, Vec<Span>)>,
    /// Its place in [`Collection::submissions`].
    pub submission: usize,
}

/// The documents that are scored as one, and never compared with each other.
pub(crate) struct Submission {
    pub name: String,
    pub role: Role,
    /// Its places in [`Collection::documents`].
    pub documents: Range<usize>,
}

/// Subjects come before sources, and each in the order of their names.
pub(crate) struct Collection {
    pub documents: Vec<Document>,
    pub submissions: Vec<Submission>,
    pub vocabulary: Vocabulary,
}

impl Collection {
    pub fn submission_of(&self, document: usize) -> &Submission {
        &self.submissions[self.documents[document].submission]
    }

    pub fn documents_of(&self, submission: usize) -> &[Document] {
        &self.documents[self.submissions[submission].documents.clone()]
    }

    /// Whether two documents are to be compared.
    pub fn are_rivals(&self, a: usize, b: usize) -> bool {
        self.documents[a].submission != self.documents[b].submission
            && (self.submission_of(a).role == Role::Subject || self.submission_of(b).role == Role::Subject)
    }
}
