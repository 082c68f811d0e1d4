//! Two documents, before and after they are aligned.

use super::passage::Passage;

/// Text that occurs in more documents than this is listed once, as common text, instead of pair by pair. The limit is
/// larger than a class, so that a paragraph which a whole class shares is still reported for each pair.
pub(crate) const MAX_DOCUMENT_FREQUENCY: usize = 100;

/// The indexes of two documents to align, the lower one first.
pub(crate) type Candidate = [usize; 2];

/// Two documents and their passages, in the order of the first document.
pub(crate) struct Alignment {
    pub documents: Candidate,
    pub passages: Vec<Passage>,
}
