//! Everything that exists only to open what an earlier release stored.
//!
//! | Stored | By | What differs |
//! | --- | --- | --- |
//! | baseline, format 1 | the first release | [`token_sketch`], of the tokens that [`first_release`] makes |
//! | baseline, format 2 | the second release | [`token_sketch`], of today's tokens in what the [`second_release`] read |
//! | archive index, version 1 | the first release | [`archive`] |
//! | a teacher's marks | the second release | the keys, which every page needs, in `report/html/digests.rs` |
//!
//! The fixtures in `tests/archives` fail if one of these no longer opens as it did.

pub(crate) mod archive;
pub(crate) mod first_release;
mod first_release_files;
mod first_release_latex;
mod first_release_prose;
pub(crate) mod second_release;
pub(crate) mod token_sketch;
