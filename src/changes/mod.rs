//! What was added, removed, reworded and moved between two versions of a document.

mod edits;
mod model;
// Without the command, only the list in dedup's page is written.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod output;
mod version;

pub(crate) use model::Changes;
