//! Tables whose rows are submissions.

use std::sync::Arc;

use serde::Serialize;

use crate::input::Attribution;

/// A table whose rows were compared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The file, and then the sheet if it has several.
    pub path: String,
    /// How many rows it has below its headings.
    pub rows: usize,
    /// All its columns, for the web page to offer.
    #[serde(skip)]
    pub(crate) columns: Vec<String>,
    /// The columns that the rows are named by. With none, they go by their numbers.
    pub name_columns: Vec<String>,
    /// The columns that were compared.
    pub text_columns: Vec<String>,
    /// Whether the name columns or the text columns were guessed.
    pub guessed: bool,
}

/// The position of a text in a table, and who wrote it.
#[derive(Clone)]
pub(crate) struct TableCell {
    pub table: Arc<Table>,
    pub row: u32,
    pub column: String,
    pub attribution: Attribution,
}
