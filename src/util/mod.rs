//! Small tools that know nothing of documents.

pub(crate) mod clusters;
pub(crate) mod lines;
pub(crate) mod ranges;
pub(crate) mod sift;
pub(crate) mod threads;
