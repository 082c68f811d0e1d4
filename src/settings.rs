use serde::Serialize;

use crate::Error;

/// Longer windows would make verifying repetitive text slow, and no one needs them.
const MAX_MIN_MATCH: usize = 1000;

/// What to read and what counts as a match. Start from [`Settings::default`] and change fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Settings {
    /// The shortest exact run, in tokens, that is sure to be reported: 1 to 1,000.
    pub min_match: usize,
    /// Leave out pairs that score less: 0 to 1.
    pub min_score: Option<f64>,
    /// Report exact runs only.
    pub verbatim: bool,
    /// The kinds of text not to count: quotations, reference lists or both.
    pub ignore: Vec<Aside>,
    /// If not empty, read only the files that match one of these globs.
    pub include: Vec<String>,
    /// Pass over the files and folders that match one of these globs.
    pub exclude: Vec<String>,
    /// The encoding of text files that are not Unicode, in place of a guess.
    pub encoding: Option<String>,
    /// The language to read every file as, or `text` for prose, in place of a guess from its name.
    pub language: Option<String>,
    /// Also read the text in pictures, with the installed Tesseract. The value names its languages: `eng` or `deu+fra`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ocr: Option<String>,
    /// What one submission is. By default a file, unless a course site's export is recognised.
    pub by: Option<Unit>,
    /// With [`Unit::Row`], the columns that make up a row's name, in place of a guess. Each is a heading, a
    /// letter or a number from 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub name_columns: Vec<String>,
    /// With [`Unit::Row`], the columns to compare, in place of a guess.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub text_columns: Vec<String>,
    /// In a scan, compare the documents with the sources only, and not with each other.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub against_only: bool,
    /// Whether the documents' names are the keys of a data set, which say nothing about who wrote them.
    #[doc(hidden)]
    #[serde(skip)]
    pub names_are_keys: bool,
    /// Whether someone sees at once how the files were divided, and can correct that, as on the web page. A scan then
    /// recognises a folder for each student by itself, and goes on without sources or base text that it cannot read.
    #[doc(hidden)]
    #[serde(skip)]
    pub is_interactive: bool,
    /// The names of each team's members, or the rows of a roster. In a scan, a team's work is one submission.
    #[serde(skip)]
    pub teams: Vec<Vec<String>>,
    /// The path of a `shingler` executable. If it is set, each PDF and Office file is read in a process
    /// of its own, so that not even an endless loop or a stack overflow in a parser ends the batch.
    #[serde(skip)]
    pub helper: Option<std::path::PathBuf>,
    /// What the helper is given before its own arguments, if it is an interpreter. Not a stable interface.
    #[doc(hidden)]
    #[serde(skip)]
    pub helper_arguments: Vec<std::ffi::OsString>,
}

/// What one submission is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Unit {
    /// Each file.
    File,
    /// Each top-level file, folder or archive of an input.
    Folder,
    /// Each row of a table in CSV, JSON Lines or a spreadsheet. Other files are grouped as by default.
    Row,
}

/// Text that a writer does not present as their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Aside {
    /// The assignment text or template.
    Base,
    /// Text inside quotation marks.
    Quotes,
    /// A reference list.
    References,
    /// Text that an earlier file of the same submission has too.
    Repeated,
    /// The tags of XML or the keys of JSON.
    Markup,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            min_match: 16,
            min_score: None,
            verbatim: false,
            ignore: Vec::new(),
            include: Vec::new(),
            exclude: Vec::new(),
            encoding: None,
            language: None,
            ocr: None,
            by: None,
            name_columns: Vec::new(),
            text_columns: Vec::new(),
            against_only: false,
            names_are_keys: false,
            is_interactive: false,
            teams: Vec::new(),
            helper: None,
            helper_arguments: Vec::new(),
        }
    }
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        if !(1..=MAX_MIN_MATCH).contains(&self.min_match) {
            return Err(Error::setting("min-match", format!("it must be from 1 to {MAX_MIN_MATCH}")));
        }
        if self.min_score.is_some_and(|score| !(0.0..=1.0).contains(&score)) {
            return Err(Error::setting("min-score", "it must be from 0 to 1"));
        }
        self.validate_columns()
    }

    pub(crate) fn validate_columns(&self) -> Result<(), Error> {
        for (name, columns) in [("name-column", &self.name_columns), ("text-column", &self.text_columns)] {
            if !columns.is_empty() && self.by != Some(Unit::Row) {
                return Err(Error::setting(name, "it needs --by row"));
            }
        }
        Ok(())
    }
}
