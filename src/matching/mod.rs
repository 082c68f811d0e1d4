//! Finds the passages that documents share.
//!
//! There are three methods: for [`exact`] runs of tokens (Rabin-Karp), for edited or rewritten [`prose`], and for
//! [`program`]s with renamed identifiers. [`Candidates`] picks the pairs of documents that are worth aligning, mostly
//! by a [`vote`], and [`Aligner`] aligns each pair by the method that suits it. [`equal_files`] and the
//! [`workload`] limit keep that affordable in a large collection. [`diff`] lines up two versions of one text.

mod align;
mod candidates;
mod depth;
pub(crate) mod diff;
mod equal_files;
pub(crate) mod exact;
pub(crate) mod near_copies;
pub(crate) mod program;
pub(crate) mod prose;
#[cfg(test)]
mod testing;
pub(crate) mod vote;
mod workload;

pub(crate) use align::{Aligner, IndexedDocument};
pub(crate) use candidates::{Candidates, FEW_PAIRS};
pub(crate) use depth::Depth;
pub(crate) use equal_files::EqualFiles;
