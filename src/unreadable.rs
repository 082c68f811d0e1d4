//! Why one file of a batch was not compared.

use std::io;

use serde::{Deserialize, Serialize};

/// A file that was wanted but not compared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Skipped {
    /// The file's path.
    pub path: String,
    /// Why, in words.
    pub reason: String,
    #[serde(skip)]
    pub(crate) kind: SkipKind,
    /// The reason without the details that differ from file to file, if it has such details.
    #[serde(skip)]
    pub(crate) general_cause: Option<&'static str>,
    /// Whether the file would have been a submission by itself.
    #[serde(skip)]
    pub(crate) is_submission: bool,
}

impl Skipped {
    pub(crate) fn new(path: String, cause: &Unreadable) -> Self {
        let kind = match cause {
            Unreadable::Picture | Unreadable::Binary | Unreadable::NotAFile => SkipKind::PictureOrBinary,
            Unreadable::Empty | Unreadable::TooShort { .. } => SkipKind::TooLittleText,
            _ if *cause == Unreadable::only_markup() => SkipKind::TooLittleText,
            _ => SkipKind::Document,
        };
        let general_cause = match cause {
            Unreadable::TooShort { .. } => Some("too short to match"),
            Unreadable::Damaged(_) => Some("damaged or truncated; ask for the work again"),
            Unreadable::NoColumn(_) => Some("a table without the columns that are needed"),
            _ => None,
        };
        Self { path, reason: cause.to_string(), kind, general_cause, is_submission: false }
    }
}

/// What a skipped file is. The kind that is most likely to hold unchecked work comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SkipKind {
    /// A document or an archive that could not be read.
    Document,
    PictureOrBinary,
    /// A file that was read, and has too little text to compare.
    TooLittleText,
}

/// Why one file gave no text to compare.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unreadable {
    /// The operating system refused to read it.
    #[error("unreadable: {0}")]
    Io(String),
    /// It is a pipe, socket or device.
    #[error("not a regular file (a pipe, socket or device)")]
    NotAFile,
    /// It holds no text.
    #[error("empty")]
    Empty,
    /// It is not text, nor a format that shingler knows.
    #[error("binary file")]
    Binary,
    /// It is a folder or an archive, where one document is needed.
    #[error("a folder or archive, not one document; name a file inside it")]
    Several,
    /// None of a student's files was wanted, and this is one of them.
    #[error("the submission has only hidden, generated or excluded files, such as this one")]
    AllPassedOver,
    /// It is a PDF of pictures.
    #[error("no text layer, so it may be a scan; ask for the original, or add --ocr")]
    NoTextLayer,
    /// It is a photo or another picture.
    #[error("a picture; if it shows text, ask for the original, or add --ocr")]
    Picture,
    /// It is a document with pictures and no text.
    #[error("it holds only pictures; if they show text, ask for the original, or add --ocr")]
    OnlyPictures,
    /// Its pictures gave no text, for the reason given.
    #[error("no text was recognised: {0}")]
    NotRecognised(String),
    /// It is encrypted.
    #[error("protected by a password; ask for a copy without one")]
    Password,
    /// It is a PDF whose fonts do not say which letters they draw.
    #[error("its fonts give gibberish in place of text; ask for the original, or add --ocr")]
    Gibberish,
    /// All or nearly all its text is hidden or white.
    #[error("its text is hidden or white, with too little left to compare; open the file and check it yourself")]
    AllHidden,
    /// It is truncated or malformed. The string gives the details.
    #[error("damaged or truncated: {0}; ask for it again")]
    Damaged(String),
    /// It is in a format that is recognised but not read. The string names it and says what to ask for instead.
    #[error("unsupported: {0}")]
    Unsupported(String),
    /// It is a table that lacks a required column. The string says which.
    #[error("{0}")]
    NoColumn(String),
    /// It exceeds a limit, which the string names.
    #[error("too large: {0}")]
    TooLarge(String),
    /// It is shorter than the shortest match.
    #[error("too short to match: {tokens} token{}{}, and a match needs {needed}", if *tokens == 1 { "" } else { "s" }, if *set_aside { " besides the text set aside" } else { "" })]
    #[non_exhaustive]
    TooShort {
        /// Its length, scaled as `min_match` is.
        tokens: usize,
        /// The `min_match` setting.
        needed: usize,
        /// Whether some of its text was set aside first.
        set_aside: bool,
    },
}

impl Unreadable {
    pub(crate) fn unsupported(what: &str, remedy: &str) -> Self {
        Self::Unsupported(format!("{what}; ask for {remedy}"))
    }

    pub(crate) fn only_markup() -> Self {
        Self::unsupported("XML or JSON that has almost no text apart from its tags or keys", "the work as a document")
    }

    pub(crate) fn empty_archive() -> Self {
        Self::unsupported("an archive with no files in it", "it again")
    }

    pub(crate) fn lfs_pointer() -> Self {
        Self::Unsupported("a pointer to a file in Git LFS; run `git lfs pull`".into())
    }

    pub(crate) fn no_such_entry() -> Self {
        Self::Io("no such entry in the archive".into())
    }

    /// A failure to read from memory or a decompressor means that the data is bad, not the disk.
    pub(crate) fn into_damage(self) -> Self {
        if let Self::Io(problem) = self { Self::Damaged(problem) } else { self }
    }
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Self::Io(describe(&error)))
    }
}

/// An I/O error without the "(os error 2)" that means nothing to most readers.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
