//! Two documents, before and after they are aligned.

use super::passage::Passage;

/// Text that more documents than this hold is listed once instead of pair by pair. It is larger than
/// a class, so that a paragraph which a whole class shares is still reported for each pair.
pub(crate) const MAX_DOCUMENT_FREQUENCY: usize = 100;

/// Two documents to align, the earlier one first.
pub(crate) type Candidate = [usize; 2];

/// Two documents and their passages, in the order of the first document.
pub(crate) struct Alignment {
    pub documents: Candidate,
    pub passages: Vec<Passage>,
}
