use std::io;

use crate::unreadable::{Skipped, Unreadable, describe};

/// Why a whole operation failed. One bad file in a batch is not an error: it is listed in
/// [`Report::skipped`](crate::Report::skipped).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A path that was asked for could not be opened.
    #[error("{path}: {}", describe(source))]
    #[non_exhaustive]
    Path {
        /// The path, as reports would show it.
        path: String,
        /// The operating system's error.
        source: io::Error,
    },
    /// A file that the operation cannot do without gave no usable text.
    #[error("{path}: {cause}")]
    #[non_exhaustive]
    Unreadable {
        /// The file, as reports would show it.
        path: String,
        /// What is wrong with it.
        cause: Unreadable,
    },
    /// No document was left to compare.
    #[error("nothing readable in {place}{}", list(skipped))]
    #[non_exhaustive]
    NothingReadable {
        /// The paths that were searched.
        place: String,
        /// The files that were found there, and why each was not read.
        skipped: Vec<Skipped>,
    },
    /// A report would be written over a document.
    #[error("{path}: this is one of the inputs; choose another name for the report")]
    #[non_exhaustive]
    OutputIsInput {
        /// The file, as reports would show it.
        path: String,
    },
    /// A setting is out of range or malformed.
    #[error("invalid {name}: {problem}")]
    #[non_exhaustive]
    Setting {
        /// The setting's name on the command line.
        name: &'static str,
        /// What is wrong with its value.
        problem: String,
    },
    /// A search pattern is empty or, once normalised, has no words.
    #[error("pattern {} has nothing to search for", index + 1)]
    #[non_exhaustive]
    EmptyPattern {
        /// Its index among the patterns, from 0.
        index: usize,
    },
    /// An archive is damaged, of another kind, busy, or cannot be written.
    #[error("{path}: {problem}")]
    #[non_exhaustive]
    Archive {
        /// The archive, as reports would show it.
        path: String,
        /// What is wrong.
        problem: String,
    },
    /// The documents are too many to compare at once.
    #[error(
        "too much text for one scan: {problem}; store most of it with `shingler archive add`, and scan the rest against that"
    )]
    #[non_exhaustive]
    TooLarge {
        /// Which limit they are past.
        problem: String,
    },
}

impl Error {
    pub(crate) fn too_large(problem: String) -> Self {
        Self::TooLarge { problem }
    }

    pub(crate) fn setting(name: &'static str, problem: impl ToString) -> Self {
        Self::Setting { name, problem: problem.to_string() }
    }
}

fn list(skipped: &[Skipped]) -> String {
    const SHOWN: usize = 10;
    let mut text: String =
        skipped.iter().take(SHOWN).map(|file| format!("\n  {}: {}", file.path, file.reason)).collect();
    if skipped.len() > SHOWN {
        text += &format!("\n  and {} more", skipped.len() - SHOWN);
    }
    text
}
