use std::io;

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
        skipped: Vec<crate::report::Skipped>,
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
        /// Its place among the patterns, from 0.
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
        "too much text for one scan: {0}; store most of it with `shingler archive add`, and scan the rest against that"
    )]
    TooLarge(String),
}

impl Error {
    pub(crate) fn setting(name: &'static str, problem: impl ToString) -> Self {
        Self::Setting { name, problem: problem.to_string() }
    }
}

/// Why one file gave no text to compare.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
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
    /// It is a student's folder, and none of its files was wanted.
    #[error("it holds only hidden, generated or excluded files")]
    AllPassedOver,
    /// It is a PDF of pictures.
    #[error("no text layer (a scan?); ask for the original, or run OCR on it")]
    NoTextLayer,
    /// It is encrypted.
    #[error("protected by a password; ask for a copy without one")]
    Password,
    /// It is a PDF whose fonts do not say which letters they draw.
    #[error("its fonts give gibberish in place of text; ask for the original, or run OCR on it")]
    Gibberish,
    /// All or nearly all its text is hidden or white.
    #[error("its text is hidden or white, with too little left to compare; open it and look")]
    AllHidden,
    /// It is cut short or malformed, as the text says.
    #[error("damaged or truncated: {0}; ask for it again")]
    Damaged(String),
    /// It is in a format that is recognised but not read, which the text names.
    #[error("unsupported: {0}; ask for a PDF or DOCX")]
    Unsupported(String),
    /// It is past a limit, which the text names.
    #[error("too large: {0}")]
    TooLarge(String),
    /// It is shorter than the shortest match.
    #[error("too short to match: {tokens} tokens{}, and a match needs {needed}", if *set_aside { " besides the text set aside" } else { "" })]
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
    /// A failure to read from memory or a decompressor means that the data is bad, not the disk.
    pub(crate) fn into_damage(self) -> Self {
        if let Self::Io(problem) = self { Self::Damaged(problem) } else { self }
    }
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        Self::Io(describe(&error))
    }
}

/// An I/O error without the "(os error 2)" that means nothing to most readers.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

fn list(skipped: &[crate::report::Skipped]) -> String {
    const SHOWN: usize = 10;
    let mut text: String =
        skipped.iter().take(SHOWN).map(|file| format!("\n  {}: {}", file.path, file.reason)).collect();
    if skipped.len() > SHOWN {
        text += &format!("\n  and {} more", skipped.len() - SHOWN);
    }
    text
}
