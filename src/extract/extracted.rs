//! What reading a file gives.

use serde::{Deserialize, Serialize};

use super::picture::Picture;
use super::sheet::Sheet;
use crate::util::ranges::Span;

/// A file's text, and what else reading it showed. Archives store it as JSON, so a new field needs a default.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Extracted {
    pub text: String,
    /// The byte at which each page starts, if the format has pages.
    pub pages: Vec<u32>,
    /// Each byte before which hidden text was left out.
    pub hidden: Vec<u32>,
    /// The first of that text.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub hidden_words: String,
    /// How many pictures some of the text was recognised in.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub recognised: usize,
    /// Those that are large enough to hold text, on their way from the file's reader. They are never stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pictures: Vec<Picture>,
    /// What could not be read, if some of the file could not.
    pub missing: Option<String>,
    /// For a file of both prose and code, such as a notebook: its language, and the bytes of the code.
    pub cells: Option<(String, Vec<Span>)>,
    /// The bytes that the format marks as block quotations, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub block_quotes: Vec<Span>,
    /// A spreadsheet's cells, on their way from its reader. They are never stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheet>,
    /// For Markdown and LaTeX in a repository, the text with its comments, on the same lines.
    #[serde(skip)]
    pub source: Option<String>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Extracted {
    /// Notes that something could not be read.
    pub fn lacks(&mut self, what: String) {
        self.missing = Some(self.missing.take().map_or(what.clone(), |earlier| format!("{earlier}, and {what}")));
    }

    /// Puts a picture's text in its place. Pictures that stand later must have had theirs.
    pub fn insert(&mut self, picture: &Picture, text: &str) {
        let at = self.text.floor_char_boundary(picture.at as usize);
        let paragraph = format!("{}{text}\n\n", if at == 0 || self.text[..at].ends_with('\n') { "" } else { "\n\n" });
        self.text.insert_str(at, &paragraph);
        let quotes = self.block_quotes.iter_mut().flat_map(|quote| [&mut quote.start, &mut quote.end]);
        let later = self.hidden.iter_mut().chain(quotes).filter(|place| **place as usize > at);
        later.chain(self.pages.iter_mut().skip(picture.page)).for_each(|place| *place += paragraph.len() as u32);
        self.recognised += 1;
    }

    /// Whether every position lies in the text, as it may not if this was read from a damaged archive.
    pub fn is_consistent(&self) -> bool {
        let cells = self.cells.iter().flat_map(|(_, cells)| cells);
        self.pages.iter().chain(&self.hidden).all(|&at| self.text.is_char_boundary(at as usize))
            && cells
                .clone()
                .chain(&self.block_quotes)
                .all(|cell| self.text.get(crate::util::ranges::index(cell)).is_some())
            && cells.flat_map(|cell| [cell.start, cell.end]).is_sorted()
    }
}

impl From<String> for Extracted {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}
