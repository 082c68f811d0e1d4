//! Small tools that know nothing of documents.

pub(crate) mod clusters;
pub(crate) mod compact;
pub(crate) mod lines;
pub(crate) mod ranges;
pub(crate) mod threads;
pub(crate) mod xml;
