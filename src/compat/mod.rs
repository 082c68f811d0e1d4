//! Everything that exists only to open what an earlier release stored.
//!
//! | Stored | By | What differs |
//! | --- | --- | --- |
//! | baseline, format 1 | the first release | [`token_sketch`], of the tokens that [`first_release`] makes |
//! | baseline, format 2 | the second release | [`token_sketch`], of today's tokens |
//! | archive index, version 1 | the first release | [`archive`] |
//!
//! The fixtures in `tests/archives` fail if one of these no longer opens as it did.

pub(crate) mod archive;
pub(crate) mod first_release;
mod first_release_files;
mod first_release_latex;
mod first_release_prose;
pub(crate) mod token_sketch;
