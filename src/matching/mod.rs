//! Finds the passages that documents share.
//!
//! There are three methods: [`exact`] runs of tokens (Rabin-Karp), edited or rewritten [`prose`], and [`program`]s
//! with other names. [`Candidates`] picks the pairs of documents that are worth aligning, and [`Aligner`] aligns each
//! by the method that suits it.

mod align;
mod candidates;
mod depth;
pub(crate) mod exact;
pub(crate) mod program;
pub(crate) mod prose;
pub(crate) mod vote;

pub(crate) use align::{Aligner, IndexedDocument};
pub(crate) use candidates::{Candidates, FEW_PAIRS};
pub(crate) use depth::Depth;
